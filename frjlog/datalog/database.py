"""The derived facts of one run, with subsumption, and the meter of the work spent on them."""

from collections.abc import Callable, Iterable, Iterator, Sized
from typing import TypeVar

from .codegen import Code, Run, compile_clause
from .program import Builtins, Clause, Program, Row
from .store import Fact, Resources, Table

FULL, FORWARD, AFTER = "full", "forward", "after"
S = TypeVar("S", bound=Sized)


class OutOfWork(Exception):
    """The budget is spent. It is counted in steps and not in seconds, so that runs can be repeated."""


class Meter:
    def __init__(self, budget: float = float("inf")) -> None:
        self.budget = budget
        self.spent = 0
        self.attempts = 0  # Premises tried, and choices made by enumerators.

    def charge(self, work: int) -> None:
        self.spent += work
        if self.spent > self.budget:
            raise OutOfWork

    def scan(self, rows: S) -> S:
        self.attempts += len(rows)
        self.charge(len(rows) + 2)
        return rows

    def compare(self, rows: S) -> S:
        self.charge(len(rows) + 2)
        return rows


def metered_resources(builtins: Builtins, meter: Meter) -> Resources:
    def enumerator(name: str) -> Callable[..., Iterable[int]]:
        def values(*arguments: int) -> Iterator[int]:
            for value in builtins.values[name](*arguments[:-1]):  # The last is the focus, which saturation lacks.
                meter.attempts += 1
                meter.charge(5)
                yield value

        return values

    return Resources(builtins, enumerator)


def _subsumption_code(program: Program) -> list[tuple[str, Code, Code]]:
    """A subsumption is a clause with two atoms. Given the left it finds subsumers; given the right, the subsumed."""
    if "subsumption" not in program.compiled:
        codes = []
        for clause in program.subsumptions:
            subsumer, *conditions = clause.body
            bare = clause.head._replace(args=())
            forward = compile_clause(program, clause._replace(head=bare), clause.head.args, metered=True)
            converse = clause._replace(head=bare, body=(clause.head, *conditions))
            codes.append((bare.name, forward, compile_clause(program, converse, subsumer.args, metered=True)))
        program.compiled["subsumption"] = codes
    return list(program.compiled["subsumption"])


class Database:
    """Under `full` subsumption no kept fact subsumes another. Of two that subsume each other, the older stays."""

    def __init__(self, program: Program, resources: Resources, meter: Meter, subsumption: str = FULL) -> None:
        self.facts: dict[str, dict[Fact, None]] = {name: {} for name in program.relations}
        self.retired: list[Fact] = []  # Subsumed since the engine last looked.
        self.subsumed = dict.fromkeys(program.relations, 0)  # On arrival or later.
        self._seen: dict[str, set[Row]] = {name: set() for name in program.relations}
        self._tables = {name: Table() for name in program.relations}
        self._forward: dict[str, list[Run]] = {name: [] for name in program.relations}
        self._backward: dict[str, list[Run]] = {name: [] for name in program.relations}
        resolve = resources.over(self._tables, meter.compare)
        for name, forward, backward in _subsumption_code(program) if subsumption != AFTER else ():
            self._forward[name].append(forward.bind(resolve))
            if subsumption == FULL:
                self._backward[name].append(backward.bind(resolve))

    def subsumer(self, relation: str, row: Row) -> Fact | None:
        for find in self._forward[relation]:
            for _, (fact,) in find(row):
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
        if self.subsumer(relation, row):
            self.subsumed[relation] += 1
            return None
        table, facts = self._tables[relation], self.facts[relation]
        for find in self._backward[relation]:
            for _, (old,) in list(find(row)):
                if not old.subsumed:
                    old.subsumed = True
                    table.discard(old)
                    del facts[old]
                    self.retired.append(old)
                    self.subsumed[relation] += 1
        fact = Fact(row, clause, premises)
        table.add(fact)
        facts[fact] = None
        return fact
