"""A G3i proof as a typed term of natural deduction, for Coq and for Haskell to write in their own words."""

from collections import Counter
from typing import NamedTuple

from ..frj.bsearch import to_g3i
from ..logic.formula import Formula
from ..logic.proof import GBU, Proof
from ..syntax.plain.printer import Printer
from .sequents import contexts

HYPOTHESIS, ABSURD, SPLIT, CASES, APPLY = "hypothesis", "absurd", "split", "cases", "apply"
PAIR, LEFT, RIGHT, FUNCTION = "pair", "left", "right", "function"
_KINDS = {
    "ax": HYPOTHESIS, "l-false": ABSURD, "l-and": SPLIT, "l-or": CASES, "l-imp": APPLY,
    "r-and": PAIR, "r-or": LEFT, "r-imp": FUNCTION,
}  # fmt: skip


class Term(NamedTuple):
    """A variable is named by its formula. With A and B the parts of `main`, and s and t the term's own parts:

    hypothesis  main                    split  let (A, B) = main in s         pair      (s, t)
    absurd      absurd main             cases  case main of A ↦ s, B ↦ t      left      Left s, and likewise right
    function    λA. s                   apply  let B = main s in t
    """

    kind: str
    type: int
    main: int  # The hypothesis that is taken apart, or else the type.
    a: int
    b: int
    parts: tuple[int, ...]  # Earlier terms.
    free: frozenset[int]
    uses: int  # As a part of later terms.


def terms_of(table: Formula, proof: Proof) -> list[Term]:
    """The last is that of the goal."""
    proof = to_g3i(table, proof) if proof.calculus == GBU else proof
    needs = contexts(Printer(table), proof, float("inf")) or []
    uses = Counter(p for step in proof.steps for p in step.premises)
    terms = []
    for n, (rule, right, premises, main, _, _) in enumerate(proof.steps):
        main = right if main is None else main
        _, a, b = table.nodes[main]
        kind = RIGHT if rule == "r-or" and proof.steps[premises[0]].right != a else _KINDS[rule]
        terms.append(Term(kind, right, main, a, b, premises, needs[n], uses[n]))
    return terms
