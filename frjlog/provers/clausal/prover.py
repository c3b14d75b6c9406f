"""What the clausal provers share: a SAT solver that owns the flat clauses, and the walk from a model to what it needs.

Each logic adds its jump from one world to the next.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import chain, islice

from ...logic.clausal import ClausalProof
from ...logic.formula import AND, BOX, IMP, OR
from ...logic.kripke import Model
from ...runtime.budget import Meter
from ...runtime.trampoline import Call, Resumable
from .cadical import Cadical
from .flat import Clauses
from .proof import Input, Recorder


class Prover(ABC):
    """A literal is the number of a variable, or its negation, as in the solver."""

    def __init__(self, clauses: Clauses, proving: bool) -> None:
        """Unless it is `proving`, it keeps no trace, and can be asked about any formulas of a table that grows."""
        self._table, self._clauses = clauses.formula, clauses
        self._formulas = [-1]  # By variable.
        self._variable: dict[int, int] = {}
        # For each literal that calls for a further world: one that makes this world serve instead, or else 0.
        self._demands: dict[int, int] = {}
        # For each literal, its clauses without it. Literals that call for no further world come first.
        self._duties: dict[int, list[tuple[int, ...]]] = {}
        self._costs: tuple[list[int], list[int]] = [], []
        self._loaded = 0, 0  # Flat clauses, and demands.
        # Under this variable the world must serve all its demands itself. No clause has it on the right, so no proof
        # that does not assume it can use these clauses.
        self._final = len(clauses.named) + 1
        literals, finality = self._load()
        self._formulas.append(-1)
        flats = clauses.flat
        long = [n for n, clause in enumerate(literals) if len(clause) > 1]
        self._solver = Cadical([*(literals[n] for n in long), *finality], self._final, traced=proving)
        self._recorder = Recorder(clauses, self._formulas[:-1], [flats[n] for n in long]) if proving else None
        self._given = [self._variable[f] for f in dict.fromkeys(clauses.hypotheses)] * proving
        units: list[tuple[list[int], Input]] = [
            (c, flat) for c, flat in zip(literals, flats, strict=True) if len(c) == 1
        ]
        for clause, reason in [*units, *(([v], self._formulas[v]) for v in self._given)]:
            self._add(clause, reason)
        self._work = 30 * len(self._table)

    @abstractmethod
    def _serving(self, demand: int) -> int:
        """The entry of `_demands` for the falsity of this formula."""

    @abstractmethod
    def _world(self, assumptions: list[int]) -> Call[int | list[int]]:
        """A world with these literals; or else those of them that cannot hold together."""

    @abstractmethod
    def _model(self, root: int) -> Model: ...

    def _load(self) -> tuple[list[list[int]], list[list[int]]]:
        """Gives variables to the formulas that were named since the last time; their clauses, and those of `final`."""
        clauses, variable = self._clauses, self._variable
        for f in islice(clauses.named, len(variable), None):
            variable[f] = len(self._formulas)
            self._formulas.append(f)
        true, false = self._costs
        _extend_costs(clauses, true, false)
        formulas, literals = self._formulas, []
        for flat in clauses.flat[self._loaded[0] :]:
            clause = list(dict.fromkeys([*(-variable[f] for f in flat.left), *map(variable.__getitem__, flat.right)]))
            literals.append(clause)
            owner = variable[flat.top] if flat.on_left else -variable[flat.top]
            others = [x for x in clause if x != -owner]
            others.sort(key=lambda x: true[formulas[x]] if x > 0 else false[formulas[-x]])
            self._duties.setdefault(owner, []).append(tuple(others))
        new = {-variable[f]: self._serving(f) for f in clauses.demands[self._loaded[1] :]}
        self._demands |= new
        self._loaded = len(clauses.flat), len(clauses.demands)
        return literals, [[-self._final, -failing, serving] for failing, serving in new.items() if serving]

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
            return self._model(found)
        assert self._recorder
        selector = yield self._recorder.refuting(self._solver, found)
        return self._recorder.proof(self._solver.lines(), selector)

    def countermodel(self) -> Call[Model | None]:
        found: int | list[int] = yield self._world([-self._variable[self._table.root]])
        return self._model(found) if isinstance(found, int) else None

    def _needed(self, start: list[int], model: set[int]) -> tuple[dict[int, None], list[int]]:
        """The literals that are needed, oldest first; and those among them that call for a further world."""
        needed, pending, duties, demands = dict.fromkeys(start), [], self._duties, self._demands
        todo, keys = list(needed), needed.keys()
        for literal in todo:
            if literal in demands:
                serving = demands[literal]
                if serving not in model:
                    pending.append(literal)
                    continue
                if serving not in needed:
                    needed[serving] = None
                    todo.append(serving)
            for clause in duties.get(literal, ()):
                if keys.isdisjoint(clause):
                    for other in clause:
                        if other in model:
                            needed[other] = None
                            todo.append(other)
                            break
        self._work += len(model) // 2 + 4 * len(todo) + 100
        return needed, pending

    def core(self, left: Sequence[int], right: Sequence[int], meter: Meter) -> tuple[list[int], list[int]] | None:
        """Parts of the two sides that make the sequent valid, if it is. Lemmas and worlds serve later questions too."""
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
        if unnamed:
            self._clauses.name(unnamed)
            for clause in chain(*self._load()):
                self._solver.add(clause)


def _extend_costs(clauses: Clauses, true: list[int], false: list[int]) -> None:
    """For each formula, about how many worlds its truth and its falsity call for."""
    jump = clauses.jumping == IMP
    for kind, a, b in clauses.formula.nodes[len(true) :]:
        if kind == AND:
            pair = true[a] + true[b], min(false[a], false[b])
        elif kind == OR:
            pair = min(true[a], true[b]), false[a] + false[b]
        elif kind == IMP:
            pair = jump + min(false[a], true[b]), 4 * jump + true[a] + false[b]
        elif kind == BOX:
            pair = 1 + true[a], 4 + false[a]
        else:
            pair = 0, 0
        true.append(min(pair[0], 2**30))
        false.append(min(pair[1], 2**30))
