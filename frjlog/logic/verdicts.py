"""Evidence that has passed its checker. Building one of these runs the check, so to hold one is to know its verdict."""

from dataclasses import dataclass

from .formula import Formula
from .kripke import Frames, Model, check_countermodel
from .proof import Proof, check_proof


@dataclass(frozen=True)
class Theorem:
    formula: Formula
    proof: Proof

    def __post_init__(self) -> None:
        check_proof(self.formula, self.proof)


@dataclass(frozen=True)
class Countermodel:
    formula: Formula
    frames: Frames
    model: Model

    def __post_init__(self) -> None:
        check_countermodel(self.formula, self.model, self.frames)
