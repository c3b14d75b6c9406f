"""The commands that print a formula."""

from pathlib import Path

import click

from .._api import functions as api
from .._api.values import Formula
from ..syntax.plain.printer import NOTATIONS
from ..syntax.source import Source, plain_lines
from . import inputs, options
from .output import OK, UNEXPECTED, Progress, choose_format, emit, say, warn

_FORMATS = ("text", *NOTATIONS)


def _written(formula: Formula, format: str) -> str:
    return formula.render("unicode" if format == "text" else format) + "\n"


@click.command("translate")
@options.together(options.formula, options.limits(), options.output(_FORMATS))
def translate_command(
    formula: str | None,
    file: str | None,
    notation: str,
    timeout: float,
    memory: float,
    format: str | None,
    output: Path | None,
) -> None:
    """Print Gödel's translation of a formula into S4.

    \b
    Example:
      frjlog translate 'p | ~p'
    """
    chosen, given = choose_format(format, output, _FORMATS), inputs.read_input(formula, file, output)

    def work() -> str:
        read = api.parse(given, notation=notation)
        warn(api.warnings_of(read))
        return _written(read.to_s4(), chosen)

    emit(api.limits(timeout, memory).run(work), output, chosen)


@click.command("interpolate")
@click.argument("a")
@click.argument("b")
@options.together(options.notation, options.limits(), options.expect, options.output(("text", "json")))
def interpolate_command(
    a: str,
    b: str,
    notation: str,
    timeout: float,
    memory: float,
    expect: str | None,
    format: str | None,
    output: Path | None,
) -> int:
    """Print a Craig interpolant of A and B in IPL, or a countermodel of A → B.

    \b
    Example:
      frjlog interpolate 'p & (p -> q)' '(q -> r) -> r'
    """
    from .._api.interpolants import reported

    chosen = choose_format(format, output, ("text", "json"))
    first, second = Source("<A>", plain_lines(inputs.typed(a))), Source("<B>", plain_lines(inputs.typed(b)))
    with Progress("searching"):
        verdict, text, warnings = api.limits(timeout, memory).run(lambda: reported(first, second, notation, chosen))
    warn(warnings)
    emit(text, output, chosen)
    if expect not in (None, verdict):
        say(f"expected {expect}, but the implication is {verdict}")
        return UNEXPECTED
    return OK
