"""CaDiCaL 1.9.5, with its proof in LRAT: each clause that it derives, with those that give it by unit propagation.

This uses python-sat's extension module, which is not a documented interface: its wrapper cannot ask for LRAT, and takes
over Ctrl-C. So pyproject.toml pins the version, and tests/provers/test_clausal.py tests all that is relied on here.
"""

import weakref
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from typing import Any

from ...runtime.trampoline import Call
from .trace import SolverFailed, Trace

# Shrinking learnt clauses made the solver many times slower on counting problems, and no faster on the others.
_OPTIONS = {"lrat": 1, "binary": 0, "chrono": 0, "shrink": 0}
# Between two slices Python runs, and a limit or Ctrl-C can stop the search.
_SLICE = 2_000_000  # Conflicts times variables; and propagations, which may be as many.
_FEWEST, _MOST = 100, 2000  # Conflicts in a slice, unless they prove dear.


@contextmanager
def guarded() -> Iterator[None]:
    """Around all work with the solver. Another build of python-sat may lack a function, or write another trace."""
    try:
        yield
    except (ImportError, AttributeError, TypeError, LookupError, ValueError, OSError, SystemError) as error:
        raise SolverFailed(f"python-sat did not work as expected ({type(error).__name__}: {error})") from None


class Cadical:
    """Clauses are numbered as in the proof. The solver takes numbers for itself too, and does not tell which."""

    def __init__(self, clauses: Iterable[Sequence[int]], variables: int, traced: bool = True) -> None:
        """These clauses are numbered from 1. None may be a unit or repeat a literal, for those take further numbers."""
        self.work = 0  # In the units of `Meter`.
        self._sat = sat = import_module("pysolvers")
        self._solver = sat.cadical195_new()
        for option, value in _OPTIONS.items():
            sat.cadical195_set(self._solver, option, value * (traced or option != "lrat"))
        self._trace = Trace(partial(sat.cadical195_tracepr, self._solver), sat.flushpr) if traced else None
        weakref.finalize(self, _release, sat, self._solver, self._trace)
        self._variables = variables
        self._conflicts = max(1, min(_MOST, _SLICE // variables))  # For the next slice.
        self._propagations = 0
        for clause in clauses:
            sat.cadical195_add_cl(self._solver, clause)

    def add(self, clause: Sequence[int]) -> bytes | None:
        """Adds a clause, and returns its number; or None if the solver has no use for it."""
        if not self._trace:
            self._sat.cadical195_add_cl(self._solver, clause)
            return None
        start = self._trace.end()
        # A repeated literal makes the solver derive the clause without it, and that line tells the number.
        self._sat.cadical195_add_cl(self._solver, [*clause, clause[0]])
        lines = (line.split() for line in self.lines(start))
        return next((b"%d" % (int(line[0]) - 1) for line in lines if line[1] != b"d"), None)

    def glance(self, assumptions: Sequence[int]) -> bool:
        """Whether one slice finds a model. If not, there may still be one."""
        return self._slice(assumptions) > 0

    def solve(self, assumptions: Sequence[int], slices: int = -1) -> Call[bool | None]:
        """It cannot be interrupted, so it works in slices, and offers a pause after each. None if they run out."""
        while slices:
            status, slices = self._slice(assumptions), slices - 1
            yield None
            if status:
                return status > 0
        return None

    def _slice(self, assumptions: Sequence[int]) -> int:
        """1 if there is a model, -1 if there is none, and 0 if the conflicts ran out."""
        self._sat.cadical195_cbudget(self._solver, self._conflicts)
        status: int = self._sat.cadical195_solve_lim(self._solver, assumptions, 0)
        counts = self._sat.cadical195_acc_stats(self._solver)
        self.work = 100 * counts["conflicts"] + counts["propagations"] // 2
        spent, self._propagations = counts["propagations"] - self._propagations, counts["propagations"]
        if not status:
            most = max(_FEWEST, min(_MOST, _SLICE // self._variables))
            self._conflicts = max(1, min(most, 2 * self._conflicts, self._conflicts * _SLICE // (spent + 1)))
            if self._trace:
                self._trace.end()
        return status

    def model(self) -> list[int]:
        return self._sat.cadical195_model(self._solver) or []

    def core(self, assumptions: Sequence[int]) -> list[int]:
        return self._sat.cadical195_core(self._solver, assumptions) or []

    def derive(self, core: Sequence[int]) -> Call[int]:
        """Makes the solver write down that these literals cannot all hold, which it does not do for assumptions.

        It derives the negation of a new variable that implies them all. That variable is returned.
        """
        self._variables += 1
        for literal in core:
            self._sat.cadical195_add_cl(self._solver, [-self._variables, literal])
        satisfiable = yield self.solve([self._variables])
        assert not satisfiable
        return self._variables

    def lines(self, start: int = 0) -> list[bytes]:
        """`number literals 0 premises 0` for a derived clause, and `number d ...` for deleted ones."""
        return self._trace.lines(start) if self._trace else []


def _release(sat: Any, solver: object, trace: Trace | None) -> None:
    sat.cadical195_del(solver, trace and trace.descriptor)
    if trace:
        trace.close()
