"""What the `rules` commands print and write. It is not part of the public API."""

import json
import os
from pathlib import Path

from ..frj.ruleset import shipped_names
from ..render.reports import program, tables
from ..render.sequents import plural, rules_logic
from ..syntax.source import InputError, printable
from .functions import load_rules
from .values import Rules


def listing(format: str) -> str:
    header, rows = ("name", "frames", "description"), []
    for name in shipped_names():
        try:
            rules = load_rules(name)
            rows.append((name, rules.frames, program.description(rules._rules)))
        except InputError:
            rows.append((name, "?", f"has errors: see frjlog rules check {name}"))
    records = [dict(zip(header, row, strict=True)) for row in rows]
    return ("\n".join(tables.aligned(header, rows)) if format == "text" else json.dumps(records)) + "\n"


def shown(rules: Rules, flat: bool) -> str:
    return program.show(rules._rules, flat)


def counts(rules: Rules) -> str:
    named = sum(bool(clause.name) for clause in rules._rules.clauses)
    return f"{plural(named, 'rule')}, {rules_logic(rules._rules.logic)}, {plural(len(rules.warnings), 'warning')}"


def template(path: Path, parent: Rules) -> str:
    """The text of a new rule file at this path."""
    if parent.name in shipped_names():
        return program.template(path.stem, parent._rules, parent.name)
    reference = Path(os.path.relpath(parent.name, path.parent)).as_posix()
    if '"' in reference or not reference.isprintable():
        raise InputError(f"error: .extends cannot name {printable(reference)}; rename that file")
    return program.template(path.stem, parent._rules, f'"{reference}"')
