"""What a rule file says, as data."""

import re
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

FORMULA, SET, NUMBER = "formula", "set", "number"
FOCUS = "$focus"
WORLD, CLUSTER = MAKING = "world", "cluster"  # The kinds of rule that make worlds.
DERIVING = ("rule", *MAKING, "helper")
T = TypeVar("T")

Row = tuple[int, ...]
"""Every value is an integer: an identifier, a number, or a set of identifiers as a bitset."""


class File(NamedTuple):
    name: str
    text: str


class Place(NamedTuple):
    file: File
    offset: int

    @property
    def line(self) -> int:
        return self.file.text.count("\n", 0, self.offset) + 1

    def __str__(self) -> str:
        return f"{self.file.name}:{self.line}"


class Problem(NamedTuple):
    place: Place
    message: str
    severity: str = "error"


class ProgramError(Exception):
    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__(problems)
        self.problems = problems


class Term(NamedTuple):
    """`op` is var, const, number, set, call, or one of + - &."""

    op: str
    name: str
    args: tuple["Term", ...]
    place: Place
    depth: int = 0

    def variables(self) -> Iterator["Term"]:
        if self.op == "var":
            yield self
        for arg in self.args:
            yield from arg.variables()

    def names(self) -> set[str]:
        return {variable.name for variable in self.variables()}

    def substitute(self, value: Callable[["Term"], "Term"]) -> "Term":
        if self.op == "var":
            return value(self)
        return self._replace(args=tuple(arg.substitute(value) for arg in self.args))

    def __str__(self) -> str:
        args = [str(arg) for arg in self.args]
        if self.op == "set":
            return "{" + ", ".join(args) + "}"
        if self.op == "call":
            return f"{self.name}({', '.join(args)})"
        if not args:
            return self.name.partition("#")[0]
        for i, arg in enumerate(self.args):
            if arg.op in ("+", "-", "&") and (i or (arg.op == "&") != (self.op == "&")):
                args[i] = f"({args[i]})"
        return f" {self.op} ".join(args)


def is_wildcard(term: Term) -> bool:
    """Each `_` is a variable of its own, told from the others by a suffix that no user can write."""
    return term.op == "var" and term.name.startswith("_#")


class Literal(NamedTuple):
    """`op` is atom (a relation or an enumerator), not (a negated atom), or a comparison.

    Those are =, !=, in, not in, <= on sets, and < and ≤ on numbers. The loader tells ≤ from <= by the types.
    """

    op: str
    name: str
    args: tuple[Term, ...]
    place: Place

    def variables(self) -> Iterator[Term]:
        for arg in self.args:
            yield from arg.variables()

    def __str__(self) -> str:
        if self.op not in ("atom", "not"):
            return f"{self.args[0]} {self.op.replace('≤', '<=')} {self.args[1]}"
        return f"{'not ' if self.op == 'not' else ''}{self.name}({', '.join(map(str, self.args))})"


class Clause(NamedTuple):
    """`kind` is one of DERIVING, or covers, require or subsumption. The last one's body starts with its subsumer."""

    kind: str
    head: Literal
    body: tuple[Literal, ...]
    place: Place
    name: str = ""
    label: str = ""

    @property
    def title(self) -> str:
        """The rule's name, or where the helper clause stands."""
        return self.name or f"{self.head.name}@{self.place.line}"

    def requiring(self, condition: "Clause") -> "Clause":
        """This clause, with the body of a `.require` or `.covers` clause imposed on its conclusion."""
        values: dict[str, Term] = {}
        pairs = []
        for pattern, term in zip(condition.head.args, self.head.args, strict=True):
            if pattern.op == "var" and pattern.name not in values:
                values[pattern.name] = term
            else:
                pairs.append((pattern, term))

        def value(variable: Term) -> Term:
            return values.get(variable.name) or variable._replace(name=f"{variable.name}#{len(self.body)}")

        body = [Literal("=", "", (pattern.substitute(value), term), pattern.place) for pattern, term in pairs]
        body += [part._replace(args=tuple(arg.substitute(value) for arg in part.args)) for part in condition.body]
        return self._replace(body=(*self.body, *body))

    def __str__(self) -> str:
        start, body = str(self.head), self.body
        if self.name:
            start = f"{self.kind} {self.name}" + (f' "{self.label}"' if self.label else "") + f": {start}"
        elif self.kind == "subsumption":
            start, body = f"{start} <= {body[0]}", body[1:]
        elif self.kind != "helper":
            start = f".{self.kind} {start}"
        return start + (f" :- {', '.join(map(str, body))}." if body else ".")


class Relation(NamedTuple):
    name: str
    columns: tuple[str, ...]
    types: tuple[str, ...]
    place: Place

    def __str__(self) -> str:
        return f".decl {self.name}({', '.join(map(': '.join, zip(self.columns, self.types, strict=True)))})"


class Directive(NamedTuple):
    name: str
    argument: str
    place: Place

    def __str__(self) -> str:
        return f".{self.name} {self.argument}"


class Claim(NamedTuple):
    """What the facts of a relation say, for the host to interpret: `kind` is refutes or proves."""

    kind: str
    head: Literal
    left: Term
    right: Term
    place: Place

    def __str__(self) -> str:
        return f".{self.kind} {self.head}: {self.left} |- {self.right}."


