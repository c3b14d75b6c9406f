"""What our own provers can say about printed rules: soundness, and the invertibility of each premise."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ...frj.ruleset import RuleSet
from ...goal.bitsets import bitset
from ...logic.formula import Builder, Formula
from ...logic.logics import Logic
from ...logic.verdicts import Countermodel, Theorem
from ...provers.logics import decide
from ...provers.oracle import Oracle
from ...runtime.budget import Meter, Miss, within
from ...sequents.calculus import Calculus
from ...sequents.proofs import MOST_PREMISES, as_formula, as_searched, obligation
from ...sequents.rules import Rule, Sequent, Shown
from ...sequents.witnesses import Witnesses
from ..calculus import Property, RuleReport
from ..evidence import small_evidence

PROOF_BUDGET = 3_000_000  # For each property; and as much again for a witness against it.


class Facts(NamedTuple):
    """What the search relies on. False only says that there is no proof."""

    calculus: Calculus
    sound: Sequence[bool]
    invertible: Sequence[Sequence[bool]]


def _proved(formula: Formula | None, logic: Logic) -> Theorem | None:
    found = within(PROOF_BUDGET, lambda meter: next(decide(formula, logic, meter))) if formula else None
    return found if isinstance(found, Theorem) else None


def facts_of(rules: RuleSet, logic: Logic) -> Facts:
    return rules.program.cached(("facts", logic), partial(_facts, rules, logic))


def _facts(rules: RuleSet, logic: Logic) -> Facts:
    calculus, sound, invertible = Calculus(rules.program.printed), [], []
    for rule in calculus.rules:
        applied = as_searched(rule, {z for kind, z in calculus.keeping if kind == rule.conclusion.kind})
        sound.append(_proved(obligation(rule, None, logic), logic) is not None)
        invertible.append([bool(_proved(obligation(applied, n, logic), logic)) for n in range(len(rule.premises))])
    return Facts(calculus, sound, invertible)


def reports(calculus: Calculus, logic: Logic) -> Iterator[RuleReport]:
    for n, (statement, rule) in enumerate(zip(calculus.statements, calculus.rules, strict=True)):
        sound, *invertible = (_property(rule, premise, logic) for premise in (None, *range(len(rule.premises))))
        yield RuleReport(statement, sound, invertible, MOST_PREMISES if rule.shapes() else None, n in calculus.searched)


def _property(rule: Rule, premise: int | None, logic: Logic) -> Property:
    formula = obligation(rule, premise, logic)
    if theorem := _proved(formula, logic):
        return Property(True, [theorem])
    found = within(PROOF_BUDGET, partial(_refuted, rule, premise, logic))
    return Property(None, attempted=formula is not None) if isinstance(found, Miss) else found


def _refuted(rule: Rule, premise: int | None, logic: Logic, meter: Meter) -> Property | None:
    builder = Builder()
    builder.false()
    oracle = Oracle(builder, logic, meter)

    def valid(sequent: Sequent) -> bool:
        return oracle.core(bitset(sequent.left), bitset(sequent.right)) is not None

    if (witness := Witnesses(builder, rule, logic, valid).find(premise)) is None:
        return None
    certificates: list[Theorem | Countermodel] = []
    for n in (*witness.valid, witness.invalid):
        formula = builder.formula(as_formula(builder, witness.sequents[n]))
        found = small_evidence(formula, logic, meter)
        if isinstance(found, Theorem) == (n == witness.invalid):
            return None  # The oracle only steers.
        certificates.append(found)
    return Property(False, certificates, Shown(builder.table(0), witness.sequents), witness.invalid)
