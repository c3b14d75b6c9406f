"""An answer, with its question and with what was seen on the way."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from ..datalog.program import Clause, Printed, Row
from ..datalog.saturation import Tally
from ..frj.derivation import Extraction, Line, Sequent, Unprovable
from ..frj.ruleset import RuleSet
from ..frj.soundness import Blame
from ..logic.formula import Formula
from ..logic.kripke import Model
from ..logic.logics import Logic
from ..logic.proof import Instance
from ..logic.verdicts import AnyProof, Countermodel, Theorem
from ..syntax.plain.doubts import doubts, modal_doubts
from ..syntax.reading import Reading
from .answers import (
    INCOMPLETE,
    INVALID,
    NO_MODEL,
    UNKNOWN,
    UNSOUND,
    VALID,
    Answer,
    AnyLine,
    FalseClaim,
    Incomplete,
    Misderived,
    NoModel,
    Proved,
    Refuted,
    Stopped,
    Unrefuted,
    Unsound,
)
from .options import Options

if TYPE_CHECKING:
    from ..sequents.rules import Shown


def growth_of(rule: Printed) -> str:
    return f"The rule {rule.name} ({rule.place}) keeps making larger formulas."


class Statistics:
    """The one thing that a search updates as it goes, so that a limit leaves it. No verdict depends on it."""

    def __init__(self, rules: RuleSet, strategy: str) -> None:
        self.strategy = strategy
        self.tallies: Sequence[Tally] = ()
        self.counts: dict[str, int] = {}
        self.seconds = 0.0
        self.limit: str | None = None  # That ended the run, perhaps after it had a verdict.
        self.growing: Printed | None = None  # The rule that has made most formulas larger than it took apart.
        self.mishaps: list[str] = []  # For the user, whatever the answer.
        self._clauses = rules.clauses

    def snapshot(self) -> "Statistics":
        other = object.__new__(Statistics)
        vars(other).update(vars(self))
        return other

    def solver_failed(self, why: str) -> None:
        self.mishaps[:] = [f"The SAT solver was given up: {why}."]

    def profile(self) -> list[tuple[Clause | Printed, Tally]]:
        return list(zip(self._clauses, self.tallies, strict=False))

    def busiest(self) -> tuple[Clause | Printed, Tally] | None:
        """The clause that produced most; or one that produced nothing, if its attempts outnumber all conclusions."""
        entries = self.profile()
        if self.growing:
            return next(entry for entry in entries if entry[0] is self.growing)
        total = sum(tally.conclusions for _, tally in entries)
        barren = [entry for entry in entries if not entry[1].conclusions and entry[1].attempts > 1000 + total]
        busy = barren or [entry for entry in entries if entry[1].conclusions]
        return max(busy, key=lambda entry: (entry[1].conclusions, entry[1].attempts), default=None)


class Remarks(NamedTuple):
    """What a run of the rules shows besides the answer."""

    database: Mapping[str, list[Sequent]] | None = None
    trace: Sequence[Sequence[Line]] = ()  # Premises are numbered through all rounds.
    marks: Mapping[tuple[str, Row], str] = {}  # Of the database's facts, by `blame.marks`.
    stuck: Unprovable | None = None
    missing: "Shown | None" = None  # The valid sequent at which printed rules get stuck.
    doubt: tuple[str, Unprovable] | None = None  # In an audit: a rule, and a provable sequent that it covers.
    notes: tuple[str, ...] = ()
    # If the rules ran under instances of axioms, or made new formulas: a table that has those; and the instances.
    table: Formula | None = None
    instances: Sequence[Instance] = ()

    def noting(self, note: str) -> "Remarks":
        return self._replace(notes=(*self.notes, note))


class Solution(NamedTuple):
    rules: RuleSet
    options: Options
    formula: Formula | None  # None if a limit came before it was read.
    answer: Answer
    statistics: Statistics
    remarks: Remarks = Remarks()
    reading: Reading | None = None  # Of the formula, from the user's text.

    @property
    def logic(self) -> Logic:
        return self.options.logic or self.rules.logic

    @property
    def theorem(self) -> Theorem | None:
        """The verdict's, or the one that was missed."""
        match self.answer:
            case Proved(theorem) | Incomplete(Theorem() as theorem):
                return theorem
        return None

    @property
    def table(self) -> Formula | None:
        """The formula, in a table that also has all that the evidence speaks of."""
        return self.remarks.table or (self.theorem.formula if self.theorem else self.formula)

    @property
    def instances(self) -> Sequence[Instance]:
        return self.theorem.proof.instances if self.theorem else self.remarks.instances

    @property
    def by_rules(self) -> bool:
        """Whether the rules derived the verdict, or saturated without the opposite one."""
        match self.answer:
            case Proved(by_rules=by_rules):
                return by_rules
            case Refuted(derivation=derivation, unproved=unproved):
                return bool(derivation) or unproved
        return isinstance(self.answer, Unrefuted)

    @property
    def warnings(self) -> tuple[str, ...]:
        if not self.reading:
            return ()
        found = doubts(self.reading) if self.verdict == INVALID else ()
        return self.reading.warnings + found + (modal_doubts(self.reading) if self.logic.modal else ())

    @property
    def verdict(self) -> str:
        match self.answer:
            case Proved() | Unrefuted():
                return VALID
            case Refuted():
                return INVALID
        return UNKNOWN

    @property
    def reason(self) -> str | None:
        """Of an unknown verdict."""
        match self.answer:
            case Unsound():
                return UNSOUND
            case NoModel():
                return NO_MODEL
            case Incomplete():
                return INCOMPLETE
            case Stopped(reason):
                return reason
        return None

    @property
    def certified(self) -> bool:
        return isinstance(self.answer, Proved | Refuted)

    @property
    def least_height(self) -> bool:
        return isinstance(self.answer, Refuted) and self.answer.least == self.answer.countermodel.model.height()

    @property
    def model(self) -> Model | None:
        """The one to show: the countermodel, or the one that was missed, or the one that failed the check."""
        match self.answer:
            case Refuted(countermodel) | Incomplete(Countermodel() as countermodel):
                return countermodel.model
            case Misderived(extraction=Extraction(model)) | Misderived(countermodel=Countermodel(model=model)):
                return model
        return None

    @property
    def proof(self) -> AnyProof | None:
        return self.theorem.proof if self.theorem else None

    @property
    def derivation(self) -> Sequence[AnyLine]:
        return self.answer.derivation if isinstance(self.answer, Proved | Refuted | Misderived) else ()

    @property
    def marks(self) -> Counter[str]:
        """How many of the facts that are shown bear each mark."""
        shown = chain(self.derivation, *self.remarks.trace)
        lines = {line.sequent.key: line.mark for line in shown if line.mark}
        return Counter({**lines, **self.remarks.marks}.values())

    @property
    def origins(self) -> Sequence[int]:
        match self.answer:
            case Refuted(origins=origins) | Misderived(extraction=Extraction(origins=origins)):
                return origins
        return ()

    @property
    def blame(self) -> FalseClaim | Blame | None:
        return self.answer.blame if isinstance(self.answer, Misderived) else None
