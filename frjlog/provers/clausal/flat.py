"""The goal as flat clauses: those of `logic/clausal.py` for each connective, in the direction that its polarity needs.

A subformula that occurs once is not named where its clause can be merged into its parent's. So a conjunction C of
disjunctions gives the clauses C ⇒ A1, ..., An, as a SAT solver expects them.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ...logic.clausal import spine
from ...logic.formula import AND, FALSE, IMP, OR, Formula


class Flat(NamedTuple):
    """left ⇒ right. It says that `top` gives `part`, if `top` is on the left, or else follows from it."""

    left: tuple[int, ...]
    right: tuple[int, ...]
    top: int
    part: int  # `top` itself, or a leaf of its chain.
    on_left: bool


class Clauses:
    """Formulas go by their index in the table."""

    jumping = IMP  # The connective that speaks of other worlds.

    def __init__(self, formula: Formula, merging: bool = True) -> None:
        """Without `merging`, any formula of the table can be named later; and the table may grow."""
        self.formula = formula
        self.hypotheses, self.conclusion = spine(formula) if self.jumping == IMP else ([], formula.root)
        self.flat: list[Flat] = []
        self.demands: list[int] = []  # The right formulas with that connective, which flat clauses do not define.
        self._single = self._occurring_once() if merging else set()
        self._parents: dict[int, dict[int, int]] = {}
        self.named: dict[int, None] = {}
        self.seen: set[tuple[int, bool]] = set()
        self.name([(self.conclusion, False), *((f, True) for f in self.hypotheses)])

    def name(self, todo: list[tuple[int, bool]]) -> None:
        """Adds the clauses of these formulas, each on the left or not, and those of their parts."""
        seen = self.seen
        seen.update(todo)
        for f, on_left in todo:
            self.named[f] = None
            known = len(self.flat)
            (self._left if on_left else self._right)(f)
            parts = [(part, side) for flat in self.flat[known:] for part, side in self._parts_of(flat)]
            if self.formula.nodes[f][0] == self.jumping:
                parts += self._elsewhere(f, on_left)
            for part in parts:
                if part not in seen:
                    seen.add(part)
                    todo.append(part)

    def _elsewhere(self, f: int, on_left: bool) -> list[tuple[int, bool]]:
        """What other worlds need of the formula, beyond the parts of its clauses."""
        return [] if on_left else [(self.formula.nodes[f][1], True)]

    def _occurring_once(self) -> set[int]:
        uses = Counter([*self.hypotheses, self.conclusion] * 2)  # These need their names.
        for f in range(self.formula.root, -1, -1):
            if uses[f]:
                _, a, b = self.formula.nodes[f]
                uses[a] += 1
                uses[b] += 1
        return {f for f, count in uses.items() if count == 1}

    @staticmethod
    def _parts_of(flat: Flat) -> Iterator[tuple[int, bool]]:
        """What must be on the left to make the clause apply is a right subformula, and conversely."""
        yield from ((f, False) for f in flat.left if f != flat.top)
        yield from ((f, True) for f in flat.right if f != flat.top)

    def chain(self, top: int) -> tuple[list[int], list[int]]:
        """The leaves of a chain of ∧ or of ∨; and its nodes, parts before wholes."""
        nodes, leaves, inner, todo = self.formula.nodes, [], [], [top]
        while todo:
            f = todo.pop()
            if f == top or self.merges(f, nodes[top][0]):
                inner.append(f)
                todo += (nodes[f][2], nodes[f][1])
            else:
                leaves.append(f)
        return list(dict.fromkeys(leaves)), inner[::-1]

    def parents_in(self, top: int) -> dict[int, int]:
        """For each node and leaf of a chain, a parent in it."""
        if top not in self._parents:
            self._parents[top] = {part: f for f in self.chain(top)[1] for part in self.formula.nodes[f][1:]}
        return self._parents[top]

    def merges(self, f: int, *kinds: str) -> bool:
        return f in self._single and self.formula.nodes[f][0] in kinds

    def _spread(self, f: int, kind: str) -> list[int]:
        return self.chain(f)[0] if self.merges(f, kind) else [f]

    def _left(self, top: int) -> None:
        nodes = self.formula.nodes
        for part in self.chain(top)[0] if nodes[top][0] == AND else [top]:
            kind, a, b = nodes[part]
            left: list[int] = []
            if part != top and not self.merges(part, OR, IMP):
                right = [part]
            elif kind == OR:
                right = self.chain(part)[0]
            elif kind == IMP:
                left, right = self._spread(a, AND), [] if nodes[b][0] == FALSE else self._spread(b, OR)
            elif kind == FALSE:
                right = []
            else:
                continue
            self.flat.append(Flat((top, *left), tuple(right), top, part, True))

    def _right(self, top: int) -> None:
        kind, _, b = self.formula.nodes[top]
        if kind == OR:
            self.flat += (Flat(tuple(self._spread(part, AND)), (top,), top, part, False) for part in self.chain(top)[0])
        elif kind == AND:
            self.flat.append(Flat(tuple(self.chain(top)[0]), (top,), top, top, False))
        elif kind == IMP:
            self.flat.append(Flat((b,), (top,), top, top, False))
            self.demands.append(top)
        elif kind == FALSE:
            self._left(top)  # So that no model of the clauses makes it true.
