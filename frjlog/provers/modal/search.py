"""The clausal prover with the jump of modal logic.

Each □A that a model of the clauses needs to fail calls for a world with ¬A, and with what the needed boxes carry
there. If there is no such world, the solver's core is the premise of r-box: learn its conclusion, and ask again.

On symmetric and euclidean frames the new world's boxes act on this one too. So it is *barred* from each box that would
ask more of this world than is needed here. If a bar is in the core, this world tries to give what was asked.
"""

from collections.abc import Mapping, Sequence

from ...logic.formula import Builder, Formula
from ...logic.kripke import Model, World
from ...logic.modal.frames import ACYCLIC, EUCLIDEAN, REFLEXIVE, SERIAL, SYMMETRIC, TRANSITIVE, Conditions
from ...logic.modal.kripke import ModalModel
from ...runtime.trampoline import Call
from ..clausal.proof import Derived, Discharge
from ..clausal.prover import Prover
from .flat import ModalClauses
from .worlds import Worlds

Carried = Mapping[int, int]
"""For each literal of the next world, the literal of this one that gives it."""

_PATIENCE = 3  # Slices of the solver.
_MANY = 3  # False boxes of one world, from which on it pays to look ahead.
_ANY = 0  # In place of a false box, where a serial frame calls for just any world.


class Modal(Prover):
    def __init__(self, table: Formula, conditions: Conditions, proving: bool = True) -> None:
        self._conditions = conditions
        self._flat = ModalClauses(table, conditions, merging=proving)
        super().__init__(self._flat, proving)
        self._worlds = Worlds()
        self._bodies: dict[int, int] = {}  # For each box that may be needed to hold, or to fail: the same of its body.
        self._boxes: set[int] = set()
        self._atoms: set[int] = set()
        self._asked: set[int] = set()  # The literals that a world can be asked for.
        self._failures: dict[int, int] = {}  # For each false box, when it last had no world.
        self.builder: Builder | None = None  # The table, if the proof needs further formulas.
        self._index()

    def _serving(self, demand: int) -> int:
        return -self._variable[self._table.nodes[demand][1]] if REFLEXIVE in self._conditions else 0

    def _catch_up(self, unnamed: list[tuple[int, bool]]) -> None:
        super()._catch_up(unnamed)
        if unnamed:
            self._index()

    def _index(self) -> None:
        variable, nodes = self._variable, self._table.nodes
        for sign, boxes in ((1, self._flat.boxes), (-1, self._flat.demands)):
            self._bodies |= {sign * variable[f]: sign * variable[nodes[f][1]] for f in boxes}
        self._boxes = {variable[f] for f in self._flat.boxes}
        self._atoms = {variable[f] for f in self._table.names if f in variable}
        self._asked = {*self._bodies.values(), *self._boxes}

    def _model(self, root: int) -> Model:
        return ModalModel(self._worlds.worlds, root, self._conditions).generated(root)[0]

    def _world(self, assumptions: list[int], barred: Sequence[int] = ()) -> Call[int | list[int]]:
        worlds, solver, asked = self._worlds, self._solver, [*assumptions, *barred]
        if (known := worlds.find(assumptions, barred)) is not None:
            return known
        wanted: dict[int, None] = {}  # What the worlds that this one sees have asked of it.
        while (yield self._solve(asked)):
            model = set(solver.model())
            needed, pending = self._needed([*assumptions, *filter(model.__contains__, wanted)], model)
            world = worlds.open(list(filter(self._asked.__contains__, needed)))
            carried, bars = self._carried(needed), self._bars(needed)
            pending.sort(key=lambda literal: -self._failures.get(literal, 0))
            if len(pending) >= _MANY:
                yield self._look_ahead(pending, [*carried, *bars])
            successors = []
            for literal in pending or [_ANY] * (SERIAL in self._conditions):
                own = self._own(literal)
                above = yield self._world([*own, *carried], list(bars))
                if not isinstance(above, int):
                    worlds.withdraw()
                    reasons = {**bars, **carried}
                    wanted |= {-bars[x]: None for x in above if x in bars}
                    # If the false box had no part in it, any other would fare alike.
                    failing = [literal] if any(x in above for x in own) else self._alike(pending)
                    yield self._learn(above, [-reasons[x] for x in above if x not in own], failing)
                    break
                successors.append(above)
            else:
                atoms = frozenset(self._table.names[self._formulas[v]] for v in self._atoms.intersection(needed))
                worlds.finish(World(atoms, tuple(sorted(set(successors)))))
                return world
        return solver.core(asked)

    def _solve(self, asked: list[int]) -> Call[bool]:
        """Where the solver takes long, it may be lost in a counting problem."""
        if (satisfiable := (yield self._solver.solve(asked, _PATIENCE))) is not None:
            return bool(satisfiable)
        from ..counting.choices import Choices

        formulas, variable = self._formulas, self._variable
        choices = Choices(self._flat.flat, [formulas[x] if x > 0 else ~formulas[-x] for x in asked])
        self._work += 10 * len(self._flat.flat)
        if self._recorder and (crowd := choices.crowd()):
            from ..counting.proof import Counting

            self.builder = self.builder or Builder(self._table)
            clause, step = Counting(choices, self.builder, self._recorder).refute(crowd)
            self._add([variable[f] if f >= 0 else -variable[~f] for f in sorted(clause)], Derived(step))
        elif (chosen := choices.guess()) and self._solver.glance([*asked, *map(variable.__getitem__, chosen)]):
            return True
        return bool((yield self._solver.solve(asked)))

    def _own(self, literal: int) -> list[int]:
        """What a false box asks of its world."""
        return [self._bodies[literal], *[-literal] * (ACYCLIC in self._conditions)] if literal else []

    def _look_ahead(self, pending: list[int], carried: Sequence[int]) -> Call[None]:
        """Puts first a false box that fails at once, before the others grow worlds that would then be in vain."""
        for literal in pending:
            if not (yield self._solve([*self._own(literal), *carried])):
                pending[:] = [literal, *(other for other in pending if other != literal)]
                return

    def _carried(self, needed: Mapping[int, None]) -> Carried:
        boxes = list(filter(self._boxes.__contains__, needed))
        carried = dict(zip(map(self._bodies.__getitem__, boxes), boxes, strict=True))
        if TRANSITIVE not in self._conditions:
            return carried
        return ({} if REFLEXIVE in self._conditions else carried) | dict(zip(boxes, boxes, strict=True))

    def _bars(self, needed: Mapping[int, None]) -> Carried:
        if EUCLIDEAN in self._conditions:
            return {-box: -box for box in sorted(self._boxes) if box not in needed}
        if SYMMETRIC in self._conditions:
            return {-box: -self._bodies[box] for box in sorted(self._boxes) if self._bodies[box] not in needed}
        return {}

    def _alike(self, pending: list[int]) -> list[int]:
        return [_ANY] if SERIAL in self._conditions or REFLEXIVE in self._conditions else pending

    def _learn(self, core: Sequence[int], side: Sequence[int], failing: Sequence[int]) -> Call[None]:
        selector = (yield self._recorder.refuting(self._solver, core)) if self._recorder else 0
        formulas = self._formulas
        for literal in failing:
            self._failures[literal] = self._work
            clause = list(dict.fromkeys([*side, *[-literal] * bool(literal)]))
            spelled = frozenset(formulas[x] if x > 0 else ~formulas[-x] for x in clause)
            self._add(clause, Discharge(selector, formulas[-literal] if literal else None, spelled))
