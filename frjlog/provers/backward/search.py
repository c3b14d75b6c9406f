"""Backward search in Gbu(G), which asks a refuter only about the sequents that fail.

Propagation (`context.py`) does all that needs no choice. The other rules are here, read from the bottom up. These
three lose nothing, so they come first:

    Ψ, A ⇒ B             Ψ ⇒ A    Ψ ⇒ B          Ψ, A ⇒ C    Ψ, B ⇒ C
    ───────── R⊃         ────────────── R∧       ──────────────────── L∨
    Ψ ⇒ A ⊃ B              Ψ ⇒ A ∧ B                Ψ, A ∨ B ⇒ C

What is left is a critical sequent Ω ⇒ C: Ω has only atoms and implications, and C is prime or a disjunction. Each
choice there begins with an irregular premise, written →, to which no left rule applies until Ω grows:

       Ω → Ck                Ω → A    Ω, B ⇒ C                 Ω → B                    Ω, A ⇒ B
    ─────────── R∨           ───────────────── L⊃            ───────── R⊃∈             ───────── R⊃∉
    Ω ⇒ C1 ∨ C2              Ω ⇒ C   (A ⊃ B ∈ Ω)             Ω → A ⊃ B  (A ∈ Cl(Ω))    Ω → A ⊃ B  (A ∉ Cl(Ω))

R∧ and R∨ take → apart in the same way. A premise that is proved becomes a lemma, and propagation goes on from it. If
all fail, the refuter joins their refutations to one of Ω ⇒ C.

`yield call` is a recursive call: see `runtime/trampoline.py`.
"""

from collections.abc import Mapping, Sequence
from itertools import chain, islice
from typing import Generic, NamedTuple, TypeVar

from ...goal.bitsets import bitset
from ...goal.numbering import Goal
from ...goal.refuter import Failures, Refuter
from ...logic.formula import AND, IMP, OR
from ...logic.proof import Proof
from ...runtime.budget import Meter
from ...runtime.trampoline import Call, run
from .context import Context
from .sketch import Learnt, Lemma, Sketch, expand
from .splits import WINDOW, Splits

R = TypeVar("R")
_CALL, _ENTRY = 60, 2  # What a regular sequent and an entry of the trail cost, in the units of `Meter`.
_PAUSE = 16  # Regular sequents between two offers of a pause.


class Knowledge(NamedTuple):
    """The lemmas of a search, and what it takes to expand their sketches."""

    lemmas: Sequence[Learnt]
    chain_parents: Mapping[int, int]


