"""Formulas in a column of a CSV or TSV file, as spreadsheets save it."""

import csv
import io
import re
from collections.abc import Iterator
from typing import NamedTuple

from ..source import MAX_TEXT, InputError, Source, printable

_DELIMITERS = "\t;,"
_PREAMBLE = 20  # Lines that may stand above the header: a title, say.
_EXPECTED = {
    **dict.fromkeys(("valid", "theorem", "provable", "yes", "true", "1"), "valid"),
    **dict.fromkeys(("invalid", "not valid", "non-theorem", "unprovable", "no", "false", "0"), "invalid"),
    **dict.fromkeys(("", "-", "?", "unknown", "n/a", "na")),
}


class Record(NamedTuple):
    name: str
    line: int
    formula: Source | InputError
    expected: str | None = None


class Header(NamedTuple):
    line: int  # Counted from 0.
    delimiter: str
    columns: list[str]  # In lower case.


def _cells(line: str, delimiter: str) -> list[str]:
    return [
        cell.strip().casefold()
        for cell in next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True), [])
    ]


def find_header(text: str, column: str, first_only: bool) -> Header | None:
    for n, line in enumerate(text.split("\n", _PREAMBLE)[:_PREAMBLE]):
        found = [Header(n, d, cells) for d in _DELIMITERS if column.strip().casefold() in (cells := _cells(line, d))]
        if found:
            return max(found, key=lambda header: len(header.columns))
        if first_only and line.strip() and not line.startswith(("#", "%", "sep=")):
            break
    return None


def no_column(source: Source, column: str, asked: bool) -> InputError | None:
    """If a column was `asked` for, or the first line is surely a header. Otherwise the file is a plain list."""
    first = next(
        (line for line in source.text.split("\n", _PREAMBLE) if line.strip(" \t;,") and line[:4] != "sep="), ""
    )
    cells = max((_cells(first, delimiter) for delimiter in _DELIMITERS), key=len)
    words = all(re.fullmatch(r"[\w #.]*", cell) for cell in cells) and any(re.search(r"[^\W\d]{3}", c) for c in cells)
    if not asked and (not words or {"not", "and", "or", "true", "false"} & set(first.split())):
        return None
    listed = printable(", ".join(filter(None, cells))[:200])
    return InputError(
        f"{source.name}: error: there is no column '{printable(column)}'; choose with --column among: {listed}"
    )


def records(source: Source, header: Header, column: str) -> Iterator[Record]:
    if header.columns.count(column := column.strip().casefold()) > 1:
        raise InputError(f"{source.name}:{header.line + 1}: error: there are two columns named '{printable(column)}'")
    lines = source.text.split("\n")
    # In a table of one column, a comma belongs to a sequent.
    delimiter = header.delimiter if len(header.columns) > 1 else "\0"
    body = io.StringIO("\n".join(lines[header.line + 1 :]))
    reader, done, guessed = (
        csv.reader(body, delimiter=delimiter, skipinitialspace=True, strict=True),
        0,
        set(source.guessed),
    )
    limit = csv.field_size_limit(MAX_TEXT)
    try:
        rows = []
        for cells in reader:
            rows.append((header.line + 2 + done, cells))
            done = reader.line_num
    except csv.Error:
        raise InputError(
            f"{source.name}:{header.line + 2 + done}: error: a quoted cell is not closed as it should be"
        ) from None
    finally:
        csv.field_size_limit(limit)
    for line, cells in rows:
        row = dict(zip(header.columns, map(str.strip, cells), strict=False))
        comment = lines[line - 1].startswith(("#", "%")) and not lines[line - 1].startswith(("#box", "#dia"))
        if not any(cell.strip() for cell in cells) or (comment and not (len(cells) > 1 and row.get(column))):
            continue
        name, expected = " ".join(row.get("name", "").split()), row.get("expected", "").casefold()
        # Before a quoted atom, a further apostrophe keeps a spreadsheet from dropping the first.
        text = re.sub(r"^'(?=')", "", row.get(column, ""))
        problem = None
        if any(cell.strip() for cell in cells[len(header.columns) :]):
            problem = f"the row has more cells than the header; put a formula with '{printable(delimiter)}' in quotes"
        elif expected not in _EXPECTED:
            problem = f"expected must be valid, invalid or empty, not '{printable(expected[:40])}'"
        if problem:
            yield Record(name, line, InputError(f"{source.name}:{line}: error: {problem}"))
        else:
            cell = Source(source.name, text, line, (line,) * (line in guessed and not text.isascii()))
            yield Record(name, line, cell, _EXPECTED[expected])
