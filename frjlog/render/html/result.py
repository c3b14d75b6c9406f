"""One self-contained page per result. Users' text reaches it as escaped text or as JSON data, never as markup."""

import json
from html import escape
from itertools import islice
from pathlib import Path
from string import Template
from typing import Any

from ...logic.formula import Formula
from ...logic.kripke import Model
from ...solve.answers import INVALID, Misderived
from ...solve.solution import Solution
from ...syntax.plain.printer import Printer
from ..json.result import is_huge
from ..pictures.diagram import Diagram, diagram
from ..pictures.svg import svg
from ..sequents import Sequents, label
from ..shapes import reading_of
from ..summary import false_step, heading, logic_lines, mark_lines, mark_of, stuck_lines, summary
from ..text import result as text
from ..text.page import one_line, sorted_sequents
from ..why import reasons

MOST_INLINE = 50  # Worlds that a notebook draws.


def _forcing(printer: Printer, model: Model) -> dict[str, Any]:
    count = printer.formula.root + 1
    forcing = [format(worlds, "x") for worlds in model.forcing(printer.formula)[:count]]
    return {"formulas": list(map(printer.define, range(count))), "forcing": forcing, "root": model.root}


def _data(solution: Solution, formula: Formula) -> dict[str, Any]:
    printer = Printer(formula, width=60)
    sequents = Sequents(printer)
    data: dict[str, Any] = {
        "notes": [*logic_lines(solution, printer), *solution.remarks.notes],
        "goal": printer.whole(300),
    }
    if solution.model:
        data["notes"] += reading_of(solution.model)
        data |= _forcing(printer, solution.model)
        data["origins"] = [sequents.sequent(solution.derivation[line].sequent) for line in solution.origins]
        data["rules"] = [label(solution.derivation[line].clause) for line in solution.origins]
    if solution.model and solution.verdict == INVALID:
        data["why"] = [f"w{w} {reason}" for w, reason in islice(reasons(printer, solution.model), 12)]
    if solution.remarks.stuck:
        data["notes"].append(f"No rule refutes the unprovable sequent {sequents.unprovable(solution.remarks.stuck)}")
    if isinstance(solution.answer, Misderived):
        data["notes"] += false_step(solution.answer, sequents)
    data["notes"] += [*stuck_lines(solution), *mark_lines(solution.marks)]
    if solution.proof and not solution.derivation:
        steps = sequents.steps(solution.proof)
        data |= {"tree": "Proof", "steps": [(step.sequent, step.label, step.premises) for step in steps]}
    elif is_huge(solution.derivation):
        data["notes"].append("The derivation is too large to show here.")
    elif solution.derivation:
        data["tree"] = f"Derivation in {solution.rules.name}"
        data["steps"] = [(step.sequent, step.label, step.premises) for step in sequents.tree(solution.derivation)]
        data["blamed"] = solution.blame and solution.blame.line
    data["database"] = [
        sequents.sequent(s) + f" ({mark_of(solution, s)})" * bool(mark_of(solution, s))
        for group in (solution.remarks.database or {}).values()
        for s in sorted_sequents(group)
    ]
    data["legend"] = [f"{name} = {definition}" for name, definition in printer.legend()]
    return data


def _page(data: dict[str, Any], picture: Diagram | None, **texts: str) -> str:
    return Template(Path(__file__).with_name("page.html").read_text("utf-8")).substitute(
        {name: escape(text) for name, text in texts.items()},
        picture=svg(picture, titled=False) if picture else "",
        data=json.dumps(data).replace("<", "\\u003c").replace(">", "\\u003e").replace("&", "\\u0026"),
    )


def page(solution: Solution) -> str:
    return _page(
        _data(solution, solution.table) if solution.table else {"notes": logic_lines(solution)},
        diagram(solution) if solution.model else None,
        title=heading(solution) + (f": {one_line(solution.formula)}" if solution.formula else ""),
        verdict=solution.verdict,
        heading=heading(solution),
        summary=summary(solution),
    )


def model_page(atoms: Formula, model: Model, picture: Diagram) -> str:
    data = _forcing(Printer(atoms), model) | {"notes": reading_of(model)}
    return _page(data, picture, title=picture.title, verdict="model", heading=picture.title, summary="")


def inline(solution: Solution) -> str:
    """For a notebook cell: no script."""
    small = solution.model and len(solution.model.worlds) <= MOST_INLINE
    return f"<pre>{escape(text.render(solution))}</pre>" + (svg(diagram(solution), titled=False) if small else "")
