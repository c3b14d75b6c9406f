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
    shape = diagram.shape
    lines = ["digraph frjlog {", f"  label={_quoted([*fold(diagram.title, 70), *diagram.caption])};", "  rankdir=BT;"]
    lines += ["  node [shape=box, style=rounded];", "  compound=true;" if shape.arrows else "  edge [arrowhead=none];"]
    letter = "w" if diagram.worlds else "n"
    fills = [f', style="rounded,filled", fillcolor="{fill}"' for fill in diagram.fills] or [""] * len(diagram.boxes)
    lines += (f"  {letter}{n} [label={_quoted(box)}{fills[n]}];" for n, box in enumerate(diagram.boxes))
    for n, group in enumerate(shape.groups):
        if group[1:]:
            lines.append(
                f'  subgraph cluster{n} {{ label=""; style="rounded,dashed"; w{"; w".join(map(str, group))}; }}'
            )
        for m in shape.successors[n]:
            ends = [f"{end}=cluster{g}" for end, g in (("ltail", n), ("lhead", m)) if shape.groups[g][1:]]
            clipped = f" [{', '.join(ends)}]" if ends else ""
            lines.append(f"  {letter}{group[0]} -> {letter}{shape.groups[m][0]}{clipped};")
    lines += (f"  w{w} -> w{w};" for w in sorted(shape.loops))
    return "\n".join([*lines, "}", ""])
