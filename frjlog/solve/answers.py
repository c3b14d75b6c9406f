"""The answers to a question. None can be built without its evidence, and only the kernel makes that of a verdict."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..frj.derivation import Extraction, Line
from ..frj.ruleset import RuleSet
from ..frj.soundness import Blame
from ..logic.verdicts import Countermodel, Theorem

VALID, INVALID, UNKNOWN = "valid", "invalid", "unknown"
UNSOUND, INCOMPLETE = "unsound", "incomplete"
LIMITS = ("timeout", "memory", "budget")  # The other reasons for an unknown verdict.


@dataclass(frozen=True, eq=False, repr=False)
class Proved:
    theorem: Theorem
    by_rules: bool  # Whether the rules saturated without a refutation.


@dataclass(frozen=True, eq=False, repr=False)
class Refuted:
    countermodel: Countermodel
    derivation: Sequence[Line] = ()  # Empty if a prover without rules answered.
    origins: Sequence[int] = ()  # For each world, its line of the derivation, if the model was read off that.
    least: int | None = None  # The least height of any countermodel, if it is known.
    fewest_worlds: bool | None = None  # Whether the minimum was proved, if it was asked for.


@dataclass(frozen=True, eq=False, repr=False)
class Unrefuted:
    """Valid, but not certified: unedited rules saturated without a refutation, and a limit came before the proof."""

    rules: RuleSet

    def __post_init__(self) -> None:
        if not self.rules.tested:
            raise ValueError("that edited rules refute nothing is no reason for a verdict")


@dataclass(frozen=True, eq=False, repr=False)
class Unsound:
    """The rules refute the goal, but the model of their derivation fails the check."""

    derivation: Sequence[Line]
    extraction: Extraction
    blame: Blame


@dataclass(frozen=True, eq=False, repr=False)
class Incomplete:
    """The rules do not refute the goal, although it has a countermodel."""

    missed: Countermodel


@dataclass(frozen=True, eq=False, repr=False)
class Stopped:
    reason: str  # One of LIMITS.


Answer = Proved | Refuted | Unrefuted | Unsound | Incomplete | Stopped
