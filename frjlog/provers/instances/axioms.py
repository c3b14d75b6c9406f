"""The instances of any scheme that a model falsifies, found by trying valuations on its frame."""

from collections.abc import Iterator, Sequence

from ...goal.bitsets import bitset, members
from ...logic.formula import Formula
from ...logic.frames import largest_antichain
from ...logic.kripke import Model
from ...logic.schemes import Valuation, falsifying, upsets
from ...runtime.budget import Meter
from .types import Types

_QUICK = 2**16  # Valuations to try from the pool, at each world.


def from_pool(types: Types, axiom: Formula, meter: Meter) -> Iterator[list[int]]:
    """With the pool's formulas for the atoms. It is quick, and finds the simplest instances, but may miss all."""
    most = max(2, int(_QUICK ** (1 / max(1, len(axiom.names)))))
    failing = 0
    for w, cone, old in _cones(types.model):
        if types.above[w] & failing:
            continue
        formulas: dict[int, int] = {}  # By their truth set in the cone.
        for formula, truth in zip(types.pool, types.truth, strict=True):
            if len(formulas) < most:
                formulas.setdefault(bitset([v for v, world in enumerate(old) if truth >> world & 1]), formula)
        if (valuation := _falsifying(axiom, cone, list(formulas), meter)) is not None:
            failing |= 1 << w
            yield [formulas[worlds] for worlds in valuation.values()]


def from_frame(types: Types, axioms: Sequence[Formula], meter: Meter) -> tuple[Formula, list[int]] | None:
    """With any upward closed sets. The types must be refined to the end. If there is none, the frame is the logic's."""
    distinct = types.distinct()
    for _, cone, old in _cones(types.by_inclusion()) if axioms else ():
        values = _upsets(cone, meter)
        for axiom in axioms:
            if (valuation := _falsifying(axiom, cone, values, meter)) is not None:
                return axiom, [_name(types, [distinct[w] for w in old], worlds) for worlds in valuation.values()]
    return None


def validates(model: Model, axioms: Sequence[Formula], meter: Meter) -> bool:
    return all(_falsifying(axiom, model, _upsets(model, meter), meter) is None for axiom in axioms)


def _upsets(model: Model, meter: Meter) -> list[int]:
    meter.charge(len(model.worlds) * 2 ** len(largest_antichain(model.above())))
    return upsets(model)


def _falsifying(axiom: Formula, cone: Model, values: Sequence[int], meter: Meter) -> Valuation | None:
    meter.charge(len(axiom) * len(cone.worlds) * (1 + len(values) ** len(axiom.names) // 2000))
    return falsifying(axiom, cone, values)


def _cones(model: Model) -> Iterator[tuple[int, Model, list[int]]]:
    """Each world with what it sees, the smallest first: a scheme that fails at all mostly fails in a small one."""
    above = model.above()
    for w in sorted(range(len(above)), key=lambda w: above[w].bit_count()):
        yield w, *model.generated(w)


def _name(types: Types, cone: Sequence[int], worlds: int) -> int:
    """A formula that holds, among these types, at just those in `worlds`."""
    inside = [cone[w] for w in members(worlds)]
    outside = [held for held in cone if held not in inside]
    least = [held for held in inside if not any(other != held and not other & ~held for other in inside)]
    return types.disjunction(list(dict.fromkeys(types.separating(held, outside) for held in least)))
