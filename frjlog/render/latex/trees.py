"""Steps as trees for bussproofs, cut so that each fits a page."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ..sequents import Shown
from . import tex

_ARITIES = ("Unary", "Unary", "Binary", "Trinary", "Quaternary", "Quinary")
MOST_PREMISES = len(_ARITIES) - 1
_TREE, _TREE_HEIGHT = 84, 14  # The width is in characters of mathematics.


def trees(steps: Sequence[Shown]) -> Iterator[str]:
    apart = _cuts(steps, [length(step.sequent) for step in steps])
    names = {len(steps) - 1: 0}
    parts = list(names)
    for top in parts:
        name = rf"$\mathcal{{D}}_{{{names[top]}}} = {{}}$" if apart else ""
        yield rf"\begin{{center}}\frjfit{{{name}"
        todo = [(top, False)]
        while todo:
            n, ready = todo.pop()
            label, premises, sequent = steps[n]
            if n in apart and n != top:
                if n not in names:
                    names[n] = len(parts)
                    parts.append(n)
                yield rf"\AxiomC{{$\mathcal{{D}}_{{{names[n]}}}$}}\noLine\UnaryInfC{{${sequent}$}}"
            elif premises and not ready:
                todo += [(n, True), *((p, False) for p in reversed(premises))]
            else:
                rule = rf"\RightLabel{{\scriptsize {tex.escape(label)}}}"
                yield r"\AxiomC{}" * (not premises) + rf"{rule}\{_ARITIES[len(premises)]}InfC{{${sequent}$}}"
        yield r"\DisplayProof}\end{center}"


def _cuts(steps: Sequence[Shown], lengths: Sequence[int]) -> set[int]:
    """The steps that get a tree of their own: those that are shared, or would make a tree too wide or too high."""
    uses = Counter(p for step in steps for p in step.premises)
    apart = {p for p, count in uses.items() if count > 1 and steps[p].premises}
    widths: list[int] = []
    heights: list[int] = []
    for step, length in zip(steps, lengths, strict=True):
        for p in sorted(step.premises, key=lambda p: lengths[p] - widths[p]):
            together = sum(lengths[q] + 4 if q in apart else widths[q] + 4 for q in step.premises)
            if steps[p].premises and (together > _TREE or heights[p] >= _TREE_HEIGHT):
                apart.add(p)
        widths.append(max(length + 3, sum(lengths[p] + 4 if p in apart else widths[p] + 4 for p in step.premises)))
        heights.append(1 + max((2 if p in apart else heights[p] for p in step.premises), default=0))
    return apart


def length(math: str) -> int:
    """About how many characters wide it is set."""
    math = re.sub(
        r"\\(?:allowbreak|math[a-z]+|text[a-z]+|ensuremath)|[{}_ ]", "", re.sub(r"\\symbol\{\d+\}", "x", math)
    )
    return len(re.sub(r"\\[A-Za-z]+", "xx", math.replace(r"\unichar", "xxxx").replace(r"\neg", "x")))
