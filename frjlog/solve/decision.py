"""From a formula to its answer: the rules first, and a prover without them where they give none."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from ..datalog.store import Fact
from ..frj.bsearch import to_g3i
from ..frj.ruleset import RuleSet
from ..goal.numbering import Goal
from ..logic.clausal import ClausalProof
from ..logic.formula import Formula
from ..logic.kripke import Model
from ..logic.logics import IPL
from ..logic.proof import G3I, GBU, Proof
from ..logic.verdicts import AnyProof, Theorem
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
        options, meter = self._options, Meter()
        replies, solution = self._replies(meter), None
        while not isinstance(reply := within(meter, lambda _: next(replies, None)), Miss):
            answer, remarks = reply
            clausal = isinstance(answer, Proved) and isinstance(answer.theorem.proof, ClausalProof)
            if clausal and options.proof in (GBU, G3I):
                continue
            solution = self._solution(answer, remarks)
            if options.fewest_worlds and isinstance(answer, Refuted):
                yield solution._replace(answer=replace(answer, fewest_worlds=False))
                solution = solution._replace(answer=certify.with_fewest_worlds(answer))
            yield solution
            if clausal and not awaits_g3i(solution):
                return
        if solution is None:
            yield self._solution(Stopped("budget"), Remarks())

    def _solution(self, answer: Answer, remarks: Remarks) -> Solution:
        return Solution(self._rules, self._options, self._formula, answer, self._statistics, remarks)

    def _replies(self, meter: Meter) -> Iterator[Reply]:
        formula, logic = self._formula, self._logic
        if self._rules.logic != IPL:
            return self._by_own_rules(meter)
        if logic != logic.base:
            return self._in_rounds(meter)
        return self._by_ipl_rules(
            Goal(formula, logic.minimal), partial(Theorem, formula, logic), self._options.raw_model
        )

    def _by_own_rules(self, meter: Meter) -> Iterator[Reply]:
        """The rules are for another logic than IPL. No proof can be read from them."""
        formula, rules, options, logic = self._formula, self._rules, self._options, self._logic
        goal = Goal(formula)
        found, remarks, saturated = next(self._strategies.attempts(goal))
        if isinstance(found, Fact):
            yield certify.refuted(found, goal, rules, options.raw_model, saturated), remarks
            return
        if not saturated:
            self._statistics.strategy = "instances"
            remarks = remarks.noting("The rules did not decide this within their budget; it was decided by instances.")
        elif rules.tested:
            yield Unrefuted(rules), remarks
        from ..provers.instances.rounds import by_instances

        for evidence in by_instances(formula, logic, meter):
            if isinstance(evidence, Theorem):
                yield self._proved(evidence, saturated), remarks
            elif saturated:
                yield Incomplete(certify.countermodel(formula, logic, evidence)), remarks
            else:
                yield self._refuted(evidence), remarks

    def _in_rounds(self, meter: Meter) -> Iterator[Reply]:
        """The rules run on the goal under ever more instances of the logic's schemes."""
        from ..provers.instances.rounds import Rounds

        rounds = Rounds(self._formula, self._logic, meter)

        def conclude(proof: AnyProof) -> Theorem:
            if rounds.schemes and isinstance(proof, Proof) and proof.calculus == GBU:
                proof = to_g3i(rounds.goal.formula, proof)
            return rounds.conclude(proof)

        while True:
            for answer, remarks in self._by_ipl_rules(rounds.goal, conclude, raw_model=True):
                if isinstance(answer, Refuted):
                    model = rounds.examine(answer.countermodel.model)
                    if model is None:
                        break
                    answer = self._refuted(model, answer)
                if rounds.schemes and not isinstance(answer, Proved):
                    table, instances = rounds.instances()
                    remarks = remarks._replace(table=table, instances=instances)
                yield answer, remarks
            else:
                return

    def _by_ipl_rules(self, goal: Goal, conclude: Callable[[AnyProof], Theorem], raw_model: bool) -> Iterator[Reply]:
        """`conclude` makes a proof of the goal one of the formula. Any other answer is about the goal."""
        for found, remarks, saturated in self._strategies.attempts(goal):
            if isinstance(found, Fact):
                yield certify.refuted(found, goal, self._rules, raw_model, saturated), remarks
                continue
            for evidence in _without_rules(goal) if isinstance(found, Miss) else [found]:
                if isinstance(evidence, Model):
                    yield Incomplete(certify.countermodel(goal.formula, self._logic.base, evidence)), remarks
                elif isinstance(found, Miss):
                    note = "The rules did not lead to this proof; it was found without them."
                    yield self._proved(conclude(evidence), saturated), remarks.noting(note)
                else:
                    yield self._proved(conclude(evidence), saturated), remarks

    def _proved(self, theorem: Theorem, saturated: bool) -> Proved:
        return Proved(certify.in_calculus(theorem, self._options.proof), saturated and self._rules.can_refute)

    def _refuted(self, model: Model, under_instances: Refuted | None = None) -> Refuted:
        """A countermodel in the logic refutes the goal under instances too, so it is no lower than the least there."""
        countermodel = certify.countermodel(self._formula, self._logic, model, self._options.raw_model)
        height = countermodel.model.height()
        least = height if height in (0, under_instances and under_instances.least) else None
        return Refuted(countermodel, under_instances.derivation if under_instances else (), (), least)


def _without_rules(goal: Goal) -> Iterator[AnyProof | Model]:
    from ..provers.turns import Refutation, without_rules

    return (found.model if isinstance(found, Refutation) else found for found in without_rules(goal, Meter()))


def awaits_g3i(solution: Solution) -> bool:
    """Programs rely on `proof` being in Gbu(G) or G3i, so by default a clausal one is a last resort."""
    options = solution.options
    return isinstance(solution.proof, ClausalProof) and options.proof is None and options.strategy != "clauses"
