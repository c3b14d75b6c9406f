"""Reads an ordinary `decide` command without click, which takes longer to import than a small formula to decide.

All else is left to click, with every mistake. tests/cli/test_commands.py holds the two readings against each other.
"""

import re
from collections.abc import Sequence
from typing import Any

from .._api.choices import CALCULI, FORMATS, MEMORY, READ_NOTATIONS, STRATEGIES, TIMEOUT

_CHOICES = {
    "format": FORMATS,
    "notation": READ_NOTATIONS,
    "strategy": STRATEGIES,
    "proof": CALCULI,
    "expect": ("valid", "invalid"),
}
_DEFAULTS = {
    **dict.fromkeys(("formula", "file", "logic", "format", "output", "proof", "expect")),
    **{"notation": "auto", "rules": "frj", "strategy": "auto", "timeout": TIMEOUT, "memory": MEMORY},
    **{"axioms": (), "full": False, "fragment": False},
}


def decide_settings(arguments: Sequence[str]) -> dict[str, Any] | None:
    words, given = iter(arguments), dict[str, Any]()
    if next(words, "") != "decide":
        return None
    for word in words:
        name = "file" if word == "-f" else word[2:] if word.startswith("--") else ""
        value = next(words, None) if word.startswith("-") else word
        if not word.startswith("-") and "formula" not in given:
            given["formula"] = word
        elif value is None:
            return None
        elif name in ("file", "logic", "rules") or value in _CHOICES.get(name, ()):
            given[name] = value
        elif name in ("timeout", "memory") and re.fullmatch(r"[0-9]+(\.[0-9]+)?", value):
            given[name] = float(value)
        else:
            return None
    return _DEFAULTS | given if ("formula" in given) != ("file" in given) else None
