"""Makes a modal countermodel smaller. Each change is tried on the checker, as far as the effort allows."""

from collections.abc import Iterator, Mapping
from itertools import combinations

from ...logic.formula import Formula
from ...logic.kripke import Model, Rejected, World
from ...logic.logics import Logic, check_countermodel
from ...logic.modal.frames import TRANSITIVE
from ..shrink import EFFORT, without

Smaller = tuple[Model, list[int]]
"""With the old number of each world."""


def shrink(formula: Formula, model: Model, logic: Logic) -> Smaller:
    model, old = model.generated(model.root) if model.root else (model, list(range(len(model.worlds))))
    effort = EFFORT
    while effort > (cost := (len(formula) + 10) * (4 + len(model.worlds))):
        for smaller, kept in _changes(formula, model):
            if (effort := effort - cost) < 0:
                break
            try:
                check_countermodel(formula, smaller, logic)
            except Rejected:
                continue
            model, old = smaller, [old[w] for w in kept]
            break
        else:
            break
    return model, old


def _changes(formula: Formula, model: Model) -> Iterator[Smaller]:
    """The boldest first. Each has fewer worlds, edges or atoms."""
    forcing, worlds = model.forcing(formula), model.worlds
    every = range(len(worlds))
    for w in reversed(every[1:]):
        if not forcing[formula.root] >> w & 1 and len((part := model.generated(w))[1]) < len(worlds):
            yield part
    first: dict[tuple[int, ...], int] = {}
    alike = {w: first.setdefault(tuple(forced >> w & 1 for forced in forcing), w) for w in every}
    if len(first) < len(worlds):
        yield _merged(model, alike)
    for w in reversed(every[1:]):
        yield without(model, w, bypass=TRANSITIVE in model.conditions)
    for w, v in model.edges():
        yield _changed(model, w, World(worlds[w].atoms, tuple(u for u in worlds[w].successors if u != v)))
    for w, v in combinations(every, 2):
        if worlds[w].atoms == worlds[v].atoms:
            yield _merged(model, {v: w})
    for w, (atoms, successors) in enumerate(worlds):
        yield from (_changed(model, w, World(atoms - {atom}, successors)) for atom in sorted(atoms))


def _merged(model: Model, standing: Mapping[int, int]) -> Smaller:
    successors: list[list[int]] = [[] for _ in model.worlds]
    for w, v in model.edges():
        successors[standing.get(w, w)].append(standing.get(v, v))
    return model.like([World(w.atoms, tuple(own)) for w, own in zip(model.worlds, successors, strict=True)]).generated(
        0
    )


def _changed(model: Model, w: int, world: World) -> Smaller:
    return model.like([*model.worlds[:w], world, *model.worlds[w + 1 :]]).generated(0)
