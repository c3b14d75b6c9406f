"""Holds each line of a refutation against its own model, after the paper's soundness lemma."""

from collections.abc import Sequence
from typing import NamedTuple

from ..datalog.program import MAKING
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


def first_misfit(lines: Sequence[Line], extraction: Extraction, claims: Claims, logic: Logic | None) -> Blame | None:
    """The first line that the model does not bear out. `logic` is given unless the model is known to be one of it."""
    model, origins = extraction
    goal, count = claims.goal, len(origins)
    forcing = model.forcing(goal.formula)
    # As a matrix of digits, whose columns are cut out at the speed of C.
    digits = "".join([format(forcing[f], f"0{count}b") for f in reversed(goal.index)])
    forced = [int(digits[count - 1 - world :: count], 2) for world in range(count)]
    worlds = {origin: w for w, origin in reversed(list(enumerate(origins)))}
    above: list[set[int]] = []  # The worlds that each line speaks of: its own, or the nearest in its derivation.
    for number, line in enumerate(lines):
        above.append({worlds[number]} if number in worlds else set().union(*(above[p] for p in line.premises)))
    below: list[set[int]] = [set() for _ in lines]  # The nearest worlds that are derived from each line.
    for number in reversed(range(len(lines))):
        for premise in lines[number].premises:
            below[premise] |= {worlds[number]} if number in worlds else below[number]

    for number, (sequent, clause, premises, _) in enumerate(lines):
        if logic and number in worlds:
            world = worlds[number]
            for successor in () if logic.modal else model.worlds[world].successors:
                if lost := sequent.raw("gamma") & goal.atoms & ~forced[successor]:
                    return Blame(number, successor, goal.indexes(lost)[0])
            try:
                check_model(model.generated(world)[0], logic)
            except Rejected as error:
                return Blame(number, world, frame=str(error))
        if claimed := claims.of(sequent.relation.name, sequent.row):
            if model.conditions and not above[number]:
                return Blame(number, -1, frame="it speaks of a world that is in no cluster yet")
            under = set().union(*(above[p] for p in premises))
            if claimed.kind != REFUTES:
                if logic:
                    continue
                return Blame(number, -1, frame="it speaks of all worlds")
            if clause.kind not in MAKING and len(under) != 1:
                rests = f"{len(under)} worlds side by side" if under else "no world"
                return Blame(number, -1, frame=f"it speaks of one world, but is no `world` rule, and rests on {rests}")
            (world,) = above[number]
            if missing := claimed.left & ~forced[world]:
                return Blame(number, world, goal.indexes(missing)[0])
            if held := claimed.right & forced[world]:
                return Blame(number, world, goal.indexes(held)[0], forced=True)
        elif sequent.relation.name == IRREGULAR:
            sigma, right = sequent.raw("sigma"), sequent.raw("right")
            left = sigma | sequent.raw("theta")
            for world in sorted(above[number]):
                if missing := left & ~forced[world]:
                    return Blame(number, world, goal.indexes(missing)[0])
            # Σ ; Θ → C speaks of each new world that forces Σ and keeps within Σ ∪ Θ.
            for world in sorted(below[number]):
                within = lines[origins[world]].sequent.raw("gamma") | left == left
                if within and not sigma & ~forced[world] and forced[world] >> right & 1:
                    return Blame(number, world, goal.index[right], forced=True)
    return None
