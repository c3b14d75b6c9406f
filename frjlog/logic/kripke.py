"""Kripke models and forcing."""

from collections.abc import Sequence
from typing import NamedTuple

from .formula import AND, FALSUM, IMP, OR, VAR, Formula


class Rejected(Exception):
    """A certificate does not show what it claims."""


class World(NamedTuple):
    atoms: frozenset[str]
    successors: tuple[int, ...]


class Model(NamedTuple):
    """The order ≤ is the reflexive and transitive closure of `successors`."""

    worlds: Sequence[World]
    root: int = 0

    def upwards(self) -> list[int]:
        """The worlds, each before those that it sees. Rejects what is not a poset with the root as its minimum."""
        size = len(self.worlds)
        if not 0 <= self.root < size:
            raise Rejected(f"the root {self.root} is not a world")
        unseen = [0] * size
        for w, world in enumerate(self.worlds):
            for v in world.successors:
                if not 0 <= v < size:
                    raise Rejected(f"w{w} has the successor {v}, which is not a world")
                unseen[v] += 1
        for w in range(size):
            if not unseen[w] and w != self.root:
                raise Rejected(f"the root does not see w{w}")
        order = [] if unseen[self.root] else [self.root]
        for w in order:
            for v in self.worlds[w].successors:
                unseen[v] -= 1
                if not unseen[v]:
                    order.append(v)
        if len(order) < size:
            raise Rejected("the successors form a cycle")
        return order

    def heights(self) -> list[int]:
        heights = [0] * len(self.worlds)
        for w in reversed(self.upwards()):
            heights[w] = max((heights[v] + 1 for v in self.worlds[w].successors), default=0)
        return heights

    def height(self) -> int:
        return self.heights()[self.root]

    def above(self) -> list[int]:
        """For each world, those that it sees, itself included, as a bitset."""
        above = [1 << w for w in range(len(self.worlds))]
        for w in reversed(self.upwards()):
            for v in self.worlds[w].successors:
                above[w] |= above[v]
        return above

    def generated(self, root: int) -> tuple["Model", list[int]]:
        """The worlds that `root` sees, numbered from it breadth first; and the old number of each."""
        old, new = [root], {root: 0}
        for w in old:
            for v in self.worlds[w].successors:
                if v not in new:
                    new[v] = len(old)
                    old.append(v)
        worlds = [World(self.worlds[w].atoms, tuple(sorted({new[v] for v in self.worlds[w].successors}))) for w in old]
        return Model(worlds), old

    def forcing(self, formula: Formula) -> list[int]:
        """For each subformula, the worlds that force it, as a bitset."""
        below = [1 << w for w in range(len(self.worlds))]
        holds: dict[str, int] = {}
        for w in self.upwards():
            for v in self.worlds[w].successors:
                below[v] |= below[w]
            for atom in self.worlds[w].atoms:
                holds[atom] = holds.get(atom, 0) | 1 << w
        everywhere = (1 << len(self.worlds)) - 1
        forced: list[int] = []
        for f, (kind, a, b) in enumerate(formula.nodes):
            if kind == AND:
                worlds = forced[a] & forced[b]
            elif kind == OR:
                worlds = forced[a] | forced[b]
            elif kind == IMP:
                worlds, witnesses = everywhere, forced[a] & ~forced[b]
                while witnesses:
                    worlds &= ~below[witnesses.bit_length() - 1]
                    witnesses &= worlds
            else:
                worlds = holds.get(formula.names[f] if kind == VAR else FALSUM, 0)
            forced.append(worlds)
        return forced
