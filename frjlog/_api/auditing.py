"""Auditing a rule set."""

from collections.abc import Callable
from contextlib import nullcontext
from typing import Any

from ..lab.audit import run as auditing
from ..lab.audit.parts import first_stage
from ..render.json import result as json_result
from ..render.reports import audits
from ..render.reports import rules as rule_table
from ..runtime.limits import MEMORY
from ..solve.options import Options, check_options
from ..syntax.logics import same_logic, show_logic
from ..syntax.source import InputError, not_one_of
from .functions import RulesLike, asked_logic, limits, rule_set
from .values import Report, Rules
from .workers import Scheduler, Workers

__all__ = ["Audit", "audit"]

AUDIT_FORMATS = ("text", "json", "latex")
AUDIT_SECONDS, AUDIT_RATE = auditing.BUDGET, auditing.RATE


class Audit(Report):
    """The answer of `audit`."""

    def __init__(self, report: auditing.Report) -> None:
        self._report = report

    @property
    def findings(self) -> list[dict[str, Any]]:
        """Each has `kind`, `formula`, `rule`, `cause` and `result`, as in the JSON format."""
        return list(map(audits.finding_entry, self._report.findings))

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


def certificate_files(found: Audit) -> dict[str, str]:
    certificates = rule_table.certificates(found._report.by_rule)
    return {f"{name}.json": json_result.dumps(each) for name, each in certificates.items()}


def check_provable(rules: Rules, what: str) -> None:
    if not rules._rules.program.printed:
        raise InputError(f"error: {what} is for proofs about printed rules, and {rules.name} is a forward calculus")
