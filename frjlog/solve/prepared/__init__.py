"""The shipped rule sets, parsed, checked and turned into code ahead of time.

Each NAME.json holds the texts that it was made from, and serves only while the rule files still have them. It lies in
the package, and is trusted as the package's code is. After changing a shipped rule file, or how rules are loaded or
compiled, run  python -m frjlog.solve.prepared  to write them again.
"""

import json
import os
from collections.abc import Callable
from importlib import import_module
from typing import Any

from ...datalog.program import File, Loaded, Program, Vocabulary

FOLDER = os.path.dirname(__file__)


def read_prepared(name: str, vocabulary: Vocabulary, read: Callable[[str], File]) -> Loaded | None:
    """`read` gives the shipped file of a name, as it is now."""
    try:
        with open(os.path.join(FOLDER, f"{name}.json"), "rb") as file:
            stored = json.load(file)
    except FileNotFoundError:
        return None
    files = []
    for own, text in stored["texts"]:
        files.append(read(own))
        if files[-1].text != text:
            return None
    kinds = [getattr(import_module(f"frjlog.{module}"), kind) if module else None for module, kind in stored["kinds"]]
    # Each entry is a plain value, or a kind and the numbers of earlier entries. The files are the first entries.
    values: list[Any] = list(files)
    for entry in stored["entries"]:
        if type(entry) is list:
            kind, parts = kinds[entry[0]], map(values.__getitem__, entry[1:])
            entry = tuple.__new__(kind, parts) if kind else _CONTAINERS[entry[0]](parts)
        values.append(entry)
    statements, cache, *others = values[-1]
    program = Program(vocabulary, statements)
    program.cache.update(cache)
    return Loaded(program, files, *others)


_CONTAINERS: list[Callable[[Any], object]] = [tuple, list, dict]
