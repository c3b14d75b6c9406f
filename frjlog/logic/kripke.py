"""Kripke models and forcing."""

from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

from .formula import AND, FALSUM, IMP, OR, VAR, Formula

if TYPE_CHECKING:
    from .clausal import ClausalProof


class Rejected(Exception):
    """A certificate does not show what it claims."""


class World(NamedTuple):
    atoms: frozenset[str]
    successors: tuple[int, ...]


class Model:
    """The order ≤ is the reflexive and transitive closure of `successors`."""

    conditions: tuple[str, ...] = ()  # Only the models of `modal/` have some.
    # By the position of an axiom: a proof that the frame validates it. Without one, every valuation is tried.
    validity: "Mapping[int, ClausalProof]" = MappingProxyType({})

    def __init__(self, worlds: Sequence[World], root: int = 0) -> None:
        self.worlds, self.root = worlds, root

    def like(self, worlds: Sequence[World], root: int = 0) -> "Model":
        """Another model of this kind."""
        return Model(worlds, root)

    def edges(self) -> Iterator[tuple[int, int]]:
        size = len(self.worlds)
        if not 0 <= self.root < size:
            raise Rejected(f"the root {self.root} is not a world")
        for w, world in enumerate(self.worlds):
            for v in world.successors:
                if not 0 <= v < size:
                    raise Rejected(f"w{w} has the successor {v}, which is not a world")
                yield w, v

    def upwards(self) -> list[int]:
        """The worlds, each before those that it sees. Rejects what is not a poset with the root as its minimum."""
        size = len(self.worlds)
        unseen = [0] * size
        for _, v in self.edges():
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
            stuck = next(w for w in range(size) if unseen[w])
            raise Rejected(f"the successors form a cycle, at w{stuck} or below it")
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

    def reached(self, *starts: int) -> dict[int, int]:
        """The worlds to which a path leads from these, numbered breadth first."""
        order, numbers = list(starts), {w: n for n, w in enumerate(starts)}
        for w in order:
            for v in self.worlds[w].successors:
                if v not in numbers:
                    numbers[v] = len(order)
                    order.append(v)
        return numbers

    def generated(self, root: int) -> tuple["Model", list[int]]:
        """The part that `root` reaches, with it as w0; and the old number of each world."""
        new = self.reached(root)
        worlds = [World(self.worlds[w].atoms, tuple(sorted({new[v] for v in self.worlds[w].successors}))) for w in new]
        return self.like(worlds), list(new)

    def valuation(self) -> dict[str, int]:
        """For each atom, the worlds that force it, as a bitset."""
        holds: dict[str, int] = {}
        for w, world in enumerate(self.worlds):
            for atom in world.atoms:
                holds[atom] = holds.get(atom, 0) | 1 << w
        return holds

    def forcing(self, formula: Formula) -> list[int]:
        """For each subformula, the worlds that force it, as a bitset."""
        below = [1 << w for w in range(len(self.worlds))]
        holds = self.valuation()
        for w in self.upwards():
            for v in self.worlds[w].successors:
                below[v] |= below[w]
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
