"""An audit from start to end: the formulas in order, and each fault shrunk and traced to its cause."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from time import monotonic
from typing import TYPE_CHECKING, NamedTuple

from ...datalog.program import Clause, Printed
from ...frj.derivation import Unprovable
from ...frj.ruleset import RuleSet
from ...goal.numbering import Goal
from ...logic.formula import Formula
from ...logic.verdicts import Countermodel
from ...runtime.budget import Miss, within
from ...runtime.limits import LimitReached, Limits
from ...solve.answers import INCOMPLETE, NO_MODEL, UNSOUND, Unsound
from ...solve.calculus import Lost, RuleReport
from ...solve.options import Options
from ...solve.solution import Solution, Statistics
from ..formulas import shrink_formula
from .causes import cause, shows
from .corpus import audit_corpus
from .edits import Difference, Edit, differences
from .examine import WORK, Examiner, Fault
from .parts import Assignment, Part, Survey, parts, signature, sizes, survey, survey_alone

if TYPE_CHECKING:
    from concurrent.futures import Executor

BUDGET = 20.0
RATE = 500  # Formulas to try for each second of the budget: somewhat fewer than `frj` gets through.
_AFTER_FINDING = 400  # Formulas still tried after the first finding, for other faults.
_AFTER_NO_MODEL = 1200  # And after one of this kind, which a false step often lies behind.
_RELATED = {UNSOUND, NO_MODEL}  # Of two such findings with one cause, the false step says more.


class Finding(NamedTuple):
    fault: Fault
    base: RuleSet | None = None
    cause: Sequence[Edit] = ()
    lost: Lost | None = None
    witness: RuleReport | None = None  # Of a rule that has an unsound instance.

    @property
    def rule(self) -> str | None:
        """That of the false step, or of the base's step that is lost."""
        return self.lost.derivation[self.lost.line].clause.title if self.lost else self.fault.rule


class Report:
    def __init__(self, rules: RuleSet, options: Options, seed: int) -> None:
        self.rules, self.options, self.seed = rules, options, seed
        self.logic = options.logic or rules.logic
        self.modal = bool(self.logic.modal)
        self.findings: list[Finding] = []
        self.by_rule: list[RuleReport] = []
        self.proving = 0.0  # The seconds that those took.
        self.doubts: dict[str, tuple[Formula, Unprovable]] = {}
        self.counts = {"corpus": 0, "small": 0, "random": 0}  # Formulas tried.
        self.skipped = 0  # Of those, the ones on which the rules did not finish.
        self.skipped_small = 0
        self.skipped_names: list[str] = []  # Such formulas of the corpus.
        self.unchecked = 0  # And those on which the reference did not.
        self.lost = 0  # Formulas that went down with a worker. They do not count as tried.
        self.produced = [0] * len(rules.clauses)
        self.limit: str | None = None
        self.seconds = 0.0

    @property
    def tried(self) -> int:
        return sum(self.counts.values())

    @property
    def inconclusive(self) -> bool:
        """The time may well run out, but not before the small formulas are done."""
        cut_short = self.limit is not None and self.counts["small"] < sizes(self.modal)["small"] and not self.findings
        hardly = 2 * (self.skipped + self.unchecked) + self.lost >= self.tried
        return cut_short or hardly or self.skipped_small > 0 or self.limit == "memory"

    def never_fired(self) -> list[Clause | Printed]:
        if not self.tried:
            return []
        built_in = [entry.rule for entry in self.by_rule if not entry.searched]
        return [
            rule for rule, n in zip(self.rules.clauses, self.produced, strict=True) if not n and rule not in built_in
        ]

    def busiest(self) -> Clause | Printed | None:
        return self.rules.clauses[self.produced.index(max(self.produced))] if any(self.produced) else None

    def add(self, found: Survey) -> None:
        self.counts[found.part.source] += found.part.size
        self.skipped += len(found.skipped)
        self.skipped_small += len(found.skipped) * (found.part.source == "small")
        self.skipped_names += (audit_corpus(self.modal)[n][0] for n in found.skipped if found.part.source == "corpus")
        self.unchecked += found.unchecked
        self.produced = [a + b for a, b in zip(self.produced, found.produced, strict=True)]
        self.doubts = self.doubts | {rule: doubt for rule, doubt in found.doubts.items() if rule not in self.doubts}


