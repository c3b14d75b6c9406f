"""What the backward search knows about L∨: which disjunction to split next, and which cases need no search."""

from collections import deque

from ...logic.formula import IMP, OR
from ...runtime.budget import Meter
from .context import Context
from .sketch import Lemma

WINDOW = 250  # Of formulas compared before a choice, so that many of them cost linear time.
_SHORT = 8  # Hypotheses of a case that is worth remembering.


class Splits:
    def __init__(self, context: Context, meter: Meter) -> None:
        goal = self._goal = context.goal
        self._context, self._meter = context, meter
        self._activity = [0.0] * goal.size
        self._bump = 1.0
        self._negation = {goal.first[f]: f for f in goal.left if goal.kind[f] == IMP and goal.second[f] == goal.false}
        self._cases: dict[int, deque[tuple[int, Lemma]]] = {}  # By disjunct, each with a hypothesis to test first.

    def choose(self, right: int) -> int:
        """The disjunction of Ψ to split next, or -1 if each is in the closure of the rest."""
        goal, context = self._goal, self._context
        first, second, closed = goal.first, goal.second, context.closure.closed
        context.closure.update()
        pending = context.closure.open_disjunctions(WINDOW)
        if len(pending) < 2:
            return pending[0] if pending else -1
        # A case that is a disjunct of the goal ends at once.
        ends = (first[right], second[right]) if goal.kind[right] == OR else (right,)
        for end in ends:
            for f, _ in context.links.left_parents.get(end, ())[:WINDOW]:
                if (
                    goal.kind[f] == OR
                    and context.trail.source[f] is not None
                    and not (closed[first[f]] or closed[second[f]])
                ):
                    pending.insert(0, f)
        self._meter.charge(8 * len(pending))
        return min(pending, key=lambda f: self._rank(f, ends))

    def _rank(self, disjunction: int, ends: tuple[int, ...]) -> tuple[bool, float]:
        """First those with at most one case that does not end at once; then those that recently led to a proof."""
        goal, context = self._goal, self._context
        live = 0
        for f in goal.parts(disjunction)[0]:
            if f in ends:
                continue
            if goal.kind[f] == IMP and goal.second[f] == goal.false:
                live += context.trail.proved[goal.first[f]] is None
            else:
                live += f not in self._negation or context.trail.source[self._negation[f]] is None
        return live > 1, -self._activity[disjunction] / (1 + live)

    def succeeded(self, disjunction: int) -> None:
        self._activity[disjunction] += self._bump
        self._bump *= 1.02
        if self._bump > 1e100:
            self._activity = [x / 1e100 for x in self._activity]
            self._bump /= 1e100

    def remember(self, disjunct: int, case: Lemma) -> None:
        """`case` is a proof from the disjunct, which its `used` leaves out. Recalling it shares its steps."""
        if 0 < len(case.used) <= _SHORT:
            self._cases.setdefault(disjunct, deque(maxlen=2 * _SHORT)).appendleft((min(case.used), case))

    def recall(self, disjunct: int, right: int) -> Lemma | None:
        source = self._context.trail.source
        for sample, case in self._cases.get(disjunct, ()):
            fits = source[sample] is not None and case.right in (right, self._context.false)
            if fits and None not in map(source.__getitem__, case.used):
                return case
        return None
