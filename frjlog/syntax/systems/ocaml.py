"""OCaml: a type, or a signature as the toplevel prints it."""

import re
from collections.abc import Iterator

from ..reading import EITHER, MAYBE, UNIT, VOID, Entry
from ..source import Source, blanks
from .scanning import Scanner, without_comments
from .types import Language, read_type

_CONSTRUCTORS = {
    **dict.fromkeys(("either", "result", "Either.t", "Result.t"), EITHER),
    **dict.fromkeys(("option", "Option.t"), MAYBE),
    "unit": UNIT,
    **dict.fromkeys(("empty", "void", "Void.t", "Nothing.t"), VOID),
}
OCAML = Language("OCaml", _CONSTRUCTORS, "*", lambda name: name[0] == "'", postfix=True)


def entries(source: Source) -> Iterator[Entry]:
    scanner = Scanner(without_comments(source, "(*", "*)", strings=False))
    signature = scanner.take(r"(?:(?:val|let)\s++([^\W\d][\w']*+|\([^\w()]++\))|(-))\s*+:")
    bound = found[1].split() if (found := scanner.take(r"((?:'\w++\s*+)++)\.")) else []
    name = signature[1] or signature[2] if signature else ""
    # The label of an argument, as in f:('a -> 'b), is no part of its type.
    head, rest = scanner.source.text[: scanner.position], scanner.source.text[scanner.position :]
    unlabelled = re.sub(r"(?:\A|(?<=->)|(?<=\())\s*+[a-z_][\w']*+:", lambda label: blanks(label[0]), rest)
    yield from read_type(scanner.source._replace(text=head + unlabelled), scanner.position, name, OCAML, bound)
