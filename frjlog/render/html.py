"""One self-contained page per result. Users' text reaches it as escaped text or as JSON data, never as markup."""

import json
from html import escape
from itertools import islice
from pathlib import Path
from string import Template
from typing import Any

from ..logic.formula import Formula
from ..solve.outcome import INVALID, Outcome
from ..syntax.printer import Printer
from . import pictures, text
from .json_result import is_huge
from .sequents import PROOF_LABELS, Sequents, label
from .summary import heading, summary
from .why import reasons


def _data(outcome: Outcome, formula: Formula) -> dict[str, Any]:
    printer = Printer(formula, width=60)
    sequents = Sequents(printer)
    data: dict[str, Any] = {"notes": [*outcome.notes], "goal": printer.whole(300)}
    if outcome.model:
        data["formulas"] = [printer.define(f) for f in range(len(formula))]
        data["forcing"] = [format(worlds, "x") for worlds in outcome.model.forcing(formula)]
        data["origins"] = [sequents.frj(outcome.derivation[line].sequent) for line in outcome.origins]
        data["rules"] = [label(outcome.derivation[line].clause) for line in outcome.origins]
    if outcome.model and outcome.verdict == INVALID:
        data["why"] = [f"w{w} {reason}" for w, reason in islice(reasons(printer, outcome.model), 12)]
    if outcome.stuck:
        data["notes"].append(f"No rule refutes the unprovable sequent {sequents.unprovable(outcome.stuck)}")
    if outcome.proof:
        steps = zip(outcome.proof.steps, sequents.proof(outcome.proof), strict=True)
        data |= {"tree": "Proof", "steps": [(line, PROOF_LABELS[step.rule], step.premises) for step, line in steps]}
    elif is_huge(outcome.derivation):
        data["notes"].append("The derivation is too large to show here.")
    elif outcome.derivation:
        data["tree"] = f"Derivation in {outcome.rules.name}"
        data["steps"] = [(sequents.frj(line.sequent), label(line.clause), line.premises) for line in outcome.derivation]
        data["blamed"] = outcome.blame and outcome.blame.line
    data["database"] = [
        sequents.frj(s) for group in (outcome.database or {}).values() for s in text.sorted_sequents(group)
    ]
    data["legend"] = [f"{name} = {definition}" for name, definition in printer.legend()]
    return data


def page(outcome: Outcome) -> str:
    formula = outcome.formula
    data = json.dumps(_data(outcome, formula) if formula else {})
    return Template(Path(__file__).with_name("page.html").read_text("utf-8")).substitute(
        title=escape(heading(outcome) + (f": {text.one_line(formula)}" if formula else "")),
        verdict=outcome.verdict,
        heading=escape(heading(outcome)),
        summary=escape(summary(outcome)),
        picture=pictures.svg(pictures.diagram(outcome), titled=False) if outcome.model else "",
        data=data.replace("<", "\\u003c").replace(">", "\\u003e").replace("&", "\\u0026"),
    )


def inline(outcome: Outcome) -> str:
    """For a notebook cell: no script."""
    small = outcome.model and len(outcome.model.worlds) <= 50
    return f"<pre>{escape(text.render(outcome))}</pre>" + (
        pictures.svg(pictures.diagram(outcome), titled=False) if small else ""
    )
