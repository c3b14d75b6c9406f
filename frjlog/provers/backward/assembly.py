"""Puts a proof together when a branch closes, from those entries of the trail that it used."""

from ...goal.numbering import Goal
from ...logic.formula import AND, IMP, OR
from .links import Part
from .sketch import Learnt, Lemma, Sketch
from .trail import ASSUMED, Trail


def conclude(goal: Goal, trail: Trail, right: int, start: int) -> Lemma:
    """The proof of `right`, which the trail has proved, from what was assumed or is older than the entry `start`."""
    used: set[int] = set()
    sketches: dict[int, Sketch] = {}
    sketch = _right_rules(goal, trail, right, used, sketches)
    # Newest first, each hypothesis gives way to the formula that a left rule took it from.
    for f in reversed(trail.entries[start:]):
        if f in used and (main := trail.source[f]) is not None and main != ASSUMED:
            used.remove(f)
            if goal.kind[main] == IMP:
                sketch = ("l-imp", main, _right_rules(goal, trail, goal.first[main], used, sketches), sketch)
            else:
                if trail.source[goal.first[main]] == main:
                    used.discard(goal.first[main])
                sketch = ("l-and", main, sketch)
            used.add(main)
    return Lemma(used, right, sketch)


def _right_rules(goal: Goal, trail: Trail, top: int, used: set[int], sketches: dict[int, Sketch]) -> Sketch:
    """The proof of `top` by right rules, from axioms and lemmas. It adds its hypotheses to `used`."""
    todo = [top]
    while todo:
        f = todo.pop()
        if f in sketches:
            continue
        reason = trail.proved[f]
        if isinstance(reason, Learnt):
            used.update(reason.used)
            sketches[f] = reason.sketch
        elif not isinstance(reason, Part):
            used.add(f)
            sketches[f] = ("l-false",) if f == goal.false else ("ax",)
        elif goal.kind[f] == AND:
            a, b = goal.first[f], goal.second[f]
            if a in sketches and b in sketches:
                sketches[f] = ("r-and", sketches[a], sketches[b])
            else:
                todo += (f, a, b)
        elif reason.part not in sketches:
            todo += (f, reason.part)
        elif goal.kind[f] == OR:
            sketches[f] = ("r-or", reason.part, reason.parent, sketches[reason.part])
        else:
            sketches[f] = ("r-imp", sketches[reason.part])
    return sketches[top]
