"""Agda: a type, or a signature, in the signs of the standard library."""

import re
from collections.abc import Iterator

from ..plain.diagnose import PROPOSITIONAL
from ..reading import EITHER, MAYBE, UNIT, VOID, Entry
from ..source import Source
from .scanning import Scanner, without_comments
from .types import Language, read_type

_CONSTRUCTORS = {"⊤": UNIT, "⊥": VOID, "Maybe": MAYBE, "Either": EITHER}
_SET = r"(?:Set|Prop|Type)(?:[₀-₉0-9]*+|\s++[^\W\d]\w*+)"


def _is_variable(name: str) -> bool:
    """One that is not bound, as after `variable A B : Set`. Longer names are more likely types of a library."""
    return re.fullmatch(r"[A-Za-zα-ωΑ-Ω][0-9₀-₉']*", name) is not None


AGDA = Language("Agda", _CONSTRUCTORS, "¬×⊎⇔↔∧∨", _is_variable)


def entries(source: Source) -> Iterator[Entry]:
    scanner = Scanner(without_comments(source, "{-", "-}", "-- ", strings=False))
    bound: list[str] = []
    signature = scanner.take(r"([^\s():{}]++)\s++:\s")
    while True:
        start, quantified = scanner.position, scanner.take(r"∀|forall\b")
        groups = rf"[({{]([\w\s']++):\s*+(?:({_SET})|Level)\s*+[)}}]" + r"|\{([\w\s']++)\}|([\w']++)" * bool(quantified)
        while found := scanner.take(groups):
            bound += (found[1] * bool(found[2]) if found[1] else found[3] or found[4]).split()
        if scanner.position == start:
            break
        if not scanner.take("→|->"):
            raise scanner.fail(f"expected a binder over Set, or the arrow after it: {PROPOSITIONAL}")
    yield from read_type(scanner.source, scanner.position, signature[1] if signature else "", AGDA, bound)
