"""Finding the facts that subsume a row, and those that it subsumes, under one subsumption clause."""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import and_, or_
from typing import Protocol

from ..runtime.budget import Meter
from .code import Code, evaluated
from .program import Clause, Program, Row
from .store import Fact, Resources, Table

_RECENT = 32  # Facts of a bucket that are scanned, before they go to its archive.


class Subsumption(Protocol):
    def discard(self, fact: Fact) -> None: ...

    def subsumer(self, row: Row) -> Fact | None:
        """The oldest."""

    def admit(self, fact: Fact) -> Sequence[Fact] | None:
        """Adds the fact, and gives those that it subsumes, oldest first; or None, if it is subsumed itself."""


Method = str | tuple[Code, Code]
"""The source of a function that splits a row for `_Bucketed`; or else the code for `_Scanned`."""


def method_for(program: Program, clause: Clause) -> Method:
    """The fast kind if the clause only says that some columns are equal and others are subsets."""
    subsumer, *conditions = clause.body
    if all(term.op == "var" for literal in (clause.head, *clause.body) for term in literal.args):
        pairs = [(a.name, b.name) for a, b in zip(clause.head.args, subsumer.args, strict=True)]
        names = [name for pair in pairs for name in set(pair)]
        directions = {pair: (i, True) for i, pair in enumerate(pairs)}
        directions |= {(b, a): (i, False) for i, (a, b) in enumerate(pairs)}
        tests = [(c.args[0].name, c.args[1].name) if c.op == "<=" else None for c in conditions]
        if len(names) == len(set(names)) and all(test in directions for test in tests):
            key = ", ".join(f"row[{i}]" for i, (a, b) in enumerate(pairs) if a == b)
            subsets = [directions[test] for test in tests if test]
            larger, smaller = (_packed([i for i, own in subsets if own == side]) for side in (True, False))
            return f"make = lambda width: lambda row: (({key}), {larger}, {smaller})"
    from .codegen import compile_clause

    forward = clause._replace(head=clause.head._replace(args=()))
    backward = forward._replace(body=(clause.head, *conditions))
    return (
        compile_clause(program, forward, clause.head.args, metered=True),
        compile_clause(program, backward, subsumer.args, metered=True),
    )


def _packed(columns: Sequence[int]) -> str:
    """Their sets side by side in one integer."""
    return " | ".join(f"row[{i}]" + f" << {n} * width" * bool(n) for n, i in enumerate(columns)) or "0"


def index_for(relation: str, method: Method, resources: Resources, meter: Meter) -> Subsumption:
    if isinstance(method, str):
        return _Bucketed(evaluated(method)(resources.builtins.width), meter)
    return _Scanned(relation, method, resources, meter)


class _Scanned(Table):
    """Any conditions. The clause has two atoms: given the left it finds subsumers, and given the right the subsumed."""

    def __init__(self, relation: str, codes: tuple[Code, Code], resources: Resources, meter: Meter) -> None:
        super().__init__()
        resolve = resources.over({relation: self}, {("spend",): meter.compare})
        self._forward, self._backward = (code.bind(resolve) for code in codes)

    def subsumer(self, row: Row) -> Fact | None:
        return next((fact for _, (fact,) in self._forward(row)), None)

    def admit(self, fact: Fact) -> Sequence[Fact] | None:
        if self.subsumer(fact.row):
            return None
        found = [old for _, (old,) in self._backward(fact.row)]
        self.add(fact)
        return found


Entry = tuple[int, int, Fact]
"""The sets in which a subsumer is larger, side by side in one integer; those in which it is smaller; and the fact."""


