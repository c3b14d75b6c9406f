"""Facts with their provenance, and the indexed tables that hold them."""

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from operator import itemgetter
from typing import Any

from .program import Builtins, Clause, Row

Resource = tuple[Any, ...]
"""What generated code needs from a run: ("value", name), ("enumerator", name), a service of the engine, or an
index as ("compiled" or "derived", relation, columns), given as its `get` method; with "table", the index itself."""

Resolve = Callable[[Resource], Any]


class Fact:
    """A row, and how it was first derived. The record outlives the fact's being subsumed."""

    __slots__ = ("clause", "premises", "relation", "row", "subsumed")

    def __init__(self, row: Row, clause: Clause, premises: tuple["Fact", ...]) -> None:
        self.row = row
        self.clause = clause
        self.premises = premises
        self.subsumed = False
        self.relation = clause.head.name


@cache
def key_of(columns: tuple[int, ...]) -> Callable[[Row], Any]:
    return itemgetter(*columns) if columns else lambda row: ()


class Table:
    """Facts of one relation, in order of arrival, under every index that was asked for before they came."""

    def __init__(self) -> None:
        self._indexes: dict[tuple[int, ...], tuple[Callable[[Row], Any], dict[Any, dict[Fact, None]]]] = {}

    def index(self, columns: tuple[int, ...]) -> dict[Any, dict[Fact, None]]:
        if columns not in self._indexes:
            self._indexes[columns] = key_of(columns), {}
        return self._indexes[columns][1]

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
        self.enumerator = enumerator

    def over(self, tables: Mapping[str, Table], services: Mapping[Resource, object] | None = None) -> Resolve:
        """For code that reads derived relations from these tables."""
        resolved = _Resolved(services or ())
        resolved.resources, resolved.tables = self, tables
        return resolved.__getitem__


class _Resolved(dict[Resource, Any]):
    resources: Resources
    tables: Mapping[str, Table]

    def __missing__(self, resource: Resource) -> Any:
        kind, builtins = resource[0], self.resources.builtins
        if kind == "compiled":
            if (index := builtins.indexes.get(resource)) is None:
                index, key = {}, key_of(resource[2])
                for row in builtins.rows(resource[1]):
                    index.setdefault(key(row), []).append(row)
                builtins.indexes[resource] = index
            found: object = index.get
        elif kind in ("derived", "table"):
            table = self.tables[resource[1]].index(resource[2])
            found = table.get if kind == "derived" else table
        elif kind == "value":
            found = builtins.values[resource[1]]
        else:
            found = self.resources.enumerator(resource[1])
        self[resource] = found
        return found
