"""The `rules` commands."""

import os
import shlex
from pathlib import Path

import click

from .._api import rule_sets as api
from ..syntax.source import InputError, printable
from . import inputs, options
from .output import BAD_INPUT, OK, check_writable, choose_format, emit, say, write_file

_SHOWN = ("text", "latex", "html")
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
    emit(api.listing(format), None, format)


@rules_command.command()
@click.argument("rules", default="frj", shell_complete=options.complete_rules)
@options.flag("--flat", "Show all statements, with .extends and .drop carried out.")
@options.together(options.output(_SHOWN), options.fragment)
def show(rules: str, flat: bool, format: str | None, output: Path | None, fragment: bool) -> None:
    """Print a rule file, or typeset it as inference rules.

    \b
    Examples:
      frjlog rules show frj-unrestricted
      frjlog rules show frj --format latex
    """
    named = "text" if output and output.suffix == ".dl" else None
    format, loaded = choose_format(format or named, output, _SHOWN, fragment), inputs.read_rules(rules, output)
    emit(api.shown(loaded, flat) if format == "text" else loaded.render(format, fragment=fragment), output, "rules")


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
            loaded = inputs.read_rules(name)
        except InputError as error:
            say(str(error))
            status = BAD_INPUT
            continue
        emit(f"{printable(name)}: ok, {api.counts(loaded)}\n")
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
    write_file(path, api.template(path, inputs.read_rules(parent)).encode(), replace=False)
    emit(f"Wrote {printable(str(path))}. Edit it, then run: frjlog audit {printable(shlex.quote(str(path)))}\n")
