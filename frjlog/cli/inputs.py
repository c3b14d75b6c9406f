"""Formulas and rules, as the commands are given them."""

import os
from pathlib import Path
from typing import Any

from .._api.functions import files_of, load_rules
from .._api.values import Rules
from ..syntax.problems.files import SEARCHED, suffix_of
from ..syntax.source import InputError, Source, plain_lines, read_text
from .output import refuse_overwriting, warn


def typed(argument: str) -> str:
    """What was typed, even if the locale says that the terminal is ASCII."""
    return (
        os.fsencode(argument).decode(errors="replace") if any("\udc80" <= c <= "\udcff" for c in argument) else argument
    )


def read_input(formula: str | None, file: str | None, output: Path | None) -> Any:
    """What the API takes for it. Standard input is read here, so that the time limit does not count waiting for it."""
    if (formula is None) == (file is None):
        import click

        raise click.UsageError(
            "give a formula, or -f FILE" + (", but not both" if file else ""), click.get_current_context()
        )
    if formula is None:
        refuse_overwriting(output, file)
        return read_text("-", guess=True) if file == "-" else Path(str(file))
    if os.path.isfile(formula) and suffix_of(formula) in SEARCHED:
        raise InputError(f"error: {formula} is a file: read it with -f {formula}")
    return Source("<formula>", plain_lines(typed(formula)))


def read_rules(name: str, output: Path | None = None) -> Rules:
    loaded = load_rules(name)
    refuse_overwriting(output, *files_of(loaded))
    warn(loaded.warnings)
    return loaded
