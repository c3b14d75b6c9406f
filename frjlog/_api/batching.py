"""Many problems under one rule set."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from ..lab.batch import Row, Task, local_executor, run_batch
from ..lab.problems import Problem, collect
from ..solve.options import Options, check_options
from ..syntax.logics import show_logic
from ..syntax.source import printable
from .functions import asked_logic, limits
from .values import Rules

__all__ = ["Batch", "Row"]


class Batch:
    """It checks its options and finds its problems at once, before any work is done."""

    def __init__(
        self,
        paths: Iterable[str],
        rules: Rules,
        timeout: float,
        memory: float,
        logic: str | None,
        axioms: Iterable[str],
        notation: str,
        **settings: Any,
    ) -> None:
        self._rules, self._limits = rules._rules, (timeout, memory)
        self._options = Options(proof="any", logic=asked_logic(logic, axioms, notation, self._rules), **settings)
        check_options(self._rules, self._options)
        limits(timeout, memory)
        self.problems, self.warnings = collect(paths, notation)

    def conflict(self, earlier: Iterable[Row]) -> str | None:
        """Why these rows of an earlier run cannot stand beside ours, if they cannot."""
        own = show_logic(self._rules.logic)
        logic = show_logic(self._options.logic) if self._options.logic else own
        for row in earlier:
            if row.rules != self._rules.name:
                return f"its rows are for the rules {printable(row.rules)}, not {self._rules.name}"
            if (row.logic or own) != logic:
                return f"its rows are for the logic {printable(row.logic or own)}, not {logic}"
        return None

    @contextmanager
    def running(self, problems: Iterable[Problem], jobs: int) -> Iterator[Iterator[tuple[int, Row]]]:
        """Each problem's number and row, as it finishes. Leaving the block stops the workers."""
        executor = local_executor(jobs, self._limits[0])
        try:
            yield run_batch(
                (Task(problem, self._rules, self._options, *self._limits) for problem in problems), executor
            )
        finally:
            executor.shutdown(cancel_futures=True)
