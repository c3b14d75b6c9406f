"""Haskell: a type, a signature, or a query for Djinn."""

import re
from collections.abc import Iterator

from ..reading import EITHER, MAYBE, VOID, Entry
from ..source import Source
from .scanning import Scanner, without_comments
from .types import NEGATION, Language, read_type

_CONSTRUCTORS = {"Either": EITHER, "Maybe": MAYBE, "Void": VOID, "Not": NEGATION}
HASKELL = Language("Haskell", _CONSTRUCTORS, "", lambda name: name[0] == "_" or name[0].islower())


def entries(source: Source) -> Iterator[Entry]:
    scanner, bound = Scanner(without_comments(source, "{-", "-}", "--", strings=False)), []
    signature = scanner.take(r"([^\W\d][\w']*+|\([^\w\s()]++\))\s*+(?:::|∷|\?)")
    while found := scanner.take(r"(?:forall\b|∀)([\w\s']*+)\."):
        bound += re.findall(r"\S+", found[1])
    yield from read_type(scanner.source, scanner.position, signature[1] if signature else "", HASKELL, bound)
