"""DIMACS clause sets. The goal is that the clauses imply ⊥, and the variable 7 is the atom x7."""

import re

from ...logic.formula import OR, Builder
from ..reading import Reading
from ..source import Source, printable
from .files import DIMACS_START

_HEADER = r"p[^\S\n]++cnf[^\S\n]++([0-9]{1,18})[^\S\n]++([0-9]{1,18})"


def read_clauses(source: Source) -> Reading:
    text, builder = source.text, Builder()
    start = found.start(1) if (found := re.match(DIMACS_START, text)) else 0
    header = re.compile(_HEADER + (r"(?=[^\S\n]*+(?:\n|\Z))" if "\n" in text[start:].rstrip() else r"(?!\S)")).match(
        text, start
    )
    if not header:
        raise source.error(
            start, "the header must be a line of its own: p cnf VARIABLES CLAUSES; other kinds of DIMACS are not read"
        )
    clauses: list[int] = []
    literals: list[int] = []
    known: dict[str, int] = {}
    largest, end = 0, header.end()
    for match in re.compile(r"^[^\S\n]*c[^\n]*|(\S+)", re.MULTILINE).finditer(text, end):
        word = match[1]
        if word in known:
            literals.append(known[word])
        elif word == "%":  # SATLIB ends its files with this and a 0.
            if rest := re.compile(r"[^\s0]").search(text, match.end()):
                raise source.error(rest.start(), "text after the % that ends the clauses")
            break
        elif word and not re.fullmatch(r"[-+]?[0-9]{1,18}", word):
            raise source.error(
                match.start(1),
                f"expected a literal such as 7 or -7, or the 0 that ends a clause, found '{printable(word[:20])}'",
            )
        elif word and int(word):
            atom, largest = builder.var(f"x{abs(int(word))}"), max(largest, abs(int(word)))
            known[word] = builder.neg(atom) if int(word) < 0 else atom
            literals.append(known[word])
        elif word:
            clauses.append(builder.join(OR, literals) if literals else builder.false())
            literals = []
        end = match.end() if word else end
    warnings = []
    if literals:
        clauses.append(builder.join(OR, literals))
        warnings.append(source.message(end, "warning: the last clause has no closing 0; the file may be cut short"))
    if largest != int(header[1]):
        message = f"warning: the header says {int(header[1]):,} variables, but the largest is {largest:,}"
        warnings.append(source.message(header.start(1), message))
    if len(clauses) != int(header[2]):
        message = f"warning: the header says {int(header[2]):,} clauses, but there are {len(clauses):,}"
        warnings.append(source.message(header.start(2), message))
    return Reading(builder.formula(builder.sequent(clauses, builder.false())), tuple(warnings), conjecture=False)
