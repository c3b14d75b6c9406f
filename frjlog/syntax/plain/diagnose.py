"""Says why a formula was refused. It reads the tokens again, so that parsing need keep nothing for it."""

import re
import unicodedata

from ...runtime.lalr import END, STRAY, Grammar, Token, Unexpected
from ..grammars import OPENERS
from ..modalities import SEVERAL
from ..source import InputError, Source, printable
from .atoms import constant, read_atom

PROPOSITIONAL = "frjlog reads only propositional formulas"
QUANTIFIERS = frozenset(
    {"forall", "exists", "∀", "∃", "\\forall", "\\exists", "\\<forall>", "\\<exists>", "\\<And>", "⋀"}
)
_ARROWS = frozenset({"IMP", "IFF", "IF", "XOR", "STRICT"})
_BINARY = _ARROWS | {"AND", "OR", "NOR", "NAND"}
_ATOMS = frozenset({"ATOM", "QUOTED", "WORD", "NAMED"})
_STARTS = _ATOMS | set(OPENERS) | {"NOT", "TRUE", "FALSE", "MODALITY"}
_XOR = "exclusive or, which has two readings here: write (A | B) & ~(A & B), or the weaker ~(A <-> B)"
_CLAUSES = r"(?:\s*+c(?!\S)[^\n]*+)*+\s*+-?[1-9][0-9]*+(?:\s++-?[0-9]++)*\s0[\s%0]*+"
_INDEXED = r"#(?:box|dia)\s*\(\w+\)|\{\$\w+\(|\$(?:box|dia)_\w+|[\[<]#\w+[\]>]|<[a-z]\w*>|\[[a-z]\](?=\s*[\w(])"
_HINTS = {
    "^": f"write & for and. If it is {_XOR}",
    **dict.fromkeys("⊕⊻↮≢⩒", _XOR),
    "*": "write & for and",
    "+": "write | for or",
    "-": "write ~ for not, and -> for implies",
    ">": "write -> for implies",
    "<": "write -> for implies, and <- for is implied by",
    "=": f"{PROPOSITIONAL}, without equality; write <-> for iff, or use --notation isabelle",
    "0": "write false for ⊥",
    "1": "write true for ⊤",
    "'": "the quote is not closed",
    "?": "if a connective stood here, the file was saved in an encoding without it: use UTF-8",
}


def unknown_word(word: str) -> str:
    if word in QUANTIFIERS:
        return f"{word} is a quantifier: {PROPOSITIONAL}, with at most a leading binder such as forall A B : Prop,"
    if word in (r"\oplus", r"\veebar", r"\nleftrightarrow"):
        return f"{word} is {_XOR}"
    if not word.startswith("\\"):
        return word
    if re.fullmatch(r"\\[A-Za-z]+", word):
        return f"unknown command: {word} is not a connective, a constant or a Greek letter"
    return f"{_short(word)} is not the name of an atom; any text can be one in single quotes"


