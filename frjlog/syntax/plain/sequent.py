"""Sequents as people type them: `A, B => C` and `A, B ; C, D -> E`, or in a relation's own notation."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from ...logic.formula import Formula
from ...runtime.lalr import END, Token
from ..grammars import OPENERS, grammar
from ..parser import parse_source
from ..source import Source

Part = tuple[int, Formula]  # Where it stands in the text.
_HELP = "write Γ => C or Σ ; Θ -> C, with commas between formulas"


class Typed(NamedTuple):
    source: Source
    left: list[list[Part]]  # Γ; or Σ and Θ.
    right: Part


def parse_sequent(text: str) -> Typed:
    source = Source("<sequent>", text.replace("\n", " "))
    marks: list[Token] = []
    depth = 0
    for token in grammar("formula").tokens(source.text):
        depth += (token.kind in OPENERS) - (token.kind in OPENERS.values())
        if (depth == 0 and (token.text == ";" or token.kind in ("COMMA", "IMP", "TURNSTILE"))) or token.kind == END:
            marks.append(token)
    semicolons = [mark for mark in marks if mark.text == ";"]
    last = max((mark.start for mark in marks if mark.text in (",", ";")), default=-1)
    arrows = [mark for mark in marks if mark.start > last and mark.kind in ("IMP", "TURNSTILE")]
    # A turnstile or double arrow is the sequent's, wherever it stands. A single arrow must be the only one.
    strong = [mark for mark in arrows if mark.kind == "TURNSTILE" or mark.text in ("=>", "⇒", "==>", "\\Rightarrow")]
    arrows = strong or (arrows if semicolons else [])
    if len(semicolons) > 1:
        raise source.error(semicolons[1].start, f"a second semicolon; {_HELP}")
    if not arrows:
        raise source.error(len(text), f"the sequent has no arrow; {_HELP}")
    if len(arrows) > 1 and not (semicolons and not strong and _is_empty(source.text[last + 1 : arrows[0].start])):
        raise source.error(
            arrows[1].start, "which arrow is the sequent's? Put implications in brackets, or use |- for it"
        )

    left: list[list[Part]] = [[]]
    start = 0
    for mark in [*(mark for mark in marks if mark.text in (",", ";")), arrows[0]]:
        if not _is_empty(source.text[start : mark.start]) or mark.text == ",":
            left[-1].append(_part(source, start, mark.start))
        if mark.text == ";":
            left.append([])
        start = mark.start + len(mark.text)
    return Typed(source, left, _part(source, start, len(text)))


def _is_empty(text: str) -> bool:
    return re.fullmatch(r"\s*(?:[·∅.]|\{\s*\}|\\cdot)?\s*", text) is not None


Field = list[Part] | Part | int
"""A set, a formula or a number."""

_SPELLINGS = {"⇒": "⇒|==?>|\\\\Rightarrow", "→": "→|--?>", "⊢": "⊢|\\|-|\\\\vdash", "↑": "↑|\\^", "⊬": "⊬|\\|/-"}
_MOST_READINGS = 2000


def parse_shown(text: str, marks: Sequence[str], kinds: Sequence[str]) -> list[list[Field | None]]:
    """Each reading of the text as marks[0], a field of kinds[0], marks[1], and so on. `_` leaves a field open."""
    source = Source("<sequent>", text.replace("\n", " "))
    patterns = [
        r"\s*".join(f"(?:{_SPELLINGS.get(c, re.escape(c))})" for c in mark if not c.isspace()) for mark in marks
    ]
    opening = re.compile(rf"\s*{patterns[0]}").match(source.text)
    readings: list[tuple[int, list[Field | None]]] = [(opening.end(), [])] if opening else []
    for n, kind in enumerate(kinds, 1):
        mark = re.compile(patterns[n] + r"\s*\Z" * (n == len(kinds)))
        longer = []
        for start, fields in readings[:_MOST_READINGS]:
            for found in mark.finditer(source.text, start):
                with suppress(ValueError):  # Then this is not where the field ends.
                    longer.append((found.end(), [*fields, _field(source, start, found.start(), kind)]))
        readings = longer
    return [fields for _, fields in readings]


def _field(source: Source, start: int, end: int, kind: str) -> Field | None:
    text = source.text[start:end]
    if text.strip() == "_":
        return None
    if kind != "set":
        return int(text) if kind == "number" else _part(source, start, end)
    return _formulas(source, start, end)


def _formulas(source: Source, start: int, end: int) -> list[Part]:
    text = source.text[start:end]
    if _is_empty(text):
        return []
    cuts, depth = [start - 1], 0
    for token in grammar("formula").tokens(text):
        depth += (token.kind in OPENERS) - (token.kind in OPENERS.values())
        cuts += [start + token.start] * (token.kind == "COMMA" and depth == 0)
    return [_part(source, a + 1, b) for a, b in pairwise([*cuts, end])]


def _part(source: Source, start: int, end: int) -> Part:
    piece = source.text[start:end]
    # Blanks in place of the rest keep the columns of errors right.
    return end - len(piece.lstrip()), parse_source(source._replace(text=" " * start + piece))


def parse_zones(text: str) -> tuple[str, list[list[Part]], list[list[Part]]]:
    """A sequent of a printed calculus: the tag of its arrow, and the zones of each side."""
    source = Source("<sequent>", text.replace("\n", " "))
    arrows = list(re.finditer(r"(?:[⇒⊢⟹]|(?<!<)==?>|\|-|\\Rightarrow|\\vdash)(?:_\{?([^\W_]+)\}?)?", source.text))
    if len(arrows) != 1:
        place, problem = (arrows[1].start(), "a second arrow") if arrows else (len(text), "no arrow")
        raise source.error(place, f"the sequent has {problem}; write Γ => Δ, and -> for implies")

    def zones(start: int, end: int) -> list[list[Part]]:
        cuts = [start - 1, *(found.start() for found in re.compile(";").finditer(source.text, start, end)), end]
        return [_formulas(source, a + 1, b) for a, b in pairwise(cuts)]

    return arrows[0][1] or "", zones(0, arrows[0].start()), zones(arrows[0].end(), len(text))
