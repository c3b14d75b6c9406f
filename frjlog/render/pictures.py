"""A model as a Hasse diagram, or else a proof as a graph, in DOT and in SVG. The root is at the bottom."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from ..logic.kripke import Model
from ..provers.shrink import hasse
from ..solve.answers import INVALID
from ..solve.solution import Solution
from ..syntax.atoms import natural
from ..syntax.printer import Printer
from ..syntax.source import columns
from .layout import fold, layout, wrap
from .sequents import Sequents
from .summary import heading, logic_lines, summary
from .text import one_line

_MOST_STEPS, _MOST_INSTANCES = 200, 12
_CHARACTER, _LINE, _PADDING = 8.5, 18, 9  # In pixels, for a monospace font of 14.


class Diagram(NamedTuple):
    title: str
    boxes: list[list[str]]  # The first line of each is its name.
    successors: Sequence[Sequence[int]]
    order: Sequence[int]
    caption: list[str]
    worlds: bool = False
    fills: Sequence[str] = ()  # A colour for each box, if they differ.


def of_model(printer: Printer, model: Model, title: str, caption: list[str]) -> Diagram:
    model = hasse(model)
    boxes = [
        [f"w{w}", *map(" ".join, wrap([printer.atom(a) for a in sorted(world.atoms, key=natural)]))]
        for w, world in enumerate(model.worlds)
    ]
    return Diagram(title, boxes, [world.successors for world in model.worlds], model.upwards(), caption, worlds=True)


def diagram(solution: Solution) -> Diagram:
    formula, table, proof = solution.formula, solution.table, solution.proof
    title = heading(solution) + (f": {one_line(formula)}" if formula else "")
    logic = [part for line in logic_lines(solution, most=_MOST_INSTANCES) for part in fold(line, 70)]
    if table and solution.model:
        fault = [] if solution.verdict == INVALID else fold(summary(solution), 60)
        return of_model(Printer(table), solution.model, title, fault + logic)
    if table and proof and len(proof.steps) <= _MOST_STEPS:
        printer = Printer(table, width=30)
        steps = Sequents(printer).steps(proof)
        boxes = [[step.label, *fold(step.sequent, 40)] for step in steps]
        legend = [f"{name} = {text}" for name, text in printer.legend()]
        return Diagram(title, boxes, [step.premises for step in steps], range(len(boxes))[::-1], logic + legend)
    return Diagram(title, [[heading(solution), *fold(summary(solution), 60)]], [()], [0], logic)


def _quoted(lines: Sequence[str]) -> str:
    # Graphviz reads entities even in plain labels, and refuses very long strings unless they are concatenated.
    pieces = (
        line.replace("&", "&amp;").replace("\\", "\\\\").replace('"', '\\"')
        for text in lines
        for line in fold(text, 1000)
    )
    return '"' + ('\\n" + "' if sum(map(len, lines)) > 1000 else "\\n").join(pieces) + '"'


def dot(diagram: Diagram) -> str:
    lines = ["digraph frjlog {", f"  label={_quoted([*fold(diagram.title, 70), *diagram.caption])};", "  rankdir=BT;"]
    lines += ["  node [shape=box, style=rounded];", "  edge [arrowhead=none];"]
    letter = "w" if diagram.worlds else "n"
    fills = [f', style="rounded,filled", fillcolor="{fill}"' for fill in diagram.fills] or [""] * len(diagram.boxes)
    lines += (f"  {letter}{n} [label={_quoted(box)}{fills[n]}];" for n, box in enumerate(diagram.boxes))
    lines += (f"  {letter}{n} -> {letter}{m};" for n, successors in enumerate(diagram.successors) for m in successors)
    return "\n".join([*lines, "}", ""])


def svg(diagram: Diagram, titled: bool = True) -> str:
    sizes = [(max(map(columns, box)) * _CHARACTER + 2 * _PADDING, len(box) * _LINE + _PADDING) for box in diagram.boxes]
    placed = layout(diagram.successors, diagram.order, sizes, (24, 44))
    caption = [*fold(diagram.title, 70), *diagram.caption] if titled else []
    width = max(placed.width, *(columns(line) * _CHARACTER for line in [*caption, ""])) + 24
    height = placed.height + 24 + (len(caption) * _LINE + 12 if caption else 0)

    def at(x: float, y: float) -> tuple[float, float]:
        return round(x + (width - placed.width) / 2, 1), round(placed.height - y + 12, 1)

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}"'
        f' viewBox="0 0 {width:.0f} {height:.0f}"'
        ' font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14" text-anchor="middle">',
        f"<title>{escape(diagram.title)}</title>",
        '<rect width="100%" height="100%" fill="white"/>',
    ]
    for edge in placed.edges:
        points = " ".join("{},{}".format(*at(*point)) for point in edge)
        parts.append(f'<polyline points="{points}" fill="none" stroke="#556" stroke-width="1.3"/>')
    for n, (box, (w, h), centre) in enumerate(zip(diagram.boxes, sizes, placed.centres, strict=True)):
        x, y = at(*centre)
        parts.append(f'<g class="world" data-world="{n}">' if diagram.worlds else "<g>")
        parts.append(
            f'<rect x="{x - w / 2:.1f}" y="{y - h / 2:.1f}" width="{w}" height="{h}" rx="8"'
            f' fill="{diagram.fills[n] if diagram.fills else "#f3f5fb"}" stroke="#334"/>'
        )
        for i, line in enumerate(box):
            style = "" if i else ' fill="#2b4a9b" font-weight="bold"'
            parts.append(f'<text x="{x}" y="{y - h / 2 + (i + 1) * _LINE:.1f}"{style}>{escape(line)}</text>')
        parts.append("</g>")
    parts += (
        f'<text x="{width / 2}" y="{placed.height + 24 + (i + 1) * _LINE}">{escape(line)}</text>'
        for i, line in enumerate(caption)
    )
    return "\n".join([*parts, "</svg>", ""])
