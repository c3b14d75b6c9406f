"""Why a sequent is derived, or why it is not."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..datalog.program import Clause, Place
from ..frj.derivation import Line, Sequent, Value
from ..logic.formula import Formula

DERIVED, SUBSUMED, NOT_DERIVABLE = "derived", "subsumed", "not derivable"


class Obstacle(NamedTuple):
    """The one thing that keeps a rule from giving the sequent: with that mended, the rule gives it."""

    rule: Clause
    part: str  # The condition or the premise, as the file has it.
    place: Place
    premises: Sequence[Sequent] = ()  # Those that are derived.
    missing: Sequent | None = None  # The premise that is not, if the part is no condition.
    values: Mapping[str, tuple[str, Value]] = {}  # Of the condition's variables, with their types.


class Explanation(NamedTuple):
    table: Formula
    asked: Sequent
    status: str
    derivation: Sequence[Line] = ()  # Of the sequent, or of one that subsumes it.
    obstacles: Sequence[Obstacle] = ()  # One for each rule that comes near, the nearest first.
    false: bool = False  # Whether the sequent's claim is false, so that no sound rules could derive it.
