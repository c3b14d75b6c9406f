"""One problem from its text to an outcome, under limits."""

import os
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from time import monotonic

from ..frj.ruleset import RuleSet
from ..logic.formula import Formula
from ..logic.kripke import Rejected, check_countermodel
from ..runtime.limits import LimitReached, Limits
from ..runtime.process import abandon
from ..syntax.parser import parse, parse_source
from ..syntax.source import InputError, Source, read_text
from .outcome import CALCULI, ENGINES, STRATEGIES, SUBSUMPTIONS, UNKNOWN, Options, Outcome
from .strategy import from_model, search

Input = Formula | str | Source | os.PathLike[str]

_UNFOCUSED = "needs '.frames any' and a '.covers regular' clause, which {} does not have"


def read_formula(given: Input) -> Formula:
    if isinstance(given, Formula):
        return given
    if isinstance(given, str):
        return parse(given)
    if isinstance(given, Source):
        return parse_source(given)
    return parse_source(read_text(Path(given)), Path(given))


def require(module: str, extra: str, feature: str) -> None:
    if find_spec(module) is None:
        package = {"pysat": "python-sat"}.get(module, module)
        raise InputError(
            f"error: {feature} needs {package}. In frjlog's environment run: python -m pip install {package}"
            f' (or, in a clone: python -m pip install ".[{extra}]")'
        )


def check_options(rules: RuleSet, options: Options) -> None:
    choices = {"engine": ENGINES, "strategy": STRATEGIES, "subsumption": SUBSUMPTIONS, "proof": (*CALCULI, None)}
    for name, values in choices.items():
        if getattr(options, name) not in values:
            raise InputError(
                f"error: {name} must be one of {', '.join(map(str, values))}, not {getattr(options, name)!r}"
            )
    if options.strategy == "goal" and options.engine != "compiled":
        raise InputError("error: the goal strategy runs on the compiled engine only; use --strategy saturate")
    if options.strategy == "goal" and not rules.goal_directed:
        raise InputError(f"error: the goal strategy {_UNFOCUSED.format(rules.name)}; use --strategy saturate")
    if options.fewest_worlds:
        require("pysat", "sat", "--fewest-worlds")


def limited(outcome: Outcome, limits: Limits, work: Callable[[], None]) -> Outcome:
    started = monotonic()
    try:
        limits.run(work)
    except LimitReached as limit:
        abandon(limit)
        # A verdict that stands was certified in time: only the search for fewer worlds comes after it.
        if outcome.verdict == UNKNOWN:
            outcome.reason, outcome.certified, outcome.least_height = limit.reason, False, False
            outcome.model = outcome.proof = outcome.blame = outcome.database = None
            outcome.derivation, outcome.trace = (), []
    outcome.seconds = monotonic() - started
    return outcome


def solve(given: Input, rules: RuleSet, options: Options, limits: Limits) -> Outcome:
    check_options(rules, options)
    outcome = Outcome(rules, options)
    return limited(outcome, limits, lambda: search(outcome, read_formula(given)))


def derive(given: Input | None, saved: Source, rules: RuleSet, options: Options, limits: Limits) -> Outcome:
    """The derivation for a saved countermodel. Without a formula, it is for that of the saved result."""
    from .saved import read_countermodel

    if not rules.goal_directed:
        raise InputError(f"error: derive {_UNFOCUSED.format(rules.name)}")
    outcome = Outcome(rules, options)

    def work() -> None:
        model, formula = read_countermodel(saved)
        formula = formula if given is None else read_formula(given)
        if formula is None:
            raise InputError("error: the file holds a model alone: give the formula too, as an argument or with -f")
        try:
            check_countermodel(formula, model)
        except Rejected as error:
            raise InputError(f"error: the model is no countermodel: {error}") from None
        from_model(outcome, formula, model)

    return limited(outcome, limits, work)
