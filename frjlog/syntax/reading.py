"""What was made of a user's text."""

from typing import NamedTuple

from ..logic.formula import Formula


class Reading(NamedTuple):
    formula: Formula
    warnings: tuple[str, ...] = ()
