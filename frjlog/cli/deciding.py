"""The commands about one formula: decide, saturate, derive, compile, verify."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import click

from .._api import functions as api
from .._api import inspection
from .._api.choices import FORMATS, LIMITS
from .._api.delivery import Presentation, deliver
from .._api.values import Result
from ..syntax.source import InputError
from . import options
from .output import FAULTY_RULES, LIMIT, OK, UNEXPECTED, Progress, choose_format, emit, refuse_overwriting, say, warn

_WAITING = "valid, by a clausal proof. Still looking for one in G3i; --proof any would answer now."
_presentation = options.together(options.output(FORMATS), options.full, options.fragment)


def _answer(
    solve: Callable[..., Result],
    formula: str | None,
    file: str | None,
    format: str | None,
    output: Path | None,
    full: bool,
    fragment: bool,
    rules: str,
    timeout: float,
    memory: float,
    expect: str | None = None,
    optional: bool = False,
    **settings: Any,
) -> int:
    """The formula may be `optional`."""
    format = choose_format(format, output, FORMATS, fragment)
    load, presentation = partial(options.read_rules, rules, output), Presentation(format, full, fragment)
    if "proof" in settings and format != "json":
        settings["proof"] = (settings["proof"] or "any").replace("any", "g3i" if format == "haskell" else "any")
    try:
        given = None if optional and formula is None and file is None else options.read_input(formula, file, output)
        with Progress("searching") as progress:
            if solve is api.decide_aloud:
                settings["waiting"] = partial(progress.remark, _WAITING)
            result, text = deliver(load, partial(solve, given, **settings), presentation, timeout, memory)
    except InputError:
        if format == "szs" and not output:
            from ..render.text.szs import status_line

            emit(status_line("InputError", api.problem_name(Path(file) if file and file != "-" else None)))
        raise
    warn(result.warnings)
    emit(text, output, format)
    if result.reason:
        if output or format not in ("text", "szs"):
            say(f"unknown ({result.reason})")
        return LIMIT if result.reason in LIMITS else FAULTY_RULES
    if inspection.shows_false_fact(result):
        return FAULTY_RULES
    if expect not in (None, result.verdict):
        say(f"expected {expect}, but the formula is {result.verdict}")
        return UNEXPECTED
    return OK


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
    return _answer(api.decide_aloud, **settings)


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
    return _answer(api.saturate, **settings)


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
    return _answer(inspection.derive, optional=True, saved=inspection.read_saved(model), **settings)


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
    given, loaded = options.read_input(formula, file, output), options.read_rules(rules, output)
    text, warnings, _ = inspection.compiled(api.given(given, notation), loaded, format, timeout, memory)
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

    format = choose_format(format, output, ("text", "json"))
    refuse_overwriting(output, file)
    saved: Any = inspection.read_saved(file) if file == "-" else Path(file)
    with Progress("checking"):
        found = api.limits(timeout, memory).run(lambda: api.verify(saved))
    record = vars(found) | {"formula": found.formula and str(found.formula)}
    emit(f"{found if format == 'text' else json.dumps(record)}\n", output, format)
    if found and expect not in (None, found.verdict):
        say(f"expected {expect}, but the formula is {found.verdict}")
    return OK if found and expect in (None, found.verdict) else UNEXPECTED
