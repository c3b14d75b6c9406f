"""What was proved about each rule: a table for a paper, the witnesses, and the certificates."""

from collections.abc import Iterator, Sequence

from ...solve.calculus import Property, RuleReport
from ...syntax.source import printable
from ..json import result as json_result
from ..latex import tex
from ..sequents import label
from ..summary import alone
from . import tables

_WORDS = {True: "yes", False: "no", None: "?"}


def _claims(report: RuleReport) -> Iterator[tuple[str, Property]]:
    yield "sound", report.sound
    yield from ((f"invertible-{n}", each) for n, each in enumerate(report.invertible, 1))


def _table(reports: Sequence[RuleReport]) -> tuple[list[str], list[list[str]]]:
    most = max(len(report.invertible) for report in reports)
    header = ["rule", "name", "sound", *(f"premise {n} invertible" for n in range(1, most + 1))]
    rows = []
    for report in reports:
        cells = [_WORDS[each.holds] + "*" * bool(report.up_to and each.holds) for _, each in _claims(report)]
        rows.append([label(report.rule), report.rule.name, *cells, *[""] * (most + 1 - len(cells))])
    return header, rows


def _notes(reports: Sequence[RuleReport]) -> Iterator[str]:
    yield "yes: proved for all instances. no: an instance shows it. Each has a checked certificate."
    starred = (report for report in reports if any(each.holds for _, each in _claims(report)))
    if bound := max((report.up_to or 0 for report in starred), default=0):
        yield f"*: checked for up to {bound} premises, and that is all."
    for report in reports:
        if report.sound.holds is None:
            why = "is not derivable" if report.sound.attempted else "has no proof with one atom for each context"
            yield f"?: {report.rule.name} {why}, and no unsound instance was found."
    if any(each.holds is None for report in reports for each in report.invertible):
        yield "? under a premise: no proof was found, and no instance against it."


def witness_lines(found: Property) -> list[str]:
    """The instance, with what is known of each of its sequents."""
    assert found.witness
    *premises, conclusion = alone(found.witness)
    last = len(premises)
    if found.invalid == last:
        return [
            *(f"  premise     {premise}   (valid)" for premise in premises),
            f"  conclusion  {conclusion}   (invalid)",
        ]
    return [f"  {conclusion}  is valid, but not the premise  {premises[found.invalid]}"]


def text(reports: Sequence[RuleReport]) -> Iterator[str]:
    yield from tables.aligned(*_table(reports))
    yield from map(printable, _notes(reports))
    for report in reports:
        for each in report.invertible:
            if each.witness:
                yield f"  {report.rule.name}: {witness_lines(each)[0].strip()}"


def latex(reports: Sequence[RuleReport], fragment: bool) -> str:
    header, rows = _table(reports)
    lines = [" & ".join(map(tex.escape, [row[0], *row[2:]])) + r" \\" for row in (header, *rows)]
    body = [
        r"\begin{center}\begin{tabular}{l" + "c" * (len(header) - 2) + "}",
        r"\hline",
        lines[0],
        r"\hline",
        *lines[1:],
    ]
    body += [
        r"\hline",
        r"\end{tabular}\end{center}",
        *(rf"{{\small {tex.escape(note)}\par}}" for note in _notes(reports)),
    ]
    return tex.document(body, [], fragment)


def by_rule(reports: Sequence[RuleReport]) -> list[json_result.Json]:
    return [
        {
            "rule": report.rule.name,
            "sound": report.sound.holds,
            "invertible": [each.holds for each in report.invertible],
        }
        for report in reports
    ]


def certificates(reports: Sequence[RuleReport]) -> dict[str, json_result.Json]:
    """By names such as `left_imp.invertible-2`. Those of a witness are numbered, with the countermodel last."""
    return {
        f"{report.rule.name}.{claim}" + f".witness-{n}" * (not each.holds): json_result.certificate(evidence)
        for report in reports
        for claim, each in _claims(report)
        for n, evidence in enumerate(each.certificates, 1)
    }
