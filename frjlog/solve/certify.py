"""The one door to a verdict: what a search found goes through the kernel, and comes out as an answer."""

from dataclasses import replace
from functools import partial

from ..datalog.store import Fact
from ..frj.bsearch import bsearch, evaluation_by_search, to_g3i
from ..frj.derivation import derivation_of, extract_model
from ..frj.ruleset import RuleSet
from ..goal.numbering import Goal
from ..logic.clausal import ClausalProof
from ..logic.formula import IMP, Builder, Formula
from ..logic.kripke import Model, Rejected
from ..logic.logics import Logic
from ..logic.proof import G3I, GBU, Proof
from ..logic.verdicts import Countermodel, Theorem
from ..provers.shrink import shrink
from ..runtime.budget import Meter, Miss, within
from .answers import Refuted, Unsound

REFERENCE_BUDGET = 2_000_000


def refuted(fact: Fact, goal: Goal, rules: RuleSet, raw_model: bool, saturated: bool = False) -> Refuted | Unsound:
    """`saturated` says that saturation found the fact, lowest worlds first."""
    formula, logic = goal.formula, rules.logic._replace(minimal=goal.minimal)
    derivation = derivation_of([fact], goal, rules)
    model, origins = extract_model(derivation)
    try:
        countermodel = Countermodel(formula, logic, model)
    except Rejected:
        from .forward.blame import unsound

        return unsound(fact, goal, rules)
    least = model.height() if saturated and rules.tested else None
    if not raw_model:
        model, old = shrink(formula, model, logic)
        countermodel, origins = Countermodel(formula, logic, model), [origins[w] for w in old]
    if model.height() == 0:
        least = 0
    elif least is None and saturated:
        from ..provers.semantics import has_types, least_countermodel

        # Edited rules may miss the lowest model and still find another.
        if has_types(logic):
            lowest = within(REFERENCE_BUDGET, partial(least_countermodel, formula, logic.frames))
            least = None if isinstance(lowest, Miss) else lowest.height()
    return Refuted(countermodel, derivation, origins, least)


def countermodel(formula: Formula, logic: Logic, model: Model, raw_model: bool = False) -> Countermodel:
    """For a model that was not read off a derivation."""
    return Countermodel(formula, logic, model if raw_model else shrink(formula, model, logic)[0])


def with_fewest_worlds(answer: Refuted) -> Refuted:
    from ..provers.fewest import fewest_worlds

    known = answer.countermodel
    smaller = fewest_worlds(known.formula, known.logic, known.model)
    if isinstance(smaller, Miss):
        return replace(answer, fewest_worlds=smaller is Miss.NONE)
    return replace(answer, countermodel=replace(known, model=smaller), origins=(), fewest_worlds=True)


def in_calculus(theorem: Theorem, calculus: str | None) -> Theorem:
    table, proof = theorem.formula, theorem.proof
    if isinstance(proof, ClausalProof):
        return theorem
    if (proof.calculus, calculus) == (GBU, G3I):
        return replace(theorem, proof=to_g3i(table, proof))
    if (proof.calculus, calculus) != (G3I, GBU):
        return theorem
    from ..provers.backward.search import Backward
    from ..provers.worlds import ModelRefuter

    builder, root = Builder(table), table.root
    for _, instance in proof.instances:
        root = builder.make(IMP, instance, root)
    goal = Goal(builder.table(root), theorem.logic.minimal)
    refuted = evaluation_by_search(goal, Backward(goal, ModelRefuter(goal)).proves)
    return replace(
        theorem, proof=Proof(GBU, bsearch(goal, refuted, Meter(), len(proof.instances)).steps, proof.instances)
    )
