"""Budgets, counted in work and not in seconds, so that runs can be repeated."""

from collections.abc import Sized
from typing import TypeVar

S = TypeVar("S", bound=Sized)


class OutOfWork(Exception):
    """The budget is spent."""


class Meter:
    def __init__(self, budget: float = float("inf")) -> None:
        self.budget = budget
        self.spent = 0
        self.attempts = 0  # Premises tried, and choices made by enumerators.

    def charge(self, work: int) -> None:
        self.spent += work
        if self.spent > self.budget:
            raise OutOfWork

    def scan(self, rows: S) -> S:
        self.attempts += len(rows)
        self.charge(len(rows) + 2)
        return rows

    def compare(self, rows: S) -> S:
        self.charge(len(rows) + 2)
        return rows
