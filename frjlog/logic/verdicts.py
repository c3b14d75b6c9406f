"""Evidence that has passed its checker. Building one of these runs the check, so to hold one is to know its verdict."""

from dataclasses import dataclass

from .clausal import ClausalProof, check_clausal
from .formula import Formula
from .kripke import Model, Rejected
from .logics import Logic, check_countermodel, check_instances, check_language
from .proof import Proof, check_proof

AnyProof = Proof | ClausalProof


@dataclass(frozen=True, eq=False, repr=False)
class Theorem:
    formula: Formula
    logic: Logic
    proof: AnyProof

    def __post_init__(self) -> None:
        check_language(self.formula, self.logic)
        if self.logic.modal:
            from .modal.proof import check_modal_proof

            if not isinstance(self.proof, ClausalProof):
                raise Rejected("a proof in a modal logic is clausal")
            check_modal_proof(self.formula, self.proof, self.logic.modal)
            return
        check_instances(self.formula, self.proof.instances, self.logic)
        if isinstance(self.proof, ClausalProof):
            check_clausal(self.formula, self.proof, self.logic.minimal)
        else:
            check_proof(self.formula, self.proof, self.logic.minimal)


@dataclass(frozen=True, eq=False, repr=False)
class Countermodel:
    formula: Formula
    logic: Logic
    model: Model

    def __post_init__(self) -> None:
        check_countermodel(self.formula, self.model, self.logic)
