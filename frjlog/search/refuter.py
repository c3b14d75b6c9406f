"""Turns the failures of a backward search into refutations: facts of the rule file, or bare worlds."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol, TypeVar

from ..datalog.database import Meter
from ..datalog.focused import Focused
from ..datalog.store import Fact
from ..logic.formula import OR
from ..logic.kripke import Model, World
from .builtins import IRREGULAR, REGULAR, compile_goal
from .goal import Goal
from .ruleset import RuleSet

R = TypeVar("R")

Failures = Mapping[int, Any]
"""Why Ω → C failed, by C: the part of C that failed with it, or the refutation of a regular premise.

A prime formula needs no reason, and a disjunction fails with both parts.
"""


class Refuter(Protocol[R]):
    def known(self, right: int, psi: int) -> R | None:
        """An earlier refutation that covers Ψ ⇒ C."""

    def axiom(self, right: int) -> None:
        """Makes known what refutes this prime formula without any premise."""

    def lift(self, premise: R, right: int, psi: int) -> R:
        """Refutes Ψ ⇒ C, given the refutation of its premise under R∧ or R⊃."""

    def join(self, right: int, omega: int, choices: Sequence[int], failures: Failures) -> R:
        """Refutes the critical sequent Ω ⇒ C, given that Ω → A failed for each of its choices."""


class Stuck(Exception):
    """No rule gives a fact that covers this sequent, although it is not provable."""

    def __init__(self, relation: str, focus: int, right: int) -> None:
        self.relation, self.focus, self.right = relation, focus, right


def _upwards(goal: Goal, choices: Sequence[int], failures: Failures, done: Any) -> Iterator[tuple[int, Any]]:
    """The failed formulas under the choices, parts first, each with the refutation of its regular premise, if any."""
    seen: set[int] = set()
    todo = list(reversed(choices))
    while todo:
        f = todo.pop()
        if f < 0:
            reason = failures.get(~f)
            yield ~f, None if type(reason) is int else reason
        elif f not in seen:
            seen.add(f)
            if not done(f):
                todo.append(~f)
                if goal.kind[f] == OR:
                    todo += (goal.second[f], goal.first[f])
                elif type(failures.get(f)) is int:
                    todo.append(failures[f])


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

    def join(self, right: int, omega: int, choices: Sequence[int], failures: Failures) -> Fact:
        focused, latest = self.focused, self._irregular
        focused.start(omega)

        def reuse(f: int) -> bool:
            if f in latest and focused.covering(IRREGULAR, (latest[f],), omega):
                focused.give(latest[f])
                return True
            return False

        stuck = None  # A variant may do without some irregular sequent, so this is raised only if the join fails.
        for f, premise in _upwards(self._goal, choices, failures, reuse):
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


class Witness(NamedTuple):
    closure: int
    world: int


class ModelRefuter:
    """Builds the worlds themselves. It settles a formula when the rules have not, for any rule file may be edited."""

    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        self._worlds: list[World] = []
        self._witnesses: dict[int, list[Witness]] = {}

    def known(self, right: int, psi: int) -> Witness | None:
        return next((w for w in reversed(self._witnesses.get(right, [])) if psi | w.closure == w.closure), None)

    def axiom(self, right: int) -> None:
        self.join(right, self._goal.atoms & ~(1 << right), (), {})

    def lift(self, premise: Witness, right: int, psi: int) -> Witness:
        self._witnesses.setdefault(right, []).append(premise)
        return premise

    def join(self, right: int, omega: int, choices: Sequence[int], failures: Failures) -> Witness:
        goal = self._goal
        above = {premise.world for _, premise in _upwards(goal, choices, failures, lambda f: False) if premise}
        self._worlds.append(World(goal.atom_names(omega), tuple(sorted(above))))
        return self.lift(Witness(goal.closure(omega), len(self._worlds) - 1), right, omega)

    def model(self, root: Witness) -> Model:
        return Model(self._worlds).generated(root.world)[0]
