"""The `batch` command."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from .._api.batching import Batch, Row
from ..render.comparison import TABLE_FORMATS, batch_header, batch_line, batch_summary, batch_table
from ..syntax.source import InputError, printable
from . import options, rowfile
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
    lines = row.warning.split("\n") if row.warning else []
    return [f"{printable(row.problem)}: " * line.startswith("warning:") + line for line in lines]


def exit_code(rows: Sequence[Row]) -> int:
    """A limit on one problem of many is a row like any other."""
    if any(row.mismatch for row in rows):
        return UNEXPECTED
    if any(row.faulty for row in rows):
        return FAULTY_RULES
    if any(row.reason == "error" for row in rows):
        return BAD_INPUT
    return LIMIT if any(row.reason == "crash" for row in rows) else OK


@click.command("batch")
@click.argument("paths", nargs=-1, required=True, metavar="PATH...", type=click.Path(allow_dash=True))
@options.together(
    options.notation,
    options.logic,
    options.rules,
    options.strategy("auto"),
    options.engine,
    options.jobs,
    options.limits(per=" per problem"),
)
@options.together(options.expect, options.output(TABLE_FORMATS), options.fragment)
@options.flag("--resume", "Keep the rows that the -o file has, and run only the other problems.")
def batch_command(
    paths: tuple[str, ...],
    rules: str,
    jobs: int,
    timeout: float,
    memory: float,
    expect: str | None,
    format: str | None,
    output: Path | None,
    fragment: bool,
    resume: bool,
    **settings: Any,
) -> int:
    """Decide many problems: files, folders, and lists with one formula per line.

    \b
    Example:
      frjlog batch examples/paper --jobs 2 --timeout 10 -o rows.csv --resume
    """
    format = choose_format(format, output, TABLE_FORMATS)
    if resume and (not output or format not in ("csv", "jsonl")):
        raise click.UsageError("--resume needs -o with a .csv or .jsonl file")
    batch = Batch(paths, options.read_rules(rules, output), timeout, memory, **settings)
    problems = batch.problems
    warn(batch.warnings)
    refuse_overwriting(output, *paths, *(problem.given for problem in problems))
    earlier = (
        rowfile.read(output, format, (p.name for p in problems)) if output and resume and os.path.isfile(output) else []
    )
    if conflict := batch.conflict(earlier):
        raise InputError(f"{output}: error: cannot resume: {conflict}")
    # A problem that could not be read, or that crashed, is tried again.
    done = {row.problem: row for row in earlier}
    todo = [p for p in problems if p.name not in done or done[p.name].reason in ("error", "crash")]
    journal = output if output and format != "latex" and not is_special(output) else None
    live = not output and format != "latex"

    def rows() -> list[Row]:
        place = {problem.name: i for i, problem in enumerate(problems)}
        return sorted(done.values(), key=lambda row: place.get(row.problem, -1))

    if journal or live:
        emit(batch_header(format) + "".join(batch_line(row, format) for row in earlier), journal, format)
    unprinted: dict[int, Row] = {}  # Standard output cannot be sorted afterwards, so a row waits for those before it.
    printed = 0
    try:
        with batch.running(todo, jobs) as results, Progress("batch") as progress:
            progress.count(len(problems) - len(todo), len(problems))
            for finished, (number, row) in enumerate(results, 1):
                done[row.problem] = unprinted[number] = row = row._replace(expected=expect or row.expected)
                if journal:
                    rowfile.append(journal, batch_line(row, format))
                progress.count(len(problems) - len(todo) + finished, len(problems))
                with progress.hidden():
                    if row.message:
                        say(row.message if row.reason == "error" else f"{row.problem}: {row.message}")
                    warn(placed_warnings(row))
                    while live and printed in unprinted:
                        emit(batch_line(unprinted.pop(printed), format), None, format)
                        printed += 1
    finally:
        if live:
            emit("".join(batch_line(row, format) for _, row in sorted(unprinted.items())), None, format)
        else:
            emit(batch_table(rows(), format, fragment), output, format)
    if live and format == "text":
        emit("\n" + batch_summary(rows()))
    else:
        say(batch_summary(rows()), end="")
    return exit_code(rows())
