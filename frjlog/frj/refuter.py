"""Turns the failures of a backward search into facts of the rule file."""

from collections.abc import Sequence

from ..datalog.focused import Focused
from ..datalog.store import Fact
from ..goal.numbering import Goal
from ..goal.refuter import Failures, upwards
from ..runtime.budget import Meter
from .builtins import IRREGULAR, REGULAR, compile_goal
from .derivation import Unprovable
from .ruleset import RuleSet


class Stuck(Exception):
    """No rule gives a fact that covers this sequent, although it is not provable."""

    def __init__(self, relation: str, focus: int, right: int) -> None:
        self.relation, self.focus, self.right = relation, focus, right

    def sequent(self, goal: Goal) -> Unprovable:
        return Unprovable(self.relation != IRREGULAR, goal.indexes(self.focus), goal.index[self.right])


class RuleRefuter:
    """Asks the rule file for every refutation."""

    def __init__(self, goal: Goal, rules: RuleSet, timed: bool = False, logged: bool = False) -> None:
        self._goal = goal
        self.log: list[Fact] | None = [] if logged else None  # The regular facts, as they were derived.
        subjects = {
            name: rules.column(name, "right") for name in (REGULAR, IRREGULAR) if name in rules.program.relations
        }
        self.focused = Focused(rules.program, compile_goal(goal, Meter()), subjects, timed)
        self._regular: dict[int, list[Fact]] = {}
        self._irregular: dict[int, Fact] = {}  # The latest for each right formula: it often covers the next focus.

    def known(self, right: int, psi: int) -> Fact | None:
        facts = self._regular.get(right)
        return self.focused.covering(REGULAR, reversed(facts), psi) if facts else None

    def axiom(self, right: int) -> None:
        self.focused.start(0)
        self._keep(self.focused.ask(REGULAR, right), right)

    def forget(self) -> None:
        self._irregular.clear()

    def lift(self, premise: Fact, right: int, psi: int) -> Fact:
        self.focused.start(psi)
        if fact := self._keep(self.focused.ask(REGULAR, right, premise), right):
            return fact
        raise Stuck(REGULAR, psi, right)

    def join(self, right: int, omega: int, choices: Sequence[int], failures: Failures[Fact]) -> Fact:
        focused, latest = self.focused, self._irregular
        focused.start(omega)

        def reuse(f: int) -> bool:
            if f in latest and focused.covering(IRREGULAR, (latest[f],), omega):
                focused.give(latest[f])
                return True
            return False

        stuck = None  # A variant may do without some irregular sequent, so this is raised only if the join fails.
        for f, premise in upwards(self._goal, choices, failures, reuse):
            if fact := focused.ask(IRREGULAR, f, premise):
                focused.give(fact)
                latest[f] = fact
            elif not stuck:
                stuck = Stuck(IRREGULAR, omega, f)
        if fact := self._keep(focused.ask(REGULAR, right), right):
            return fact
        raise stuck or Stuck(REGULAR, omega, right)

    def _keep(self, fact: Fact | None, right: int) -> Fact | None:
        if fact:
            self._regular.setdefault(right, []).append(fact)
            if self.log is not None:
                self.log.append(fact)
        return fact
