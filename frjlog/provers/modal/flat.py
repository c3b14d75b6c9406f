"""The flat clauses of a modal formula. Implication is classical, and it is the box that speaks of other worlds."""

from ...logic.formula import BOX, FALSE, IMP, Formula
from ...logic.modal.frames import ACYCLIC, REFLEXIVE, Conditions
from ..clausal.flat import Clauses, Flat


class ModalClauses(Clauses):
    jumping = BOX

    def __init__(self, formula: Formula, conditions: Conditions, merging: bool) -> None:
        self._conditions = conditions
        self.boxes: list[int] = []  # The left ones.
        super().__init__(formula, merging)

    def _elsewhere(self, f: int, on_left: bool) -> list[tuple[int, bool]]:
        return [(self.formula.nodes[f][1], on_left), *[(f, True)] * (ACYCLIC in self._conditions)]

    def _left(self, top: int) -> None:
        kind, body, _ = self.formula.nodes[top]
        if kind != BOX:
            super()._left(top)
            return
        self.boxes.append(top)
        if REFLEXIVE in self._conditions:
            self.flat.append(Flat((top,), (body,), top, top, True))

    def _right(self, top: int) -> None:
        kind, a, b = self.formula.nodes[top]
        if kind == BOX:
            self.demands.append(top)
        elif kind == IMP:
            self.flat.append(Flat((), (a, top), top, top, False))
            if self.formula.nodes[b][0] != FALSE:
                self.flat.append(Flat((b,), (top,), top, top, False))
        else:
            super()._right(top)
