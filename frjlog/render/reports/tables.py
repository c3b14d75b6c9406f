"""Tables as text, CSV, JSON lines and LaTeX."""

import csv
import io
import json
from collections.abc import Iterator, Sequence

from ...syntax.source import columns, printable
from ..latex import tex

Cells = Sequence[object]
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


def cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "-" if value is None else f"{value:.3f}" if isinstance(value, float) else printable(str(value))


def _numeric(header: Cells, rows: Sequence[Cells]) -> list[bool]:
    return [any(type(row[i]) in (int, float) for row in rows) for i in range(len(header))]


def aligned(header: Cells, rows: Sequence[Cells]) -> Iterator[str]:
    texts = [[cell(value) for value in row] for row in (header, *rows)]
    widths = [max(map(columns, column)) for column in zip(*texts, strict=True)]
    numeric = _numeric(header, rows)
    for row in texts:
        gaps = [" " * (width - columns(text)) for text, width in zip(row, widths, strict=True)]
        yield "  ".join(
            gap + text if right else text + gap for text, gap, right in zip(row, gaps, numeric, strict=True)
        ).rstrip()


def csv_line(cells: Cells) -> str:
    """A cell that a spreadsheet would run as a formula gets a leading apostrophe."""
    line = io.StringIO()
    guarded = ("'" + c if isinstance(c, str) and c.startswith(_FORMULA_STARTS) else c for c in cells)
    # Only with its own line ending does the writer put a carriage return in quotes.
    csv.writer(line).writerow(str(c).lower() if isinstance(c, bool) else c for c in guarded)
    return line.getvalue().removesuffix("\r\n") + "\n"


def json_line(header: Sequence[str], cells: Cells) -> str:
    return json.dumps(dict(zip(header, cells, strict=True))) + "\n"


def latex(header: Cells, rows: Sequence[Cells]) -> list[str]:
    """Columns have fixed widths, so that one run of LaTeX aligns them."""
    texts = [[cell(value) for value in row] for row in (header, *rows)]
    widths = [min(max(map(len, column)), 28) * 0.58 for column in zip(*texts, strict=True)]
    sides = [r"\raggedleft " if right else r"\raggedright " for right in _numeric(header, rows)]
    lines = [" & ".join(map(str.__add__, sides, map(tex.escape, row))) + r" \tabularnewline" for row in texts]
    start = r"{\small\begin{longtable}{" + "".join(f"p{{{width:.1f}em}}" for width in widths) + "}"
    return [start, r"\hline", lines[0], r"\hline\endhead", *lines[1:], r"\hline", r"\end{longtable}}"]
