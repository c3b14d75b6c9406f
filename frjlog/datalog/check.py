"""Static checks of a rule set: names, arities, types and binding. Every mistake is collected."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from .plan import Plan
from .program import (
    DERIVING,
    FOCUS,
    FORMULA,
    NUMBER,
    SET,
    Claim,
    Clause,
    Directive,
    Literal,
    Place,
    Printed,
    Problem,
    Program,
    Relation,
    Show,
    Statement,
    Term,
    Vocabulary,
    is_wildcard,
)

_OPERANDS = {"<": (NUMBER, NUMBER), "≤": (NUMBER, NUMBER), "in": (FORMULA, SET), "not in": (FORMULA, SET)}


def nearest(name: str, names: Iterable[str]) -> str:
    from difflib import get_close_matches

    found = get_close_matches(name, sorted(names), 1)
    return f"; did you mean '{found[0]}'?" if found else ""


def check(vocabulary: Vocabulary, statements: Sequence[Statement], broken: set[str], start: Place) -> list[Problem]:
    problems = []
    relations: dict[str, Relation] = {}
    for relation in statements:
        if isinstance(relation, Relation):
            problems += [Problem(relation.place, message) for message in _declaration(vocabulary, relation, relations)]
            relations.setdefault(relation.name, relation)
    notes = [statement for statement in statements if isinstance(statement, Claim | Show)]
    printed = [statement for statement in statements if isinstance(statement, Printed)]
    if printed:
        others = [statement for statement in statements if not isinstance(statement, Printed | Directive)]
        later = max(printed[:1] + others[:1], key=statements.index)
        return [Problem(later.place, "a rule set has printed rules or Datalog clauses, not both")] * bool(others)
    claimed = ".claim" in broken or any(isinstance(note, Claim) for note in notes)
    for name in () if claimed else vocabulary.required:
        if name not in relations and name not in broken:
            columns = vocabulary.columns[name]
            wanted = Relation(name, tuple(columns), tuple(columns.values()), start)
            problems.append(
                Problem(
                    start, f"every rule set needs '{wanted}', or a relation with .refutes or .proves, or an .extends"
                )
            )
    for note in notes:
        problems += _note(vocabulary, relations, broken, note)
    clauses = [statement for statement in statements if isinstance(statement, Clause)]
    for clause in clauses:
        problems += _ClauseCheck(vocabulary, relations, broken, clause).problems
        if clause.kind == "world" and (head := relations.get(clause.head.name)):
            column = vocabulary.world_column
            if (column, SET) not in zip(head.columns, head.types, strict=True):
                problems.append(Problem(clause.head.place, f"a world needs the column '{column}: set' for its atoms"))
    derived = {clause.head.name for clause in clauses if clause.kind in DERIVING}
    for relation in relations.values():
        if relation.name not in derived:
            problems.append(Problem(relation.place, f"nothing derives '{relation.name}'", "warning"))
    return problems


def _note(
    vocabulary: Vocabulary, relations: dict[str, Relation], broken: set[str], note: Claim | Show
) -> Iterator[Problem]:
    """It is checked as a condition on its relation would be."""
    names = [arg.name for arg in note.head.args]
    for arg in note.head.args:
        if arg.op != "var" or names.count(arg.name) > 1:
            yield Problem(arg.place, "this holds for every fact: each column needs a variable of its own, or _")
            return
    sides = (note.left, note.right) if isinstance(note, Claim) else ()
    body = tuple(Literal("<=", "", (Term("set", "{", (), side.place), side), side.place) for side in sides)
    found = _ClauseCheck(vocabulary, relations, broken, Clause("require", note.head, body, note.place)).problems
    yield from (problem for problem in found if problem.severity == "error")
    for name in note.pieces()[1::2] if isinstance(note, Show) else ():
        if name not in names:
            yield Problem(
                note.place, f"the text has {{{name}}}, which is no variable of {note.head}{nearest(name, names)}"
            )


def with_comparisons(program: Program, clause: Clause) -> Clause:
    """With ≤ for each <= that compares numbers."""
    if not any(literal.op == "<=" for literal in clause.body):
        return clause
    numeric = _ClauseCheck(program.vocabulary, program.relations, set(), clause).numeric
    return clause._replace(body=tuple(part._replace(op="≤") if part in numeric else part for part in clause.body))


def variable_types(program: Program, clause: Clause) -> dict[str, str]:
    return _ClauseCheck(program.vocabulary, program.relations, set(), clause).types


def _declaration(vocabulary: Vocabulary, relation: Relation, earlier: dict[str, Relation]) -> Iterable[str]:
    name = relation.name
    if name in earlier:
        yield f"'{name}' is declared already, at {earlier[name].place}"
    if name in vocabulary.relations or name in vocabulary.functions or name in vocabulary.enumerators:
        yield f"'{name}' is built in, and cannot be declared"
    for column, count in Counter(relation.columns).items():
        if count > 1:
            yield f"'{name}' has two columns named '{column}'"
    for kind in relation.types:
        if kind not in (FORMULA, SET, NUMBER):
            yield f"unknown type '{kind}': the types are formula, set and number"
    types = dict(zip(relation.columns, relation.types, strict=True))
    for column, kind in vocabulary.columns.get(name, {}).items():
        if types.get(column) != kind:
            yield f"'{name}' needs the column '{column}: {kind}'"


class _ClauseCheck:
    def __init__(self, vocabulary: Vocabulary, relations: dict[str, Relation], broken: set[str], clause: Clause):
        self.problems: list[Problem] = []
        self._vocabulary, self._relations, self._broken, self._clause = vocabulary, relations, broken, clause
        self.types: dict[str, str] = {}
        self.numeric: list[Literal] = []  # The <= that compare numbers.
        self._well_formed = True
        # Atoms first, so that a clash is shown at the condition and not at the declaration's column.
        for literal in sorted(clause.body, key=lambda literal: literal.op != "atom"):
            self._literal(literal)
        self._literal(clause.head)
        equations = [literal for literal in clause.body if literal.op in ("=", "!=")]
        while typed := [(e, kind) for e in equations for kind in map(self._type, e.args) if kind]:
            equation, kind = typed[0]
            equations.remove(equation)
            for side in equation.args:
                self._expect(side, kind)
        for literal in clause.body:
            if literal.op == "<=":
                kinds = set(map(self._type, literal.args))
                kind = NUMBER if NUMBER in kinds and SET not in kinds else SET
                self.numeric += [literal] * (kind == NUMBER)
                for side in literal.args:
                    self._expect(side, kind)
        self._binding()

    def _error(self, place: Place, message: str) -> None:
        self.problems.append(Problem(place, message))

    def _literal(self, literal: Literal) -> None:
        if literal.op in ("=", "!=", "<="):
            for side in literal.args:
                self._expect(side, None)
            return
        types: Sequence[str | None] | None = _OPERANDS.get(literal.op) or self._signature(literal)
        if types and len(types) != len(literal.args):
            self._error(literal.place, f"'{literal.name}' takes {_arguments(types)}, not {len(literal.args)}")
            types = None
        self._well_formed &= types is not None
        for arg, kind in zip(literal.args, types or [None] * len(literal.args), strict=True):
            self._expect(arg, kind if kind in (FORMULA, SET, NUMBER) else None)

    def _signature(self, literal: Literal) -> tuple[str, ...] | None:
        name, clause, vocabulary = literal.name, self._clause, self._vocabulary
        subject = literal is clause.head or (clause.kind == "subsumption" and literal is clause.body[0])
        if name in self._relations:
            if literal.op == "not":
                self._error(literal.place, f"'not' applies to compiled relations only, and '{name}' is derived")
            elif not subject and clause.kind in ("subsumption", "covers", "require"):
                self._error(literal.place, f"only conditions may stand here, and '{name}' is a derived relation")
            elif subject and name != clause.head.name:
                self._error(literal.place, f"a fact of '{clause.head.name}' can only be subsumed by another")
            return self._relations[name].types
        if name in vocabulary.relations or name in vocabulary.enumerators:
            if subject:
                self._error(literal.place, f"'{name}' is built in: only a declared relation may stand here")
            elif literal.op == "not" and name in vocabulary.enumerators:
                self._error(literal.place, f"'not' applies to compiled relations only, and '{name}' is an enumerator")
            return vocabulary.relations.get(name) or vocabulary.enumerators[name][0]
        if name in vocabulary.functions:
            self._error(literal.place, f"'{name}' is a function: compare its value, as in A in {name}(S)")
        elif name not in self._broken and "*" not in self._broken:
            names = [*self._relations, *vocabulary.relations, *vocabulary.enumerators]
            self._error(literal.place, f"unknown relation '{name}'{nearest(name, names)}")
        return None

    def _type(self, term: Term) -> str | None:
        match term.op:
            case "var":
                return self.types.get(term.name)
            case "const":
                return SET if term.name == FOCUS else self._vocabulary.constants.get(term.name)
            case "call":
                return self._vocabulary.functions.get(term.name, ((), None))[1]
        return NUMBER if term.op == "number" else SET

    def _expect(self, term: Term, wanted: str | None) -> None:
        vocabulary, found = self._vocabulary, self._type(term)
        operands: Sequence[str | None] = [FORMULA if term.op == "set" else SET] * len(term.args)
        if term.op == "var" and wanted and not found:
            self.types[term.name] = wanted
        elif term.op == "const" and not found:
            self._error(term.place, f"unknown constant '{term}'{nearest(term.name, [*vocabulary.constants, FOCUS])}")
        elif term.op == "const" and term.name == FOCUS and self._clause.kind != "covers":
            self._error(term.place, f"{FOCUS} has a value only in a .covers clause")
        elif term.op == "call":
            operands = [None] * len(term.args)
            if not found:
                self._error(term.place, f"unknown function '{term.name}'{nearest(term.name, vocabulary.functions)}")
            elif len(types := vocabulary.functions[term.name][0]) != len(term.args):
                self._error(term.place, f"'{term.name}' takes {_arguments(types)}, not {len(term.args)}")
            else:
                operands = types
        if wanted and found and wanted != found:
            hint = f"; for the set of it alone, write {{{term}}}" if (found, wanted) == (FORMULA, SET) else ""
            self._error(term.place, f"wrong type: '{term}' is a {found}, and a {wanted} is needed here{hint}")
        for arg, kind in zip(term.args, operands, strict=True):
            self._expect(arg, kind)

    def _binding(self) -> None:
        clause = self._clause
        # A misspelt atom is planned as a relation, so that its variables are not reported as well.
        vocabulary = self._vocabulary if self._well_formed else self._vocabulary._replace(enumerators={})
        plan = Plan(vocabulary, enumerate(clause.body))
        if clause.kind in ("subsumption", "covers", "require"):
            plan.match(clause.head.args)
        plan.complete()
        variables = [variable for literal in (clause.head, *clause.body) for variable in literal.variables()]
        negated = {
            arg.name for literal in clause.body if literal.op == "not" for arg in literal.args if is_wildcard(arg)
        }
        uses = Counter(variable.name for variable in variables)
        for variable in {variable.name: variable for variable in reversed(variables)}.values():
            if variable.name not in plan.bound | negated:
                known = [name for name in plan.bound if "#" not in name]
                self._error(variable.place, f"nothing binds the variable '{variable}'{nearest(str(variable), known)}")
            elif uses[variable.name] == 1 and not variable.name.startswith("_"):
                message = f"the variable '{variable}' is used only once; write _ if that is meant"
                self.problems.append(Problem(variable.place, message, "warning"))


def _arguments(types: Sequence[str | None]) -> str:
    return f"{len(types)} argument{'s' * (len(types) != 1)} ({', '.join(map(str, types))})"
