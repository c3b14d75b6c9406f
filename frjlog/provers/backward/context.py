"""The left side Ψ of a backward search, with all that follows from it without a choice.

It is a trail, as in a SAT solver: `f` says that f joined Ψ, and `~f` that the right formula f was proved.
Propagation applies L∧, L⊃ on a proved antecedent, the right rules on proved parts, and the lemmas learnt so far.
Each entry keeps its reason, so a proof is put together only when a branch closes, from the entries that it used.
"""

from typing import Any, NamedTuple

from ...goal.bitsets import bitset
from ...goal.numbering import Goal
from ...logic.formula import AND, IMP, OR
from .sketch import Sketch

_ASSUMED = -1
_AXIOM = "ax"


class Lemma(NamedTuple):
    """A proof of `right` from the hypotheses `used`."""

    used: Any  # A set; in a lemma that was learnt, a tuple with the oldest first.
    right: int
    sketch: Sketch


Mark = tuple[int, ...]


class Context:
    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        size = goal.size + 1
        self.false = goal.false if goal.false >= 0 else goal.size
        self.source: list[int | None] = [None] * size  # Of f in Ψ: the ∧ or ⊃ that it came from.
        self.proved: list[Any] = [None] * size  # Of a proved f: the reason.
        self.closed = [False] * size  # Whether a left formula is in Cl(Ψ), as of the last `close`.
        self.implications: list[int] = []
        self.compound: list[int] = []  # The implications whose antecedent is not prime.
        self._disjunctions: list[int] = []
        self._settled = 0  # The disjunctions before this one are known to be in the closure of the rest of Ψ.
        self.size = 0  # Of Ψ.
        self._trail: list[int] = []
        self._head = 0
        self._position = [0] * size
        self._watchers: dict[int, list[Lemma]] = {}  # A lemma waits on one hypothesis that is not in Ψ.
        self._late: list[tuple[Lemma, int]] = []  # Learnt while they applied, with their newest hypothesis' position.
        self._closure: list[int] = []
        self._closed_to = 0
        self._bits, self._bits_to = 0, 0
        self._index()

    def _index(self) -> None:
        goal = self.goal
        kind, first = goal.kind, goal.first
        self._is_right = [False] * (goal.size + 1)
        self._fires: dict[int, list[int]] = {}
        self.left_parents: dict[int, list[tuple[int, int]]] = {}
        self._right_parents: dict[int, list[tuple[int, int, Any]]] = {}
        uses = [0] * (goal.size + 1)
        for f in goal.left:
            if kind[f] == IMP:
                self._fires.setdefault(first[f], []).append(f)
                uses[first[f]] += 2
            for part, other in self._links(f):
                self.left_parents.setdefault(part, []).append((f, other))
        for f in goal.right:
            self._is_right[f] = True
            for part in {part for part, _ in self._links(f)}:
                uses[part] += 1 if kind[f] == OR else 2
        self._is_right[self.false] = True
        # A disjunct proves the top of its chain at once: climbing a long chain for each would take quadratic time.
        self.chain_parents: dict[int, int] = {}
        tops: dict[int, int] = {}
        for f in reversed(goal.right):
            for part, other in self._links(f):
                self._right_parents.setdefault(part, []).append((tops.get(f, f), other, (part, f)))
                if kind[f] == OR == kind[part] and uses[part] == 1:
                    tops[part], self.chain_parents[part] = tops.get(f, f), f

    def _links(self, f: int) -> tuple[tuple[int, int], ...]:
        """The parts that can make f hold, each with the part that must hold too."""
        kind, a, b = self.goal.kind[f], self.goal.first[f], self.goal.second[f]
        return ((a, b), (b, a)) if kind == AND else ((a, a), (b, b)) if kind == OR else ((b, b),) if kind == IMP else ()

    def assume(self, f: int, source: int = _ASSUMED) -> None:
        if self.source[f] is None:
            self.source[f] = source
            self._position[f] = len(self._trail)
            self._trail.append(f)
            self.size += 1

    def prove(self, f: int, reason: object) -> None:
        if self.proved[f] is None:
            self.proved[f] = reason
            self._trail.append(~f)

    def propagate(self, right: int) -> bool:
        """Runs until `right` or ⊥ is proved, and says whether it is."""
        trail, proved, source, false, assume = self._trail, self.proved, self.source, self.false, self.assume
        kind, first, second = self.goal.kind, self.goal.first, self.goal.second
        parents, fires, watchers, is_right = self._right_parents, self._fires, self._watchers, self._is_right
        head = self._head
        while proved[right] is None and proved[false] is None:
            if head == len(trail):
                self._head = head
                return False
            f = trail[head]
            head += 1
            if f < 0:
                for parent, other, reason in parents.get(~f, ()):
                    if proved[other] is not None and proved[parent] is None:
                        proved[parent] = reason
                        trail.append(~parent)
                for implication in fires.get(~f, ()):
                    if source[implication] is not None:
                        assume(second[implication], implication)
                continue
            if is_right[f] and proved[f] is None:
                proved[f] = _AXIOM
                trail.append(~f)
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
                self._disjunctions.append(f)
            if f in watchers:
                self._wake(f)
        self._head = head
        return True

    def _wake(self, f: int) -> None:
        source, watchers = self.source, self._watchers
        for lemma in watchers.pop(f):
            # The oldest missing hypothesis is the one least likely to come back soon.
            for watch in lemma.used:
                if source[watch] is None:
                    break
            else:
                watch = f
                self.prove(lemma.right, lemma)
            watchers.setdefault(watch, []).append(lemma)

    def learn(self, lemma: Lemma) -> None:
        """From now on, the lemma proves its right formula whenever Ψ holds its hypotheses."""
        used = tuple(sorted(lemma.used, key=self._position.__getitem__))
        lemma = Lemma(used, lemma.right, lemma.sketch)
        watch = next((f for f in reversed(used) if self.source[f] is None), None)
        if watch is None:
            watch = used[-1] if used else self.goal.size
            self._late.append((lemma, self._position[watch] if used else -1))
            self.prove(lemma.right, lemma)
        self._watchers.setdefault(watch, []).append(lemma)

    def close(self) -> None:
        """Brings `closed` up to date. Most branches end before they need it."""
        closed, closure, parents = self.closed, self._closure, self.left_parents
        todo = [f for f in self._trail[self._closed_to :] if f >= 0]
        self._closed_to = len(self._trail)
        for f in todo:
            if not closed[f]:
                closed[f] = True
                closure.append(f)
                for parent, other in parents.get(f, ()):
                    if closed[other] and not closed[parent]:
                        todo.append(parent)

    def open_disjunctions(self, most: int) -> list[int]:
        """Disjunctions of Ψ with no disjunct in the closure: the first, and those among the next `most`."""
        closed, first, second, pending = self.closed, self.goal.first, self.goal.second, self._disjunctions
        while self._settled < len(pending) and (closed[first[f := pending[self._settled]]] or closed[second[f]]):
            self._settled += 1
        return [f for f in pending[self._settled : self._settled + most] if not (closed[first[f]] or closed[second[f]])]

    def bits(self) -> int:
        """Ψ as a bitset."""
        if self._bits_to < len(self._trail):
            self._bits |= bitset([f for f in self._trail[self._bits_to :] if f >= 0])
            self._bits_to = len(self._trail)
        return self._bits

    def mark(self) -> Mark:
        """A state to come back to. Propagation must have run to its end."""
        return (
            len(self._trail), len(self._closure), len(self._late),
            len(self.implications), len(self.compound), len(self._disjunctions),
            self._settled, self._closed_to, self._bits, self._bits_to,
        )  # fmt: skip

    def undo(self, mark: Mark) -> None:
        length, closure, late, implications, compound, disjunctions = mark[:6]
        self._settled, self._closed_to, self._bits, self._bits_to = mark[6:]
        source, proved = self.source, self.proved
        for f in self._trail[length:]:
            if f >= 0:
                source[f] = None
                self.size -= 1
            else:
                proved[~f] = None
        for f in self._closure[closure:]:
            self.closed[f] = False
        del self._trail[length:], self._closure[closure:]
        del self.implications[implications:], self.compound[compound:], self._disjunctions[disjunctions:]
        self._head = length
        if len(self._late) > late:
            self._late[late:] = kept = [entry for entry in self._late[late:] if entry[1] < length]
            for lemma, _ in kept:
                self.prove(lemma.right, lemma)

    def conclude(self, right: int, mark: Mark) -> Lemma:
        """The proof that `propagate` found, from hypotheses that were assumed or are older than the mark."""
        goal = self.goal
        right = right if self.proved[self.false] is None else self.false
        used: set[int] = set()
        sketches: dict[int, Sketch] = {}
        sketch = self._sketch(right, used, sketches)
        for f in reversed(self._trail[mark[0] :]):
            if f in used and (main := self.source[f]) is not None and main != _ASSUMED:
                used.remove(f)
                if goal.kind[main] == IMP:
                    sketch = ("l-imp", main, self._sketch(goal.first[main], used, sketches), sketch)
                else:
                    if self.source[goal.first[main]] == main:
                        used.discard(goal.first[main])
                    sketch = ("l-and", main, sketch)
                used.add(main)
        return Lemma(used, right, sketch)

    def _sketch(self, top: int, used: set[int], sketches: dict[int, Sketch]) -> Sketch:
        goal, todo = self.goal, [top]
        while todo:
            f = todo.pop()
            if f in sketches:
                continue
            reason = self.proved[f]
            if reason is _AXIOM:
                used.add(f)
                sketches[f] = ("l-false",) if f == self.false else ("ax",)
            elif type(reason) is Lemma:
                used.update(reason.used)
                sketches[f] = reason.sketch
            elif goal.kind[f] == AND:
                a, b = goal.first[f], goal.second[f]
                if a in sketches and b in sketches:
                    sketches[f] = ("r-and", sketches[a], sketches[b])
                else:
                    todo += (f, a, b)
            elif reason[0] not in sketches:
                todo += (f, reason[0])
            else:
                sketches[f] = (
                    ("r-or", *reason, sketches[reason[0]]) if goal.kind[f] == OR else ("r-imp", sketches[reason[0]])
                )
        return sketches[top]
