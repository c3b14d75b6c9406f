"""Answers many questions of the form "is this sequent valid?". No verdict rests on an answer: they only steer."""

from functools import partial
from typing import TYPE_CHECKING

from ..goal.bitsets import bitset, members
from ..logic.formula import OR, Builder, Formula
from ..logic.kripke import Model
from ..logic.logics import Logic
from ..runtime.budget import Meter, Miss, within
from .logics import decide, incremental, small_countermodel

if TYPE_CHECKING:
    from .clausal.prover import Prover

Core = tuple[int, int]
"""Parts of the two sides that make a sequent valid, as bitsets."""

_SMALL = 20_000  # Work to spend on Kripke semantics before a prover is asked.
_MODELS = 24  # The newest countermodels, which are tried first.


class Oracle:
    """Sides are bitsets of formulas of a table, which may grow."""

    def __init__(self, builder: Builder, logic: Logic, meter: Meter) -> None:
        self.meter, self._builder, self._logic = meter, builder, logic
        self._view = Formula(builder.nodes, builder.names, 0)
        self._known: dict[Core, Core | None] = {}
        self._solver: Prover | None = None
        self._by_solver = True
        self._models: list[Model] = []

    def core(self, left: int, right: int) -> Core | None:
        if (left, right) not in self._known:
            self.meter.charge(50)
            both = left & right
            self._known[left, right] = (both & -both,) * 2 if both else self._asked(left, right)
        return self._known[left, right]

    def _asked(self, left: int, right: int) -> Core | None:
        sides = list(members(left)), list(members(right))
        if self._by_solver:
            from .clausal.cadical import guarded
            from .clausal.trace import SolverFailed

            solver, self._solver = self._solver, None  # One that is stopped half way is of no further use.
            try:
                with guarded():
                    solver = solver or incremental(self._view, self._logic)
                    found = solver and solver.core(*sides, self.meter)
            except SolverFailed:
                solver = None
            self._solver, self._by_solver = solver, solver is not None
            if solver:
                return (bitset(found[0]), bitset(found[1])) if found else None
        return (left, right) if self._is_valid(*sides) else None

    def _is_valid(self, left: list[int], right: list[int]) -> bool:
        own = Builder()
        hypotheses, cases = ([own.add(self._view.at(f)) for f in side] for side in (left, right))
        formula = own.formula(own.sequent(hypotheses, own.join(OR, cases) if cases else own.false()))
        self.meter.charge(len(formula) * (10 + len(self._models)))
        for model in self._models:
            if model.forcing(formula)[formula.root] != (1 << len(model.worlds)) - 1:
                return False
        found = within(_SMALL, partial(small_countermodel, formula, self._logic))
        if found is Miss.OUT_OF_BUDGET:
            answer = next(decide(formula, self._logic, self.meter))
            found = answer if isinstance(answer, Model) else Miss.NONE
        if isinstance(found, Model):
            self._models = [found, *self._models[: _MODELS - 1]]
        return found is Miss.NONE
