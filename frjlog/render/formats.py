"""The formats of a result. Each is imported when it is asked for: start-up time counts."""

from ..solve.solution import Solution
from ..syntax.source import not_one_of

FORMATS = ("text", "json", "szs", "latex", "dot", "svg", "html", "coq")


def render(solution: Solution, format: str, full: bool, fragment: bool, name: str) -> str:
    if format == "text":
        from . import text

        return text.render(solution, full)
    if format == "szs":
        from . import szs

        return szs.render(solution, name, full)
    if format == "json":
        from . import json_result

        return json_result.dumps(json_result.document(solution, full))
    if format == "latex":
        from . import latex

        return latex.render(solution, fragment, full)
    if format in ("dot", "svg"):
        from . import pictures

        return pictures.dot(pictures.diagram(solution)) if format == "dot" else pictures.svg(pictures.diagram(solution))
    if format == "html":
        from . import html

        return html.page(solution)
    if format == "coq":
        from . import coq

        return coq.render(solution)
    raise not_one_of("format", format, FORMATS)
