"""Evaluation under a focus: derives only the facts that are asked for, and only those that `.covers` the focus."""

from collections.abc import Callable, Iterable, Mapping
from operator import itemgetter
from time import perf_counter
from typing import Any

from .codegen import Code, Resource, Run, compile_clause
from .program import SET, Builtins, Clause, Program, Row, Term
from .saturation import Tally
from .store import Fact, Resources, Table

Runs = list[tuple[Clause, Tally, Run]]


class Focused:
    """`subjects` are the relations that can be asked for, each with the column to ask by.

    The others are helpers. They are derived forwards when a clause reads them, keeping one covering fact for each
    value of their formula and number columns: one fact per step of a fold.
    """

    def __init__(self, program: Program, builtins: Builtins, subjects: Mapping[str, int], timed: bool = False) -> None:
        self.tallies = [Tally() for _ in program.clauses]
        self._program, self._subjects, self._timed = program, subjects, timed
        self._resources = Resources(builtins, builtins.focused.__getitem__)
        self._tables = {name: Table() for name in program.relations}
        self._resolve = self._resources.over(self._tables)
        self._focus = 0
        self._stale = True  # Whether the helpers are older than the focus or the facts given.
        self._asks: dict[str, Runs] = {name: [] for name in subjects}
        self._readers: dict[str, Runs] = {name: [] for name in program.relations if name not in subjects}
        self._axioms: Runs = []
        self._keys = {name: self._key(name) for name in self._readers}
        self._covers = {
            name: [
                self._code(("covers", i), c._replace(head=c.head._replace(args=())), c.head.args).bind(self._resolve)
                for i, c in enumerate(program.covers)
                if c.head.name == name
            ]
            for name in subjects
        }
        for number, clause in enumerate(program.clauses):
            conditions = [condition for condition in program.covers if condition.head.name == clause.head.name]
            for i, covering in enumerate([clause.requiring(condition) for condition in conditions] or [clause]):
                self._install(number, i, covering)

    def _code(self, key: object, clause: Clause, given: Iterable[Term], premise: int = -1) -> Code:
        program = self._program
        return program.cached(("focused", key), lambda: compile_clause(program, clause, list(given), premise))

    def _install(self, number: int, variant: int, covering: Clause) -> None:
        entry = self._program.clauses[number], self.tallies[number]
        head = covering.head
        if head.name in self._subjects:
            code = self._code((number, variant), covering, [head.args[self._subjects[head.name]]])
            self._asks[head.name].append((*entry, code.bind(self._resolve_lazily)))
            return
        for premise in [p for p in self._program.premises(covering) if covering.body[p].name in self._readers] or [-1]:
            runs = self._readers[covering.body[premise].name] if premise >= 0 else self._axioms
            given = covering.body[premise].args if premise >= 0 else ()
            runs.append((*entry, self._code((number, variant, premise), covering, given, premise).bind(self._resolve)))

    def _key(self, name: str) -> Callable[[Row], object]:
        if not any(condition.head.name == name for condition in self._program.covers):
            return lambda row: row
        columns = [i for i, kind in enumerate(self._program.relations[name].types) if kind != SET]
        return itemgetter(*columns) if columns else lambda row: ()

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
        tables, keys = self._tables, self._keys
        kept: dict[str, set[object]] = {name: set() for name in self._readers}
        for name in kept:
            tables[name].clear()
        agenda: list[tuple[Fact | None, str]] = [(None, "")]
        for fact, name in agenda:
            if fact:
                tables[name].add(fact)
            for clause, tally, run in self._readers[name] if fact else self._axioms:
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
            for clause, tally, run in self._asks.get(relation, ()):
                tally.attempts += 1
                start = self._timed and perf_counter()
                conclusion = next(run((value,), None, self._focus), None)
                if start:
                    tally.seconds += perf_counter() - start
                if conclusion:
                    tally.conclusions += 1
                    tally.kept += 1
                    return Fact(conclusion[0], clause, conclusion[1])
            return None
        finally:
            if premise:
                self._tables[premise.relation].discard(premise)
                self._stale = True

    def covering(self, relation: str, facts: Iterable[Fact], focus: int) -> Fact | None:
        """The first of the facts that covers the focus."""
        tests = self._covers[relation]
        for fact in facts:
            for test in tests:
                for _ in test(fact.row, None, focus):
                    return fact
        return None
