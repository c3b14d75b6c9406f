"""The group of commands."""

from collections.abc import Sequence
from importlib import import_module

import click

from .. import __version__
from .failures import exit_code
from .output import BAD_INPUT

_MODULES = {
    **dict.fromkeys(("decide", "saturate", "compile", "verify", "derive"), "deciding"),
    "classify": "classifying",
    **dict.fromkeys(("translate", "interpolate"), "formulas"),
    "batch": "batching",
    **dict.fromkeys(("compare", "audit", "explain"), "workbench"),
    "rules": "rule_sets",
}


class _Commands(click.Group):
    """Imports a command when it is wanted."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*_MODULES, *self.commands]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return self.commands.get(cmd_name)
        command: click.Command = getattr(import_module(f".{_MODULES[cmd_name]}", __package__), f"{cmd_name}_command")
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="frjlog", message="%(prog)s %(version)s")
def frjlog() -> None:
    """A prover and calculus workbench for intuitionistic propositional logic, the logics above it, and modal logics.

    \b
    Examples:
      frjlog decide '~~p -> p'
      frjlog decide --logic lc '(p -> q) | (q -> p)'
      frjlog decide --logic s4 '<>[]p -> []<>p'
      frjlog audit examples/unsound-or.dl

    \b
    Exit codes: 0 a verdict, 1 not the expected one, 2 bad input, 3 a limit,
    4 an unsound or incomplete rule set.
    """


@frjlog.command()
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
def completion(shell: str) -> None:
    """Print the script that completes commands and options in a shell.

    \b
    Example, for ~/.bashrc:
      eval "$(frjlog completion bash)"
    """
    from click.shell_completion import get_completion_class

    kind = get_completion_class(shell)
    assert kind
    click.echo(kind(frjlog, {}, "frjlog", "_FRJLOG_COMPLETE").source())


def run(arguments: Sequence[str], own_process: bool = False) -> int:
    """Runs a command line, and returns its exit code."""

    def command() -> int:
        try:
            return int(frjlog.main(list(arguments), "frjlog", standalone_mode=False) or 0)
        except click.ClickException as error:
            error.show()
            return BAD_INPUT
        except click.Abort as abort:
            raise KeyboardInterrupt from abort

    return exit_code(command, own_process)
