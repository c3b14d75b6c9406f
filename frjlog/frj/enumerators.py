"""The enumerators of the rule language. Those for PS1 and PS2 follow the structure of A, and never try all subsets."""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import or_

from ..goal.bitsets import bitset
from ..goal.numbering import Goal
from ..logic.formula import AND, IMP, OR


class Enumerators:
    def __init__(self, goal: Goal, charge: Callable[[int], None]) -> None:
        self._goal = goal
        self._charge = charge

    def minimal_support(self, a: int, s: int, t: int) -> Sequence[int]:
        """PS1: each minimal Λ ⊆ T with A ∈ Cl(S ∪ Λ)."""
        if self._goal.second[a] < 0:
            return (0,) if s >> a & 1 else (1 << a,) if t >> a & 1 else ()
        if (free := self._goal.closure(s)) >> a & 1:
            return (0,)
        if not (possible := self._goal.closure(s | t)) >> a & 1:
            return ()

        def trivial(f: int) -> list[int] | None:
            return [0] if free >> f & 1 else None if possible >> f & 1 else []

        return self._minimal_sets(a, trivial, t, support=True)

    def maximal_avoiding(self, a: int, s: int) -> Sequence[int]:
        """PS2: each maximal Θ ⊆ S with A ∉ Cl(Θ). It is S less a minimal set that meets every support of A."""
        if self._goal.second[a] < 0:
            return (s & ~(1 << a),)
        if not (closure := self._goal.closure(s)) >> a & 1:
            return (s,)
        return [s ^ cut for cut in self._minimal_sets(a, lambda f: None if closure >> f & 1 else [0], s, support=False)]

    def _minimal_sets(
        self, top: int, trivial: Callable[[int], list[int] | None], pool: int, support: bool
    ) -> list[int]:
        goal = self._goal
        sets: dict[int, list[int]] = {}
        todo = [top]
        while todo:
            f = todo.pop()
            if f in sets:
                continue
            if (found := trivial(f)) is not None:
                sets[f] = found
                continue
            parts = self._closure_parts(f)
            if missing := [part for part in parts if part not in sets]:
                todo += [f, *missing]
                continue
            if goal.kind[f] == (AND if support else OR):
                self._charge(len(sets[parts[0]]) * len(sets[parts[1]]))
                found = [x | y for x in sets[parts[0]] for y in sets[parts[1]]]
            else:
                found = [x for part in parts for x in sets[part]]
            found = [0] if 0 in found else found
            if own := pool & 1 << f:
                found = [own, *found] if support else [x | own for x in found or [0]]
            # Parts that have no formula in common give minimal sets as they are.
            overlap = len(parts) == 2 and reduce(or_, sets[parts[0]], 0) & reduce(or_, sets[parts[1]], 0)
            sets[f] = self._minimal(found) if overlap else found
        return sets[top]

    def _closure_parts(self, f: int) -> tuple[int, ...]:
        goal = self._goal
        return (
            () if goal.second[f] < 0 else (goal.second[f],) if goal.kind[f] == IMP else (goal.first[f], goal.second[f])
        )

    def _minimal(self, sets: list[int]) -> list[int]:
        kept: list[int] = []
        for candidate in sorted(sets, key=int.bit_count):
            self._charge(len(kept) + 5)
            if not any(small | candidate == candidate for small in kept):
                kept.append(candidate)
        return kept

    def support_inside(self, a: int, s: int, t: int, focus: int) -> Sequence[int]:
        """One Λ ⊆ T inside the focus with A ∈ Cl(S ∪ Λ)."""
        goal, pool = self._goal, s | t & focus
        closure = goal.closure(pool)
        if not closure >> a & 1:
            return ()

        def parts(f: int) -> Sequence[int]:
            if pool >> f & 1:
                return ()
            found = [part for part in self._closure_parts(f) if closure >> part & 1]
            return found if goal.kind[f] == AND else found[:1]

        return (_reach(a, parts) & pool & ~s,)

    def avoiding_around(self, a: int, s: int, focus: int) -> Sequence[int]:
        """One Θ ⊆ S around the focus with A ∉ Cl(Θ)."""
        goal = self._goal
        kept, offered = goal.closure(focus), goal.closure(s)
        if kept >> a & 1:
            return ()

        def parts(f: int) -> Sequence[int]:
            found = [part for part in self._closure_parts(f) if not kept >> part & 1]
            harmful = [part for part in found if offered >> part & 1]
            return harmful if goal.kind[f] != AND else harmful[:1] if harmful == found else ()

        return (s & ~_reach(a, parts),)


def _reach(top: int, parts: Callable[[int], Sequence[int]]) -> int:
    reached, todo = {top}, [top]
    while todo:
        new = [part for part in parts(todo.pop()) if part not in reached]
        reached.update(new)
        todo += new
    return bitset(reached)
