"""A formula among the named logics."""

from typing import Any

from ..lab import classify as classifying
from ..render.pictures.svg import svg
from ..render.reports import classification
from ..render.reports.classification import CLASSIFY_FORMATS
from ..runtime.limits import MEMORY, TIMEOUT
from ..solve import run
from .functions import FormulaLike, given, limits, rule_set
from .values import Report, Result

__all__ = ["CLASSIFY_FORMATS", "Classification", "classify"]


class Classification(Report):
    """The answer of `classify`."""

    def __init__(self, found: classifying.Classification) -> None:
        self._found = found

    @property
    def verdicts(self) -> dict[str, str]:
        """For each logic `valid`, `invalid` or `unknown`, the weakest logic first."""
        return {entry.logic: entry.verdict for entry in self._found.entries}

    @property
    def results(self) -> dict[str, Result]:
        """For the logics that were run. The other verdicts follow from these."""
        return {entry.logic: Result(entry.solution) for entry in self._found.entries if entry.solution}

    @property
    def warnings(self) -> tuple[str, ...]:
        """About how the text was read."""
        return tuple(dict.fromkeys(warning for result in self.results.values() for warning in result.warnings))

    def to_dict(self) -> dict[str, Any]:
        return classification.document(self._found)

    def render(self, format: str = "text", *, fragment: bool = False) -> str:
        """As `text`, `json`, `latex`, `dot` or `svg`."""
        return classification.render(self._found, format, fragment)

    def _repr_html_(self) -> str:
        return super()._repr_html_() + svg(classification.diagram(self._found), titled=False)


def classify(
    formula: FormulaLike, *, notation: str = "auto", timeout: float = TIMEOUT, memory: float = MEMORY
) -> Classification:
    """Finds which of the named logics hold the formula. The limits are for all of them together."""
    limits(timeout, memory)
    problem = given(formula, notation)
    return Classification(classifying.classify(lambda: run.read(problem), rule_set("frj"), timeout, memory))
