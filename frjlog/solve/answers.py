"""The answers to a question. None can be built without its evidence, and only the kernel makes that of a verdict."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..frj.derivation import Extraction, Line, Sequent, Unprovable
from ..frj.ruleset import RuleSet
from ..frj.soundness import Blame
from ..logic.verdicts import Countermodel, Theorem

# Of a forward calculus, or of a printed one. Only those who run printed rules pay for importing them.
if TYPE_CHECKING:
    from ..sequents import rules as printed

    AnyLine = Line | printed.Step
    AnySequent = Sequent | printed.Sequent
else:
    AnyLine = AnySequent = tuple

VALID, INVALID, UNKNOWN = "valid", "invalid", "unknown"
UNSOUND, INCOMPLETE, NO_MODEL = FAULTS = "unsound", "incomplete", "no-model"
LIMITS = ("timeout", "memory", "budget")  # The other reasons for an unknown verdict.


class Proved(NamedTuple):
    theorem: Theorem
    by_rules: bool  # Whether the rules proved it, or saturated without a refutation.
    derivation: Sequence[AnyLine] = ()  # If they proved it.


class Refuted(NamedTuple):
    countermodel: Countermodel
    derivation: Sequence[AnyLine] = ()  # Empty if the rules did not refute it.
    origins: Sequence[int] = ()  # For each world, its line of the derivation, if the model was read off that.
    least: int | None = None  # The least height of any countermodel, if it is known.
    fewest_worlds: bool | None = None  # Whether the minimum was proved, if it was asked for.
    unproved: bool = False  # Whether rules that derive provable sequents saturated without the goal.


class Unrefuted:
    """Valid, but not certified: unedited rules saturated without a refutation, and a limit came before the proof."""

    def __init__(self, rules: RuleSet) -> None:
        if not rules.tested:
            raise ValueError("that edited rules refute nothing is no reason for a verdict")


class FalseClaim(NamedTuple):
    """The line is false: its sequent has this proof or countermodel, or it covers this one, which Gbu(G) proves."""

    line: int
    evidence: Theorem | Countermodel | Unprovable


class Misderived(NamedTuple):
    """The rules derive a verdict, but something is wrong with the derivation."""

    derivation: Sequence[AnyLine]
    extraction: Extraction | None  # Of a refutation.
    blame: FalseClaim | Blame | None
    countermodel: Countermodel | None = None  # Of a goal that they prove.
    misfit: Blame | None = None  # Beside a false claim: where the model's frame leaves the logic's class, if it does.
    right: bool = False  # Whether the verdict is known to be right all the same.


class Unsound(Misderived):
    """A step of the derivation is false. In an audit, it is enough that the rules derive a false fact."""


class NoModel(Misderived):
    """No step is known to be false, yet the model that is read off the refutation fails the check."""


class Incomplete(NamedTuple):
    """The rules do not refute a goal that has a countermodel, or do not prove one that has a proof."""

    missed: Countermodel | Theorem


class Stopped(NamedTuple):
    reason: str  # One of LIMITS.


Answer = Proved | Refuted | Unrefuted | Unsound | NoModel | Incomplete | Stopped
