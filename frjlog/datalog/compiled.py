"""The `compiled` engine: semi-naive joins by generated code."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple, Protocol

from .code import Code
from .program import Program
from .store import Fact, Resource, Resources, Table


class Joins(Protocol):
    """Applies some of a program's clauses, named by index, to the facts that it has been given."""

    def start(self) -> None:
        """Concludes what the clauses give that have no derived premise."""

    def advance(self, facts: Iterable[Fact]) -> None:
        """Takes in the facts, and concludes what needs at least one of them."""

    def retire(self, facts: Iterable[Fact]) -> None:
        """Forgets subsumed facts."""


Services = Mapping[Resource, Any]
"""What the saturation offers: ("conclude",), ("spend",), ("choose",), a ("tally", clause), and perhaps a ("clock",)."""

Engine = Callable[[Program, Sequence[int], Resources, Services], Joins]


class _Steps(NamedTuple):
    axioms: Code
    readers: dict[str, Code]  # By the relation of the new fact.


def _steps(program: Program, clauses: Sequence[int], timed: bool) -> _Steps:
    from .codegen import compile_step

    uses: dict[str, list[tuple[int, int]]] = {"": []}
    for number in clauses:
        clause = program.clauses[number]
        for premise in program.premises(clause) or [-1]:
            uses.setdefault(clause.body[premise].name if premise >= 0 else "", []).append((number, premise))
    # Which indexes there are shows only once the code is written.
    indexes = dict.fromkeys(index for own in uses.values() for index in compile_step(program, own, (), timed).indexes())
    codes = {
        name: compile_step(program, own, [i for i in indexes if i[1] == name], timed) for name, own in uses.items()
    }
    return _Steps(codes.pop(""), codes)


class CompiledJoins:
    """Each fact is joined, once, with itself and the facts that came before it. So no combination is tried twice."""

    def __init__(self, program: Program, clauses: Sequence[int], resources: Resources, services: Services) -> None:
        timed = ("clock",) in services
        steps = program.cached(("joins", timed, *clauses), partial(_steps, program, clauses, timed))
        self._tables = {name: Table() for name in steps.readers}
        resolve = resources.over(self._tables, services)
        self._axioms = steps.axioms.bind(resolve)
        self._steps = {name: code.bind(resolve) for name, code in steps.readers.items()}

    def start(self) -> None:
        self._axioms((), None)

    def advance(self, facts: Iterable[Fact]) -> None:
        steps = self._steps
        for fact in facts:
            if fact.relation in steps:
                steps[fact.relation](fact.row, fact)

    def retire(self, facts: Iterable[Fact]) -> None:
        for fact in facts:
            if fact.relation in self._tables:
                self._tables[fact.relation].discard(fact)
