"""Step 3 of deciding, the judgement: what the calculus said and what is true give the answer."""

from ..frj.ruleset import RuleSet
from ..logic.verdicts import Countermodel, Theorem
from .answers import Answer, FalseClaim, Incomplete, NoModel, Proved, Refuted, Stopped, Unrefuted, Unsound
from .calculus import Attempt, Said
from .evidence import least_height, shrunk
from .truth import Evidence

JUDGEMENTS: dict[Said, tuple[type[Answer], type[Answer], type[Answer]]] = {
    #                   valid       invalid     not known
    Said.REFUTATION:    (Unsound,    Refuted,    Stopped),
    Said.PROOF:         (Proved,     Unsound,    Stopped),
    Said.FALSE_STEP:    (Unsound,    Unsound,    Unsound),
    Said.NO_MODEL:      (Unsound,    NoModel,    NoModel),
    Said.NO_REFUTATION: (Proved,     Incomplete, Unrefuted),
    Said.NO_PROOF:      (Incomplete, Refuted,    Stopped),
    Said.NEITHER:       (Incomplete, Incomplete, Stopped),
    Said.OUT_OF_BUDGET: (Proved,     Refuted,    Stopped),
}  # fmt: skip


def judge(attempt: Attempt, evidence: Evidence | None, rules: RuleSet, raw_model: bool) -> Answer | None:
    """Without evidence, the answer that stands if a limit comes now. None is for Stopped, whose reason is not known."""
    valid, invalid, unknown = JUDGEMENTS[attempt.said]
    kind = unknown if evidence is None else valid if isinstance(evidence, Theorem) else invalid
    if kind is Unsound:
        return _unsound(attempt, evidence, raw_model)
    if kind is NoModel:
        assert isinstance(attempt.fault, NoModel)
        return attempt.fault
    if kind is Unrefuted:
        believed = attempt.saturated and rules.can_refute and not rules.basic and rules.tested
        return Unrefuted(rules) if believed else None
    if isinstance(evidence, Theorem):
        by_rules = bool(attempt.derivation) or (attempt.saturated and rules.can_refute)
        return Proved(evidence, by_rules, attempt.derivation) if kind is Proved else Incomplete(evidence)
    if evidence is None:
        return None
    if attempt.derivation:
        return _refuted(attempt, evidence, rules, raw_model)
    shown = _shown(attempt, evidence, raw_model)
    if kind is Incomplete:
        return Incomplete(shown)
    return Refuted(shown, least=0 if _is_flat(shown) else None, unproved=attempt.saturated)


def _is_flat(found: Countermodel) -> bool:
    """Nothing is claimed about the height of a modal model."""
    return not found.logic.modal and not found.model.height()


def _shown(attempt: Attempt, found: Countermodel, raw_model: bool) -> Countermodel:
    """For a model that was not read off a derivation."""
    return found if raw_model and not attempt.saturated else shrunk(found)[0]


def _refuted(attempt: Attempt, raw: Countermodel, rules: RuleSet, raw_model: bool) -> Refuted:
    shown, old = (raw, list(range(len(raw.model.worlds)))) if raw_model else shrunk(raw)
    least = None
    if _is_flat(shown):
        least = 0
    elif attempt.saturated and not raw.logic.modal:
        # Edited rules may miss the lowest model and still find another.
        least = raw.model.height() if rules.tested else least_height(raw)
    return Refuted(shown, attempt.derivation, [attempt.origins[w] for w in old], least)


def _unsound(attempt: Attempt, evidence: Evidence | None, raw_model: bool) -> Unsound:
    """If no earlier step is known to be false, the evidence shows that the last one is."""
    fault = attempt.fault or Unsound(attempt.derivation, None, None)
    lines, extraction = fault.derivation, fault.extraction
    if isinstance(evidence, Countermodel) and not extraction:
        shown = _shown(attempt, evidence, raw_model)
        return Unsound(lines, None, fault.blame or FalseClaim(len(lines) - 1, shown), shown)
    if isinstance(fault, Unsound):
        return fault._replace(right=fault.right or (evidence is not None and not extraction))
    assert evidence
    return Unsound(lines, extraction, FalseClaim(len(lines) - 1, evidence))
