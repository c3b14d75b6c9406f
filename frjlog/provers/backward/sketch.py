"""Proofs as the goal strategy first records them, and their expansion to G3i steps.

Most of what a search proves is never used, so a sketch leaves out the right formulas and the steps along chains of ∨:

    ("ax",)   ("l-false",)   ("r-and", a, b)   ("r-imp", b)   ("r-or", disjunct, its parent, sketch)
    ("l-and", main, sketch)   ("l-imp", main, antecedent, sketch)   ("l-or", main, {disjunct: sketch})

A sketch of ⊥ has L⊥ at the end of every branch, so it proves any right formula.
"""

from collections.abc import Mapping
from typing import Any

from ...goal.numbering import Goal
from ...logic.proof import G3I, Proof, Step
from ...runtime.trampoline import Call, run

Sketch = tuple[Any, ...]


def expand(goal: Goal, sketch: Sketch, chain_parents: Mapping[int, int]) -> Proof:
    """`chain_parents` takes each inner node of a chain of right disjunctions to its parent."""
    first, second, index = goal.first, goal.second, goal.index
    numbers: dict[tuple[str, int, tuple[int, ...], int | None], int] = {}
    expanded: dict[tuple[int, int], int] = {}
    chains: dict[tuple[int, int], int] = {}

    def step(rule: str, right: int, premises: tuple[int, ...], main: int = -1) -> int:
        return numbers.setdefault((rule, index[right], premises, index[main] if main >= 0 else None), len(numbers))

    def visit(sketch: Sketch, right: int) -> Call[int]:
        rule, main = sketch[0], -1
        parts: list[tuple[Sketch, int]]
        if rule == "r-and":
            parts = [(sketch[1], first[right]), (sketch[2], second[right])]
        elif rule == "r-imp":
            parts = [(sketch[1], second[right])]
        elif rule == "r-or":
            parts = [(sketch[3], sketch[1])]
        elif rule == "l-or":
            parts = [(part, right) for part in sketch[2].values()]
        elif rule == "l-and":
            main, parts = sketch[1], [(sketch[2], right)]
        elif rule == "l-imp":
            main, parts = sketch[1], [(sketch[2], first[sketch[1]]), (sketch[3], right)]
        else:
            return step(rule, right, (), goal.false if rule == "l-false" else -1)
        premises = []
        for part, formula in parts:
            number = expanded.get((id(part), formula))
            if number is None:
                number = expanded[id(part), formula] = yield visit(part, formula)
            premises.append(number)
        if rule == "r-or":
            return climb(premises[0], sketch[2], right)
        if rule == "l-or":
            return split(sketch[1], dict(zip(sketch[2], premises, strict=True)), right)
        return step(rule, right, tuple(premises), main)

    def climb(premise: int, start: int, top: int) -> int:
        if (premise, start) not in chains:
            number, f = step("r-or", start, (premise,)), start
            while f != top:
                f = chain_parents[f]
                number = step("r-or", f, (number,))
            chains[premise, start] = number
        return chains[premise, start]

    def split(top: int, cases: dict[int, int], right: int) -> int:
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
