"""Turns planned clauses into Python code over integers.

The source holds only names made here and integers, never a rule file's own text. A clause alone becomes a generator
expression. For saturation, all the clauses that read one relation become one function of nested loops.
"""

from collections.abc import Sequence
from typing import Any

from .code import Code, Guard
from .plan import Operation, Plan, with_early_tests
from .program import FOCUS, Clause, Program, Term
from .store import Resource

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

_Part = tuple[str, str, str]
"""`let`, `for` or `if`; the variables that it binds; and its expression."""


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


def compile_step(program: Program, uses: Sequence[tuple[int, int]], indexes: Sequence[Resource], timed: bool) -> Code:
    """A function that enters a fact into the indexes, and then concludes all that it gives.

    `uses` has the clauses, each with the position of that fact in its body. With -1 for that, they need no fact.
    """
    shared = _Writer(program, True)
    name, lines = shared.resource, list[str]()
    for _, relation, columns in indexes:
        key = ", ".join(f"values[{column}]" for column in columns)
        lines.append(f"{name('table', relation, columns)}.setdefault(({key}), {{}})[given] = None")
    for number, premise in uses:
        clause, tally = program.clauses[number], name("tally", number)
        plan, targets = plan_clause(program, clause, clause.body[premise].args if premise >= 0 else (), premise)
        writer = _Writer(program, True, shared.resources, tally)
        row, premises = writer.body(targets, with_early_tests(plan.operations, targets), clause.head.args, premise)
        own = [
            f"{tally}.attempts += 1",
            *_loops(writer.parts, f"{name('conclude')}({number}, {{}})", f"{row}, {premises}"),
        ]
        if timed:
            clock = name("clock")
            own = [f"start = {clock}()", "try:", *_indented(own), "finally:", f" {tally}.seconds += {clock}() - start"]
        guard = _guard(program, targets, plan.operations)
        lines += [f"if {name(*guard.resource)}(values[{guard.position}]):", *_indented(own)] if guard else own
    step = ["def step(values, given):", *_indented(lines or ["pass"]), "return step"]
    return Code(
        "\n".join([f"def make({', '.join(shared.resources.values())}):", *_indented(step)]), (*shared.resources,)
    )


def _indented(lines: Sequence[str]) -> list[str]:
    return [f" {line}" for line in lines]


def _loops(parts: Sequence[_Part], call: str, arguments: str) -> list[str]:
    """Python refuses more than twenty nested loops, and a hundred levels of any kind."""
    if sum(kind == "for" for kind, _, _ in parts) > 15 or len(parts) > 80:
        return [f"for found in (({arguments}) {_comprehension(parts)}):", f" {call.format('*found')}"]
    lines, depth = [], 0
    for kind, target, value in parts:
        forms = {"let": f"{target} = {value}", "if": f"if {value}:", "for": f"for {target} in {value}:"}
        lines.append(" " * depth + forms[kind])
        depth += kind != "let"
    return [*lines, " " * depth + call.format(arguments)]


def _comprehension(parts: Sequence[_Part]) -> str:
    forms = {"let": "for {} in [{}]", "if": "if {1}", "for": "for {} in {}"}
    return " ".join(forms[kind].format(target, value) for kind, target, value in parts)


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
    row, premises = writer.body(given, operations, results, premise)
    source = (
        f"lambda {', '.join(writer.resources.values())}: lambda values, given=None, focus=0:"
        f" (({row}, {premises}) {_comprehension(writer.parts)})"
    )
    return Code(f"make = {source}", tuple(writer.resources))


class _Writer:
    def __init__(
        self, program: Program, metered: bool, resources: dict[Resource, str] | None = None, tally: str = ""
    ) -> None:
        """With a `tally`, the code is for saturation: it counts its attempts there, and has no focus."""
        self.parts: list[_Part] = []
        self.resources = {} if resources is None else resources
        self._premises: dict[int, str] = {}
        self._program, self._metered, self._tally = program, metered, tally
        self._variables: dict[str, str] = {}
        self._computed: dict[str, str] = {}

    def body(
        self, given: Sequence[Term], operations: Sequence[Operation], results: Sequence[Term], premise: int
    ) -> tuple[str, str]:
        """Writes the parts, and gives the tuples of the results and of the premises."""
        if premise >= 0:
            self._premises[premise] = "given"
        self.parts.append(("let", self.targets(given), "values"))
        for operation in operations:
            self.write(operation)
        row = "".join(f"{self.value(term)}, " for term in results)
        return f"({row})", "(" + "".join(f"{name}, " for _, name in sorted(self._premises.items())) + ")"

    def resource(self, *resource: Any) -> str:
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
                return "focus" if term.name == FOCUS else self.resource("value", term.name)
            case "set":
                expression = " | ".join(f"1 << {arg}" for arg in args) or "0"
            case "call":
                expression = f"{self.resource('value', term.name)}({', '.join(args)})"
            case _:
                expression = _OPERATIONS[term.op].format(*args)
        if expression not in self._computed:
            self._computed[expression] = f"t{len(self._computed)}"
            self.parts.append(("let", self._computed[expression], expression))
        return self._computed[expression]

    def write(self, operation: Operation) -> None:
        literal, known = operation.literal, operation.known
        if operation.kind == "let":
            self._variables[literal.args[0].name] = self.value(literal.args[1])
            return
        values = [self.value(literal.args[i]) for i in known]
        if literal.op in _TESTS:
            self.parts.append(("if", "", _TESTS[literal.op].format(*values)))
        elif operation.kind == "enumerate":
            outputs = [arg for i, arg in enumerate(literal.args) if i not in known]
            function = self.resource("value" if self._tally else "enumerator", literal.name)
            call = f"{function}({', '.join(values if self._tally else [*values, 'focus'])})"
            self.parts.append(("for", self.targets(outputs).strip("(), "), call))
            if self._tally:
                self.parts.append(("if", "", f"{self.resource('choose')}({self._tally})"))
        else:
            derived = literal.name in self._program.relations
            index = self.resource("derived" if derived else "compiled", literal.name, known)
            rows = f"{index}({values[0] if len(values) == 1 else '(' + ', '.join(values) + ')'}, ())"
            if literal.op == "not" or (not derived and len(known) == len(literal.args)):
                self.parts.append(("if", "", "not " * (literal.op == "not") + rows))
                return
            if self._metered and (derived or not known):
                rows = f"{self.resource('spend')}({rows}{f', {self._tally}' * bool(self._tally)})"
            target = self.targets(literal.args, known)
            if derived:
                self._premises[operation.position] = fact = f"f{operation.position}"
                self.parts += [("for", fact, rows), ("let", target, f"{fact}.row")]
            else:
                self.parts.append(("for", target, rows))
