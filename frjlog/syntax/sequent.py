"""FRJ(G) sequents as people type them: `A, B => C`, and `A, B ; C, D -> E`."""

import re
from typing import NamedTuple

from ..logic.formula import Formula
from .lalr import END, OPENERS, Token, grammar
from .parser import parse_source
from .source import Source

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

    def part(start: int, end: int) -> Part:
        piece = source.text[start:end]
        # Blanks in place of the rest keep the columns of errors right.
        return end - len(piece.lstrip()), parse_source(source._replace(text=" " * start + piece))

    left: list[list[Part]] = [[]]
    start = 0
    for mark in [*(mark for mark in marks if mark.text in (",", ";")), arrows[0]]:
        if not _is_empty(source.text[start : mark.start]) or mark.text == ",":
            left[-1].append(part(start, mark.start))
        if mark.text == ";":
            left.append([])
        start = mark.start + len(mark.text)
    return Typed(source, left, part(start, len(text)))


def _is_empty(text: str) -> bool:
    return re.fullmatch(r"\s*(?:[·∅.]|\{\s*\}|\\cdot)?\s*", text) is not None
