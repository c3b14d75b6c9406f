"""What is only layout in a LaTeX formula, but looks like a connective: `&` in an alignment, and `~` as a space.

Blanks take its place, so that every error keeps its column.
"""

import re
from collections.abc import Iterable

from ...runtime.lalr import END, Token
from ..grammars import OPENERS, grammar
from ..source import Source, blanks, printable
from .atoms import read_atom

_ALIGNED = r"align(?:ed)?(?:at)?|flalign|eqnarray|split|array"
_ENVIRONMENT = rf"\\(begin|end)\{{(?:({_ALIGNED})|equation|gather(?:ed)?|multline|(?:display)?math)\*?\}}"
_ARGUMENTS = r"(?:\[[tbc]\](?=[\s{]))?(?:(?:(?<=ray\})|(?<=at\})|(?<=\]))\{[lcr|\d ]+\})?"  # Position, and columns.
_OPERAND_ENDS = frozenset({"ATOM", "QUOTED", "TRUE", "FALSE", *OPENERS.values()})
_INFIXES = frozenset({"AND", "OR", "IMP", "IF", "IFF", "STRICT", "TURNSTILE"})
_NO_OPERAND = _INFIXES | {END, "STOP", "COMMA", *OPENERS.values()}


def without_layout(source: Source) -> tuple[Source, tuple[str, ...]]:
    """With warnings."""
    if "\\begin" in source.text:
        source = source._replace(text=_without_environments(source))
    if "~" not in source.text:
        return source, ()
    tokens = list(grammar("formula").tokens(source.text))
    if not any(re.match(r"\\[A-Za-z]", token.text) for token in tokens):
        return source, ()
    spaces, others = _tildes(tokens)
    negates = any(token.kind == "NOT" and "\\" in token.text for token in tokens)
    for start in others:
        # Someone who mixes notations writes `p \to ~q`, and has no other negation.
        before, after = source.text[start - 1 : start].strip("([{$~"), source.text[start + 1 : start + 2]
        if spaces or negates or before.strip() or after.isspace():
            raise source.error(start, r"~ may be a space or a negation here: write \neg for not, or leave it out")
    text = re.sub("~", lambda match: " " if match.start() in spaces else "~", source.text)
    warning = r"warning: ~ is read as not, but in LaTeX it is a space; write \neg"
    return source._replace(text=text), tuple(source.message(start, warning) for start in others[:1])


def _without_environments(source: Source) -> str:
    opened: list[re.Match[str]] = []

    def replace(match: re.Match[str]) -> str:
        if match[1] == "begin":
            opened.append(match)
        elif match[1] and not opened:
            raise source.error(match.start(), "this ends no environment")
        elif match[1]:
            opened.pop()
        elif not (match[0].startswith(("&", "\\\\[")) and any(environment[2] for environment in opened)):
            return match[0]
        return blanks(match[0])

    kept = r"%[^\n]*|(?<![\w'\\])'(?:[^'\\\n]|\\.)*'|\\[\\&%]"
    text = re.sub(rf"{_ENVIRONMENT}{_ARGUMENTS}|&|\\\\\[[-0-9.]+[a-z]{{2}}\]|{kept}", replace, source.text)
    if opened:
        raise source.error(opened[-1].start(), "this environment is not closed")
    return text


def _tildes(tokens: list[Token]) -> tuple[set[int], list[int]]:
    """Where they must be spaces, and where they could be negations."""
    spaces: set[int] = set()
    others: list[int] = []
    run: list[int] = []
    previous, mirrored = "", 0
    for token in tokens:
        if token.text == "~":
            run.append(token.start)
            continue
        # After an operand, or before none, it negates nothing. In `p~\to~q` the second mirrors the first.
        certain = len(run) if previous in _OPERAND_ENDS or token.kind in _NO_OPERAND else mirrored
        spaces.update(run[:certain])
        others += run[certain:]
        previous, mirrored, run = token.kind, len(run) if token.kind in _INFIXES else 0, []
    return spaces, others


def merged_atoms(source: Source, spellings: Iterable[Token]) -> tuple[str, ...]:
    """A warning where one atom is set in two ways, for its author may have meant two. Even "valid" could be wrong."""

    def style(spelling: Token) -> list[str]:
        return re.findall(r"\\(?:var[a-z]+|(?:math|text)(?:sf|tt|bf|sc))", spelling.text)

    first: dict[str, Token] = {}
    for spelling in spellings:
        other = first.setdefault(read_atom(spelling.text), spelling)
        if style(other) != style(spelling):
            message = f"warning: {other.text} and {spelling.text} are read as one atom"
            return (source.message(spelling.start, printable(message)),)
    return ()
