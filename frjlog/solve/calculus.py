"""Step 1 of deciding, the search: what every kind of calculus offers. Nothing that it says is believed."""

from collections.abc import Iterator, Sequence
from enum import Enum
from typing import NamedTuple, Protocol

from ..frj.derivation import Line
from ..frj.ruleset import RuleSet
from ..goal.numbering import Goal
from ..logic.kripke import Model
from ..logic.verdicts import AnyProof
from ..runtime.budget import Meter, Miss
from .answers import Misderived
from .explanation import Explanation
from .solution import Remarks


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
    derivation: Sequence[Line] = ()
    offer: AnyProof | Model | None = None  # Evidence that came with the search, not yet checked.
    origins: Sequence[int] = ()  # For each world of the offer, its line, if it was read off the derivation.
    saturated: bool = False  # The rules ran to their end, or lowest worlds first.
    fault: Misderived | None = None  # Of the derivation, once its steps have been tested.
    aside: str = ""  # What to tell the user if the verdict comes from a prover without rules.


class Lost(NamedTuple):
    """A derivation, and its first line that the rules no longer give."""

    derivation: Sequence[Line]
    line: int


class Calculus(Protocol):
    """One rule set under one choice of options."""

    def attempts(self, goal: Goal) -> Iterator[Attempt]:
        """One; or further ones, for whoever wants another kind of proof, or after a search got stuck.

        Each goal after the first must be the one before under more instances, so that what was learnt still holds.
        """

    def tested(self, attempt: Attempt, passed: bool) -> Attempt:
        """With the steps of its derivation tested. `passed` says that the kernel has passed its offer."""

    def trials(self, goal: Goal, work: int, thorough: bool) -> Iterator[Attempt | Miss]:
        """For an audit: each way of running the rules on a small goal, within about so much work.

        A false fact that no verdict rests on comes as a false step. A miss says that facts were left untested.
        """

    def explanation(self, goal: Goal, sequent: str | None) -> Explanation:
        """Why that sequent, or else the goal, is derived; or why it is not."""

    def lost_step(self, goal: Goal, base: RuleSet, meter: Meter) -> Lost | None:
        """Where the derivation that the base has for the goal can no longer be made."""
