"""The sequents proved so far. Each proves its right formula whenever Ψ holds its hypotheses."""

from .sketch import Learnt, Lemma
from .trail import Trail


class Lemmas:
    """Each lemma watches one hypothesis: one that is not in Ψ, unless all of them are."""

    def __init__(self, trail: Trail) -> None:
        self.watchers: dict[int, list[Learnt]] = {}
        self._trail = trail
        # Those that applied when they were learnt, with the position of their newest hypothesis. No watch wakes them
        # after an `undo` that leaves all their hypotheses.
        self._late: list[tuple[Learnt, int]] = []

    def learn(self, lemma: Lemma) -> None:
        trail = self._trail
        used = tuple(sorted(lemma.used, key=trail.position.__getitem__))  # Oldest first.
        learnt = Learnt(used, lemma.right, lemma.sketch)
        watch = next((f for f in reversed(used) if trail.source[f] is None), None)
        if watch is None:
            watch = used[-1] if used else -1
            self._late.append((learnt, trail.position[watch] if used else -1))
            trail.prove(learnt.right, learnt)
        self.watchers.setdefault(watch, []).append(learnt)

    def wake(self, f: int) -> None:
        """f has joined Ψ: each lemma that watched it applies now, or watches another hypothesis."""
        source, watchers = self._trail.source, self.watchers
        for lemma in watchers.pop(f):
            # The oldest missing hypothesis is the one least likely to come back soon.
            for watch in lemma.used:
                if source[watch] is None:
                    break
            else:
                watch = f
                self._trail.prove(lemma.right, lemma)
            watchers.setdefault(watch, []).append(lemma)

    def mark(self) -> int:
        return len(self._late)

    def undo(self, mark: int) -> None:
        """After the trail is cut back. No lemma is forgotten."""
        if len(self._late) > mark:
            length = len(self._trail.entries)
            self._late[mark:] = kept = [entry for entry in self._late[mark:] if entry[1] < length]
            for lemma, _ in kept:
                self._trail.prove(lemma.right, lemma)
