"""The left side Ψ of a backward search, with all that follows from it without a choice.

Propagation applies the lemmas learnt so far, and these rules. "Ψ ⊢ A" is a formula that the trail has proved.

    A ∧ B ∈ Ψ        A ⊃ B ∈ Ψ   Ψ ⊢ A       A ∈ Ψ      Ψ ⊢ A   Ψ ⊢ B       Ψ ⊢ Ak          Ψ ⊢ B
    ───────── L∧     ───────────────── L⊃    ───── Ax   ───────────── R∧    ─────────── R∨  ───────── R⊃
    A, B ∈ Ψ               B ∈ Ψ             Ψ ⊢ A        Ψ ⊢ A ∧ B         Ψ ⊢ A1 ∨ A2     Ψ ⊢ A ⊃ B
"""

from ...goal.numbering import Goal
from ...logic.formula import AND, IMP, OR
from .assembly import conclude
from .closure import Closure, ClosureMark
from .lemmas import Lemmas
from .links import Links
from .sketch import Lemma
from .trail import Trail, TrailMark

Mark = tuple[TrailMark, ClosureMark, int, int, int]
"""A state to come back to: that of the trail, the closure and the lemmas, and the lengths of the two lists."""


class Context:
    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        self.links = Links(goal)
        self.false = self.links.false
        self.trail = Trail(goal.size + 1)
        self.closure = Closure(goal, self.links, self.trail)
        self.lemmas = Lemmas(self.trail)
        self.implications: list[int] = []  # Of Ψ, oldest first.
        self.compound: list[int] = []  # Those whose antecedent is not prime.
        self._head = 0  # The first entry of the trail that has not been propagated.

    def propagate(self, right: int) -> bool:
        """Runs until `right` or ⊥ is proved, and says whether it is."""
        trail, links, false = self.trail, self.links, self.false
        entries, proved, source, assume = trail.entries, trail.proved, trail.source, trail.assume
        kind, first, second = self.goal.kind, self.goal.first, self.goal.second
        parents, fires, is_right, watchers = links.right_parents, links.fires, links.is_right, self.lemmas.watchers
        head = self._head
        while proved[right] is None and proved[false] is None:
            if head == len(entries):
                self._head = head
                return False
            f = entries[head]
            head += 1
            if f < 0:
                for parent, other, reason in parents.get(~f, ()):
                    if proved[other] is not None and proved[parent] is None:
                        proved[parent] = reason
                        entries.append(~parent)
                for implication in fires.get(~f, ()):
                    if source[implication] is not None:
                        assume(second[implication], implication)
                continue
            if is_right[f] and proved[f] is None:
                proved[f] = "ax"
                entries.append(~f)
            if kind[f] == AND:
                assume(first[f], f)
                assume(second[f], f)
            elif kind[f] == IMP:
                self.implications.append(f)
                if first[first[f]] >= 0:
                    self.compound.append(f)
                if proved[first[f]] is not None:
                    assume(second[f], f)
            elif kind[f] == OR:
                self.closure.disjunctions.append(f)
            if f in watchers:
                self.lemmas.wake(f)
        self._head = head
        return True

    def conclude(self, right: int, mark: Mark) -> Lemma:
        """The proof that `propagate` found, from hypotheses that were assumed or are older than the mark."""
        (start, _, _), _, _, _, _ = mark
        return conclude(self.goal, self.trail, right if self.trail.proved[self.false] is None else self.false, start)

    def mark(self) -> Mark:
        """Propagation must have run to its end."""
        return self.trail.mark(), self.closure.mark(), self.lemmas.mark(), len(self.implications), len(self.compound)

    def undo(self, mark: Mark) -> None:
        trail, closure, lemmas, implications, compound = mark
        self.trail.undo(trail)
        self._head = len(self.trail.entries)
        self.closure.undo(closure)
        self.lemmas.undo(lemmas)
        del self.implications[implications:], self.compound[compound:]
