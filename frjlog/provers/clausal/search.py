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

from ...goal.numbering import Goal, falsum_as_atom
from ...logic.clausal import ClausalProof
from ...logic.formula import AND, IMP, OR, Formula
from ...logic.kripke import Model, World
from ...runtime.trampoline import Call
from .cadical import Cadical
from .flat import Clauses
from .proof import Discharge, Recorder


class Clausal:
    """A literal is the number of a variable, or its negation, as in the solver."""

    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        self._table = table = falsum_as_atom(goal.formula) if goal.minimal else goal.formula
        self._clauses = clauses = Clauses(table)
        self._formulas = [-1, *clauses.named]  # By variable.
        self._variable = variable = {f: v for v, f in enumerate(self._formulas)}
        self._implications = {
            -variable[f]: (variable[table.nodes[f][1]], -variable[table.nodes[f][2]]) for f in clauses.implications
        }
        # For each literal, its clauses without it. Literals that call for no further world come first.
        self._duties: dict[int, list[tuple[int, ...]]] = {}
        cost = _costs(table, self._formulas)
        literals = []
        for flat in clauses.flat:
            clause = list(dict.fromkeys([*(-variable[f] for f in flat.left), *map(variable.__getitem__, flat.right)]))
            literals.append(clause)
            owner = variable[flat.top] if flat.on_left else -variable[flat.top]
            self._duties.setdefault(owner, []).append(
                tuple(sorted((x for x in clause if x != -owner), key=cost.__getitem__))
            )
        long = [n for n, clause in enumerate(literals) if len(clause) > 1]
        # Under this variable the world is final: an implication fails only if its antecedent holds. No clause has it
        # on the right, so no proof that does not assume it can use these clauses.
        self._final = len(self._formulas)
        finality = [[-self._final, -failing, antecedent] for failing, (antecedent, _) in self._implications.items()]
        self._solver = Cadical([*(literals[n] for n in long), *finality], self._final)
        self._recorder = Recorder(clauses, self._formulas, [clauses.flat[n] for n in long])
        for flat, clause in zip(clauses.flat, literals, strict=True):
            if len(clause) == 1:
                self._recorder.inputs[self._solver.add(clause)] = flat
        self._given = [variable[f] for f in dict.fromkeys(clauses.hypotheses)]
        for v in self._given:
            self._recorder.inputs[self._solver.add([v])] = self._formulas[v]
        self._worlds: list[World] = []
        self._forced: list[set[int]] = []  # For each world, the subformulas that it forces.
        self._holders = [0] * len(self._formulas)  # For each variable, the worlds that force it, as a bitset.
        self._work = 30 * len(table)

    @property
    def work(self) -> int:
        """In the units of `Meter`."""
        return self._work + self._solver.work

    def search(self) -> Call[ClausalProof | Model]:
        found: int | list[int] = yield self._world([-self._variable[self._clauses.conclusion]])
        if isinstance(found, int):
            return Model(self._worlds).generated(found)[0]
        selector = yield self._recorder.refuting(self._solver, found)
        return self._recorder.proof(self._solver.lines(), selector)

    def _world(self, assumptions: list[int]) -> Call[int | list[int]]:
        """A world with these literals; or else those of them that cannot hold together.

        Assumptions are always needed, so each world above has more of them, and the search ends.
        """
        if (known := self._known(assumptions)) is not None:
            return known
        # A final world calls for no others, so it is worth one slice. But it may be hard to show that there is none.
        satisfiable = self._implications and self._solver.glance([self._final, *assumptions])
        while satisfiable or (yield self._solver.solve(assumptions)):
            satisfiable = False
            needed, pending = self._needed([*self._given, *assumptions], set(self._solver.model()))
            held = [literal for literal in needed if literal > 0]
            successors = []
            for literal in pending:
                antecedent, consequent = self._implications[literal]
                above = yield self._world([*held, antecedent, consequent])
                if not isinstance(above, int):
                    selector = yield self._recorder.refuting(self._solver, above)
                    clause = [*(-x for x in above if x not in (antecedent, consequent)), -literal]
                    self._recorder.inputs[self._solver.add(clause)] = Discharge(selector, self._formulas[-literal])
                    break
                successors.append(above)
            else:
                return self._new_world(held, successors)
        return self._solver.core(assumptions)

    def _needed(self, start: list[int], model: set[int]) -> tuple[dict[int, None], list[int]]:
        """The literals that are needed, oldest first; and those among them that call for a world above."""
        needed, pending, duties, implications = dict.fromkeys(start), [], self._duties, self._implications
        todo, keys = list(needed), needed.keys()
        for literal in todo:
            if literal in implications:
                antecedent = implications[literal][0]
                if antecedent not in model:
                    pending.append(literal)
                    continue
                if antecedent not in needed:
                    needed[antecedent] = None
                    todo.append(antecedent)
            for clause in duties.get(literal, ()):
                if keys.isdisjoint(clause):
                    for other in clause:
                        if other in model:
                            needed[other] = None
                            todo.append(other)
                            break
        self._work += len(model) // 2 + 4 * len(todo) + 100
        return needed, pending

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
        above = set.intersection(*(self._forced[w] for w in successors)) if successors else None
        for f, (kind, a, b) in enumerate(table.nodes):
            if kind == IMP:
                holds = (b in forced or a not in forced) and (above is None or f in above)
            else:
                holds = (a in forced and b in forced) if kind == AND else (a in forced or b in forced)
            if holds:
                forced.add(f)
        bit = 1 << len(self._forced)
        self._forced.append(forced)
        for f in forced & self._variable.keys():
            self._holders[self._variable[f]] |= bit
        self._work += len(table)
        return len(self._worlds) - 1


def _costs(table: Formula, formulas: Sequence[int]) -> dict[int, int]:
    """For each literal, about how many worlds it calls for."""
    true: list[int] = []
    false: list[int] = []
    for kind, a, b in table.nodes:
        if kind == AND:
            pair = true[a] + true[b], min(false[a], false[b])
        elif kind == OR:
            pair = min(true[a], true[b]), false[a] + false[b]
        elif kind == IMP:
            pair = 1 + min(false[a], true[b]), 4 + true[a] + false[b]
        else:
            pair = 0, 0
        true.append(min(pair[0], 2**30))
        false.append(min(pair[1], 2**30))
    return {sign * v: costs[f] for v, f in enumerate(formulas) for sign, costs in ((1, true), (-1, false))}
