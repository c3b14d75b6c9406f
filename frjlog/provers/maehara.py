"""Maehara's method: an interpolant for A → B from its proof in G3i.

A formula with an atom that only A has is on A's side, and likewise for B. Any other is *shared*: both sides may use it.
For a step Γ ⇒ C that is on one side, its *own*, we find a shared I such that the other side's part of Γ gives I, and I
with the own part gives C. A formula's side does not depend on the branch, so the proof is read without unfolding it.
"""

from collections.abc import Iterator

from ..logic.formula import AND, IMP, OR, Builder, Formula
from ..logic.proof import Proof, Step, principal_hypothesis, shape

_SHARED, _A, _B = 0, 1, 2


def _sides(formula: Formula) -> list[int]:
    _, a, b = formula.nodes[formula.root]
    of_a, of_b = (set(formula.at(part).alone().names.values()) for part in (a, b))
    sides: list[int] = []
    for f, (_, x, y) in enumerate(formula.nodes):
        name = formula.names.get(f)
        own = _A if name in of_a and name not in of_b else _B if name in of_b and name not in of_a else _SHARED
        sides.append(sides[x] | sides[y] if x >= 0 else own)
    return sides


class _Reader:
    def __init__(self, formula: Formula, proof: Proof) -> None:
        self.builder = builder = Builder(formula)
        self._formula, self._steps, self._sides = formula, proof.steps, _sides(formula)
        self._true, self._false = builder.true(), builder.false()
        self._needs: list[int] = []  # For each step, the shared hypotheses that it uses, as a bitset.
        self._found: list[dict[int, int]] = []  # And its interpolant, for each side that it can be on.
        for step in proof.steps:
            principal = principal_hypothesis(step)
            needs = 1 << principal if principal is not None and self._sides[principal] == _SHARED else 0
            for p, added in self._premises(step):
                needs |= self._needs[p] & ~sum(1 << f for f in {*added})
            self._needs.append(needs)
            self._found.append({own: self._read(step, own) for own in (_A, _B) if self._sides[step.right] | own == own})

    def interpolant(self) -> int:
        """The last step is R→, and its premise A ⇒ B."""
        ((p, added),) = self._premises(self._steps[-1])
        return self._supplied(p, added, _B)

    def _premises(self, step: Step) -> Iterator[tuple[int, tuple[int, ...]]]:
        return zip(step.premises, (added for added, _ in shape(self._formula, self._steps, step)), strict=True)

    def _read(self, step: Step, own: int) -> int:
        premises, other = list(self._premises(step)), _A + _B - own
        main = principal_hypothesis(step)
        if main is None or self._sides[main] != other:
            return self._joined(AND, [self._assumed(p, added, own) for p, added in premises])
        if step.rule == "l-imp":
            return self._made(IMP, self._found[step.premises[0]][other], self._supplied(*premises[1], own))
        return self._joined(OR, [self._supplied(p, added, own) for p, added in premises])

    def _used(self, premise: int, added: tuple[int, ...]) -> list[int]:
        return [f for f in added if self._needs[premise] >> f & 1]

    def _assumed(self, premise: int, added: tuple[int, ...], own: int) -> int:
        """The own side has added these hypotheses, so the other may only assume them."""
        return self._made(IMP, self._joined(AND, self._used(premise, added)), self._found[premise][own])

    def _supplied(self, premise: int, added: tuple[int, ...], own: int) -> int:
        """The other side has added them, and hands them over."""
        return self._joined(AND, [*self._used(premise, added), self._found[premise][own]])

    def _joined(self, kind: str, parts: list[int]) -> int:
        joined = self._true if kind == AND else self._false
        for part in parts:
            joined = self._made(kind, joined, part)
        return joined

    def _made(self, kind: str, a: int, b: int) -> int:
        true, false = self._true, self._false
        if kind == IMP:
            return true if a in (false, b) or b == true else b if a == true else self.builder.make(IMP, a, b)
        unit, zero = (true, false) if kind == AND else (false, true)
        return zero if zero in (a, b) else b if a in (unit, b) else a if b == unit else self.builder.make(kind, a, b)


def interpolant_of(formula: Formula, proof: Proof) -> Formula:
    """For the caller to check."""
    reader = _Reader(formula, proof)
    return reader.builder.formula(reader.interpolant())
