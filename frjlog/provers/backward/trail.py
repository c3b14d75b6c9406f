"""The left side Ψ and the right formulas that it proves, in the order in which they came, each with its reason."""

from typing import Literal

from ...goal.bitsets import bitset
from .links import Part
from .sketch import Learnt

ASSUMED = -1

Reason = Literal["ax"] | Part | Learnt
"""Why a right formula is proved: it is in Ψ, or a right rule gives it, or a lemma does."""

TrailMark = tuple[int, int, int]
"""The number of entries; and Ψ as a bitset, with the number of entries that this is up to date with."""


class Trail:
    """The entry `f` says that f joined Ψ, and `~f` that the right formula f was proved.

    A reason speaks only of earlier entries, so the trail can be cut back to any length.
    """

    def __init__(self, formulas: int) -> None:
        self.entries: list[int] = []
        self.size = 0  # Of Ψ.
        self.undone = 0  # Entries, as a measure of work.
        self.source: list[int | None] = [None] * formulas  # Of f in Ψ: the ∧ or ⊃ that it came from, or ASSUMED.
        self.position = [0] * formulas  # Of f in Ψ: its entry.
        self.proved: list[Reason | None] = [None] * formulas
        self._bits, self._bits_to = 0, 0

    def assume(self, f: int, source: int = ASSUMED) -> None:
        if self.source[f] is None:
            self.source[f] = source
            self.position[f] = len(self.entries)
            self.entries.append(f)
            self.size += 1

    def prove(self, f: int, reason: Reason) -> None:
        if self.proved[f] is None:
            self.proved[f] = reason
            self.entries.append(~f)

    def bits(self) -> int:
        """Ψ as a bitset."""
        if self._bits_to < len(self.entries):
            self._bits |= bitset([f for f in self.entries[self._bits_to :] if f >= 0])
            self._bits_to = len(self.entries)
        return self._bits

    def mark(self) -> TrailMark:
        return len(self.entries), self._bits, self._bits_to

    def undo(self, mark: TrailMark) -> None:
        length, self._bits, self._bits_to = mark
        source, proved = self.source, self.proved
        for f in self.entries[length:]:
            if f >= 0:
                source[f] = None
                self.size -= 1
            else:
                proved[~f] = None
        self.undone += len(self.entries) - length
        del self.entries[length:]
