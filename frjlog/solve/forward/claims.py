"""Tests the claims of derived facts, with no rule file."""

from functools import partial

from ...datalog.program import Row
from ...frj.bsearch import evaluation_by_search
from ...frj.builtins import IRREGULAR
from ...frj.claims import Claimed, Claims
from ...frj.derivation import Unprovable
from ...frj.enumerators import Enumerators
from ...frj.ruleset import REFUTES, RuleSet
from ...goal.bitsets import bitset, members
from ...goal.numbering import Goal
from ...logic.formula import IMP, OR, Builder, Formula
from ...logic.kripke import Model
from ...logic.verdicts import Countermodel, Theorem
from ...provers.logics import decide
from ...provers.semantics import has_types, types_of
from ...runtime.budget import Meter, Miss, within
from ..evidence import small_evidence

TYPES_BUDGET = 300_000  # For listing types. Beyond it, each claim goes to a prover.


class Judge:
    """For one goal. A claim comes down to whether some world of the logic forces one set and nothing of another."""

    def __init__(self, goal: Goal, rules: RuleSet) -> None:
        self._goal, self._rules, self._claims = goal, rules, Claims(goal, rules)
        self._logic = logic = rules.logic._replace(minimal=goal.minimal)
        self._types: list[int] = []  # Those met so far, as bitsets of identifiers.
        self._listing = Meter(TYPES_BUDGET)
        self._more = types_of(goal.formula, logic.frames, self._listing, []) if has_types(logic) else None
        self._known: dict[tuple[int, int], bool] = {}

    def falsehood(self, relation: str, row: Row, meter: Meter) -> Claimed | Unprovable | None:
        """The fact's claim, if that is false. For an irregular sequent, one that it covers and that Gbu(G) proves."""
        if claimed := self._claims.of(relation, row):
            return (
                None if self._satisfiable(claimed.left, claimed.right, meter) == (claimed.kind == REFUTES) else claimed
            )
        if relation != IRREGULAR or self._logic.modal:
            return None
        sigma, theta, right = (row[self._rules.column(IRREGULAR, name)] for name in ("sigma", "theta", "right"))
        omega = self._provable_between(sigma, sigma | theta, right, meter)
        return None if omega is None else Unprovable(False, self._goal.indexes(omega), self._goal.index[right])

    def evidence(self, claimed: Claimed, meter: Meter) -> Theorem | Countermodel:
        """The kernel's word on the claim's sequent."""
        return small_evidence(self._formula(claimed.left, claimed.right), self._logic, meter)

    def _formula(self, left: int, right: int) -> Formula:
        builder, indexes = Builder(self._goal.formula), self._goal.indexes
        # An empty right side is false everywhere, which ⊥ is not in minimal logic; there a new atom does as well.
        nothing = (
            builder.var("_" * (1 + max(map(len, builder.names.values()), default=0)))
            if self._logic.minimal
            else builder.false()
        )
        return builder.formula(builder.sequent(indexes(left), builder.join(OR, indexes(right) or [nothing])))

    def _satisfiable(self, left: int, right: int, meter: Meter) -> bool:
        if (left, right) not in self._known:
            meter.charge(5 + len(self._types))
            found = within(self._listing, partial(self._type_with, left, right)) if self._more else Miss.OUT_OF_BUDGET
            if found is Miss.OUT_OF_BUDGET:
                self._more = None
                meter.charge(50 * self._goal.size)
                self._known[left, right] = isinstance(
                    next(decide(self._formula(left, right), self._logic, meter)), Model
                )
            else:
                self._known[left, right] = found is not Miss.NONE
        return self._known[left, right]

    def _type_with(self, left: int, right: int, meter: Meter) -> int | None:
        sides = left | right
        for forced in self._types if not left & right else ():
            if forced & sides == left:
                return forced
        for indexes in self._more if self._more and not left & right else ():
            self._types.append(forced := bitset([self._goal.identifier[f] for f in members(indexes)]))
            if forced & sides == left:
                return forced
        return None

    def _provable_between(self, least: int, most: int, right: int, meter: Meter) -> int | None:
        """More hypotheses prove more, but for one thing: with an antecedent in their closure, R⊃∉ no longer applies."""
        goal = self._goal
        refuted = evaluation_by_search(
            goal, lambda left, c: not self._satisfiable(bitset(left), 1 << c, meter), atomic=True
        )
        parts, antecedents = [right], []
        for f in parts:
            meter.charge(1)
            if goal.kind[f] == IMP:
                antecedents.append(goal.first[f])
            parts += [goal.second[f]] if goal.kind[f] == IMP else [goal.first[f], goal.second[f]] * (goal.first[f] >= 0)
        avoiding, candidates = Enumerators(goal, meter.charge).maximal_avoiding, [most]
        for omega in candidates:
            meter.charge(20 + len(candidates))
            if not refuted(omega, right):
                return omega
            smaller = {less for a in antecedents for less in avoiding(a, omega) if less | least == less}
            candidates += sorted(smaller.difference(candidates))
        return None
