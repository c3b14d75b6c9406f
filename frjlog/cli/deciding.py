"""The commands about one formula: decide, saturate, derive, compile, verify."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from .._api import functions as api
from .._api import inspection
from .._api.choices import FORMATS
from . import inputs, options
from .answering import answer
from .output import OK, UNEXPECTED, Progress, choose_format, emit, refuse_overwriting, say, warn

_presentation = options.together(options.output(FORMATS), options.full, options.fragment)


@click.command("decide")
@options.together(
    options.formula, options.logic, options.rules, options.strategy("auto"), options.engine, options.proof
)
@options.together(options.limits(), options.expect, _presentation, options.raw_model)
@options.flag("--fewest-worlds", "Search for the smallest countermodel with a SAT solver.")
@options.inspection
def decide_command(**settings: Any) -> int:
    """Give a verdict, with a checked countermodel or proof.

    \b
    Examples:
      frjlog decide '(~a -> b | c) -> (~a -> b) | (~a -> c)'
      frjlog decide '~~(p | ~p)' --expect valid -o proof.tex
      frjlog decide --logic lc '~a | ~~a'
      frjlog decide --axiom '((p -> q) -> p) -> p' 'a | ~a'
      frjlog decide --notation polish CKpqAqp
    """
    return answer(api.decide_aloud, **settings)


@click.command("saturate")
@options.together(options.formula, options.rules, options.engine, options.proof)
@options.together(options.limits(), options.expect, _presentation, options.raw_model, options.inspection)
@click.option("--strategy", type=click.Choice(["auto", "saturate"]), hidden=True, expose_value=False)
def saturate_command(**settings: Any) -> int:
    """List the whole compact saturated database.

    \b
    Example:
      frjlog saturate 'p | ~p' --trace
    """
    return answer(api.saturate, **settings)


@click.command("derive")
@click.option(
    "--model", required=True, type=click.Path(allow_dash=True), metavar="FILE", help="A JSON result, or its model part."
)
@options.together(options.formula, options.rules, options.limits(), _presentation, options.raw_model)
def derive_command(model: str, **settings: Any) -> int:
    """Turn a countermodel into a derivation. A whole result brings its own formula.

    \b
    Example:
      frjlog decide 'p | ~p' -o result.json
      frjlog derive --model result.json
    """

    refuse_overwriting(settings["output"], model)
    return answer(inspection.derive, optional=True, model=inspection.read_saved(model), **settings)


@click.command("compile")
@options.together(options.formula, options.rules, options.limits(), options.output(("text", "json")))
def compile_command(
    formula: str | None,
    file: str | None,
    notation: str,
    rules: str,
    timeout: float,
    memory: float,
    format: str | None,
    output: Path | None,
) -> None:
    """Print the Datalog program for a goal.

    \b
    Example:
      frjlog compile '~~p -> p'
    """
    format = choose_format(format, output, ("text", "json"))
    given, loaded = inputs.read_input(formula, file, output), inputs.read_rules(rules, output)
    work = partial(inspection.compiled, api.given(given, notation), loaded, format)
    text, warnings = api.limits(timeout, memory).run(work)
    warn(warnings)
    emit(text, output, format)


@click.command("verify")
@click.argument("file", type=click.Path(allow_dash=True))
@options.together(options.limits(), options.expect, options.output(("text", "json")))
def verify_command(
    file: str, timeout: float, memory: float, expect: str | None, format: str | None, output: Path | None
) -> int:
    """Check a saved JSON result with the checkers alone.

    \b
    Example:
      frjlog decide 'p -> ~~p' -o result.json
      frjlog verify result.json
    """
    import json

    from .._api.verification import verify

    format = choose_format(format, output, ("text", "json"))
    refuse_overwriting(output, file)
    saved: Any = inspection.read_saved(file) if file == "-" else Path(file)
    with Progress("checking"):
        found = api.limits(timeout, memory).run(lambda: verify(saved))
    record = vars(found) | {"formula": found.formula and str(found.formula)}
    emit(f"{found if format == 'text' else json.dumps(record)}\n", output, format)
    if found and expect not in (None, found.verdict):
        say(f"expected {expect}, but the formula is {found.verdict}")
    return OK if found and expect in (None, found.verdict) else UNEXPECTED
