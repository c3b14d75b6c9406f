"""What each logic offers to the layers above, which therefore need not ask what kind of logic it is."""

from collections.abc import Iterator

from ..logic.formula import Formula
from ..logic.kripke import Model
from ..logic.logics import Logic
from ..logic.verdicts import Theorem
from ..runtime.budget import Meter


def decide(formula: Formula, logic: Logic, meter: Meter) -> Iterator[Theorem | Model]:
    """With no rule file. A G3i proof can follow a clausal one."""
    from .instances import rounds

    return rounds.by_instances(formula, logic, meter)


def small_countermodel(formula: Formula, logic: Logic, meter: Meter) -> Model | None:
    """For a small formula, if it has one. Where it can, this goes by Kripke semantics alone, and builds no proof."""
    from . import semantics

    if semantics.has_types(logic):
        return semantics.least_countermodel(formula, logic.frames, meter)
    found = next(decide(formula, logic, meter))
    return found if isinstance(found, Model) else None
