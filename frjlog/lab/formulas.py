"""Formulas to try rule sets on, and the shrinking of one that shows something."""

import random
from collections.abc import Callable, Iterator
from functools import cache
from itertools import chain, count, product

from ..logic.formula import AND, BOX, CONNECTIVES, FALSE, IMP, OR, VAR, Builder, Formula
from ..syntax.plain.printer import DIAMOND, Printer

_ATOMS = "pqrstuvw"
_TRUE, _FRESH = -2, -3  # In place of a subformula, as -1 is for ⊥: ⊤, and a new atom.
_SCOTT = "((~~p -> p) -> ~p | p) -> ~~p | ~p"

CORPUS = {
    "S (Scott)": _SCOTT,
    "T (anti-Scott)": f"({_SCOTT}) -> (~~p -> p) | ~~p",
    "K (Kreisel-Putnam)": "(~a -> b | c) -> (~a -> b) | (~a -> c)",
    "C": "((p1 -> p2) | (p2 -> p1)) | ((q1 -> q2) | (q2 -> q1))",
    "E": "p & (p -> q1 | q2) & (q1 -> r1 | r2) & (q2 -> r1 | r2) -> r1 | r2",
    "modus ponens into or": "p & (p -> q1 | q2) -> q1 | q2",
    "excluded middle": "p | ~p",
    "double negation": "~~p -> p",
    "Peirce": "((p -> q) -> p) -> p",
    "weak excluded middle": "~p | ~~p",
    "De Morgan": "~(p & q) -> ~p | ~q",
    "linearity": "(p -> q) | (q -> p)",
    "Smetanich": "(~q -> p) -> ((p -> q) -> p) -> p",
    "depth 2": "q | (q -> p | ~p)",
    "depth 3": "r | (r -> q | (q -> p | ~p))",
    "width 2": "(p -> q | r) | (q -> p | r) | (r -> p | q)",
    "Glivenko": "~~(p | ~p)",
    "triple negation": "~~~p -> ~p",
    "contraposition": "(p -> q) -> ~q -> ~p",
    "converse": "(p -> q) -> q -> p",
}

MODAL_CORPUS = {
    "K": "[](p -> q) -> []p -> []q",
    "T": "[]p -> p",
    "D": "[]p -> <>p",
    "4": "[]p -> [][]p",
    "B": "p -> []<>p",
    "5": "<>p -> []<>p",
    "Löb": "[]([]p -> p) -> []p",
    "Grzegorczyk": "[]([](p -> []p) -> p) -> p",
    "Dummett": "[]([](p -> []p) -> p) -> <>[]p -> p",
    "McKinsey": "[]<>p -> <>[]p",
    "Geach": "<>[]p -> []<>p",
    "connectedness": "[]([]p -> q) | []([]q -> p)",
    "density": "[][]p -> []p",
    "shift reflexivity": "[]([]p -> p)",
    "box over and": "[](p & q) <-> []p & []q",
    "box over or": "[](p | q) -> []p | []q",
    "diamond over or": "<>(p | q) <-> <>p | <>q",
    "box and diamond": "[]p & <>q -> <>(p & q)",
    "reduction": "[]<>[]<>p <-> []<>p",
    "three in a cluster": "~([]<>(p & q) & []<>(p & ~q) & []<>~p)",
}

Tree = int | tuple[str, "Tree", "Tree"]  # An atom by its number, or -1 for ⊥, or a connective. A modality has -1 too.


@cache
def _trees(connectives: int, known: int, binary: int) -> list[tuple[Tree, int]]:
    """So many of the connectives are `binary`, and the others are modalities.

    Where `known` atoms have occurred so far, only the next may be new: this is what leaves out renamings.
    """
    if not 0 <= binary <= connectives:
        return []
    if not connectives:
        return [(atom, max(known, atom + 1)) for atom in (*range(known + 1), -1)]
    modal = [((kind, a, -1), after) for a, after in _trees(connectives - 1, known, binary) for kind in (BOX, DIAMOND)]
    return [
        *modal,
        *(
            ((kind, a, b), after)
            for left, share in product(range(connectives), range(binary))
            for a, between in _trees(left, known, share)
            for b, after in _trees(connectives - 1 - left, between, binary - 1 - share)
            for kind in CONNECTIVES
        ),
    ]


@cache
def small_trees(connectives: int, modal: bool = False) -> list[Tree]:
    """Every formula with up to so many connectives, but for the names of its atoms; the smallest first.

    Those of one size are shuffled, so that every shape comes early. Among the `modal` ones, the largest
    all have a modality.
    """
    groups = [
        [tree for n in (range(connectives) if modal else [size]) for tree, _ in _trees(size, 0, n)]
        for size in range(connectives + 1)
    ]
    for group in groups[3:]:
        random.Random(0).shuffle(group)
    return list(chain(*groups))


