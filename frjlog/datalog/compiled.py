"""The `compiled` engine: semi-naive joins by generated code."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Protocol

from ..runtime.budget import Meter
from .codegen import Code, Run, compile_clause
from .program import Program, Row
from .store import Fact, Resources, Table

Conclusions = Iterable[tuple[Row, tuple[Fact, ...]]]


class Joins(Protocol):
    """Applies some of a program's clauses, named by index, to the facts that it has been given."""

    def start(self) -> Iterator[tuple[int, Conclusions]]:
        """The conclusions of the clauses that have no derived premise."""

    def advance(self, facts: Iterable[Fact]) -> Iterator[tuple[int, Conclusions]]:
        """Takes in the facts, and yields the conclusions that need at least one of them."""

    def retire(self, facts: Iterable[Fact]) -> None:
        """Forgets subsumed facts."""


Engine = Callable[[Program, Sequence[int], Resources, Meter], Joins]


def _code(program: Program, number: int, premise: int) -> Code:
    clause = program.clauses[number]
    given = clause.body[premise].args if premise >= 0 else ()
    key = ("saturate", number, premise)
    return program.cached(key, lambda: compile_clause(program, clause, given, premise, metered=True))


class CompiledJoins:
    """Each fact is joined, once, with itself and the facts that came before it. So no combination is tried twice."""

    def __init__(self, program: Program, clauses: Sequence[int], resources: Resources, meter: Meter) -> None:
        self._tables = {name: Table() for name in program.relations}
        self._axioms: list[tuple[int, Run]] = []
        self._readers: dict[str, list[tuple[int, Run]]] = {name: [] for name in program.relations}
        resolve = resources.over(self._tables, meter.scan)
        for number in clauses:
            clause = program.clauses[number]
            for premise in program.premises(clause) or [-1]:
                runs = self._readers[clause.body[premise].name] if premise >= 0 else self._axioms
                runs.append((number, _code(program, number, premise).bind(resolve)))

    def start(self) -> Iterator[tuple[int, Conclusions]]:
        for number, run in self._axioms:
            yield number, run(())

    def advance(self, facts: Iterable[Fact]) -> Iterator[tuple[int, Conclusions]]:
        for fact in facts:
            self._tables[fact.relation].add(fact)
            for number, run in self._readers[fact.relation]:
                yield number, run(fact.row, fact)

    def retire(self, facts: Iterable[Fact]) -> None:
        for fact in facts:
            self._tables[fact.relation].discard(fact)
