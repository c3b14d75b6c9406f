"""Why a sequent is derived, or why it is not."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..datalog.program import Clause, Place, Printed
from ..frj.derivation import Value
from ..logic.formula import Formula
from .answers import AnyLine, AnySequent

DERIVED, SUBSUMED, NOT_DERIVABLE = "derived", "subsumed", "not derivable"


class Obstacle(NamedTuple):
    """The one thing that keeps a rule from giving the sequent: with that mended, the rule gives it."""

    rule: Clause | Printed
    part: str  # The condition or the premise, as the file has it.
    place: Place
    premises: Sequence[AnySequent] = ()  # Those that are derived.
    missing: AnySequent | None = None  # The premise that is not, if the part is no condition.
    values: Mapping[str, tuple[str, Value]] = {}  # Of the condition's variables, with their types.


class Explanation(NamedTuple):
    table: Formula
    asked: AnySequent
    status: str
    derivation: Sequence[AnyLine] = ()  # Of the sequent, or of one that subsumes it.
    obstacles: Sequence[Obstacle] = ()  # One for each rule that comes near, the nearest first.
    false: bool = False  # Whether the sequent's claim is false, so that no sound rules could derive it.
