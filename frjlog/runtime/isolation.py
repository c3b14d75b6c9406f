"""An executor whose calls run in processes that can die or hang at the cost of that one call."""

import contextlib
import gc
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from . import process
from .limits import resident_megabytes

P = ParamSpec("P")
T = TypeVar("T")
_START = "import sys; sys.path.append(sys.argv[1]); from frjlog.runtime.isolation import serve; serve()"
_REUSE_BELOW = 150  # Megabytes. A larger worker is replaced, so that no problem inherits another's memory.


class Crashed(Exception):
    pass


class IsolatedExecutor(Executor):
    """Calls must pickle. One that outlasts `patience` seconds is killed, and raises TimeoutError."""

    def __init__(self, jobs: int, patience: float | None) -> None:
        self._threads = ThreadPoolExecutor(jobs)
        self._patience = patience
        self._lock = threading.Lock()
        self._idle: list[subprocess.Popen[bytes]] = []
        self._all: set[subprocess.Popen[bytes]] = set()
        self._closed = False

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        return self._threads.submit(self._call, (fn, args, kwargs))

    def _worker(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._closed:
                raise Crashed("the run was stopped")
            if self._idle:
                return self._idle.pop()
            # In a session of its own, so that Ctrl-C reaches only this process, which then stops the workers.
            command = [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[2])]
            worker = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True)
            self._all.add(worker)
            return worker

    def _call(self, call: object) -> Any:
        worker, hung = self._worker(), threading.Event()
        assert worker.stdin and worker.stdout

        def kill() -> None:
            hung.set()
            worker.kill()

        timer = threading.Timer(min(self._patience or threading.TIMEOUT_MAX, threading.TIMEOUT_MAX), kill)
        timer.start()
        try:
            pickle.dump(call, worker.stdin)
            worker.stdin.flush()
            failed, result, reusable = pickle.load(worker.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self._stop(worker)
            raise (
                TimeoutError if hung.is_set() else Crashed(f"the worker ended with status {worker.returncode}")
            ) from None
        finally:
            timer.cancel()
        if reusable and not hung.is_set():
            self._idle.append(worker)
        else:
            self._stop(worker)
        if failed:
            raise Crashed(result)
        return result

    def _stop(self, worker: subprocess.Popen[bytes]) -> None:
        worker.kill()
        with contextlib.suppress(OSError), worker:
            self._all.discard(worker)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """With `cancel_futures`, running calls are killed too."""
        if cancel_futures:
            with self._lock:
                self._closed = True
                for worker in list(self._all):
                    worker.kill()
        self._threads.shutdown(cancel_futures=cancel_futures)
        for worker in list(self._all):
            self._stop(worker)


def serve() -> None:
    """A worker. It ends when its parent does, even in the middle of a call."""
    from queue import SimpleQueue

    calls: SimpleQueue[Any] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                calls.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    gc.set_threshold(*process.LAZY_COLLECTION)
    while True:
        function, args, kwargs = calls.get()
        process.abandoned = []
        try:
            answer = False, function(*args, **kwargs)
        except Exception as error:
            answer = True, f"{type(error).__name__}: {error}"
        sys.stdout.buffer.write(pickle.dumps((*answer, resident_megabytes() < _REUSE_BELOW)))
        sys.stdout.buffer.flush()
