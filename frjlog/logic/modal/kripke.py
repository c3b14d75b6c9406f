"""Models of modal logics, and their checker."""

from collections.abc import Sequence

from ..formula import AND, BOX, FALSUM, IMP, OR, VAR, Formula
from ..kripke import Model, Rejected, World
from .frames import ACYCLIC, EUCLIDEAN, REFLEXIVE, SERIAL, SYMMETRIC, TRANSITIVE, Conditions

_ONE = ord("1")


class ModalModel(Model):
    """The relation is the least that holds `successors`, and is reflexive, symmetric, transitive and euclidean as far
    as the conditions ask. In our logics euclidean frames are transitive too."""

    def __init__(self, worlds: Sequence[World], root: int, conditions: Conditions) -> None:
        super().__init__(worlds, root)
        self.conditions = conditions

    def like(self, worlds: Sequence[World], root: int = 0) -> "ModalModel":
        return ModalModel(worlds, root, self.conditions)

    def _predecessors(self) -> list[list[int]]:
        """Rejects a model with a world to which no path leads from the root."""
        before: list[list[int]] = [[] for _ in self.worlds]
        for w, v in self.edges():
            before[v].append(w)
            if SYMMETRIC in self.conditions:
                before[w].append(v)
        paths = [World(frozenset(), tuple(own)) for own in before] if SYMMETRIC in self.conditions else self.worlds
        if unseen := set(range(len(before))).difference(Model(paths).reached(self.root)):
            raise Rejected(f"no path leads from the root to w{min(unseen)}")
        return before

    def _seeing(self, targets: int, before: Sequence[Sequence[int]]) -> int:
        """The worlds that see one of these. Both are bitsets."""
        todo = [w for w, digit in enumerate(reversed(format(targets, "b"))) if digit == "1"]
        if EUCLIDEAN in self.conditions:  # The root sees each world that is seen at all, and so does every world.
            return (1 << len(before)) - 1 if any(before[w] or REFLEXIVE in self.conditions for w in todo) else 0
        digits, transitive = bytearray(b"0" * len(before)), TRANSITIVE in self.conditions
        for v in todo:
            for w in before[v]:
                if digits[w] != _ONE:
                    digits[w] = _ONE
                    if transitive:
                        todo.append(w)
        return int(digits[::-1], 2) | (targets if REFLEXIVE in self.conditions else 0)

    def forcing(self, formula: Formula) -> list[int]:
        before, everywhere = self._predecessors(), (1 << len(self.worlds)) - 1
        holds = self.valuation()
        forced: list[int] = []
        for f, (kind, a, b) in enumerate(formula.nodes):
            if kind == BOX:
                worlds = everywhere ^ self._seeing(everywhere ^ forced[a], before)
            elif kind == IMP:
                worlds = (everywhere ^ forced[a]) | forced[b]
            elif kind in (AND, OR):
                worlds = forced[a] & forced[b] if kind == AND else forced[a] | forced[b]
            else:
                worlds = holds.get(formula.names[f], 0) if kind == VAR else 0
            forced.append(worlds)
        return forced

    def check(self) -> None:
        """For what the closure does not give."""
        before, everywhere = self._predecessors(), (1 << len(self.worlds)) - 1
        if SERIAL in self.conditions and (blind := everywhere ^ self._seeing(everywhere, before)):
            raise Rejected(f"w{blind.bit_length() - 1} sees no world, so the frame is not serial")
        if ACYCLIC in self.conditions:
            self.upwards()
        if any(FALSUM in world.atoms for world in self.worlds):
            raise Rejected("a world forces ⊥")

    # No checker uses the rest.

    def sees(self, world: int) -> list[int]:
        conditions, every = self.conditions, range(len(self.worlds))
        if EUCLIDEAN in conditions:
            return list(every) if REFLEXIVE in conditions else sorted({v for _, v in self.edges()})
        seen = {*self.worlds[world].successors, *[world] * (REFLEXIVE in conditions)}
        if SYMMETRIC in conditions:
            seen.update(w for w in every if world in self.worlds[w].successors)
        return sorted(self.reached(*seen) if TRANSITIVE in conditions else seen)

    def clusters(self) -> list[list[int]]:
        """The classes of worlds with paths to each other, each before those that it leads to. By Kosaraju's method."""
        if EUCLIDEAN in self.conditions or SYMMETRIC in self.conditions:
            others = self.sees(self.root) if EUCLIDEAN in self.conditions else list(range(len(self.worlds)))
            return [[self.root]] * (self.root not in others) + [others] * bool(others)
        finished, seen, todo = [], set(), [self.root]
        while todo:
            if (w := todo.pop()) < 0:
                finished.append(~w)
            elif w not in seen:
                seen.add(w)
                todo += (~w, *self.worlds[w].successors)
        before, clusters = self._predecessors(), []
        for first in reversed(finished):
            if first in seen:
                seen.remove(first)
                cluster = [first]
                for v in cluster:
                    new = seen.intersection(before[v])
                    seen -= new
                    cluster += new
                clusters.append(sorted(cluster))
        return clusters

    def heights(self) -> list[int]:
        """A cluster counts as one world."""
        heights = [-1] * len(self.worlds)
        for cluster in reversed(self.clusters()):
            height = 1 + max((heights[v] for w in cluster for v in self.worlds[w].successors), default=-1)
            for w in cluster:
                heights[w] = height
        return heights
