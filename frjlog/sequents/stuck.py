"""Where a calculus gets stuck on a valid sequent that it does not derive."""

from collections.abc import Callable

from ..goal.bitsets import members
from .matching import Goal
from .search import Search


def stuck_sequent(search: Search, goal: Goal, missed: Callable[[Goal], bool], valid: Callable[[Goal], bool]) -> Goal:
    """A small one that is `missed`: valid and not derivable. Each rule has an invalid premise there, or leads back."""
    while True:
        goal = _descend(search, goal, missed, valid)
        kind, zones = goal
        for z, f in [(z, f) for z, zone in enumerate(zones) for f in members(zone)]:
            fewer = (*zones[:z], zones[z] ^ 1 << f, *zones[z + 1 :])
            # A calculus for one formula on the right rightly lacks rules for none.
            if (fewer[z] or search.shapes.open[kind][z] or z < search.calculus.kinds[kind].left) and missed(
                (kind, fewer)
            ):
                zones = fewer
        if zones == goal[1] or _descend(search, (kind, zones), missed, valid) == goal:
            return goal
        goal = kind, zones


def _descend(search: Search, goal: Goal, missed: Callable[[Goal], bool], valid: Callable[[Goal], bool]) -> Goal:
    path = {goal}
    while True:
        matchers = (search.matchers[n] for n in search.calculus.searched if search.matchers[n].kind == goal[0])
        steps = ([subgoal.goal for subgoal in step.subgoals] for m in matchers for step in m.applications(goal[1]))
        onward = (p for premises in steps if path.isdisjoint(premises) and all(map(valid, premises)) for p in premises)
        if (premise := next(filter(missed, onward), None)) is None:
            return goal
        path.add(goal := premise)
