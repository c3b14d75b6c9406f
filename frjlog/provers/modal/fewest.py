"""Clauses that say: these so many worlds are a countermodel."""

from collections.abc import Callable, Iterator
from itertools import product

from ...logic.formula import AND, BOX, FALSE, IMP, OR, Formula
from ...logic.modal.frames import ACYCLIC, EUCLIDEAN, REFLEXIVE, SERIAL, SYMMETRIC, TRANSITIVE, Conditions


def clauses(formula: Formula, conditions: Conditions, size: int, var: Callable[[object], int]) -> Iterator[list[int]]:
    every = range(size)
    sees = [[var(("sees", w, v)) for v in every] for w in every]
    yield [-var(("forces", 0, formula.root))]
    for w in every:
        own = {SERIAL: sees[w], REFLEXIVE: [sees[w][w]], ACYCLIC: [-sees[w][w]]}
        yield from (own[condition] for condition in conditions if condition in own)
    for w, v, u in product(every, repeat=3):
        own = {SYMMETRIC: [sees[v][w]], TRANSITIVE: [-sees[v][u], sees[w][u]], EUCLIDEAN: [-sees[w][u], sees[v][u]]}
        yield from ([-sees[w][v], *own[condition]] for condition in conditions if condition in own)
    for (f, (kind, a, b)), w in product(enumerate(formula.nodes), every):
        x, y, z = (var(("forces", w, g)) for g in (f, a, b))
        y = -y if kind == IMP else y
        if kind == AND:
            yield from ([-x, y], [-x, z], [x, -y, -z])
        elif kind in (OR, IMP):
            yield from ([x, -y], [x, -z], [-x, y, z])
        elif kind == FALSE:
            yield [-x]
        elif kind == BOX:
            yield [x, *(var(("witness", w, v, f)) for v in every)]
            for v in every:
                witness, body = var(("witness", w, v, f)), var(("forces", v, a))
                yield from ([-x, -sees[w][v], body], [-witness, sees[w][v]], [-witness, -body])
