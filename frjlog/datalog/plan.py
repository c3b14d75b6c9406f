"""Orders a clause's body so that every variable is bound before it is used, and tests come early."""

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import NamedTuple

from .program import Literal, Term, Vocabulary, is_wildcard


class Operation(NamedTuple):
    """`kind` is test, let (`literal` is `X = term`), scan (of a relation), or enumerate.

    In a scan or an enumeration, the arguments at `known` have values already; the others are distinct new variables.
    """

    kind: str
    literal: Literal
    position: int  # In the body; -1 for an equation that the planner added.
    known: tuple[int, ...] = ()


class Plan:
    def __init__(self, vocabulary: Vocabulary, body: Iterable[tuple[int, Literal]], bound: Iterable[str] = ()) -> None:
        self.operations: list[Operation] = []
        self.bound = set(bound)
        self.pending = list(body)  # What is left here after `complete` uses a variable that nothing binds.
        self._vocabulary = vocabulary
        self._fresh = 0

    def match(self, terms: Sequence[Term], known: Sequence[int] = ()) -> tuple[Term, ...]:
        """New variables for values to be read into. Where a term is anything else, an equation compares the two."""
        targets = list(terms)
        for i, term in enumerate(terms):
            if i not in known:
                if term.op != "var" or term.name in self.bound:
                    self._fresh += 1
                    targets[i] = Term("var", f"{term}#={self._fresh}", (), term.place)
                    self.pending.append((-1, Literal("=", "", (targets[i], term), term.place)))
                self.bound.add(targets[i].name)
        return tuple(targets)

    def complete(self) -> "Plan":
        while ready := [(found, i) for i, item in enumerate(self.pending) if (found := self._ready(*item))]:
            (_, operation), i = min(ready, key=lambda item: item[0][0])
            del self.pending[i]
            literal = operation.literal
            if operation.kind == "let":
                self.bound.add(literal.args[0].name)
            elif operation.kind != "test":
                operation = operation._replace(literal=literal._replace(args=self.match(literal.args, operation.known)))
            self.operations.append(operation)
        return self

    def _ready(self, position: int, literal: Literal) -> tuple[int, Operation] | None:
        """The operation that this literal can be now, with its rank: the lower, the sooner."""
        args = literal.args
        known = tuple(i for i, arg in enumerate(args) if arg.names() <= self.bound)
        if literal.op == "atom" and literal.name in self._vocabulary.enumerators:
            output = self._vocabulary.enumerators[literal.name][1]
            inputs = tuple(i for i in range(len(args)) if i != output)
            return (6, Operation("enumerate", literal, position, inputs)) if set(inputs) <= set(known) else None
        if literal.op == "atom":
            built_in = literal.name in self._vocabulary.relations
            rank = (0 if len(known) == len(args) else 3) if built_in else 4
            selective = any(args[i].names() for i in known)  # A constant picks out few rows less surely.
            return (rank if selective else 7 + (not built_in)), Operation("scan", literal, position, known)
        if all(i in known or (literal.op == "not" and is_wildcard(arg)) for i, arg in enumerate(args)):
            return 1, Operation("test", literal, position, known)
        if literal.op == "=" and known and args[1 - known[0]].op == "var":
            return 2, Operation("let", literal._replace(args=(args[1 - known[0]], args[known[0]])), position)
        return None


def with_early_tests(operations: Sequence[Operation], given: Sequence[Term]) -> list[Operation]:
    """Before each scan, tests what is known by then of each later `A + B <= C & D`, such as `A <= C`."""
    definitions = {op.literal.args[0].name: op.literal.args[1] for op in operations if op.kind == "let"}

    def operands(term: Term, op: str) -> list[Term]:
        return [part for arg in term.args for part in operands(arg, op)] if term.op == op else [term]

    result, bound, done = [], {term.name for term in given}, set()
    for n, operation in enumerate(operations):
        for later in operations[n:] if operation.kind == "scan" else ():
            if later.literal.op == "<=":
                small, large = (
                    [part for part in operands(definitions.get(side.name, side), op) if part.names() <= bound][:8]
                    for side, op in zip(later.literal.args, "+&", strict=True)
                )
                if small and large and (later.position, len(small), len(large)) not in done:
                    done.add((later.position, len(small), len(large)))
                    sides = _joined("+", small), _joined("&", large)
                    result.append(later._replace(literal=later.literal._replace(args=sides)))
        result.append(operation)
        bound |= {variable.name for variable in operation.literal.variables() if operation.kind != "test"}
    return result


def _joined(op: str, terms: Sequence[Term]) -> Term:
    return reduce(lambda a, b: Term(op, "", (a, b), a.place), terms)
