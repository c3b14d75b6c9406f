"""What `explain` found."""

from collections import Counter
from collections.abc import Iterator

from ...logic.certificate import FORMAT
from ...solve.answers import UNKNOWN
from ...solve.explanation import NOT_DERIVABLE, SUBSUMED, Explanation, Obstacle
from ...syntax.source import printable
from ..json import result as json_result
from ..sequents import label
from ..summary import mark_lines
from ..text.page import Page


def _obstacle(page: Page, obstacle: Obstacle) -> Iterator[str]:
    rule, part, place, premises, missing, values = obstacle
    yield f"  {rule.title}{f' ({label(rule)})' * bool(rule.label)}, {rule.place}"
    for n, premise in enumerate(premises):
        yield f"    {'and ' if n else 'from'}  {page.sequents.sequent(premise)}"
    if missing:
        yield f"    it would give this, but for the premise  {page.sequents.sequent(missing)}  ({place})"
        yield "    which is not derivable either"
        return
    yield f"    it would give this, but for the condition {printable(part)}  ({place})"
    if shown := ", ".join(f"{name} = {page.sequents.value(value, kind)}" for name, (kind, value) in values.items()):
        yield f"    which fails with {shown}"


def explanation_text(explanation: Explanation | str, full: bool) -> str:
    """Here and below, a string is the limit that came first."""
    if isinstance(explanation, str):
        return f"{UNKNOWN} ({explanation})\n"
    page, obstacles = Page(explanation.table, full), explanation.obstacles
    lines = [f"{explanation.status}: {page.sequents.sequent(explanation.asked)}"]
    if explanation.status == SUBSUMED:
        lines.append(f"by {page.sequents.sequent(explanation.derivation[-1].sequent)}, which is derived:")
    if explanation.status == NOT_DERIVABLE:
        lines += ["Rightly so: what it claims is false."] * explanation.false
        lines.append(
            "The nearest rule:" if obstacles else "No rule comes near: none lacks just one premise or condition."
        )
        lines += (line for obstacle in obstacles[: None if full else 1] for line in _obstacle(page, obstacle))
        if obstacles[1:] and not full:
            lines.append(f"Also near (--full says why): {', '.join(obstacle.rule.title for obstacle in obstacles[1:])}")
    lines += page.derivation(explanation.derivation)
    lines += mark_lines(Counter(line.mark for line in explanation.derivation))
    return "\n".join([*lines, *page.legend(), ""])


def explanation_document(explanation: Explanation | str) -> json_result.Json:
    if isinstance(explanation, str):
        return {"format": FORMAT, "status": UNKNOWN, "reason": explanation}
    return {
        "format": FORMAT,
        "status": explanation.status,
        "formulas": json_result.formulas(explanation.table),
        "goal": explanation.table.root,
        "derivation": {"steps": json_result.steps(explanation.derivation)} if explanation.derivation else None,
        "failures": [
            {
                "rule": rule.title, "file": place.file.name, "line": place.line, "fails": part,
                "premises": list(map(json_result.sequent, premises)),
                "missing": missing and json_result.sequent(missing),
            }
            for rule, part, place, premises, missing, _ in explanation.obstacles
        ],
    }  # fmt: skip