class Backward(Generic[R]):
    """R is what the refuter makes of a failure."""

    def __init__(
        self, goal: Goal, refuter: Refuter[R], meter: Meter | None = None, earlier: Knowledge | None = None
    ) -> None:
        self.goal = goal
        self.calls = 0  # Regular sequents searched.
        self._refuter, self._meter = refuter, meter or Meter()
        self._context = Context(goal)
        self._trail, self._closure, self._lemmas = self._context.trail, self._context.closure, self._context.lemmas
        self._splits = Splits(self._context, self._meter)
        self._axioms: set[int] = set()  # The prime formulas whose axiom was asked for.
        if earlier:
            self._inherit(earlier)

    def knowledge(self) -> Knowledge:
        lemmas = [lemma for watching in self._lemmas.watchers.values() for lemma in watching]
        return Knowledge(lemmas, self._context.links.chain_parents)

    def _inherit(self, earlier: Knowledge) -> None:
        """Starts from what a search has learnt whose goal is part of this one, with the same identifiers."""
        self._context.links.chain_parents |= earlier.chain_parents
        for used, right, sketch in earlier.lemmas:
            self._lemmas.learn(Lemma(set(used), right, sketch))
        self._context.propagate(self._context.false)

    @property
    def work(self) -> int:
        return self._meter.spent

    def decide(self) -> Proof | R:
        return run(self.search())

    def search(self) -> Call[Proof | R]:
        result: Lemma | R = yield self._regular([], self.goal.root)
        if not isinstance(result, Lemma):
            return result
        return expand(self.goal, result.sketch, self._context.links.chain_parents)

    def proves(self, hypotheses: list[int], right: int) -> bool:
        self._context.propagate(self._context.false)
        return isinstance(run(self._regular(hypotheses, right)), Lemma)

    def _regular(self, assumptions: list[int], right: int) -> Call[Lemma | R]:
        """Decides Ψ, assumptions ⇒ right, and leaves Ψ as it was."""
        goal, context, trail = self.goal, self._context, self._trail
        self.calls += 1
        self._meter.charge(_CALL + _ENTRY * trail.undone)
        trail.undone = 0
        if self.calls % _PAUSE == 0:
            yield None
        mark = context.mark()
        for f in assumptions:
            trail.assume(f)
        implications = []
        while goal.kind[right] == IMP:
            implications.append(right)
            trail.assume(goal.first[right])
            right = goal.second[right]
        psi = trail.bits() if implications else 0
        refutation = self._refuter.known(right, psi) if implications else None
        while refutation is None and not context.propagate(right):
            if goal.kind[right] == AND:
                refutation = yield self._conjunction(right)
            elif (disjunction := self._splits.choose(right)) >= 0:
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

    def _conjunction(self, right: int) -> Call[R | None]:
        """R∧: proves each conjunct as a lemma, or refutes one."""
        context, trail = self._context, self._trail
        conjuncts, parents = self.goal.parts(right)
        for f in conjuncts:
            if context.propagate(right):
                break
            if trail.proved[f] is None:
                self._closure.update()  # Once here, and not again in the call for each conjunct.
                result = self._refuter.known(f, trail.bits()) or (yield self._regular([], f))
                if not isinstance(result, Lemma):
                    while f != right:
                        f = parents[f]
                        result = self._refuter.lift(result, f, trail.bits())
                    return result
                self._lemmas.learn(result)
        return None

    def _split(self, disjunction: int, right: int) -> Call[R | None]:
        """L∨. A case that is proved without its disjunct settles all the others."""
        context, trail, splits = self._context, self._trail, self._splits
        used, conclusion = {disjunction}, context.false
        cases: dict[int, Sketch] = {}
        for f in self.goal.parts(disjunction)[0]:
            case = splits.recall(f, right)
            if case is None:
                if context.propagate(right):
                    return None
                calls = self.calls
                result: Lemma | R = yield self._regular([f], right)
                if not isinstance(result, Lemma):
                    return result
                case, searched = result, self.calls > calls + 1
                if searched or f not in case.used:
                    self._lemmas.learn(case)
                if f not in case.used:
                    return None
                case.used.remove(f)
                if not searched:
                    splits.remember(f, case)
            used |= case.used
            cases[f] = case.sketch
            conclusion = conclusion if case.right == context.false else right
        splits.succeeded(disjunction)
        trail.prove(conclusion, Learnt(tuple(used), conclusion, ("l-or", disjunction, cases)))
        return None

    def _critical(self, right: int) -> Call[R | None]:
        """Tries the goal's disjuncts and the antecedents of Ω, until one is proved or all have failed."""
        goal, context, trail = self.goal, self._context, self._trail
        first, second, proved, closed = goal.first, goal.second, trail.proved, self._closure.closed
        own = [right] if goal.kind[right] == OR else []
        older = (first[f] for f in reversed(context.compound) if not closed[second[f]])
        newest = list(islice(older, WINDOW))
        size = trail.size
        if self._probe(own + newest[::-1], right) or trail.size != size:
            return None
        if newest and first[right] < 0 and right not in self._axioms:
            # It may refute at once what would take a world for each antecedent.
            self._axioms.add(right)
            self._refuter.axiom(right)
            if (refutation := self._refuter.known(right, trail.bits())) is not None:
                return refutation
        # A conjunction that is half proved comes first, and otherwise the newest implication.
        newest.sort(key=lambda f: goal.kind[f] != AND or (proved[first[f]] or proved[second[f]]) is None)
        failures: Failures[R] = {}
        for f in chain(own, newest, older):
            if f not in failures:
                calls = self.calls
                yield self._irregular(f, right, failures)
                if context.propagate(right) or trail.size != size:
                    return None
                # A world that was made above this one may refute its right formula too.
                if self.calls > calls and (refutation := self._refuter.known(right, trail.bits())) is not None:
                    return refutation
        focus = [f for f in context.implications if not closed[second[f]]]
        choices = ([first[right], second[right]] if own else []) + [first[f] for f in focus]
        self._meter.charge(3 * goal.size)
        return self._refuter.join(right, trail.bits() & goal.atoms | bitset(focus), choices, failures)

    def _probe(self, choices: list[int], right: int) -> bool:
        """Learns the implications among the choices that propagation alone proves. True once `right` is proved."""
        goal, context, trail = self.goal, self._context, self._trail
        for choice in choices:
            for f in goal.parts(choice)[0] if goal.kind[choice] in (AND, OR) else (choice,):
                if goal.kind[f] == IMP and trail.proved[f] is None and not self._closure.closed[goal.first[f]]:
                    mark = context.mark()
                    trail.assume(goal.first[f])
                    lemma = context.conclude(goal.second[f], mark) if context.propagate(goal.second[f]) else None
                    context.undo(mark)
                    if lemma:
                        self._lemmas.learn(self._discharge(lemma, f))
                        if context.propagate(right):
                            return True
        return False

    def _fails(self, f: int, failures: Failures[R]) -> bool:
        """Whether Ω → f is known to fail without a search."""
        goal, trail = self.goal, self._trail
        if goal.first[f] < 0 or f in failures:
            return True
        if goal.kind[f] == IMP and not self._closure.closed[goal.first[f]]:
            refutation = self._refuter.known(goal.second[f], trail.bits() | 1 << goal.first[f])
            if refutation is not None:
                failures[f] = refutation
                return True
        elif goal.kind[f] == IMP and goal.first[goal.second[f]] < 0:
            failures[f] = goal.second[f]
            return True
        return False

    def _irregular(self, f: int, right: int, failures: Failures[R]) -> Call[bool]:
        """Whether Ω → f fails, for an f that is not proved. It also gives up when Ψ grows or `right` is proved."""
        goal, context, trail = self.goal, self._context, self._trail
        proved, size = trail.proved, trail.size
        if self._fails(f, failures):
            return True
        if goal.kind[f] == IMP:
            a, b = goal.first[f], goal.second[f]
            if self._closure.closed[a]:
                if not (yield self._irregular(b, right, failures)):
                    return False
                failures[f] = b
                return True
            calls = self.calls
            result = yield self._regular([a], b)
            if isinstance(result, Lemma):
                if self.calls > calls + 1:
                    self._lemmas.learn(result)
                self._lemmas.learn(self._discharge(result, f))
            else:
                failures[f] = result
            return not context.propagate(right) and trail.size == size and proved[f] is None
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
                if context.propagate(right) or trail.size != size:
                    return False
        if failed < 0:
            return False
        while failed != f:
            failures[parents[failed]] = failed
            failed = parents[failed]
        return True
