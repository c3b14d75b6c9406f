"""One formula, on the modal prover."""

from ...logic.clausal import ClausalProof
from ...logic.formula import Formula
from ...logic.kripke import Model
from ...logic.logics import Logic
from ...logic.verdicts import Theorem
from ...runtime.budget import Meter, Miss, OutOfWork
from ...runtime.trampoline import Resumable
from ..clausal.cadical import guarded
from ..clausal.trace import SolverFailed
from .search import Modal


def decide(formula: Formula, logic: Logic, meter: Meter) -> Theorem | Model:
    prover, found = _search(formula, logic, meter, proving=True)
    if not isinstance(found, ClausalProof):
        assert found
        return found
    return Theorem(prover.builder.table(formula.root) if prover.builder else formula, logic, found)


def countermodel(formula: Formula, logic: Logic, meter: Meter) -> Model | None:
    """Builds no proof, which for a small formula takes most of the time."""
    found = _search(formula, logic, meter, proving=False)[1]
    return found if isinstance(found, Model) else None


def _search(formula: Formula, logic: Logic, meter: Meter, proving: bool) -> tuple[Modal, ClausalProof | Model | None]:
    """There is no other prover to take over, so a solver that fails is a spent budget."""
    try:
        with guarded():
            prover = Modal(formula, logic.modal, proving)
            searching: Resumable[ClausalProof | Model | None] = Resumable(
                prover.search() if proving else prover.countermodel()
            )
            found = searching.resume(lambda: meter.spent + prover.work > meter.budget)
    except SolverFailed as failure:
        meter.mishap = str(failure)
        raise OutOfWork from None
    meter.charge(prover.work)
    assert found is not Miss.OUT_OF_BUDGET
    return prover, found
