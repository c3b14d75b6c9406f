"""From a proof of In → ... → I1 → G to a proof of G from those of the instances that it uses."""

from collections.abc import Callable, Sequence

from ...goal.bitsets import members
from ...goal.steps import leading_to
from ...logic.clausal import Inference
from ...logic.formula import Formula
from ...logic.proof import G3I, Proof, Step, principal_hypothesis, shape


def from_hypotheses(table: Formula, proof: Proof, goal: int) -> Proof:
    """Inverts R⊃ in a G3i proof of the table's root, down to its subformula `goal`."""
    spine, f = set(), table.root
    while f != goal:
        spine.add(f)
        f = table.nodes[f][2]
    steps = list(proof.steps)
    inverted: dict[int, int] = {}  # For each step that concludes a formula of the spine, one that concludes the goal.

    def add(step: Step) -> int:
        steps.append(step)
        return len(steps) - 1

    def modus_ponens(f: int) -> int:
        """The goal from the hypothesis f, and from its antecedents."""
        implications = []
        while f != goal:
            implications.append(f)
            f = table.nodes[f][2]
        last = add(Step("ax", goal))
        for f in reversed(implications):
            last = add(Step("l-imp", goal, (add(Step("ax", table.nodes[f][1])), last), f))
        return last

    for n, step in enumerate(proof.steps):
        if step.right == goal:
            inverted[n] = n
        elif step.right not in spine:
            continue
        elif step.rule == "r-imp":
            inverted[n] = inverted[step.premises[0]]
        elif step.rule == "ax":
            inverted[n] = modus_ponens(step.right)
        else:
            kept = step.premises[:1] if step.rule == "l-imp" else ()
            inverted[n] = add(
                step._replace(right=goal, premises=(*kept, *(inverted[p] for p in step.premises[len(kept) :])))
            )
    return Proof(G3I, leading_to(steps, inverted[len(proof.steps) - 1]))


def used(table: Formula, proof: Proof, candidates: Sequence[int]) -> list[int]:
    """Those of the candidates that the last step of a G3i proof needs."""
    bits = {f: 1 << i for i, f in enumerate(candidates)}
    needs: list[int] = []
    for step in proof.steps:
        needed = bits.get(own, 0) if (own := principal_hypothesis(step)) is not None else 0
        for p, (added, _) in zip(step.premises, shape(table, proof.steps, step), strict=True):
            needed |= needs[p] & ~sum({bits.get(f, 0) for f in added})
        needs.append(needed)
    return [candidates[i] for i in members(needs[-1])]


def renamed_step(step: Step, copy: Callable[[int], int]) -> Step:
    return Step(step.rule, copy(step.right), step.premises, None if step.main is None else copy(step.main))


def renamed_inference(step: Inference, copy: Callable[[int], int]) -> Inference:
    clause = frozenset(copy(f) if f >= 0 else ~copy(~f) for f in sorted(step.clause))
    return Inference(step.rule, clause, step.premises, None if step.main is None else copy(step.main))
