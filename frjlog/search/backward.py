"""The goal strategy: backward search in Gbu(G), which asks a refuter only about the sequents that fail."""

from typing import Any, Generic, TypeVar

from ..logic.formula import AND, IMP, OR
from ..logic.proof import Proof
from .context import Context, Lemma
from .goal import Goal, bitset
from .refuter import Refuter
from .sketch import expand
from .trampoline import Call, run

R = TypeVar("R")
import os
H = os.environ.get('H','')
_WINDOW = 200  # Of disjunctions compared before a split, so that many of them cost linear time.


class Backward(Generic[R]):
    def __init__(self, goal: Goal, refuter: Refuter[R]) -> None:
        self.goal = goal
        self.calls = 0
        self._refuter = refuter
        self._context = Context(goal)
        self._activity = [0.0] * (goal.size + 1)
        self._bump = 1.0
        self._depth = [0] * (goal.size + 1)
        for f in goal.order:
            self._depth[f] = 1 + max(self._depth[goal.first[f]], self._depth[goal.second[f]])
        self._negation = {goal.first[f]: f for f in goal.left if goal.kind[f] == IMP and goal.second[f] == goal.false}

    def decide(self) -> Proof | R:
        result = run(self._regular([], self.goal.root))
        return expand(self.goal, result.sketch, self._context.chain_parents) if isinstance(result, Lemma) else result

    def proves(self, hypotheses: list[int], right: int) -> bool:
        self._context.propagate(self._context.false)
        return isinstance(run(self._regular(hypotheses, right)), Lemma)

    def _regular(self, assumptions: list[int], right: int) -> Call[Lemma | R]:
        """Decides Ψ, assumptions ⇒ right, and leaves Ψ as it was."""
        goal, context = self.goal, self._context
        self.calls += 1
        mark = context.mark()
        for f in assumptions:
            context.assume(f)
        implications = []
        while goal.kind[right] == IMP:
            implications.append(right)
            context.assume(goal.first[right])
            right = goal.second[right]
        psi = context.bits() if implications else 0
        refutation = self._refuter.known(right, psi) if implications else None
        while refutation is None and not context.propagate(right):
            if goal.kind[right] == AND:
                refutation = yield self._conjunction(right)
            elif (disjunction := self._disjunction()) >= 0:
                refutation = yield self._split(disjunction, right)
            else:
                refutation = yield self._critical(right)
        if refutation is not None:
            context.undo(mark)
            for f in reversed(implications):
                refutation = self._refuter.lift(refutation, f, psi)
            return refutation
        lemma = context.conclude(right, mark)
        context.undo(mark)
        for f in reversed(implications):
            lemma = self._discharge(lemma, f)
        return lemma

    def _discharge(self, lemma: Lemma, implication: int) -> Lemma:
        """R⊃. A proof of ⊥ that does without the antecedent says more, and is left as it is."""
        antecedent = self.goal.first[implication]
        if lemma.right == self._context.false and antecedent not in lemma.used:
            return lemma
        lemma.used.discard(antecedent)
        return Lemma(lemma.used, implication, ("r-imp", lemma.sketch))

    def _learn(self, lemma: Lemma) -> None:
        self._context.learn(lemma)

    def _conjunction(self, right: int) -> Call[R | None]:
        """R∧: proves each conjunct as a lemma, or refutes one."""
        context = self._context
        conjuncts, parents = self.goal.parts(right)
        for f in conjuncts:
            if context.propagate(right):
                break
            if context.proved[f] is None:
                result = self._refuter.known(f, context.bits()) or (yield self._regular([], f))
                if not isinstance(result, Lemma):
                    while f != right:
                        f = parents[f]
                        result = self._refuter.lift(result, f, context.bits())
                    return result
                self._learn(result)
        return None

    def _disjunction(self) -> int:
        """The disjunction of Ψ to split next, or -1 if each is in the closure of the rest."""
        goal, context = self.goal, self._context
        context.close()
        closed, pending, first, second = context.closed, context.disjunctions, goal.first, goal.second
        while context.settled < len(pending) and (closed[first[f := pending[context.settled]]] or closed[second[f]]):
            context.settled += 1
        candidates = [
            f
            for f in pending[context.settled : context.settled + _WINDOW]
            if not (closed[first[f]] or closed[second[f]])
        ]
        if len(candidates) < 2:
            return candidates[0] if candidates else -1
        return min(candidates, key=self._branching)

    def _branching(self, disjunction: int) -> tuple[bool, float]:
        goal, context = self.goal, self._context
        live = 0
        for f in goal.parts(disjunction)[0]:
            if goal.second[f] == goal.false >= 0 and goal.kind[f] == IMP:
                live += context.proved[goal.first[f]] is None
            else:
                live += f not in self._negation or context.source[self._negation[f]] is None
        return live > 1, -self._activity[disjunction] / (1 + live)

    def _split(self, disjunction: int, right: int) -> Call[R | None]:
        """L∨. A case that is proved without its disjunct settles all the others."""
        context = self._context
        used, cases, conclusion = {disjunction}, {}, context.false
        for f in self.goal.parts(disjunction)[0]:
            if context.propagate(right):
                return None
            calls = self.calls
            result = yield self._regular([f], right)
            if not isinstance(result, Lemma):
                refutation: R = result
                return refutation
            if f not in result.used:
                self._learn(result)
                return None
            if self.calls > calls + 1:  # What propagation alone found is as quickly found again.
                self._learn(result)
            result.used.remove(f)
            used |= result.used
            cases[f] = result.sketch
            conclusion = conclusion if result.right == context.false else right
        self._activity[disjunction] += self._bump
        self._bump *= 1.02
        if self._bump > 1e100:
            self._activity = [x / 1e100 for x in self._activity]
            self._bump /= 1e100
        context.prove(conclusion, Lemma(used, conclusion, ("l-or", disjunction, cases)))
        return None

    def _critical(self, right: int) -> Call[R | None]:
        """Tries the goal's disjuncts and the antecedents of Ω, until one is proved or all have failed."""
        goal, context = self.goal, self._context
        first, second, closed = goal.first, goal.second, context.closed
        focus = [f for f in context.implications if not closed[second[f]]]
        choices = [first[f] for f in focus]
        if goal.kind[right] == OR:
            choices = [first[right], second[right], *choices]
        failures: dict[int, Any] = {}
        size = context.size
        if 'p' in H and self._probe(choices, right):
            return None
        for f in [right] * (goal.kind[right] == OR) + self._order(focus, right):
            if first[f] >= 0 and f not in failures:
                yield self._irregular(f, right, failures)
                if context.propagate(right) or context.size != size:
                    return None
        return self._refuter.join(right, context.bits() & goal.atoms | bitset(focus), choices, failures)

    def _order(self, focus: list[int], right: int) -> list[int]:
        goal, context = self.goal, self._context
        order = [goal.first[f] for f in focus if goal.first[goal.first[f]] >= 0]
        if 'r' in H: order.reverse()
        if 's' in H: order.sort(key=goal.index.__getitem__)
        if 'S' in H: order.sort(key=self._depth.__getitem__)
        if 'L' in H: order.sort(key=self._depth.__getitem__, reverse=True)
        if 'p' in H:
            order.sort(key=lambda a: not (goal.kind[a] == AND and (context.proved[goal.first[a]] or context.proved[goal.second[a]])))
        return order

    def _probe(self, choices: list[int], right: int) -> bool:
        goal, context = self.goal, self._context
        size = context.size
        for choice in choices:
            for f in goal.parts(choice)[0] if goal.kind[choice] in (AND, OR) else (choice,):
                if goal.kind[f] == IMP and context.proved[f] is None and not context.closed[goal.first[f]]:
                    mark = context.mark()
                    context.assume(goal.first[f])
                    lemma = context.conclude(goal.second[f], mark) if context.propagate(goal.second[f]) else None
                    context.undo(mark)
                    if lemma:
                        self._learn(self._discharge(lemma, f))
                        if context.propagate(right) or context.size != size:
                            return True
        return False

    def _fails(self, f: int, failures: dict[int, Any]) -> bool:
        """Whether Ω → f is known to fail without a search."""
        goal, context = self.goal, self._context
        if goal.first[f] < 0 or f in failures:
            return True
        if goal.kind[f] == IMP and not context.closed[goal.first[f]]:
            refutation = self._refuter.known(goal.second[f], context.bits() | 1 << goal.first[f])
            if refutation is not None:
                failures[f] = refutation
                return True
        elif goal.kind[f] == IMP and goal.first[goal.second[f]] < 0:
            failures[f] = goal.second[f]
            return True
        return False

    def _irregular(self, f: int, right: int, failures: dict[int, Any]) -> Call[bool]:
        """Whether Ω → f fails, for an f that is not proved. It also gives up when Ψ grows or `right` is proved."""
        goal, context = self.goal, self._context
        proved, size = context.proved, context.size
        if self._fails(f, failures):
            return True
        if goal.kind[f] == IMP:
            a, b = goal.first[f], goal.second[f]
            if context.closed[a]:
                if not (yield self._irregular(b, right, failures)):
                    return False
                failures[f] = b
                return True
            calls = self.calls
            result = yield self._regular([a], b)
            if isinstance(result, Lemma):
                if self.calls > calls + 1:
                    self._learn(result)
                self._learn(self._discharge(result, f))
            else:
                failures[f] = result
            return not context.propagate(right) and context.size == size and proved[f] is None
        parts, parents = goal.parts(f)
        if goal.kind[f] == OR:
            for part in parts:
                if goal.first[part] >= 0 and not (yield self._irregular(part, right, failures)):
                    return False
            failures[f] = None
            return True
        failed = next((part for part in parts if proved[part] is None and self._fails(part, failures)), -1)
        for part in parts if failed < 0 else ():
            if proved[part] is None:
                if (yield self._irregular(part, right, failures)):
                    failed = part
                    break
                if context.propagate(right) or context.size != size:
                    return False
        if failed < 0:
            return False
        while failed != f:
            failures[parents[failed]] = failed
            failed = parents[failed]
        return True
