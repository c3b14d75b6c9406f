"""Bottom-up evaluation, the same for both engines.

All clauses but the `world` rules run to a fixpoint; then the `world` rules fire once, all against that state; and
so on. A fact is *pending* from its derivation until the clauses have been given it, and *unfired* until the `world`
rules have.
"""

from collections.abc import Callable, Iterator
from time import perf_counter

from ..runtime.budget import Meter
from .compiled import CompiledJoins, Conclusions, Engine
from .database import FULL, Database, metered_resources
from .program import MAKING, NUMBER, Builtins, Program
from .store import Fact


class Tally:
    """What one clause has done."""

    __slots__ = ("attempts", "conclusions", "kept", "seconds")

    def __init__(self) -> None:
        self.attempts = self.conclusions = self.kept = 0
        self.seconds = 0.0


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
        self._meter, self._subsumption, self._timed = meter, subsumption, timed
        worlds = [i for i, clause in enumerate(program.clauses) if clause.kind in MAKING]
        others = [i for i, clause in enumerate(program.clauses) if clause.kind not in MAKING]
        self._clauses = engine(program, others, self.resources, meter)
        self._worlds = engine(program, worlds, self.resources, meter)
        # A relation waits for those that it reads, and a fold for its earlier steps: fewer facts are derived only
        # to be subsumed.
        reads = program.reads(program.clauses[i] for i in others)
        self._priority = {
            name: (len(reads[name]), [i for i, kind in enumerate(relation.types) if kind == NUMBER][:1])
            for name, relation in program.relations.items()
        }
        self._pending: dict[tuple[int, int], list[Fact]] = {}
        self._unfired: list[Fact] = []
        self._retired: list[Fact] = []

    def facts(self, firings: int, enough: Callable[[], bool]) -> Iterator[Fact]:
        """Saturates, as far as it is read. Before a firing, it ends if `enough` says so or `firings` are done."""
        for batch in self._batches(firings, enough):
            named: list[Fact] = []
            for fact in self._absorb(batch):
                if fact.clause.name:
                    if not named:
                        self.rounds.append(named)
                    named.append(fact)
                yield fact

    def _batches(self, firings: int, enough: Callable[[], bool]) -> Iterator[Iterator[tuple[int, Conclusions]]]:
        yield self._clauses.start()
        while True:
            while self._pending:
                self._retire()
                facts = self._pending.pop(min(self._pending))
                yield self._clauses.advance(fact for fact in facts if not fact.subsumed)
            if enough() or (self.firings and (not self._unfired or self.firings == firings)):
                return
            self._retire()
            self._worlds.retire(self._retired)
            # Chosen now: a world of this firing may subsume a premise of another, which must still be made.
            facts, self._unfired, self._retired = [fact for fact in self._unfired if not fact.subsumed], [], []
            self.firings += 1
            yield self._fire(facts)

    def _fire(self, facts: list[Fact]) -> Iterator[tuple[int, Conclusions]]:
        if self.firings == 1:
            yield from self._worlds.start()
        yield from self._worlds.advance(facts)

    def _retire(self) -> None:
        retired = self.database.retired
        self._clauses.retire(retired)
        self._retired += retired
        retired.clear()

    def _absorb(self, batch: Iterator[tuple[int, Conclusions]]) -> Iterator[Fact]:
        add, meter = self.database.add, self._meter
        for number, conclusions in batch:
            clause, tally = self.program.clauses[number], self.tallies[number]
            attempts, start = meter.attempts, self._timed and perf_counter()
            try:
                for row, premises in conclusions:
                    tally.conclusions += 1
                    if fact := add(row, clause, premises):
                        tally.kept += 1
                        meter.charge(20)
                        stratum, step = self._priority[clause.head.name]
                        self._pending.setdefault((stratum, row[step[0]] if step else 0), []).append(fact)
                        self._unfired.append(fact)
                        yield fact
            finally:
                tally.attempts += meter.attempts - attempts + 1
                if start:
                    tally.seconds += perf_counter() - start

    def compact(self) -> Database:
        """The database without subsumed facts."""
        if self._subsumption == FULL:
            return self.database
        compact = Database(self.program, self.resources, self._meter)
        for facts in self.database.facts.values():
            for fact in facts:
                compact.add(fact.row, fact.clause, fact.premises)
        return compact
