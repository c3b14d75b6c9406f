"""Places a graph in layers, with the root at the bottom. Edges that skip a layer go between its boxes."""

import textwrap
from collections.abc import Sequence
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from ..shapes import Shape

Point = tuple[float, float]


class Layout(NamedTuple):
    """In the units of the sizes given. y grows upwards."""

    centres: list[Point]
    edges: list[list[Point]]
    width: float
    height: float
    arrows: Sequence[tuple[bool, bool]] = ()  # For each edge, whether it has one at its start and at its end.
    frames: Sequence[tuple[Point, Point]] = ()  # The centre and the size of each cluster.


def wrap(words: Sequence[str]) -> list[list[str]]:
    """Lines for a box that is neither a ribbon nor a column."""
    width = max(14, int((4 * sum(len(word) + 1 for word in words)) ** 0.5))
    lines: list[list[str]] = []
    room = 0
    for word in words:
        if len(word) > room or not lines:
            lines.append([])
            room = width
        lines[-1].append(word)
        room -= len(word) + 1
    return lines


def fold(text: str, width: int) -> list[str]:
    return textwrap.wrap(text, width, break_on_hyphens=False) or [""]


def arranged(shape: Shape, sizes: Sequence[Point], gap: Point) -> Layout:
    """The boxes of a cluster stand in rows, in a frame. An edge that leads back is laid as one that leads up."""
    pad, loop = gap[0] / 2, 2 * gap[0]
    rank = {group: n for n, group in enumerate(shape.order)}
    grids, outer = [], []
    for group in shape.groups:
        across = len(group) if len(group) <= 4 else ceil(len(group) ** 0.5)
        cell = max(sizes[n][0] for n in group) + pad, max(sizes[n][1] for n in group) + pad
        grids.append((across, cell))
        whole = across * cell[0] + pad, ceil(len(group) / across) * cell[1] + pad
        outer.append(
            whole if group[1:] else (sizes[group[0]][0] + loop * (group[0] in shape.loops), sizes[group[0]][1])
        )
    edges = {(a, b): None for a, own in enumerate(shape.successors) for b in own}
    upwards: list[dict[int, None]] = [{} for _ in shape.groups]
    for a, b in edges:
        upwards[min(a, b, key=rank.__getitem__)][max(a, b, key=rank.__getitem__)] = None
    placed = layout(list(map(list, upwards)), shape.order, outer, gap)
    centres, frames = [(0.0, 0.0)] * len(sizes), []
    for group, (across, cell), size, (x, y) in zip(shape.groups, grids, outer, placed.centres, strict=True):
        frames += [((x, y), size)] * (len(group) > 1)
        left, top = x - (size[0] - pad - cell[0]) / 2, y + (size[1] - pad - cell[1]) / 2
        for i, n in enumerate(group):
            centres[n] = (left + i % across * cell[0], top - i // across * cell[1]) if group[1:] else (x, y)
    if not shape.arrows:
        return placed._replace(centres=centres, frames=frames)
    pairs = [(a, b) for a in shape.order for b in upwards[a]]
    paths = [
        [_border(path[0], outer[a], path[2], 1), *path[2:-2], _border(path[-1], outer[b], path[-3], -1)]
        for (a, b), path in zip(pairs, placed.edges, strict=True)
    ]
    arrows = [((b, a) in edges, (a, b) in edges) for a, b in pairs]
    return Layout(centres, paths, placed.width, placed.height, arrows, frames)


def _border(centre: Point, size: Point, other: Point, side: int) -> Point:
    """Where an arrow meets the top (1) or the bottom (-1) of a box: towards its other end, apart from the others."""
    reach = size[0] / 4
    return centre[0] + max(-reach, min(reach, (other[0] - centre[0]) / 4)), centre[1] + side * size[1] / 2


def layout(successors: Sequence[Sequence[int]], order: Sequence[int], sizes: Sequence[Point], gap: Point) -> Layout:
    """`order` lists each node before its successors."""
    depth = [0] * len(sizes)
    for node in order:
        for successor in successors[node]:
            depth[successor] = max(depth[successor], depth[node] + 1)
    boxes = list(sizes)
    paths = []
    for node in order:
        for successor in successors[node]:
            bends = range(depth[node] + 1, depth[successor])
            paths.append([node, *range(len(boxes), len(boxes) + len(bends)), successor])
            boxes += [(0, 0)] * len(bends)
            depth += bends
    lower: list[list[int]] = [[] for _ in boxes]
    upper: list[list[int]] = [[] for _ in boxes]
    for path in paths:
        for a, b in pairwise(path):
            upper[a].append(b)
            lower[b].append(a)
    layers: list[list[int]] = [[] for _ in range(max(depth) + 1)]
    for node, level in enumerate(depth):
        layers[level].append(node)
    x = [0.0] * len(boxes)
    for sweep in range(7):
        neighbours = upper if sweep % 2 else lower
        for layer in layers[::-1] if sweep % 2 else layers:
            wish = {n: sum(x[m] for m in neighbours[n]) / len(neighbours[n]) if neighbours[n] else x[n] for n in layer}
            layer.sort(key=wish.__getitem__)
            _spread(layer, wish, boxes, gap[0], x)
    left = min(x[n] - boxes[n][0] / 2 for n in range(len(boxes)))
    floors, top = [], -gap[1]
    for layer in layers:
        floor, top = top + gap[1], top + gap[1] + max(boxes[n][1] for n in layer)
        floors.append((floor, top))
    centres = [(x[n] - left, sum(floors[depth[n]]) / 2) for n in range(len(boxes))]
    # An edge slants only between layers, so it cannot cross a box.
    edges = [
        [
            centres[path[0]],
            *(
                (centres[n][0], floors[depth[n]][side])
                for pair in pairwise(path)
                for n, side in zip(pair, (1, 0), strict=True)
            ),
            centres[path[-1]],
        ]
        for path in paths
    ]
    return Layout(
        centres[: len(sizes)], edges, max(c[0] + box[0] / 2 for c, box in zip(centres, boxes, strict=True)), top
    )


def _spread(layer: list[int], wish: dict[int, float], boxes: list[Point], gap: float, x: list[float]) -> None:
    """Puts the nodes as near their wishes as their widths allow: neighbours that collide move as one block."""
    offsets = [0.0]
    for a, b in pairwise(layer):
        offsets.append(offsets[-1] + (boxes[a][0] + boxes[b][0]) / 2 + gap)
    blocks: list[tuple[float, int]] = []  # The sum of the shifts that a block's nodes wish for, and their number.
    for node, offset in zip(layer, offsets, strict=True):
        total, count = wish[node] - offset, 1
        while blocks and blocks[-1][0] / blocks[-1][1] > total / count:
            more, others = blocks.pop()
            total, count = total + more, count + others
        blocks.append((total, count))
    shifts = (total / count for total, count in blocks for _ in range(count))
    for node, offset, shift in zip(layer, offsets, shifts, strict=True):
        x[node] = offset + shift
