"""Evidence that has passed its checker. Building one of these runs the check, so to hold one is to know its verdict."""

from .clausal import ClausalProof, check_clausal
from .formula import Formula
from .kripke import Model, Rejected
from .logics import Logic, check_countermodel, check_instances, check_language
from .proof import Proof, check_proof

AnyProof = Proof | ClausalProof


class _Checked:
    formula: Formula
    logic: Logic

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("checked evidence cannot be changed")


class Theorem(_Checked):
    proof: AnyProof

    def __init__(self, formula: Formula, logic: Logic, proof: AnyProof) -> None:
        self._check(formula, logic, proof)
        vars(self).update(formula=formula, logic=logic, proof=proof)

    @staticmethod
    def _check(formula: Formula, logic: Logic, proof: AnyProof) -> None:
        check_language(formula, logic)
        if logic.modal:
            from .modal.proof import check_modal_proof

            if not isinstance(proof, ClausalProof):
                raise Rejected("a proof in a modal logic is clausal")
            check_modal_proof(formula, proof, logic.modal)
            return
        check_instances(formula, proof.instances, logic)
        if isinstance(proof, ClausalProof):
            check_clausal(formula, proof, logic.minimal)
        else:
            check_proof(formula, proof, logic.minimal)


class Countermodel(_Checked):
    model: Model

    def __init__(self, formula: Formula, logic: Logic, model: Model) -> None:
        check_countermodel(formula, model, logic)
        vars(self).update(formula=formula, logic=logic, model=model)
