"""The derived facts of one run, with subsumption."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from ..runtime.budget import Meter, OutOfWork
from .program import Builtins, Clause, Program, Row
from .store import Fact, Resources
from .subsumption import Method, Subsumption, index_for, method_for

FULL, AFTER = "full", "after"  # The third mode, `forward`, is neither.


def metered_resources(builtins: Builtins, meter: Meter) -> Resources:
    def enumerator(name: str) -> Callable[..., Iterable[int]]:
        def values(*arguments: int) -> Iterator[int]:
            for value in builtins.values[name](*arguments[:-1]):  # The last is the focus, which saturation lacks.
                meter.charge(5)
                yield value

        return values

    return Resources(builtins, enumerator)


def _methods(program: Program) -> list[tuple[str, Method]]:
    return [(clause.head.name, method_for(program, clause)) for clause in program.subsumptions]


class Database:
    """Under `full` subsumption no kept fact subsumes another. Of two that subsume each other, the older stays."""

    def __init__(self, program: Program, resources: Resources, meter: Meter, subsumption: str = FULL) -> None:
        self.facts: dict[str, dict[Fact, None]] = {name: {} for name in program.relations}
        self.retired: list[Fact] = []  # Subsumed since the engine last looked.
        self.subsumed = dict.fromkeys(program.relations, 0)  # On arrival or later.
        self._seen: dict[str, set[Row]] = {name: set() for name in program.relations}
        self._backward = subsumption == FULL
        self._meter = meter
        self._subsumptions: dict[str, list[Subsumption]] = {name: [] for name in program.relations}
        for relation, method in (
            program.cached("subsumption", partial(_methods, program)) if subsumption != AFTER else ()
        ):
            self._subsumptions[relation].append(index_for(relation, method, resources, meter))

    def subsumer(self, relation: str, row: Row) -> Fact | None:
        for index in self._subsumptions[relation]:
            if fact := index.subsumer(row):
                return fact
        return None

    def has(self, relation: str, row: Row) -> bool:
        """Whether the row was derived, or is subsumed."""
        return row in self._seen[relation] or self.subsumer(relation, row) is not None

    def add(self, row: Row, clause: Clause, premises: tuple[Fact, ...]) -> Fact | None:
        """The new fact, unless the row was met before or is subsumed."""
        relation = clause.head.name
        seen = self._seen[relation]
        if row in seen:
            return None
        seen.add(row)
        meter = self._meter
        meter.spent += 20  # As `charge`, without the call.
        if meter.spent > meter.budget:
            raise OutOfWork
        indexes, facts, fact = self._subsumptions[relation], self.facts[relation], Fact(row, clause, premises)
        if len(indexes) == 1:
            redundant = indexes[0].admit(fact)
        elif self.subsumer(relation, row):
            redundant = None
        else:
            redundant = [old for index in indexes for old in index.admit(fact) or ()]
        if redundant is None:
            self.subsumed[relation] += 1
            return None
        for old in redundant if self._backward else ():
            if not old.subsumed:
                old.subsumed = True
                del facts[old]
                self.retired.append(old)
                self.subsumed[relation] += 1
                for index in indexes:
                    index.discard(old)
        facts[fact] = None
        return fact
