"""Turns a planned clause into one Python generator expression over integers.

The source holds only names made here and integers, never a rule file's own text. It is a generator expression and
not nested loops because Python refuses more than twenty nested blocks.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from .plan import Operation, Plan, with_early_tests
from .program import FOCUS, Clause, Program, Row, Term
from .store import Fact

Resource = tuple[Any, ...]
"""What generated code needs from a run: ("value", name), ("enumerator", name), ("spend",), or an index as
("compiled" or "derived", relation, columns), given as its `get` method."""

Run = Callable[..., Iterator[tuple[Row, tuple[Fact, ...]]]]
"""Takes the given values, the given fact and the focus; yields each conclusion with its premises in body order."""

_OPERATIONS = {"+": "{} | {}", "&": "{} & {}", "-": "{} & ~{}"}
_TESTS = {
    "<=": "{0} | {1} == {1}",
    "<": "{} < {}",
    "≤": "{} <= {}",
    "=": "{} == {}",
    "!=": "{} != {}",
    "in": "{1} >> {0} & 1",
    "not in": "not {1} >> {0} & 1",
}


class Guard(NamedTuple):
    """The code yields nothing unless this index has the given value at this position."""

    position: int
    resource: Resource


class Code(NamedTuple):
    make: Callable[..., Run]
    resources: list[Resource]
    source: str
    guard: Guard | None = None

    def bind(self, resolve: Callable[[Resource], Any]) -> Run:
        return self.make(*map(resolve, self.resources))


def plan_clause(
    program: Program, clause: Clause, given: Sequence[Term], skip: int = -1
) -> tuple[Plan, tuple[Term, ...]]:
    """A plan that starts from values for the terms `given`, and the variables that take those values."""
    plan = Plan(program.vocabulary, [item for item in enumerate(clause.body) if item[0] != skip])
    targets = plan.match(given)
    return plan.complete(), targets


def compile_clause(
    program: Program, clause: Clause, given: Sequence[Term] = (), premise: int = -1, metered: bool = False
) -> Code:
    """`premise` is the position in the body of the given fact, if there is one."""
    plan, targets = plan_clause(program, clause, given, premise)
    operations = with_early_tests(plan.operations, targets) if metered else plan.operations
    return generate(program, targets, operations, clause.head.args, premise, metered)._replace(
        guard=_guard(program, targets, plan.operations)
    )


def _guard(program: Program, given: Sequence[Term], operations: Sequence[Operation]) -> Guard | None:
    """Most rules start by looking up a formula of their premise in a compiled relation, and mostly it is not there."""
    for kind, literal, _, known in operations:
        if kind == "scan" and literal.name not in program.relations and len(known) == 1:
            names, term = [target.name for target in given], literal.args[known[0]]
            if term.op == "var" and term.name in names:
                return Guard(names.index(term.name), ("compiled", literal.name, known))
        if kind in ("scan", "enumerate"):
            break
    return None


def generate(
    program: Program,
    given: Sequence[Term],
    operations: Sequence[Operation],
    results: Sequence[Term],
    premise: int = -1,
    metered: bool = False,
) -> Code:
    writer = _Writer(program, metered)
    if premise >= 0:
        writer.premises[premise] = "given"
    writer.parts.append(f"for {writer.targets(given)} in (values,)")
    for operation in operations:
        writer.write(operation)
    row = "".join(f"{writer.value(term)}, " for term in results)
    premises = "".join(f"{name}, " for _, name in sorted(writer.premises.items()))
    source = (
        f"lambda {', '.join(writer.resources.values())}: lambda values, given=None, focus=0: (\n"
        f"    (({row}), ({premises}))\n    " + "\n    ".join(writer.parts) + "\n)"
    )
    return Code(eval(compile(source, "<clause>", "eval"), {"__builtins__": {}}), list(writer.resources), source)


class _Writer:
    def __init__(self, program: Program, metered: bool) -> None:
        self.parts: list[str] = []
        self.resources: dict[Resource, str] = {}
        self.premises: dict[int, str] = {}
        self._program = program
        self._metered = metered
        self._variables: dict[str, str] = {}
        self._computed: dict[str, str] = {}

    def _resource(self, *resource: Any) -> str:
        return self.resources.setdefault(resource, f"r{len(self.resources)}")

    def targets(self, terms: Sequence[Term], known: Sequence[int] = ()) -> str:
        names = [
            "_" if i in known else self._variables.setdefault(term.name, f"v{len(self._variables)}")
            for i, term in enumerate(terms)
        ]
        return "(" + "".join(f"{name}, " for name in names) + ")"

    def value(self, term: Term) -> str:
        """A name or number for the term's value. Each expression is computed once."""
        args = [self.value(arg) for arg in term.args]
        match term.op:
            case "var":
                return self._variables[term.name]
            case "number":
                return str(int(term.name))
            case "const":
                return "focus" if term.name == FOCUS else self._resource("value", term.name)
            case "set":
                expression = " | ".join(f"1 << {arg}" for arg in args) or "0"
            case "call":
                expression = f"{self._resource('value', term.name)}({', '.join(args)})"
            case _:
                expression = _OPERATIONS[term.op].format(*args)
        if expression not in self._computed:
            self._computed[expression] = f"t{len(self._computed)}"
            self.parts.append(f"for {self._computed[expression]} in [{expression}]")
        return self._computed[expression]

    def write(self, operation: Operation) -> None:
        literal, known = operation.literal, operation.known
        if operation.kind == "let":
            self._variables[literal.args[0].name] = self.value(literal.args[1])
            return
        values = [self.value(literal.args[i]) for i in known]
        if literal.op in _TESTS:
            self.parts.append("if " + _TESTS[literal.op].format(*values))
        elif operation.kind == "enumerate":
            outputs = [arg for i, arg in enumerate(literal.args) if i not in known]
            call = f"{self._resource('enumerator', literal.name)}({', '.join(values)}, focus)"
            self.parts.append(f"for {self.targets(outputs).strip('(), ')} in {call}")
        else:
            derived = literal.name in self._program.relations
            index = self._resource("derived" if derived else "compiled", literal.name, known)
            rows = f"{index}({values[0] if len(values) == 1 else '(' + ', '.join(values) + ')'}, ())"
            if literal.op == "not" or (not derived and len(known) == len(literal.args)):
                self.parts.append(f"if {'not ' * (literal.op == 'not')}{rows}")
                return
            if self._metered and (derived or not known):
                rows = f"{self._resource('spend')}({rows})"
            target = self.targets(literal.args, known)
            if derived:
                self.premises[operation.position] = fact = f"f{operation.position}"
                self.parts += [f"for {fact} in {rows}", f"for {target} in [{fact}.row]"]
            else:
                self.parts.append(f"for {target} in {rows}")
