"""The `pydatalog` engine: pyDatalog does the joins.

pyDatalog is top-down and has no subsumption, and it hangs on the recursive program. So it gets one non-recursive
clause per rule and premise, whose head carries the premises, and is asked round by round. Conditions and enumerators
are calls of a Python resolver. Clauses are built as objects: pyDatalog's `load` and `ask` execute their text as
Python, through a parser that is not safe in threads.
"""

import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from typing import Any

from pyDatalog import Logic, pyEngine

from .code import Run
from .codegen import generate, plan_clause
from .compiled import Services
from .plan import Operation
from .program import Clause, Program, Term
from .store import Fact, Resources

Atom = Sequence[str | int]  # A predicate, then variables as strings and values as integers.

# pyDatalog keeps facts per thread, but resolvers per process: ours finds its engine here.
_current = threading.local()
# No Python function has such a name, so no resolver of the user's can take the place of one of our relations.
_PREFIX = "frjlog-"
_CALL = "call"


class _Logic(Logic):  # type: ignore[misc]
    """pyDatalog's search is compiled code, in which no limit and no Ctrl-C can strike, and no other thread runs.

    It reads `Goal` at every step, so this property lets the interpreter run in between.
    """

    @property
    def Goal(self) -> Any:
        return self._goal

    @Goal.setter
    def Goal(self, goal: Any) -> None:
        self._goal = goal


def _resolver(call: Any, count: Any, *terms: Any) -> Iterator[tuple[int, ...]]:
    inputs = tuple(term.id for term in terms[: count.id])
    for outputs, _ in _current.calls[call.id](inputs):
        _current.tally.attempts += 1
        yield (call.id, count.id, *inputs, *outputs)


def _literal(atom: Atom) -> Any:
    terms = [pyEngine.Var(term) if isinstance(term, str) else pyEngine.Const(term) for term in atom[1:]]
    return pyEngine.Literal(f"{_PREFIX}{atom[0]}", terms)


def _clause(head: Atom, body: Sequence[Atom] = ()) -> Any:
    return pyEngine.Clause(_literal(head), [_literal(atom) for atom in body])


class _Translation:
    """One clause as a pyDatalog body, starting from the new facts of one premise, if it has any."""

    def __init__(self, engine: "PyDatalogJoins", clause: Clause, premise: int) -> None:
        self.body: list[Atom] = []
        self._engine = engine
        self._variables: dict[str, str] = {}
        program, symbols = engine.program, engine.symbols
        plan, given = plan_clause(program, clause, clause.body[premise].args if premise >= 0 else (), premise)
        if premise >= 0:
            self.body.append((f"new_{symbols[clause.body[premise].name]}", f"P{premise}", *self._names(given)))
        for scans, group in groupby(plan.operations, lambda operation: operation.kind == "scan"):
            operations = list(group)
            for _, literal, position, _ in operations if scans else ():
                fact = [f"P{position}"] if literal.name in program.relations else []
                self.body.append((symbols[literal.name], *fact, *self._evaluate(literal.args)))
            if not scans:
                made = (arg for op in operations if op.kind != "test" for arg in op.literal.args if arg.op == "var")
                outputs = list({v.name: v for v in made if v.name not in self._variables}.values())
                self._call(operations, outputs, outputs)
        self.columns = [*(f"P{position}" for position in program.premises(clause)), *self._evaluate(clause.head.args)]

    def _names(self, terms: Iterable[Term]) -> list[str]:
        return [self._variables.setdefault(term.name, f"V{len(self._variables)}") for term in terms]

    def _call(self, operations: Sequence[Operation], results: Sequence[Term], outputs: Sequence[Term]) -> None:
        terms = [*(arg for operation in operations for arg in operation.literal.args), *results]
        inputs = list({v.name: v for term in terms for v in term.variables() if v.name in self._variables}.values())
        engine = self._engine
        engine.calls.append(generate(engine.program, inputs, operations, results).bind(engine.resources.over({})))
        self.body.append((_CALL, len(engine.calls) - 1, len(inputs), *self._names(inputs), *self._names(outputs)))
        pyEngine.Python_resolvers[f"{_PREFIX}{_CALL}/{len(self.body[-1]) - 1}"] = _resolver

    def _evaluate(self, terms: Sequence[Term]) -> list[str]:
        """A variable for each term."""
        computed = {i: Term("var", f"#{len(self.body)}.{i}", (), t.place) for i, t in enumerate(terms) if t.op != "var"}
        if computed:
            self._call([], [terms[i] for i in computed], list(computed.values()))
        return self._names(computed.get(i, term) for i, term in enumerate(terms))


