"""The strategies: `saturate` is the paper's FSearch, `goal` searches backwards, and `auto` tries both.

They run the user's rules, so nothing that they find is believed: see `certify.py`.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from ..datalog.store import Fact
from ..frj.bsearch import NoProof, bsearch, evaluation
from ..frj.derivation import derivation_of, sequent_of
from ..frj.derive import derive
from ..frj.fsearch import FSearch
from ..frj.refuter import RuleRefuter, Stuck
from ..frj.ruleset import RuleSet
from ..goal.numbering import Goal
from ..logic.kripke import Model
from ..logic.logics import IPL
from ..logic.proof import Proof
from ..provers.backward.search import Backward, Knowledge
from ..runtime.budget import Meter, Miss, within
from .options import Options
from .solution import Remarks, Statistics

# What `auto` spends on saturation, in the units of `Meter`: about a tenth of a second.
AUTO_BUDGET = 400_000
AUTO_SIZE = 1500  # Subformulas beyond which it does not try.


class Attempt(NamedTuple):
    """What a strategy made of the rules: a refutation of the goal, a proof of it, or neither."""

    found: Fact | Proof | Miss
    remarks: Remarks
    saturated: bool = False  # Found by saturation, lowest worlds first.


class Strategies:
    """Each goal after the first must be the one before under more instances, so that what was learnt still holds."""

    def __init__(self, rules: RuleSet, options: Options, statistics: Statistics) -> None:
        self._rules, self._options, self._statistics = rules, options, statistics
        self._allowance: Meter | None = None  # For saturation under `auto`, on all the goals together.
        self._knowledge: Knowledge | None = None

    def attempt(self, goal: Goal) -> Attempt:
        rules, options = self._rules, self._options
        if options.strategy == "goal":
            return self._by_goal(goal)
        if options.strategy == "auto" and options.engine == "compiled" and (rules.goal_directed or rules.logic != IPL):
            # A step costs more on a larger goal, through closure.
            meter = self._allowance = self._allowance or Meter(AUTO_BUDGET / (1 + goal.size / 200))
            if goal.size <= AUTO_SIZE and meter.spent <= meter.budget:
                attempt = within(meter, partial(self._by_saturation, goal))
                if isinstance(attempt, Attempt):
                    return attempt
            if rules.logic != IPL:
                return Attempt(Miss.OUT_OF_BUDGET, Remarks())
            if (attempt := self._by_goal(goal)).found is not Miss.NONE:
                return attempt
        return self._by_saturation(goal, Meter())

    def from_model(self, goal: Goal, model: Model) -> Attempt:
        self._statistics.strategy = "derive"
        return self._focused(goal, partial(derive, goal, model))

    def _by_saturation(self, goal: Goal, meter: Meter) -> Attempt:
        rules, options, statistics = self._rules, self._options, self._statistics
        state = FSearch(goal, rules, meter, options.engine, options.subsumption, options.profile)
        statistics.strategy, statistics.tallies = "saturate", state.tallies
        try:
            found: Fact | Proof | None = state.refutation(options.whole)
        finally:
            kept = sum(len(state.database.facts[name]) for name in rules.sequents)
            subsumed = sum(state.database.subsumed[name] for name in rules.sequents)
            statistics.counts = {
                "derived": kept + subsumed,
                "kept": kept,
                "subsumed": subsumed,
                "rounds": len(state.rounds),
            }
        database = state.compact() if options.whole or not found else state.database
        remarks = Remarks()
        if options.whole:
            remarks = Remarks(
                {name: [sequent_of(f, goal, rules) for f in database.facts[name]] for name in rules.sequents}
            )
        if options.trace:
            lines = iter(derivation_of((fact for facts in state.rounds for fact in facts), goal, rules))
            remarks = remarks._replace(trace=[[next(lines) for _ in facts] for facts in state.rounds])
        if not found and rules.logic == IPL:
            with suppress(NoProof):
                found = bsearch(goal, evaluation(database, rules, meter), meter)
        return Attempt(found or Miss.NONE, remarks, saturated=True)

    def _by_goal(self, goal: Goal) -> Attempt:
        self._statistics.strategy = "goal"

        def work(refuter: RuleRefuter) -> Proof | Fact:
            search = Backward(goal, refuter)
            if self._knowledge:
                search.inherit(self._knowledge)
            result = search.decide()
            self._knowledge = search.knowledge() if self._options.logic and isinstance(result, Fact) else None
            return result

        return self._focused(goal, work)

    def _focused(self, goal: Goal, work: Callable[[RuleRefuter], Proof | Fact]) -> Attempt:
        """Runs the rules under a focus, on demand."""
        statistics = self._statistics
        refuter = RuleRefuter(goal, self._rules, self._options.profile, self._options.trace)
        statistics.tallies = refuter.focused.tallies
        found, stuck = None, None
        try:
            found = work(refuter)
        except Stuck as error:
            stuck = error.sequent(goal)
        finally:
            derived = sum(tally.kept for clause, tally in statistics.profile() if clause.name)
            statistics.counts = {"derived": derived, "kept": derived, "subsumed": 0, "rounds": 0}
        trace = [derivation_of(refuter.log, goal, self._rules)] if refuter.log else []
        return Attempt(found or Miss.NONE, Remarks(trace=trace, stuck=stuck))
