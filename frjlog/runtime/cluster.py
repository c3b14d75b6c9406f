"""An executor on Dask's distributed scheduler, which does all the scheduling.

A Dask worker is one process with many threads, so it hands each call on to a process of its own, as a local run does.
There the limits hold per call, and a crash or a hang leaves the worker alive.
"""

import asyncio
import pickle
import platform
import sys
import threading
import uuid
import zlib
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from time import monotonic
from typing import Any, ParamSpec, TypeVar

from distributed import Client, KilledWorker
from distributed import __version__ as dask_version

from .calls import Lost, Unavailable
from .isolation import Crashed, IsolatedExecutor

P = ParamSpec("P")
T = TypeVar("T")
CONNECTING = 5.0  # Seconds to wait for the scheduler, and then for a first worker.
RETURNING = 15.0  # And for a worker to come back when all are gone.
_POLL = 0.5


class _Runs:
    """On a Dask worker: the processes of each run."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._executors: dict[str, IsolatedExecutor] = {}
        self._busy: list[str] = []
        self._ended: set[str] = set()

    def call(self, run: str, patience: float | None, packed: bytes) -> tuple[str, Any]:
        function, args, kwargs = pickle.loads(zlib.decompress(packed))
        with self._lock:
            if run in self._ended:
                return "crash", "the run was stopped"
            if run not in self._executors:
                for idle in self._executors.keys() - self._busy:  # Its client may have been killed.
                    self._executors.pop(idle).shutdown()
                self._executors[run] = IsolatedExecutor(1024, patience)
            self._busy.append(run)
            future = self._executors[run].submit(function, *args, **kwargs)
        try:
            return "result", pickle.dumps(future.result())
        except TimeoutError:
            return "timeout", None
        except Crashed as error:
            return "crash", str(error)
        finally:
            with self._lock:
                self._busy.remove(run)

    def end(self, run: str) -> None:
        with self._lock:
            self._ended.add(run)
            executor = self._executors.pop(run, None)
        if executor:
            executor.shutdown(cancel_futures=True)


runs = _Runs()


@cache
def version() -> str:
    """With a checksum of the code: two checkouts can bear one number."""
    package, checksum = Path(__file__).parents[1], 0
    for name in sorted(path.relative_to(package).as_posix() for path in package.rglob("*.py")):
        checksum = zlib.crc32((package / name).read_text("utf-8").encode(), checksum)
    return f"{sys.modules['frjlog'].__version__} ({checksum:08x})"


def _remote() -> Callable[..., tuple[str, Any]]:
    """An inner function travels as code, so it also runs where frjlog is missing, or is too old to have this module."""

    def frjlog(expected: str, method: str = "", *arguments: object) -> tuple[str, Any]:
        from importlib import import_module

        found = "no frjlog"
        try:
            found = f"frjlog {import_module('frjlog').__version__}"
            cluster = import_module("frjlog.runtime.cluster")
            found = f"frjlog {cluster.version()}"
        except ImportError:
            return "version", found
        if found != expected:
            return "version", found
        try:
            return getattr(cluster.runs, method)(*arguments) if method else ("result", None)
        except Exception as error:  # Such as a full process table.
            return "crash", f"{type(error).__name__}: {error}"

    return frjlog


@contextmanager
def connected(address: str) -> Iterator[Any]:
    try:
        if not address.strip():  # Dask would start a cluster of its own.
            raise ValueError("the address is empty")
        client = Client(address, timeout=CONNECTING, set_as_default=False)
    except Exception as error:
        cause = str(error) or type(error).__name__
        raise Unavailable(f"cannot reach a Dask scheduler at {address}: {cause}") from None
    try:
        yield client
    finally:
        with suppress(Exception):
            client.close(timeout=2)


class ClusterExecutor(Executor):
    """Calls must pickle. One that outlasts `patience` seconds is killed, and raises TimeoutError."""

    def __init__(self, client: Any, patience: float | None) -> None:
        self._client, self._patience = client, patience
        if client.asynchronous or client.status != "running":
            raise Unavailable("the Dask client must be running, and not asynchronous")
        self._address = client.scheduler.address
        self._run, self._version, self._function = uuid.uuid4().hex, f"frjlog {version()}", _remote()
        self._open: dict[Future[Any], Any] = {}  # With Dask's future for each.
        self._failure: Unavailable | None = None
        self._closing = threading.Event()
        self.capacity = 0  # Calls to keep under way, so that no worker waits.
        self._workers: set[str] = set()
        self._checked: set[str] = set()
        self._await_workers(CONNECTING)
        for worker in self._new_workers():
            self._check_versions(worker)  # First, because code that travels to another Python can crash it.
            answer = self._ask(worker, client.run, self._function, self._version, on_error="ignore")
            if answer and answer[0] == "version":
                raise self._mismatch(f"the worker {worker}", answer[1])
        threading.Thread(target=self._watch, daemon=True).start()

    def _new_workers(self) -> list[str]:
        new, self._checked = sorted(self._workers - self._checked), self._checked | self._workers
        return new

    def _ask(self, worker: str, method: Callable[..., Any], *arguments: object, **keywords: object) -> Any:
        """None if the worker has left. Dask itself would wait minutes for one that is frozen."""
        try:
            answers = self._client.sync(method, *arguments, workers=[worker], callback_timeout=CONNECTING, **keywords)
        except TimeoutError:
            raise Unavailable(
                f"the worker {worker} has not answered for {CONNECTING:g} s; stop or restart it"
            ) from None
        except Exception:
            raise self._gone() from None
        answer = answers.get(worker)
        return None if isinstance(answer, Exception) else answer

    def _check_versions(self, worker: str) -> None:
        """A worker with another Dask dies of its first task."""
        answer = self._ask(worker, self._client.scheduler.broadcast, msg={"op": "versions"}, on_error="ignore")
        packages = answer["packages"] if answer else {}
        python = str(packages.get("python", platform.python_version())).split(".")[:3]
        if tuple(python[:2]) != platform.python_version_tuple()[:2]:
            raise Unavailable(
                f"the worker {worker} has Python {'.'.join(python)}, but this is {platform.python_version()}"
            )
        if (theirs := packages.get("distributed", dask_version)) != dask_version:
            raise Unavailable(
                f"the worker {worker} has Dask {theirs}, but this is Dask {dask_version}; install the same everywhere"
            )

    def _mismatch(self, worker: str, found: str) -> Unavailable:
        return Unavailable(f"{worker} has {found}, but this is {self._version}; install the same on every worker")

    def _gone(self) -> Unavailable:
        return Unavailable(f"the connection to the Dask scheduler at {self._address} was lost")

    def _await_workers(self, seconds: float) -> None:
        deadline = monotonic() + seconds
        while not self._closing.is_set():
            try:
                by_worker = self._client.sync(self._client.nthreads, callback_timeout=RETURNING)
            except Exception:
                raise self._gone() from None
            self._workers, self.capacity = set(by_worker), 4 * sum(by_worker.values())
            if by_worker:
                return
            if monotonic() > deadline:
                start = f"start one, on Dask {dask_version}, with: dask worker {self._address}"
                raise Unavailable(f"the Dask cluster has had no workers for {seconds:g} s; {start}")
            self._closing.wait(_POLL)

    def _watch(self) -> None:
        """Dask itself would wait for workers for ever."""
        try:
            while not self._closing.wait(_POLL):
                self._await_workers(RETURNING)
                for worker in self._new_workers():
                    self._check_versions(worker)
        except Unavailable as failure:
            self._failure = failure
            for future in self._open.copy():
                with suppress(InvalidStateError):
                    future.set_exception(failure)

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        # As bytes, so that Dask does not search the arguments for tasks.
        packed = zlib.compress(pickle.dumps((fn, args, kwargs)), 1)
        arguments = (self._version, "call", self._run, self._patience, packed)
        future: Future[T] = Future()
        try:
            sent = self._open[future] = self._client.submit(self._function, *arguments, pure=False)
        except Exception:
            raise self._gone() from None
        if self._failure:
            raise self._failure
        self._client.loop.add_callback(self._settle, future, sent)
        return future

    async def _settle(self, future: Future[Any], sent: Any) -> None:
        """Dask's own executor would never settle a call whose result is lost, and that fails when it is made again."""
        with suppress(InvalidStateError):  # It was cancelled, or the cluster has failed.
            try:
                future.set_result(self._unpacked(*await sent))
            except KilledWorker:
                future.set_exception(Lost("the Dask workers that ran it died"))
            except (CancelledError, asyncio.CancelledError):
                future.set_exception(self._gone())
            except Exception as error:
                future.set_exception(error if self._client.status == "running" else self._gone())
            finally:
                self._open.pop(future, None)

    def _unpacked(self, kind: str, value: Any) -> Any:
        if kind == "version":
            raise self._mismatch("a worker that joined during the run", value)
        if kind != "result":
            raise TimeoutError if kind == "timeout" else Crashed(value)
        return pickle.loads(value)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Cancels what is waiting, and kills what is running. The client stays open."""
        self._closing.set()
        with suppress(Exception):  # The cluster may be gone.
            if self._client.status == "running":
                self._client.sync(self._client.cancel, list(self._open.copy().values()), callback_timeout=CONNECTING)
                ending = (self._function, self._version, "end", self._run)
                self._client.sync(self._client.run, *ending, on_error="ignore", callback_timeout=CONNECTING)
