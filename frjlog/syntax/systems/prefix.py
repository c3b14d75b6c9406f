"""Connectives before their operands: Polish notation, as in CKpqp, and fCube's, as in im(and(p,q),p)."""

import re

from ...logic.formula import AND, BOX, FALSE, IMP, OR, Builder
from ..plain.atoms import read_atom
from ..plain.printer import DIAMOND, IFF, NOT, TRUE
from ..source import Source, printable

_POLISH = {"N": NOT, "K": AND, "A": OR, "C": IMP, "E": IFF, "O": FALSE, "⊥": FALSE, "V": TRUE, "⊤": TRUE}
_POLISH |= {"L": BOX, "M": DIAMOND}
_FCUBE = {
    "non": NOT,
    "and": AND,
    "or": OR,
    "im": IMP,
    "equiv": IFF,
    "false": FALSE,
    "0": FALSE,
    "true": TRUE,
    "1": TRUE,
}
_ARITY = {NOT: 1, BOX: 1, DIAMOND: 1, AND: 2, OR: 2, IMP: 2, IFF: 2}
_COMMENTS = r"(?:\s|%[^\n]*+)*+"
_LETTERS = (
    "N, K, A, C and E are not, and, or, implies and iff; L and M are box and diamond; O and V are false and true;"
    " atoms are small letters"
)


def is_fcube(text: str) -> bool:
    return re.match(rf"{_COMMENTS}(?:decide\s*\(\s*)?(?:(?:im|non|equiv)\s*\(|(?:and|or)\s*\([^,]*,)", text) is not None


def connect(builder: Builder, kind: str, operands: list[int]) -> int:
    if kind in (FALSE, TRUE):
        return builder.true() if kind == TRUE else builder.false()
    if _ARITY[kind] == 1:
        return {NOT: builder.neg, BOX: builder.box, DIAMOND: builder.diamond}[kind](*operands)
    return builder.iff(*operands) if kind == IFF else builder.make(kind, *operands)


class _Reader:
    """Polish notation is fCube's without the punctuation."""

    def __init__(self, source: Source, word: str) -> None:
        self._source = source
        self._tokens = re.finditer(rf"{_COMMENTS}({word}|\S|\Z)", source.text)
        self.take()

    def take(self) -> None:
        match = next(self._tokens)
        self.start, self.text = match.start(1), match[1]

    def unexpected(self, wanted: str) -> Exception:
        found = f"'{printable(self.text[:40])}'" if self.text else "the end"
        return self._source.error(self.start, f"found {found}, but expected {wanted}")

    def skip(self, sign: str, why: str = "") -> None:
        if self.text != sign:
            raise self.unexpected(f"'{sign}'{why}")
        self.take()

    def formula(self, builder: Builder, connectives: dict[str, str]) -> int:
        polish = connectives is _POLISH
        waiting: list[tuple[str, list[int]]] = []  # Each connective, with the operands that it has so far.
        while True:
            word, kind = self.text, connectives.get(self.text)
            if not kind and not (word[:1].islower() if polish else word[:1].isalpha()):
                wanted = f"an operand of {waiting[-1][0]}" if waiting else "a formula"
                raise self.unexpected(f"{wanted}. {_LETTERS}" if polish else wanted)
            self.take()
            if kind in _ARITY:
                waiting.append((word, []))
                if not polish:
                    self.skip("(")
                continue
            done = connect(builder, kind, []) if kind else builder.var(read_atom(word))
            while waiting:
                word, operands = waiting[-1]
                operands.append(done)
                arity = _ARITY[connectives[word]]
                if not polish:
                    takes = "one operand" if arity == 1 else "two operands"
                    self.skip(")" if len(operands) == arity else ",", f": {word} takes {takes}")
                if len(operands) < arity:
                    break
                done = connect(builder, connectives[waiting.pop()[0]], operands)
            else:
                return done

    def end(self) -> None:
        if self.text == ".":
            self.take()
        if self.text:
            raise self.unexpected("the end, for the formula is complete")


def read_polish(source: Source, builder: Builder) -> int:
    reader = _Reader(source._replace(text=source.text.replace("$", " ")), r"[a-zα-ω](?:_?[0-9]+|_\{[0-9]+\}|[₀-₉]+)?'*")
    root = reader.formula(builder, _POLISH)
    reader.end()
    return root


def read_fcube(source: Source, builder: Builder) -> int:
    reader = _Reader(source, r"\w+")
    if called := reader.text == "decide":
        reader.take()
        reader.skip("(")
    root = reader.formula(builder, _FCUBE)
    if called:
        reader.skip(")")
    reader.end()
    return root
