"""What a search is asked, and all that it finds."""

from collections.abc import Sequence
from typing import NamedTuple

from ..datalog.program import Clause
from ..datalog.saturation import Tally
from ..frj.derivation import Line, Sequent
from ..frj.ruleset import RuleSet
from ..frj.soundness import Blame
from ..logic.formula import Formula
from ..logic.kripke import Model
from ..logic.proof import Proof

VALID, INVALID, UNKNOWN = "valid", "invalid", "unknown"
UNSOUND, INCOMPLETE = "unsound", "incomplete"
LIMITS = ("timeout", "memory")  # The other reasons for an unknown verdict.
ENGINES = ("compiled", "pydatalog")
STRATEGIES = ("auto", "saturate", "goal")
SUBSUMPTIONS = ("full", "forward", "after")
CALCULI = ("gbu", "g3i")


class Options(NamedTuple):
    engine: str = "compiled"
    strategy: str = "auto"
    subsumption: str = "full"
    proof: str | None = None
    raw_model: bool = False
    fewest_worlds: bool = False
    trace: bool = False
    profile: bool = False
    whole: bool = False  # Saturate to the end, and keep the database.


class Unprovable(NamedTuple):
    """A Gbu(G) sequent, by indexes into the formula's table."""

    regular: bool
    left: list[int]
    right: int


class Outcome:
    """Filled in as the search goes, so that a limit leaves the statistics. The verdict is set last."""

    def __init__(self, rules: RuleSet, options: Options) -> None:
        self.rules = rules
        self.options = options
        self.formula: Formula | None = None  # None if a limit came before it was read.
        self.verdict = UNKNOWN
        self.reason: str | None = None
        self.certified = False
        self.least_height = False
        self.fewest_worlds: bool | None = None  # Whether the minimum was proved, if it was asked for.
        self.classically_valid: bool | None = None
        # With the reason `unsound`, the model that failed; with `incomplete`, the one that was missed.
        self.model: Model | None = None
        self.origins: Sequence[int] = ()  # For each world, its line of the derivation, if it has one.
        self.derivation: Sequence[Line] = ()
        self.proof: Proof | None = None
        self.blame: Blame | None = None
        self.stuck: Unprovable | None = None
        self.notes: list[str] = []
        self.database: dict[str, list[Sequent]] | None = None
        self.trace: list[list[Line]] = []  # Premises are numbered through all rounds.
        self.strategy = options.strategy
        self.tallies: Sequence[Tally] = ()
        self.counts: dict[str, int] = {}
        self.seconds = 0.0

    def profile(self) -> list[tuple[Clause, Tally]]:
        return list(zip(self.rules.program.clauses, self.tallies, strict=False))

    def busiest(self) -> tuple[Clause, Tally] | None:
        """The clause that produced most; or one that produced nothing, if its attempts outnumber all conclusions."""
        entries = self.profile()
        total = sum(tally.conclusions for _, tally in entries)
        barren = [entry for entry in entries if not entry[1].conclusions and entry[1].attempts > 1000 + total]
        busy = barren or [entry for entry in entries if entry[1].conclusions]
        return max(busy, key=lambda entry: (entry[1].conclusions, entry[1].attempts), default=None)
