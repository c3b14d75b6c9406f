"""Facts with their provenance, and the indexed tables that hold them."""

from collections.abc import Callable, Iterable, Sequence
from operator import itemgetter
from typing import Any

from .program import Builtins, Clause, Row


class Fact:
    """A row, and how it was first derived. The record outlives the fact's being subsumed."""

    __slots__ = ("clause", "premises", "relation", "row", "subsumed")

    def __init__(self, row: Row, clause: Clause, premises: tuple["Fact", ...]) -> None:
        self.row = row
        self.clause = clause
        self.premises = premises
        self.subsumed = False
        self.relation = clause.head.name


def key_of(columns: Sequence[int]) -> Callable[[Row], Any]:
    return itemgetter(*columns) if columns else lambda row: ()


class Table:
    """Facts of one relation, in order of arrival, under every index that was asked for before they came."""

    def __init__(self) -> None:
        self._indexes: dict[tuple[int, ...], tuple[Callable[[Row], Any], dict[Any, dict[Fact, None]]]] = {}

    def index(self, columns: tuple[int, ...]) -> dict[Any, dict[Fact, None]]:
        return self._indexes.setdefault(columns, (key_of(columns), {}))[1]

    def add(self, fact: Fact) -> None:
        for key, index in self._indexes.values():
            index.setdefault(key(fact.row), {})[fact] = None

    def discard(self, fact: Fact) -> None:
        for key, index in self._indexes.values():
            if bucket := index.get(key(fact.row)):
                bucket.pop(fact, None)

    def clear(self) -> None:
        for _, index in self._indexes.values():
            index.clear()


class Resources:
    """Gives generated code the built-ins of one run. Indexes of compiled relations are built once."""

    def __init__(self, builtins: Builtins, enumerator: Callable[[str], Callable[..., Iterable[int]]]) -> None:
        self.builtins = builtins
        self._enumerator = enumerator
        self._indexes: dict[tuple[str, tuple[int, ...]], dict[Any, list[Row]]] = {}

    def over(self, tables: dict[str, Table], spend: object = None) -> Callable[[tuple[Any, ...]], Any]:
        """A resolver of resources for code that reads derived relations from these tables."""

        def resolve(resource: tuple[Any, ...]) -> Any:
            match resource:
                case ("derived", name, columns):
                    return tables[name].index(columns).get
                case ("compiled", name, columns):
                    return self._compiled(name, columns).get
                case ("value", name):
                    return self.builtins.values[name]
                case ("enumerator", name):
                    return self._enumerator(name)
            return spend

        return resolve

    def _compiled(self, name: str, columns: tuple[int, ...]) -> dict[Any, list[Row]]:
        if (name, columns) not in self._indexes:
            index = self._indexes[name, columns] = {}
            key = key_of(columns)
            for row in self.builtins.rows(name):
                index.setdefault(key(row), []).append(row)
        return self._indexes[name, columns]
