"""How a formula is to be decided."""

from importlib import import_module
from typing import NamedTuple

from ..frj.ruleset import RuleSet
from ..logic.logics import IPL, Logic
from ..logic.modal.frames import TRANSITIVE
from ..syntax.logics import read_logic, same_logic, show_logic
from ..syntax.modalities import NEEDS_MODAL_LOGIC
from ..syntax.reading import Reading
from ..syntax.source import InputError, not_one_of, printable

DEFAULT_RULES = "frj"
ENGINES = ("compiled", "pydatalog")
STRATEGIES = ("auto", "saturate", "goal", "clauses")
SUBSUMPTIONS = ("full", "forward", "after")
CALCULI = ("gbu", "g3i", "any")
_CHOICES = {"engine": ENGINES, "strategy": STRATEGIES, "subsumption": SUBSUMPTIONS, "proof": (*CALCULI, None)}
_UNFOCUSED = "needs '.frames any' and a '.covers regular' clause, which {} does not have"


class Options(NamedTuple):
    engine: str = "compiled"
    strategy: str = "auto"
    subsumption: str = "full"
    proof: str | None = None
    raw_model: bool = False
    fewest_worlds: bool = False
    trace: bool = False
    profile: bool = False
    whole: bool = False  # Saturate to the end, and keep the database.
    measuring: bool = False  # For compare and audit, where `saturate` means the calculus alone, whatever its kind.
    logic: Logic | None = None  # If one is asked for. Otherwise it is that of the rules.

    @property
    def focused(self) -> bool:
        """Whether the rules run under a focus only, and never saturate."""
        return self.strategy in ("goal", "clauses")


def require(module: str, extra: str, feature: str) -> None:
    from importlib.util import find_spec

    if find_spec(module) is None:
        raise InputError(
            f"error: {feature} needs {module}. In frjlog's environment run: python -m pip install {module}"
            f' (or, in a clone: python -m pip install ".[{extra}]")'
        )


def check_options(rules: RuleSet, options: Options) -> None:
    for name, values in _CHOICES.items():
        if getattr(options, name) not in values:
            raise not_one_of(name, getattr(options, name), values)
    if rules.program.printed:
        _check_printed(rules, options)
    elif options.focused:
        strategy = options.strategy
        if options.engine != "compiled":
            raise InputError(
                f"error: the {strategy} strategy runs on the compiled engine only; use --strategy saturate"
            )
        if not rules.goal_directed:
            raise InputError(f"error: the {strategy} strategy {_UNFOCUSED.format(rules.name)}; use --strategy saturate")
    if options.engine == "pydatalog":
        import_module("pyDatalog")  # Before a limit can strike: half imported, it can never be used.
    if (asked := options.logic or rules.logic) is rules.logic and not asked.modal:
        return
    if asked.modal:
        _check_modal(rules, options, asked)
    elif not (same_logic(asked, rules.logic) or rules.logic in (IPL, asked.base)):
        raise InputError(
            f"error: the rules {printable(rules.name)} are for the logic {show_logic(rules.logic)}, and not for"
            f" {show_logic(asked)}; for another logic, use rules for IPL, such as the default"
        )


def _check_modal(rules: RuleSet, options: Options, logic: Logic) -> None:
    name = show_logic(logic)
    if options.proof in ("gbu", "g3i"):
        raise InputError(
            f"error: a proof in {name} is clausal: a modal result has none in Gbu(G) or G3i, and so no Haskell program"
        )
    if rules.logic == logic:
        return
    if rules.name != DEFAULT_RULES:
        raise InputError(
            f"error: the rules {printable(rules.name)} are for the logic {show_logic(rules.logic)}, and not for {name};"
            " without --rules, the modal prover decides"
        )
    if options.trace or options.profile or options.engine != "compiled" or options.strategy not in ("auto", "clauses"):
        raise InputError(
            f"error: these options are for running rules, and {DEFAULT_RULES} is not for {name};"
            " give modal rules with --rules, such as s4, g3s4 or g3k"
        )


def fitted(reading: Reading, rules: RuleSet, options: Options) -> Options:
    """With the logic that the text names. Refuses a text that is not in the language of the logic."""
    logic = options.logic or rules.logic
    if reading.logic and (named := read_logic(reading.logic)) != logic:
        if options.logic:
            raise InputError(f"error: the problem's logic line says {show_logic(named)}, not {show_logic(logic)}")
        logic, options = named, options._replace(logic=named)
        check_options(rules, options)
    if not logic.modal and reading.formula.is_modal():
        raise InputError(reading.modality or f"error: {NEEDS_MODAL_LOGIC}")
    if reading.everywhere and TRANSITIVE not in logic.modal:
        raise InputError(reading.everywhere)
    return options


def _check_printed(rules: RuleSet, options: Options) -> None:
    senseless = {
        "saturate": options.whole,
        "--strategy saturate": options.strategy == "saturate" and not options.measuring,
        "--strategy clauses": options.strategy == "clauses",
        "--engine pydatalog": options.engine != "compiled",
        "--subsumption": options.subsumption != "full",
        "--trace": options.trace,
    }
    for what, asked in senseless.items():
        if asked:
            check_forward(rules, what)


def check_forward(rules: RuleSet, what: str) -> None:
    if rules.program.printed:
        raise InputError(
            f"error: {what} is for forward calculi in Datalog. {printable(rules.name)} has printed rules, which are"
            " searched backwards from the goal, with --strategy goal or auto"
        )


def check_derivable(rules: RuleSet) -> None:
    check_forward(rules, "derive")
    if not rules.goal_directed:
        raise InputError(f"error: derive {_UNFOCUSED.format(rules.name)}")
