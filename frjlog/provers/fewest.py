"""A countermodel with the fewest worlds, from a SAT solver."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

from pysat.formula import IDPool
from pysat.solvers import Solver

from ..logic.formula import AND, IMP, OR, VAR, Formula
from ..logic.kripke import Frames, Model, World
from ..runtime.budget import Meter, Miss, within
from .shrink import hasse

_BUDGET = 3_000_000  # Clauses, and ten for each conflict.
_SLICE = 1000  # Conflicts between two returns to Python, where a limit or Ctrl-C can stop the search.


def fewest_worlds(formula: Formula, frames: Frames, known: Model) -> Model | Miss:
    """A countermodel with the fewest worlds, if that is fewer than `known` has. If it can, it keeps to that height."""
    meter = Meter(_BUDGET)
    for size in range(1, len(known.worlds)):
        model = within(meter, partial(_solve, formula, frames, size, frames.depth - 1 if frames.depth else size))
        if model is Miss.NONE:
            continue
        if isinstance(model, Model) and model.height() > known.height():
            lower = within(meter, partial(_solve, formula, frames, size, known.height()))
            return model if isinstance(lower, Miss) else lower  # Nothing is claimed about this height.
        return model
    return Miss.NONE


def _solve(formula: Formula, frames: Frames, size: int, height: int, meter: Meter) -> Model | None:
    pool = IDPool()
    with Solver(name="glucose4") as solver:
        for clause in _clauses(formula, frames, size, height, pool):
            meter.charge(1)
            solver.add_clause(clause)
        while True:
            solver.conf_budget(_SLICE)
            # The argument keeps the solver from taking over Ctrl-C, and lets other threads run.
            if (satisfiable := solver.solve_limited(expect_interrupt=True)) is not None:
                break
            meter.charge(10 * _SLICE)
        if not satisfiable:
            return None
        true = {pool.obj(literal) for literal in solver.get_model() if literal > 0}
    worlds = [
        World(
            frozenset(name for f, name in formula.names.items() if ("forces", w, f) in true),
            tuple(v for v in range(w + 1, size) if ("sees", w, v) in true),
        )
        for w in range(size)
    ]
    return hasse(Model(worlds)).generated(0)[0]


def _clauses(formula: Formula, frames: Frames, size: int, height: int, pool: IDPool) -> Iterator[list[int]]:
    """Worlds are numbered so that each sees only later ones."""

    def var(*name: object) -> int:
        return int(pool.id(name))

    yield [-var("forces", 0, formula.root)]
    yield [-var("higher", 0, height + 1)]
    for w, v in combinations(range(size), 2):
        if w == 0 or frames.kind == "linear" or (frames.kind == "one-final" and v == size - 1):
            yield [var("sees", w, v)]
        for u in range(v + 1, size):
            yield [-var("sees", w, v), -var("sees", v, u), var("sees", w, u)]
        yield [var("higher", v, 0)]
        for k in range(height + 1):
            yield [-var("sees", w, v), -var("higher", v, k), var("higher", w, k + 1)]
    for f, (kind, a, b) in enumerate(formula.nodes):
        for w in range(size):
            x, y, z = (var("forces", w, g) for g in (f, a, b))
            later = range(w + 1, size)
            if kind in (VAR, IMP):
                yield from ([-x, -var("sees", w, v), var("forces", v, f)] for v in later)
            if kind == AND:
                yield from ([-x, y], [-x, z], [x, -y, -z])
            elif kind == OR:
                yield from ([x, -y], [x, -z], [-x, y, z])
            elif kind == IMP:
                yield [-x, -y, z]
                yield [x, *(var("witness", w, v, f) for v in range(w, size))]
                for v in range(w, size):
                    witness = var("witness", w, v, f)
                    yield from ([-witness, var("forces", v, a)], [-witness, -var("forces", v, b)])
                    if v != w:
                        yield [-witness, var("sees", w, v)]
            elif kind != VAR:
                yield [-x]
