"""Clausal proofs in modal logics, and their checker. A clause holds in every world of every model. The last is ⇒ G.

def     As in `logic/clausal.py`, and  ⇒ A, A → B  and on reflexive frames  □A ⇒ A
units   As there
r-box   From a premise about the worlds that this one sees, a clause with its main formula □A on the right.
        On serial frames there need be no main formula.

The premise may have    if the conclusion has    on frames that are
A on the right          □A as its main formula   any
X on the left           □X on the left           any
□X on the left          □X on the left           transitive
□X on the right         □X on the right          euclidean
□X on the right         X on the right           symmetric
□A on the left          □A as its main formula   transitive and acyclic
"""

from collections.abc import Mapping

from ..clausal import ClausalProof, Inference, Literals, check_steps, definitions
from ..formula import BOX, IMP, Formula
from ..kripke import Rejected
from .frames import ACYCLIC, EUCLIDEAN, REFLEXIVE, SERIAL, SYMMETRIC, TRANSITIVE, Conditions


def check_modal_proof(formula: Formula, proof: ClausalProof, conditions: Conditions) -> None:
    def check(step: Inference, earlier: Mapping[int, Literals]) -> None:
        rule, clause, premises, main = step
        if rule not in ("def", "r-box"):
            raise Rejected("modal logics have no such rule")
        if main is not None and not 0 <= main < len(formula):
            raise Rejected("its main formula is not in the table")
        if rule == "r-box":
            if len(premises) != 1:
                raise Rejected("it takes one premise")
            _check_box(formula, main, clause, earlier[premises[0]], conditions)
        elif main is None or clause not in _definitions(formula, main, conditions):
            raise Rejected(f"formula {main} has no such clause")

    if proof.instances:
        raise Rejected("a modal proof has no instances")
    check_steps(proof, formula.root, check)


def _definitions(formula: Formula, f: int, conditions: Conditions) -> list[set[int]]:
    kind, a, _ = formula.nodes[f]
    if kind == BOX:
        return [{~f, a}] if REFLEXIVE in conditions else []
    return definitions(formula, f) + ([{a, f}] if kind == IMP else [])


def _check_box(formula: Formula, main: int | None, clause: Literals, premise: Literals, conditions: Conditions) -> None:
    nodes, allowed = formula.nodes, set()
    if main is None:
        if SERIAL not in conditions and REFLEXIVE not in conditions:
            raise Rejected("it needs a main formula, unless the frames are serial")
    elif nodes[main][0] != BOX or main not in clause:
        raise Rejected("its main formula must be a box on the right")
    else:
        allowed = {nodes[main][1], ~main} if ACYCLIC in conditions else {nodes[main][1]}
    for literal in clause:
        kind, body, _ = nodes[max(literal, ~literal)]
        if kind == BOX and literal < 0:
            allowed.add(~body)
        if kind == BOX and (TRANSITIVE if literal < 0 else EUCLIDEAN) in conditions:
            allowed.add(literal)
    for literal in premise - allowed:
        if not (SYMMETRIC in conditions and literal >= 0 and nodes[literal][0] == BOX and nodes[literal][1] in clause):
            raise Rejected("its premise has a formula too many for this logic")
