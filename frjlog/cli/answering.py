"""From the settings of decide, saturate or derive to the output and the exit code."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from .._api import functions as api
from .._api.choices import FORMATS, LIMITS
from .._api.delivery import Presentation, deliver, shows_false_fact
from .._api.values import Result
from ..syntax.source import InputError
from . import inputs
from .output import FAULTY_RULES, LIMIT, OK, UNEXPECTED, Progress, choose_format, emit, say, warn

_WAITING = "valid, by a clausal proof. Still looking for one in G3i; --proof any would answer now."


def answer(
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
    load, presentation = partial(inputs.read_rules, rules, output), Presentation(format, full, fragment)
    if "proof" in settings and settings["proof"] in (None, "any") and format != "json":
        settings["proof"] = "g3i" if format == "haskell" else "any"
    try:
        given = None if optional and formula is None and file is None else inputs.read_input(formula, file, output)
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
    if shows_false_fact(result):
        return FAULTY_RULES
    if expect not in (None, result.verdict):
        say(f"expected {expect}, but the formula is {result.verdict}")
        return UNEXPECTED
    return OK
