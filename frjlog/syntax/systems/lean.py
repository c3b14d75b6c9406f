"""Lean 3 and 4: a proposition, a statement, or a whole file."""

import re
from collections.abc import Iterator

from ...logic.formula import AND, FALSE, IMP, OR
from ..plain.printer import IFF, NOT, TRUE
from ..reading import Entry
from ..source import Source
from .marks import THEOREMS
from .notations import Notations
from .propositions import NONE, Operator, System, operators
from .scanning import Scanner, commands, without_comments
from .statements import QUALIFIED, Sheet

# Tightest first, with Lean's own numbers.
_TABLE = operators(
    ("¬ Not not", Operator(NOT, 40)),
    ("∧ /\\", Operator(AND, 35)),
    ("∨ \\/", Operator(OR, 30)),
    ("→ ->", Operator(IMP, 25)),
    ("↔ <->", Operator(IFF, 20, NONE)),
    ("False false ⊥", Operator(FALSE)),
    ("True true ⊤", Operator(TRUE)),
)
_TYPES = "Nat nat Int int Bool bool String Unit Empty List Option Fin Real Set Type Sort ℕ ℤ ℚ ℝ ℂ"
LEAN = System("lean", _TABLE, QUALIFIED, _TYPES)
_LIBRARY = {"And": "a & b", "Or": "a | b", "Iff": "a <-> b"}
_DEFINING = "def|abbrev|definition|abbreviation"
_OTHER = "inductive|structure|class|opaque|instance"
_SILENT = "import|open|universes?|set_option|attribute|include|omit|export|notation|infix[lr]?|prefix|postfix|macro"
_COMMAND = re.compile(
    rf"(?m)(?<![\w.'])(?:{THEOREMS['lean']}|variables?)(?![\w.'])|@\[|(?<![\w.'])(?P<begin>begin)(?![\w.'])"
    rf"|^(?P<indent>[^\S\n]*+)(?:(?:private|protected|noncomputable|local|scoped|partial|unsafe|nonrec)\s++)*+"
    rf"(?:(?:{_DEFINING}|{_OTHER}|{_SILENT}|axioms?|constants?|section|namespace|mutual|(?P<end>end))(?![\w.'])|#[a-z]"
    rf"|(?=(?:{THEOREMS['lean']})\s))|(?<![\w.'])(?P<inner>end)(?![\w.'])|(?<=\]\s)(?:{_DEFINING})\s"
)
_NOTATION = r"(?:local\s++)?\b(?:notation|infix[lr]?|prefix|postfix)\b(?P<signs>[^\n]*?)(?:=>|:=)"
_INCLUDED = "this variable is taken as a hypothesis of each theorem; versions of Lean differ on when it is included"


def _starts(text: str) -> Iterator[int]:
    """Of the commands. An `end` that closes Lean 3's `begin` or `match` is none."""
    blocks = indent = 0
    for found in _COMMAND.finditer(text):
        ending = found["end"] or found["inner"]
        if found["begin"] or (ending and blocks):
            blocks += -1 if ending else 1
        elif not found["inner"] and not (ending and len(found["indent"]) > indent):
            blocks, indent = 0, indent if found["indent"] is None else len(found["indent"])
            yield found.start()


def entries(source: Source) -> Iterator[Entry]:
    written, source, sheet = source, without_comments(source, "/-", "-/", "--"), Sheet(LEAN, _LIBRARY)
    notations = Notations(written, source, _NOTATION)
    has_theorem = re.search(rf"(?<![\w.'])(?:{THEOREMS['lean']})\b(?=\s*+[\w:({{⦃\[«])", source.text)
    one_shot = 0  # Sections that `variable ... in` has opened for the next declaration.
    for scanner in commands(source, [0, *_starts(source.text)]):
        for sign, local in notations.before(scanner.offset):
            for word in sign.split():
                sheet.notation(word, lasting=not local)
        start, text = scanner.position, scanner.source.text
        scanner.take(r"(?:(?:private|protected|noncomputable|local|scoped|partial|unsafe|nonrec)\s++)*+")
        if has_theorem and (found := scanner.take(rf"({THEOREMS['lean']})\b")):
            yield sheet.theorem(_before_proof(scanner), named=found[1] != "example")
        elif scanner.take(rf"(?:{_DEFINING})\s"):
            sheet.define(scanner, takes_variables=True)
        elif found := scanner.take(r"(?:variables?|(axioms?|constants?))\b"):
            if ending := re.search(r"\sin\s*+\Z", text):
                scanner.end, one_shot = ending.start(), one_shot + 1
                sheet.open()
            rest = None if has_theorem else re.search(r"\n(?=[^\s({⦃\[])", text)
            scanner.end = rest.start() if rest else scanner.end
            sheet.declare(scanner, "this axiom is taken as a hypothesis" if found[1] else _INCLUDED, bool(found[1]))
            if rest:
                yield sheet.theorem(_before_proof(Scanner(scanner.source, rest.end())), named=False, headed=False)
            continue
        elif found := scanner.take(rf"(?:{_OTHER})\s++({QUALIFIED})"):
            sheet.other(found[1], "defined by induction or by cases, and is no propositional formula")
        elif found := scanner.take(rf"(?:section|mutual)\b|namespace\s++({QUALIFIED})"):
            sheet.open(found[1] or "")
        elif scanner.take(r"end\b"):
            sheet.close()
        elif not has_theorem:
            scanner.position = start
            scanner.take(rf"(?:{_SILENT})\b[^\n]*+")
            if scanner.take(r"(?=\S)"):
                yield sheet.theorem(_before_proof(scanner), named=False, headed=False)
        else:
            continue
        for _ in range(one_shot):
            sheet.close()
        one_shot = 0


def _before_proof(scanner: Scanner) -> Scanner:
    if found := re.compile(r":=|(?m:^\s*+\|)|\swhere\s").search(scanner.source.text, scanner.position):
        scanner.end = found.start()
    return scanner
