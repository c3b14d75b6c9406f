"""What each logic offers to the layers above, which therefore need not ask what kind of logic it is."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..logic.formula import Formula
from ..logic.kripke import Model
from ..logic.logics import IPL, Logic
from ..logic.verdicts import Countermodel, Theorem
from ..runtime.budget import Meter
from . import shrink as shrinking

if TYPE_CHECKING:
    from .clausal.prover import Prover


def decide(formula: Formula, logic: Logic, meter: Meter) -> Iterator[Theorem | Model]:
    """With no rule file. A G3i proof can follow a clausal one."""
    if logic.modal:
        from .modal import decide as modal

        return iter([modal.decide(formula, logic, meter)])
    from .instances import rounds

    return rounds.by_instances(formula, logic, meter)


def small_countermodel(formula: Formula, logic: Logic, meter: Meter) -> Model | None:
    """For a small formula, if it has one. Where it can, this builds no proof."""
    from . import semantics

    if logic.modal:
        from .modal.decide import countermodel

        return countermodel(formula, logic, meter)
    if semantics.has_types(logic):
        return semantics.least_countermodel(formula, logic.frames, meter)
    found = next(decide(formula, logic, meter))
    return found if isinstance(found, Model) else None


def checked_model(formula: Formula, logic: Logic, model: Model) -> Countermodel:
    """The kernel's word on it, with the solver's help where the frame is wide."""
    if logic.axioms:
        from .frames import with_validity

        model = with_validity(model, logic)
    return Countermodel(formula, logic, model)


def shrink(formula: Formula, model: Model, logic: Logic) -> tuple[Model, list[int]]:
    """A smaller countermodel, for the caller to check; and for each of its worlds the old one that it is."""
    if not logic.modal:
        return shrinking.shrink(formula, model, logic)
    from .modal.shrink import shrink

    return shrink(formula, model, logic)


def incremental(table: Formula, logic: Logic) -> "Prover | None":
    """One solver for many questions about a table that grows, if the logic has such a prover."""
    if logic.modal:
        from .modal.search import Modal

        return Modal(table, logic.modal, proving=False)
    from .clausal.search import Clausal

    return Clausal(table, proving=False) if logic == IPL else None
