"""The strategies: `saturate` is the paper's FSearch, `goal` searches backwards, `clauses` asks a SAT solver, and
`auto` tries them all.

They run the user's rules, so nothing that they find is believed: see `solve/truth.py`.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from ...datalog.store import Fact
from ...frj.bsearch import NoProof, bsearch, evaluation
from ...frj.derivation import derivation_of, sequent_of
from ...frj.fsearch import FSearch
from ...frj.ruleset import RuleSet
from ...goal.numbering import Goal
from ...logic.clausal import ClausalProof
from ...logic.kripke import Model
from ...logic.proof import Proof
from ...logic.verdicts import AnyProof
from ...runtime.budget import Meter, Miss, within
from ..options import Options
from ..solution import Remarks, Statistics

if TYPE_CHECKING:
    from ...frj.refuter import RuleRefuter
    from ...provers.backward.search import Knowledge

# What `auto` spends on saturation, in the units of `Meter`: about a tenth of a second.
AUTO_BUDGET = 400_000
AUTO_SIZE = 1500  # Subformulas beyond which it does not try.


class Found(NamedTuple):
    """What a strategy made of the rules: a fact that decides the goal, a proof, a model that they miss, or nothing."""

    found: Fact | AnyProof | Model | Miss
    remarks: Remarks
    saturated: bool = False  # Found by saturation, lowest worlds first.


class Strategies:
    """Each goal after the first must be the one before under more instances, so that what was learnt still holds."""

    def __init__(self, rules: RuleSet, options: Options, statistics: Statistics) -> None:
        self._rules, self._options, self._statistics = rules, options, statistics
        self._allowance: Meter | None = None  # For saturation under `auto`, on all the goals together.
        self._knowledge: Knowledge | None = None

    def run(self, goal: Goal) -> Iterator[Found]:
        """A further one follows a clausal proof, for whoever wants another; and a model missed under a focus."""
        rules, options = self._rules, self._options
        if options.focused:
            yield from self._under_focus(goal)
            return
        if options.strategy == "auto" and options.engine == "compiled" and (rules.goal_directed or not rules.basic):
            # A step costs more on a larger goal, through closure.
            meter = self._allowance = self._allowance or Meter(AUTO_BUDGET / (1 + goal.size / 200))
            if goal.size <= AUTO_SIZE and meter.spent <= meter.budget and not (rules.basic and goal.is_clause_set()):
                outcome = within(meter, partial(self._by_saturation, goal))
                if isinstance(outcome, Found):
                    yield outcome
                    return
            if not rules.basic:
                yield Found(Miss.OUT_OF_BUDGET, Remarks())
                return
            stuck = None
            for outcome in self._under_focus(goal):
                stuck = outcome.remarks.stuck
                if outcome.found is not Miss.NONE:
                    yield outcome
            if not stuck:
                return
        yield self._by_saturation(goal, Meter())

    def from_model(self, goal: Goal, model: Model, strategy: str = "derive") -> Found:
        from ...frj.derive import derive

        self._statistics.strategy = strategy
        refuter = self._refuter(goal)
        outcome = self._focused(goal, refuter, lambda: derive(goal, model, refuter))
        return outcome._replace(found=model) if outcome.remarks.stuck else outcome

    def _by_saturation(self, goal: Goal, meter: Meter) -> Found:
        rules, options, statistics = self._rules, self._options, self._statistics
        state = FSearch(goal, rules, meter, options.engine, options.subsumption, options.profile)
        statistics.strategy, statistics.tallies = "saturate", state.tallies
        try:
            found: Fact | Proof | None = state.conclusion(options.whole)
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
        if options.trace or (options.whole and not rules.tested):
            from .blame import Tester

            tester = Tester(goal, rules)
        if options.whole and not rules.tested:
            remarks = remarks._replace(marks=tester.marks(chain(*(database.facts[name] for name in rules.sequents))))
        if options.trace:
            lines = iter(tester.marked(derivation_of((fact for facts in state.rounds for fact in facts), goal, rules)))
            remarks = remarks._replace(trace=[[next(lines) for _ in facts] for facts in state.rounds])
        if not found and rules.basic and not rules.can_prove:
            with suppress(NoProof):
                found = bsearch(goal, evaluation(database, rules, meter), meter)
        return Found(found or Miss.NONE, remarks, saturated=True)

    def _under_focus(self, goal: Goal) -> Iterator[Found]:
        from ...provers.backward.search import Backward
        from ...provers.turns import take_turns

        strategy, refuter = self._options.strategy, self._refuter(goal)
        search = Backward(goal, refuter, earlier=self._knowledge)
        answers = take_turns(search, strategy == "clauses", self._statistics.solver_failed)
        while True:
            self._statistics.strategy = "clauses" if strategy == "clauses" else "goal"
            outcome = self._focused(goal, refuter, search.decide if strategy == "goal" else partial(next, answers))
            self._knowledge = search.knowledge() if self._options.logic else None
            if isinstance(outcome.found, Model):
                outcome = self.from_model(goal, outcome.found, "clauses")
            elif isinstance(outcome.found, ClausalProof | Proof):
                self._statistics.strategy = "goal" if isinstance(outcome.found, Proof) else "clauses"
            yield outcome
            if not isinstance(outcome.found, ClausalProof):
                return

    def _refuter(self, goal: Goal) -> "RuleRefuter":
        from ...frj.refuter import RuleRefuter

        return RuleRefuter(goal, self._rules, self._options.profile, self._options.trace)

    def _focused(self, goal: Goal, refuter: "RuleRefuter", work: Callable[[], Fact | AnyProof | Model]) -> Found:
        """Runs work that asks the rules for facts under a focus."""
        from ...frj.refuter import Stuck

        statistics = self._statistics
        statistics.tallies = refuter.focused.tallies
        found, stuck = None, None
        try:
            found = work()
        except Stuck as error:
            stuck = error.sequent(goal)
        finally:
            derived = sum(tally.kept for clause, tally in statistics.profile() if clause.name)
            statistics.counts = {"derived": derived, "kept": derived, "subsumed": 0, "rounds": 0}
        trace = []
        if refuter.log:
            from .blame import Tester

            trace = [Tester(goal, self._rules).marked(derivation_of(refuter.log, goal, self._rules))]
        return Found(found or Miss.NONE, Remarks(trace=trace, stuck=stuck))
