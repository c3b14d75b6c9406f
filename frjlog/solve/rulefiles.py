"""Finds and loads rule files, and words their problems."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from ..datalog.program import CLUSTER, File, Printed, Problem, ProgramError
from ..frj.builtins import VOCABULARY
from ..frj.ruleset import SHIPPED, RuleSet, shipped_names
from ..syntax.source import InputError, Source, plain_lines, printable, read_text, too_large
from .prepared import read_prepared

MAX_RULES = 2**20
_MOST_ERRORS = 100
_TYPED = "<rules>"
_shipped: dict[str, tuple[RuleSet, list[tuple[Path, bytes]]]] = {}  # Those loaded so far, with what their files held.


def _read_printed(statements: Sequence[Printed], problems: list[Problem]) -> list[Printed]:
    from ..sequents.reading import read_rules

    return read_rules(statements, problems)


_VOCABULARY = VOCABULARY._replace(printed=_read_printed)


def _checked(rules: RuleSet) -> RuleSet:
    """For what shows only once the logic is known."""
    if rules.program.printed:
        from ..sequents.sense import misfits

        if problems := list(misfits(rules.program.printed, bool(rules.logic.modal))):
            raise ProgramError(problems)
    clusters = (clause for clause in rules.program.clauses if clause.kind == CLUSTER and not rules.logic.modal)
    if clause := next(clusters, None):
        raise ProgramError(
            [Problem(clause.place, "a cluster needs a modal logic, as in .frames reflexive, transitive")]
        )
    return rules


def describe(problem: Problem) -> str:
    file, offset = problem.place
    return Source(file.name, file.text).message(offset, f"{problem.severity}: {printable(problem.message)}")


def load_rules(rules: str | os.PathLike[str]) -> RuleSet:
    """A shipped rule set by name, or a rule file by path. A shipped name wins: write `./frj` for such a file."""
    known = _shipped.get(rules) if isinstance(rules, str) else None
    with suppress(OSError):
        if known and all(path.read_bytes() == data for path, data in known[1]):
            return known[0]
    return load_afresh(rules)


def rules_of(text: str) -> RuleSet:
    """A file that it extends is looked for in the working folder."""
    if len(text) > MAX_RULES:
        raise too_large(_TYPED, MAX_RULES)
    return load_afresh(_TYPED, typed=File(_TYPED, plain_lines(text)))


def load_afresh(rules: str | os.PathLike[str], prepared: bool = True, typed: File | None = None) -> RuleSet:
    name = os.fspath(rules)
    shipped = isinstance(rules, str) and f"{name}.dl" in os.listdir(SHIPPED)
    if not (shipped or typed or os.path.exists(name)):
        from ..datalog.check import nearest

        if "\n" in name:
            raise InputError("error: this is no name of rules; for their text, call load_rules(text=...)")
        names = shipped_names()
        hint = nearest(name, [*names, *map(str, Path().glob("*.dl"))]) or f"; the shipped ones are {', '.join(names)}"
        raise InputError(f"error: '{printable(name)}' is neither a rule file nor a shipped rule set{hint}")
    paths: dict[File, Path] = {typed: Path(name)} if typed else {}
    known: dict[Path, File] = {}

    def read(path: Path) -> File:
        real = Path(os.path.realpath(path))
        if real not in known:
            text = read_text(path, MAX_RULES).text
            known[real] = File(f"rules/{path.name}" if path.parent == SHIPPED else printable(str(path)), text)
            paths[known[real]] = path
            if sum(len(file.text) for file in paths) > MAX_RULES:
                raise InputError(f"error: {path} and the files that extend it are larger than 1 MB, which is the limit")
        return known[real]

    def resolve(argument: str, child: File) -> File:
        from ..datalog.check import nearest

        if argument in shipped_names():
            return read(SHIPPED / f"{argument}.dl")
        if len(argument) < 2 or argument[0] not in '"“' or argument[-1] not in '"”':
            hint = nearest(argument, shipped_names()) or '; a file goes in quotes, as in .extends "mine.dl"'
            raise ValueError(f"no shipped rule set is named '{argument}'{hint}")
        path = paths[child].parent / argument[1:-1]
        if not os.path.isfile(path):
            raise ValueError(f"there is no file {path}")
        return read(path)

    try:
        loaded = (
            read_prepared(name, _VOCABULARY, lambda own: read(SHIPPED / f"{own}.dl")) if shipped and prepared else None
        )
        if loaded is None:
            from ..datalog.loader import load

            loaded = load(typed or read(SHIPPED / f"{name}.dl" if shipped else Path(name)), _VOCABULARY, resolve)
        found = _checked(RuleSet(name, loaded))
    except ProgramError as error:
        messages = [describe(problem) for problem in error.problems[:_MOST_ERRORS]]
        if len(error.problems) > 1:
            messages.append(f"{len(error.problems)} errors")
        raise InputError("\n".join(messages)) from None
    if shipped:
        _shipped[name] = found, [(paths[file], file.text.encode()) for file in loaded.files]
    return found


def ancestors_of(rules: RuleSet) -> Iterator[RuleSet]:
    """The rule sets that this one extends, nearest first, as far as they can stand alone."""
    from ..datalog.loader import load

    files = rules.loaded.files
    for file in files[1:]:
        with suppress(ProgramError):
            yield RuleSet(file.name, load(file, _VOCABULARY, lambda _, child: files[files.index(child) + 1]))
