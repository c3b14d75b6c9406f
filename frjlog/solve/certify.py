"""The only way to a verdict: through the checkers."""

from ..datalog.store import Fact
from ..frj.bsearch import bsearch, evaluation_by_search, to_g3i
from ..frj.derivation import derivation_of, extract_model
from ..frj.soundness import first_false_line
from ..goal.numbering import Goal
from ..logic.formula import Formula
from ..logic.kripke import ANY, Model, Rejected, check_countermodel
from ..logic.proof import G3I, GBU, Proof, check_proof
from ..provers.backward.search import Backward
from ..provers.semantics import least_countermodel
from ..provers.shrink import shrink
from ..provers.worlds import ModelRefuter
from ..runtime.budget import Meter, OutOfWork
from .outcome import INCOMPLETE, INVALID, UNSOUND, VALID, Outcome

_REFERENCE_BUDGET = 2_000_000


def refuted(outcome: Outcome, goal: Goal, fact: Fact, by_height: bool = False) -> None:
    """`by_height` says that saturation found the fact, lowest worlds first."""
    formula, rules = goal.formula, outcome.rules
    outcome.derivation = derivation_of([fact], goal, rules)
    model, origins = extraction = extract_model(outcome.derivation)
    try:
        check_countermodel(formula, model, rules.frames)
    except Rejected:
        outcome.blame = first_false_line(outcome.derivation, extraction, rules.frames)
        outcome.model, outcome.origins, outcome.reason = model, origins, UNSOUND
        return
    least = model.height() if by_height and rules.tested else None
    if not outcome.options.raw_model:
        model, old = shrink(formula, model, rules.frames)
        origins = [origins[w] for w in old]
        check_countermodel(formula, model, rules.frames)
    if model.height() == 0:
        least = 0
    elif least is None and by_height and (lowest := _reference(outcome, formula)):
        least = lowest.height()  # Edited rules may miss the lowest model and still find another.
    outcome.model, outcome.origins, outcome.least_height = model, origins, model.height() == least
    outcome.classically_valid = None if least is None else least > 0
    outcome.certified, outcome.verdict = True, INVALID
    if outcome.options.fewest_worlds:
        from ..provers.fewest import fewest_worlds

        outcome.fewest_worlds = False
        smallest, proved = fewest_worlds(formula, rules.frames, model)
        if smallest is not model:
            check_countermodel(formula, smallest, rules.frames)
            outcome.model, outcome.origins, outcome.least_height = smallest, (), smallest.height() == least
        outcome.fewest_worlds = proved


def proved(outcome: Outcome, goal: Goal, proof: Proof) -> None:
    if (proof.calculus, outcome.options.proof) == (GBU, G3I):
        proof = to_g3i(goal.formula, proof)
    elif (proof.calculus, outcome.options.proof) == (G3I, GBU):
        proof = bsearch(goal, evaluation_by_search(goal, Backward(goal, ModelRefuter(goal)).proves), Meter())
    check_proof(goal.formula, proof)
    outcome.proof, outcome.certified, outcome.verdict = proof, True, VALID


def settle(outcome: Outcome, goal: Goal) -> None:
    """The rules gave neither a refutation nor a proof: decides the formula without them."""
    formula, rules = goal.formula, outcome.rules
    refuter = ModelRefuter(goal)
    result = Backward(goal, refuter).decide()
    if isinstance(result, Proof):
        if rules.frames == ANY:
            outcome.notes.append("The rules did not lead to this proof; it was found without them.")
        proved(outcome, goal, result)
        return
    missed: Model | None = refuter.model(result)
    if missed and rules.frames != ANY:
        try:
            check_countermodel(formula, missed, rules.frames)
        except Rejected:
            missed = None if rules.tested else _reference(outcome, formula)
    if missed is None:
        outcome.verdict = VALID
        return
    missed = shrink(formula, missed, rules.frames)[0]
    check_countermodel(formula, missed, rules.frames)
    outcome.model, outcome.reason = missed, INCOMPLETE


def _reference(outcome: Outcome, formula: Formula) -> Model | None:
    """A lowest countermodel, if there is one and semantics alone finds it soon."""
    try:
        return least_countermodel(formula, outcome.rules.frames, Meter(_REFERENCE_BUDGET))
    except OutOfWork:
        return None
