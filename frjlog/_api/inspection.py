"""Looking inside a calculus: derive, explain and compile."""

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..frj.derivation import FALSE
from ..goal.numbering import Goal
from ..runtime.limits import MEMORY, TIMEOUT, LimitReached
from ..solve import explanation, run
from ..solve.answers import UNKNOWN
from ..solve.calculi import calculus_of
from ..solve.options import Options, check_forward, check_options, fitted
from ..syntax.source import Source, not_one_of, read_text
from .functions import FormulaLike, RulesLike, given, limits, rule_set
from .values import Report, Result, Rules

if TYPE_CHECKING:
    from .models import Model

__all__ = ["Explanation", "derive", "explain"]


def read_saved(file: str) -> Source:
    from ..solve.saved import MAX_JSON

    return read_text(file, MAX_JSON)


def derive(
    formula: FormulaLike | None = None,
    model: "Model | Result | Mapping[str, Any] | str | os.PathLike[str] | None" = None,
    rules: RulesLike = "frj",
    *,
    notation: str = "auto",
    timeout: float = TIMEOUT,
    memory: float = MEMORY,
    raw_model: bool = False,
) -> Result:
    """Turns a countermodel into a derivation. A whole result, as `model`, brings its own formula.

    A string is JSON text, and a path names a file of it.
    """
    from .models import Model

    if model is None:
        raise TypeError("derive needs a model: derive(formula, model), or derive(model=result)")
    if isinstance(model, Mapping) and "worlds" in model:
        model = Model(model)
    saved = model.to_dict() if isinstance(model, Model | Result) else model
    problem = None if formula is None else given(formula, notation)
    return Result(run.derive(problem, saved, rule_set(rules), Options(raw_model=raw_model), limits(timeout, memory)))


class Explanation(Report):
    """The answer of `explain`."""

    def __init__(self, found: explanation.Explanation | str, warnings: tuple[str, ...] = ()) -> None:
        self._found, self._warnings = found, warnings  # A string is the limit that came first.

    @property
    def status(self) -> str:
        """`derived`, `subsumed` or `not derivable`; or `unknown`, after a limit."""
        return UNKNOWN if isinstance(self._found, str) else self._found.status

    @property
    def warnings(self) -> tuple[str, ...]:
        """About how the text was read."""
        return self._warnings

    def to_dict(self) -> dict[str, Any]:
        from ..render.reports.explanation import explanation_document

        return explanation_document(self._found)

    def render(self, format: str = "text", *, full: bool = False) -> str:
        """As `text` or `json`."""
        from ..render.json.result import dumps
        from ..render.reports.explanation import explanation_text

        if format not in ("text", "json"):
            raise not_one_of("format", format, ("text", "json"))
        return explanation_text(self._found, full) if format == "text" else dumps(self.to_dict())


def explain(
    formula: FormulaLike,
    sequent: str | None = None,
    rules: RulesLike = "frj",
    *,
    notation: str = "auto",
    timeout: float = TIMEOUT,
    memory: float = MEMORY,
    engine: str = "compiled",
    subsumption: str = "full",
) -> Explanation:
    """Says why the rules derive a sequent for the goal `formula`, or why not. Without one, it is about the goal."""
    problem, checked = given(formula, notation), rule_set(rules)
    check_options(checked, options := Options(engine, subsumption=subsumption))

    def work() -> Explanation:
        reading = run.read(problem)
        fitted(reading, checked, options._replace(logic=checked.logic))
        goal = Goal(reading.formula, checked.logic.minimal)
        return Explanation(calculus_of(checked, options).explanation(goal, sequent), reading.warnings)

    try:
        return limits(timeout, memory).run(work)
    except LimitReached as limit:
        return Explanation(limit.reason)


def shows_false_step(found: Explanation) -> bool:
    return not isinstance(found._found, str) and any(line.mark == FALSE for line in found._found.derivation)


def compiled(formula: run.Input, rules: Rules, format: str) -> tuple[str, tuple[str, ...]]:
    """The program for a goal, and the warnings about its text."""
    from ..render.reports.program import Compiled

    check_forward(rules._rules, "compile")
    reading = run.read(formula)
    fitted(reading, rules._rules, Options(logic=rules._rules.logic))
    program = Compiled(reading.formula, rules._rules)
    return program.text() if format == "text" else program.json(), reading.warnings
