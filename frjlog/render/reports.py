"""What `audit` and `explain` found."""

from collections.abc import Iterator
from typing import Any

from ..frj.builtins import REGULAR, VOCABULARY
from ..frj.derivation import decode
from ..lab.audit import CONNECTIVES, Finding, Report
from ..lab.explain import Explanation, Failure
from ..logic.certificate import FORMAT
from ..solve.answers import UNSOUND
from ..syntax.logics import show_logic
from ..syntax.printer import ASCII, show
from ..syntax.source import printable
from . import json_result
from .sequents import label, plural, rules_logic
from .summary import size
from .text import Page


def _finding(finding: Finding) -> Iterator[str]:
    solution = finding.solution
    assert solution.formula and solution.model
    page = Page(solution.formula, full=True)
    yield f"{finding.kind}: {show(solution.formula)}"
    if finding.kind == UNSOUND:
        yield "The rules refute it, but the model of the derivation fails the check:"
    else:
        yield f"The rules do not refute it. They miss this countermodel, checked: {size(solution.model)}"
    yield from page.model(solution.model)
    yield from page.fault(solution)
    if finding.parent and finding.derivation and finding.lost is not None:
        clause = finding.derivation[finding.lost].clause
        step = f"Step {finding.lost + 1} of the derivation in {finding.parent.name}"
        yield f"{step}, by {clause.title} ({clause.place}), can no longer be made:"
        yield from page.derivation(finding.derivation, mark=finding.lost)
    yield from page.legend()
    yield ""


def audit_text(report: Report) -> str:
    name = printable(report.rules.name)
    lines = [line for finding in report.findings for line in _finding(finding)]
    count = plural(len(report.findings), "finding") if report.findings else "No finding"
    small = f"{'all ' * report.all_small}{report.small:,} with up to {CONNECTIVES} connectives"
    lines.append(f"{count} for {name} ({rules_logic(report.rules.logic)}).")
    lines.append(
        f"Tried {plural(report.tried, 'formula')} in {report.seconds:.1f} s: {small}, {report.corpus} from the corpus, "
        f"and {report.random:,} random ones (seed {report.seed})."
    )
    if report.limit:
        lines.append(f"The {'time' if report.limit == 'timeout' else 'memory'} limit ended the audit.")
    if report.skipped and (busiest := report.busiest()):
        lines.append(
            f"On {report.skipped:,} of them the rules did not finish. {busiest.title} ({busiest.place}) produced most."
        )
    if report.unchecked:
        lines.append(f"On {report.unchecked:,} of them the rules refute nothing, and the reference did not finish.")
    if idle := report.never_fired():
        lines.append("Never fired: " + ", ".join(clause.title for clause in idle))
    if not report.findings:
        lines.append("This is no proof that the rules are sound or complete.")
    return "\n".join(lines) + "\n"


def audit_document(report: Report) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "rules": report.rules.name,
        "frames": str(report.rules.logic.frames),
        "logic": show_logic(report.rules.logic),
        "findings": [
            {
                "kind": kind,
                "formula": solution.formula and show(solution.formula, ASCII),
                "rule": rule,
                "result": json_result.document(solution),
            }
            for kind, rule, solution, *_ in report.findings
        ],
        "never_fired": [clause.title for clause in report.never_fired()],
        "tried": report.tried,
        "unfinished": report.skipped,
        **({"unchecked": report.unchecked} if report.unchecked else {}),
        "seed": report.seed,
        "limit": report.limit,
        "seconds": round(report.seconds, 3),
    }


def _typed(page: Page, explanation: Explanation, row: dict[str, int]) -> str:
    goal, regular = explanation.goal, explanation.relation == REGULAR
    sides = (page.sequents.formulas(goal.indexes(value), regular) for column, value in row.items() if column != "right")
    return page.sequents.arrow(" ; ".join(sides), goal.index[row["right"]], regular)


def _failure(page: Page, explanation: Explanation, failure: Failure) -> Iterator[str]:
    goal = explanation.goal
    clause, literal, values, instead = failure
    yield f"  {clause.title}{f' ({label(clause)})' * bool(clause.label)}, {clause.place}"
    if literal:
        what = (
            "nothing matches the premise"
            if literal.name and literal.name not in VOCABULARY.enumerators
            else "no instance meets the condition"
        )
        yield f"    {what} {printable(str(literal))}  ({literal.place})"
        shown = [f"{name} = {page.sequents.value(decode(goal, kind, v), kind)}" for name, (kind, v) in values.items()]
        if shown:
            yield f"    for example with {', '.join(shown)}"
    elif instead == explanation.wanted:
        yield f"    applies, but the frames let the world rules fire only {plural(explanation.firings, 'time')}"
    elif instead:
        yield f"    its conclusion {printable(str(clause.head))} never matches  ({clause.head.place})"
        yield f"    the nearest is {_typed(page, explanation, instead)}"


def explanation_text(explanation: Explanation, full: bool) -> str:
    page = Page(explanation.goal.formula, full)
    sequent = _typed(page, explanation, explanation.wanted)
    if explanation.exact:
        lines = [f"derived: {sequent}"]
    elif explanation.derivation:
        lines = [
            f"subsumed: {sequent}",
            f"by {page.sequents.frj(explanation.derivation[-1].sequent)}, which is derived:",
        ]
    else:
        lines = [f"not derivable: {sequent}"]
        lines += (line for failure in explanation.failures for line in _failure(page, explanation, failure))
        if explanation.inapplicable:
            lines.append(
                "  Not for this right formula: " + ", ".join(clause.title for clause in explanation.inapplicable)
            )
    lines += page.derivation(explanation.derivation)
    return "\n".join([*lines, *page.legend(), ""])


def explanation_json(explanation: Explanation) -> str:
    formula = explanation.goal.formula
    return json_result.dumps({
        "format": FORMAT,
        "status": "derived" if explanation.exact else "subsumed" if explanation.derivation else "not derivable",
        "formulas": json_result.formulas(formula),
        "goal": formula.root,
        "derivation": {"steps": json_result.steps(explanation.derivation)} if explanation.derivation else None,
        "failures": [
            {"rule": clause.title, "file": part.place.file.name, "line": part.place.line, "fails": str(part)}
            for clause, part in ((f.clause, f.literal or f.clause.head) for f in explanation.failures)
        ],
    })  # fmt: skip
