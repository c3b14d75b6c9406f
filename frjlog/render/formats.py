"""The formats of a result. Each is imported when it is asked for: start-up time counts."""

from ..solve.outcome import Outcome
from ..syntax.source import InputError

FORMATS = ("text", "json", "szs", "latex", "dot", "svg", "html", "coq")


def render(outcome: Outcome, format: str, full: bool, fragment: bool, name: str) -> str:
    if format in ("text", "szs"):
        from . import text

        return text.render(outcome, full) if format == "text" else text.szs(outcome, name)
    if format == "json":
        from . import json_result

        return json_result.dumps(json_result.document(outcome, full))
    if format == "latex":
        from . import latex

        return latex.render(outcome, fragment, full)
    if format in ("dot", "svg"):
        from . import pictures

        return pictures.dot(pictures.diagram(outcome)) if format == "dot" else pictures.svg(pictures.diagram(outcome))
    if format == "html":
        from . import html

        return html.page(outcome)
    if format == "coq":
        from . import coq

        return coq.render(outcome)
    raise InputError(f"error: format must be one of {', '.join(FORMATS)}, not {format!r}")
