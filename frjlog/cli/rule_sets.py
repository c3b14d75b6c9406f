"""The `rules` commands."""

import json
import os
import shlex
from pathlib import Path

import click

from .._api.functions import load_rules
from ..frj.ruleset import shipped_names
from ..render import program, tables
from ..render.sequents import plural
from ..syntax.source import InputError, printable
from . import options
from .output import BAD_INPUT, OK, check_writable, emit, say, write_file

_format = click.option("--format", type=click.Choice(["text", "json"]), default="text", show_default=True)


@click.group("rules")
def rules_command() -> None:
    """The shipped rule sets, and your own.

    \b
    Example:
      frjlog rules list
    """


@rules_command.command("list")
@_format
def list_rules(format: str) -> None:
    """List the shipped rule sets.

    \b
    Example:
      frjlog rules list
    """
    header, rows = ("name", "frames", "description"), []
    for name in shipped_names():
        try:
            rules = load_rules(name)
            rows.append((name, rules.frames, program.description(rules._rules)))
        except InputError:
            rows.append((name, "?", f"has errors: see frjlog rules check {name}"))
    records = [dict(zip(header, row, strict=True)) for row in rows]
    emit(("\n".join(tables.aligned(header, rows)) if format == "text" else json.dumps(records)) + "\n", None, format)


@rules_command.command()
@click.argument("rules", default="frj", shell_complete=options.complete_rules)
@options.flag("--flat", "Show all statements, with .extends and .drop carried out.")
def show(rules: str, flat: bool) -> None:
    """Print a rule file, and what it adds, replaces and drops.

    \b
    Example:
      frjlog rules show frj-unrestricted
    """
    emit(program.show(options.read_rules(rules)._rules, flat), None, "rules")


@rules_command.command()
@click.argument("rules", nargs=-1, required=True, shell_complete=options.complete_rules)
def check(rules: tuple[str, ...]) -> int:
    """Report every mistake in rule files, without running them.

    \b
    Example:
      frjlog rules check examples/no-closure.dl
    """
    status = OK
    for name in rules:
        try:
            loaded = options.read_rules(name)
        except InputError as error:
            say(str(error))
            status = BAD_INPUT
            continue
        named = sum(bool(clause.name) for clause in loaded._rules.program.clauses)
        counts = f"{plural(named, 'rule')}, {loaded.frames} frames, {plural(len(loaded.warnings), 'warning')}"
        emit(f"{printable(name)}: ok, {counts}\n")
    return status


@rules_command.command()
@click.argument("name")
@click.option(
    "--from",
    "parent",
    default="frj",
    show_default=True,
    metavar="NAME|FILE",
    shell_complete=options.complete_rules,
    help="The rule set to extend.",
)
def new(name: str, parent: str) -> None:
    """Write NAME.dl, a starting file. It never overwrites one.

    \b
    Example:
      frjlog rules new mine --from frj
    """
    path = Path(name if name.endswith(".dl") else f"{name}.dl")
    if path.name == ".dl":
        raise InputError("error: the rule set needs a name")
    if os.path.lexists(path):
        raise InputError(f"error: {path} exists already; choose another name")
    check_writable(path)
    rules = options.read_rules(parent)._rules
    reference = parent if parent in shipped_names() else Path(os.path.relpath(parent, path.parent)).as_posix()
    if '"' in reference or not reference.isprintable():
        raise InputError(f"error: .extends cannot name {printable(reference)}; rename that file")
    text = program.template(path.stem, rules, reference if parent in shipped_names() else f'"{reference}"')
    write_file(path, text.encode(), replace=False)
    emit(f"Wrote {printable(str(path))}. Edit it, then run: frjlog audit {printable(shlex.quote(str(path)))}\n")
