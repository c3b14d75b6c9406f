"""From a formula to its answer: the rules first, and a prover without them where they give none."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from ..datalog.store import Fact
from ..frj.bsearch import to_g3i
from ..frj.ruleset import RuleSet
from ..goal.numbering import Goal
from ..logic.formula import Formula
from ..logic.kripke import Model
from ..logic.logics import IPL
from ..logic.proof import GBU, Proof
from ..logic.verdicts import Theorem
from ..provers.backward.search import Backward
from ..provers.instances.rounds import Rounds, by_instances
from ..provers.worlds import ModelRefuter
from ..runtime.budget import Meter, Miss, within
from . import certify
from .answers import Answer, Incomplete, Proved, Refuted, Stopped, Unrefuted
from .options import Options
from .solution import Remarks, Solution, Statistics
from .strategy import Strategies

Reply = tuple[Answer, Remarks]


class Decision:
    def __init__(self, formula: Formula, rules: RuleSet, options: Options, statistics: Statistics) -> None:
        self._formula, self._rules, self._options, self._statistics = formula, rules, options, statistics
        self._logic = options.logic or rules.logic
        self._strategies = Strategies(rules, options, statistics)

    def solutions(self) -> Iterator[Solution]:
        """Ever better ones. Each stands if a limit comes before the next."""
        for answer, remarks in self._by_own_rules() if self._rules.logic != IPL else [self._by_ipl_rules()]:
            solution = Solution(self._rules, self._options, self._formula, answer, self._statistics, remarks)
            if self._options.fewest_worlds and isinstance(answer, Refuted):
                yield solution._replace(answer=replace(answer, fewest_worlds=False))
                solution = solution._replace(answer=certify.with_fewest_worlds(answer))
            yield solution

    def _by_own_rules(self) -> Iterator[Reply]:
        """The rules are for another logic than IPL. No proof can be read from them."""
        formula, rules, options, logic = self._formula, self._rules, self._options, self._logic
        goal = Goal(formula)
        found, remarks, saturated = self._strategies.attempt(goal)
        if isinstance(found, Fact):
            yield certify.refuted(found, goal, rules, options.raw_model, saturated), remarks
            return
        if not saturated:
            self._statistics.strategy = "instances"
            remarks = remarks.noting("The rules did not decide this within their budget; it was decided by instances.")
        elif rules.tested:
            yield Unrefuted(rules), remarks
        evidence = within(Meter(), partial(by_instances, formula, logic))
        if isinstance(evidence, Theorem):
            yield self._proved(evidence, saturated), remarks
        elif isinstance(evidence, Miss):
            yield Unrefuted(rules) if saturated and rules.tested else Stopped("budget"), remarks
        elif saturated:
            yield Incomplete(certify.countermodel(formula, logic, evidence)), remarks
        else:
            yield self._refuted(evidence), remarks

    def _by_ipl_rules(self) -> Reply:
        reply = within(Meter(), self._in_rounds)
        return (Stopped("budget"), Remarks()) if isinstance(reply, Miss) else reply

    def _in_rounds(self, meter: Meter) -> Reply:
        """The rules run on the goal under ever more instances of the logic's schemes. In IPL, there is one round."""
        logic, options = self._logic, self._options
        rounds, plain = Rounds(self._formula, logic, meter), logic == logic.base
        while True:
            goal = rounds.goal
            found, remarks, saturated = self._strategies.attempt(goal)
            if isinstance(found, Proof):
                proof = to_g3i(goal.formula, found) if rounds.schemes and found.calculus == GBU else found
                return self._proved(rounds.conclude(proof), saturated), remarks
            answer: Answer
            if isinstance(found, Fact):
                answer = certify.refuted(found, goal, self._rules, options.raw_model or not plain, saturated)
            elif isinstance(settled := _without_rules(goal), Proof):
                note = "The rules did not lead to this proof; it was found without them."
                answer, remarks = self._proved(rounds.conclude(settled), saturated), remarks.noting(note)
            else:
                answer = Incomplete(certify.countermodel(goal.formula, logic.base, settled))
            if isinstance(answer, Refuted) and not plain:
                model = rounds.examine(answer.countermodel.model)
                if model is None:
                    continue
                answer = self._refuted(model, answer)
            if rounds.schemes and not isinstance(answer, Proved):
                table, instances = rounds.instances()
                remarks = remarks._replace(table=table, instances=instances)
            return answer, remarks

    def _proved(self, theorem: Theorem, saturated: bool) -> Proved:
        return Proved(certify.in_calculus(theorem, self._options.proof), saturated and self._rules.can_refute)

    def _refuted(self, model: Model, under_instances: Refuted | None = None) -> Refuted:
        """A countermodel in the logic refutes the goal under instances too, so it is no lower than the least there."""
        countermodel = certify.countermodel(self._formula, self._logic, model, self._options.raw_model)
        height = countermodel.model.height()
        least = height if height in (0, under_instances and under_instances.least) else None
        return Refuted(countermodel, under_instances.derivation if under_instances else (), (), least)


def _without_rules(goal: Goal) -> Proof | Model:
    refuter = ModelRefuter(goal)
    result = Backward(goal, refuter).decide()
    return result if isinstance(result, Proof) else refuter.model(result)