class Show(NamedTuple):
    """How the facts of a relation are written."""

    head: Literal
    template: str
    place: Place

    def pieces(self) -> list[str]:
        """Text and names of variables in turn, beginning and ending with text. `{{` and `}}` are braces."""
        pieces = [""]
        for piece in re.split(r"(\{\{|\}\}|\{[\w']+\})", self.template):
            if re.fullmatch(r"\{[\w']+\}", piece):
                pieces += [piece[1:-1], ""]
            else:
                pieces[-1] += piece[0] if piece in ("{{", "}}") else piece
        return pieces

    def __str__(self) -> str:
        return (
            f'.show {self.head} "{self.template}"'
            if '"' not in self.template
            else f".show {self.head} “{self.template}”"
        )


class Printed(NamedTuple):
    """A rule as a book prints it. Its text, at `span` in the file, is for the host to read."""

    name: str
    label: str
    place: Place
    span: tuple[int, int] = (0, 0)
    rule: object = None  # What the host made of it.
    text: str = ""  # And the text on one line.

    @property
    def title(self) -> str:
        return self.name

    def __str__(self) -> str:
        return f"rule {self.name}" + (f' "{self.label}"' if self.label else "") + f": {self.text}"


Statement = Relation | Directive | Clause | Claim | Show | Printed


class BadArgument(ValueError):
    def __init__(self, message: str, offset: int) -> None:
        super().__init__(message)
        self.offset = offset  # In the argument.


class Setting(NamedTuple):
    """A directive that the host offers."""

    read: Callable[[str], object]  # Raises ValueError, or BadArgument.
    # A warning, given the inherited argument and the one that replaces it. Without this, the directive is repeatable.
    replacing: Callable[[str, str], str | None] | None = None


class Vocabulary(NamedTuple):
    """The built-ins that the host offers to rule files, with their types."""

    relations: Mapping[str, tuple[str, ...]]
    constants: Mapping[str, str]
    functions: Mapping[str, tuple[tuple[str, ...], str]]
    enumerators: Mapping[str, tuple[tuple[str, ...], int]]  # With the position of the argument that it yields.
    directives: Mapping[str, Setting]
    columns: Mapping[str, Mapping[str, str]]  # The columns that a relation of this name must have.
    required: tuple[str, ...]  # Relations that must be declared, unless another has a claim.
    world_column: str  # The set that the conclusion of a `world` rule must have.
    newer: tuple[str, ...] = ()  # Built-ins that older rule files may have declared for themselves.
    # Reads printed rules, and adds their problems to the list.
    printed: Callable[[Sequence[Printed], list[Problem]], list[Printed]] | None = None

    def without(self, names: Container[str]) -> "Vocabulary":
        gone = {name for name in self.newer if name in names}
        return self._replace(
            relations={name: types for name, types in self.relations.items() if name not in gone},
            functions={name: types for name, types in self.functions.items() if name not in gone},
        )


class Builtins(NamedTuple):
    """The values of a vocabulary for one run. Under a focus, an enumerator gets the focus as a last argument."""

    rows: Callable[[str], Iterable[Row]]
    values: Mapping[str, Any]
    focused: Mapping[str, Callable[..., Iterable[int]]]
    width: int  # The members of sets are below this.
    indexes: dict[object, dict[Any, list[Row]]]  # Of the rows, as far as they have been asked for.


class Program:
    """A checked rule set, with its `.extends` and `.drop` carried out."""

    def __init__(self, vocabulary: Vocabulary, statements: Sequence[Statement]) -> None:
        self.vocabulary = vocabulary
        self.statements = statements
        self.relations = {s.name: s for s in statements if isinstance(s, Relation)}
        self.claims = {s.head.name: s for s in statements if isinstance(s, Claim)}
        self.shows = {s.head.name: s for s in statements if isinstance(s, Show)}
        self.printed = [s for s in statements if isinstance(s, Printed)]
        clauses = [s for s in statements if isinstance(s, Clause)]
        self.subsumptions = [c for c in clauses if c.kind == "subsumption"]
        self.covers = [c for c in clauses if c.kind == "covers"]
        self.clauses = [c for c in clauses if c.kind in DERIVING]
        for condition in clauses:
            if condition.kind == "require":
                self.clauses = [
                    c.requiring(condition) if c.head.name == condition.head.name else c for c in self.clauses
                ]
        self.cache: dict[object, Any] = {}

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"cache": {}}  # It would be sent with every task.

    def cached(self, key: object, make: Callable[[], T]) -> T:
        """What depends on the program alone, such as generated code, is made once and kept here."""
        if key not in self.cache:
            self.cache[key] = make()
        value: T = self.cache[key]
        return value

    def arguments(self, directive: str) -> list[str]:
        return [s.argument for s in self.statements if isinstance(s, Directive) and s.name == directive]

    def premises(self, clause: Clause) -> list[int]:
        """Where the body has atoms of derived relations."""
        return [i for i, part in enumerate(clause.body) if part.op == "atom" and part.name in self.relations]

    def reads(self, clauses: Iterable[Clause]) -> dict[str, set[str]]:
        """For each relation, those that it depends on through these clauses, directly or not, and itself."""
        direct: dict[str, set[str]] = {name: set() for name in self.relations}
        for clause in clauses:
            direct[clause.head.name].update(clause.body[i].name for i in self.premises(clause))
        reads = {}
        for name in direct:
            reads[name], todo = {name}, [name]
            while todo:
                new = direct[todo.pop()] - reads[name]
                reads[name] |= new
                todo += new
        return reads

    def __str__(self) -> str:
        return "\n".join(map(str, self.statements))


class Loaded(NamedTuple):
    program: Program
    files: list[File]  # The file itself, then its ancestors.
    warnings: list[Problem]
    changes: list[tuple[str, str]]  # What the file itself adds, replaces or drops, and of what.
    drops: dict[str, Directive]  # For each rule that a file drops, a line that says just that.