class _Slices:
    """Many sets, stored by member, so that one step for each member compares a set with them all."""

    def __init__(self) -> None:
        self._holders: dict[int, int] = {}  # For each member, as a bit: the slots whose set holds it, as a bitset.
        self._union, self._common = 0, -1

    def extend(self, sets: Sequence[int], start: int) -> None:
        union = reduce(or_, sets)
        self._union, self._common = self._union | union, reduce(and_, sets, self._common)
        # As a matrix of digits, whose columns are cut out at the speed of C.
        width = union.bit_length()
        digits = "".join([format(members, f"0{width}b") for members in reversed(sets)])
        while union:
            member = union & -union
            slots = int(digits[width - member.bit_length() :: width], 2)
            self._holders[member] = self._holders.get(member, 0) | slots << start
            union ^= member

    def supersets(self, members: int, slots: int) -> int:
        if members & ~self._union:
            return 0
        holders, members = self._holders, members & ~self._common
        while members and slots:
            member = members & -members
            slots &= holders[member]
            members ^= member
        return slots

    def subsets(self, members: int, slots: int) -> int:
        if self._common & ~members:
            return 0
        holders, others = self._holders, self._union & ~members
        while others and slots:
            member = others & -others
            slots ^= slots & holders[member]
            others ^= member
        return slots


class _Archive:
    """The older facts of a large bucket, each in a slot."""

    def __init__(self) -> None:
        self._slots: dict[Fact, int] = {}
        self._facts: list[Fact] = []
        self._alive = 0
        self._larger, self._smaller = _Slices(), _Slices()

    def extend(self, entries: Sequence[Entry]) -> None:
        start = len(self._facts)
        larger, smaller, facts = zip(*entries, strict=True)
        self._larger.extend(larger, start)
        self._smaller.extend(smaller, start)
        self._slots.update(zip(facts, range(start, start + len(facts)), strict=True))
        self._facts += facts
        self._alive |= (1 << len(facts)) - 1 << start

    def discard(self, fact: Fact) -> None:
        self._alive ^= 1 << self._slots.pop(fact)

    def subsumer(self, larger: int, smaller: int) -> Fact | None:
        slots = self._larger.supersets(larger, self._alive)
        slots = slots and self._smaller.subsets(smaller, slots)
        return self._facts[(slots & -slots).bit_length() - 1] if slots else None

    def subsumed(self, larger: int, smaller: int) -> list[Fact]:
        slots = self._smaller.supersets(smaller, self._alive)
        slots = slots and self._larger.subsets(larger, slots)
        found = []
        while slots:
            found.append(self._facts[(slots & -slots).bit_length() - 1])
            slots &= slots - 1
        return found


class _Bucketed:
    """Facts that agree in the equal columns share a bucket. Most buckets are small, and a scan of those is quickest."""

    def __init__(self, split: Callable[[Row], tuple[object, int, int]], meter: Meter) -> None:
        """`split` gives a row's bucket, and the first two parts of its entry."""
        self._split, self._meter = split, meter
        self._recent: dict[object, list[Entry]] = {}
        self._archives: dict[object, _Archive] = {}

    def discard(self, fact: Fact) -> None:
        key, larger, smaller = self._split(fact.row)
        try:
            self._recent[key].remove((larger, smaller, fact))
        except ValueError:
            self._archives[key].discard(fact)

    def subsumer(self, row: Row) -> Fact | None:
        key, larger, smaller = self._split(row)
        if key in self._archives and (fact := self._archives[key].subsumer(larger, smaller)):
            return fact
        return next(
            (fact for a, b, fact in self._recent.get(key, ()) if larger | a == a and smaller | b == smaller), None
        )

    def admit(self, fact: Fact) -> Sequence[Fact] | None:
        key, larger, smaller = self._split(fact.row)
        found: list[Fact] = []
        if (recent := self._recent.get(key)) is None:
            recent = self._recent[key] = []
        for a, b, old in recent:
            both = larger | a
            if both == a and smaller | b == smaller:
                return None
            if both == larger and smaller | b == b:
                found.append(old)
        if key in self._archives:
            if self._archives[key].subsumer(larger, smaller):
                return None
            found[:0] = self._archives[key].subsumed(larger, smaller)
        self._meter.spent += larger.bit_count() + smaller.bit_count()
        recent.append((larger, smaller, fact))
        if len(recent) == _RECENT:
            self._archives.setdefault(key, _Archive()).extend(recent)
            recent.clear()
        return found
