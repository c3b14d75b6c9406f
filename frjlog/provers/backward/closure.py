"""Cl(Ψ) among the left subformulas, and the disjunctions of Ψ that it leaves open."""

from ...goal.numbering import Goal
from .links import Links
from .trail import Trail

ClosureMark = tuple[int, int, int, int]
"""The number of formulas in the closure, of trail entries read, of disjunctions, and of settled ones."""


class Closure:
    """`closed` is right as of the last `update`. It is lazy because most branches end before they need it."""

    def __init__(self, goal: Goal, links: Links, trail: Trail) -> None:
        self.closed = [False] * (goal.size + 1)
        self.disjunctions: list[int] = []  # Of Ψ, oldest first.
        self._goal, self._parents, self._entries = goal, links.left_parents, trail.entries
        self._members: list[int] = []
        self._read = 0
        self._settled = 0  # The disjunctions before this one are known to have a disjunct in the closure.

    def update(self) -> None:
        closed, members, parents = self.closed, self._members, self._parents
        todo = [f for f in self._entries[self._read :] if f >= 0]
        self._read = len(self._entries)
        for f in todo:
            if not closed[f]:
                closed[f] = True
                members.append(f)
                for parent, other in parents.get(f, ()):
                    if closed[other] and not closed[parent]:
                        todo.append(parent)

    def open_disjunctions(self, most: int) -> list[int]:
        """Disjunctions of Ψ with no disjunct in the closure: the first, and those among the next `most`."""
        closed, first, second, pending = self.closed, self._goal.first, self._goal.second, self.disjunctions
        while self._settled < len(pending) and (closed[first[f := pending[self._settled]]] or closed[second[f]]):
            self._settled += 1
        return [f for f in pending[self._settled : self._settled + most] if not (closed[first[f]] or closed[second[f]])]

    def mark(self) -> ClosureMark:
        return len(self._members), self._read, len(self.disjunctions), self._settled

    def undo(self, mark: ClosureMark) -> None:
        members, self._read, disjunctions, self._settled = mark
        for f in self._members[members:]:
            self.closed[f] = False
        del self._members[members:], self.disjunctions[disjunctions:]
