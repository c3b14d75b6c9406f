"""Time and memory limits that hold in every phase, in any thread.

A watchdog thread raises an exception inside the working thread, as Ctrl-C does. So neither the checkers nor
generated code nor pyDatalog has to look at a clock, and no signal handler or other setting is changed.
"""

import os
import sys
import threading
from collections.abc import Callable
from time import monotonic
from typing import TypeVar

T = TypeVar("T")
TIMEOUT, MEMORY = 60.0, 4096
_POLL = 0.02
_REPEAT = 0.25  # Seconds after which the exception is raised again, in case a finaliser or a library swallowed it.


class LimitReached(Exception):
    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


class _Stop(BaseException):
    """Not an Exception, so that `except Exception` lets it through."""


def resident_megabytes() -> float:
    try:
        with open("/proc/self/statm", "rb") as file:
            return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20
    except OSError:
        if sys.platform == "win32":
            return 0
        import resource

        # Elsewhere only the peak is known; macOS gives it in bytes.
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


class Limits:
    """Time counts from now, and memory from what the process holds now. 0 is no limit."""

    def __init__(self, timeout: float = TIMEOUT, memory: float = MEMORY) -> None:
        self.started = monotonic()
        self._deadline = self.started + timeout if timeout else float("inf")
        self._ceiling = memory + resident_megabytes() if memory else 0

    def _exceeded(self) -> str | None:
        if monotonic() >= self._deadline:
            return "timeout"
        return "memory" if self._ceiling and resident_megabytes() > self._ceiling else None

    def run(self, work: Callable[[], T]) -> T:
        worker, finished, gate = threading.get_ident(), threading.Event(), threading.Lock()
        reasons: list[str] = []

        def watch() -> None:
            while not finished.wait(_REPEAT if reasons else _POLL):
                if reason := self._exceeded():
                    import ctypes

                    with gate:
                        if not finished.is_set():
                            reasons.append(reason)
                            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(worker), ctypes.py_object(_Stop))

        watchdog = threading.Thread(target=watch, name="frjlog limits", daemon=True)
        try:
            try:
                watchdog.start()
                return work()
            finally:
                # An exception that was sent before the gate closed arrives in these calls at the latest.
                with gate:
                    finished.set()
                watchdog.join()
        except _Stop as stop:
            finished.set()
            raise LimitReached(reasons[0]) from stop
        except MemoryError:
            pass  # Leaving this block frees what the work held.
        raise LimitReached("memory")
