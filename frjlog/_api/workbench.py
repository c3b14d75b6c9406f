"""Auditing and comparing rule sets."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from contextlib import nullcontext
from typing import Any

from ..lab import compare as comparing
from ..lab.audit import run as auditing
from ..lab.audit.parts import first_stage
from ..lab.batch import Row
from ..render.json import result as json_result
from ..render.reports import audits, comparison
from ..render.reports import rules as rule_table
from ..runtime.limits import MEMORY, TIMEOUT
from ..solve.options import Options, check_options, require
from ..syntax.logics import same_logic, show_logic
from ..syntax.source import InputError, not_one_of
from .batching import problems_of
from .functions import FormulaLike, RulesLike, asked_logic, limits, rule_set
from .values import Report, Rules
from .workers import Scheduler, Workers

__all__ = ["Audit", "Comparison", "audit", "compare"]

AUDIT_FORMATS = ("text", "json", "latex")
AUDIT_SECONDS, AUDIT_RATE = auditing.BUDGET, auditing.RATE


class Audit(Report):
    """The answer of `audit`."""

    def __init__(self, report: auditing.Report) -> None:
        self._report = report

    @property
    def findings(self) -> list[dict[str, Any]]:
        """Each has `kind`, `formula`, `rule`, `cause` and `result`, as in the JSON format."""
        return list(self.to_dict()["findings"])

    @property
    def inconclusive(self) -> bool:
        """Whether a limit came before the small formulas were done, or half of all could not be judged."""
        return self._report.inconclusive

    def to_dict(self) -> dict[str, Any]:
        return audits.audit_document(self._report)

    def render(self, format: str = "text", *, fragment: bool = False) -> str:
        """As `text` or `json`; or as `latex`, which is the table of proofs about printed rules."""
        if format not in AUDIT_FORMATS:
            raise not_one_of("format", format, AUDIT_FORMATS)
        if format != "latex":
            return audits.audit_text(self._report) if format == "text" else json_result.dumps(self.to_dict())
        if not self._report.by_rule:
            raise InputError("error: the LaTeX of an audit is its table of proofs about printed rules, and it has none")
        return rule_table.latex(self._report.by_rule, fragment)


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


def audit(
    rules: RulesLike,
    *,
    timeout: float = auditing.BUDGET,
    memory: float = MEMORY,
    count: int | None = None,
    seed: int = 0,
    against: RulesLike | None = None,
    logic: str | None = None,
    strategy: str = "saturate",
    engine: str = "compiled",
    subsumption: str = "full",
    jobs: int = 1,
    scheduler: Scheduler = None,
    progress: Callable[[int, int], None] | None = None,
) -> Audit:
    """Looks for a formula on which the rules are unsound or incomplete. `count` defaults to what `timeout` allows.

    The findings do not depend on `jobs` or on a Dask `scheduler`, unless the time runs out.
    """
    checked = rule_set(rules)
    options = Options(engine, strategy, subsumption, measuring=True, logic=asked_logic(logic, (), "auto", checked))
    if options.logic and not same_logic(options.logic._replace(minimal=checked.logic.minimal), checked.logic):
        raise InputError(
            f"error: an audit is in the logic of the rules, {show_logic(checked.logic)}, or in minimal logic;"
            " for another, say so in the file, with .frames or .axiom"
        )
    check_options(checked, options)
    limits(timeout, memory)
    if count is None:
        count = max(first_stage(bool(checked.logic.modal)), int(auditing.RATE * min(timeout or auditing.BUDGET, 1e9)))
    base, workers = None if against is None else rule_set(against), Workers(jobs, scheduler)
    with nullcontext() if workers == Workers() else workers.started(timeout) as pool:
        return Audit(auditing.audit(checked, options, (timeout, memory), count, seed, base, pool, progress))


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


def certificate_files(found: Audit) -> dict[str, str]:
    return {f"{name}.json": json_result.dumps(each) for name, each in found.to_dict()["certificates"].items()}


def check_provable(rules: Rules, what: str) -> None:
    if not rules._rules.program.printed:
        raise InputError(f"error: {what} is for proofs about printed rules, and {rules.name} is a forward calculus")


def rows_of(found: Comparison) -> list[Row]:
    return [row for entry in found._found.entries for row in entry.rows]


def require_plots(feature: str) -> None:
    require("matplotlib", "plot", feature)
