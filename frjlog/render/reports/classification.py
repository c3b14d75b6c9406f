"""The logics that hold a formula, as a table and as a picture of their inclusions."""

from ...lab.classify import Classification, Membership, includes
from ...logic.certificate import FORMAT
from ...logic.frames import ANY
from ...solve.answers import INVALID, UNKNOWN, VALID
from ...syntax.plain.printer import LATEX, show
from ...syntax.source import not_one_of
from ..json import result as json_result
from ..latex import tex
from ..pictures.diagram import Diagram
from ..pictures.dot import dot
from ..pictures.layout import arranged, fold
from ..pictures.svg import svg
from ..shapes import plain_shape
from ..summary import checked
from ..text.page import one_line
from . import tables

CLASSIFY_FORMATS = ("text", "json", "latex", "dot", "svg")
_FILLS = {VALID: "#cdeccf", INVALID: "#f8d7d7", UNKNOWN: "#f2e6b8"}
_HEADER = ("logic", "includes", "verdict", "evidence")


def _evidence(entry: Membership) -> str:
    solution = entry.solution
    if solution is None:
        return f"follows from {entry.follows_from}"
    certificate = solution.proof or solution.model
    return checked(certificate, ANY) if certificate and solution.certified else str(solution.reason)


def _rows(found: Classification) -> list[tuple[str, str, str, str]]:
    """The strongest logic first, as in the picture."""
    return [(e.logic, ", ".join(includes(e.logic)) or "-", e.verdict, _evidence(e)) for e in reversed(found.entries)]


def _title(found: Classification) -> str:
    return one_line(found.formula) if found.formula else "(no formula)"


def _conclusion(found: Classification) -> str:
    weakest = found.weakest()
    unknown = [entry.logic for entry in found.entries if entry.verdict == UNKNOWN]
    if weakest:
        stronger = any(name in includes(entry.logic) for entry in found.entries for name in weakest)
        known = f"It holds in {' and in '.join(weakest)}" + ", and so in every stronger logic" * stronger
    else:
        known = "It is not known to hold in any of these logics" if unknown else "It holds in none of these logics"
    return f"{known}." + f" Unknown: {', '.join(unknown)}." * bool(unknown)


def document(found: Classification) -> json_result.Json:
    return {
        "format": FORMAT,
        "formula": found.formula and _title(found),
        "weakest": found.weakest(),
        "logics": [
            {
                "logic": entry.logic,
                "includes": list(includes(entry.logic)),
                "verdict": entry.verdict,
                "certified": bool(entry.solution and entry.solution.certified),
                "follows_from": entry.follows_from,
                "result": entry.solution and json_result.document(entry.solution),
            }
            for entry in found.entries
        ],
    }


def diagram(found: Classification) -> Diagram:
    names = [entry.logic for entry in found.entries]
    above = [[n for n, other in enumerate(names) if name in includes(other)] for name in names]
    boxes = [[entry.logic, entry.verdict] for entry in found.entries]
    fills = [_FILLS[entry.verdict] for entry in found.entries]
    return Diagram(
        _title(found), boxes, plain_shape(above, range(len(names))), fold(_conclusion(found), 50), fills=fills
    )


def _latex(found: Classification, fragment: bool) -> str:
    picture = diagram(found)
    placed = arranged(picture.shape, [(2.0, 0.9)] * len(picture.boxes), (0.5, 0.4))
    formula = (
        f"${show(found.formula, LATEX)}$" if found.formula and len(found.formula) < 100 else tex.escape(_title(found))
    )
    body = [rf"{{\centering {formula}\par}}\medskip", tex.escape(_conclusion(found))]
    body.append(r"\begin{center}\begin{tikzpicture}")
    body += (r"\draw " + " -- ".join(f"({x:.2f},{y:.2f})" for x, y in edge) + ";" for edge in placed.edges)
    for (name, verdict), (x, y) in zip(picture.boxes, placed.centres, strict=True):
        fill = {VALID: "green!20", INVALID: "red!15", UNKNOWN: "yellow!30"}[verdict]
        style = f"draw, rounded corners, align=center, minimum width=2cm, fill={fill}"
        body.append(rf"\node[{style}] at ({x:.2f},{y:.2f}) {{\textbf{{{name}}}\\{verdict}}};")
    body += [r"\end{tikzpicture}\end{center}", *tables.latex(_HEADER, _rows(found))]
    return tex.document(body, ["tikz", "longtable"], fragment)


def render(found: Classification, format: str, fragment: bool) -> str:
    if format == "text":
        return "\n".join([_title(found), _conclusion(found), "", *tables.aligned(_HEADER, _rows(found)), ""])
    if format == "json":
        return json_result.dumps(document(found))
    if format == "latex":
        return _latex(found, fragment)
    if format in ("dot", "svg"):
        return dot(diagram(found)) if format == "dot" else svg(diagram(found))
    raise not_one_of("format", format, CLASSIFY_FORMATS)