def formula_of(tree: Tree) -> Formula:
    builder = Builder()

    def build(tree: Tree) -> int:
        if isinstance(tree, int):
            return builder.var(_ATOMS[tree]) if tree >= 0 else builder.false()
        if tree[0] in (BOX, DIAMOND):
            return (builder.box if tree[0] == BOX else builder.diamond)(build(tree[1]))
        return builder.make(tree[0], build(tree[1]), build(tree[2]))

    return builder.formula(build(tree))


def random_formulas(seed: int | str, most: int = 14, modal: bool = False) -> Iterator[Formula]:
    """Endlessly, with up to `most` connectives. They share subformulas, which is what makes rules interact."""
    chance = random.Random(seed)

    def build(size: int) -> int:
        if not size:
            return chance.choice(made if made and chance.random() < 0.2 else atoms)
        if modal and chance.random() < 0.4:
            made.append(chance.choice((builder.box, builder.box, builder.diamond))(build(size - 1)))
            return made[-1]
        kind = chance.choices(("not", IMP, OR, AND), (2, 5, 3, 1.5))[0]
        left = chance.randrange(size)
        made.append(
            builder.neg(build(size - 1)) if kind == "not" else builder.make(kind, build(left), build(size - 1 - left))
        )
        return made[-1]

    while True:
        builder = Builder()
        made: list[int] = []
        atoms = [builder.var(name) for name in _ATOMS[: chance.choice((1, 2, 2, 3, 3, 4))]]
        yield builder.formula(build(chance.randint(4, most)))


def _replace(formula: Formula, old: int, new: int, slot: int = 0) -> Formula:
    """Puts the subformula `new` (-1 for ⊥) for `old`; with a slot of 1 or 2, for that child of `old` alone."""
    builder = Builder()
    fresh = next(name for name in chain(_ATOMS, map("p{}".format, count())) if name not in formula.names.values())
    image = {-1: builder.false(), _TRUE: builder.true(), _FRESH: builder.var(fresh)}
    for f, (kind, a, b) in enumerate(formula.nodes):
        if f == old and not slot:
            image[f] = image[new]
        elif kind in (VAR, FALSE):
            image[f] = builder.var(formula.names[f]) if kind == VAR else image[-1]
        elif kind == BOX:
            image[f] = builder.box(image[new if f == old else a])
        else:
            image[f] = builder.make(kind, *(image[new if (f, i) == (old, slot) else x] for i, x in ((1, a), (2, b))))
    return builder.formula(image[formula.root])


def _weight(formula: Formula) -> tuple[int, int]:
    """The symbols that a reader sees, brackets apart; and the distinct subformulas."""
    lengths: list[int] = []
    view = Printer(formula).view
    for f, (kind, a, b) in enumerate(formula.nodes):
        negation = kind == IMP and formula.nodes[b][0] == FALSE
        a = view(f)[1] if negation and view(f)[0] == DIAMOND else a
        lengths.append(1 if a < 0 else 1 + lengths[a] + (0 if negation or b < 0 else lengths[b]))
    return lengths[formula.root], len(formula)


def _simpler(formula: Formula) -> Iterator[Formula]:
    yield from (formula.at(f).alone() for f in range(len(formula)))
    for f in reversed(range(len(formula))):
        _, a, b = formula.nodes[f]
        atoms = [atom for atom in formula.names if atom < f]
        # Any earlier subformula is worth a try in a small formula; in a large one that would take too long.
        for new in dict.fromkeys([a, b, *atoms[:4], -1, _FRESH, _TRUE, *(range(f) if len(formula) < 30 else ())]):
            yield _replace(formula, f, new)
            if a >= 0:
                yield from (_replace(formula, f, new, slot) for slot in (1, 2))


@cache
def _shortest() -> list[Formula]:
    """Every formula in p and q of up to five symbols, the shortest first."""
    builder = Builder()
    by_length = {1: [builder.var("p"), builder.var("q"), builder.false()]}
    for length in range(2, 6):
        pairs = [(a, b) for n in range(1, length - 1) for a in by_length[n] for b in by_length[length - 1 - n]]
        by_length[length] = [
            *map(builder.neg, by_length[length - 1]),
            *(builder.make(kind, *pair) for pair in pairs for kind in CONNECTIVES),
        ]
    formulas = dict.fromkeys(builder.formula(f) for group in by_length.values() for f in group)
    return sorted((f for f in formulas if next(iter(f.names.values()), "p") == "p"), key=_weight)


def shrink_formula(
    formula: Formula, shows: Callable[[Formula], bool], tries: int = 2000, sweep: bool = False
) -> Formula:
    """A formula that still shows it, and that no single replacement of a part makes smaller.

    With `sweep`, no very short formula of another shape is smaller either.
    """
    tried, counter = {formula}, count()
    while True:
        weight = _weight(formula)
        for candidate in chain(_simpler(formula), _shortest() if sweep else ()):
            if candidate not in tried and _weight(candidate) < weight:
                if next(counter) >= tries:
                    return formula
                tried.add(candidate)
                if shows(candidate):
                    formula = candidate
                    break
        else:
            return formula
