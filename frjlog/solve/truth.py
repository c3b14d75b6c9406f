"""Step 2 of deciding, the truth: evidence that the search offers, or else that is found without the rules.

This is the one door to a verdict: all that leaves it has passed the kernel.
"""

from collections.abc import Iterator

from ..frj.bsearch import to_g3i
from ..goal.numbering import Goal
from ..logic.formula import Formula
from ..logic.kripke import Model, Rejected
from ..logic.logics import Logic
from ..logic.proof import GBU, Proof
from ..logic.verdicts import AnyProof, Countermodel, Theorem
from ..provers.logics import checked_model
from ..runtime.budget import Meter
from .answers import Refuted
from .calculus import Attempt, Said
from .evidence import shrunk
from .solution import Remarks

Evidence = Theorem | Countermodel


class Question:
    """Whether the formula holds in a logic that the rules are for. A countermodel is of `goal`, in `logic`."""

    final = True  # Whether such a countermodel answers the user's question.

    def __init__(self, formula: Formula, logic: Logic, meter: Meter) -> None:
        self.goal, self.logic, self._meter = Goal(formula, logic.minimal), logic, meter

    def offered(self, attempt: Attempt) -> Evidence | None:
        """Only the model of a derivation may fail the check: all other offers come from our own provers."""
        if attempt.offer is None:
            return None
        try:
            return self._checked(attempt.offer, attempt)
        except Rejected:
            if attempt.said is not Said.REFUTATION:
                raise
            return None

    def settled(self, attempt: Attempt) -> Iterator[Evidence]:
        """Without the rules. A G3i proof can follow a clausal one."""
        from ..provers.logics import decide

        for found in decide(self.goal.formula, self.logic, self._meter):
            yield found if isinstance(found, Theorem) else self._checked(found, attempt)

    def _checked(self, found: AnyProof | Model, attempt: Attempt) -> Evidence:
        if isinstance(found, Model):
            return checked_model(self.goal.formula, self.logic, found)
        return self._theorem(found, attempt)

    def _theorem(self, proof: AnyProof, attempt: Attempt) -> Theorem:
        return Theorem(self.goal.formula, self.logic, proof)

    def answer(self, refuted: Refuted, raw_model: bool) -> Refuted | None:
        """To the user's question. None means that `goal` has grown, and that the rules must run again."""
        return refuted

    def beside(self, remarks: Remarks) -> Remarks:
        """With all that it takes to read an answer that has no theorem."""
        return remarks


class UnderInstances(Question):
    """The rules are for IPL, and run on the goal under ever more instances of the schemes of another logic."""

    final = False

    def __init__(self, formula: Formula, logic: Logic, meter: Meter) -> None:
        from ..provers.instances.rounds import Rounds

        self._rounds = Rounds(formula, logic, meter)
        self.goal, self.logic = self._rounds.goal, logic.base

    def settled(self, attempt: Attempt) -> Iterator[Evidence]:
        from ..provers.turns import Refutation, without_rules

        for found in without_rules(self.goal, Meter()):
            yield self._checked(found.model if isinstance(found, Refutation) else found, attempt)

    def _theorem(self, proof: AnyProof, attempt: Attempt) -> Theorem:
        if self._rounds.schemes and isinstance(proof, Proof) and proof.calculus == GBU:
            proof = to_g3i(self.goal.formula, proof)
        # Sequents of the rules that are shown beside the proof can speak of any instance, used or not.
        shown = attempt.derivation or attempt.remarks.trace or attempt.remarks.stuck
        return self._rounds.conclude(proof, whole_table=bool(shown))

    def answer(self, refuted: Refuted, raw_model: bool) -> Refuted | None:
        """A countermodel in the logic refutes the goal under instances too, so it is no lower than the least there."""
        model, self.goal = self._rounds.examine(refuted.countermodel.model), self._rounds.goal
        if model is None:
            return None
        countermodel = checked_model(self._rounds.formula, self._rounds.logic, model)
        countermodel = countermodel if raw_model else shrunk(countermodel)[0]
        height = countermodel.model.height()
        least = height if height in (0, refuted.least) else None
        return refuted._replace(countermodel=countermodel, origins=(), least=least)

    def beside(self, remarks: Remarks) -> Remarks:
        if not self._rounds.schemes:
            return remarks
        table, instances = self._rounds.instances()
        return remarks._replace(table=table, instances=instances)
