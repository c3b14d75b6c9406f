"""The worlds found so far. One that is still under construction can be reused: that is how clusters arise.

Invariant: a finished world is part of a model once the open worlds that it *rests on* are finished. If one of those
fails, it is withdrawn.
"""

from collections.abc import Iterable, Sequence

from ...logic.kripke import World

_UNUSED = World(frozenset(), ())


class Worlds:
    def __init__(self) -> None:
        self.worlds: list[World] = []
        self._held: list[Sequence[int]] = []
        self._holders: dict[int, int] = {}  # For each literal, the worlds that hold it, as a bitset.
        self._alive = 0
        self._free: list[int] = []
        self._rests: list[int] = []  # For each world, the depths of the open ones that it rests on, as a bitset.
        self._open: list[list[int]] = []  # By depth: the open world, and then those that rest on it and no deeper one.

    def find(self, literals: Iterable[int], barred: Iterable[int]) -> int | None:
        """One that holds the literals, and the negation of none that is barred."""
        found, holders = self._alive, self._holders
        for literal in literals:
            if not (found := found & holders.get(literal, 0)):
                return None
        for literal in barred:
            found &= ~holders.get(-literal, 0)
        return (found & -found).bit_length() - 1 if found else None

    def open(self, held: Sequence[int]) -> int:
        if not self._free:
            self._free.append(len(self.worlds))
            self.worlds.append(_UNUSED)
            self._held.append(())
            self._rests.append(0)
        world = self._free.pop()
        self._held[world], self._rests[world] = held, 1 << len(self._open)
        self._open.append([world])
        self._toggle(world)
        return world

    def _toggle(self, world: int) -> None:
        bit, holders = 1 << world, self._holders
        self._alive ^= bit
        for literal in self._held[world]:
            holders[literal] = holders.get(literal, 0) ^ bit

    def withdraw(self) -> None:
        """The newest open world."""
        for world in self._open.pop():
            self._toggle(world)
            self._free.append(world)

    def finish(self, made: World) -> None:
        resting, rests, inherited = self._open.pop(), self._rests, 0
        self.worlds[resting[0]] = made
        for successor in made.successors:
            inherited |= rests[successor]
        older = (1 << len(self._open)) - 1
        for world in resting:
            rests[world] = own = (rests[world] | inherited) & older
            if own:
                self._open[own.bit_length() - 1].append(world)
