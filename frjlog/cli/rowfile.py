"""The file that `batch` appends its rows to, and can resume from."""

import csv
import io
import json
from pathlib import Path
from typing import Any, get_type_hints

from .._api.batching import Row
from ..syntax.source import InputError, read_text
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


def read(path: Path, format: str) -> list[Row]:
    """The rows of an earlier run. A last line that a crash cut short is left out."""
    source = read_text(path, 2**30)
    text, _, torn = source.text.rpartition("\n")
    try:
        if not text and torn and not torn.startswith(('{"problem"', "problem,")):
            raise ValueError
        if format == "jsonl":
            return [_row(json.loads(line)) for line in text.split("\n") if line.strip()]
        lines = csv.DictReader(io.StringIO(text))
        if not set(lines.fieldnames or ()) <= set(Row._fields):
            raise ValueError
        return [_row({key: _from_csv(key, cell) for key, cell in line.items()}) for line in lines]
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError, csv.Error):
        message = f"cannot resume: this is not what frjlog batch writes as {format}"
        raise InputError(f"{source.name}: error: {message}") from None


def _row(record: dict[str, Any]) -> Row:
    if not all(isinstance(value, _TYPES[key]) for key, value in record.items()):
        raise TypeError
    return Row(**record)


def _from_csv(key: str, cell: str) -> Any:
    if not cell:
        return None
    return cell.removeprefix("'") if isinstance(cell, _TYPES[key]) else json.loads(cell.lower())
