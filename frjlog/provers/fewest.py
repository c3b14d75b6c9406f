"""A countermodel with the fewest worlds, from a SAT solver."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations, product

from pysat.formula import IDPool
from pysat.solvers import Solver

from ..goal.numbering import falsum_as_atom
from ..logic.formula import AND, FALSUM, IMP, OR, VAR, Builder, Formula
from ..logic.frames import Frames
from ..logic.kripke import Model, Rejected, World
from ..logic.logics import Logic, check_model, model_for
from ..runtime.budget import Meter, Miss, within
from .frames import with_validity
from .shrink import hasse

_BUDGET = 3_000_000  # Clauses, and ten for each conflict.
_SMALL = (3, 4, 6, 8)  # Numbers of worlds.
_SLICE = 1000  # Conflicts between two returns to Python, where a limit or Ctrl-C can stop the search.


def fewest_worlds(formula: Formula, logic: Logic, known: Model) -> Model | Miss:
    """A countermodel with the fewest worlds, if that is fewer than `known` has. If it can, it keeps to that height."""
    meter, frames = Meter(_BUDGET), logic.frames
    if logic.minimal:
        builder = Builder(formula)
        builder.false()  # The axioms may speak of it, even if the goal does not.
        formula = falsum_as_atom(builder.table(formula.root))
    for size in range(1, len(known.worlds)):
        if logic.modal:
            if (found := within(meter, partial(_modal, formula, logic, size))) is Miss.NONE:
                continue
            return found
        model = within(meter, partial(_solve, formula, logic, size, frames.depth - 1 if frames.depth else size))
        if model is Miss.NONE:
            continue
        if isinstance(model, Model) and model.height() > known.height():
            lower = within(meter, partial(_solve, formula, logic, size, known.height()))
            return model if isinstance(lower, Miss) else lower  # Nothing is claimed about this height.
        return model
    return Miss.NONE


def small_model(formula: Formula, logic: Logic, meter: Meter) -> Model | None:
    """A countermodel of a few worlds, if the solver soon finds one."""
    for size in _SMALL if not logic.minimal else ():
        height = logic.frames.depth - 1 if logic.frames.depth else size
        found = within(meter.budget / len(_SMALL), partial(_solve, formula, logic, size, height))
        if isinstance(found, Model):
            return found
    return None


def _solve(formula: Formula, logic: Logic, size: int, height: int, meter: Meter) -> Model | None:
    pool = IDPool()
    # In minimal logic, the worlds that force ⊥ are part of the frame.
    falsum = [f for f, name in formula.names.items() if name == FALSUM]
    frame = [*(("sees", *pair) for pair in combinations(range(size), 2)), *product(["forces"], range(size), falsum)]
    with Solver(name="glucose4") as solver:
        for clause in _clauses(formula, logic.frames, size, height, pool):
            meter.charge(1)
            solver.add_clause(clause)
        while _satisfiable(solver, meter):
            true = {pool.obj(literal) for literal in solver.get_model() if literal > 0}
            worlds = [
                World(
                    _atoms(formula, w, true),
                    tuple(v for v in range(w + 1, size) if ("sees", w, v) in true),
                )
                for w in range(size)
            ]
            model = hasse(Model(worlds)).generated(0)[0]
            try:
                check_model(with_validity(model, logic), logic)
            except Rejected:  # The clauses know neither width nor axioms: rule out this frame, and ask again.
                meter.charge(_SLICE)
                solver.add_clause([-pool.id(fact) if fact in true else pool.id(fact) for fact in frame])
            else:
                return model
    return None


def _modal(formula: Formula, logic: Logic, size: int, meter: Meter) -> Model | None:
    from .modal.fewest import clauses

    pool, every = IDPool(), range(size)
    with Solver(name="glucose4") as solver:
        for clause in clauses(formula, logic.modal, size, pool.id):
            meter.charge(1)
            solver.add_clause(clause)
        if not _satisfiable(solver, meter):
            return None
        true = {pool.obj(literal) for literal in solver.get_model() if literal > 0}
    worlds = [World(_atoms(formula, w, true), tuple(v for v in every if ("sees", w, v) in true)) for w in every]
    return model_for(logic, Model(worlds)).generated(0)[0]


def _atoms(formula: Formula, world: int, true: set[object]) -> frozenset[str]:
    return frozenset(name for f, name in formula.names.items() if ("forces", world, f) in true)


def _satisfiable(solver: Solver, meter: Meter) -> bool:
    while True:
        solver.conf_budget(_SLICE)
        # The argument keeps the solver from taking over Ctrl-C, and lets other threads run.
        if (satisfiable := solver.solve_limited(expect_interrupt=True)) is not None:
            return bool(satisfiable)
        meter.charge(10 * _SLICE)


def _clauses(formula: Formula, frames: Frames, size: int, height: int, pool: IDPool) -> Iterator[list[int]]:
    """Worlds are numbered so that each sees only later ones."""

    def var(*name: object) -> int:
        return int(pool.id(name))

    yield [-var("forces", 0, formula.root)]
    yield [-var("higher", 0, height + 1)]
    for w, v in combinations(range(size), 2):
        if w == 0 or frames.width == 1 or (frames.one_final and v == size - 1):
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
