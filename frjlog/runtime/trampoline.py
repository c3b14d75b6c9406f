"""Recursion without Python's stack: a function yields the call that it wants, and is sent the result.

It may also yield None, which offers a pause. That is how two searches take turns without threads.
"""

from collections.abc import Callable, Generator
from typing import Any, Generic, Literal, TypeVar

from .budget import Miss

T = TypeVar("T")
Call = Generator[Any, Any, T]


class Resumable(Generic[T]):
    def __init__(self, call: Call[T]) -> None:
        self._stack: list[Call[Any]] = [call]

    def resume(self, pause: Callable[[], bool]) -> T | Literal[Miss.OUT_OF_BUDGET]:
        """Runs to the end, or to the first offer of a pause at which `pause` says so."""
        stack = self._stack
        value: Any = None
        while stack:
            try:
                call = stack[-1].send(value)
            except StopIteration as finished:
                stack.pop()
                value = finished.value
                continue
            value = None
            if call is not None:
                stack.append(call)
            elif pause():
                return Miss.OUT_OF_BUDGET
        result: T = value
        return result


def run(call: Call[T]) -> T:
    result = Resumable(call).resume(lambda: False)
    assert result is not Miss.OUT_OF_BUDGET
    return result
