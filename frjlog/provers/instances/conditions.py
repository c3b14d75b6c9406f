"""The instances that a model falsifies because its types break a frame condition.

one-final        an atom on which two final worlds differ
width N          N + 1 incomparable types, and for each a conjunction that only it holds
linear, depth N  N + 1 types in a chain, and a formula that each step gains
depth N          a chain of N + 1 worlds with growing types, and a formula that each step gains
"""

from collections.abc import Iterator
from itertools import pairwise

from ...goal.bitsets import bitset
from ...logic.frames import Frames, largest_antichain
from .types import Types

Violation = tuple[Frames, list[int]]
"""The condition, and a formula for each atom of its scheme."""


def violations(types: Types, frames: Frames) -> list[Violation]:
    found: list[Violation] = []
    if frames.one_final:
        found += ((Frames(one_final=True), values) for values in _final_differences(types))
    if frames.width:
        found += ((Frames(width=frames.width), values) for values in _antichains(types, frames.width + 1))
    if frames.depth and frames.width != 1:
        found += ((Frames(depth=frames.depth), values) for values in _chains(types, frames.depth))
    elif frames.depth and not found and len(chain := types.distinct()) > frames.depth:
        for start in range(len(chain) - frames.depth):
            steps = pairwise(chain[start : start + frames.depth + 1])
            found.append((frames, [*(types.simplest(high & ~low) for low, high in steps), types.bottom]))
    return found


def _final_differences(types: Types) -> Iterator[list[int]]:
    finals = [world.atoms for world in types.model.worlds if not world.successors]
    differing = frozenset.union(*finals) - frozenset.intersection(*finals)
    return ([atom] for atom, name in list(types.builder.names.items()) if name in differing)


def _antichains(types: Types, size: int) -> Iterator[list[int]]:
    distinct = types.distinct()
    if size == 2:
        # For each type, the nearest one that it is incomparable with.
        pairs = set()
        for held in distinct:
            others = [other for other in distinct if held & ~other and other & ~held]
            if others:
                other = min(others, key=lambda other: (held ^ other).bit_count())
                pairs.add(tuple(sorted([types.simplest(held & ~other), types.simplest(other & ~held)])))
        yield from map(list, sorted(pairs))
        return
    above = [bitset([v for v, other in enumerate(distinct) if not held & ~other]) for held in distinct]
    antichain = [distinct[w] for w in largest_antichain(above)]
    for start in range(len(antichain) - size + 1):
        group = antichain[start : start + size]
        yield sorted(types.separating(held, (other for other in group if other != held)) for held in group)


def _chains(types: Types, steps: int) -> Iterator[list[int]]:
    """One for each world from which the types can just grow so often."""
    gains: dict[int, list[int]] = {}  # For each world, along a longest chain from it.
    for w in reversed(types.model.upwards()):
        ways = [
            gains[v] if types.of[v] == types.of[w] else [types.simplest(types.of[v] & ~types.of[w]), *gains[v]]
            for v in types.model.worlds[w].successors
        ]
        gains[w] = max(ways, key=len, default=[])[: steps + 1]
        yield from (way for way in ways if len(way) == steps)
