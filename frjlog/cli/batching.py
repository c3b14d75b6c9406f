"""The `batch` command."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from .._api.batching import Row, Study, collect
from .._api.workers import Workers
from ..render.reports.comparison import TABLE_FORMATS, batch_header, batch_line, batch_summary, batch_table
from ..syntax.source import InputError, printable
from . import inputs, options, rowfile
from .output import (
    BAD_INPUT,
    FAULTY_RULES,
    LIMIT,
    OK,
    UNEXPECTED,
    Progress,
    choose_format,
    emit,
    is_special,
    refuse_overwriting,
    say,
    warn,
)


def placed_warnings(row: Row) -> list[str]:
    """Those that name no file get the problem's name."""
    warnings = re.split(r"\n(?! )", row.warning) if row.warning else []  # Indented lines show the place.
    return [f"{printable(row.problem)}: " * each.startswith("warning:") + each for each in warnings]


def exit_code(rows: Sequence[Row]) -> int:
    """A limit on one problem of many is a row like any other."""
    if any(row.mismatch for row in rows):
        return UNEXPECTED
    if any(row.faulty for row in rows):
        return FAULTY_RULES
    if any(row.reason == "error" for row in rows):
        return BAD_INPUT
    return LIMIT if any(row.reason == "crash" for row in rows) else OK


@click.command("batch", short_help="Decide many problems, here or on a cluster.")
@click.argument("paths", nargs=-1, required=True, metavar="PATH...", type=click.Path(allow_dash=True))
@options.together(
    options.notation,
    options.column,
    options.logic,
    options.rules,
    options.strategy("auto"),
    options.engine,
    options.workers,
    options.limits(per=" per problem"),
)
@options.together(options.expect, options.output(TABLE_FORMATS), options.fragment)
@options.flag("--resume", "Keep the rows that the -o file has, and run only the other problems.")
def batch_command(
    paths: tuple[str, ...],
    rules: str,
    notation: str,
    column: str | None,
    jobs: int,
    scheduler: str | None,
    timeout: float,
    memory: float,
    expect: str | None,
    format: str | None,
    output: Path | None,
    fragment: bool,
    resume: bool,
    **settings: Any,
) -> int:
    """Decide many problems: files, folders, lists, tables, and files of Coq or Lean.

    \b
    Example:
      frjlog batch examples/paper --jobs 2 --timeout 10 -o rows.csv --resume
    """
    format = choose_format(format, output, TABLE_FORMATS)
    if resume and (not output or format not in ("csv", "jsonl")):
        raise click.UsageError("--resume needs -o with a .csv or .jsonl file")
    study = Study(inputs.read_rules(rules, output), timeout, memory, notation=notation, **settings)
    problems, warnings = collect(paths, notation, column)
    warn(warnings)
    refuse_overwriting(output, *paths, *(problem.given for problem in problems))
    earlier = (
        rowfile.read(output, format, (p.name for p in problems)) if output and resume and os.path.isfile(output) else []
    )
    if conflict := study.conflict(earlier):
        raise InputError(f"{output}: error: cannot resume: {conflict}")
    # A theorem's row from before it had a name of its own gives way: hypotheses may have been missed then.
    names = {problem.name for problem in problems}
    renamed = {name for problem in problems for name in problem.former} - names
    earlier = [row for row in earlier if row.problem not in renamed]
    # A problem that could not be read, or that crashed, is tried again.
    done = {row.problem: row for row in earlier}
    todo = [p for p in problems if p.name not in done or done[p.name].reason in ("error", "crash")]
    # Before the file is touched: a scheduler that cannot be reached must not cost its rows.
    with Workers(jobs, scheduler).started(timeout) as executor:
        table = _Table([problem.name for problem in problems], earlier, output, format, fragment)
        try:
            with Progress("batch") as progress:
                progress.count(len(problems) - len(todo), len(problems))
                for finished, (number, row) in enumerate(study.run(todo, executor), len(problems) - len(todo) + 1):
                    progress.count(finished, len(problems))
                    with progress.hidden():
                        table.add(number, row._replace(expected=expect or row.expected))
        finally:
            table.finish()
    if not output and format == "text":
        emit("\n" + batch_summary(table.rows()))
    else:
        say(batch_summary(table.rows()), end="")
    return exit_code(table.rows())


class _Table:
    """Writes each row as soon as it can, so that an interrupted run loses none."""

    def __init__(self, names: list[str], earlier: list[Row], output: Path | None, format: str, fragment: bool) -> None:
        self._places = {name: i for i, name in enumerate(names)}
        self._done = {row.problem: row for row in earlier}
        self._output, self._format, self._fragment = output, format, fragment
        self._journal = output if output and format != "latex" and not is_special(output) else None
        self._live = not output and format != "latex"
        # Standard output cannot be sorted afterwards, so a row waits for those before it.
        self._unprinted: dict[int, Row] = {}
        self._printed = 0
        self._warned: set[str] = set()
        if self._journal or self._live:
            emit(batch_header(format) + "".join(batch_line(row, format) for row in earlier), self._journal, format)

    def rows(self) -> list[Row]:
        return sorted(self._done.values(), key=lambda row: self._places.get(row.problem, -1))

    def add(self, number: int, row: Row) -> None:
        self._done[row.problem] = self._unprinted[number] = row
        if self._journal:
            rowfile.append(self._journal, batch_line(row, self._format))
        if row.message:
            say(row.message if row.reason == "error" else f"{printable(row.problem)}: {row.message}")
        # One about a hypothesis of a section comes with each theorem in it.
        warnings = placed_warnings(row)
        warn([each for each in warnings if each not in self._warned])
        self._warned.update(warnings)
        while self._live and self._printed in self._unprinted:
            emit(batch_line(self._unprinted.pop(self._printed), self._format), None, self._format)
            self._printed += 1

    def finish(self) -> None:
        if self._live:
            text = "".join(batch_line(row, self._format) for _, row in sorted(self._unprinted.items()))
        else:
            text = batch_table(self.rows(), self._format, self._fragment)
        emit(text, self._output, self._format)
