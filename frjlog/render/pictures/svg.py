"""A diagram as SVG, with the root at the bottom."""

from html import escape
from itertools import compress, zip_longest

from ...syntax.source import columns
from .diagram import Diagram
from .layout import arranged, fold

_CHARACTER, _LINE, _PADDING = 8.5, 18, 9  # In pixels, for a monospace font of 14.
_LINES = 'fill="none" stroke="#556" stroke-width="1.3"'
_ARROW = (
    '<marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7"'
    ' orient="auto-start-reverse"><path d="M0,0 8,4 0,8z" fill="#556"/></marker>'
)


def svg(diagram: Diagram, titled: bool = True) -> str:
    sizes = [(max(map(columns, box)) * _CHARACTER + 2 * _PADDING, len(box) * _LINE + _PADDING) for box in diagram.boxes]
    placed = arranged(diagram.shape, sizes, (24, 44))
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
    parts += [_ARROW] * diagram.shape.arrows
    for centre, (w, h) in placed.frames:
        x, y = at(*centre)
        parts.append(
            f'<rect class="cluster" x="{x - w / 2:.1f}" y="{y - h / 2:.1f}" width="{w}" height="{h}" rx="14"'
            ' fill="#fbf7ea" stroke="#556" stroke-dasharray="5 3"/>'
        )
    for n in sorted(diagram.shape.loops):
        x, y = at(placed.centres[n][0] + sizes[n][0] / 2, placed.centres[n][1] + 6)
        parts.append(f'<path d="M{x},{y} c28,-16 28,28 0,12" {_LINES} marker-end="url(#arrow)"/>')
    for edge, arrows in zip_longest(placed.edges, placed.arrows, fillvalue=()):
        points = " ".join("{},{}".format(*at(*point)) for point in edge)
        markers = "".join(f' marker-{end}="url(#arrow)"' for end in compress(("start", "end"), arrows))
        parts.append(f'<polyline points="{points}" {_LINES}{markers}/>')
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
