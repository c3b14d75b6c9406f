"""What the strategies find, as a calculus says it."""

from collections.abc import Iterator

from ...datalog.store import Fact
from ...frj.derivation import derivation_of, extract_model
from ...frj.ruleset import REFUTES, RuleSet
from ...goal.numbering import Goal
from ...logic.kripke import Model
from ...logic.logics import IPL
from ...runtime.budget import Miss
from ..calculus import Attempt, Said
from ..options import Options
from ..solution import Statistics
from .strategies import Found, Strategies

_OUT_OF_BUDGET = "The rules did not decide this within their budget; it was decided by instances."
_NO_WAY = "The rules did not lead to this proof; it was found without them."


class Forward:
    def __init__(self, rules: RuleSet, options: Options, statistics: Statistics) -> None:
        self._rules, self._statistics = rules, statistics
        self._strategies = Strategies(rules, options, statistics)
        self._conclusion: Fact | None = None  # Of the latest derivation.

    def attempts(self, goal: Goal) -> Iterator[Attempt]:
        return (self.said(goal, found) for found in self._strategies.run(goal))

    def from_model(self, goal: Goal, model: Model) -> Attempt:
        return self.said(goal, self._strategies.from_model(goal, model))

    def said(self, goal: Goal, outcome: Found) -> Attempt:
        rules, (found, remarks, saturated) = self._rules, outcome
        attempt = Attempt(Said.NO_REFUTATION, goal, remarks, saturated=saturated)
        if isinstance(found, Fact):
            self._conclusion, lines = found, derivation_of([found], goal, rules)
            if rules.claims[found.relation] != REFUTES:
                return attempt._replace(said=Said.PROOF, derivation=lines)
            model, origins = extract_model(lines)
            return attempt._replace(said=Said.REFUTATION, derivation=lines, offer=model, origins=origins)
        if found is Miss.OUT_OF_BUDGET:
            self._statistics.strategy = "instances"
            return attempt._replace(said=Said.OUT_OF_BUDGET, aside=_OUT_OF_BUDGET)
        if found is not Miss.NONE:
            return attempt._replace(offer=found)
        if saturated and rules.can_prove:
            return attempt._replace(said=Said.NEITHER if rules.can_refute else Said.NO_PROOF)
        return attempt._replace(aside=_NO_WAY * (rules.logic == IPL))

    def tested(self, attempt: Attempt, passed: bool) -> Attempt:
        if passed or not attempt.derivation or not self._conclusion:
            return attempt
        from .blame import unsound

        fault = unsound(self._conclusion, attempt.goal, self._rules)
        return attempt._replace(said=Said.FALSE_STEP, fault=fault) if fault.blame else attempt
