"""A diagram in Graphviz's language."""

from collections.abc import Sequence

from .diagram import Diagram
from .layout import fold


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
