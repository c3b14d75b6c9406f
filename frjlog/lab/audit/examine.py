"""One rule set on one formula, against a reference that uses no rule file."""

from collections.abc import Sequence
from enum import Enum
from functools import partial
from typing import NamedTuple

from ...datalog.saturation import Tally
from ...frj.derivation import Unprovable
from ...frj.ruleset import RuleSet
from ...logic.formula import Formula
from ...logic.kripke import Model, World
from ...logic.logics import Logic
from ...logic.verdicts import Theorem
from ...provers.logics import checked_model, decide, small_countermodel
from ...runtime.budget import Meter, Miss, within
from ...solve.answers import NO_MODEL, Answer, Misderived, Proved, Refuted, Unsound
from ...solve.calculi import calculus_of
from ...solve.calculus import Attempt, Said
from ...solve.judgement import JUDGEMENTS, judge
from ...solve.options import Options
from ...solve.solution import Solution, Statistics
from ...solve.truth import Evidence, Question

WORK = 300_000  # Per formula: one on which the rules blow up is counted and passed over.


class Fault(NamedTuple):
    kind: str
    rule: str | None  # Of the false step.
    solution: Solution
    of_goal: bool = True  # False if some fact is false, but the goal was judged rightly.


class Unjudged(Enum):
    """Whose budget ran out on a formula."""

    RULES = "rules"
    REFERENCE = "reference"


class Examiner:
    def __init__(self, rules: RuleSet, options: Options) -> None:
        self.rules, self._options, self._logic = rules, options, options.logic or rules.logic
        self._statistics = Statistics(rules, options.strategy)
        self._statistics.tallies = [Tally() for _ in rules.clauses]
        self.calculus = calculus_of(rules, options, self._statistics)
        self._passed: tuple[Question, Sequence[World]] | None = None
        self.doubts: dict[str, tuple[Formula, Unprovable]] = {}  # By rule: a provable sequent that a conclusion covers.

    @property
    def produced(self) -> list[int]:
        return [tally.conclusions for tally in self._statistics.tallies]

    def examine(self, formula: Formula, work: int = WORK, thorough: bool = False) -> Fault | Unjudged | None:
        question, unread = Question(formula, self._logic, Meter()), None
        for attempt in self.calculus.trials(question.goal, work, thorough):
            if isinstance(attempt, Miss):
                return unread or Unjudged.REFERENCE
            if attempt.remarks.doubt:
                self.doubts.setdefault(attempt.remarks.doubt[0], (formula, attempt.remarks.doubt[1]))
            elif isinstance(attempt.fault, Unsound):
                return self._fault(attempt, attempt.fault._replace(right=True))
            elif found := self._judged(attempt, question, 10 * work):
                if not (isinstance(found, Fault) and found.kind == NO_MODEL):
                    return unread or found
                unread = found  # A false fact would say more.
        return unread

    def _judged(self, attempt: Attempt, question: Question, work: int) -> Fault | Unjudged | None:
        """Certificates are dear, so one is sought only where the table of judgements shows a fault."""
        if attempt.said is Said.OUT_OF_BUDGET:
            return Unjudged.RULES
        if attempt.said is Said.REFUTATION:
            assert isinstance(attempt.offer, Model)
            # Under a focus, the rules mostly find the model that saturation found.
            if (question, attempt.offer.worlds) == self._passed or question.offered(attempt):
                self._passed = question, attempt.offer.worlds
                return None
            attempt = self.calculus.tested(attempt, passed=False)
            if isinstance(attempt.fault, Unsound):
                return self._fault(attempt, attempt.fault)
        formula = question.goal.formula
        model = within(work, partial(small_countermodel, formula, self._logic))
        if model is Miss.OUT_OF_BUDGET:
            return Unjudged.REFERENCE
        if JUDGEMENTS[attempt.said][isinstance(model, Model)] in (Proved, Refuted):
            return None
        found = model if isinstance(model, Model) else within(work, partial(_first, formula, self._logic))
        if isinstance(found, Miss):
            return Unjudged.REFERENCE
        evidence: Evidence = checked_model(formula, self._logic, found) if isinstance(found, Model) else found
        attempt = self.calculus.tested(attempt, passed=False)
        answer = judge(attempt, evidence, self.rules, raw_model=False)
        assert answer
        return self._fault(attempt, answer)

    def _fault(self, attempt: Attempt, answer: Answer) -> Fault:
        statistics = Statistics(self.rules, self._options.strategy)
        solution = Solution(self.rules, self._options, attempt.goal.formula, answer, statistics, attempt.remarks)
        solution = self.calculus.finished(solution)
        rule = solution.derivation[solution.blame.line].clause.title if solution.blame else None
        return Fault(str(solution.reason), rule, solution, not (isinstance(answer, Misderived) and answer.right))


def _first(formula: Formula, logic: Logic, meter: Meter) -> Theorem | Model:
    return next(decide(formula, logic, meter))
