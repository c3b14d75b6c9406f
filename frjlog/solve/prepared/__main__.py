"""Writes the prepared rule sets."""

import json
from pathlib import Path

from ...datalog.program import File
from ...frj.ruleset import shipped_names
from ...syntax.parser import parse
from ..options import Options
from ..rulefiles import load_afresh
from ..run import search
from . import FOLDER


def prepare(name: str) -> str | None:
    """As JSON. There is none for printed rules, which generate no code."""
    rules = load_afresh(name, prepared=False)
    if rules.program.printed:
        return None
    for strategy in ["saturate", *["goal"] * rules.goal_directed]:  # To fill the cache.
        search(parse("p"), rules, Options(strategy=strategy))
    program, files, *others = rules.loaded
    kinds = [("", kind) for kind in ("tuple", "list", "dict")]
    entries: list[object] = []
    numbers: dict[object, int] = {}

    def number(value: object) -> int:
        if isinstance(value, File):
            return files.index(value)
        entry = value
        if isinstance(value, tuple | list | dict):
            module = type(value).__module__.partition("frjlog.")[2]
            if (kind := (module, type(value).__name__)) not in kinds:
                kinds.append(kind)
            entry = [kinds.index(kind), *map(number, value.items() if isinstance(value, dict) else value)]
        if (key := json.dumps(entry)) not in numbers:
            numbers[key] = len(files) + len(entries)
            entries.append(entry)
        return numbers[key]

    number((program.statements, program.cache, *others))
    texts = [(Path(file.name).stem, file.text) for file in files]
    return json.dumps({"texts": texts, "kinds": kinds, "entries": entries}, separators=(",", ":")) + "\n"


if __name__ == "__main__":
    for shipped in shipped_names():
        if text := prepare(shipped):
            Path(FOLDER, f"{shipped}.json").write_text(text, "ascii")
