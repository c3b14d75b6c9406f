"""The modalities of one text."""

import re

from ..logic.formula import Builder
from ..runtime.lalr import Token
from .source import Source

NEEDS_MODAL_LOGIC = "a modality needs a modal logic: give --logic with one of k, d, t, b, k4, s4, kd45, s5 and gl"
SEVERAL = "frjlog has one box, and does not read several modalities"


class Modalities:
    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self._diamonds: dict[str, bool] = {}  # By spelling.
        self._first: tuple[Source, Token] | None = None

    def apply(self, source: Source, sign: Token, operand: int) -> int:
        if sign.text not in self._diamonds:
            other = self._first[1].text if self._first else sign.text
            if re.findall("[0-9]+", other) != re.findall("[0-9]+", sign.text):
                raise source.error(sign.start, f"{sign.text} and {other} differ in their index: {SEVERAL}")
            self._diamonds[sign.text] = re.search("[<◇◊⋄]|[dD]ia|lozenge|possible", sign.text) is not None
        if self._first is None or (source is self._first[0] and sign.start < self._first[1].start):
            self._first = source, sign
        return self._builder.diamond(operand) if self._diamonds[sign.text] else self._builder.box(operand)

    def complaint(self) -> str:
        """For `Reading.modality`."""
        return self._first[0].message(self._first[1].start, f"error: {NEEDS_MODAL_LOGIC}") if self._first else ""
