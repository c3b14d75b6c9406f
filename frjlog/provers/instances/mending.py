"""A short cut to a countermodel in the logic.

Instances make ever larger models, because each gets witnesses of its own. But a model of the formula alone may only
lack some worlds between those that it has.
"""

from collections.abc import Iterator
from itertools import chain, combinations

from ...goal.bitsets import bitset, members
from ...logic.formula import Formula
from ...logic.frames import Frames, check_frame
from ...logic.kripke import Model, Rejected, World
from ...logic.logics import Logic
from ...logic.schemes import Valuation
from ...runtime.budget import Meter
from ..shrink import hasse
from .axioms import failures


def mended(formula: Formula, model: Model, logic: Logic, meter: Meter) -> Model | None:
    """Adds worlds until the frame validates the axioms, if each failure can be mended by one."""
    while _fits(model, logic.frames):
        if (failure := next(failures(model, logic.axioms, meter), None)) is None:
            return model
        axiom, old, found = failure
        w = old[0]
        valuation = {atom: bitset([old[v] for v in members(worlds)]) for atom, worlds in found.items()}
        kept, every = model.forcing(formula), (1 << len(model.worlds)) - 1
        for larger in _extensions(model, w, axiom, valuation):
            meter.charge((len(formula) + len(axiom)) * len(larger.worlds))
            unchanged = [forced & every for forced in larger.forcing(formula)] == kept
            if unchanged and _valued(larger, axiom, valuation).forcing(axiom)[axiom.root] >> w & 1:
                model = larger
                break
        else:
            return None
    return None


def _fits(model: Model, frames: Frames) -> bool:
    try:
        check_frame(model, frames)
    except Rejected:
        return False
    return True


def _valued(model: Model, axiom: Formula, valuation: Valuation) -> Model:
    """A world that the valuation does not know gets all that its successors have."""
    known = [
        frozenset(name for f, name in axiom.names.items() if valuation[f] >> w & 1) for w in range(len(model.worlds))
    ]
    if above := [known[v] for v in model.worlds[-1].successors]:
        known[-1] = known[-1] or frozenset.intersection(*above)
    return Model([World(atoms, world.successors) for atoms, world in zip(known, model.worlds, strict=True)], model.root)


def _extensions(model: Model, w: int, axiom: Formula, valuation: Valuation) -> Iterator[Model]:
    """With a new world just above w, below two or more of those where a part of the axiom holds."""
    above, worlds = model.above(), model.worlds
    parts = dict.fromkeys(
        held & above[w] for held in _valued(model, axiom, valuation).forcing(axiom) if not held >> w & 1
    )
    least = [
        [v for v in members(part) if all(u == v or not above[u] >> v & 1 for u in members(part))] for part in parts
    ]
    finals = [[v for v in members(part) if not worlds[v].successors] for part in parts]
    for size in range(2, max(map(len, least + finals), default=0) + 1):
        for seen in dict.fromkeys(chain.from_iterable(combinations(group, size) for group in least + finals)):
            common = frozenset.intersection(*(worlds[v].atoms for v in seen))
            lower = World(worlds[w].atoms, (*worlds[w].successors, len(worlds)))
            for atoms in dict.fromkeys((common, worlds[w].atoms)):
                yield hasse(Model([*worlds[:w], lower, *worlds[w + 1 :], World(atoms, seen)], model.root))
