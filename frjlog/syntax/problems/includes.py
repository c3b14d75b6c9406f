"""The files that a TPTP problem includes: on disk, or packed to travel with it."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..grammars import grammar
from ..plain.atoms import read_quoted
from ..source import MAX_TEXT, InputError, Source, read_text, too_large


class Missing(Exception):
    """Says where the file was sought."""


class Home(NamedTuple):
    """Where a text came from: a file's real path, and the folder that its includes are relative to."""

    file: str = ""
    folder: str = "."


Packed = dict[tuple[Home, str], tuple[Source, Home] | Missing | InputError]
"""What each name stands for in each file."""


def home_of(path: Path) -> Home:
    return Home(os.path.realpath(path), str(path.parent))


def included(home: Home, name: str, packed: Packed | None) -> tuple[Source, Home]:
    if packed is not None:
        found = packed.get((home, name)) or too_large(name, MAX_TEXT)
        if isinstance(found, Exception):
            raise found
        return found
    folders = [home.folder, *([os.environ["TPTP"]] if "TPTP" in os.environ else [])]
    for folder in folders:
        if os.path.isfile(path := Path(folder, name)):
            return read_text(path, guess=True), home_of(path)
    raise Missing(f"the included file '{name}' is not in {' or '.join(folders)}")


def pack(source: Source, home: Home) -> Packed:
    """Errors are packed too: they are for the reader to raise, at their place."""
    packed: Packed = {}
    todo, size = [(source, home, frozenset([home.file]))], 0
    while todo:
        source, home, open_files = todo.pop()
        for name in _names(source.text):
            if (home, name) in packed or size > MAX_TEXT:
                continue
            try:
                inner, its_home = packed[home, name] = included(home, name, None)
            except (Missing, InputError) as error:
                packed[home, name] = error
                continue
            size += charge(inner)
            if its_home.file not in open_files:
                todo.append((inner, its_home, open_files | {its_home.file}))
    return packed


def charge(source: Source) -> int:
    """Against the limit on text. The least charge bounds how often small files can be included."""
    return max(len(source.text), 4096)


def _names(text: str) -> Iterator[str]:
    before = previous = ""
    for kind, _, word in grammar("tptp").tokens(text) if "include" in text else ():
        if (before.strip("'"), previous) == ("include", "("):
            with suppress(ValueError):
                yield read_quoted(word) if kind == "QUOTED" else word
        before, previous = previous, word
