"""What a search remembers: lemmas, failures, and the sequents of the current branch.

In an open zone a derivation can take further formulas. So there a lemma settles every larger sequent, and a failure or
a sequent of the branch every smaller one. The other zones must be equal.
"""

from typing import Generic, TypeVar

from .matching import Goal, Zones

T = TypeVar("T")
Split = tuple[Zones, Zones]
_SCANNED = 400  # The newest entries that are compared with a sequent, beyond those that equal it.


class Shapes:
    """Splits a sequent into what must be equal, and its open zones."""

    def __init__(self, open_zones: list[list[bool]]) -> None:
        self.open = open_zones  # By kind and zone.
        self._open = [[z for z, is_open in enumerate(zones) if is_open] for zones in open_zones]
        self._closed = [[z for z, is_open in enumerate(zones) if not is_open] for zones in open_zones]

    def split(self, goal: Goal) -> Split:
        kind, zones = goal
        return (kind, *[zones[z] for z in self._closed[kind]]), tuple([zones[z] for z in self._open[kind]]) or (0,)


class Entries(Generic[T]):
    def __init__(self) -> None:
        self._equal: dict[Split, T] = {}
        self._by_key: dict[Zones, list[tuple[int, Zones, T]]] = {}

    def add(self, split: Split, value: T) -> None:
        self._equal[split] = value
        self._by_key.setdefault(split[0], []).append((split[1][0], split[1], value))

    def remove_newest(self, split: Split) -> None:
        self._equal.pop(split, None)
        self._by_key[split[0]].pop()

    def equal(self, split: Split) -> T | None:
        return self._equal.get(split)

    def smaller(self, split: Split) -> T | None:
        zones, outside = split[1], ~split[1][0]
        for first, others, value in self._by_key.get(split[0], ())[: -_SCANNED - 1 : -1]:
            if not first & outside and all(a | b == b for a, b in zip(others, zones, strict=True)):
                return value
        return self._equal.get(split)

    def larger(self, split: Split) -> T | None:
        zones, own = split[1], split[1][0]
        for first, others, value in self._by_key.get(split[0], ())[: -_SCANNED - 1 : -1]:
            if first & own == own and all(a | b == a for a, b in zip(others, zones, strict=True)):
                return value
        return self._equal.get(split)
