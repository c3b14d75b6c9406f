"""Whether a frame validates a scheme: by trying every valuation where they are few, and else by the SAT solver."""

from collections.abc import Sequence

from ..logic.clausal import ClausalProof
from ..logic.formula import Formula, TooManySubformulas
from ..logic.kripke import Model, Rejected
from ..logic.logics import Logic, check_model, has_frames_of
from ..logic.schemes import Valuation, falsifying, upsets, validity
from ..runtime.budget import Meter, Miss
from ..runtime.trampoline import Resumable

_FEW = 2**18  # Valuations, which then take no longer than the solver.


def _are_few(scheme: Formula, model: Model) -> bool:
    """Counts the upward closed sets, as far as it needs to."""
    most, found, above = _FEW ** (1 / max(2, len(scheme.names))), [0], model.above()
    for w in reversed(model.upwards()):
        found += [worlds | 1 << w for worlds in found if above[w] & ~worlds == 1 << w]
        if len(found) > most:
            return False
    return True


def among(scheme: Formula, model: Model, values: Sequence[int], meter: Meter) -> Valuation | None:
    """A falsifying valuation with these values."""
    meter.charge(len(scheme) * len(model.worlds) * (1 + len(values) ** len(scheme.names) // 2000))
    return falsifying(scheme, model, values)


def examine(scheme: Formula, model: Model, meter: Meter) -> Valuation | ClausalProof | None:
    """A valuation that falsifies it at the root. If there is none, perhaps a proof of that."""
    if not _are_few(scheme, model) and (found := _by_solver(scheme, model, meter)):
        if isinstance(found, ClausalProof):
            return found
        return valuation_of(scheme, model, found.worlds[found.root].atoms)
    return among(scheme, model, upsets(model), meter)


def valuation_of(scheme: Formula, model: Model, true: frozenset[str]) -> Valuation:
    """From the atoms `f@w` that hold."""
    return {atom: sum(1 << w for w in range(len(model.worlds)) if f"{atom}@{w}" in true) for atom in scheme.names}


def _by_solver(scheme: Formula, model: Model, meter: Meter) -> ClausalProof | Model | None:
    from .clausal.cadical import guarded
    from .clausal.search import Clausal
    from .clausal.trace import SolverFailed

    try:
        with guarded():
            prover = Clausal(validity(scheme, model))
            found = Resumable(prover.search()).resume(lambda: meter.spent + prover.work // 10 > meter.budget)
    except (SolverFailed, TooManySubformulas):
        return None
    meter.charge(prover.work // 10)
    assert found is not Miss.OUT_OF_BUDGET
    return found


def with_validity(model: Model, logic: Logic) -> Model:
    """With the proofs that spare the kernel trying every valuation. It may reject a frame that is not the logic's."""
    wide = [n for n, axiom in enumerate(logic.axioms) if n not in model.validity and not _are_few(axiom, model)]
    if not wide:
        return model
    check_model(model, logic._replace(axioms=()))
    proofs = dict(model.validity)
    for n in (n for n in wide if not has_frames_of(logic.axioms[n], model, logic)):
        if isinstance(found := examine(logic.axioms[n], model, Meter()), dict):
            raise Rejected(f"the frame does not validate axiom {n + 1}")
        proofs |= {n: found} if found else {}
    model = model.like(model.worlds, model.root)
    model.validity = proofs
    return model
