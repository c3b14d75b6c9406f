"""Many problems, each under its own limits, on any executor."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from functools import lru_cache
from typing import Any, NamedTuple

from ..frj.ruleset import RuleSet
from ..logic.formula import Formula
from ..logic.logics import Logic
from ..runtime.calls import as_finished
from ..runtime.isolation import IsolatedExecutor
from ..runtime.limits import Limits
from ..solve.answers import FAULTS, INVALID, UNKNOWN, VALID
from ..solve.options import Options
from ..solve.run import solve
from ..syntax.logics import show_logic
from ..syntax.parser import parse
from ..syntax.plain.printer import ASCII, Printer
from ..syntax.problems import tptp
from ..syntax.reading import Reading
from ..syntax.source import InputError
from .problems import Problem

_LONGEST = 1000


class Task(NamedTuple):
    """All that a worker needs, rules included: editing the file during a run changes nothing."""

    problem: Problem
    rules: RuleSet
    options: Options
    timeout: float
    memory: float

    @property
    def logic(self) -> Logic:
        return self.options.logic or self.rules.logic

    def blank_row(self) -> "Row":
        return Row(
            self.problem.name, self.problem.family, self.rules.name, logic=show_logic(self.logic), by_rules=False
        )


class Row(NamedTuple):
    """`reason` is that of an unknown verdict, or `error` for bad input, or `crash`; `message` explains those two."""

    problem: str
    family: str
    rules: str
    verdict: str = UNKNOWN
    certified: bool = False
    reason: str | None = None
    expected: str | None = None
    strategy: str | None = None
    derived: int | None = None
    kept: int | None = None
    subsumed: int | None = None
    rounds: int | None = None
    worlds: int | None = None
    height: int | None = None
    seconds: float = 0.0
    message: str | None = None
    logic: str | None = None  # None in the rows of release 1.0, where it is that of the rules.
    by_rules: bool | None = None
    warning: str | None = None
    note: str | None = None
    formula: str | None = None  # As it was read; empty if it is long.
    visited: int | None = None  # Sequents, by a backward search in printed rules.
    steps: int | None = None  # Of the derivation.

    @property
    def mismatch(self) -> bool:
        return self.verdict != UNKNOWN and self.expected not in (None, self.verdict)

    @property
    def status(self) -> str:
        return self.reason or self.verdict

    @property
    def faulty(self) -> bool:
        return self.reason in FAULTS


def run_task(task: Task) -> Row:
    problem, rules = task.problem, _warm(task.rules, task.options)
    row = task.blank_row()
    text = ""

    def read() -> Reading:
        nonlocal text
        reading, text = problem.read()
        return reading

    try:
        solution = solve(read, rules, task.options, Limits(task.timeout, task.memory))
    except InputError as error:
        return row._replace(reason="error", message=str(error))
    statistics = solution.statistics
    model = solution.model if solution.verdict == INVALID else None
    measures: dict[str, Any] = statistics.counts | (
        {"worlds": len(model.worlds), "height": model.height()} if model else {}
    )
    return row._replace(
        verdict=solution.verdict,
        certified=solution.certified,
        reason=solution.reason,
        expected=problem.expected or _expected(text, solution.logic),
        logic=show_logic(solution.logic),
        formula=_short(solution.formula) if solution.formula else None,
        by_rules=solution.by_rules,
        steps=len(solution.derivation) or None,
        note=" ".join(solution.remarks.notes) or None,
        warning="\n".join(solution.warnings) or None,
        strategy=statistics.strategy,
        seconds=round(statistics.seconds, 4),
        **measures,
    )


def _short(formula: Formula) -> str:
    text = Printer(formula, ASCII).clipped(formula.root, _LONGEST + 1)
    return "" if len(text) > _LONGEST or text.endswith("…") else text


def _expected(text: str, logic: Logic) -> str | None:
    """ILTP's status is about IPL. "Valid" carries over to stronger logics, and "invalid" to the weaker one."""
    if logic.modal and (own := tptp.modal_status(text, show_logic(logic))):
        return own
    status = tptp.status(text)
    carries = not logic.minimal if status == VALID else logic == logic.base
    return status if carries else None


@lru_cache(32)
def _warm(rules: RuleSet, options: Options) -> RuleSet:
    """This process's copy, with grammars and clauses compiled, so that the first row's time is like the others'."""
    solve(lambda: Reading(parse("p")), rules, options, Limits(1))
    return rules


def run_batch(tasks: Iterable[Task], executor: Executor) -> Iterator[tuple[int, Row]]:
    """Each task's number and row, as it finishes. Only our own local workers are known to see the user's files."""
    if not isinstance(executor, IsolatedExecutor):
        tasks = (task._replace(problem=task.problem.packed()) for task in tasks)
    for number, task, future in as_finished(executor, run_task, tasks, lambda task: task.problem.size()):
        try:
            row = future.result()
        except TimeoutError:
            row = task.blank_row()._replace(reason="timeout", seconds=task.timeout)
        except Exception as error:
            row = task.blank_row()._replace(reason="crash", message=str(error))
        yield number, row


class Summary(NamedTuple):
    family: str
    problems: int
    valid: int
    invalid: int
    unknown: int
    mismatches: int
    seconds: float


def summarise(rows: Sequence[Row]) -> list[Summary]:
    """One line per family, and the total."""
    families: dict[str, list[Row]] = {}
    for row in rows:
        families.setdefault(row.family, []).append(row)
    return [
        Summary(
            name,
            len(group),
            sum(row.verdict == VALID for row in group),
            sum(row.verdict == INVALID for row in group),
            sum(row.verdict == UNKNOWN for row in group),
            sum(row.mismatch for row in group),
            sum(row.seconds for row in group),
        )
        for name, group in [*families.items(), ("total", list(rows))]
    ]
