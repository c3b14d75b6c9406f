"""The backward search for one goal, with the prover that guides it and tests its steps."""

from collections.abc import Sequence
from functools import partial

from ...frj.derivation import FALSE, UNTESTED
from ...frj.ruleset import RuleSet
from ...goal.bitsets import bitset
from ...goal.numbering import Goal
from ...logic.formula import TooManySubformulas
from ...provers.oracle import Oracle
from ...runtime.budget import Meter, Miss, OutOfWork, within
from ...sequents import matching
from ...sequents.checker import check_derivation
from ...sequents.derivation import WEAKEN, derivation_of, sequent_of
from ...sequents.proofs import MOST_PREMISES
from ...sequents.rules import Shown, Step
from ...sequents.search import Haste, Lemma, Search
from ...sequents.stuck import stuck_sequent
from ..solution import Statistics
from .rules import facts_of

CLAIM_BUDGET = 3_000_000  # For the steps of a derivation whose rules are not proved sound; and for the stuck sequent.


class Backwards:
    """The search for one goal."""

    def __init__(self, goal: Goal, rules: RuleSet, statistics: Statistics) -> None:
        self.goal, self._statistics = goal, statistics
        self.logic = rules.logic._replace(minimal=goal.minimal)
        self.facts, self.table = facts_of(rules, self.logic), matching.Table(goal.formula)
        self.search = Search(self.facts.calculus, self.table, self.facts.invertible, statistics.tallies)
        self.root = self.search.goal_for(goal.formula.root)
        self._oracle = Oracle(self.table, self.logic, Meter())

    def valid(self, sequent: matching.Goal, meter: Meter) -> bool:
        self._oracle.meter = meter
        return self._oracle.core(*self.search.sides(sequent)) is not None

    def prove(self, sequent: matching.Goal, guided: bool, meter: Meter) -> Lemma | None:
        """A valid sequent is called underivable only after a search that cuts no corner."""
        search, self._oracle.meter = self.search, meter
        guide = self._oracle.core if guided else None
        try:
            found = search.prove(sequent, meter, guide)
            if found is None and self.valid(sequent, meter):
                # With sound rules only, every premise of a derivation is valid, so the guide loses nothing.
                found = search.prove(sequent, meter, guide, Haste.SOME) or search.prove(
                    sequent, meter, guide if all(self.facts.sound) else None, Haste.NONE
                )
            return found
        except TooManySubformulas:
            raise OutOfWork from None
        finally:
            self._statistics.counts = {"derived": search.proved, "visited": search.visited}
            busiest = max(search.matchers, key=lambda matcher: matcher.grown)
            self._statistics.growing = self.facts.calculus.statements[busiest.number] if busiest.grown else None

    def derivation(self, lemma: Lemma, sequent: matching.Goal) -> list[Step]:
        steps, substitutions = derivation_of(self.search, lemma, sequent)
        check_derivation(self.table, steps, substitutions)
        return steps

    def marked(self, steps: Sequence[Step]) -> list[Step]:
        """A step is true if its rule is proved sound and its premises are true. A prover is asked about the others."""
        calculus, meter = self.facts.calculus, Meter(CLAIM_BUDGET)
        sound = {WEAKEN: True} | {
            s.name: proved for s, proved in zip(calculus.statements, self.facts.sound, strict=True)
        }
        bounded = {s.name for s, rule in zip(calculus.statements, calculus.rules, strict=True) if rule.shapes()}
        marked: list[Step] = []
        for step in steps:
            name, premises = step.clause.name, step.premises
            if (
                not sound[name]
                or any(marked[p].mark for p in premises)
                or (name in bounded and premises[MOST_PREMISES:])
            ):
                own = calculus.kinds.index(step.sequent.kind), tuple(map(bitset, step.sequent.zones))
                valid = within(meter, partial(self.valid, own)) if meter.spent <= meter.budget else Miss.OUT_OF_BUDGET
                step = step._replace(mark=UNTESTED if isinstance(valid, Miss) else "" if valid else FALSE)
            marked.append(step)
        return marked

    def stuck(self, meter: Meter) -> Shown | None:
        def missed(sequent: matching.Goal) -> bool:
            return self.valid(sequent, meter) and not self.prove(sequent, False, meter)

        counts = self._statistics.counts
        try:
            if not self.valid(self.root, meter):
                return None
            found = stuck_sequent(self.search, self.root, missed, partial(self.valid, meter=meter))
        finally:
            self._statistics.counts = counts
        return Shown(self.table.table(0), [sequent_of(self.search, found)])
