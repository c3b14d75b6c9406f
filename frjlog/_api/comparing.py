"""Comparing rule sets."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from typing import Any

from ..lab import compare as comparing
from ..lab.batch import Row
from ..render.reports import comparison
from ..runtime.limits import MEMORY, TIMEOUT
from ..solve.options import Options, check_options, require
from ..syntax.source import InputError
from .batching import problems_of
from .functions import FormulaLike, RulesLike, limits, rule_set
from .values import Report
from .workers import Scheduler, Workers

__all__ = ["Comparison", "compare"]


class Comparison(Report):
    """The answer of `compare`."""

    def __init__(self, found: comparing.Comparison, warnings: Iterable[str]) -> None:
        self._found, self._warnings = found, tuple(warnings)

    @property
    def warnings(self) -> tuple[str, ...]:
        """About files that were passed over. Those about a formula are in its rows."""
        return self._warnings

    @property
    def rows(self) -> list[dict[str, Any]]:
        """One per formula and rule set, disagreements first, as in `jsonl` output."""
        return comparison.records(self._found)

    def render(self, format: str = "text", *, full: bool = False, fragment: bool = False) -> str:
        """As `text`, `csv`, `jsonl` or `latex`."""
        return comparison.compare_table(self._found, format, full, fragment)

    def plot(self, format: str = "png", *, measure: str = "seconds") -> bytes:
        """A cactus plot of `seconds` or of sequents `derived`, as `png`, `svg` or `pdf`. It needs matplotlib."""
        require_plots("a plot")
        if format not in ("png", "svg", "pdf"):
            raise InputError(f"error: a plot is png, svg or pdf, not {format!r}")
        if measure not in comparison.PLOT_MEASURES:
            raise InputError(f"error: a plot shows seconds or derived, not {measure!r}")
        return comparison.cactus(self._found, format, measure)


def compare(
    rules: Iterable[RulesLike],
    formulas: Iterable[FormulaLike] | None = None,
    *,
    notation: str = "auto",
    column: str | None = None,
    timeout: float = TIMEOUT,
    memory: float = MEMORY,
    jobs: int = 1,
    scheduler: Scheduler = None,
    executor: Executor | None = None,
    strategy: str = "saturate",
    engine: str = "compiled",
    subsumption: str = "full",
    progress: Callable[[int, int], None] | None = None,
) -> Comparison:
    """Runs each rule set on each formula, or on the built-in corpus. A path may be a list or a folder.

    The limits are per run. Runs go to `jobs` worker processes, or to a Dask `scheduler`, or to your `executor`.
    `progress` is called with the number of runs finished and the number in all.
    """
    sets = [rule_set(each) for each in ([rules] if isinstance(rules, str) else rules)]
    options = Options(engine, strategy, subsumption, "any", measuring=True)
    modal = [each for each in sets if each.logic.modal]
    if modal and len(modal) < len(sets):
        other = next(each for each in sets if not each.logic.modal)
        raise InputError(f"error: {modal[0].name} is for a modal logic and {other.name} is not: they do not compare")
    if len(sets) < 2:
        raise InputError("error: compare needs two rule sets or more")
    for each in sets:
        check_options(each, options)
    limits(timeout, memory)
    problems, warnings = (
        (comparing.corpus(bool(modal)), [])
        if formulas is None
        else problems_of(formulas, notation, column, strict=True)
    )
    if not problems:
        raise InputError("error: there is no formula to compare on")
    with Workers(jobs, scheduler, executor).started(timeout) as pool:
        return Comparison(comparing.compare(sets, problems, options, (timeout, memory), pool, progress), warnings)


def rows_of(found: Comparison) -> list[Row]:
    return [row for entry in found._found.entries for row in entry.rows]


def require_plots(feature: str) -> None:
    require("matplotlib", "plot", feature)
