"""A clausal proof that a crowd has no room, in a number of steps that is cubic in its size.

The clauses come in one by one. After each, Taken(j) says that one of them has chosen resource j, and Least(j, k) that k
of the first j resources are taken. With a prime for the formulas from before the clause came in:

    keep    Least'(j, k) ⇒ Least(j, k)
    gain    Least'(j, k) ⇒ Least(j, k + 1), the clause's options beyond j

So after i clauses i resources are taken, until that is more than there are.
"""

from collections.abc import Iterable, Iterator, Sequence

from ...logic.clausal import Inference, Literals, definitions
from ...logic.formula import AND, MAX_SUBFORMULAS, OR, Builder, Formula
from ..clausal.flat import Flat
from ..clausal.proof import Recorder
from .choices import Choices, Crowd, Reasons, literals

_TRUE = MAX_SUBFORMULAS  # As a literal. It is no formula of the table: it is simplified away.
_FALSE = ~_TRUE
_TRIVIAL = -1  # In place of a step.


class Counting:
    def __init__(self, choices: Choices, builder: Builder, recorder: Recorder) -> None:
        self._choices, self._builder, self._recorder = choices, builder, recorder
        self._view = Formula(builder.nodes, builder.names, 0)
        self._assumed = frozenset(
            ~x for x, reason in choices.given.items() if reason is None
        )  # Any step may have them.
        self._definitions: dict[int, list[int]] = {}
        self._given: dict[int, int] = {}

    def _derive(self, clause: Iterable[int], premises: Iterable[int]) -> int:
        """By unit propagation over those of the premises that it takes."""
        steps, own = self._recorder.steps, set(clause) - {_FALSE}
        if _TRUE in own or any(~x in own for x in own):
            return _TRIVIAL
        false, used, waiting = own | self._assumed, [], [p for p in premises if p != _TRIVIAL]
        while True:
            p = next(p for p in waiting if len(steps[p].clause - false) <= 1)
            waiting.remove(p)
            if not (left := steps[p].clause - false) or ~min(left) not in false:
                used.append(p)
                own |= steps[p].clause & self._assumed
                if not left:
                    return self._recorder.add(Inference("units", frozenset(own), tuple(used)))
                false.add(~min(left))

    def _make(self, kind: str, a: int, b: int) -> int:
        neutral = _TRUE if kind == AND else _FALSE
        if {a, b} & {_TRUE, _FALSE}:
            return b if a == neutral else a if b == neutral else ~neutral
        if (f := self._builder.make(kind, a, b)) not in self._definitions:
            self._definitions[f] = [self._recorder.definition(f, *clause) for clause in definitions(self._view, f)]
        return f

    def _about(self, *formulas: int) -> list[int]:
        return [step for f in formulas for step in self._definitions.get(f, ())]

    def _shortened(self, flat: Flat) -> list[int]:
        """The clause, after the steps for the given literals that shorten it."""
        given = self._choices.given
        for x in self._behind([~y for y in literals(flat) if ~y in given], given):
            if reason := given[x]:
                causes = (self._given.get(~y, _TRIVIAL) for y in literals(reason) if y != x)
                self._given[x] = self._derive([x], [*causes, self._recorder.flat(reason)])
        return [*(self._given.get(~y, _TRIVIAL) for y in literals(flat)), self._recorder.flat(flat)]

    def _behind(self, wanted: Sequence[int], reasons: Reasons) -> Iterator[int]:
        """These literals and all that led to them, causes first, but for those that have their step."""
        seen, todo = set(), [(x, False) for x in wanted]
        while todo:
            x, ready = todo.pop()
            if ready:
                yield x
            elif x in reasons and x not in seen and x not in self._given:
                seen.add(x)
                reason = reasons[x]
                todo += [(x, True), *((~y, False) for y in (literals(reason) if reason else ()) if y != x)]

    def _exclusions(self, x: int, others: Sequence[int]) -> list[int]:
        """For each of the others, that it and x do not both hold."""
        implied, steps = self._choices.implied([x]), []
        for y in others:
            reasons, excluded = (implied, y) if ~y in implied else (self._choices.implied([y]), x)
            chain = filter(None, map(reasons.get, self._behind([~excluded], reasons)))
            steps.append(self._derive([~x, ~y], [step for flat in chain for step in self._shortened(flat)]))
        return steps

    def refute(self, crowd: Crowd) -> tuple[Literals, int]:
        """A clause that denies some of the assumptions, and its step."""
        resources = sorted({r for _, options in crowd for r in options})
        users: list[list[int]] = [[] for _ in resources]
        taken = [[_FALSE] for _ in resources]  # For each resource, after each of its users.
        least = {(j, 0): _TRUE for j in range(len(resources) + 1)}
        both: dict[tuple[int, int], int] = {}  # The second disjunct of each Least(j, k).
        count = _TRIVIAL
        for i, (flat, options) in enumerate(crowd, 1):
            before, both_before = least, both
            least, both = {key: f for key, f in before.items() if not key[1]}, {}
            beyond = [options.get(r, _FALSE) for r in resources]
            keep, gain = dict[tuple[int, int], int](), {(0, 0): self._derive(beyond, self._shortened(flat))}
            for j, (own, chain) in enumerate(zip(users, taken, strict=True), 1):
                x, was = beyond.pop(0), chain[-1]
                local = []
                if x != _FALSE:
                    local.append(self._derive([~x, ~was], [*self._exclusions(x, own), *self._about(*chain)]))
                    own.append(x)
                    chain.append(self._make(OR, was, x))
                    local += self._about(chain[-1])
                for k in range(1, min(i, j) + 1):
                    both[j, k] = self._make(AND, least.get((j - 1, k - 1), _FALSE), chain[-1])
                    least[j, k] = self._make(OR, least.get((j - 1, k), _FALSE), both[j, k])
                for k in range(min(i - 1, j) + 1):
                    old, new, more = (
                        before.get((j, k), _FALSE),
                        least.get((j, k), _FALSE),
                        least.get((j, k + 1), _FALSE),
                    )
                    kept, gained = ([steps.get((j - 1, n), _TRIVIAL) for n in (k, k - 1)] for steps in (keep, gain))
                    known = [*self._about(old, both_before.get((j, k), _FALSE)), *local]
                    keep[j, k] = self._derive([~old, new], [*self._about(new, both.get((j, k), _FALSE)), *kept, *known])
                    known += self._about(more, both.get((j, k + 1), _FALSE))
                    here = self._derive([~x, ~old, more], [*known, kept[0]])
                    gain[j, k] = self._derive([~old, more, *beyond], [here, *known, *gained])
            last = len(resources)
            count = self._derive([least.get((last, i), _FALSE)], [count, gain.get((last, i - 1), _TRIVIAL)])
            if least.get((last, i), _FALSE) == _FALSE:
                break
        return self._recorder.steps[count].clause, count
