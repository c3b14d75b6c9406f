"""Classes of frames, their checker, and the axiom scheme of each condition."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from .formula import IMP, OR, Builder, Formula, TooManySubformulas
from .kripke import Model, Rejected


class Frames(NamedTuple):
    """The conditions, where 0 is no bound. Combine them with `meet`, which leaves out those that others imply."""

    width: int = 0  # The most worlds of which none sees another. Linear frames have width 1.
    one_final: bool = False
    depth: int = 0  # The most worlds in a chain.
    modal: tuple[str, ...] = ()  # In a modal logic, the conditions of `modal/frames.py` take the place of those.

    @classmethod
    def parse(cls, text: str) -> "Frames":
        frames = cls()
        for condition in text.split(","):
            match condition.split():
                case ["any" | "linear" | "one-final" as word]:
                    frames = frames.meet(cls(width=int(word == "linear"), one_final=word == "one-final"))
                case ["depth" | "width" as word, n] if n.isascii() and n.isdigit() and len(n) < 10 and int(n) > 0:
                    frames = frames.meet(cls(depth=int(n)) if word == "depth" else cls(width=int(n)))
                case _:
                    from .modal.frames import WORDS, conditions_of

                    words = [part.strip() for part in text.split(",")]
                    if any(word in WORDS for word in words):
                        return cls(modal=conditions_of(words))
                    raise ValueError(
                        "the frame classes are any, linear, one-final, depth N and width N, with N at least 1;"
                        f" commas combine them. The modal ones are {', '.join(WORDS)}"
                    )
        return frames

    def meet(self, other: "Frames") -> "Frames":
        if self.modal or other.modal:
            return Frames.parse(f"{self}, {other}")
        width = min(self.width or other.width, other.width or self.width)
        depth = min(self.depth or other.depth, other.depth or self.depth)
        one_final = self.one_final or other.one_final
        if depth == 1:
            return Frames(depth=1)
        if width == 1 or (one_final and depth == 2):
            return Frames(1, False, depth)
        return Frames(width, one_final, depth)

    def implies(self, other: "Frames") -> bool:
        return self.meet(other) == self

    def conditions(self) -> list[str]:
        width = "linear" if self.width == 1 else f"width {self.width}"
        return [width] * bool(self.width) + ["one-final"] * self.one_final + [f"depth {self.depth}"] * bool(self.depth)

    def __str__(self) -> str:
        return ", ".join(self.modal or self.conditions()) or "any"


ANY = Frames()


def check_frame(model: Model, frames: Frames) -> None:
    height = model.height()
    if frames.width == 1 and height + 1 < len(model.worlds):
        raise Rejected("the frame is not linear")
    if frames.width > 1 and (width := len(largest_antichain(model.above()))) > frames.width:
        raise Rejected(f"the frame has {width} incomparable worlds, and width {frames.width} allows no such set")
    if frames.one_final and sum(not world.successors for world in model.worlds) > 1:
        raise Rejected("the frame has more than one final world")
    if frames.depth and height >= frames.depth:
        raise Rejected(f"the frame has a chain of {height + 1} worlds, and depth {frames.depth} allows no such chain")


def largest_antichain(above: Sequence[int]) -> list[int]:
    """Of the order in which w sees the bitset `above[w]`. By Dilworth's theorem, from a cover by the fewest chains."""
    previous: dict[int, int] = {}  # In its chain. At first each world is a chain of its own.
    while True:
        following = {w: v for v, w in previous.items()}
        # From the tops of the chains, look for a way of relinking them that ends at the bottom of one.
        lower = [w for w in range(len(above)) if w not in following]
        reached, upper, bottom = 0, {}, None
        for w in lower:
            while bottom is None and (new := above[w] & ~(reached | 1 << w)):
                v = new.bit_length() - 1
                reached |= 1 << v
                upper[v] = w
                if v in previous:
                    lower.append(previous[v])
                else:
                    bottom = v
        if bottom is None:
            return sorted(w for w in lower if w not in upper)  # König's theorem.
        while bottom is not None:
            previous[bottom] = upper[bottom]
            bottom = following.get(upper[bottom])


def scheme_of(frames: Frames) -> Formula:
    """The axiom of one condition, or of linear frames of some depth. Its atoms first occur in the order of their names.

    one-final          ¬p ∨ ¬¬p
    width N            ∨ over i ≤ N of (pi → ∨ over j ≠ i of pj); for N = 1, (p → q) ∨ (q → p)
    depth N            bN, where b0 = ⊥ and bk = pk ∨ (pk → bk-1), numbered from the outside
    linear, depth N    p0 ∨ (p0 → p1) ∨ (p0 ∧ p1 → p2) ∨ ... ∨ (p0 ∧ ... ∧ pN-1 → pN)
    """
    builder = Builder()
    count = 1 if frames.one_final else (frames.depth or frames.width) + bool(frames.width)
    atoms = [builder.var("pqr"[i] if count <= 3 else f"p{i}") for i in range(count)]
    if frames.one_final:
        root = builder.make(OR, builder.neg(atoms[0]), builder.neg(builder.neg(atoms[0])))
    elif frames.depth and frames.width:
        root = builder.join(OR, [builder.sequent(atoms[:i], p) for i, p in enumerate(atoms)])
    elif frames.width:
        root = builder.join(OR, [builder.make(IMP, p, builder.join(OR, [q for q in atoms if q != p])) for p in atoms])
    else:
        root = builder.false()
        for p in reversed(atoms):
            root = builder.make(OR, p, builder.make(IMP, p, root))
    return builder.formula(root)


@lru_cache(32)
def frames_of(scheme: Formula) -> Frames | None:
    """The frames whose `scheme_of` this is, but for the names of its atoms."""
    n = len(scheme.names)
    candidates = [Frames(depth=n), Frames(one_final=True)] if n else []
    candidates += [Frames(width=1, depth=n - 1), Frames(width=n - 1)] if n > 1 else []
    with suppress(TooManySubformulas):  # Then it is larger than this scheme.
        return next((frames for frames in candidates if scheme_of(frames).nodes == scheme.nodes), None)
    return None
