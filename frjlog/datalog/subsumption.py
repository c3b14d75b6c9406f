"""Finding the facts that subsume a row, and those that it subsumes, under one subsumption clause."""

from collections.abc import Callable, Iterator
from typing import Any, Protocol

from .codegen import Resource, compile_clause
from .program import Clause, Program, Row
from .store import Fact, Table, key_of

Resolver = Callable[[dict[str, Table]], Callable[[Resource], Any]]


class Subsumption(Protocol):
    def add(self, fact: Fact) -> None: ...

    def discard(self, fact: Fact) -> None: ...

    def subsumers(self, row: Row) -> Iterator[Fact]:
        """The oldest first."""

    def subsumed(self, row: Row) -> Iterator[Fact]: ...


def index_for(program: Program, number: int, resolver: Resolver, charge: Callable[[int], None]) -> Subsumption:
    """The fast kind if the clause only says that some columns are equal and others are subsets."""
    clause = program.subsumptions[number]
    subsumer, *conditions = clause.body
    if all(term.op == "var" for literal in (clause.head, *clause.body) for term in literal.args):
        pairs = [(a.name, b.name) for a, b in zip(clause.head.args, subsumer.args, strict=True)]
        names = [name for pair in pairs for name in set(pair)]
        directions = {pair: (i, True) for i, pair in enumerate(pairs)}
        directions |= {(b, a): (i, False) for i, (a, b) in enumerate(pairs)}
        tests = [(c.args[0].name, c.args[1].name) if c.op == "<=" else None for c in conditions]
        if len(names) == len(set(names)) and all(test in directions for test in tests):
            equal = [i for i, (a, b) in enumerate(pairs) if a == b]
            return _Sliced(equal, [directions[test] for test in tests if test], charge)
    return _Scanned(program, number, clause, resolver)


class _Scanned(Table):
    """Any conditions. The clause has two atoms: given the left it finds subsumers, and given the right the subsumed."""

    def __init__(self, program: Program, number: int, clause: Clause, resolver: Resolver) -> None:
        super().__init__()
        subsumer, *conditions = clause.body
        forward = clause._replace(head=clause.head._replace(args=()))
        backward = forward._replace(body=(clause.head, *conditions))
        codes = program.cached(
            ("subsumption", number),
            lambda: (
                compile_clause(program, forward, clause.head.args, metered=True),
                compile_clause(program, backward, subsumer.args, metered=True),
            ),
        )
        resolve = resolver({clause.head.name: self})
        self._forward, self._backward = (code.bind(resolve) for code in codes)

    def subsumers(self, row: Row) -> Iterator[Fact]:
        return (fact for _, (fact,) in self._forward(row))

    def subsumed(self, row: Row) -> Iterator[Fact]:
        return (fact for _, (fact,) in self._backward(row))


class _Bucket:
    """Facts by slot. For each column and each member, `holders` has the slots whose set holds it, as a bitset."""

    def __init__(self, columns: int) -> None:
        self.facts: list[Fact] = []
        self.alive = 0
        self.holders: list[dict[int, int]] = [{} for _ in range(columns)]
        self.unions = [0] * columns


class _Sliced:
    """Compares a row with all the facts at once, in one step for each member of its sets."""

    def __init__(self, equal: list[int], subsets: list[tuple[int, bool]], charge: Callable[[int], None]) -> None:
        self._key = key_of(equal)
        self._subsets = subsets  # A column, and whether the subsumer has the larger set there.
        self._charge = charge
        self._buckets: dict[object, _Bucket] = {}
        self._slots: dict[Fact, int] = {}

    def add(self, fact: Fact) -> None:
        key = self._key(fact.row)
        bucket = self._buckets.get(key) or self._buckets.setdefault(key, _Bucket(len(self._subsets)))
        self._slots[fact] = len(bucket.facts)
        slot = 1 << len(bucket.facts)
        bucket.facts.append(fact)
        bucket.alive |= slot
        for i, (column, _) in enumerate(self._subsets):
            members, holders = fact.row[column], bucket.holders[i]
            bucket.unions[i] |= members
            self._charge(members.bit_count())
            while members:
                member = members & -members
                holders[member] = holders.get(member, 0) | slot
                members ^= member

    def discard(self, fact: Fact) -> None:
        self._buckets[self._key(fact.row)].alive ^= 1 << self._slots.pop(fact)

    def subsumers(self, row: Row) -> Iterator[Fact]:
        return self._matching(row, True)

    def subsumed(self, row: Row) -> Iterator[Fact]:
        return self._matching(row, False)

    def _matching(self, row: Row, upwards: bool) -> Iterator[Fact]:
        bucket = self._buckets.get(self._key(row))
        if bucket is None:
            return
        slots = bucket.alive
        for (column, larger), holders, union in zip(self._subsets, bucket.holders, bucket.unions, strict=True):
            superset = larger == upwards
            if superset and row[column] & ~union:
                return
            members = row[column] if superset else union & ~row[column]
            while members and slots:
                member = members & -members
                slots = slots & holders[member] if superset else slots ^ slots & holders[member]
                members ^= member
        while slots:
            slot = slots & -slots
            yield bucket.facts[slot.bit_length() - 1]
            slots ^= slot
