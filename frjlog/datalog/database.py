"""The derived facts of one run, with subsumption."""

from collections.abc import Callable, Iterable, Iterator

from ..runtime.budget import Meter
from .program import Builtins, Clause, Program, Row
from .store import Fact, Resources
from .subsumption import Subsumption, index_for

FULL, AFTER = "full", "after"  # The third mode, `forward`, is neither.


def metered_resources(builtins: Builtins, meter: Meter) -> Resources:
    def enumerator(name: str) -> Callable[..., Iterable[int]]:
        def values(*arguments: int) -> Iterator[int]:
            for value in builtins.values[name](*arguments[:-1]):  # The last is the focus, which saturation lacks.
                meter.attempts += 1
                meter.charge(5)
                yield value

        return values

    return Resources(builtins, enumerator)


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
        for number, clause in enumerate(program.subsumptions if subsumption != AFTER else ()):
            index = index_for(
                program,
                number,
                resources.builtins.width,
                lambda tables: resources.over(tables, meter.compare),
                meter.charge,
            )
            self._subsumptions[clause.head.name].append(index)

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
        self._meter.charge(20)
        indexes, facts = self._subsumptions[relation], self.facts[relation]
        redundant: list[Fact] = []
        for index in indexes:
            if (found := index.subsumed(row)) is None:
                self.subsumed[relation] += 1
                return None
            redundant += found
        for old in dict.fromkeys(redundant) if redundant and self._backward else ():
            old.subsumed = True
            del facts[old]
            self.retired.append(old)
            self.subsumed[relation] += 1
            for index in indexes:
                index.discard(old)
        fact = Fact(row, clause, premises)
        facts[fact] = None
        for index in indexes:
            index.add(fact)
        return fact
