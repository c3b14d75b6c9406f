"""Text to a formula. TPTP and DIMACS are told from the other notations by content."""

from pathlib import Path
from typing import Any

from ..logic.formula import Builder, Formula, TooManySubformulas
from . import atoms, dimacs, tptp
from .diagnose import diagnose, unknown_word
from .lalr import Unexpected, formula_actions, grammar, token
from .reading import Reading
from .source import MAX_TEXT, InputError, Source, plain_lines, too_large


def parse(text: str) -> Formula:
    return parse_source(Source("<formula>", plain_lines(text)))


def parse_source(source: Source, path: Path | None = None) -> Formula:
    return read_source(source, path).formula


def read_source(source: Source, path: Path | None = None) -> Reading:
    """`path` is where the text came from: TPTP includes are relative to it."""
    if len(source.text) > MAX_TEXT:
        raise too_large(source.name, MAX_TEXT)
    builder = Builder()
    try:
        if dimacs.is_dimacs(source.text):
            return dimacs.read_clauses(source)
        root = tptp.read_problem(source, path, builder) if tptp.is_tptp(source.text) else _read(source, builder)
    except TooManySubformulas as error:
        raise InputError(f"{source.name}: error: {error}") from None
    return Reading(builder.formula(root))


def _read(source: Source, builder: Builder) -> int:
    def atom(values: list[Any]) -> int:
        text = values[0][values[0].lastindex]
        try:
            return builder.var(atoms.read_quoted(text) if text[0] == "'" else atoms.read_atom(text))
        except ValueError as error:
            raise source.error(token(values[0]).start, unknown_word(str(error))) from None

    actions = formula_actions(builder)
    actions |= {"atom": atom, "quoted": atom, "sequent": lambda v: builder.sequent(v[0], v[2])}
    try:
        root: int = grammar("formula").parse(source.text, actions)
    except Unexpected as problem:
        raise diagnose(source, grammar("formula"), problem, tptp=False) from None
    return root
