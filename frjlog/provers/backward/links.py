"""How the subformulas of a goal bear on each other. It is worked out once, and never changes during a search."""

from typing import NamedTuple

from ...goal.numbering import Goal
from ...logic.formula import AND, IMP, OR


class Part(NamedTuple):
    """Why a right formula holds: `part` does, and is a child of `parent`."""

    part: int
    parent: int


LeftLink = tuple[int, int]
"""A parent, and the other part that it needs in order to be in the closure."""

RightLink = tuple[int, int, Part]
"""A formula that a right rule gives, the other part that it needs, and the reason to record."""


class Links:
    def __init__(self, goal: Goal) -> None:
        kind, first = goal.kind, goal.first
        self.false = goal.false if goal.false >= 0 else goal.size  # Without ⊥, an identifier that nothing proves.
        self.is_right = [False] * (goal.size + 1)
        self.fires: dict[int, list[int]] = {}  # The left implications, by antecedent.
        self.left_parents: dict[int, list[LeftLink]] = {}
        self.right_parents: dict[int, list[RightLink]] = {}
        self.chain_parents: dict[int, int] = {}  # Of the inner nodes of chains of right disjunctions.
        uses = [0] * (goal.size + 1)  # 1 means: as a disjunct, once, and nowhere else.
        for f in goal.left:
            if kind[f] == IMP:
                self.fires.setdefault(first[f], []).append(f)
                uses[first[f]] += 2
            for part, other in _parts(goal, f):
                self.left_parents.setdefault(part, []).append((f, other))
        for f in goal.right:
            self.is_right[f] = True
            for part in {part for part, _ in _parts(goal, f)}:
                uses[part] += 1 if kind[f] == OR else 2
        self.is_right[self.false] = True
        # A disjunct proves the top of its chain at once: climbing a long chain for each would take quadratic time.
        tops: dict[int, int] = {}
        for f in reversed(goal.right):
            for part, other in _parts(goal, f):
                self.right_parents.setdefault(part, []).append((tops.get(f, f), other, Part(part, f)))
                if kind[f] == OR == kind[part] and uses[part] == 1:
                    tops[part], self.chain_parents[part] = tops.get(f, f), f


def _parts(goal: Goal, f: int) -> tuple[tuple[int, int], ...]:
    """The parts that can make f hold, each with the part that must hold too."""
    kind, a, b = goal.kind[f], goal.first[f], goal.second[f]
    if kind == AND:
        return (a, b), (b, a)
    if kind == OR:
        return (a, a), (b, b)
    return ((b, b),) if kind == IMP else ()
