"""Which of the named logics hold a formula."""

from collections.abc import Callable
from functools import cache
from time import monotonic
from typing import NamedTuple

from ..frj.ruleset import RuleSet
from ..logic.formula import Formula
from ..runtime.limits import LimitReached, Limits
from ..solve.answers import UNKNOWN, VALID, Stopped
from ..solve.options import Options
from ..solve.run import solve
from ..solve.solution import Solution, Statistics
from ..syntax.logics import read_logic
from ..syntax.reading import Reading

# Each logic, after those that it includes, with the strongest of them. tests/lab/test_classify.py certifies this order.
INCLUDES = {
    "minimal": (),
    "ipl": ("minimal",),
    "kp": ("ipl",),
    "scott": ("ipl",),
    "bd3": ("ipl",),
    "bw2": ("kp",),
    "kc": ("kp", "scott"),
    "bd2": ("scott", "bd3"),
    "lc": ("bw2", "kc"),
    "g4": ("lc", "bd3"),
    "ht": ("g4", "bd2"),
    "classical": ("ht",),
}
# Most formulas are settled at the two ends. Axioms without a frame condition come last: their search need not end.
_ORDER = ("classical", "ipl", "minimal", "lc", "kc", "bd2", "bd3", "ht", "g4", "bw2", "scott", "kp")
_MODAL = {
    "k": (),
    "d": ("k",),
    "k4": ("k",),
    "t": ("d",),
    "gl": ("k4",),
    "kd45": ("d", "k4"),
    "b": ("t",),
    "s4": ("t", "k4"),
    "s5": ("b", "s4", "kd45"),
}
_MODAL_ORDER = ("s5", "gl", "k", "s4", "b", "kd45", "t", "k4", "d")


def includes(name: str) -> tuple[str, ...]:
    return (INCLUDES | _MODAL)[name]


class Membership(NamedTuple):
    logic: str
    verdict: str
    solution: Solution | None = None  # Of the logic's own run, unless the verdict follows from another's.
    follows_from: str | None = None


class Classification(NamedTuple):
    formula: Formula | None  # None if a limit came before it was read.
    entries: list[Membership]

    def weakest(self) -> list[str]:
        """Among the logics that are known to hold the formula."""
        holding = [entry.logic for entry in self.entries if entry.verdict == VALID]
        return [name for name in holding if not any(other in includes(name) for other in holding)]


@cache
def included(name: str) -> frozenset[str]:
    """The logics that are weaker than this one."""
    return frozenset(includes(name)).union(*map(included, includes(name)))


def classify(read: Callable[[], Reading], rules: RuleSet, timeout: float, memory: float) -> Classification:
    """The logics share the time. One that runs out of its share is tried again if the others leave it more."""
    limits = Limits(timeout, memory)
    try:
        reading = limits.run(read)
    except LimitReached as limit:
        stopped = Solution(rules, Options(), None, Stopped(limit.reason), Statistics(rules, "auto"))
        return Classification(None, [Membership(name, UNKNOWN, stopped) for name in INCLUDES])
    modal = reading.formula.is_modal() or bool(reading.logic)
    reading = reading._replace(logic="")  # The question is about all logics.
    entries = {name: Membership(name, UNKNOWN) for name in (_MODAL if modal else INCLUDES)}
    shares, waiting = dict.fromkeys(entries, 0.0), list(_MODAL_ORDER if modal else _ORDER)
    while waiting:
        share = timeout and max(timeout - (monotonic() - limits.started), 1e-9) / len(waiting)
        name = waiting.pop(0)
        if timeout and share < 1.5 * shares[name]:
            continue
        solution = solve(lambda: reading, rules, Options(proof="any", logic=read_logic(name)), limits.at_most(share))
        entries[name], shares[name] = Membership(name, solution.verdict, solution), share
        waiting += [name] * (solution.reason == "timeout")
        for other in entries if solution.certified else ():
            follows = name in included(other) if solution.verdict == VALID else other in included(name)
            if follows and entries[other].verdict == UNKNOWN:
                entries[other] = Membership(other, solution.verdict, follows_from=name)
        waiting = [other for other in waiting if entries[other].verdict == UNKNOWN]
    return Classification(reading.formula, list(entries.values()))
