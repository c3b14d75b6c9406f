"""A model as it is shown: clusters as groups, and no edge that the others imply."""

from collections.abc import Sequence
from typing import NamedTuple

from ..logic.kripke import Model, World
from ..logic.modal.frames import EUCLIDEAN, REFLEXIVE, SYMMETRIC, TRANSITIVE
from ..provers.shrink import hasse

_MOST_REDUCED = 10_000  # Worlds. It takes memory that is quadratic in them.


class Shape(NamedTuple):
    groups: Sequence[Sequence[int]]  # Of worlds. One of several is a cluster.
    successors: Sequence[Sequence[int]]  # Between groups.
    order: Sequence[int]  # Of the groups: the root's first, and each before its successors as far as that can be.
    loops: frozenset[int] = frozenset()  # The single worlds that see themselves, where not all do.
    arrows: bool = False  # Whether edges need them. In an order they all lead up.


def plain_shape(successors: Sequence[Sequence[int]], order: Sequence[int]) -> Shape:
    return Shape([[n] for n in range(len(successors))], successors, order)


def shape_of(model: Model) -> Shape:
    if not model.conditions:
        return plain_shape([world.successors for world in hasse(model).worlds], model.upwards())
    from ..logic.modal.kripke import ModalModel

    assert isinstance(model, ModalModel)
    conditions, worlds = model.conditions, model.worlds
    groups = model.clusters() if TRANSITIVE in conditions else [[w] for w in model.reached(model.root)]
    place = {w: n for n, group in enumerate(groups) for w in group}
    seen: list[set[int]] = [set() for _ in groups]
    for w, v in model.edges():
        below, above = sorted((place[w], place[v])) if SYMMETRIC in conditions else (place[w], place[v])
        seen[below].add(above)
    looping = (n for n, group in enumerate(groups) if n in seen[n] or (n > 0 and EUCLIDEAN in conditions))
    loops = frozenset(groups[n][0] for n in looping if len(groups[n]) == 1 and REFLEXIVE not in conditions)
    successors = [tuple(sorted(own - {n})) for n, own in enumerate(seen)]
    if TRANSITIVE in conditions and len(worlds) <= _MOST_REDUCED:
        successors = [w.successors for w in hasse(Model([World(frozenset(), own) for own in successors])).worlds]
    return Shape(groups, successors, range(len(groups)), loops, SYMMETRIC not in conditions)


def reading_of(model: Model) -> list[str]:
    """What the picture of a modal model leaves out."""
    if not (conditions := model.conditions):
        return []
    from ..logic.modal.kripke import ModalModel

    assert isinstance(model, ModalModel)
    parts = {
        "each world sees itself": REFLEXIVE in conditions,
        "edges lead both ways": SYMMETRIC in conditions and EUCLIDEAN not in conditions,
        "a world sees all to which a path leads": TRANSITIVE in conditions and SYMMETRIC not in conditions,
        "in a cluster, each world sees each": TRANSITIVE in conditions and any(group[1:] for group in model.clusters()),
    }
    said = [part for part, applies in parts.items() if applies]
    return [f"{'; '.join(said).capitalize()}."] if said and (len(model.worlds) > 1 or REFLEXIVE in conditions) else []
