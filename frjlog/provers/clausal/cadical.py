"""CaDiCaL 1.9.5, with its proof in LRAT: each clause that it derives, with those that give it by unit propagation.

This uses python-sat's extension module, which is not a documented interface: its wrapper cannot ask for LRAT, and takes
over Ctrl-C. So pyproject.toml pins the version, and tests/provers/test_clausal.py tests all that is relied on here.
"""

import os
import tempfile
import weakref
from collections.abc import Iterable, Sequence
from typing import IO

import pysolvers

from ...runtime.trampoline import Call

# Shrinking learnt clauses made the solver many times slower on counting problems, and no faster on the others.
_OPTIONS = {"lrat": 1, "binary": 0, "chrono": 0, "shrink": 0}
_SLICE = 2_000_000  # Conflicts times variables, between two returns to Python, where a limit or Ctrl-C can stop it.


class Cadical:
    """Clauses are numbered as in the proof. The solver takes numbers for itself too, and does not tell which."""

    def __init__(self, clauses: Iterable[Sequence[int]], variables: int) -> None:
        """These clauses are numbered from 1. None may be a unit or repeat a literal, for those take further numbers."""
        self.work = 0  # In the units of `Meter`.
        self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (it lives as long as the solver)
        self._solver = pysolvers.cadical195_new()
        for option, value in _OPTIONS.items():
            pysolvers.cadical195_set(self._solver, option, value)
        self._tracer = pysolvers.cadical195_tracepr(self._solver, self._file)
        weakref.finalize(self, _release, self._solver, self._file)
        self._variables = variables
        for clause in clauses:
            pysolvers.cadical195_add_cl(self._solver, clause)

    def add(self, clause: Sequence[int]) -> bytes | None:
        """Adds a clause, and returns its number; or None if the solver has no use for it."""
        start = self._end()
        # A repeated literal makes the solver derive the clause without it, and that line tells the number.
        pysolvers.cadical195_add_cl(self._solver, [*clause, clause[0]])
        lines = (line.split() for line in self.lines(start))
        return next((b"%d" % (int(line[0]) - 1) for line in lines if line[1] != b"d"), None)

    def glance(self, assumptions: Sequence[int]) -> bool:
        """Whether one slice finds a model. If not, there may still be one."""
        return self._slice(assumptions) > 0

    def solve(self, assumptions: Sequence[int]) -> Call[bool]:
        """The solver cannot be interrupted, so it works in slices, and offers a pause after each."""
        while True:
            status = self._slice(assumptions)
            yield None
            if status:
                return status > 0

    def _slice(self, assumptions: Sequence[int]) -> int:
        """1 if there is a model, -1 if there is none, and 0 if the conflicts ran out."""
        pysolvers.cadical195_cbudget(self._solver, max(100, min(2000, _SLICE // self._variables)))
        status: int = pysolvers.cadical195_solve_lim(self._solver, assumptions, 0)
        counts = pysolvers.cadical195_acc_stats(self._solver)
        self.work = 100 * counts["conflicts"] + counts["propagations"] // 2
        return status

    def model(self) -> list[int]:
        return pysolvers.cadical195_model(self._solver) or []

    def core(self, assumptions: Sequence[int]) -> list[int]:
        return pysolvers.cadical195_core(self._solver, assumptions) or []

    def derive(self, core: Sequence[int]) -> Call[int]:
        """Makes the solver write down that these literals cannot all hold, which it does not do for assumptions.

        It derives the negation of a new variable that implies them all. That variable is returned.
        """
        self._variables += 1
        for literal in core:
            pysolvers.cadical195_add_cl(self._solver, [-self._variables, literal])
        satisfiable = yield self.solve([self._variables])
        assert not satisfiable
        return self._variables

    def _end(self) -> int:
        pysolvers.flushpr(self._tracer)
        return self._file.seek(0, os.SEEK_END)

    def lines(self, start: int = 0) -> list[bytes]:
        """`number literals 0 premises 0` for a derived clause, and `number d ...` for deleted ones."""
        self._end()
        self._file.seek(start)
        return self._file.readall().splitlines()


def _release(solver: object, file: IO[bytes]) -> None:
    pysolvers.cadical195_del(solver, file)
    file.close()
