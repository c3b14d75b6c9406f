"""Of the G3i proofs of a small formula, one that throws away least of what it is given.

As a program, that is mostly the one which was meant: `Nothing` inhabits `(a -> b) -> Maybe a -> Maybe b`, but wastes
both arguments. Djinn ranks its terms in a like way. `yield call` is a recursive call: see `runtime/trampoline.py`.
"""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import NamedTuple, TypeVar

from ..goal.bitsets import bitset, members
from ..logic.formula import AND, FALSE, IMP, OR, VAR, Formula
from ..logic.proof import G3I, Proof, Step
from ..runtime.budget import Meter, Miss, within
from ..runtime.trampoline import Call, run

T = TypeVar("T")
_LARGEST = 60  # Subformulas.
_HIGHEST = 6  # Steps by L⊃ and L∨ on one branch.
_EFFORT = 40_000  # Sequents and candidates: about a tenth of a second.


class _Tree(NamedTuple):
    used: int  # The hypotheses that it needs, as a bitset.
    waste: int  # The atoms in what it assumes and never uses.
    size: int
    rule: str
    right: int
    main: int | None = None
    premises: tuple["_Tree", ...] = ()


class _Assumed(NamedTuple):
    """A proof under one more hypothesis, which `tree.used` no longer lists."""

    tree: _Tree
    heeded: bool


def thrifty_proof(formula: Formula) -> Proof | None:
    """For the caller to check. None if the formula is large, or no proof is found soon."""
    if len(formula) > _LARGEST:
        return None
    search, best = _Search(formula), None
    for height in range(_HIGHEST + 1):
        found = within(search.meter, partial(search.whole, height))
        if isinstance(found, Miss):
            break
        if found and (best is None or found[0].waste < best.waste):
            best = found[0]
        if best and not best.waste:
            break
    if best is None:
        return None
    steps: list[Step] = []
    run(_written(best, steps))
    return Proof(G3I, steps)


def _written(tree: _Tree, steps: list[Step]) -> Call[int]:
    premises = []
    for premise in tree.premises:
        premises.append((yield _written(premise, steps)))
    steps.append(Step(tree.rule, tree.right, tuple(premises), tree.main))
    return len(steps) - 1


def _step(rule: str, right: int, main: int | None, *premises: _Tree) -> _Tree:
    used = 1 << right if rule == "ax" else 0 if main is None else 1 << main
    for premise in premises:
        used |= premise.used
    waste, size = sum(premise.waste for premise in premises), 1 + sum(premise.size for premise in premises)
    return _Tree(used, waste, size, rule, right, main, premises)


class _Search:
    def __init__(self, formula: Formula) -> None:
        self._nodes, self._root, self.meter = formula.nodes, formula.root, Meter(_EFFORT)
        self._known: dict[tuple[int, int, int], list[_Tree]] = {}
        self._atoms: list[int] = []  # How many occurrences of atoms each formula has.
        for kind, a, b in formula.nodes:
            self._atoms.append(int(kind == VAR) if a < 0 else self._atoms[a] + self._atoms[b])

    def _is_true(self, f: int) -> bool:
        kind, a, b = self._nodes[f]
        return kind == IMP and a == b and self._nodes[a][0] == FALSE

    def whole(self, height: int, _: Meter) -> list[_Tree]:
        return run(self._proofs(0, self._root, height))

    def _proofs(self, left: int, right: int, height: int) -> Call[list[_Tree]]:
        """For each set of hypotheses that a proof can use, the best one. Which set is best shows only further down."""
        if (left, right, height) not in self._known:
            self.meter.charge(1)
            candidates = [_step("ax", right, None)] * (left >> right & 1)
            candidates += yield self._by_right_rule(left, right, height)
            if self._nodes[right][0] != IMP:
                for f in members(left):
                    candidates += yield self._by_left_rule(left, right, height, f)
            best: dict[int, _Tree] = {}
            for tree in sorted(candidates, key=lambda tree: (tree.waste, tree.size)):
                best.setdefault(tree.used, tree)
            self._known[left, right, height] = list(best.values())
        return self._known[left, right, height]

    def _by_right_rule(self, left: int, right: int, height: int) -> Call[list[_Tree]]:
        kind, a, b = self._nodes[right]
        if kind == IMP:
            # No hypothesis gets the credit for ⊤.
            bodies = yield (self._assuming(a, 0, b, 0) if self._is_true(right) else self._assuming(a, left, b, height))
            return [_step("r-imp", right, None, body.tree) for body in bodies]
        if kind not in (AND, OR):
            return []
        firsts, seconds = (yield self._proofs(left, a, height)), (yield self._proofs(left, b, height))
        if kind == OR:
            return [_step("r-or", right, None, tree) for tree in (*firsts, *seconds)]
        return [_step("r-and", right, None, *pair) for pair in self._pairs(firsts, seconds)]

    def _by_left_rule(self, left: int, right: int, height: int, main: int) -> Call[list[_Tree]]:
        """A step whose new hypotheses are all ignored would only pretend to use the main one."""
        kind, a, b = self._nodes[main]
        if kind == FALSE:
            return [_step("l-false", right, main)]
        if kind == IMP and height and not self._is_true(main):
            arguments = yield self._proofs(left, a, height - 1)
            bodies = (yield self._assuming(b, left, right, height - 1)) if arguments else []
            heeding = [body.tree for body in bodies if body.heeded]
            return [_step("l-imp", right, main, *pair) for pair in self._pairs(arguments, heeding)]
        if kind == OR and height:
            firsts = yield self._assuming(a, left ^ 1 << main, right, height - 1)
            seconds = (yield self._assuming(b, left ^ 1 << main, right, height - 1)) if firsts else []
            pairs = self._pairs(firsts, seconds)
            return [_step("l-or", right, main, x.tree, y.tree) for x, y in pairs if x.heeded or y.heeded]
        return []

    def _pairs(self, firsts: list[T], seconds: list[T]) -> Iterator[tuple[T, T]]:
        self.meter.charge(len(firsts) * len(seconds))
        return product(firsts, seconds)

    def _assuming(self, f: int, left: int, right: int, height: int) -> Call[list[_Assumed]]:
        """A conjunction comes with its parts. L∧ is put in afterwards, where a part is used."""
        parts = [f]
        for part in parts:
            self.meter.charge(1)
            kind, a, b = self._nodes[part]
            parts += [a, b] * (kind == AND)
        new = bitset([part for part in parts if not self._is_true(part)])
        found = []
        for tree in (yield self._proofs(left | new, right, height)):
            self.meter.charge(1)
            waste = self._wasted(f, tree.used)
            for part in reversed(parts):
                kind, a, b = self._nodes[part]
                if kind == AND and tree.used & (1 << a | 1 << b):
                    tree = _step("l-and", right, part, tree._replace(used=tree.used & ~(1 << a | 1 << b)))
            discharged = tree._replace(used=tree.used & ~(1 << f), waste=tree.waste + waste)
            found.append(_Assumed(discharged, heeded=discharged.used != tree.used))
        return found

    def _wasted(self, f: int, used: int) -> int:
        waste, todo = 0, [f]
        for part in todo:
            kind, a, b = self._nodes[part]
            if not used >> part & 1:
                todo += [a, b] * (kind == AND)
                waste += 0 if kind == AND else self._atoms[part]
        return waste
