"""Axiom schemes: formulas whose atoms stand for any formulas. Their instances, and their validity on a frame."""

from collections.abc import Sequence
from itertools import product

from .formula import AND, FALSUM, IMP, OR, VAR, Builder, Formula
from .kripke import Model

_LANES = 2**18  # Valuations that are evaluated at once, one to a bit.

Valuation = dict[int, int]
"""For each atom of a scheme, the worlds that force it, as a bitset."""


def substitution(table: Formula, scheme: int, instance: int) -> dict[int, int] | None:
    """What to put for each part of the scheme to get the instance, if it is one. Both are formulas of the table."""
    image: dict[int, int] = {}
    todo = [(scheme, instance)]
    while todo:
        s, i = todo.pop()
        if s not in image:
            image[s] = i
            (kind, a, b), (other, c, d) = table.nodes[s], table.nodes[i]
            if kind not in (VAR, other):
                return None
            todo += [(a, c), (b, d)] if a >= 0 else []
        elif image[s] != i:
            return None
    return image


def upsets(model: Model) -> list[int]:
    """All upward closed sets of worlds."""
    found, above = [0], model.above()
    for w in reversed(model.upwards()):
        found += [worlds | 1 << w for worlds in found if above[w] & ~worlds == 1 << w]
    return found


def falsifying(scheme: Formula, model: Model, values: Sequence[int]) -> Valuation | None:
    """A valuation with these upward closed sets under which the root does not force the scheme, if there is one."""
    atoms, size, worlds = list(scheme.names), len(values), range(len(model.worlds))
    # The first atoms take all their values at once: bit k of a formula at a world is its truth under valuation k.
    together = sum(not i or size ** min(i + 1, 20) <= _LANES for i in range(len(atoms)))
    everywhere = (1 << size**together) - 1
    truth = [[everywhere * (FALSUM in world.atoms) for world in model.worlds] for _ in scheme.nodes]  # Right for ⊥.
    for i, atom in enumerate(atoms[:together]):
        for w in worlds:
            period = "".join(str(value >> w & 1) * size**i for value in reversed(values))
            truth[atom][w] = int(period * size ** (together - i - 1), 2)
    downwards = model.upwards()[::-1]
    for others in product(values, repeat=len(atoms) - together):
        for atom, value in zip(atoms[together:], others, strict=True):
            truth[atom] = [everywhere * (value >> w & 1) for w in worlds]
        for here, (kind, a, b) in zip(truth, scheme.nodes, strict=True):
            for w in downwards if a >= 0 else ():
                x, y = truth[a][w], truth[b][w]
                here[w] = x & y if kind == AND else x | y if kind == OR else (everywhere ^ x) | y
                for v in model.worlds[w].successors if kind == IMP else ():
                    here[w] &= here[v]
        if failures := everywhere ^ truth[scheme.root][model.root]:
            k = (failures & -failures).bit_length() - 1
            return dict(zip(atoms, [*(values[k // size**i % size] for i in range(together)), *others], strict=True))
    return None


def validity(scheme: Formula, model: Model) -> Formula:
    """A formula that is valid in IPL only if the frame validates the scheme. Its atom `f@w` says that w forces f.

    It denies that the valuation is persistent and that the root fails the scheme. Proofs of it refer to its table by
    index, so the order in which it is built is part of the JSON format.
    """
    builder, worlds = Builder(), model.worlds
    false, true, downwards = builder.false(), builder.true(), model.upwards()[::-1]
    facts, holds, fails = list[int](), dict[tuple[int, int], int](), dict[tuple[int, int], int]()
    for (f, (kind, a, b)), w in product(enumerate(scheme.nodes), downwards):
        above = worlds[w].successors
        if kind == VAR:
            holds[f, w] = builder.var(f"{f}@{w}")
            fails[f, w] = builder.neg(holds[f, w])
            facts += (builder.make(IMP, holds[f, w], holds[f, v]) for v in above)
        elif kind == IMP:
            holds[f, w] = builder.join(AND, [builder.make(OR, fails[a, w], holds[b, w]), *(holds[f, v] for v in above)])
            fails[f, w] = builder.join(OR, [builder.make(AND, holds[a, w], fails[b, w]), *(fails[f, v] for v in above)])
        elif kind in (AND, OR):
            holds[f, w] = builder.make(kind, holds[a, w], holds[b, w])
            fails[f, w] = builder.make(OR if kind == AND else AND, fails[a, w], fails[b, w])
        else:
            holds[f, w], fails[f, w] = (true, false) if FALSUM in worlds[w].atoms else (false, true)
    return builder.table(builder.sequent([*facts, fails[scheme.root, model.root]], false))
