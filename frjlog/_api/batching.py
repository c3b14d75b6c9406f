"""Many problems under one rule set."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from typing import Any

from ..lab.batch import Row, Task, run_batch
from ..lab.problems import Collected, Problem, collect
from ..logic.modal.frames import LOGICS
from ..render.reports import comparison
from ..runtime.limits import MEMORY, TIMEOUT
from ..solve.options import Options, check_options
from ..solve.run import read
from ..syntax.logics import show_logic
from ..syntax.source import Source, not_one_of, plain_lines, printable
from .functions import FormulaLike, RulesLike, asked_logic, check_notation, given, limits, rule_set
from .values import Formula, Report
from .workers import Scheduler, Workers

__all__ = ["Batch", "Row", "Study", "batch", "collect"]


class Batch(Report):
    """The answer of `batch`."""

    def __init__(self, rows: list[Row], warnings: Iterable[str]) -> None:
        self._rows, self._warnings = rows, tuple(warnings)

    @property
    def rows(self) -> list[dict[str, Any]]:
        """One per problem, in their order, as in `jsonl` output."""
        return [row._asdict() for row in self._rows]

    @property
    def warnings(self) -> tuple[str, ...]:
        """About files that were passed over. Those about a formula are in its row."""
        return self._warnings

    def render(self, format: str = "text", *, fragment: bool = False) -> str:
        """As `text`, `csv`, `jsonl` or `latex`."""
        if format not in comparison.TABLE_FORMATS:
            raise not_one_of("format", format, comparison.TABLE_FORMATS)
        return comparison.batch_table(self._rows, format, fragment)


def batch(
    problems: FormulaLike | Iterable[FormulaLike],
    rules: RulesLike = "frj",
    *,
    logic: str | None = None,
    axioms: Iterable[FormulaLike] = (),
    notation: str = "auto",
    column: str | None = None,
    timeout: float = TIMEOUT,
    memory: float = MEMORY,
    jobs: int = 1,
    scheduler: Scheduler = None,
    executor: Executor | None = None,
    strategy: str = "auto",
    engine: str = "compiled",
    subsumption: str = "full",
    progress: Callable[[int, int], None] | None = None,
) -> Batch:
    """Decides each problem under its own limits. A path may be a list or a folder. Bad input costs one row.

    They run on `jobs` worker processes; or on a Dask `scheduler`, given as a Client or an address; or on your
    `executor`. `progress` is called with the number of problems finished and the number in all.
    """
    settings = {"strategy": strategy, "engine": engine, "subsumption": subsumption}
    study = Study(rules, timeout, memory, logic, axioms, notation, **settings)
    todo, warnings = problems_of(problems, notation, column, strict=False)
    rows = {}
    with Workers(jobs, scheduler, executor).started(timeout) as pool:
        for number, row in study.run(todo, pool):
            rows[number] = row
            if progress:
                progress(len(rows), len(todo))
    return Batch([rows[number] for number in range(len(todo))], warnings)


def problems_of(
    formulas: FormulaLike | Iterable[FormulaLike], notation: str, column: str | None, strict: bool
) -> Collected:
    """If `strict`, a mistake in a string is reported at once."""
    check_notation(notation)
    problems, warnings = [], []
    for formula in [formulas] if isinstance(formulas, str | Formula | os.PathLike) else formulas:
        if isinstance(formula, os.PathLike):
            found = collect([formula], notation, column)
            problems += found.problems
            warnings += found.warnings
            continue
        later = isinstance(formula, str) and not strict
        text = Source("<formula>", plain_lines(str(formula))) if later else read(given(formula, notation))
        problems.append(Problem(" ".join(str(formula).split()), "formula", text, notation))
    return Collected(problems, warnings)


class Study:
    """What a batch asks about each problem. It checks its options at once, before any work is done."""

    def __init__(
        self,
        rules: RulesLike,
        timeout: float,
        memory: float,
        logic: str | None,
        axioms: Iterable[FormulaLike],
        notation: str,
        **settings: Any,
    ) -> None:
        check_notation(notation)
        self._rules, self._limits = rule_set(rules), (timeout, memory)
        self._options = Options(proof="any", logic=asked_logic(logic, axioms, notation, self._rules), **settings)
        check_options(self._rules, self._options)
        limits(timeout, memory)

    def conflict(self, earlier: Iterable[Row]) -> str | None:
        """Why these rows of an earlier run cannot stand beside ours, if they cannot."""
        own = show_logic(self._rules.logic)
        logic = show_logic(self._options.logic) if self._options.logic else own
        for row in earlier:
            if row.rules != self._rules.name:
                return f"its rows are for the rules {printable(row.rules)}, not {self._rules.name}"
            by_file = not self._options.logic and not self._rules.logic.modal and row.logic in LOGICS
            if (row.logic or own) != logic and not by_file:
                return f"its rows are for the logic {printable(row.logic or own)}, not {logic}"
        return None

    def run(self, problems: Iterable[Problem], executor: Executor) -> Iterator[tuple[int, Row]]:
        """Each problem's number and row, as it finishes."""
        return run_batch((Task(problem, self._rules, self._options, *self._limits) for problem in problems), executor)
