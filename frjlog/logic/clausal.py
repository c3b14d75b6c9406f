"""Clausal proofs, and their checker.

A clause A1, ..., An ⇒ B1, ..., Bm says that a world which forces each Ai forces some Bj. It speaks of the worlds that
force what is *given*: the instances, and H1, ..., Hk where the goal is H1 → ... → Hk → C. The last step must be ⇒ C.

    given   ⇒ H
    def     A ∧ B ⇒ A    A ∧ B ⇒ B    A, B ⇒ A ∧ B    A ∨ B ⇒ A, B    A ⇒ A ∨ B    B ⇒ A ∨ B
            A → B, A ⇒ B    B ⇒ A → B    ⊥ ⇒
    units   A clause that follows from the premises by unit propagation, in their order. It stays in one world.
    r-imp   From Γ, A ⇒ B, with nothing else on the right, Γ ⇒ A → B.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from .formula import AND, FALSE, IMP, OR, Formula
from .kripke import Rejected
from .proof import Instance

CLAUSAL = "clausal"

Literals = frozenset[int]
"""A clause: `~f` for each formula f on its left, and `f` for each on its right."""


class Inference(NamedTuple):
    rule: str
    clause: Literals
    premises: tuple[int, ...] = ()
    main: int | None = None  # The formula that `def`, `r-imp` or `r-box` is about.

    def sides(self) -> tuple[list[int], list[int]]:
        return sorted(~f for f in self.clause if f < 0), sorted(f for f in self.clause if f >= 0)


class ClausalProof(NamedTuple):
    steps: Sequence[Inference]
    instances: Sequence[Instance] = ()

    @property
    def calculus(self) -> str:
        return CLAUSAL


def spine(formula: Formula) -> tuple[list[int], int]:
    """H1, ..., Hk and C, where the formula is H1 → ... → Hk → C and C is no implication."""
    hypotheses, conclusion = [], formula.root
    while formula.nodes[conclusion][0] == IMP:
        _, antecedent, conclusion = formula.nodes[conclusion]
        hypotheses.append(antecedent)
    return hypotheses, conclusion


def definitions(formula: Formula, f: int) -> list[set[int]]:
    kind, a, b = formula.nodes[f]
    if kind == AND:
        return [{~f, a}, {~f, b}, {~a, ~b, f}]
    if kind == OR:
        return [{~f, a, b}, {~a, f}, {~b, f}]
    if kind == IMP:
        return [{~f, ~a, b}, {~b, f}]
    return [{~f}] if kind == FALSE else []


def check_clausal(formula: Formula, proof: ClausalProof, minimal: bool = False) -> None:
    """Passes only a proof of the formula from its instances. Minimal logic has no `def` for ⊥."""
    hypotheses, conclusion = spine(formula)
    given = {*hypotheses, *(instance for _, instance in proof.instances)}

    def check(step: Inference, earlier: Mapping[int, Literals]) -> None:
        rule, clause, premises, main = step
        if rule == "given":
            if len(clause) != 1 or not clause <= given:
                raise Rejected("this is neither a hypothesis of the formula nor an instance")
        elif rule not in ("def", "r-imp"):
            raise Rejected("there is no such rule")
        elif main is None or not 0 <= main < len(formula):
            raise Rejected("it has no main formula")
        elif rule == "r-imp":
            _check_implication(formula, main, clause, [earlier[p] for p in premises])
        elif clause not in definitions(formula, main) or (minimal and formula.nodes[main][0] == FALSE):
            raise Rejected(f"formula {main} has no such clause")

    check_steps(proof, conclusion, check)


def check_steps(
    proof: ClausalProof, conclusion: int, check: Callable[[Inference, Mapping[int, Literals]], None]
) -> None:
    """`check` is for the rules but `units`. It gets the earlier clauses."""
    if not proof.steps or not proof.steps[-1].clause <= {conclusion}:
        raise Rejected("the last step does not conclude the formula")
    clauses: dict[int, Literals] = {}
    for i, step in enumerate(proof.steps):
        rule, clause, premises, _ = step
        try:
            if rule == "units":
                _check_units(clause, map(clauses.__getitem__, premises))
            else:
                check(step, clauses)
        except KeyError:
            raise Rejected(f"step {i} ({rule!r}): a premise is not an earlier step") from None
        except Rejected as error:
            raise Rejected(f"step {i} ({rule!r}): {error}") from None
        clauses[i] = clause


def _check_units(clause: Literals, premises: Iterable[Literals]) -> None:
    """In a world that falsifies the clause, each premise leaves one literal that must hold, until one leaves none."""
    false = set(clause)
    for premise in premises:
        left = premise - false
        if not left:
            return
        if len(left) > 1:
            raise Rejected("a premise leaves more than one literal open")
        (literal,) = left
        false.add(~literal)
    if not any(~literal in false for literal in false):
        raise Rejected("the premises lead to no conflict")


def _check_implication(formula: Formula, main: int, clause: Literals, premises: Sequence[Literals]) -> None:
    kind, a, b = formula.nodes[main]
    if kind != IMP or main not in clause or len(premises) != 1:
        raise Rejected("it takes one premise, and concludes an implication")
    if not all(literal < 0 and literal in clause for literal in premises[0] - {~a, b}):
        raise Rejected("its premise has a formula too many")
