"""The `compiled` engine: semi-naive joins by generated code."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Protocol

from ..runtime.budget import Meter
from .codegen import Code, Resource, Run, compile_clause
from .program import Program, Row
from .store import Fact, Resources, Table, key_of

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


class _Readers:
    """The clauses that read one relation, and for each fact those whose guard it passes."""

    def __init__(self, codes: Sequence[tuple[int, Code]], resolve: Callable[[Resource], Any]) -> None:
        self.key = key_of(sorted({code.guard.position for _, code in codes if code.guard}))
        self.by_key: dict[object, list[tuple[int, Run]]] = {}
        self._all = [(number, code.bind(resolve), code.guard) for number, code in codes]
        self._resolve = resolve

    def select(self, row: Row) -> list[tuple[int, Run]]:
        runs = self.by_key[self.key(row)] = [
            (number, run)
            for number, run, guard in self._all
            if not guard or self._resolve(guard.resource)(row[guard.position])
        ]
        return runs


class CompiledJoins:
    """Each fact is joined, once, with itself and the facts that came before it. So no combination is tried twice."""

    def __init__(self, program: Program, clauses: Sequence[int], resources: Resources, meter: Meter) -> None:
        self._tables = {name: Table() for name in program.relations}
        resolve = resources.over(self._tables, meter.scan)
        self._axioms: list[tuple[int, Run]] = []
        codes: dict[str, list[tuple[int, Code]]] = {}
        for number in clauses:
            clause = program.clauses[number]
            for premise in program.premises(clause):
                codes.setdefault(clause.body[premise].name, []).append((number, _code(program, number, premise)))
            if not program.premises(clause):
                self._axioms.append((number, _code(program, number, -1).bind(resolve)))
        self._readers = {name: _Readers(listed, resolve) for name, listed in codes.items()}

    def start(self) -> Iterator[tuple[int, Conclusions]]:
        for number, run in self._axioms:
            yield number, run(())

    def advance(self, facts: Iterable[Fact]) -> Iterator[tuple[int, Conclusions]]:
        for fact in facts:
            if readers := self._readers.get(fact.relation):
                self._tables[fact.relation].add(fact)
                runs = readers.by_key.get(readers.key(fact.row))
                for number, run in readers.select(fact.row) if runs is None else runs:
                    yield number, run(fact.row, fact)

    def retire(self, facts: Iterable[Fact]) -> None:
        for fact in facts:
            self._tables[fact.relation].discard(fact)
