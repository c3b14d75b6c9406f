"""A model alone, in each format that can show one."""

from ..logic.formula import FALSUM, Builder, Formula
from ..logic.kripke import Model
from ..syntax.plain.atoms import natural
from ..syntax.plain.printer import Printer
from ..syntax.source import not_one_of
from .html import result as html
from .json import result as json_result
from .latex import result as latex
from .pictures.diagram import Diagram, of_model
from .pictures.dot import dot
from .pictures.svg import svg
from .summary import size
from .text.page import Page

MODEL_FORMATS = ("text", "json", "latex", "dot", "svg", "html")


def _atoms(model: Model) -> Formula:
    """A table of them, from which the printers learn which look alike."""
    builder = Builder()
    for name in sorted(model.valuation().keys() - {FALSUM}, key=natural):
        builder.var(name)
    return builder.table(len(builder.nodes) - 1)


def title(model: Model) -> str:
    return f"Kripke model: {size(model)}"


def picture(model: Model) -> Diagram:
    return of_model(Printer(_atoms(model)), model, title(model))


def render(model: Model, format: str, fragment: bool = False, full: bool = True) -> str:
    if format == "text":
        return "\n".join([title(model), *Page(_atoms(model), full).model(model), ""])
    if format == "json":
        return json_result.dumps(json_result.model(model))
    if format == "latex":
        return latex.model_alone(_atoms(model), model, fragment)
    if format == "html":
        return html.model_page(_atoms(model), model, picture(model))
    if format in ("dot", "svg"):
        return (dot if format == "dot" else svg)(picture(model))
    raise not_one_of("format", format, MODEL_FORMATS)
