"""The commands about one formula: decide, saturate, derive, compile, verify."""

from collections.abc import Callable
from pathlib import Path
from time import monotonic
from typing import Any

import click

from .._api import functions as api
from .._api.values import Result
from ..render.formats import FORMATS
from ..runtime.limits import LimitReached
from ..solve import run
from ..solve.outcome import LIMITS, Options, Outcome
from ..syntax.source import read_text
from . import options
from .output import FAULTY_RULES, LIMIT, OK, UNEXPECTED, Progress, choose_format, emit, refuse_overwriting, say

_GRACE = 0.3  # Seconds past the time limit that a result in hand gets for being written out.
_presentation = options.together(options.output(FORMATS), options.full, options.fragment)


def _answer(
    solve: Callable[..., Result],
    format: str | None,
    output: Path | None,
    full: bool,
    fragment: bool,
    rules: str,
    timeout: float,
    memory: float,
    expect: str | None = None,
    **settings: Any,
) -> int:
    format = choose_format(format or ("latex" if fragment and not output else None), output, FORMATS)
    limits = api.limits(timeout and timeout + _GRACE, memory)
    loaded = api.limits(timeout and timeout + 2 * _GRACE, memory).run(lambda: options.read_rules(rules, output))
    left = timeout and max(timeout - (monotonic() - limits.started), 1e-9)
    with Progress("searching"):
        result = solve(rules=loaded, timeout=left, memory=memory, **settings)
        if result.reason in LIMITS:
            limits = api.limits(_GRACE, 0)  # The stopped search still holds its memory.
        try:
            text = limits.run(lambda: result.render(format, full=full, fragment=fragment))
        except LimitReached as limit:
            lost = Outcome(loaded._rules, Options())
            lost.reason = result.reason if result.reason in LIMITS else limit.reason
            lost.tallies = result._outcome.tallies
            lost.notes.append(f"It came while the result was written as {format}.")
            result = Result(lost, result._name)
            text = result.render(format, fragment=fragment)
    emit(text, output, format)
    if result.reason:
        if output or format not in ("text", "szs"):
            say(f"unknown ({result.reason})")
        return LIMIT if result.reason in LIMITS else FAULTY_RULES
    if expect not in (None, result.verdict):
        say(f"expected {expect}, but the formula is {result.verdict}")
        return UNEXPECTED
    return OK


@click.command("decide")
@options.together(options.formula, options.rules, options.strategy("auto"), options.engine, options.proof)
@options.together(options.limits(), options.expect, _presentation, options.raw_model)
@options.flag("--fewest-worlds", "Search for the smallest countermodel with a SAT solver.")
@options.inspection
def decide_command(formula: str | None, file: str | None, **settings: Any) -> int:
    """Give a verdict, with a checked countermodel or proof.

    \b
    Examples:
      frjlog decide '(~a -> b | c) -> (~a -> b) | (~a -> c)'
      frjlog decide '~~(p | ~p)' --expect valid -o proof.tex
    """
    return _answer(api.decide, formula=options.read_input(formula, file, settings["output"]), **settings)


@click.command("saturate")
@options.together(options.formula, options.rules, options.engine, options.proof)
@options.together(options.limits(), options.expect, _presentation, options.raw_model, options.inspection)
@click.option("--strategy", type=click.Choice(["auto", "saturate"]), hidden=True, expose_value=False)
def saturate_command(formula: str | None, file: str | None, **settings: Any) -> int:
    """List the whole compact saturated database.

    \b
    Example:
      frjlog saturate 'p | ~p' --trace
    """
    return _answer(api.saturate, formula=options.read_input(formula, file, settings["output"]), **settings)


@click.command("derive")
@click.option(
    "--model", required=True, type=click.Path(allow_dash=True), metavar="FILE", help="A JSON result, or its model part."
)
@options.together(options.formula, options.rules, options.limits(), _presentation, options.raw_model)
def derive_command(model: str, formula: str | None, file: str | None, **settings: Any) -> int:
    """Turn a countermodel into a derivation. A whole result brings its own formula.

    \b
    Example:
      frjlog decide 'p | ~p' -o result.json
      frjlog derive --model result.json
    """
    from ..solve.saved import MAX_JSON

    refuse_overwriting(settings["output"], model)
    given = None if formula is None and file is None else options.read_input(formula, file, settings["output"])
    saved = read_text(model, MAX_JSON)

    def derive(rules: Any, timeout: float, memory: float, raw_model: bool) -> Result:
        return Result(run.derive(given, saved, rules._rules, Options(raw_model=raw_model), api.limits(timeout, memory)))

    return _answer(derive, **settings)


@click.command("compile")
@options.together(options.formula, options.rules, options.limits(), options.output(("text", "json")))
def compile_command(
    formula: str | None,
    file: str | None,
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
    from ..render.program import Compiled

    format = choose_format(format, output, ("text", "json"))
    given, loaded = options.read_input(formula, file, output), options.read_rules(rules, output)

    def work() -> str:
        compiled = Compiled(run.read_formula(given), loaded._rules)
        return compiled.text() if format == "text" else compiled.json()

    emit(api.limits(timeout, memory).run(work), output, format)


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

    from ..solve.saved import MAX_JSON

    format = choose_format(format, output, ("text", "json"))
    refuse_overwriting(output, file)
    saved: Any = read_text(file, MAX_JSON) if file == "-" else Path(file)
    with Progress("checking"):
        found = api.limits(timeout, memory).run(lambda: api.verify(saved))
    record = vars(found) | {"formula": found.formula and str(found.formula)}
    emit(f"{found if format == 'text' else json.dumps(record)}\n", output, format)
    if found and expect not in (None, found.verdict):
        say(f"expected {expect}, but the formula is {found.verdict}")
    return OK if found and expect in (None, found.verdict) else UNEXPECTED
