"""Finds the first line of a derivation that its own model falsifies, after the paper's soundness lemma."""

from collections.abc import Sequence
from typing import NamedTuple

from ..logic.kripke import Rejected
from ..logic.logics import Logic, check_model
from .builtins import IRREGULAR
from .claims import Claims
from .derivation import Extraction, Line
from .ruleset import REFUTES


class Blame(NamedTuple):
    """At line `line`, `world` forces `formula` and should not, or the reverse; or else `frame` says what is wrong."""

    line: int
    world: int
    formula: int = -1
    forced: bool = False
    frame: str = ""


def first_false_line(lines: Sequence[Line], extraction: Extraction, logic: Logic, claims: Claims) -> Blame:
    model, origins = extraction
    goal = lines[0].sequent.goal
    forcing = model.forcing(goal.formula)
    worlds = {origin: w for w, origin in enumerate(origins)}
    above: list[set[int]] = []  # The worlds that each line speaks of: its own, or the nearest in its derivation.
    for number, line in enumerate(lines):
        above.append({worlds[number]} if number in worlds else set().union(*(above[p] for p in line.premises)))
    below: list[set[int]] = [set() for _ in lines]  # The nearest worlds that are derived from each line.
    for number in reversed(range(len(lines))):
        for premise in lines[number].premises:
            below[premise] |= {worlds[number]} if number in worlds else below[number]

    def unforced(formulas: int, world: int) -> list[int]:
        return [f for f in goal.indexes(formulas) if not forcing[f] >> world & 1]

    for number, (sequent, clause, _) in enumerate(lines):
        if number in worlds:
            world = worlds[number]
            for successor in model.worlds[world].successors:
                if lost := unforced(sequent.raw("gamma") & goal.atoms, successor):
                    return Blame(number, successor, lost[0])
            try:
                check_model(model.generated(world)[0], logic)
            except Rejected as error:
                return Blame(number, world, frame=str(error))
        if (claimed := claims.of(sequent.relation.name, sequent.row)) and claimed.kind == REFUTES:
            under = set().union(*(above[p] for p in lines[number].premises))
            if clause.kind != "world" and len(under) != 1:
                count = f"{len(under)} worlds side by side" if under else "no world"
                return Blame(number, -1, frame=f"it speaks of one world, but is no `world` rule, and rests on {count}")
            (world,) = above[number]
            if missing := unforced(claimed.left, world):
                return Blame(number, world, missing[0])
            if forced := [f for f in goal.indexes(claimed.right) if forcing[f] >> world & 1]:
                return Blame(number, world, forced[0], forced=True)
        elif sequent.relation.name == IRREGULAR:
            left, right = sequent.raw("sigma") | sequent.raw("theta"), goal.index[sequent.raw("right")]
            for world in sorted(above[number]):
                if missing := unforced(left, world):
                    return Blame(number, world, missing[0])
            # Σ ; Θ → C speaks of each new world that forces Σ and keeps within Σ ∪ Θ.
            for world in sorted(below[number]):
                within = lines[origins[world]].sequent.raw("gamma") | left == left
                if within and not unforced(sequent.raw("sigma"), world) and forcing[right] >> world & 1:
                    return Blame(number, world, right, forced=True)
    return Blame(len(lines) - 1, model.root, goal.formula.root, forced=True)
