"""The formats of a result. Each is imported when it is asked for: start-up time counts."""

from ..solve.solution import Solution
from ..syntax.source import InputError, not_one_of

FORMATS = ("text", "json", "szs", "latex", "dot", "svg", "html", "coq", "haskell")


def render(solution: Solution, format: str, full: bool, fragment: bool, name: str) -> str:
    if format == "text":
        from .text import result as text

        return text.render(solution, full)
    if format == "szs":
        from .text import szs

        return szs.render(solution, name, full)
    if format == "json":
        from .json import result as json_result

        return json_result.dumps(json_result.document(solution, full))
    if format == "latex":
        from .latex import result as latex

        return latex.render(solution, fragment, full)
    if format in ("dot", "svg"):
        from .pictures.diagram import diagram
        from .pictures.dot import dot
        from .pictures.svg import svg

        return dot(diagram(solution)) if format == "dot" else svg(diagram(solution))
    if format == "html":
        from .html import result as html

        return html.page(solution)
    if solution.logic.modal and format in ("coq", "haskell"):
        raise InputError(f"error: the format {format} cannot show a modal result; all formats but coq and haskell can")
    if format == "coq":
        from .coq import theorem as coq

        return coq.render(solution)
    if format == "haskell":
        from .haskell import module

        return module.render(solution)
    raise not_one_of("format", format, FORMATS)
