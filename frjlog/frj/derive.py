"""From a countermodel to a derivation that is no higher: the paper's lemma `minMod`, by focused evaluation."""

from ..datalog.store import Fact
from ..goal.bitsets import bitset, members
from ..goal.numbering import Goal
from ..goal.refuter import Failures
from ..logic.formula import AND, IMP, OR, VAR
from ..logic.kripke import Model
from ..runtime.trampoline import Call, run
from .refuter import RuleRefuter


def derive(goal: Goal, model: Model, refuter: RuleRefuter) -> Fact:
    kind, first, second = goal.kind, goal.first, goal.second
    table = model.forcing(goal.formula)
    forcing = [table[f] for f in goal.index]
    heights, above = model.heights(), model.above()
    foci: dict[int, int] = {}
    facts: dict[tuple[int, int], Fact] = {}

    def forces(w: int, f: int) -> bool:
        return bool(forcing[f] >> w & 1)

    def focus(w: int) -> int:
        """Λ*: the left atoms that the world forces, and its left implications whose antecedent it does not force."""
        if w not in foci:
            forced = (f for f in goal.left if forces(w, f))
            foci[w] = bitset([f for f in forced if kind[f] == VAR or (kind[f] == IMP and not forces(w, first[f]))])
        return foci[w]

    def witness(w: int, f: int) -> int:
        return min(members(above[w] & forcing[first[f]] & ~forcing[second[f]]), key=heights.__getitem__)

    def regular(w: int, c: int) -> Call[Fact]:
        if (w, c) in facts:
            return facts[w, c]
        if kind[c] in (AND, IMP):
            premise = (
                (witness(w, c), second[c]) if kind[c] == IMP else (w, second[c] if forces(w, first[c]) else first[c])
            )
            fact = refuter.lift((yield regular(*premise)), c, focus(w))
        else:
            choices = [first[c], second[c]] if kind[c] == OR else []
            choices += [first[f] for f in members(focus(w) & goal.implications)]
            failures: Failures[Fact] = {}
            for f in choices:
                yield irregular(w, f, failures)
            refuter.forget()  # A sequent kept from a lower world could raise the height.
            fact = refuter.join(c, focus(w), choices, failures)
        facts[w, c] = fact
        return fact

    def irregular(w: int, c: int, failures: Failures[Fact]) -> Call[None]:
        if c in failures or first[c] < 0:
            return
        if kind[c] == OR:
            failures[c] = None
            yield irregular(w, first[c], failures)
            yield irregular(w, second[c], failures)
        elif kind[c] == IMP and not forces(w, first[c]):
            failures[c] = yield regular(witness(w, c), second[c])
        else:
            failures[c] = part = second[c] if forces(w, first[c]) else first[c]
            yield irregular(w, part, failures)

    return run(regular(model.root, goal.root))