class PyDatalogJoins:
    def __init__(self, program: Program, clauses: Sequence[int], resources: Resources, services: Services) -> None:
        self.program, self.resources = program, resources
        self.calls: list[Run] = []
        self.symbols = {name: f"r{i}" for i, name in enumerate([*program.relations, *program.vocabulary.relations])}
        self._services = services
        self._facts: list[Fact] = []
        self._numbers: dict[Fact, int] = {}  # Of the facts that pyDatalog holds now.
        self._queries: list[tuple[int, str, Atom]] = []  # A clause, the relation of its new premise, and the query.
        self._logic: Any = None
        with self._own_logic():
            for number in clauses:
                clause = program.clauses[number]
                for premise in program.premises(clause) or [-1]:
                    translation, head = _Translation(self, clause, premise), f"out{len(self._queries)}"
                    pyEngine.assert_(_clause((head, *translation.columns), translation.body))
                    query = (head, *(f"X{i}" for i in range(len(translation.columns))))
                    self._queries.append((number, clause.body[premise].name if premise >= 0 else "", query))
            read = {part.name for number in clauses for part in program.clauses[number].body if part.op == "atom"}
            for name in sorted(read.intersection(program.vocabulary.relations)):
                for row in resources.builtins.rows(name):
                    pyEngine.assert_(_clause((self.symbols[name], *row)))

    @contextmanager
    def _own_logic(self) -> Iterator[None]:
        """Puts this engine's facts in place of whatever else the thread does with pyDatalog."""
        previous = Logic(True)
        try:
            Logic.tl.logic = self._logic = self._logic or _Logic()
            _current.calls = self.calls
            yield
        finally:
            Logic.tl.logic, _current.calls = previous, None

    def _ask(self, number: int, query: Atom) -> None:
        tally, clock = self._services["tally", number], self._services.get(("clock",), float)
        start, count = clock(), len(self.program.premises(self.program.clauses[number]))
        tally.attempts, _current.tally = tally.attempts + 1, tally
        try:
            with self._own_logic():
                rows = sorted(_literal(query).ask())  # pyDatalog's own order varies from run to run.
            for row in self._services["spend",](rows, tally):
                self._services["conclude",](number, row[count:], tuple(self._facts[n] for n in row[:count]))
        finally:
            tally.seconds += clock() - start

    def start(self) -> None:
        for number, relation, query in self._queries:
            if not relation:
                self._ask(number, query)

    def advance(self, facts: Iterable[Fact]) -> None:
        new, relations = [], set()
        with self._own_logic():
            for fact in facts:
                self._numbers[fact] = len(self._facts)
                self._facts.append(fact)
                relations.add(fact.relation)
                symbol, values = self.symbols[fact.relation], (self._numbers[fact], *fact.row)
                pyEngine.assert_(_clause((symbol, *values)))
                new.append(pyEngine.assert_(_clause((f"new_{symbol}", *values))))
        for number, relation, query in self._queries:
            if relation in relations:
                self._ask(number, query)
        with self._own_logic():
            for clause in new:
                pyEngine.retract(clause)

    def retire(self, facts: Iterable[Fact]) -> None:
        with self._own_logic():
            for fact in facts:
                if fact in self._numbers:
                    pyEngine.retract(_clause((self.symbols[fact.relation], self._numbers.pop(fact), *fact.row)))
