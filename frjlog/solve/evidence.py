"""Checked evidence, made smaller or put into the calculus that was asked for. The kernel checks each new form."""

from functools import partial

from ..frj.bsearch import bsearch, evaluation_by_search, to_g3i
from ..goal.numbering import Goal
from ..logic.clausal import ClausalProof
from ..logic.formula import IMP, Builder, Formula
from ..logic.logics import Logic
from ..logic.proof import G3I, GBU, Proof
from ..logic.verdicts import Countermodel, Theorem
from ..provers.logics import checked_model, decide, shrink
from ..runtime.budget import Meter, Miss, within
from .answers import Refuted

REFERENCE_BUDGET = 2_000_000


def shrunk(known: Countermodel) -> tuple[Countermodel, list[int]]:
    """With the old number of each world."""
    model, old = shrink(known.formula, known.model, known.logic)
    return known if model is known.model else checked_model(known.formula, known.logic, model), old


def small_evidence(formula: Formula, logic: Logic, meter: Meter) -> Theorem | Countermodel:
    """Found with no rule file, for a formula that is to be shown with it."""
    found = next(decide(formula, logic, meter))
    return found if isinstance(found, Theorem) else shrunk(checked_model(formula, logic, found))[0]


def least_height(known: Countermodel) -> int | None:
    """Of any countermodel, if a search that uses no rule file finds it within its budget."""
    from ..provers.semantics import has_types, least_countermodel

    if not has_types(known.logic):
        return None
    lowest = within(REFERENCE_BUDGET, partial(least_countermodel, known.formula, known.logic.frames))
    return None if isinstance(lowest, Miss) else lowest.height()


def with_fewest_worlds(answer: Refuted) -> Refuted:
    from ..provers.fewest import fewest_worlds

    known = answer.countermodel
    smaller = fewest_worlds(known.formula, known.logic, known.model)
    if isinstance(smaller, Miss):
        return answer._replace(fewest_worlds=smaller is Miss.NONE)
    return answer._replace(
        countermodel=checked_model(known.formula, known.logic, smaller), origins=(), fewest_worlds=True
    )


def in_calculus(theorem: Theorem, calculus: str | None) -> Theorem:
    table, proof = theorem.formula, theorem.proof
    if isinstance(proof, ClausalProof):
        return theorem
    if (proof.calculus, calculus) == (GBU, G3I):
        return Theorem(table, theorem.logic, to_g3i(table, proof))
    if (proof.calculus, calculus) != (G3I, GBU):
        return theorem
    from ..provers.backward.search import Backward
    from ..provers.worlds import ModelRefuter

    builder, root = Builder(table), table.root
    for _, instance in proof.instances:
        root = builder.make(IMP, instance, root)
    goal = Goal(builder.table(root), theorem.logic.minimal)
    refuted = evaluation_by_search(goal, Backward(goal, ModelRefuter(goal)).proves)
    return Theorem(
        table, theorem.logic, Proof(GBU, bsearch(goal, refuted, Meter(), len(proof.instances)).steps, proof.instances)
    )
