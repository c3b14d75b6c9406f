"""Evidence that has passed its checker. Building one of these runs the check, so to hold one is to know its verdict."""

from dataclasses import dataclass

from .formula import Formula
from .kripke import Model
from .logics import Logic, check_countermodel, check_instances
from .proof import Proof, check_proof


@dataclass(frozen=True)
class Theorem:
    formula: Formula
    logic: Logic
    proof: Proof

    def __post_init__(self) -> None:
        check_instances(self.formula, self.proof.instances, self.logic)
        check_proof(self.formula, self.proof, self.logic.minimal)


@dataclass(frozen=True)
class Countermodel:
    formula: Formula
    logic: Logic
    model: Model

    def __post_init__(self) -> None:
        check_countermodel(self.formula, self.model, self.logic)
