"""A reference for small formulas that uses no rule file: Kripke semantics, level by level.

What a world forces depends only on its atoms and on what all its successors force. So it is enough to collect the
*types* of worlds, the sets of subformulas that they force, in order of height:

    types T1, ..., Tn (n ≥ 0)      V ⊆ the atoms of T1 ∩ ... ∩ Tn
    ──────────────────────────────────────────────────────────────
    the type with the atoms V, in which ∧ and ∨ are classical, and
    A ⊃ B holds if it is in every Ti, and B holds or A does not
"""

from collections.abc import Iterator

from ..goal.bitsets import bitset, members, subsets
from ..logic.formula import AND, IMP, OR, VAR, Formula
from ..logic.frames import Frames
from ..logic.kripke import Model, World
from ..logic.logics import Logic
from ..runtime.budget import Meter


def has_types(logic: Logic) -> bool:
    """Whether `least_countermodel` decides the logic. Width and axioms depend on more than the types of worlds."""
    return logic == Logic(logic.frames) and logic.frames.width <= 1 and not logic.modal


def least_countermodel(formula: Formula, frames: Frames, meter: Meter) -> Model | None:
    """A countermodel of least height on one of the frames, or None if there is none."""
    worlds: list[World] = []
    for forced in types_of(formula, frames, meter, worlds):
        if not forced >> formula.root & 1:
            return Model(worlds).generated(len(worlds) - 1)[0]
    return None


def types_of(formula: Formula, frames: Frames, meter: Meter, worlds: list[World]) -> Iterator[int]:
    """Each type, as a bitset of indexes, the lowest first. A world of that type is added to `worlds`."""
    meter.charge(len(formula))
    atoms = bitset([f for f, node in enumerate(formula.nodes) if node[0] == VAR])
    inherited = atoms | bitset([f for f, node in enumerate(formula.nodes) if node[0] == IMP])
    compound = [(1 << f, kind, a, b) for f, (kind, a, b) in enumerate(formula.nodes) if a >= 0]
    # Both are keyed by a final world's type too, if the frames have only one; else by 0.
    types: set[tuple[int, int]] = set()
    meets: dict[int, dict[int, tuple[int, ...]]] = {}  # What some set of worlds all force, and that set.
    fresh: list[tuple[int, int, tuple[int, ...]]] = [(0, inherited, ())]
    height = 0
    while fresh and (not frames.depth or height < frames.depth):
        level = []
        for final, above, successors in fresh:
            for valuation in subsets(above & atoms):
                meter.charge(len(formula))
                forced = valuation
                for bit, kind, a, b in compound:
                    x, y = forced >> a & 1, forced >> b & 1
                    if (x and y) if kind == AND else (x or y) if kind == OR else (above & bit and (y or not x)):
                        forced |= bit
                group = forced if frames.one_final and not successors else final
                if (group, forced) not in types:
                    types.add((group, forced))
                    level.append((group, forced & inherited, len(worlds)))
                    worlds.append(World(frozenset(formula.names[f] for f in members(valuation)), successors))
                    yield forced
        fresh = []
        for group, forced, world in level:
            known = meets.setdefault(group, {})
            meter.charge(len(known))
            for meet, successors in [(inherited, ()), *(() if frames.width == 1 else known.items())]:
                if meet & forced not in known:
                    known[meet & forced] = (*successors, world)
                    fresh.append((group, meet & forced, (*successors, world)))
        height += 1
