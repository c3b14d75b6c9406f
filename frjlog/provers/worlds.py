"""Turns the failures of a backward search into bare worlds.

    w1 refutes Ω, A1 ⇒ B1    ...    wn refutes Ω, An ⇒ Bn
    ───────────────────────────────────────────────────── join
    a new world below w1, ..., wn, with the atoms of Ω, refutes Ω ⇒ C

The premises are those under R⊃∉ of the choices at Ω ⇒ C, which all failed.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..goal.numbering import Goal
from ..goal.refuter import Failures, upwards
from ..logic.kripke import Model, World


class Witness(NamedTuple):
    """A world, and the left formulas that it is known to force."""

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

    def join(self, right: int, omega: int, choices: Sequence[int], failures: Failures[Witness]) -> Witness:
        goal = self._goal
        above = {premise.world for _, premise in upwards(goal, choices, failures, lambda f: False) if premise}
        self._worlds.append(World(goal.atom_names(omega), tuple(sorted(above))))
        return self.lift(Witness(goal.closure(omega), len(self._worlds) - 1), right, omega)

    def model(self, root: Witness) -> Model:
        return Model(self._worlds).generated(root.world)[0]
