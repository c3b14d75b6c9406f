"""Proofs in G3i and Gbu(G), and their checkers."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from .formula import AND, FALSE, IMP, OR, Formula
from .kripke import Rejected

G3I, GBU = "g3i", "gbu"


class Step(NamedTuple):
    rule: str
    right: int
    premises: tuple[int, ...] = ()
    main: int | None = None
    left: frozenset[int] = frozenset()  # Gbu(G) only, like `regular`.
    regular: bool = True


class Instance(NamedTuple):
    """Two formulas of the table."""

    scheme: int
    instance: int


class Proof(NamedTuple):
    """Premises stand before their conclusions. The last step concludes the goal, and may need the instances."""

    calculus: str
    steps: Sequence[Step]
    instances: Sequence[Instance] = ()


_CONNECTIVE = {
    "l-false": FALSE,
    "l-and": AND,
    "l-or": OR,
    "l-imp": IMP,
    "r-and": AND,
    "r-or": OR,
    "r-imp": IMP,
    "r-imp-in": IMP,
    "r-imp-notin": IMP,
}
_FOREIGN = {G3I: ("r-imp-in", "r-imp-notin"), GBU: ("r-imp",)}

Shape = tuple[tuple[tuple[int, ...], int], ...]


def shape(formula: Formula, steps: Sequence[Step], step: Step) -> Shape:
    """What the rule asks of each premise: the formulas that it adds on the left, and its right formula."""
    rule, c = step.rule, step.right
    if rule == "ax":
        return ()
    if rule not in _CONNECTIVE:
        raise Rejected("there is no such rule")
    principal = step.main if rule[0] == "l" else c
    if principal is None or not 0 <= principal < len(formula.nodes):
        raise Rejected("it has no main formula")
    kind, a, b = formula.nodes[principal]
    if kind != _CONNECTIVE[rule]:
        raise Rejected(f"formula {principal} has another connective")
    match rule:
        case "l-or":
            return ((a,), c), ((b,), c)
        case "l-and":
            return (((a, b), c),)
        case "l-imp":
            return ((), a), ((b,), c)
        case "l-false":
            return ()
        case "r-and":
            return ((), a), ((), b)
        case "r-or":
            return (((), a if step.premises and steps[step.premises[0]].right == a else b),)
        case "r-imp-in":
            return (((), b),)
        case _:
            return (((a,), b),)


def principal_hypothesis(step: Step) -> int | None:
    """The formula that the rule itself needs on the left."""
    return step.right if step.rule == "ax" else step.main if step.rule[0] == "l" else None


def check_proof(formula: Formula, proof: Proof, minimal: bool = False) -> None:
    """Passes only a proof of the formula from its instances. Minimal logic has no L⊥."""
    steps = proof.steps
    if proof.calculus not in _FOREIGN:
        raise Rejected(f"there is no calculus {proof.calculus!r}")
    if not steps or steps[-1].right != formula.root:
        raise Rejected("the last step does not conclude the formula")
    foreign = _FOREIGN[proof.calculus]
    hypotheses = _Hypotheses(steps) if proof.calculus == G3I else None
    for i, step in enumerate(steps):
        try:
            if not 0 <= step.right < len(formula.nodes):
                raise Rejected("its right formula is not in the table")
            if step.rule in foreign:
                raise Rejected(f"{proof.calculus} has no such rule")
            if minimal and step.rule == "l-false":
                raise Rejected("minimal logic has no such rule")
            for p in step.premises:
                if not 0 <= p < i:
                    raise Rejected("a premise is not an earlier step")
            wanted = shape(formula, steps, step)
            if len(wanted) != len(step.premises):
                raise Rejected(f"it takes {len(wanted)} premises, not {len(step.premises)}")
            for n, p in enumerate(step.premises):
                if steps[p].right != wanted[n][1]:
                    raise Rejected(f"premise {p} has the wrong right formula")
            if hypotheses:
                hypotheses.add(step, wanted)
            else:
                _check_gbu_context(formula, steps, step, wanted)
        except Rejected as error:
            raise Rejected(f"step {i} ({step.rule!r}): {error}") from None
    needed = hypotheses.needed[len(steps) - 1] if hypotheses else steps[-1].left
    if left := needed - {instance for _, instance in proof.instances}:
        raise Rejected(f"the last step still needs formula {min(left)} as a hypothesis")
    if not steps[-1].regular:
        raise Rejected("the last step is irregular")


class _Hypotheses:
    """What each G3i step needs on the left. A set passes to its last user uncopied, which keeps long proofs linear."""

    def __init__(self, steps: Sequence[Step]) -> None:
        self.needed: dict[int, set[int]] = {}
        self._count = 0
        self._users = Counter(chain.from_iterable(step.premises for step in steps))

    def add(self, step: Step, wanted: Shape) -> None:
        users = self._users
        needed: set[int] = set()
        for n, p in enumerate(step.premises):
            users[p] = later = users[p] - 1
            part = self.needed[p].copy() if later else self.needed.pop(p)
            part.difference_update(wanted[n][0])
            if len(part) > len(needed):
                needed, part = part, needed
            needed |= part
        if (principal := principal_hypothesis(step)) is not None:
            needed.add(principal)
        self.needed[self._count] = needed
        self._count += 1


def _check_gbu_context(formula: Formula, steps: Sequence[Step], step: Step, wanted: Shape) -> None:
    rule, left = step.rule, step.left
    principal = principal_hypothesis(step)
    if principal is not None and principal not in left:
        raise Rejected(f"formula {principal} is not on the left")
    if rule[0] == "l" and not step.regular:
        raise Rejected("left rules apply to regular sequents only")
    if rule.startswith("r-imp") and formula.in_closure(formula.nodes[step.right][1], left) != (rule == "r-imp-in"):
        raise Rejected("its side condition on the closure fails")
    for n, (p, (added, _)) in enumerate(zip(step.premises, wanted, strict=True)):
        irregular = rule == "r-or" or (rule == "l-imp" and n == 0)
        if steps[p].regular != (not irregular and (step.regular or rule == "r-imp-notin")):
            raise Rejected(f"premise {p} is the wrong kind of sequent")
        # Left sides are sets, so the context Ψ of a left rule may hold the main formula too.
        contexts = (left, left - {principal}) if added else (left,)
        if all(steps[p].left != context.union(added) for context in contexts):
            raise Rejected(f"premise {p} has the wrong left side")
