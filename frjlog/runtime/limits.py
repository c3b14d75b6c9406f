"""Time and memory limits that hold in every phase, in any thread.

A watchdog thread raises an exception inside the working thread, as Ctrl-C does. So neither the checkers nor
generated code nor pyDatalog has to look at a clock.
"""

import _thread
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from importlib import import_module
from time import monotonic
from types import ModuleType
from typing import TypeVar

from . import process

T = TypeVar("T")
TIMEOUT, MEMORY = 60.0, 4096
_POLL = 0.02
_REPEAT = 0.25  # Seconds after which the exception is raised again, in case a finaliser or a library swallowed it.
_NO_LIMITS = (
    "this Python has no ctypes, so limits hold only in the main thread: call from there, or set both limits to 0"
)


class LimitReached(Exception):
    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


class _Stop(BaseException):
    """Not an Exception, so that `except Exception` lets it through."""


class _Quiet:
    """While limits strike, keeps Python from printing one that arrives inside a finaliser, where it is lost."""

    def __init__(self) -> None:
        self._lock = _thread.allocate_lock()
        self._users = 0
        self._hook = sys.unraisablehook

    def count(self, change: int) -> None:
        with self._lock:
            if not self._users:
                hook = self._hook = sys.unraisablehook
                sys.unraisablehook = lambda lost: None if lost.exc_type is _Stop else hook(lost)
            self._users += change
            if not self._users:
                sys.unraisablehook = self._hook


_quiet = _Quiet()


def _ctypes() -> ModuleType | None:
    try:
        return import_module("ctypes")
    except ImportError:
        return None


@contextmanager
def _stopper() -> Iterator[Callable[[], object]]:
    """What another thread calls to raise `_Stop` in this one."""
    worker = _thread.get_ident()
    # In a process that is all ours a signal disturbs nobody, and saves the time to import ctypes.
    if not process.is_ours() and (ctypes := _ctypes()):
        yield lambda: ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(worker), ctypes.py_object(_Stop))
        return
    import signal

    def stop(*_: object) -> None:
        raise _Stop

    number = getattr(signal, "SIGURG", signal.SIGABRT)  # It is only simulated, and nothing else sends it.
    try:
        previous = signal.signal(number, stop)
    except ValueError:
        raise RuntimeError(_NO_LIMITS) from None
    try:
        yield lambda: _thread.interrupt_main(number)
    finally:
        signal.signal(number, previous)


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

    def at_most(self, seconds: float) -> "Limits":
        """These limits, and no more than so long from now; 0 is no further limit."""
        shorter = Limits(seconds, 0)
        shorter._deadline, shorter._ceiling = min(shorter._deadline, self._deadline), self._ceiling
        return shorter

    def _exceeded(self) -> str | None:
        if monotonic() >= self._deadline:
            return "timeout"
        return "memory" if self._ceiling and resident_megabytes() > self._ceiling else None

    def check(self) -> None:
        """For code that waits on other threads, and so must not be struck at any instant."""
        if reason := self._exceeded():
            raise LimitReached(reason)

    def run(self, work: Callable[[], T]) -> T:
        unlimited = self._deadline == float("inf") and not self._ceiling
        with nullcontext(lambda: None) if unlimited else _stopper() as stop:
            return self._watched(work, stop)

    def _watched(self, work: Callable[[], T], stop_worker: Callable[[], object]) -> T:
        # Bare locks and threads: the classes of `threading` are Python code, which an exception can leave half done.
        starting, running, gate = (_thread.allocate_lock() for _ in range(3))
        reasons: list[str] = []
        armed = True

        def watch() -> None:
            starting.release()
            while armed and not running.acquire(timeout=_REPEAT if reasons else _POLL):
                if reason := self._exceeded():
                    with gate:
                        if armed:
                            _quiet.count(1)
                            reasons.append(reason)
                            stop_worker()

        starting.acquire()
        running.acquire()
        try:
            try:
                _thread.start_new_thread(watch, ())
                starting.acquire()  # Until it runs, a thread bears our identity, and could get our exception.
                return work()
            finally:
                with gate:
                    armed = False
                running.release()  # An exception that was sent before the gate closed arrives here at the latest.
        except _Stop as stop:
            armed = False
            raise LimitReached(reasons[0]) from stop
        except MemoryError:
            pass  # Leaving this block frees what the work held.
        finally:
            if reasons:
                _quiet.count(-len(reasons))
        raise LimitReached("memory")
