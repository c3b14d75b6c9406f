"""What a backward search asks of whoever turns its failures into refutations."""

from collections.abc import Callable, Iterator, Sequence
from typing import Protocol, TypeVar

from ..logic.formula import OR
from .numbering import Goal

R = TypeVar("R")

Failures = dict[int, int | R | None]
"""Why Ω → C failed, by C: the part of C that failed with it, or the refutation of a regular premise.

A prime formula needs no reason, and a disjunction fails with both parts.
"""


class Refuter(Protocol[R]):
    def known(self, right: int, psi: int) -> R | None:
        """An earlier refutation that covers Ψ ⇒ C."""

    def axiom(self, right: int) -> None:
        """Makes known what refutes this prime formula without any premise."""

    def lift(self, premise: R, right: int, psi: int) -> R:
        """Refutes Ψ ⇒ C, given the refutation of its premise under R∧ or R⊃."""

    def join(self, right: int, omega: int, choices: Sequence[int], failures: Failures[R]) -> R:
        """Refutes the critical sequent Ω ⇒ C, given that Ω → A failed for each of its choices."""


def upwards(
    goal: Goal, choices: Sequence[int], failures: Failures[R], done: Callable[[int], bool]
) -> Iterator[tuple[int, R | None]]:
    """The failed formulas under the choices, parts first, each with the refutation of its regular premise, if any."""
    seen: set[int] = set()
    todo = list(reversed(choices))
    while todo:
        f = todo.pop()
        if f < 0:
            reason = failures.get(~f)
            yield ~f, None if isinstance(reason, int) else reason
        elif f not in seen:
            seen.add(f)
            if not done(f):
                todo.append(~f)
                if goal.kind[f] == OR:
                    todo += (goal.second[f], goal.first[f])
                elif isinstance(part := failures.get(f), int):
                    todo.append(part)
