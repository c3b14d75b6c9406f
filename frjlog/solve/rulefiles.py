"""Finds and loads rule files, and words their problems."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from ..datalog.check import nearest
from ..datalog.loader import load
from ..datalog.program import CLUSTER, File, Printed, Problem, ProgramError
from ..frj.builtins import VOCABULARY
from ..frj.ruleset import SHIPPED, RuleSet, shipped_names
from ..syntax.source import InputError, Source, printable, read_text

MAX_RULES = 2**20
_MOST_ERRORS = 100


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
    name = os.fspath(rules)
    shipped = isinstance(rules, str) and name in shipped_names()
    if not shipped and not os.path.exists(name):
        names = shipped_names()
        hint = nearest(name, [*names, *map(str, Path().glob("*.dl"))]) or f"; the shipped ones are {', '.join(names)}"
        raise InputError(f"error: '{printable(name)}' is neither a rule file nor a shipped rule set{hint}")
    paths: dict[File, Path] = {}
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
        return _checked(
            RuleSet(name, load(read(SHIPPED / f"{name}.dl" if shipped else Path(name)), _VOCABULARY, resolve))
        )
    except ProgramError as error:
        messages = [describe(problem) for problem in error.problems[:_MOST_ERRORS]]
        if len(error.problems) > 1:
            messages.append(f"{len(error.problems)} errors")
        raise InputError("\n".join(messages)) from None


def ancestors_of(rules: RuleSet) -> Iterator[RuleSet]:
    """The rule sets that this one extends, nearest first, as far as they can stand alone."""
    files = rules.loaded.files
    for file in files[1:]:
        with suppress(ProgramError):
            yield RuleSet(file.name, load(file, _VOCABULARY, lambda _, child: files[files.index(child) + 1]))
