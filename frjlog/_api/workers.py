"""Where many calls run: on local worker processes, on a Dask cluster, or on the caller's executor."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple

from ..solve.options import require
from ..syntax.source import InputError, printable

if TYPE_CHECKING:
    from concurrent.futures import Executor

Scheduler = Any
"""A Dask `Client`, or the address of a scheduler. Dask is an extra, so its types cannot be named."""


class Workers(NamedTuple):
    jobs: int = 1
    scheduler: Scheduler = None
    executor: "Executor | None" = None

    def check(self) -> None:
        if self.jobs < 1:
            raise InputError("error: jobs must be 1 or more")
        if self.scheduler is not None and (self.jobs > 1 or self.executor):
            raise InputError(
                "error: a scheduler has its own workers, so it cannot be combined with jobs or an executor"
            )
        if not (self.scheduler is None or isinstance(self.scheduler, str) or _is_client(self.scheduler)):
            raise TypeError(f"a scheduler is an address or a Dask Client, not {type(self.scheduler).__name__}")

    @contextmanager
    def started(self, timeout: float) -> Iterator["Executor"]:
        """Leaving the block stops all calls. A worker that misses its own time limit is killed a little later."""
        from ..runtime.calls import Unavailable
        from ..runtime.isolation import IsolatedExecutor

        self.check()
        patience = timeout + 3 if timeout else None
        scheduler = self.executor if _is_client(self.executor) else self.scheduler
        if self.executor and scheduler is None:
            yield self.executor
            return
        try:
            with ExitStack() as stack:
                executor = (
                    IsolatedExecutor(self.jobs, patience) if scheduler is None else _cluster(scheduler, patience, stack)
                )
                stack.callback(executor.shutdown, cancel_futures=True)
                yield executor
        except Unavailable as error:
            raise InputError(f"error: {printable(str(error))}") from None


def _is_client(value: object) -> bool:
    return hasattr(value, "get_executor")


def _cluster(scheduler: Scheduler, patience: float | None, stack: ExitStack) -> "Executor":
    require("distributed", "cluster", "a scheduler")
    from ..runtime.cluster import ClusterExecutor, connected

    return ClusterExecutor(
        stack.enter_context(connected(scheduler)) if isinstance(scheduler, str) else scheduler, patience
    )
