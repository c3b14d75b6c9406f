"""A whole command under one time limit: loading the rules, deciding, and rendering the result."""

from collections.abc import Callable
from time import monotonic
from typing import NamedTuple, Protocol

from ..frj.derivation import FALSE
from ..runtime.limits import LimitReached
from ..solve.answers import Stopped
from ..solve.options import Options
from ..solve.solution import Remarks, Solution, Statistics
from .functions import limits
from .values import Result, Rules

_GRACE = 0.3  # Seconds past the time limit that a result in hand gets for being written out.
_VERDICT_GRACE = 3.0  # The same for a verdict that was found in time, and that a longer search did not improve.


class Solver(Protocol):
    def __call__(self, *, rules: Rules, timeout: float, memory: float) -> Result: ...


class Presentation(NamedTuple):
    format: str
    full: bool
    fragment: bool


def deliver(
    load: Callable[[], Rules], solve: Solver, presentation: Presentation, timeout: float, memory: float
) -> tuple[Result, str]:
    """The result and its text. One that cannot be written within the limits gives way to an unknown verdict."""
    format, full, fragment = presentation
    writing = limits(timeout and timeout + _GRACE, memory)
    rules = limits(timeout and timeout + 2 * _GRACE, memory).run(load)
    left = timeout and max(timeout - (monotonic() - writing.started), 1e-9)
    result = solve(rules=rules, timeout=left, memory=memory)
    if result._solution.statistics.limit:
        writing = limits(_GRACE if result.reason else _VERDICT_GRACE, 0)  # The stopped search still holds its memory.
    try:
        return result, writing.run(lambda: result.render(format, full=full, fragment=fragment))
    except LimitReached as limit:
        lost = _lost(result, limit.reason, format)
        return lost, lost.render(format, fragment=fragment)


def _lost(result: Result, reason: str, format: str) -> Result:
    """Without the formula, which may be what took so long to write."""
    solution = result._solution
    options = Options(logic=solution.options.logic)
    statistics = Statistics(solution.rules, options.strategy)
    statistics.tallies = solution.statistics.tallies
    answer = solution.answer if isinstance(solution.answer, Stopped) else Stopped(reason)
    remarks = Remarks().noting(f"It came while the result was written as {format}.")
    return Result(Solution(solution.rules, options, None, answer, statistics, remarks), result._name)


def shows_false_fact(result: Result) -> bool:
    return FALSE in result._solution.marks
