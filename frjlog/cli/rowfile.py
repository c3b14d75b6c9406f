"""The file that `batch` appends its rows to, and can resume from."""

import csv
import io
import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, get_type_hints

from .._api.batching import Row
from ..syntax.source import InputError, read_verbatim
from .output import writing

_TYPES = get_type_hints(Row) | {"seconds": int | float}


def append(path: Path, line: str) -> None:
    with writing(path), open(path, "ab", buffering=0) as file:
        size, data = file.tell(), line.encode(errors="backslashreplace")
        try:
            while data:
                data = data[file.write(data) :]
        except BaseException:
            file.truncate(size)  # No half row.
            raise


def read(path: Path, format: str, names: Iterable[str]) -> list[Row]:
    """The rows of an earlier run, for problems with these names among others. A last row cut short is left out."""
    source = read_verbatim(path, 2**30)  # A name may hold a carriage return.
    whole = source.text.lstrip("\ufeff").rstrip("\x1a")
    text = whole[: max(whole.rfind("\n"), whole.rfind("\r")) + 1]
    # A name that is not UTF-8 was written with escapes.
    written = {name.encode(errors="backslashreplace").decode(): name for name in names}
    try:
        if not text and whole and not whole.startswith(('{"problem"', "problem,")):
            raise ValueError
        if format == "jsonl":
            return [_row(json.loads(line)) for line in re.split("[\r\n]", text) if line.strip()]
        rows = [_row({key: _from_csv(key, cell) for key, cell in record.items()}) for record in _records(text)]
        return [row._replace(problem=written.get(row.problem, row.problem)) for row in rows]
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError, csv.Error):
        message = f"cannot resume: this is not what frjlog batch writes as {format}"
        raise InputError(f"{source.name}: error: {message}") from None


def _records(text: str) -> list[dict[str, str]]:
    lines = csv.DictReader(io.StringIO(text, newline=""))
    if not set(lines.fieldnames or ()) <= set(Row._fields):
        raise ValueError
    return list(lines)[: -1 if text.count('"') % 2 else None]  # The cut may have come inside a cell of several lines.


def _row(record: dict[str, Any]) -> Row:
    if not all(isinstance(value, _TYPES[key]) for key, value in record.items()):
        raise TypeError
    return Row(**record)


def _from_csv(key: str, cell: str) -> Any:
    if not cell:
        return None
    return cell.removeprefix("'") if isinstance(cell, _TYPES[key]) else json.loads(cell.lower())
