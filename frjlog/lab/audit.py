"""Looks for a small formula on which a rule set is unsound or incomplete."""

from collections.abc import Iterator
from time import monotonic
from typing import NamedTuple

from ..datalog.program import Clause
from ..datalog.store import Fact
from ..frj.derivation import Line, derivation_of, extract_model
from ..frj.refuter import RuleRefuter, Stuck
from ..frj.rulefiles import parent_of
from ..frj.ruleset import RuleSet
from ..goal.numbering import Goal
from ..logic.formula import Formula
from ..logic.kripke import Model, Rejected, check_countermodel
from ..logic.proof import Proof
from ..provers.backward.search import Backward
from ..provers.semantics import least_countermodel
from ..provers.shrink import shrink
from ..runtime.budget import Meter, OutOfWork
from ..runtime.limits import LimitReached, Limits
from ..solve import certify
from ..solve.outcome import INCOMPLETE, UNSOUND, Options, Outcome
from ..solve.strategy import saturate, saturation
from ..syntax.parser import parse
from .formulas import CORPUS, random_formulas, shrink_formula, small_formulas

BUDGET = 20.0
RATE = 1200  # Formulas to try for each second of the budget: somewhat fewer than `frj` gets through.
CONNECTIVES = 3
_AFTER_FINDING = 500  # Formulas still tried after the first finding, for faults of another kind or rule.
_WORK = 300_000  # Per formula: one on which the rules blow up is counted and passed over.


class Finding(NamedTuple):
    kind: str
    rule: str | None  # The rule of the false step, or of the parent's step that is lost.
    outcome: Outcome
    parent: RuleSet | None = None
    derivation: list[Line] | None = None  # The parent's.
    lost: int | None = None  # Its first line that these rules no longer give.


class Report:
    def __init__(self, rules: RuleSet, seed: int) -> None:
        self.rules, self.seed = rules, seed
        self.findings: list[Finding] = []
        self.small = self.corpus = self.random = 0  # Formulas tried.
        self.all_small = False
        self.skipped = 0
        self.produced = [0] * len(rules.program.clauses)
        self.limit: str | None = None
        self.seconds = 0.0

    @property
    def tried(self) -> int:
        return self.small + self.corpus + self.random

    def never_fired(self) -> list[Clause]:
        return [clause for clause, n in zip(self.rules.program.clauses, self.produced, strict=True) if not n]

    def busiest(self) -> Clause | None:
        return self.rules.program.clauses[self.produced.index(max(self.produced))] if any(self.produced) else None


class _Auditor:
    def __init__(self, report: Report, options: Options) -> None:
        self._report, self._rules, self._options = report, report.rules, options
        self._parent = parent_of(report.rules)

    def _refutation(self, goal: Goal) -> Fact | None:
        rules = self._rules
        if self._options.strategy == "goal":
            refuter = RuleRefuter(goal, rules)
            tallies = refuter.focused.tallies
        else:
            state = saturation(goal, rules, self._options, Meter(_WORK))
            tallies = state.tallies
        try:
            result = (
                Backward(goal, refuter).decide()
                if self._options.strategy == "goal"
                else saturate(state, goal, rules, False)
            )
        except Stuck:
            return None
        finally:
            for number, tally in enumerate(tallies):
                self._report.produced[number] += tally.conclusions
        return None if isinstance(result, Proof) else result

    def examine(self, formula: Formula) -> Finding | None:
        goal, frames = Goal(formula), self._rules.frames
        outcome = Outcome(self._rules, self._options)
        outcome.formula = formula
        if fact := self._refutation(goal):
            try:
                check_countermodel(formula, extract_model(derivation_of([fact], goal, self._rules)).model, frames)
            except Rejected:
                certify.refuted(outcome, goal, fact)
                assert outcome.blame
                return Finding(UNSOUND, outcome.derivation[outcome.blame.line].clause.title, outcome)
        elif missed := least_countermodel(formula, frames, Meter(10 * _WORK)):
            return self._incomplete(outcome, goal, missed)
        return None

    def _incomplete(self, outcome: Outcome, goal: Goal, missed: Model) -> Finding:
        rules, parent = self._rules, self._parent
        outcome.model, outcome.reason = shrink(goal.formula, missed, rules.frames)[0], INCOMPLETE
        check_countermodel(goal.formula, outcome.model, rules.frames)
        fact = parent and saturate(saturation(goal, parent, Options(), Meter(10 * _WORK)), goal, parent, False)
        if not parent or not fact:
            return Finding(INCOMPLETE, None, outcome)
        own = saturation(goal, rules, Options(), Meter(10 * _WORK))
        saturate(own, goal, rules, True)
        lines = derivation_of([fact], goal, parent)
        for number, ((_, relation, row), clause, _) in enumerate(lines):
            if not own.database.has(relation.name, row):
                return Finding(INCOMPLETE, clause.title, outcome, parent, lines, number)
        return Finding(INCOMPLETE, None, outcome)

    def _candidates(self) -> Iterator[Formula]:
        report = self._report
        for formula in small_formulas(CONNECTIVES):
            yield formula
            report.small += 1
        report.all_small = True
        for text in CORPUS.values():
            yield parse(text)
            report.corpus += 1
        for formula in random_formulas(report.seed):
            yield formula
            report.random += 1

    def run(self, count: int) -> None:
        report = self._report
        for formula in self._candidates():
            if report.tried >= count:
                return
            try:
                finding = self.examine(formula)
            except OutOfWork:
                report.skipped += 1
                continue
            if finding and all(finding[:2] != known[:2] for known in report.findings):
                count = min(count, report.tried + _AFTER_FINDING)
                report.findings.append(finding)
                shrink_formula(formula, self._shows_last)

    def _shows_last(self, formula: Formula) -> bool:
        """Whether the formula shows the latest finding too. If so it takes its place, so a limit loses nothing."""
        try:
            finding = self.examine(formula)
        except OutOfWork:
            return False
        if finding is None or finding[:2] != self._report.findings[-1][:2]:
            return False
        self._report.findings[-1] = finding
        return True


def audit(rules: RuleSet, options: Options, limits: Limits, count: int, seed: int) -> Report:
    """Stops after `count` formulas, so that it can be repeated; or at the limit, if that comes first."""
    report, started = Report(rules, seed), monotonic()
    try:
        limits.run(lambda: _Auditor(report, options).run(count))
    except LimitReached as limit:
        report.limit = limit.reason
    report.seconds = monotonic() - started
    return report
