"""One formula, on the modal prover."""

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
    """There is no other prover to take over, so a solver that fails is a spent budget."""
    try:
        with guarded():
            prover = Modal(formula, logic.modal)
            found = Resumable(prover.search()).resume(lambda: meter.spent + prover.work > meter.budget)
    except SolverFailed as failure:
        meter.mishap = str(failure)
        raise OutOfWork from None
    meter.charge(prover.work)
    assert found is not Miss.OUT_OF_BUDGET
    return found if isinstance(found, Model) else Theorem(formula, logic, found)
