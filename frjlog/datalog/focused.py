"""Evaluation under a focus: derives only the facts that are asked for, and only those that `.covers` the focus."""

from collections.abc import Iterable, Mapping
from functools import partial
from time import perf_counter
from typing import Any, NamedTuple

from .code import Code, Run
from .program import SET, Builtins, Clause, Program
from .saturation import Tally
from .store import Fact, Resource, Resources, Table, key_of

Runs = list[tuple[Clause, Tally, Run]]


class _Wiring(NamedTuple):
    """Codes come with the number of their clause."""

    asks: dict[str, list[tuple[int, Code]]]  # By the subject that they conclude.
    readers: dict[str, list[tuple[int, Code]]]  # By the helper that they read; and by "" if they read none.
    covers: dict[str, list[Code]]
    keys: dict[str, tuple[int, ...]]  # For each helper, the columns that tell its facts apart.
    indexes: list[Resource]


def _wiring(program: Program, subjects: Mapping[str, int]) -> _Wiring:
    from .codegen import compile_clause

    helpers = [name for name in program.relations if name not in subjects]
    wiring = _Wiring({name: [] for name in subjects}, {name: [] for name in ("", *helpers)}, {}, {}, [])
    covers = {name: [c for c in program.covers if c.head.name == name] for name in program.relations}
    for name in subjects:
        tests = [(c._replace(head=c.head._replace(args=())), c.head.args) for c in covers[name]]
        wiring.covers[name] = [compile_clause(program, *test) for test in tests]
    for name in helpers:
        types = program.relations[name].types
        wiring.keys[name] = tuple(i for i, kind in enumerate(types) if kind != SET or not covers[name])
    for number, clause in enumerate(program.clauses):
        for covering in [clause.requiring(condition) for condition in covers[clause.head.name]] or [clause]:
            head, body = covering.head, covering.body
            if head.name in subjects:
                wiring.asks[head.name].append(
                    (number, compile_clause(program, covering, [head.args[subjects[head.name]]]))
                )
                continue
            for premise in [p for p in program.premises(covering) if body[p].name in helpers] or [-1]:
                name, given = (body[premise].name, body[premise].args) if premise >= 0 else ("", ())
                wiring.readers[name].append((number, compile_clause(program, covering, given, premise)))
    codes = (code for own in (*wiring.asks.values(), *wiring.readers.values()) for _, code in own)
    return wiring._replace(indexes=list(dict.fromkeys(index for code in codes for index in code.indexes())))


class Focused:
    """`subjects` are the relations that can be asked for, each with the column to ask by.

    The others are helpers. They are derived forwards when a clause reads them, keeping one covering fact for each
    value of their formula and number columns: one fact per step of a fold.
    """

    def __init__(self, program: Program, builtins: Builtins, subjects: Mapping[str, int], timed: bool = False) -> None:
        self.tallies = [Tally() for _ in program.clauses]
        self._program, self._subjects, self._timed = program, subjects, timed
        self._wiring = program.cached(("focused", *subjects), partial(_wiring, program, subjects))
        self._tables = {name: Table() for name in program.relations}
        for _, name, columns in self._wiring.indexes:
            self._tables[name].index(columns)
        self._resolve = Resources(builtins, builtins.focused.__getitem__).over(self._tables)
        self._focus = 0
        self._stale = True  # Whether the helpers are older than the focus or the facts given.
        # Each is bound when it is first wanted: a small goal wants few.
        self._asks: dict[int, Run] = {}
        self._readers: dict[str, Runs] = {}
        self._covers: dict[str, list[Run]] = {}

    def _resolve_lazily(self, resource: Resource) -> Any:
        resolved = self._resolve(resource)
        if resource[0] != "derived" or resource[1] in self._subjects:
            return resolved

        def get(key: object, default: object) -> Any:
            if self._stale:
                self._derive_helpers()
            return resolved(key, default)

        return get

    def _derive_helpers(self) -> None:
        self._stale, focus = False, self._focus
        tables, keys = self._tables, {name: key_of(columns) for name, columns in self._wiring.keys.items()}
        self._readers = self._readers or {
            name: [(self._program.clauses[n], self.tallies[n], code.bind(self._resolve)) for n, code in codes]
            for name, codes in self._wiring.readers.items()
        }
        kept: dict[str, set[object]] = {name: set() for name in keys}
        for name in kept:
            tables[name].clear()
        agenda: list[tuple[Fact | None, str]] = [(None, "")]
        for fact, name in agenda:
            if fact:
                tables[name].add(fact)
            for clause, tally, run in self._readers[name]:
                tally.attempts += 1
                for row, premises in run(fact.row if fact else (), fact, focus):
                    tally.conclusions += 1
                    relation = clause.head.name
                    if (key := keys[relation](row)) not in kept[relation]:
                        kept[relation].add(key)
                        tally.kept += 1
                        agenda.append((Fact(row, clause, premises), relation))

    def start(self, focus: int) -> None:
        """Turns to a new focus, forgetting the facts of the last."""
        self._focus, self._stale = focus, True
        for name in self._subjects:
            self._tables[name].clear()

    def give(self, fact: Fact) -> None:
        self._tables[fact.relation].add(fact)
        self._stale = True

    def ask(self, relation: str, value: int, premise: Fact | None = None) -> Fact | None:
        """The first covering conclusion with this value, from the facts given so far and perhaps one more."""
        if premise:
            self.give(premise)
        try:
            for number, code in self._wiring.asks.get(relation, ()):
                tally, guard = self.tallies[number], code.guard
                tally.attempts += 1
                if guard and not self._resolve(guard.resource)(value):
                    continue
                if (run := self._asks.get(id(code))) is None:
                    run = self._asks[id(code)] = code.bind(self._resolve_lazily)
                start = self._timed and perf_counter()
                conclusion = next(run((value,), None, self._focus), None)
                if start:
                    tally.seconds += perf_counter() - start
                if conclusion:
                    tally.conclusions += 1
                    tally.kept += 1
                    return Fact(conclusion[0], self._program.clauses[number], conclusion[1])
            return None
        finally:
            if premise:
                self._tables[premise.relation].discard(premise)
                self._stale = True

    def covering(self, relation: str, facts: Iterable[Fact], focus: int) -> Fact | None:
        """The first of the facts that covers the focus."""
        if (tests := self._covers.get(relation)) is None:
            tests = self._covers[relation] = [code.bind(self._resolve) for code in self._wiring.covers[relation]]
        for fact in facts:
            for test in tests:
                for _ in test(fact.row, None, focus):
                    return fact
        return None
