"""Many calls on any executor, with only so many under way at a time."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from queue import Empty, SimpleQueue
from typing import Generic, NamedTuple, TypeVar

from .limits import Limits

A = TypeVar("A")
T = TypeVar("T")
_UNDER_WAY = 256  # Or the executor's `capacity`, if it has a larger one.
_MOST_BYTES = 2**28  # Of the arguments under way.


class Lost(Exception):
    """Workers died while they held the call. It may be to blame, or another that they held."""


class Unavailable(Exception):
    """No call can be made any more. The message says why."""


class Finished(NamedTuple, Generic[A, T]):
    number: int
    argument: A
    future: Future[T]


def as_finished(
    executor: Executor,
    function: Callable[[A], T],
    arguments: Iterable[A],
    size: Callable[[A], int] = lambda _: 0,
    limits: Limits | None = None,
) -> Iterator[Finished[A, T]]:
    """A call that was `Lost` is made again alone, so that only the one to blame fails."""
    done: SimpleQueue[Finished[A, T]] = SimpleQueue()
    running: dict[int, Future[T]] = {}
    suspects: list[tuple[int, A]] = []
    waiting, load, alone = enumerate(arguments), 0, False

    def start(number: int, argument: A) -> int:
        future = running[number] = executor.submit(function, argument)
        future.add_done_callback(lambda _: done.put(Finished(number, argument, future)))
        return size(argument)

    try:
        while True:
            if suspects and not running:
                load, alone = start(*suspects.pop(0)), True
            room = max(_UNDER_WAY, getattr(executor, "capacity", 0))
            while not (suspects or alone) and len(running) < room and load < _MOST_BYTES and done.empty():
                if (entry := next(waiting, None)) is None:
                    break
                load += start(*entry)
            if not running:
                return
            finished = _next(done, limits)
            del running[finished.number]
            load -= size(finished.argument)
            if isinstance(error := finished.future.exception(), Unavailable):
                raise error
            if isinstance(error, Lost) and not alone:
                suspects.append(finished[:2])
            else:
                alone = False
                yield finished
    finally:
        for future in running.values():
            future.cancel()


def _next(queue: SimpleQueue[T], limits: Limits | None) -> T:
    while True:
        if limits:
            limits.check()
        try:
            return queue.get(timeout=0.1)
        except Empty:
            continue


def in_order(calls: Iterable[Finished[A, T]]) -> Iterator[Finished[A, T]]:
    early: dict[int, Finished[A, T]] = {}
    wanted = 0
    for finished in calls:
        early[finished.number] = finished
        while wanted in early:
            yield early.pop(wanted)
            wanted += 1
