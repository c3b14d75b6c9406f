"""Logics, and what it takes for a model or an axiom instance to belong to one."""

from collections.abc import Sequence
from typing import NamedTuple

from .clausal import check_clausal
from .formula import FALSUM, Formula
from .frames import ANY, Frames, check_frame, frames_of
from .kripke import Model, Rejected
from .proof import Instance
from .schemes import falsifying, substitution, upsets, validity


class Logic(NamedTuple):
    """That of the frames which meet the conditions and validate the axioms. Each axiom is a formula `alone`."""

    frames: Frames = ANY
    axioms: tuple[Formula, ...] = ()
    minimal: bool = False  # ⊥ is an atom, which a world may force. There are then no frame conditions.

    @property
    def modal(self) -> tuple[str, ...]:
        """The conditions, if it is a modal logic."""
        return self.frames.modal

    @property
    def base(self) -> "Logic":
        """IPL, or minimal logic."""
        return Logic(minimal=self.minimal)


IPL = Logic()


def model_for(logic: Logic, model: Model) -> Model:
    """The same worlds and successors, with the relation that the logic makes of them."""
    if not logic.modal:
        return model
    from .modal.kripke import ModalModel

    return ModalModel(model.worlds, model.root, logic.modal)


def check_language(formula: Formula, logic: Logic) -> None:
    if logic.modal and (logic.axioms or logic.minimal):
        raise Rejected("a modal logic has no further axioms")
    if not logic.modal and any(table.is_modal() for table in (formula, *logic.axioms)):
        raise Rejected("there is a box, but the logic is not modal")


def check_model(model: Model, logic: Logic) -> None:
    if model.conditions != logic.modal:
        raise Rejected("the model is for another kind of frames")
    if logic.modal:
        from .modal.kripke import ModalModel

        assert isinstance(model, ModalModel)
        model.check()
        return
    check_frame(model, logic.frames)
    for w, world in enumerate(model.worlds):
        if FALSUM in world.atoms and not logic.minimal:
            raise Rejected(f"w{w} forces ⊥")
        for v in world.successors:
            if lost := world.atoms - model.worlds[v].atoms:
                raise Rejected(f"{min(lost) or '⊥'!r} holds at w{w} but not at w{v} above it")
    for number, axiom in enumerate(logic.axioms, 1):
        if proof := model.validity.get(number - 1):
            try:
                check_clausal(validity(axiom, model), proof._replace(instances=()))
            except Rejected as error:
                raise Rejected(f"the proof that the frame validates axiom {number} fails: {error}") from None
        elif not has_frames_of(axiom, model, logic) and falsifying(axiom, model, upsets(model)) is not None:
            raise Rejected(f"the frame does not validate axiom {number}")


def has_frames_of(axiom: Formula, model: Model, logic: Logic) -> bool:
    """The scheme of a condition is valid on the frames that meet it. This spares trying every valuation."""
    if logic.minimal or (frames := frames_of(axiom)) is None:
        return False
    try:
        check_frame(model, frames)
    except Rejected:
        return False
    return True


def check_countermodel(formula: Formula, model: Model, logic: Logic = IPL) -> None:
    """Passes only a model of the logic whose root does not force the formula."""
    check_language(formula, logic)
    if model.forcing(formula)[formula.root] >> model.root & 1:
        check_model(model, logic._replace(axioms=()))  # If it is no model at all, that says more.
        raise Rejected("the root forces the formula")
    check_model(model, logic)


def check_instances(table: Formula, instances: Sequence[Instance], logic: Logic) -> None:
    """Passes only substitution instances of the logic's axioms, or of the schemes of its frames."""
    for scheme, instance in instances:
        if not (0 <= scheme < len(table) and 0 <= instance < len(table)):
            raise Rejected("an instance or its scheme is not in the table")
        if substitution(table, scheme, instance) is None:
            raise Rejected(f"formula {instance} is no instance of the scheme {scheme}")
    for index in sorted({scheme for scheme, _ in instances}):
        scheme_alone = table.at(index).alone()
        if all(axiom.nodes != scheme_alone.nodes for axiom in logic.axioms):
            frames = None if logic.minimal else frames_of(scheme_alone)
            if frames is None or not logic.frames.implies(frames):
                raise Rejected(f"the scheme {index} is not one of the logic's")
