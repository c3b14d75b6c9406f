"""What `explain` found."""

from collections.abc import Iterator

from ...frj.builtins import REGULAR, VOCABULARY
from ...frj.derivation import decode
from ...lab.explain import Explanation, Failure
from ...logic.certificate import FORMAT
from ...syntax.source import printable
from ..json import result as json_result
from ..sequents import label, plural
from ..text.page import Page


def _typed(page: Page, explanation: Explanation, row: dict[str, int]) -> str:
    goal, relation = explanation.goal, explanation.relation
    if explanation.show:
        kinds = dict(zip(relation.columns, relation.types, strict=True))
        return page.sequents.shown(
            explanation.show, relation, {c: decode(goal, kinds[c], value) for c, value in row.items()}
        )
    regular = relation.name == REGULAR
    sides = (
        page.sequents.formulas(goal.indexes(row[c]), regular) for c in (["gamma"] if regular else ["sigma", "theta"])
    )
    return page.sequents.arrow(" ; ".join(sides), goal.index[row["right"]], regular)


def _failure(page: Page, explanation: Explanation, failure: Failure) -> Iterator[str]:
    goal = explanation.goal
    clause, literal, values, instead, premises = failure
    yield f"  {clause.title}{f' ({label(clause)})' * bool(clause.label)}, {clause.place}"
    shown = ", ".join(
        f"{name} = {page.sequents.value(decode(goal, kind, v), kind)}" for name, (kind, v) in values.items()
    )
    if literal and instead is not None:
        yield from (
            f"    {'and ' if n else 'from'}  {page.sequents.frj(premise)}" for n, premise in enumerate(premises)
        )
        gives = "this" if instead == explanation.wanted else f"the nearest, {_typed(page, explanation, instead)}"
        yield f"    it would give {gives}, but for the condition {printable(str(literal))}  ({literal.place})"
        yield from [f"    which fails with {shown}"] * bool(shown)
    elif literal:
        premise = literal.name and literal.name not in VOCABULARY.enumerators
        what = "nothing matches the premise" if premise else "no instance meets the condition"
        yield f"    {what} {printable(str(literal))}  ({literal.place})"
        yield from [f"    for example with {shown}"] * bool(shown)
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
                f"  Not for this {'goal' if explanation.show else 'right formula'}: "
                + ", ".join(clause.title for clause in explanation.inapplicable)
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
