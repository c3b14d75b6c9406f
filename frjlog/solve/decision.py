"""From a formula to its answer: the rules first, and a prover without them where they give none."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from ..datalog.store import Fact
from ..frj.bsearch import to_g3i
from ..frj.derivation import derivation_of
from ..frj.ruleset import REFUTES, RuleSet
from ..goal.numbering import Goal
from ..logic.clausal import ClausalProof
from ..logic.formula import Formula
from ..logic.kripke import Model
from ..logic.logics import IPL
from ..logic.proof import G3I, GBU, Proof
from ..logic.verdicts import AnyProof, Theorem
from ..runtime.budget import Meter, Miss, within
from . import certify
from .answers import Answer, Incomplete, Proved, Refuted, Stopped, Unrefuted, Unsound
from .forward.strategies import Attempt, Strategies
from .options import Options
from .solution import Remarks, Solution, Statistics

Reply = tuple[Answer, Remarks]
Conclude = Callable[[AnyProof, Attempt], Theorem]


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
            clausal = isinstance(self._solution(answer, remarks).proof, ClausalProof)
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
        goal = Goal(formula, logic.minimal)
        return self._by_ipl_rules(goal, lambda proof, _: Theorem(formula, logic, proof), self._options.raw_model)

    def _by_own_rules(self, meter: Meter) -> Iterator[Reply]:
        """The rules are for another logic than IPL. No proof can be read from them."""
        rules, goal = self._rules, Goal(self._formula)
        attempt = next(self._strategies.attempts(goal))
        if refuted := self._refutation(attempt, goal, self._options.raw_model):
            yield refuted, attempt.remarks
            return
        if not attempt.saturated:
            self._statistics.strategy = "instances"
        elif rules.tested and rules.can_refute:
            yield Unrefuted(rules), attempt.remarks
        from ..provers.instances.rounds import by_instances

        yield from (
            self._judged(attempt, goal, evidence) for evidence in by_instances(goal.formula, self._logic, meter)
        )

    def _in_rounds(self, meter: Meter) -> Iterator[Reply]:
        """The rules run on the goal under ever more instances of the logic's schemes."""
        from ..provers.instances.rounds import Rounds

        rounds = Rounds(self._formula, self._logic, meter)

        def conclude(proof: AnyProof, attempt: Attempt) -> Theorem:
            if rounds.schemes and isinstance(proof, Proof) and proof.calculus == GBU:
                proof = to_g3i(rounds.goal.formula, proof)
            # Sequents of the rules that are shown beside the proof can speak of any instance, used or not.
            shown = isinstance(attempt.found, Fact) or attempt.remarks.trace or attempt.remarks.stuck
            return rounds.conclude(proof, whole_table=bool(shown))

        while True:
            for answer, remarks in self._by_ipl_rules(rounds.goal, conclude, raw_model=True):
                if isinstance(answer, Refuted):
                    model = rounds.examine(answer.countermodel.model)
                    if model is None:
                        break
                    answer = self._in_logic(model, answer)
                if rounds.schemes and not self._solution(answer, remarks).theorem:
                    table, instances = rounds.instances()
                    remarks = remarks._replace(table=table, instances=instances)
                yield answer, remarks
            else:
                return

    def _by_ipl_rules(self, goal: Goal, conclude: Conclude, raw_model: bool) -> Iterator[Reply]:
        """`conclude` makes a proof of the goal one of the formula. Any other answer is about the goal."""
        for attempt in self._strategies.attempts(goal):
            if refuted := self._refutation(attempt, goal, raw_model):
                yield refuted, attempt.remarks
                continue
            for found in _without_rules(goal) if isinstance(attempt.found, Miss | Fact) else [attempt.found]:
                yield self._judged(attempt, goal, found if isinstance(found, Model) else conclude(found, attempt))

    def _refutation(self, attempt: Attempt, goal: Goal, raw_model: bool) -> Refuted | Unsound | None:
        if isinstance(attempt.found, Fact) and self._rules.claims[attempt.found.relation] == REFUTES:
            return certify.refuted(attempt.found, goal, self._rules, raw_model, attempt.saturated)
        return None

    def _judged(self, attempt: Attempt, goal: Goal, evidence: Theorem | Model) -> Reply:
        """The rules refuted nothing. What the truth makes of their having proved the goal, or not."""
        rules, (found, remarks, saturated) = self._rules, attempt
        if found is Miss.OUT_OF_BUDGET:
            remarks = remarks.noting("The rules did not decide this within their budget; it was decided by instances.")
        if isinstance(evidence, Theorem):
            theorem = certify.in_calculus(evidence, self._options.proof)
            if isinstance(found, Fact):
                return Proved(theorem, True, derivation_of([found], goal, rules)), remarks
            if saturated and rules.can_prove:
                return Incomplete(theorem), remarks
            if found is Miss.NONE and rules.logic == IPL:
                remarks = remarks.noting("The rules did not lead to this proof; it was found without them.")
            return Proved(theorem, saturated and rules.can_refute), remarks
        logic = rules.logic._replace(minimal=goal.minimal)
        countermodel = certify.countermodel(goal.formula, logic, evidence, self._options.raw_model and not saturated)
        if isinstance(found, Fact):
            from .forward.blame import unsound

            return unsound(found, goal, rules, countermodel), remarks
        if found is Miss.OUT_OF_BUDGET or (rules.can_prove and not rules.can_refute):
            return Refuted(countermodel, least=None if countermodel.model.height() else 0, unproved=saturated), remarks
        return Incomplete(countermodel), remarks

    def _in_logic(self, model: Model, under_instances: Refuted) -> Refuted:
        """A countermodel in the logic refutes the goal under instances too, so it is no lower than the least there."""
        countermodel = certify.countermodel(self._formula, self._logic, model, self._options.raw_model)
        height = countermodel.model.height()
        least = height if height in (0, under_instances.least) else None
        return replace(under_instances, countermodel=countermodel, origins=(), least=least)


def _without_rules(goal: Goal) -> Iterator[AnyProof | Model]:
    from ..provers.turns import Refutation, without_rules

    return (found.model if isinstance(found, Refutation) else found for found in without_rules(goal, Meter()))


def awaits_g3i(solution: Solution) -> bool:
    """Programs rely on `proof` being in Gbu(G) or G3i, so by default a clausal one is a last resort."""
    options = solution.options
    return isinstance(solution.proof, ClausalProof) and options.proof is None and options.strategy != "clauses"
