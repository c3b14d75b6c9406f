"""Puts a rule set together from a file and those that it extends, and checks it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from .check import check, nearest, with_comparisons
from .parser import parse
from .program import (
    BadArgument,
    Claim,
    Clause,
    Directive,
    File,
    Loaded,
    Place,
    Printed,
    Problem,
    Program,
    ProgramError,
    Relation,
    Setting,
    Show,
    Statement,
    Vocabulary,
)

Resolver = Callable[[str, File], File]
"""The file that `.extends argument` means in a file. Raises ValueError with the reason if there is none."""

_WORDS = ("decl", "covers", "require", "refutes", "proves", "show", "extends", "drop")
_FOREIGN = {  # Soufflé's.
    "input": "; leave it out: the facts are compiled from the goal",
    "output": "; leave it out: frjlog saturate lists the facts",
    "printsize": "; leave it out: frjlog saturate counts the facts",
    "type": "; leave it out: the types are formula, set and number",
    "include": "; write .extends",
}


def load(file: File, vocabulary: Vocabulary, resolve: Resolver) -> Loaded:
    problems: list[Problem] = []
    files = [file]
    layers: list[list[Statement]] = []
    broken: set[str] = set()
    while len(layers) < len(files):
        own, names = parse(files[-1], problems)
        layers.append(own)
        broken |= names
        parents = [s for s in own if isinstance(s, Directive) and s.name == "extends"]
        problems += [Problem(extra.place, "a file can extend only one other") for extra in parents[1:]]
        if parents:
            try:
                parent = resolve(parents[0].argument, files[-1])
                if parent in files:
                    raise ValueError("a cycle of .extends: " + " -> ".join(f.name for f in [*files, parent]))
                files.append(parent)
            except ValueError as error:
                problems.append(Problem(parents[0].place, str(error)))
                broken |= {"*", *vocabulary.required}  # Any name may have come from the missing parent.
    if (printed := [s for own in layers for s in own if isinstance(s, Printed)]) and vocabulary.printed:
        read = iter(vocabulary.printed(printed, problems))
        layers = [[next(read) if isinstance(s, Printed) else s for s in own] for own in layers]
    statements: list[Statement] = []
    changes: list[tuple[str, str]] = []
    for own in reversed(layers):
        changes = _inherit(statements, own, vocabulary, problems, "*" in broken)
    vocabulary = vocabulary.without({s.name for s in statements if isinstance(s, Relation)})
    problems += check(vocabulary, statements, broken, Place(file, 0))
    problems = sorted(set(problems), key=lambda p: (files.index(p.place.file), p.place.offset, p.message))
    if errors := [problem for problem in problems if problem.severity == "error"]:
        raise ProgramError(errors)
    return Loaded(_program(vocabulary, statements), files, problems, changes, _drops(layers))


def _drops(layers: Sequence[Sequence[Statement]]) -> dict[str, Directive]:
    lines = (s for own in reversed(layers) for s in own if isinstance(s, Directive) and s.name == "drop")
    return {rule: line._replace(argument=rule) for line in lines for rule in line.argument.replace(",", " ").split()}


def assemble(vocabulary: Vocabulary, statements: Sequence[Statement], start: Place) -> Program | None:
    """Statements from several rule sets as one, if they fit together."""
    vocabulary = vocabulary.without({s.name for s in statements if isinstance(s, Relation)})
    errors = any(problem.severity == "error" for problem in check(vocabulary, statements, set(), start))
    return None if errors else _program(vocabulary, statements)


def _program(vocabulary: Vocabulary, statements: Sequence[Statement]) -> Program:
    program = Program(vocabulary, statements)
    return Program(vocabulary, [with_comparisons(program, s) if isinstance(s, Clause) else s for s in statements])


def _inherit(
    statements: list[Statement], own: list[Statement], vocabulary: Vocabulary, problems: list[Problem], orphan: bool
) -> list[tuple[str, str]]:
    """Applies one file to the statements that it inherits. A replacement keeps the place of what it replaces."""

    def key(statement: Statement) -> str:
        if isinstance(statement, Directive):
            setting = vocabulary.directives.get(statement.name)
            return "" if setting and not setting.replacing else f".{statement.name}"
        if isinstance(statement, Claim | Show):
            return f".{'show' if isinstance(statement, Show) else 'refutes or .proves'} for {statement.head.name}"
        return statement.name if isinstance(statement, Clause | Printed) else ""

    inherited = {key(statement): i for i, statement in enumerate(statements) if key(statement)}
    rules = [name for name in inherited if name[0] != "."]
    seen: dict[str, Place] = {}
    dropped = set()
    changes = []
    for statement in own:
        name, place = key(statement), statement.place
        if isinstance(statement, Directive):
            if statement.name == "drop":
                for rule in statement.argument.replace(",", " ").split() or [""]:
                    if rule in rules:
                        dropped.add(inherited.pop(rule, -1))
                        changes.append(("drops", rule))
                    elif not orphan:
                        problems.append(Problem(place, f"no inherited rule is named '{rule}'{nearest(rule, rules)}"))
            elif statement.name in vocabulary.directives:
                replaced = statements[inherited[name]] if name in inherited else None
                problems += _setting(statement, vocabulary.directives[statement.name], replaced)
            elif statement.name != "extends":
                hint = _FOREIGN.get(statement.name) or nearest(
                    name, (f".{w}" for w in (*_WORDS, *vocabulary.directives))
                )
                problems.append(Problem(place, f"unknown directive '{name}'{hint}"))
            if statement.name not in vocabulary.directives:
                continue
        if name in seen:
            what = name if name[0] == "." else f"a rule named '{name}'"
            problems.append(Problem(place, f"there is {what} already, at line {seen[name].line}"))
            statements.append(statement)
        elif name in inherited:
            statements[inherited[name]] = statement
        else:
            statements.append(statement)
        if name:
            seen[name] = place
        text = name if name and isinstance(statement, Clause | Printed) else str(statement)
        changes.append(("replaces" if name in inherited else "adds", text))
    statements[:] = [statement for i, statement in enumerate(statements) if i not in dropped]
    return changes


def _setting(directive: Directive, setting: Setting, replaced: Statement | None) -> Iterator[Problem]:
    name, argument, place = directive
    try:
        setting.read(argument)
    except BadArgument as error:
        start = place.file.text.index(argument, place.offset + len(name) + 1)
        yield Problem(place._replace(offset=start + error.offset), f"bad .{name}: {error}")
    except ValueError as error:
        yield Problem(place, f"bad .{name}: {error}")
    else:
        if setting.replacing and isinstance(replaced, Directive):
            with suppress(ValueError):  # The inherited one is reported where it stands.
                if warning := setting.replacing(replaced.argument, argument):
                    yield Problem(place, warning, "warning")
