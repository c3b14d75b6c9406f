"""TPTP problems: their lines, includes and status."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ..logic.formula import AND, IMP, OR, Builder
from . import atoms
from .diagnose import diagnose
from .lalr import Unexpected, formula_actions, grammar, token
from .source import MAX_TEXT, InputError, Source, read_text, too_large

_START = re.compile(r"(?:\s|%[^\n]*+|/\*[\s\S]*?\*/)*+(?:fof|cnf|tff|thf|include)\s*\(")
_HYPOTHESES = {"axiom", "hypothesis", "definition", "assumption", "lemma", "theorem", "corollary", "plain"}
_ROLES = _HYPOTHESES | {"conjecture", "negated_conjecture"}


class _Line(NamedTuple):
    offset: int
    name: str  # Of the formula, or of the included file.
    role: str
    formula: int = -1
    selection: frozenset[str] | None = None


def is_tptp(text: str) -> bool:
    return _START.match(text) is not None


def status(text: str) -> str | None:
    """The verdict that an ILTP header gives. A bare `Status` is the classical one, and says nothing here."""
    found = re.search(r"^%\s*Status\s*\(intuit\.\)\s*:\s*(\S+)", text, re.MULTILINE)
    return {"Theorem": "valid", "Non-Theorem": "invalid"}.get(found[1]) if found else None


def _lines(source: Source, builder: Builder) -> Iterator[_Line]:
    lines: list[_Line] = []

    def name(match: re.Match[str]) -> str:
        _, start, text = token(match)
        try:
            return atoms.read_quoted(text) if text[0] == "'" else text
        except ValueError as error:
            raise source.error(start, str(error)) from None

    def keyword(match: re.Match[str], what: str, choices: set[str]) -> str:
        if name(match) not in choices:
            raise source.error(token(match).start, f"expected {what}: {', '.join(sorted(choices))}")
        return name(match)

    def annotated(v: list[Any]) -> None:
        keyword(v[0], "a kind of line", {"fof", "cnf", "tff", "thf"})
        lines.append(_Line(token(v[4]).start, name(v[2]), keyword(v[4], "a role", _ROLES), v[6]))

    def include(v: list[Any]) -> None:
        keyword(v[0], "a role and a formula, or", {"include"})
        selection = frozenset(map(name, v[5])) if len(v) > 5 else None
        lines.append(_Line(token(v[2]).start, name(v[2]), "include", selection=selection))

    actions = formula_actions(builder) | {
        "atom": lambda v: builder.var(v[0][v[0].lastindex]),
        "quoted": lambda v: builder.var(name(v[0])),
        "if": lambda v: builder.make(IMP, v[2], v[0]),
        "xor": lambda v: builder.neg(builder.iff(v[0], v[2])),
        "nor": lambda v: builder.neg(builder.make(OR, v[0], v[2])),
        "nand": lambda v: builder.neg(builder.make(AND, v[0], v[2])),
        "annotated": annotated,
        "declaration": lambda v: keyword(v[4], "the role of a declaration", {"type"}),
        "include": include,
    }
    try:
        grammar("tptp").parse(source.text, actions)
    except Unexpected as problem:
        raise diagnose(source, grammar("tptp"), problem, tptp=True) from None
    return iter(lines)


def _locate(source: Source, line: _Line, folder: Path) -> Path:
    folders = [folder, *([Path(os.environ["TPTP"])] if "TPTP" in os.environ else [])]
    for base in folders:
        if os.path.isfile(base / line.name):
            return base / line.name
    raise source.error(line.offset, f"the included file '{line.name}' is not in {' or '.join(map(str, folders))}")


def read_problem(source: Source, path: Path | None, builder: Builder) -> int:
    """The goal: the conjecture follows from the conjunction of the other lines."""
    hypotheses: list[int] = []
    conjecture: _Line | None = None
    size = len(source.text)
    # For each file being read: its text and path, its lines, the line that included it, and the names met in it.
    reading = [(source, path, _lines(source, builder), _Line(0, "", ""), set[str]())]
    while reading:
        source, path, lines, included, met = reading[-1]
        line = next(lines, None)
        if line is None:
            reading.pop()
            if missing := (included.selection or frozenset()) - met:
                raise reading[-1][0].error(included.offset, f"'{included.name}' has no formula named {min(missing)}")
        elif line.role == "include":
            target = _locate(source, line, path.parent if path else Path())
            if any(other and os.path.samefile(other, target) for _, other, *_ in reading):
                raise source.error(line.offset, f"'{line.name}' includes itself")
            inner = read_text(target)
            size += max(len(inner.text), 4096)  # The least charge bounds how often small files can be included.
            if size > MAX_TEXT:
                raise too_large(source.name, MAX_TEXT)
            reading.append((inner, target, _lines(inner, builder), line, set()))
        else:
            for *_, names in reading:
                names.add(line.name)
            if any(outer.selection is not None and line.name not in outer.selection for *_, outer, _ in reading):
                continue
            if line.role != "conjecture":
                hypotheses.append(line.formula)
            elif conjecture:
                raise source.error(line.offset, f"there are two conjectures, {conjecture.name} and {line.name}")
            else:
                conjecture = line
    if not hypotheses and not conjecture:
        raise InputError(f"{source.name}: error: there is no formula")
    return builder.sequent(hypotheses, conjecture.formula if conjecture else builder.false())
