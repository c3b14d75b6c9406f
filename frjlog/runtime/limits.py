"""Time and memory limits that hold in every phase, in any thread.

A watchdog thread raises an exception inside the working thread, as Ctrl-C does. So neither the checkers nor
generated code nor pyDatalog has to look at a clock.
"""

import _thread
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from time import monotonic, sleep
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
        return sys.modules.get("ctypes") or import_module("ctypes")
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
        file = os.open("/proc/self/statm", os.O_RDONLY)  # A file object would take longer than a small formula.
        try:
            return int(os.read(file, 100).split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20
        finally:
            os.close(file)
    except OSError:
        if sys.platform == "win32":
            return 0
        import resource

        # Elsewhere only the peak is known; macOS gives it in bytes.
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


class _Watchdog:
    """One thread for all runs, because starting one takes as long as a small formula. It ends when it has been idle."""

    def __init__(self) -> None:
        self.watches: set[Callable[[], None]] = set()
        self._running = False
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._forget)

    def _forget(self) -> None:
        self.watches, self._running = set(), False

    def add(self, watch: Callable[[], None]) -> None:
        self.watches.add(watch)
        if not self._running:
            # Bare locks and threads: those of `threading` are Python code, which an exception can leave half done.
            starting = _thread.allocate_lock()
            starting.acquire()
            _thread.start_new_thread(self._run, (starting.release,))
            starting.acquire()  # Until it runs, a thread bears our identity, and could get our exception.

    def _run(self, started: Callable[[], None]) -> None:
        self._running = True
        started()
        while True:
            sleep(_POLL)
            # In this order, whoever adds a watch is seen here, or sees that no thread runs.
            self._running = False
            if not self.watches:
                return
            self._running = True
            for watch in list(self.watches):
                watch()


_watchdog = _Watchdog()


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
        if self._deadline == float("inf") and not self._ceiling:
            return self._watched(work, None)  # With no thread, of which a browser has none.
        with _stopper() as stop:
            return self._watched(work, stop)

    def _watched(self, work: Callable[[], T], stop_worker: Callable[[], object] | None) -> T:
        gate = _thread.allocate_lock()
        reasons: list[str] = []
        armed, due = True, 0.0

        def watch() -> None:
            nonlocal due
            if not armed:
                _watchdog.watches.discard(watch)
            elif monotonic() >= due and (reason := self._exceeded()):
                with gate:
                    if armed and stop_worker:
                        due = monotonic() + _REPEAT
                        _quiet.count(1)
                        reasons.append(reason)
                        stop_worker()

        try:
            try:
                if stop_worker:
                    _watchdog.add(watch)
                return work()
            finally:
                with gate:
                    armed = False
                # An exception that was sent before the gate closed arrives in this call at the latest.
                _watchdog.watches.discard(watch)
        except _Stop as stop:
            armed = False
            raise LimitReached(reasons[0]) from stop
        except MemoryError:
            pass  # Leaving this block frees what the work held.
        finally:
            if reasons:
                _quiet.count(-len(reasons))
        raise LimitReached("memory")
