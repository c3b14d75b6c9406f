"""Whether a frame validates a formula, with the kernel's word on either answer."""

from collections.abc import Mapping
from itertools import product

from ..logic.clausal import ClausalProof, check_clausal
from ..logic.formula import AND, BOX, FALSUM, IMP, OR, VAR, Builder, Formula
from ..logic.kripke import Model, Rejected, World
from ..logic.logics import IPL, Logic, check_model
from ..logic.modal.kripke import ModalModel
from ..logic.schemes import Valuation, validity
from ..runtime.budget import Meter
from .frames import examine, valuation_of
from .logics import decide


def validates(formula: Formula, frame: Model, logic: Logic) -> bool:
    """Whether every world forces it under every valuation. In minimal logic, where ⊥ holds is part of the frame."""
    found = _modal_valuation(formula, frame) if isinstance(frame, ModalModel) else examine(formula, frame, Meter())
    if isinstance(found, ClausalProof):
        check_clausal(validity(formula, frame), found)
    elif found is not None:
        check_model(model := _revalued(frame, formula, found), logic)
        if model.forcing(formula)[formula.root].bit_count() == len(model.worlds):
            raise Rejected("the valuation that was found falsifies nothing")
        return False
    return True


def _revalued(frame: Model, formula: Formula, valuation: Mapping[int, int]) -> Model:
    worlds = []
    for w, (atoms, successors) in enumerate(frame.worlds):
        own = (formula.names[atom] for atom, value in valuation.items() if value >> w & 1)
        worlds.append(World((atoms & {FALSUM}).union(own), successors))
    return frame.like(worlds, frame.root)


def _modal_valuation(formula: Formula, frame: ModalModel) -> Valuation | None:
    """As in `schemes.validity`, the atom `f@w` says that w forces f, and "some world fails it" is to be refuted."""
    builder, worlds = Builder(), range(len(frame.worlds))
    false, true, sees = builder.false(), builder.true(), [frame.sees(w) for w in worlds]
    holds, fails = dict[tuple[int, int], int](), dict[tuple[int, int], int]()
    for (f, (kind, a, b)), w in product(enumerate(formula.nodes), worlds):
        if kind == VAR:
            holds[f, w] = builder.var(f"{f}@{w}")
            fails[f, w] = builder.neg(holds[f, w])
        elif kind == BOX:
            holds[f, w] = builder.join(AND, [holds[a, v] for v in sees[w]] or [true])
            fails[f, w] = builder.join(OR, [fails[a, v] for v in sees[w]] or [false])
        elif b >= 0:
            yes, no = (fails, holds) if kind == IMP else (holds, fails)
            holds[f, w] = builder.make(AND if kind == AND else OR, yes[a, w], holds[b, w])
            fails[f, w] = builder.make(OR if kind == AND else AND, no[a, w], fails[b, w])
        else:
            holds[f, w], fails[f, w] = false, true
    question = builder.formula(builder.neg(builder.join(OR, [fails[formula.root, w] for w in worlds])))
    if not isinstance(found := next(decide(question, IPL, Meter())), Model):
        return None
    # The highest world that forces the antecedent is final, and so classical.
    failing = found.forcing(question)[question.nodes[question.root][1]]
    true_atoms = next(found.worlds[w].atoms for w in reversed(found.upwards()) if failing >> w & 1)
    return valuation_of(formula, frame, true_atoms)
