"""The instances of any scheme that a model falsifies, found by trying valuations on its frame."""

from collections.abc import Iterator, Sequence

from ...goal.bitsets import bitset, members
from ...logic.formula import IMP, Builder, Formula
from ...logic.kripke import Model
from ...logic.schemes import Valuation, substitution
from ...runtime.budget import Meter
from ..frames import among, examine
from .types import Types

_QUICK = 2**16  # Valuations to try from the pool, at each world.
_MATCHED = 12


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
        if (valuation := among(axiom, cone, list(formulas), meter)) is not None:
            failing |= 1 << w
            yield [formulas[worlds] for worlds in valuation.values()]


def by_matching(formula: Formula, builder: Builder, axiom: Formula) -> list[tuple[Formula, list[int]]]:
    """The instances whose antecedent is a subformula, or a part of what an earlier one gives. A person tries these."""
    kind, antecedent, consequent = axiom.nodes[axiom.root]
    if kind != IMP or antecedent in axiom.names:
        return []
    pattern, atoms = builder.add(axiom.at(antecedent)), [builder.var(name) for name in axiom.names.values()]
    table = Formula(builder.nodes, builder.names, 0)
    found: list[tuple[Formula, list[int]]] = []
    candidates = dict.fromkeys(reversed(range(len(formula))))
    for f in (todo := list(candidates)):
        image = substitution(table, pattern, f) or {}
        if len(found) < _MATCHED and all(atom in image for atom in atoms):
            found.append((axiom, [image[atom] for atom in atoms]))
            given = builder.add(axiom.at(consequent), dict(zip(axiom.names, found[-1][1], strict=True)))
            todo += (part for part in (given, *table.nodes[given][1:]) if part >= 0 and part not in candidates)
            candidates |= dict.fromkeys(todo)
    return found


def from_frame(types: Types, axioms: Sequence[Formula], meter: Meter) -> tuple[Formula, list[int]] | None:
    """With any upward closed sets. The types must be refined to the end. If there is none, the frame is the logic's."""
    distinct = types.distinct()
    for axiom, old, valuation in failures(types.by_inclusion(), axioms, meter):
        return axiom, [_name(types, [distinct[w] for w in old], worlds) for worlds in valuation.values()]
    return None


def failures(model: Model, axioms: Sequence[Formula], meter: Meter) -> Iterator[tuple[Formula, list[int], Valuation]]:
    """Each with the worlds of a cone, its root first, and a valuation on their positions. Small cones come first."""
    for _, cone, old in _cones(model) if axioms else ():
        for axiom in axioms:
            if isinstance(valuation := examine(axiom, cone, meter), dict):
                yield axiom, old, valuation


def validates(model: Model, axioms: Sequence[Formula], meter: Meter) -> bool:
    return not any(isinstance(examine(axiom, model, meter), dict) for axiom in axioms)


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
