"""The `pydatalog` engine: pyDatalog does the joins.

pyDatalog is top-down and has no subsumption, and it hangs on the recursive program. So it gets one non-recursive
clause per rule and premise, whose head carries the premises, and is asked round by round. `load` executes its text
as Python, so that text holds generated names only. Conditions and enumerators are calls of Python resolvers.
"""

import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from typing import Any

from pyDatalog import pyDatalog, pyEngine
from pyDatalog.Logic import Logic

from .codegen import Run, generate, plan_clause
from .compiled import Conclusions
from .database import Meter
from .plan import Operation
from .program import Program, Term
from .store import Fact, Resources

# pyDatalog keeps facts per thread, but resolvers per process: they find their engine here.
_current = threading.local()


def _resolver(call: Any, count: Any, *terms: Any) -> Iterator[tuple[int, ...]]:
    inputs = tuple(term.id for term in terms[: count.id])
    for outputs, _ in _current.calls[call.id](inputs):
        yield (call.id, count.id, *inputs, *outputs)


class PyDatalogJoins:
    def __init__(self, program: Program, clauses: Sequence[int], resources: Resources, meter: Meter) -> None:
        self._program, self._resources, self._meter = program, resources, meter
        self._calls: list[Run] = []
        self._facts: list[Fact] = []
        self._numbers: dict[Fact, int] = {}  # Of the facts that pyDatalog holds now.
        self._symbols = {name: f"r{i}" for i, name in enumerate([*program.relations, *program.vocabulary.relations])}
        self._compiled: set[str] = set()
        self._queries: list[tuple[int, str, str]] = []  # A clause, the relation of its new premise, and the query.
        self._logic: Any = None
        text = [
            self._translate(number, premise)
            for number in clauses
            for premise in program.premises(program.clauses[number]) or [-1]
        ]
        with self._own_logic():
            pyDatalog.load("\n".join(text))
            for name in sorted(self._compiled):
                for row in resources.builtins.rows(name):
                    pyDatalog.assert_fact(self._symbols[name], *row)

    @contextmanager
    def _own_logic(self) -> Iterator[None]:
        """Puts this engine's facts in place of whatever else the thread does with pyDatalog."""
        previous = Logic(True)
        Logic.tl.logic = self._logic = self._logic or Logic()
        _current.calls = self._calls
        try:
            yield
        finally:
            Logic.tl.logic, _current.calls = previous, None

    def _translate(self, number: int, premise: int) -> str:
        program, clause = self._program, self._program.clauses[number]
        plan, given = plan_clause(program, clause, clause.body[premise].args if premise >= 0 else (), premise)
        variables: dict[str, str] = {}
        body: list[str] = []

        def names(terms: Iterable[Term]) -> list[str]:
            return [variables.setdefault(term.name, f"V{len(variables)}") for term in terms]

        def call(operations: Sequence[Operation], results: Sequence[Term], outputs: Sequence[Term]) -> list[str]:
            used = [
                *(v for op in operations for v in op.literal.variables()),
                *(v for t in results for v in t.variables()),
            ]
            inputs = list({v.name: v for v in used if v.name in variables}.values())
            self._calls.append(generate(program, inputs, operations, results).bind(self._resources.over({})))
            arguments = [str(len(self._calls) - 1), str(len(inputs)), *names(inputs), *names(outputs)]
            pyEngine.Python_resolvers[f"frjlog_call/{len(arguments)}"] = _resolver
            body.append(f"frjlog_call({', '.join(arguments)})")
            return names(outputs)

        def evaluate(terms: Sequence[Term]) -> list[str]:
            fresh = [t if t.op == "var" else Term("var", f"#{len(body)}.{i}", (), t.place) for i, t in enumerate(terms)]
            if pairs := [(term, variable) for term, variable in zip(terms, fresh, strict=True) if term.op != "var"]:
                call([], [term for term, _ in pairs], [variable for _, variable in pairs])
            return names(fresh)

        if premise >= 0:
            body.append(f"new_{self._symbols[clause.body[premise].name]}({', '.join([f'P{premise}', *names(given)])})")
        for scans, group in groupby(plan.operations, lambda operation: operation.kind == "scan"):
            operations = list(group)
            if not scans:
                binders = [op for op in operations if op.kind != "test"]
                made = [arg for op in binders for i, arg in enumerate(op.literal.args) if arg.op == "var"]
                outputs = list({v.name: v for v in made if v.name not in variables}.values())
                call(operations, outputs, outputs)
                continue
            for _, literal, position, _ in operations:
                arguments = evaluate(literal.args)
                if literal.name in program.relations:
                    arguments.insert(0, f"P{position}")
                else:
                    self._compiled.add(literal.name)
                body.append(f"{self._symbols[literal.name]}({', '.join(arguments)})")
        columns = [*(f"P{position}" for position in program.premises(clause)), *evaluate(clause.head.args)]
        head = f"out{len(self._queries)}"
        query = f"{head}({', '.join(f'X{i}' for i in range(len(columns)))})"
        self._queries.append((number, clause.body[premise].name if premise >= 0 else "", query))
        return f"{head}({', '.join(columns)}) <= ({_conjunction(body)})"

    def _ask(self, number: int, query: str) -> Conclusions:
        with self._own_logic():
            answer = pyDatalog.ask(query)
        # pyDatalog's order of answers varies from run to run.
        rows = sorted(answer.answers) if answer else []
        self._meter.scan(rows)
        count = len(self._program.premises(self._program.clauses[number]))
        for row in rows:
            yield row[count:], tuple(self._facts[n] for n in row[:count])

    def start(self) -> Iterator[tuple[int, Conclusions]]:
        return ((number, self._ask(number, query)) for number, relation, query in self._queries if not relation)

    def advance(self, facts: Iterable[Fact]) -> Iterator[tuple[int, Conclusions]]:
        rows, relations = [], set()
        with self._own_logic():
            for fact in facts:
                self._numbers[fact] = len(self._facts)
                self._facts.append(fact)
                relations.add(fact.relation)
                rows.append((f"new_{self._symbols[fact.relation]}", self._numbers[fact], *fact.row))
                pyDatalog.assert_fact(*rows[-1])
                pyDatalog.assert_fact(self._symbols[fact.relation], *rows[-1][1:])
        yield from ((number, self._ask(number, query)) for number, name, query in self._queries if name in relations)
        with self._own_logic():
            for row in rows:
                pyDatalog.retract_fact(*row)

    def retire(self, facts: Iterable[Fact]) -> None:
        with self._own_logic():
            for fact in facts:
                if fact in self._numbers:
                    pyDatalog.retract_fact(self._symbols[fact.relation], self._numbers.pop(fact), *fact.row)


def _conjunction(literals: Sequence[str]) -> str:
    """Joined by &, never by a comma, which would drop literals silently. Balanced: pyDatalog's parser recurses."""
    if len(literals) == 1:
        return literals[0]
    half = len(literals) // 2
    return f"({_conjunction(literals[:half])}) & ({_conjunction(literals[half:])})"
