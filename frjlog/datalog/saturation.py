"""Bottom-up evaluation, the same for both engines.

All clauses but the `world` rules run to a fixpoint; then the `world` rules fire once, all against that state; and
so on. A fact is *pending* from its derivation until the clauses have been given it, and *unfired* until the `world`
rules have.
"""

from collections.abc import Callable, Container, Sized
from contextlib import suppress
from functools import partial
from itertools import filterfalse
from operator import attrgetter
from time import perf_counter
from typing import NamedTuple

from ..runtime.budget import Meter, OutOfWork
from .compiled import CompiledJoins, Engine
from .database import FULL, Database, metered_resources
from .program import MAKING, NUMBER, Builtins, Program, Row
from .store import Fact, Resource

_SUBSUMED = attrgetter("subsumed")


class Tally:
    """What one clause has done."""

    __slots__ = ("attempts", "conclusions", "kept", "seconds")

    def __init__(self) -> None:
        self.attempts = self.conclusions = self.kept = 0
        self.seconds = 0.0


class _Done(Exception):
    pass


class _Order(NamedTuple):
    worlds: tuple[int, ...]
    others: tuple[int, ...]
    priorities: tuple[tuple[int, int], ...]  # For each clause: its relation's stratum, and its column of steps or -1.


def _order(program: Program) -> _Order:
    """A relation waits for those that it reads, and a fold for its earlier steps: fewer facts are derived in vain."""
    worlds = tuple(i for i, clause in enumerate(program.clauses) if clause.kind in MAKING)
    others = tuple(i for i, clause in enumerate(program.clauses) if clause.kind not in MAKING)
    reads = program.reads(program.clauses[i] for i in others)
    heads = (program.relations[clause.head.name] for clause in program.clauses)
    steps = ((len(reads[head.name]), head.types.index(NUMBER) if NUMBER in head.types else -1) for head in heads)
    return _Order(worlds, others, tuple(steps))


class Saturation:
    def __init__(
        self,
        program: Program,
        builtins: Builtins,
        meter: Meter,
        engine: Engine = CompiledJoins,
        subsumption: str = FULL,
        timed: bool = False,
    ) -> None:
        self.program = program
        self.tallies = [Tally() for _ in program.clauses]
        self.rounds: list[list[Fact]] = []  # The new conclusions of named rules, batch by batch.
        self.firings = 0
        self.resources = metered_resources(builtins, meter)
        self.database = Database(program, self.resources, meter, subsumption)
        self._meter, self._subsumption, self._timed, self._engine = meter, subsumption, timed, engine

    def run(
        self, watched: Container[str], done: Callable[[Fact], bool], firings: int, enough: Callable[[], bool]
    ) -> None:
        """Saturates, unless a new fact of a `watched` relation says that it is `done`.

        Before a firing, it also ends if `enough` says so, or so many `firings` are done.
        """
        program, add, meter, retired = self.program, self.database.add, self._meter, self.database.retired
        order = program.cached("order", partial(_order, program))
        clauses = list(zip(program.clauses, self.tallies, order.priorities, strict=True))
        pending: dict[tuple[int, int], list[Fact]] = {}
        unfired: list[Fact] = []
        named: list[Fact] = []  # Of this batch.

        def conclude(number: int, row: Row, premises: tuple[Fact, ...]) -> None:
            clause, tally, (stratum, step) = clauses[number]
            tally.conclusions += 1
            if fact := add(row, clause, premises):
                tally.kept += 1
                meter.spent += 20
                pending.setdefault((stratum, row[step] if step >= 0 else 0), []).append(fact)
                unfired.append(fact)
                if clause.name:
                    if not named:
                        self.rounds.append(named)
                    named.append(fact)
                if fact.relation in watched and done(fact):
                    raise _Done

        services = self._services() | {("conclude",): conclude}
        others = self._engine(program, order.others, self.resources, services)
        worlds = self._engine(program, order.worlds, self.resources, services)
        stale: list[Fact] = []  # Subsumed since the last firing.
        with suppress(_Done):
            others.start()
            while pending or not (enough() or (self.firings and (not unfired or self.firings == firings))):
                named = []
                if retired:
                    others.retire(retired)
                    stale += retired
                    retired.clear()
                if pending:
                    others.advance(filterfalse(_SUBSUMED, pending.pop(min(pending))))
                    continue
                worlds.retire(stale)
                # Chosen now: a world of this firing may subsume a premise of another, which must still be made.
                facts, unfired, stale = list(filterfalse(_SUBSUMED, unfired)), [], []
                self.firings += 1
                if self.firings == 1:
                    worlds.start()
                worlds.advance(facts)

    def _services(self) -> dict[Resource, object]:
        meter = self._meter

        def spend(rows: Sized, tally: Tally) -> Sized:
            tally.attempts += (size := len(rows))
            meter.spent += size + 2  # As `charge`, without the call.
            if meter.spent > meter.budget:
                raise OutOfWork
            return rows

        def choose(tally: Tally) -> bool:
            tally.attempts += 1
            meter.charge(5)
            return True

        services: dict[Resource, object] = {("tally", n): tally for n, tally in enumerate(self.tallies)}
        return services | {("spend",): spend, ("choose",): choose} | ({("clock",): perf_counter} if self._timed else {})

    def compact(self) -> Database:
        """The database without subsumed facts."""
        if self._subsumption == FULL:
            return self.database
        compact = Database(self.program, self.resources, self._meter)
        for facts in self.database.facts.values():
            for fact in facts:
                compact.add(fact.row, fact.clause, fact.premises)
        return compact