def diagnose(source: Source, grammar: Grammar, problem: Unexpected, tptp: bool) -> InputError:
    none = Token("", 0, "")
    before = previous = found = none
    opened: list[tuple[Token, int, Token]] = []  # A bracket, with `start` and `binary` outside it.
    start, binary = -1, none  # Where the formula at this depth starts, and its last loosest connective.
    tokens = grammar.tokens(source.text)
    for found in tokens:
        if found.start >= problem.offset:
            break
        before, previous = previous, found
        start = found.start if start < 0 else start
        if found.kind in OPENERS:
            opened.append((found, start, binary))
        if found.kind in OPENERS or found.kind in ("COMMA", "TURNSTILE"):
            start, binary = -1, none
        elif found.kind in OPENERS.values():
            _, start, binary = opened.pop()
        elif found.kind in _ARROWS or (found.kind in _BINARY and binary.kind not in _ARROWS):
            binary = found
    what = "the end" if found.kind == END else f"'{_short(found.text)}'"
    wants_formula = "unit" in problem.expected and previous.kind != "NAMED"

    if re.fullmatch(_CLAUSES, source.text):
        hint = "these look like DIMACS clauses: put the header  p cnf VARIABLES CLAUSES  before them"
        return source.error(found.start, hint)
    indexed = re.compile(_INDEXED).search(source.text, max(0, found.start - 12), found.start + 40)
    if indexed and indexed.start() <= found.start <= indexed.end():
        return source.error(indexed.start(), f"this modality has an index: {SEVERAL}")
    for culprit in (before, previous, found):
        if culprit.text in QUANTIFIERS and culprit.kind != "AND":
            return source.error(culprit.start, unknown_word(culprit.text))
    for word in (previous, found):
        try:
            if word.kind == "ATOM" and constant(word.text) is None:
                read_atom(word.text)
        except ValueError as error:
            return source.error(word.start, unknown_word(str(error)))
    if tptp and (found.kind == "VARIABLE" or found.text in ("!", "?", "@", "^")):
        role = "a variable" if found.kind == "VARIABLE" else "for quantifiers and terms"
        return source.error(found.start, f"{what} is {role} in TPTP: {PROPOSITIONAL}")
    if found.kind == STRAY:
        hint = _HINTS.get(found.text) or unicodedata.name(found.text, f"U+{ord(found.text):04X}")
        if entity := re.compile(r"&\w+;").search(source.text, max(0, found.start - 8), found.start + 1):
            hint = f"{entity[0]} is HTML: copy the formula from the page, not from its source"
        return source.error(found.start, f"unexpected character {what} ({hint})")
    if found.kind in _BINARY and binary.kind and not wants_formula and previous.kind != "STOP":
        end, depth = found.start, 0
        for later in tokens:
            depth += (later.kind in OPENERS) - (later.kind in OPENERS.values())
            if depth < 0 or (depth == 0 and later.kind in ("COMMA", "TURNSTILE", "STOP", END)):
                break
            end = later.start + len(later.text)
        hint = "; or name the system that it is from, with --notation" * (
            "IFF" in (binary.kind, found.kind) and not tptp
        )
        return source.error(found.start, both_readings(source.text, start, binary, found, end) + hint)
    if found.kind == END and not previous.kind:
        return source.error(found.start, "there is no formula")
    if wants_formula:
        place = previous.start + len(previous.text) if found.kind == END else found.start
        return source.error(place, f"expected a formula, found {what}")
    if opened and found.kind in (END, "STOP"):
        comment = "; % starts a comment" * ("%" in source.text[previous.end : found.start])
        return source.error(opened[-1][0].start, f"this '{opened[-1][0].text}' is not closed{comment}")
    if found.kind in OPENERS.values() and not (opened and OPENERS[opened[-1][0].kind] == found.kind):
        problem_text = f"does not match the open '{opened[-1][0].text}'" if opened else "closes no bracket"
        return source.error(found.start, f"{what} {problem_text}")
    if found.kind in _STARTS | {"NUMBER"} and "AND" in problem.expected:
        return source.error(found.start, _adjacent(source, previous, found))
    if tptp:
        return source.error(found.start, f"unexpected {what}; a line looks like fof(name, role, formula).")
    if previous.kind == "STOP":
        return source.error(found.start, "text after the final full stop")
    if found.kind in (END, "STOP") or found.kind == "COMMA":
        return source.error(found.start, "a comma is only for the hypotheses of a sequent, as in A, B |- C")
    return source.error(found.start, f"unexpected {what}")


def _adjacent(source: Source, previous: Token, found: Token) -> str:
    if found.text.lower() == "xor":
        return f"xor is {_XOR}"
    if found.text in ("v", "V"):
        return f"{found.text} is an atom here; write | for or"
    if found.text.lower() in ("and", "or", "implies", "iff") or previous.text.lower() == "not":
        return "the words for connectives are not, and, or, in lower case; write -> for implies and <-> for iff"
    if "\n" in source.text[previous.start : found.start]:
        return "a connective is missing between the lines; for one formula per line, use frjlog batch"
    if previous.kind in _ATOMS and found.kind in _ATOMS | {"LPAR", "NUMBER"}:
        return f"a connective is missing, or '{_short(previous.text)}' has an argument: {PROPOSITIONAL}"
    return f"a connective is missing before '{_short(found.text)}'"


def both_readings(text: str, start: int, first: Token, second: Token, end: int) -> str:
    a = _short(text[start : first.start])
    b = _short(text[first.start + len(first.text) : second.start])
    c = _short(text[second.start + len(second.text) : end])
    return (
        f"ambiguous without brackets: write ({a} {first.text} {b}) {second.text} {c}"
        f" or {a} {first.text} ({b} {second.text} {c})"
    )


def _short(text: str) -> str:
    text = text.strip()
    return printable(text if len(text) <= 40 else f"{text[:18]} ... {text[-18:]}")
