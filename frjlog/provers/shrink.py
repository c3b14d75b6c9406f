"""Makes a countermodel smaller without making it higher. The caller checks the result."""

from ..goal.bitsets import members
from ..logic.formula import FALSE, IMP, VAR, Formula
from ..logic.kripke import Model, Rejected, World
from ..logic.logics import Logic, check_countermodel, check_model

EFFORT = 1_500_000  # Subformulas and edges to evaluate while worlds are dropped one by one.
_FRAME = 500  # As much for each world, to try a frame on the axioms.


def shrink(formula: Formula, model: Model, logic: Logic) -> tuple[Model, list[int]]:
    """The smaller model, and for each of its worlds the old one that it is."""
    model, old = _merged(formula, model, logic)
    effort, world = EFFORT, len(model.worlds) - 1
    cost = len(formula) + sum(5 + len(w.successors) + len(w.atoms) for w in model.worlds)
    while world > 0 and effort > cost * world:
        effort -= cost
        smaller, kept = without(model, world)
        try:
            check_countermodel(formula, smaller, logic._replace(axioms=()))
            if logic.axioms:
                effort -= _FRAME * len(smaller.worlds)
                _check_frame(smaller, logic)
        except Rejected:
            world -= 1
            continue
        model, merged = _merged(formula, smaller, logic)
        old = [old[kept[w]] for w in merged]
        world = len(model.worlds) - 1
    return model, old


def _check_frame(model: Model, logic: Logic) -> None:
    from .frames import with_validity

    check_model(with_validity(model, logic), logic)


def _merged(formula: Formula, model: Model, logic: Logic) -> tuple[Model, list[int]]:
    """Merging can take a frame out of its class: it may unlink two worlds, which adds to the width."""
    merged, old = _merge(formula, model)
    try:
        if logic != logic.base:
            _check_frame(merged, logic)
    except Rejected:
        return hasse(model).generated(model.root)
    return merged, old


def _merge(formula: Formula, model: Model) -> tuple[Model, list[int]]:
    """Of the worlds that force the same subformulas, the one of least height stands for all."""
    if len(model.worlds) == 1:
        return model, [0]
    forcing, heights = model.forcing(formula), model.heights()
    classes = [(1 << len(model.worlds)) - 1]
    for forced in {forcing[f] for f, node in enumerate(formula.nodes) if node[0] in (VAR, FALSE, IMP)}:
        # Classes of one world cannot split again.
        classes = [part for c in classes for part in (c & forced, c & ~forced) if part & part - 1]
    standing: dict[int, int] = {}
    for same in classes:
        standing |= dict.fromkeys(members(same), min(members(same), key=heights.__getitem__))
    worlds = [World(w.atoms, tuple(standing.get(v, v) for v in w.successors)) for w in model.worlds]
    root = min((w for w in range(len(worlds)) if not forcing[formula.root] >> w & 1), key=heights.__getitem__)
    merged, old = Model(worlds).generated(standing.get(root, root))
    merged, order = hasse(merged).generated(0)
    return merged, [old[w] for w in order]


def without(model: Model, dropped: int, bypass: bool = True) -> tuple[Model, list[int]]:
    """With `bypass`, the worlds that saw the dropped one see its successors."""
    above = [v for v in model.worlds[dropped].successors if bypass and v != dropped]
    worlds = [
        World(w.atoms, tuple(u for v in w.successors for u in (above if v == dropped else (v,)))) for w in model.worlds
    ]
    return model.like(worlds).generated(model.root)


def hasse(model: Model) -> Model:
    """The same order, with immediate successors only."""
    above, worlds = model.above(), []
    for atoms, successors in model.worlds:
        further = 0
        for v in successors:
            further |= above[v] ^ 1 << v
        worlds.append(World(atoms, tuple(v for v in successors if not further >> v & 1)))
    return Model(worlds, model.root)
