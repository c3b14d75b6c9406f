"""A derivation as a tree of text, with its root at the bottom."""

from collections.abc import Sequence
from typing import NamedTuple

from ...syntax.source import columns
from ..sequents import Shown

WIDEST, _HIGHEST = 116, 60
_GAP = 3


class _Block(NamedTuple):
    lines: list[str]  # From the bottom up, each as wide as the block.
    start: int  # Of its conclusion.
    end: int


def drawn(steps: Sequence[Shown]) -> list[str] | None:
    """None if it would not fit a page."""
    blocks: list[_Block] = []
    for label, premises, sequent in steps:
        above = [blocks[p] for p in premises]
        widths = [columns(block.lines[0]) for block in above]
        rows = [
            (" " * _GAP).join(b.lines[n] if n < len(b.lines) else " " * w for b, w in zip(above, widths, strict=True))
            for n in range(max((len(block.lines) for block in above), default=0))
        ]
        start, end = (above[0].start, columns(rows[0]) - widths[-1] + above[-1].end) if above else (0, 0)
        # The line spans the premises or the conclusion, whichever is wider, and the other is centred on it.
        length = max(end - start, columns(sequent))
        left = start - (length - (end - start)) // 2 if above else 0
        shift, left = max(0, -left), max(0, left)
        own = left + (length - columns(sequent)) // 2
        rows = [" " * own + sequent, f"{' ' * left}{'─' * length} {label}", *(" " * shift + row for row in rows)]
        width = max(columns(row.rstrip()) for row in rows)
        if width > WIDEST or len(rows) > _HIGHEST:
            return None
        padded = [row.rstrip() + " " * (width - columns(row.rstrip())) for row in rows]
        blocks.append(_Block(padded, own, own + columns(sequent)))
    return [line.rstrip() for line in reversed(blocks[-1].lines)]
