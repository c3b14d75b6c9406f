"""Budgets, counted in work and not in seconds, so that runs can be repeated."""

from collections.abc import Callable, Sized
from enum import Enum
from typing import NoReturn, TypeVar

T = TypeVar("T")
S = TypeVar("S", bound=Sized)


class OutOfWork(Exception):
    """The budget is spent. Only `within` catches this."""


class Meter:
    def __init__(self, budget: float = float("inf")) -> None:
        self.budget = budget
        self.spent = 0
        self.mishap = ""  # Why the work ended before the budget did, if it has.

    def charge(self, work: int) -> None:
        self.spent += work
        if self.spent > self.budget:
            raise OutOfWork

    def compare(self, rows: S) -> S:
        self.charge(len(rows) + 2)
        return rows


class Miss(Enum):
    """The two ways in which a bounded search finds nothing. Only the first says anything about what was sought."""

    NONE = "there is none"
    OUT_OF_BUDGET = "out of budget"

    def __bool__(self) -> NoReturn:
        raise TypeError("a bounded search has three answers: compare with Miss.NONE and Miss.OUT_OF_BUDGET")


def within(budget: float | Meter, search: Callable[[Meter], T | None]) -> T | Miss:
    """Runs a search that returns None if there is nothing to find. Several searches can share a meter."""
    try:
        found = search(budget if isinstance(budget, Meter) else Meter(budget))
    except OutOfWork:
        return Miss.OUT_OF_BUDGET
    return Miss.NONE if found is None else found
