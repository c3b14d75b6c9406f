"""Step 1 of deciding, the search: what every kind of calculus offers. Nothing that it says is believed."""

from collections.abc import Iterator, Sequence
from enum import Enum
from typing import TYPE_CHECKING, NamedTuple, Protocol

from ..datalog.program import Printed
from ..frj.derivation import Line
from ..frj.ruleset import RuleSet
from ..goal.numbering import Goal
from ..logic.kripke import Model
from ..logic.verdicts import AnyProof, Countermodel, Theorem
from ..runtime.budget import Meter, Miss
from .answers import AnyLine, Misderived
from .explanation import Explanation
from .solution import Remarks, Solution

if TYPE_CHECKING:
    from ..sequents.rules import Shown


class Said(Enum):
    """What a calculus makes of a goal. The values are the words of docs/architecture.md."""

    REFUTATION = "A refutation"
    PROOF = "A proof"
    FALSE_STEP = "A derivation with a false step"
    NO_MODEL = "A refutation whose model fails the check"
    NO_REFUTATION = "No refutation, from rules that refute"
    NO_PROOF = "No proof, from rules that prove"
    NEITHER = "Nothing, from rules that do both"
    OUT_OF_BUDGET = "Nothing within its budget"


class Attempt(NamedTuple):
    said: Said
    goal: Goal
    remarks: Remarks = Remarks()
    derivation: Sequence[AnyLine] = ()
    offer: AnyProof | Model | None = None  # Evidence that came with the search, not yet checked.
    origins: Sequence[int] = ()  # For each world of the offer, its line, if it was read off the derivation.
    saturated: bool = False  # The rules ran to their end, or lowest worlds first.
    fault: Misderived | None = None  # Of the derivation, once its steps have been tested.
    aside: str = ""  # What to tell the user if the verdict comes from a prover without rules.


class Lost(NamedTuple):
    """A derivation, and its first line that the rules no longer give."""

    derivation: Sequence[Line]
    line: int


class Property(NamedTuple):
    """That a rule is sound, or that a premise is invertible: proved, broken by a witness, or neither."""

    holds: bool | None
    certificates: Sequence[Theorem | Countermodel] = ()  # The proof; or those of the witness, the countermodel last.
    witness: "Shown | None" = None  # An instance of the rule, with the conclusion last.
    invalid: int = -1  # Which of its sequents has the countermodel.
    attempted: bool = True  # False if no one formula says that the property holds.


class RuleReport(NamedTuple):
    rule: Printed
    sound: Property
    invertible: Sequence[Property]
    up_to: int | None  # For a rule with any number of premises: as far as it was checked.
    searched: bool  # False for a structural rule that the search has built in.


class Calculus(Protocol):
    """One rule set under one choice of options."""

    def attempts(self, goal: Goal) -> Iterator[Attempt]:
        """One; or further ones, for whoever wants another kind of proof, or after a search got stuck.

        Each goal after the first must be the one before under more instances, so that what was learnt still holds.
        """

    def tested(self, attempt: Attempt, passed: bool) -> Attempt:
        """With the steps of its derivation tested. `passed` says that the kernel has passed its offer."""

    def finished(self, solution: Solution) -> Solution:
        """With one table for the evidence and for all that the latest derivation speaks of."""

    def rule_reports(self) -> Iterator[RuleReport]:
        """What can be proved about each rule, whatever the goal."""

    def trials(self, goal: Goal, work: int, thorough: bool) -> Iterator[Attempt | Miss]:
        """For an audit: each way of running the rules on a small goal, within about so much work.

        A false fact that no verdict rests on comes as a false step. A miss says that facts were left untested.
        """

    def explanation(self, goal: Goal, sequent: str | None) -> Explanation:
        """Why that sequent, or else the goal, is derived; or why it is not."""

    def lost_step(self, goal: Goal, base: RuleSet, meter: Meter) -> Lost | None:
        """Where the derivation that the base has for the goal can no longer be made."""
