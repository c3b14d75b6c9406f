"""The arguments and options that several commands share."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from .._api.choices import (
    CALCULI,
    ENGINES,
    LOGICS,
    MEMORY,
    READ_NOTATIONS,
    STRATEGIES,
    SUBSUMPTIONS,
    TIMEOUT,
    shipped_names,
)
from .inputs import typed

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def together(*decorators: Decorator) -> Decorator:
    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def complete_rules(context: click.Context, parameter: click.Parameter, start: str) -> list[str]:
    from glob import escape, glob

    return [name for name in shipped_names() if name.startswith(start)] + sorted(glob(f"{escape(start)}*.dl"))


def _choice(name: str, values: Sequence[str], help: str, default: str | None = None) -> Decorator:
    return click.option(name, type=click.Choice(values), default=default or values[0], show_default=True, help=help)


def flag(name: str, help: str) -> Decorator:
    return click.option(name, is_flag=True, help=help)


def strategy(default: str) -> Decorator:
    return _choice(
        "--strategy", STRATEGIES, "Try all, saturate forwards, search from the goal, or ask a SAT solver.", default
    )


def limits(timeout: float = TIMEOUT, per: str = "") -> Decorator:
    amount: dict[str, Any] = {"type": click.FloatRange(0), "show_default": True}
    return together(
        click.option(
            "--timeout", metavar="SECONDS", default=int(timeout), help=f"Time limit{per}; 0 is none.", **amount
        ),
        click.option("--memory", metavar="MB", default=MEMORY, help=f"Memory limit{per}; 0 is none.", **amount),
    )


def output(formats: Sequence[str]) -> Decorator:
    return together(
        click.option(
            "--format", type=click.Choice(formats), help=f"[default: {formats[0]}, or what the extension of -o names]"
        ),
        click.option(
            "-o",
            "--output",
            type=click.Path(path_type=Path, readable=False),
            metavar="FILE",
            help="Write to this file.",
        ),
    )


notation = _choice(
    "--notation", READ_NOTATIONS, "Read formulas exactly as this system does; auto reads the usual signs, and LaTeX."
)
column = click.option(
    "--column", metavar="NAME", help="The column of a table that has the formulas.  [default: formula]"
)
formula = together(
    click.argument("formula", required=False),
    click.option(
        "-f",
        "--file",
        type=click.Path(allow_dash=True, readable=False),
        metavar="FILE",
        help="Read a formula, or a TPTP or DIMACS problem; - is standard input.",
    ),
    notation,
)
rules = click.option(
    "--rules",
    default="frj",
    show_default=True,
    metavar="NAME|FILE",
    shell_complete=complete_rules,
    help="A shipped rule set, or a rule file.",
)
logic = together(
    click.option(
        "--logic",
        metavar="NAME",
        shell_complete=lambda context, parameter, start: [name for name in LOGICS if name.startswith(start)],
        help="ipl, classical, kc, lc, ht, gN, bdN, bwN, kp, scott or minimal; k, d, t, b, k4, s4, kd45, s5 or gl;"
        " or frame conditions, as in"
        " 'linear, depth 3'.  [default: that of the rules]",
    ),
    click.option(
        "--axiom",
        "axioms",
        multiple=True,
        metavar="FORMULA",
        callback=lambda context, parameter, texts: tuple(map(typed, texts)),
        help="An axiom scheme to add; may be repeated.",
    ),
)
engine = together(
    _choice("--engine", ENGINES, "What evaluates the rules: generated Python, or pyDatalog."),
    _choice("--subsumption", SUBSUMPTIONS, "When redundant sequents are removed."),
)
proof = click.option(
    "--proof",
    type=click.Choice(CALCULI),
    help="any is the first that is found, perhaps a clausal one.  [default: any; for JSON, gbu or g3i if one is"
    " found in time]",
)
expect = click.option("--expect", type=click.Choice(["valid", "invalid"]), help="Exit with 1 on the other verdict.")


def _quiet_dask(context: click.Context, parameter: click.Parameter, address: str | None) -> str | None:
    """It logs tracebacks about the failures that we report in a line."""
    if address is not None:
        import logging
        import warnings

        logging.disable()
        warnings.filterwarnings("ignore", module="distributed")
    return address


workers = together(
    click.option(
        "-j",
        "--jobs",
        type=click.IntRange(1, 1024),
        default=1,
        metavar="N",
        show_default=True,
        help="Worker processes.",
    ),
    click.option(
        "--scheduler",
        metavar="ADDRESS",
        callback=_quiet_dask,
        help="Run on the workers of this Dask scheduler, as in tcp://HOST:8786. Needs the extra 'cluster'.",
    ),
)
full = flag("--full", "Show everything, however large.")
fragment = flag("--fragment", "LaTeX without a preamble, for \\input.")
raw_model = flag("--raw-model", "Keep the paper's model, one world per Ax=> or join.")
inspection = together(
    flag("--trace", "List the sequents round by round."),
    flag("--profile", "List attempts, conclusions and time per rule."),
)
