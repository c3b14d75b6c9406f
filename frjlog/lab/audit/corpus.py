"""The formulas that an audit tries first: known axioms, and one for each small frame."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, compress, permutations, product

from ...goal.translation import to_s4
from ...logic.formula import Formula
from ...logic.kripke import Model, World
from ...provers.shrink import hasse
from ...syntax.parser import parse
from ..formulas import CORPUS, MODAL_CORPUS
from ..jankov import frame_formula

MOST_WORLDS = 5
_MORE = {
    "ex falso": "~p -> p -> q",
    "here-and-there": "p | (p -> q) | ~q",
    "three worlds": "p | (p -> q) | (p & q -> r) | ~(p & q & r)",
    "two final worlds": "~(p & q) | ~(p & ~q) | ~(~p & q)",
    "weak Kreisel-Putnam": "(~p -> ~q | ~r) -> (~p -> ~q) | (~p -> ~r)",
    "Mints": "((p -> q) -> p | r) -> ((p -> q) -> p) | ((p -> q) -> r)",
    "branching 2": "((p -> q | r) -> q | r) & ((q -> p | r) -> p | r) & ((r -> p | q) -> p | q) -> p | q | r",
    "distribution": "p & (q | r) <-> p & q | p & r",
    "currying": "(p & q -> r) <-> (p -> q -> r)",
    "cases": "(p | q -> r) <-> (p -> r) & (q -> r)",
    "double negation of and": "~~(p & q) <-> ~~p & ~~q",
}


@cache
def audit_corpus(modal: bool = False) -> list[tuple[str, Formula]]:
    """The short ones first, which makes for short findings."""
    if modal:
        # The translations of the intermediate axioms call for frames of many shapes.
        translated = [(f"{name}, translated", to_s4(parse(text))) for name, text in CORPUS.items()]
        own = [(name, parse(text)) for name, text in MODAL_CORPUS.items()]
        return sorted([*own, *(entry for entry in translated if len(entry[1]) <= 16)], key=lambda entry: len(entry[1]))
    axioms = [(name, parse(text)) for name, text in (CORPUS | _MORE).items()]
    frames = [
        (f"frame {n} ({len(frame.worlds)} worlds)", frame_formula(frame)) for n, frame in enumerate(rooted_frames(), 1)
    ]
    return [*sorted(axioms, key=lambda entry: len(entry[1])), *frames]


def largest_frames(modal: bool) -> int:
    """How many formulas at the end of the corpus are for frames of `MOST_WORLDS`."""
    return sum(name.endswith(f"({MOST_WORLDS} worlds)") for name, _ in audit_corpus(modal))


def rooted_frames() -> Iterator[Model]:
    """One of each shape. Each world sees only later ones."""
    for size in range(1, MOST_WORLDS + 1):
        pairs, shapes = list(combinations(range(1, size), 2)), set()
        for chosen in product((False, True), repeat=len(pairs)):
            order = {*compress(pairs, chosen), *((0, w) for w in range(1, size))}
            if all((a, d) in order for a, b in order for c, d in order if b == c):
                namings = ((0, *others) for others in permutations(range(1, size)))
                shape = min(tuple(sorted((names[a], names[b]) for a, b in order)) for names in namings)
                if shape not in shapes:
                    shapes.add(shape)
                    yield hasse(
                        Model([World(frozenset(), tuple(v for u, v in sorted(order) if u == w)) for w in range(size)])
                    )
