"""Coq: a proposition, a statement, or a whole file."""

import re
from collections.abc import Iterator

from ...logic.formula import AND, FALSE, IMP, OR
from ..plain.printer import IFF, NOT, TRUE
from ..reading import Entry
from ..source import Source
from .marks import THEOREMS
from .notations import Notations
from .propositions import NONE, Operator, System, operators
from .scanning import NAME, Scanner, commands, without_comments
from .statements import QUALIFIED, Sheet

# Tightest first. The numbers are 100 less Coq's levels.
_TABLE = operators(
    ("~ ¬ not", Operator(NOT, 25)),
    ("/\\ ∧", Operator(AND, 20)),
    ("\\/ ∨", Operator(OR, 15)),
    ("<-> ↔", Operator(IFF, 5, NONE)),
    ("-> →", Operator(IMP, 1)),
    ("False", Operator(FALSE)),
    ("True", Operator(TRUE)),
)
COQ = System("coq", _TABLE, QUALIFIED, "nat bool unit tt list option string positive Empty_set Set Type SProp")
_LIBRARY = {"and": "a & b", "or": "a | b", "iff": "a <-> b", "decidable": "a | ~a"}
_MODIFIERS = r"(?:[-+*{} \t]|#\[[^\]]*+\]|(?:Local|Global|Program|Polymorphic|Monomorphic|Time)\b)*+"
_HEADER = rf"({THEOREMS['coq']})\b(?=\s*+[\w:({{~¬∀])"
_ASSUMED = r"(?:Variables?|Hypothes[ie]s|Context|(Parameters?|Axioms?|Conjectures?))\b"
_INDUCTIVE = r"(?:(?:Co)?Inductive|(?:Co)?Fixpoint|Variant|Record|Structure|Class|Function|Instance)\b"
_SILENT = r"(?:Require|From|Import|Export|Set|Unset|Open|Close|Check|Print)\s"


def entries(source: Source) -> Iterator[Entry]:
    written, source, sheet = source, without_comments(source, "(*", "*)"), Sheet(COQ, _LIBRARY)
    notations = Notations(written, source, r'\b(?:(?<!Tactic )(?<!Reserved )Notation|Infix|where)\s++(?P<signs>" *+")')
    has_theorem = re.search(rf"(?m)(?:^|\.\s){_MODIFIERS}{_HEADER}", source.text)
    # A header starts a sentence even if the full stop before it was forgotten, so that no theorem is lost.
    # So does the end of a section, so that no theorem keeps its hypotheses.
    fresh = rf"{_HEADER}|End\s++{NAME}\."
    starts = [found.end() for found in re.finditer(rf"(?m)\.(?=\s)|^(?=[^\S\n]*+(?:{fresh}))", source.text)]
    sections: list[tuple[bool, str]] = []  # For each open one: whether it is a module, and what its end imports.
    bare: Scanner | None = None
    for scanner in commands(source, [0, *starts]):
        for pattern, _ in notations.before(scanner.offset):
            for word in pattern.split():
                if not re.fullmatch(NAME, word):  # Bare names are the notation's variables.
                    sheet.notation(word.strip("'") or word, lasting=False)
        start, scanner.end = scanner.position, len(scanner.source.text.rstrip().removesuffix("."))
        scanner.take(rf"(?:{_MODIFIERS}\n)*+{_MODIFIERS}")
        if found := scanner.take(_HEADER):
            scanner.end = min(scanner.end, f"{scanner.source.text}:=".index(":=", scanner.position))
            yield sheet.theorem(scanner, named=found[1] != "Goal", headed=found[1] != "Goal")
        elif found := scanner.take(_ASSUMED):
            sheet.declare(scanner, "this axiom is taken as a hypothesis" * bool(found[1]))
        elif scanner.take(r"(?:Definition|Let|Notation)\s"):
            sheet.define(scanner)
        elif found := scanner.take(rf"{_INDUCTIVE}\s*+({NAME})"):
            sheet.other(found[1], "defined by induction or by cases, and is no propositional formula")
        elif found := scanner.take(rf"(?:Section|(Module)(?:\s++(Type|Import|Export)\b)?)\s++({NAME})(?!.*:=)"):
            sheet.open(found[3] if found[1] else "")
            sections.append((bool(found[1]), found[3] if found[2] in ("Import", "Export") else ""))
        elif scanner.take(r"End\s"):
            is_module, imported = sections.pop() if sections else (False, "")
            sheet.close(variables_stay=is_module)
            sheet.imported(imported)
        elif scanner.take(r"(?:Import|Export|Include)\s"):
            for name in re.findall(NAME, scanner.source.text[scanner.position : scanner.end]):
                sheet.imported(name)
        elif not has_theorem and not scanner.take(_SILENT):
            scanner.position = start
            if bare:
                word = scanner.source.text[start:].split()[0][:40]
                raise bare.source.error(bare.end, f"expected one statement, but this is followed by '{word}'")
            bare = scanner
            yield sheet.theorem(scanner, named=False, headed=False)
