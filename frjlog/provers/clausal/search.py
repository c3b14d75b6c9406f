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
from itertools import chain, islice

from ...goal.bitsets import bitset
from ...logic.clausal import ClausalProof
from ...logic.formula import AND, IMP, OR, Formula
from ...logic.kripke import Model, World
from ...runtime.budget import Meter
from ...runtime.trampoline import Call, Resumable
from .cadical import Cadical
from .flat import Clauses
from .proof import Discharge, Input, Recorder


class Clausal:
    """A literal is the number of a variable, or its negation, as in the solver."""

    def __init__(self, table: Formula, proving: bool = True) -> None:
        """Unless it is `proving`, it keeps no trace, and can be asked about any formulas."""
        self._table, self._clauses = table, Clauses(table, merging=proving)
        self._formulas = [-1]  # By variable.
        self._variable: dict[int, int] = {}
        self._implications: dict[int, tuple[int, int]] = {}
        # For each literal, its clauses without it. Literals that call for no further world come first.
        self._duties: dict[int, list[tuple[int, ...]]] = {}
        self._costs: tuple[list[int], list[int]] = [], []
        self._loaded = 0, 0  # Flat clauses, and implications.
        self._worlds: list[World] = []
        self._forced: list[set[int]] = []  # For each world, the subformulas that it forces.
        self._holders = [0]  # For each variable, the worlds that force it, as a bitset.
        # Under this variable the world is final: an implication fails only if its antecedent holds. No clause has it
        # on the right, so no proof that does not assume it can use these clauses.
        self._final = len(self._clauses.named) + 1
        literals, finality = self._load()
        self._formulas.append(-1)
        self._holders.append(0)
        flats = self._clauses.flat
        long = [n for n, clause in enumerate(literals) if len(clause) > 1]
        self._solver = Cadical([*(literals[n] for n in long), *finality], self._final, traced=proving)
        self._recorder = Recorder(self._clauses, self._formulas[:-1], [flats[n] for n in long]) if proving else None
        self._given = [self._variable[f] for f in dict.fromkeys(self._clauses.hypotheses)] * proving
        units: list[tuple[list[int], Input]] = [
            (c, flat) for c, flat in zip(literals, flats, strict=True) if len(c) == 1
        ]
        for clause, reason in [*units, *(([v], self._formulas[v]) for v in self._given)]:
            self._add(clause, reason)
        self._work = 30 * len(table)

    def _load(self) -> tuple[list[list[int]], list[list[int]]]:
        """Gives variables to the formulas that were named since the last time; their clauses, and those of `final`."""
        clauses, variable, nodes = self._clauses, self._variable, self._table.nodes
        for f in islice(clauses.named, len(variable), None):
            variable[f] = len(self._formulas)
            self._formulas.append(f)
            self._holders.append(0)
        true, false = self._costs
        _extend_costs(self._table, true, false)
        formulas, literals = self._formulas, []
        for flat in clauses.flat[self._loaded[0] :]:
            clause = list(dict.fromkeys([*(-variable[f] for f in flat.left), *map(variable.__getitem__, flat.right)]))
            literals.append(clause)
            owner = variable[flat.top] if flat.on_left else -variable[flat.top]
            others = [x for x in clause if x != -owner]
            others.sort(key=lambda x: true[formulas[x]] if x > 0 else false[formulas[-x]])
            self._duties.setdefault(owner, []).append(tuple(others))
        new = {
            -variable[f]: (variable[nodes[f][1]], -variable[nodes[f][2]]) for f in clauses.demands[self._loaded[1] :]
        }
        self._implications |= new
        self._loaded = len(clauses.flat), len(clauses.demands)
        return literals, [[-self._final, -failing, antecedent] for failing, (antecedent, _) in new.items()]

    def _add(self, clause: list[int], reason: Input) -> None:
        number = self._solver.add(clause)
        if self._recorder:
            self._recorder.inputs[number] = reason

    @property
    def work(self) -> int:
        """In the units of `Meter`."""
        return self._work + self._solver.work

    def search(self) -> Call[ClausalProof | Model]:
        found: int | list[int] = yield self._world([-self._variable[self._clauses.conclusion]])
        if isinstance(found, int):
            return Model(self._worlds).generated(found)[0]
        assert self._recorder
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
                    selector = (yield self._recorder.refuting(self._solver, above)) if self._recorder else 0
                    clause = [*(-x for x in above if x not in (antecedent, consequent)), -literal]
                    self._add(clause, Discharge(selector, self._formulas[-literal]))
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


class Incremental(Clausal):
    """One solver for many questions about a table that grows. Its lemmas and its worlds serve again."""

    def __init__(self, table: Formula) -> None:
        super().__init__(table, proving=False)
        self._evaluated = len(table)

    def core(self, left: Sequence[int], right: Sequence[int], meter: Meter) -> tuple[list[int], list[int]] | None:
        """Parts of the two sides that make the sequent valid, if it is."""
        seen, before = self._clauses.seen, self.work
        self._catch_up(
            [(f, side) for side, own in ((True, left), (False, right)) for f in own if (f, side) not in seen]
        )
        variable = self._variable
        asking = Resumable(self._world([*(variable[f] for f in left), *(-variable[f] for f in right)]))
        found = asking.resume(lambda: meter.spent + self.work - before > meter.budget)
        meter.charge(self.work - before)
        if not isinstance(found, list):
            return None
        return [self._formulas[x] for x in found if x > 0], [self._formulas[-x] for x in found if x < 0]

    def _catch_up(self, unnamed: list[tuple[int, bool]]) -> None:
        if self._evaluated < len(self._table):
            for world in range(len(self._worlds)):
                self._evaluate(world, self._evaluated)
            self._evaluated = len(self._table)
        if unnamed:
            known = len(self._formulas)
            self._clauses.name(unnamed)
            for clause in chain(*self._load()):
                self._solver.add(clause)
            for v, f in enumerate(self._formulas[known:], known):
                self._holders[v] = bitset([w for w, forced in enumerate(self._forced) if f in forced])


def _extend_costs(table: Formula, true: list[int], false: list[int]) -> None:
    """For each formula, about how many worlds its truth and its falsity call for."""
    for kind, a, b in table.nodes[len(true) :]:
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
