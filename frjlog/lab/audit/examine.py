"""One rule set on one formula, against a reference that uses no rule file."""

from collections.abc import Sequence
from enum import Enum
from functools import partial
from typing import NamedTuple

from ...datalog.saturation import Tally
from ...datalog.store import Fact
from ...frj.builtins import IRREGULAR
from ...frj.claims import Claimed
from ...frj.derive import derive
from ...frj.fsearch import FSearch
from ...frj.refuter import RuleRefuter, Stuck, Unprovable
from ...frj.ruleset import REFUTES, RuleSet
from ...goal.numbering import Goal
from ...logic.formula import Formula
from ...logic.kripke import Model
from ...logic.logics import Logic
from ...logic.verdicts import Countermodel, Theorem
from ...provers.backward.search import Backward
from ...provers.instances.rounds import by_instances
from ...provers.semantics import has_types, least_countermodel
from ...provers.turns import take_turns
from ...runtime.budget import Meter, Miss, within
from ...solve.answers import INCOMPLETE, UNSOUND, Answer, Incomplete, Unsound
from ...solve.evidence import shrunk
from ...solve.forward.blame import unsound
from ...solve.forward.calculus import Forward
from ...solve.forward.judge import Judge
from ...solve.forward.strategies import Found
from ...solve.judgement import judge
from ...solve.options import Options
from ...solve.solution import Remarks, Solution, Statistics
from ...solve.truth import Question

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


def tests_covers(rules: RuleSet, options: Options) -> bool:
    return rules.goal_directed and options.engine == "compiled"


class Examiner:
    def __init__(self, rules: RuleSet, options: Options) -> None:
        self.rules, self._options = rules, options
        self.produced = [0] * len(rules.program.clauses)
        self.doubts: dict[str, tuple[Formula, Unprovable]] = {}  # By rule: a provable sequent that a conclusion covers.

    def examine(self, formula: Formula, work: int = WORK, doubting: bool = False) -> Fault | Unjudged | None:
        """With `doubting`, irregular sequents are tested too."""
        goal, rules, options = Goal(formula), self.rules, self._options
        if options.focused:
            return self._judged(goal, within(10 * work, partial(self._focused, goal)), work)
        state = FSearch(goal, rules, meter := Meter(work), options.engine, options.subsumption)
        found = within(meter, lambda _: state.conclusion())
        self._count(state.tallies)
        if fault := self._judged(goal, found, work):
            return fault
        false = within(10 * work, partial(self._false_fact, goal, state, doubting))
        if false is Miss.OUT_OF_BUDGET:
            return Unjudged.REFERENCE
        if isinstance(false, Fact):
            return self._unsound(goal, unsound(false, goal, rules))._replace(of_goal=False)
        if isinstance(found, Fact) and rules.claims[found.relation] == REFUTES and tests_covers(rules, options):
            return self._judged(goal, within(10 * work, partial(self._focused, goal)), work)
        return None

    def _count(self, tallies: Sequence[Tally]) -> None:
        for number, tally in enumerate(tallies):
            self.produced[number] += tally.conclusions

    def _focused(self, goal: Goal, meter: Meter) -> Fact | Unprovable | None:
        """A refutation under a focus; or the sequent at which the rules got stuck."""
        refuter = RuleRefuter(goal, self.rules)
        search = Backward(goal, refuter, meter)
        try:
            found = (
                next(take_turns(search, clauses_only=True)) if self._options.strategy == "clauses" else search.decide()
            )
            found = derive(goal, found, refuter) if isinstance(found, Model) else found
            return found if isinstance(found, Fact) else None
        except Stuck as stuck:
            return stuck.sequent(goal)
        finally:
            self._count(refuter.focused.tallies)

    def _judged(self, goal: Goal, found: Fact | Unprovable | Miss, work: int) -> Fault | Unjudged | None:
        rules, formula = self.rules, goal.formula
        if found is Miss.OUT_OF_BUDGET:
            return Unjudged.RULES
        calculus = Forward(rules, self._options, Statistics(rules, ""))
        if isinstance(found, Fact) and rules.claims[found.relation] == REFUTES:
            attempt = calculus.said(goal, Found(found, Remarks()))
            passed = Question(formula, rules.logic, Meter()).offered(attempt)
            return None if passed else self._unsound(goal, unsound(found, goal, rules))
        model = within(10 * work, partial(reference, formula, rules.logic))
        if model is Miss.OUT_OF_BUDGET:
            return Unjudged.REFERENCE
        missed: Countermodel | Theorem
        if isinstance(model, Model):
            if not isinstance(found, Fact) and rules.can_prove and not rules.can_refute:
                return None
            missed = shrunk(Countermodel(formula, rules.logic, model))[0]
            if isinstance(found, Fact):
                attempt = calculus.tested(calculus.said(goal, Found(found, Remarks())), passed=False)
                answer = judge(attempt, missed, rules, raw_model=True)
                return self._unsound(goal, answer) if isinstance(answer, Unsound) else None
        elif isinstance(found, Fact) or not rules.can_prove or self._options.focused:
            return None
        elif isinstance(
            theorem := within(10 * work, lambda meter: next(by_instances(formula, rules.logic, meter))), Theorem
        ):
            missed = theorem
        else:
            return Unjudged.REFERENCE
        remarks = Remarks(stuck=found if isinstance(found, Unprovable) else None)
        return Fault(INCOMPLETE, None, self._solution(formula, Incomplete(missed), remarks))

    def _false_fact(self, goal: Goal, state: FSearch, doubting: bool, meter: Meter) -> Fact | None:
        judge = Judge(goal, self.rules)
        for name, facts in state.database.facts.items():
            for fact in facts if name in self.rules.claims or (doubting and name == IRREGULAR) else ():
                false = judge.falsehood(fact, meter)
                if isinstance(false, Claimed):
                    return fact
                if false:
                    self.doubts.setdefault(fact.clause.title, (goal.formula, false))
                    break  # Later ones may merely inherit it.
        return None

    def _unsound(self, goal: Goal, answer: Unsound) -> Fault:
        rule = answer.derivation[answer.blame.line].clause.title if answer.blame else None
        return Fault(UNSOUND, rule, self._solution(goal.formula, answer, Remarks()))

    def _solution(self, formula: Formula, answer: Answer, remarks: Remarks) -> Solution:
        statistics = Statistics(self.rules, self._options.strategy)
        return Solution(self.rules, self._options, formula, answer, statistics, remarks)


def reference(formula: Formula, logic: Logic, meter: Meter) -> Model | None:
    """A countermodel."""
    if has_types(logic):
        return least_countermodel(formula, logic.frames, meter)
    evidence = next(by_instances(formula, logic, meter))
    return None if isinstance(evidence, Theorem) else evidence
