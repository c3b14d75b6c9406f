"""The commands that print a formula."""

from pathlib import Path

import click

from .._api import functions as api
from .._api.values import Formula
from ..syntax.plain.printer import NOTATIONS
from . import inputs, options
from .output import choose_format, emit, warn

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
