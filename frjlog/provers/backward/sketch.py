"""Proofs as the backward search first records them, and their expansion to G3i steps.

Most of what a search proves is never used, so a sketch leaves out the right formulas and the steps along chains of ∨.
A sketch of ⊥ has L⊥ at the end of every branch, so it proves any right formula.
"""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from ...goal.numbering import Goal
from ...logic.proof import G3I, Proof, Step
from ...runtime.trampoline import Call, run

# Plain tuples, because a hard search makes millions.
Sketch = (
    tuple[Literal["ax"]]
    | tuple[Literal["l-false"]]
    | tuple[Literal["r-and"], "Sketch", "Sketch"]  # The two conjuncts.
    | tuple[Literal["r-imp"], "Sketch"]  # The consequent.
    | tuple[Literal["r-or"], int, int, "Sketch"]  # A disjunct of the chain, its parent, and its proof.
    | tuple[Literal["l-and"], int, "Sketch"]  # The main formula, and the premise.
    | tuple[Literal["l-imp"], int, "Sketch", "Sketch"]  # The main formula, its antecedent, and the other premise.
    | tuple[Literal["l-or"], int, dict[int, "Sketch"]]  # The main formula, and a case for each disjunct of its chain.
)


class Lemma(NamedTuple):
    """A proof of `right` from the hypotheses `used`."""

    used: set[int]
    right: int
    sketch: Sketch


class Learnt(NamedTuple):
    """A lemma that no longer changes, as a reason on the trail."""

    used: tuple[int, ...]
    right: int
    sketch: Sketch


def expand(goal: Goal, sketch: Sketch, chain_parents: Mapping[int, int]) -> Proof:
    """`chain_parents` takes each inner node of a chain of right disjunctions to its parent."""
    first, second, index = goal.first, goal.second, goal.index
    numbers: dict[tuple[str, int, tuple[int, ...], int | None], int] = {}
    expanded: dict[tuple[int, int], int] = {}
    chains: dict[tuple[int, int], int] = {}

    def step(rule: str, right: int, premises: tuple[int, ...], main: int = -1) -> int:
        return numbers.setdefault((rule, index[right], premises, index[main] if main >= 0 else None), len(numbers))

    def visit(sketch: Sketch, right: int) -> Call[int]:
        main = -1
        parts: list[tuple[Sketch, int]]  # The premises, each with its right formula.
        if sketch[0] == "r-and":
            parts = [(sketch[1], first[right]), (sketch[2], second[right])]
        elif sketch[0] == "r-imp":
            parts = [(sketch[1], second[right])]
        elif sketch[0] == "r-or":
            _, disjunct, _, premise = sketch
            parts = [(premise, disjunct)]
        elif sketch[0] == "l-or":
            parts = [(case, right) for case in sketch[2].values()]
        elif sketch[0] == "l-and":
            _, main, premise = sketch
            parts = [(premise, right)]
        elif sketch[0] == "l-imp":
            _, main, antecedent, premise = sketch
            parts = [(antecedent, first[main]), (premise, right)]
        else:
            return step(sketch[0], right, (), goal.false if sketch[0] == "l-false" else -1)
        premises = []
        for part, formula in parts:
            number = expanded.get((id(part), formula))
            if number is None:
                number = expanded[id(part), formula] = yield visit(part, formula)
            premises.append(number)
        if sketch[0] == "r-or":
            return climb(premises[0], sketch[2], right)
        if sketch[0] == "l-or":
            return split(sketch[1], dict(zip(sketch[2], premises, strict=True)), right)
        return step(sketch[0], right, tuple(premises), main)

    def climb(premise: int, start: int, top: int) -> int:
        """R∨ for each node of a chain, from `start` up."""
        if (premise, start) not in chains:
            number, f = step("r-or", start, (premise,)), start
            while f != top:
                f = chain_parents[f]
                number = step("r-or", f, (number,))
            chains[premise, start] = number
        return chains[premise, start]

    def split(top: int, cases: dict[int, int], right: int) -> int:
        """L∨ for each node of a chain, given the step for each disjunct."""
        todo = [top]
        while todo:
            f = todo[-1]
            a, b = cases.get(first[f]), cases.get(second[f])
            if a is None or b is None:
                todo.append(first[f] if a is None else second[f])
            else:
                cases[todo.pop()] = step("l-or", right, (a, b), f)
        return cases[top]

    last = run(visit(sketch, goal.root))
    return Proof(G3I, [Step(*key) for key in numbers][: last + 1])
