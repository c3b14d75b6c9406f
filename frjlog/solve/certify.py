"""The one door to a verdict: what a strategy found goes through the kernel, and comes out as an answer."""

from dataclasses import replace
from functools import partial

from ..datalog.store import Fact
from ..frj.bsearch import bsearch, evaluation_by_search, to_g3i
from ..frj.derivation import derivation_of, extract_model
from ..frj.ruleset import RuleSet
from ..frj.soundness import first_false_line
from ..goal.numbering import Goal
from ..logic.formula import Formula
from ..logic.kripke import ANY, Frames, Model, Rejected, check_frame
from ..logic.proof import G3I, GBU, Proof
from ..logic.verdicts import Countermodel, Theorem
from ..provers.backward.search import Backward
from ..provers.semantics import least_countermodel
from ..provers.shrink import shrink
from ..provers.worlds import ModelRefuter
from ..runtime.budget import Meter, Miss, within
from .answers import Answer, Incomplete, Proved, Refuted, Stopped, Unrefuted, Unsound
from .options import Options
from .solution import Remarks
from .strategy import Attempt

REFERENCE_BUDGET = 2_000_000


def certify(attempt: Attempt, goal: Goal, rules: RuleSet, options: Options) -> tuple[Answer, Remarks]:
    if isinstance(attempt.found, Fact):
        return refuted(attempt.found, goal, rules, options.raw_model, attempt.saturated), attempt.remarks
    if attempt.found:
        return _proved(attempt.found, goal, options), attempt.remarks
    answer = _settle(goal, rules, options)
    if isinstance(answer, Proved) and rules.frames == ANY:
        return answer, attempt.remarks.noting("The rules did not lead to this proof; it was found without them.")
    return answer, attempt.remarks


def refuted(fact: Fact, goal: Goal, rules: RuleSet, raw_model: bool, saturated: bool = False) -> Refuted | Unsound:
    """`saturated` says that saturation found the fact, lowest worlds first."""
    formula = goal.formula
    derivation = derivation_of([fact], goal, rules)
    model, origins = extraction = extract_model(derivation)
    try:
        countermodel = Countermodel(formula, rules.frames, model)
    except Rejected:
        return Unsound(derivation, extraction, first_false_line(derivation, extraction, rules.frames))
    least = model.height() if saturated and rules.tested else None
    if not raw_model:
        model, old = shrink(formula, model, rules.frames)
        countermodel, origins = Countermodel(formula, rules.frames, model), [origins[w] for w in old]
    if model.height() == 0:
        least = 0
    elif least is None and saturated and isinstance(lowest := _reference(formula, rules.frames), Model):
        least = lowest.height()  # Edited rules may miss the lowest model and still find another.
    return Refuted(countermodel, derivation, origins, least)


def missed(formula: Formula, frames: Frames, model: Model) -> Incomplete:
    return Incomplete(Countermodel(formula, frames, shrink(formula, model, frames)[0]))


def with_fewest_worlds(answer: Refuted) -> Refuted:
    from ..provers.fewest import fewest_worlds

    known = answer.countermodel
    smaller = fewest_worlds(known.formula, known.frames, known.model)
    if isinstance(smaller, Miss):
        return replace(answer, fewest_worlds=smaller is Miss.NONE)
    return replace(answer, countermodel=replace(known, model=smaller), origins=(), fewest_worlds=True)


def _proved(proof: Proof, goal: Goal, options: Options) -> Proved:
    if (proof.calculus, options.proof) == (GBU, G3I):
        proof = to_g3i(goal.formula, proof)
    elif (proof.calculus, options.proof) == (G3I, GBU):
        proof = bsearch(goal, evaluation_by_search(goal, Backward(goal, ModelRefuter(goal)).proves), Meter())
    return Proved(Theorem(goal.formula, proof))


def _settle(goal: Goal, rules: RuleSet, options: Options) -> Answer:
    """The rules gave neither a refutation nor a proof: decides the formula without them."""
    formula, refuter = goal.formula, ModelRefuter(goal)
    result = Backward(goal, refuter).decide()
    if isinstance(result, Proof):
        return _proved(result, goal, options)
    model = refuter.model(result)
    try:
        check_frame(model, rules.frames)
    except Rejected:
        if rules.tested:
            return Unrefuted(rules)
        lowest = _reference(formula, rules.frames)
        if isinstance(lowest, Miss):
            return Unrefuted(rules, lowest) if lowest is Miss.NONE else Stopped("budget")
        model = lowest
    return missed(formula, rules.frames, model)


def _reference(formula: Formula, frames: Frames) -> Model | Miss:
    """A lowest countermodel, by semantics alone."""
    return within(REFERENCE_BUDGET, partial(least_countermodel, formula, frames))
