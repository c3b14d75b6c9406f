"""The clausal prover: Claessen and Rosén's reduction of IPL to a SAT solver (2015), asking only for worlds that matter.

The solver owns the flat clauses. All that they leave out is this rule, for the right implications:

    Γ, A ⇒ B
    ───────── r-imp
    Γ ⇒ A → B

To find a world that forces Γ and not C, ask the solver for a model. Of that, keep only what is *needed*: Γ, ¬C, and
for each clause of a needed formula one literal that satisfies it. Each A → B that is needed to fail, and whose A is
false, calls for a world above that forces all that is needed here, and A, and not B. If there is no such world, the
solver's core gives the premise of the rule: learn its conclusion, which rules the model out, and ask again.
"""

from collections.abc import Iterable, Sequence

from ...goal.bitsets import bitset
from ...logic.formula import AND, IMP, Formula
from ...logic.kripke import Model, World
from ...runtime.trampoline import Call
from .flat import Clauses
from .proof import Discharge
from .prover import Prover


class Clausal(Prover):
    def __init__(self, table: Formula, proving: bool = True) -> None:
        super().__init__(Clauses(table, merging=proving), proving)
        self._worlds: list[World] = []
        self._forced: list[set[int]] = []  # For each world, the subformulas that it forces.
        self._holders = [0] * len(self._formulas)  # For each variable, the worlds that force it, as a bitset.
        self._evaluated = len(table)

    def _serving(self, demand: int) -> int:
        return self._variable[self._table.nodes[demand][1]]

    def _model(self, root: int) -> Model:
        return Model(self._worlds).generated(root)[0]

    def _world(self, assumptions: list[int]) -> Call[int | list[int]]:
        """Assumptions are always needed, so each world above has more of them, and the search ends."""
        if (known := self._known(assumptions)) is not None:
            return known
        # A final world calls for no others, so it is worth one slice. But it may be hard to show that there is none.
        satisfiable = self._demands and self._solver.glance([self._final, *assumptions])
        while satisfiable or (yield self._solver.solve(assumptions)):
            satisfiable = False
            needed, pending = self._needed([*self._given, *assumptions], set(self._solver.model()))
            held = [literal for literal in needed if literal > 0]
            successors = []
            for literal in pending:
                antecedent = self._demands[literal]
                consequent = -self._variable[self._table.nodes[self._formulas[-literal]][2]]
                above = yield self._world([*held, antecedent, consequent])
                if not isinstance(above, int):
                    selector = (yield self._recorder.refuting(self._solver, above)) if self._recorder else 0
                    clause = [*(-x for x in above if x not in (antecedent, consequent)), -literal]
                    self._add(clause, Discharge(selector, self._formulas[-literal]))
                    break
                successors.append(above)
            else:
                return self._new_world(held, successors)
        return self._solver.core(assumptions)

    def _known(self, literals: Sequence[int]) -> int | None:
        worlds, holders = (1 << len(self._worlds)) - 1, self._holders
        for literal in reversed(literals):
            worlds &= holders[literal] if literal > 0 else ~holders[-literal]
            if not worlds:
                return None
        return (worlds & -worlds).bit_length() - 1

    def _new_world(self, held: Iterable[int], successors: Sequence[int]) -> int:
        """It records all that the world forces, needed or not, so that it can serve again."""
        table = self._table
        forced = {f for v in held if (f := self._formulas[v]) in table.names}
        self._worlds.append(World(frozenset(table.names[f] for f in forced), tuple(sorted(set(successors)))))
        self._forced.append(forced)
        self._evaluate(len(self._worlds) - 1, 0)
        bit = 1 << len(self._worlds) - 1
        for f in forced & self._variable.keys():
            self._holders[self._variable[f]] |= bit
        self._work += len(table)
        return len(self._worlds) - 1

    def _evaluate(self, world: int, start: int) -> None:
        """Which formulas of the table it forces, from `start` on."""
        forced, above = self._forced[world], [self._forced[w] for w in self._worlds[world].successors]
        everywhere = set.intersection(*above) if above and not start else None
        for f, (kind, a, b) in enumerate(self._table.nodes[start:] if start else self._table.nodes, start):
            if kind == IMP:
                holds = (b in forced or a not in forced) and (
                    all(f in other for other in above) if everywhere is None else f in everywhere
                )
            else:
                holds = (a in forced and b in forced) if kind == AND else (a in forced or b in forced)
            if holds:
                forced.add(f)

    def _catch_up(self, unnamed: list[tuple[int, bool]]) -> None:
        if self._evaluated < len(self._table):
            for world in range(len(self._worlds)):
                self._evaluate(world, self._evaluated)
            self._evaluated = len(self._table)
        super()._catch_up(unnamed)
        for f in self._formulas[len(self._holders) :]:
            self._holders.append(bitset([w for w, forced in enumerate(self._forced) if f in forced]))
