"""Signs to which some authors give another meaning. Even "valid" could be wrong, so any verdict gets the warning."""

import re
from collections.abc import Collection

from ...runtime.lalr import END, Unexpected
from ..grammars import grammar
from ..source import Source

_LONGEST = 2000  # Of a comment that could be a formula.


def other_customs(source: Source, atoms: Collection[str]) -> tuple[str, ...]:
    text = source.text
    found: dict[str, str] = {}
    typeset = re.search(r"\\[A-Za-z]|\A\s*+\$.*\$[\s.]*+\Z", re.sub(r"%.*", "", text), re.DOTALL)
    end = 0
    for token in grammar("formula").tokens(text):
        if token.text == "!" and typeset:
            found["!"] = found.get("!") or source.message(
                token.start,
                r"warning: ! is read as not; write \neg for that. If !A is a metavariable,"
                " as in the Open Logic Project, write A",
            )
        comment = re.compile(r"[^\S\n]*+(%)([^\n]*+)").match(text, end, token.start) if end else None
        if comment and "%" not in found and _is_formula(comment[2], atoms):
            found["%"] = source.message(
                comment.start(1),
                "warning: % starts a comment, so the formula after it is not read; if it is a connective, write <-> for"
                " iff",
            )
        end = token.end if token.kind != END else end
    return tuple(found.values())


def _is_formula(comment: str, atoms: Collection[str]) -> bool:
    """Words of prose are atoms too, so they must be the formula's own, or letters like those."""
    if len(comment) > _LONGEST:
        return False
    try:
        grammar("formula").trees(comment)
    except Unexpected:
        return False
    tokens = list(grammar("formula").tokens(comment))[:-1]
    letters = {name.isupper() for name in atoms if re.fullmatch(r"\w\d*", name)}
    words = [token.text for token in tokens if token.kind in ("ATOM", "NAMED") and token.text[0] != "\\"]
    alike = all(word in atoms or (re.fullmatch(r"\w\d*", word) and word.isupper() in letters) for word in words)
    return alike and (bool(words) or not comment.strip().isalpha()) and bool(tokens)