class _Auditor:
    def __init__(self, report: Report, against: RuleSet | None) -> None:
        self._report, self._options, self._against = report, report.options, against
        self._examiner = Examiner(report.rules, report.options)
        self._seen: set[object] = set()

    @cached_property
    def _differences(self) -> list[Difference]:
        return differences(self._report.rules, self._against)

    def run(self, surveys: Iterable[Survey | Part], limits: Limits, progress: Callable[[int], None]) -> None:
        report, end = self._report, float("inf")
        limits.run(self._prove_rules)
        report.proving = monotonic() - limits.started
        for found in surveys:
            if isinstance(found, Part):
                report.lost += found.size
                continue
            report.add(found)
            progress(report.tried)
            for formula in found.suspects:
                limits.run(partial(self._pursue, formula))
            for finding in report.findings:
                end = min(end, report.tried + (_AFTER_NO_MODEL if finding.fault.kind == NO_MODEL else _AFTER_FINDING))
            if report.tried >= end:
                return

    def _prove_rules(self) -> None:
        """An unsound rule is a finding at once. A formula that the rules get wrong may be added to it later."""
        report = self._report
        for entry in self._examiner.calculus.rule_reports():
            report.by_rule.append(entry)
            if entry.sound.holds is False and isinstance(countermodel := entry.sound.certificates[-1], Countermodel):
                answer = Unsound((), None, None, countermodel)
                statistics = Statistics(report.rules, report.options.strategy)
                solution = Solution(report.rules, report.options, countermodel.formula, answer, statistics)
                fault = Fault(UNSOUND, entry.rule.name, solution, of_goal=False)
                report.findings.append(Finding(fault, cause=[Edit(entry.rule, None)], witness=entry))

    def _fault(self, formula: Formula, work: int = WORK) -> Fault | None:
        found = self._examiner.examine(formula, work)
        return found if isinstance(found, Fault) else None

    def _pursue(self, formula: Formula) -> None:
        """The finding is listed at once and improved in place, so that a limit loses nothing."""
        findings, fault = self._report.findings, self._fault(formula, 100 * WORK)
        if fault is None or self._explained(fault, formula):
            return
        self._seen.add(signature(fault))
        findings.append(Finding(fault))
        formula = self._shrink(formula, lambda other, _: signature(other) == signature(fault))
        for n, finding in enumerate(findings):
            if finding.witness and finding.rule == findings[-1].rule:
                found = findings.pop().fault
                findings[n] = finding._replace(fault=found) if found.of_goal else finding
                return
        for difference in self._differences:
            if shows(difference.base, self._options, fault, formula) is False:
                edits = sorted(cause(difference, self._options, fault, formula), key=Edit.position)
                findings[-1] = findings[-1]._replace(base=difference.base, cause=edits)
                cured = difference.undoing(edits)

                def same(other: Fault, smaller: Formula, cured: RuleSet | None = cured) -> bool:
                    alike = other.kind == fault.kind and other.of_goal >= findings[-1].fault.of_goal
                    return alike and shows(cured, self._options, other, smaller) is False

                formula = self._shrink(formula, same)
                if fault.kind == INCOMPLETE and not findings[-1].fault.solution.remarks.stuck:
                    # The finding stands even if there is no budget to say which step is lost.
                    goal = Goal(formula, findings[-1].fault.solution.logic.minimal)
                    lost = within(20 * WORK, partial(self._examiner.calculus.lost_step, goal, difference.base))
                    findings[-1] = findings[-1]._replace(lost=None if isinstance(lost, Miss) else lost)
                break
        *earlier, last = findings
        for n, known in enumerate(earlier):
            kinds = {known.fault.kind, last.fault.kind}
            if (known.cause or known.rule) == (last.cause or last.rule) and (len(kinds) == 1 or kinds == _RELATED):
                findings[n] = max(
                    known, last, key=lambda finding: (finding.fault.kind == UNSOUND, finding.fault.of_goal)
                )
                del findings[-1]
                break

    def _explained(self, fault: Fault, formula: Formula) -> bool:
        """Whether it is a known finding over again."""
        if signature(fault) not in self._seen:
            return False
        causes = [(finding.base, edit) for finding in self._report.findings for edit in finding.cause]
        for difference in self._differences:
            if edits := [edit for base, edit in causes if base is difference.base]:
                return not shows(difference.undoing(edits), self._options, fault, formula)
        return True

    def _shrink(self, formula: Formula, same: Callable[[Fault, Formula], bool]) -> Formula:
        findings = self._report.findings

        def still_shows(smaller: Formula) -> bool:
            fault = self._fault(smaller, WORK * (1 if len(smaller) < 16 else 30))
            if fault and same(fault, smaller):
                findings[-1] = findings[-1]._replace(fault=fault)
                return True
            return False

        return shrink_formula(formula, still_shows, sweep=True)


def audit(
    rules: RuleSet,
    options: Options,
    amounts: tuple[float, float],
    count: int,
    seed: int,
    against: RuleSet | None,
    executor: "Executor | None",
    progress: Callable[[int, int], None] | None,
) -> Report:
    """Stops after `count` formulas, so that it can be repeated; or at a limit, if that comes first."""
    report, limits = Report(rules, options, seed), Limits(*amounts)
    assignments = (Assignment(rules, options, seed, part, *amounts) for part in parts(count, report.modal))
    surveys = _elsewhere(assignments, limits, executor) if executor else _here(assignments, limits)
    try:
        _Auditor(report, against).run(surveys, limits, lambda tried: progress(tried, count) if progress else None)
    except LimitReached as limit:
        report.limit = limit.reason
    report.seconds = monotonic() - limits.started
    return report


def _here(assignments: Iterable[Assignment], limits: Limits) -> Iterator[Survey]:
    for assignment in assignments:
        limits.check()
        yield limits.run(partial(survey, assignment))


def _elsewhere(assignments: Iterable[Assignment], limits: Limits, executor: "Executor") -> Iterator[Survey | Part]:
    """In order, so that the findings are those of one process. A part without a survey went down with its worker."""
    from ...runtime.calls import as_finished, in_order

    for _, assignment, future in in_order(as_finished(executor, survey_alone, assignments, limits=limits)):
        found = assignment.part if future.exception() else future.result()
        if isinstance(found, str):
            raise LimitReached(found)
        yield found
