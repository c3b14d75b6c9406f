"""Looks for a small formula on which a rule set is unsound or incomplete."""

from collections.abc import Iterator, Sequence
from enum import Enum
from functools import partial
from time import monotonic
from typing import NamedTuple

from ..datalog.program import Clause
from ..datalog.saturation import Tally
from ..datalog.store import Fact
from ..frj.derivation import Line, derivation_of
from ..frj.derive import derive
from ..frj.fsearch import FSearch
from ..frj.refuter import RuleRefuter, Stuck
from ..frj.rulefiles import parent_of
from ..frj.ruleset import RuleSet
from ..goal.numbering import Goal
from ..logic.formula import Formula
from ..logic.kripke import Model
from ..logic.logics import Logic
from ..logic.verdicts import Theorem
from ..provers.backward.search import Backward
from ..provers.instances.rounds import by_instances
from ..provers.semantics import has_types, least_countermodel
from ..provers.turns import take_turns
from ..runtime.budget import Meter, Miss, within
from ..runtime.limits import LimitReached, Limits
from ..solve.answers import INCOMPLETE, UNSOUND, Answer, Incomplete, Refuted
from ..solve.certify import countermodel, refuted
from ..solve.options import Options
from ..solve.solution import Solution, Statistics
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
    solution: Solution
    parent: RuleSet | None = None
    derivation: list[Line] | None = None  # The parent's.
    lost: int | None = None  # Its first line that these rules no longer give.


class Unjudged(Enum):
    """Whose budget ran out on a formula."""

    RULES = "rules"
    REFERENCE = "reference"


class Report:
    def __init__(self, rules: RuleSet, seed: int) -> None:
        self.rules, self.seed = rules, seed
        self.findings: list[Finding] = []
        self.small = self.corpus = self.random = 0  # Formulas tried.
        self.all_small = False
        self.skipped = 0  # Of those, the ones on which the rules did not finish.
        self.unchecked = 0  # And those on which the reference did not.
        self.produced = [0] * len(rules.program.clauses)
        self.limit: str | None = None
        self.seconds = 0.0

    @property
    def tried(self) -> int:
        return self.small + self.corpus + self.random

    @property
    def inconclusive(self) -> bool:
        """Using up the time is how an audit ends. It has failed only if it hardly ever came to a judgement."""
        return 2 * (self.skipped + self.unchecked) >= self.tried or self.limit == "memory"

    def never_fired(self) -> list[Clause]:
        return [clause for clause, n in zip(self.rules.program.clauses, self.produced, strict=True) if not n]

    def busiest(self) -> Clause | None:
        return self.rules.program.clauses[self.produced.index(max(self.produced))] if any(self.produced) else None


def _reference(formula: Formula, logic: Logic, meter: Meter) -> Model | None:
    """A countermodel, with no rule file."""
    if has_types(logic):
        return least_countermodel(formula, logic.frames, meter)
    evidence = next(by_instances(formula, logic, meter))
    return None if isinstance(evidence, Theorem) else evidence


class _Auditor:
    def __init__(self, report: Report, options: Options) -> None:
        self._report, self._rules, self._options = report, report.rules, options
        self._parent = parent_of(report.rules)

    def _refutation(self, goal: Goal, meter: Meter) -> Fact | None:
        rules, options = self._rules, self._options
        tallies: Sequence[Tally] = ()
        try:
            if options.strategy in ("goal", "clauses"):
                refuter = RuleRefuter(goal, rules)
                tallies = refuter.focused.tallies
                search = Backward(goal, refuter)
                found = search.decide() if options.strategy == "goal" else next(take_turns(search, clauses_only=True))
                found = derive(goal, found, refuter) if isinstance(found, Model) else found
                return found if isinstance(found, Fact) else None
            state = FSearch(goal, rules, meter, options.engine, options.subsumption)
            tallies = state.tallies
            return state.refutation()
        except Stuck:
            return None
        finally:
            for number, tally in enumerate(tallies):
                self._report.produced[number] += tally.conclusions

    def examine(self, formula: Formula) -> Finding | Unjudged | None:
        goal, rules = Goal(formula), self._rules
        fact = within(_WORK, partial(self._refutation, goal))
        if fact is Miss.OUT_OF_BUDGET:
            return Unjudged.RULES
        if isinstance(fact, Fact):
            answer = refuted(fact, goal, rules, raw_model=True)
            if isinstance(answer, Refuted):
                return None
            return Finding(UNSOUND, answer.derivation[answer.blame.line].clause.title, self._solution(formula, answer))
        model = within(10 * _WORK, partial(_reference, formula, rules.logic))
        if isinstance(model, Miss):
            return None if model is Miss.NONE else Unjudged.REFERENCE
        finding = Finding(
            INCOMPLETE, None, self._solution(formula, Incomplete(countermodel(formula, rules.logic, model)))
        )
        # The finding stands even if there is no budget left to say which step is lost.
        explained = within(20 * _WORK, partial(self._with_lost_step, finding, goal))
        return finding if isinstance(explained, Miss) else explained

    def _solution(self, formula: Formula, answer: Answer) -> Solution:
        return Solution(self._rules, self._options, formula, answer, Statistics(self._rules, self._options.strategy))

    def _with_lost_step(self, finding: Finding, goal: Goal, meter: Meter) -> Finding | None:
        parent = self._parent
        if not parent or not (fact := FSearch(goal, parent, meter).refutation()):
            return None
        own = FSearch(goal, self._rules, meter)
        own.refutation(whole=True)
        lines = derivation_of([fact], goal, parent)
        for number, ((_, relation, row), clause, _) in enumerate(lines):
            if not own.database.has(relation.name, row):
                return Finding(INCOMPLETE, clause.title, finding.solution, parent, lines, number)
        return None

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
            finding = self.examine(formula)
            report.skipped += finding is Unjudged.RULES
            report.unchecked += finding is Unjudged.REFERENCE
            if isinstance(finding, Finding) and all(finding[:2] != known[:2] for known in report.findings):
                count = min(count, report.tried + _AFTER_FINDING)
                report.findings.append(finding)
                shrink_formula(formula, self._shows_last)

    def _shows_last(self, formula: Formula) -> bool:
        """Whether the formula shows the latest finding too. If so it takes its place, so a limit loses nothing."""
        finding = self.examine(formula)
        if not isinstance(finding, Finding) or finding[:2] != self._report.findings[-1][:2]:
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
