"""The `classify` command."""

from pathlib import Path

import click

from .._api.choices import LIMITS
from .._api.classification import CLASSIFY_FORMATS, classify
from . import inputs, options
from .output import FAULTY_RULES, LIMIT, OK, Progress, choose_format, emit, warn


@click.command("classify")
@options.together(options.formula, options.limits(per=" for all logics together"))
@options.together(options.output(CLASSIFY_FORMATS), options.fragment)
def classify_command(
    formula: str | None,
    file: str | None,
    notation: str,
    timeout: float,
    memory: float,
    format: str | None,
    output: Path | None,
    fragment: bool,
) -> int:
    """Say which of the named logics hold a formula.

    \b
    Examples:
      frjlog classify '~p | ~~p'
      frjlog classify '~p | ~~p' -o logics.svg
    """
    format = choose_format(format, output, CLASSIFY_FORMATS, fragment)
    given = inputs.read_input(formula, file, output)
    with Progress("classifying"):
        found = classify(given, notation=notation, timeout=timeout, memory=memory)
    warn(found.warnings)
    emit(found.render(format, fragment=fragment), output, format)
    reasons = {result.reason for result in found.results.values() if result.reason}
    return OK if not reasons else LIMIT if reasons <= set(LIMITS) else FAULTY_RULES
