"""What an audit asks of a forward calculus."""

from collections.abc import Iterator, Sequence
from functools import partial

from ...datalog.database import Database
from ...datalog.saturation import Tally
from ...datalog.store import Fact
from ...frj.builtins import IRREGULAR
from ...frj.claims import Claimed
from ...frj.derivation import Unprovable, derivation_of
from ...frj.derive import derive
from ...frj.fsearch import FSearch
from ...frj.refuter import RuleRefuter, Stuck
from ...frj.ruleset import REFUTES, RuleSet
from ...goal.numbering import Goal
from ...logic.kripke import Model
from ...provers.backward.search import Backward
from ...provers.turns import take_turns
from ...runtime.budget import Meter, Miss, within
from ..calculus import Lost
from ..options import Options
from ..solution import Remarks, Statistics
from .blame import Tester
from .claims import Judge
from .strategies import Found


def tests_covers(rules: RuleSet, options: Options) -> bool:
    return rules.goal_directed and options.engine == "compiled"


class Trials:
    def __init__(self, goal: Goal, rules: RuleSet, options: Options, statistics: Statistics) -> None:
        self._goal, self._rules, self._options, self._statistics = goal, rules, options, statistics
        self._doubt: tuple[str, Unprovable] | None = None

    def run(self, work: int, thorough: bool) -> Iterator[Found | Fact | Miss]:
        """A bare fact is a false one. If `thorough`, irregular sequents are tested too."""
        rules, options = self._rules, self._options
        if not options.focused:
            state = FSearch(self._goal, rules, meter := Meter(work), options.engine, options.subsumption)
            found = within(meter, lambda _: state.conclusion())
            self._count(state.tallies)
            yield Found(found, Remarks(), saturated=True)
            if (false := within(10 * work, partial(self._false_fact, state, thorough))) is not Miss.NONE:
                yield false
            if self._doubt:
                yield Found(found, Remarks(doubt=self._doubt), saturated=True)
            if not (
                isinstance(found, Fact) and rules.claims[found.relation] == REFUTES and tests_covers(rules, options)
            ):
                return
        focused = within(10 * work, self._under_focus)
        yield Found(Miss.NONE, Remarks(stuck=focused)) if isinstance(focused, Unprovable) else Found(focused, Remarks())

    def _count(self, tallies: Sequence[Tally]) -> None:
        for total, tally in zip(self._statistics.tallies, tallies, strict=True):
            total.conclusions += tally.conclusions

    def _under_focus(self, meter: Meter) -> Fact | Unprovable | None:
        """A refutation; or the sequent at which the rules got stuck."""
        goal = self._goal
        refuter = RuleRefuter(goal, self._rules)
        search = Backward(goal, refuter, meter)
        try:
            by_clauses = self._options.strategy == "clauses"
            found = next(take_turns(search, clauses_only=True)) if by_clauses else search.decide()
            found = derive(goal, found, refuter) if isinstance(found, Model) else found
            return found if isinstance(found, Fact) else None
        except Stuck as stuck:
            return stuck.sequent(goal)
        finally:
            self._count(refuter.focused.tallies)

    def _false_fact(self, state: FSearch, thorough: bool, meter: Meter) -> Fact | None:
        judge = Judge(self._goal, self._rules)
        for name, facts in state.database.facts.items():
            for fact in facts if name in self._rules.claims or (thorough and name == IRREGULAR) else ():
                false = judge.falsehood(name, fact.row, meter)
                if isinstance(false, Claimed):
                    return fact
                if false:
                    self._doubt = fact.clause.title, false
                    break  # Later ones may merely inherit it.
        return None


def lost_step(rules: RuleSet, base: RuleSet, goal: Goal, meter: Meter) -> Lost | None:
    if not (fact := FSearch(goal, base, meter).conclusion()):
        return None
    own = FSearch(goal, rules, meter)
    own.conclusion(whole=True)
    # Under the base's subsumption, for that of the rules may be the fault.
    kept = Database(base.program, own.resources, meter)
    for name, relation in base.program.relations.items():
        if name in rules.program.relations and rules.program.relations[name].types == relation.types:
            for other in own.database.facts[name]:
                kept.add(other.row, other.clause, ())
    lines = Tester(goal, base).marked(derivation_of([fact], goal, base))
    missing = (n for n, line in enumerate(lines) if not kept.has(*line.sequent.key))
    return next((Lost(lines, n) for n in missing), None)
