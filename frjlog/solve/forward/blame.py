"""The false step of a derivation: the first whose claim is false, or else the first that its own model falsifies."""

from collections.abc import Iterable
from functools import partial

from ...datalog.program import Row
from ...datalog.store import Fact
from ...frj.builtins import IRREGULAR
from ...frj.claims import Claimed, Claims
from ...frj.derivation import derivation_of, extract_model
from ...frj.refuter import Unprovable
from ...frj.ruleset import PROVES, RuleSet
from ...frj.soundness import Blame, first_false_line
from ...goal.numbering import Goal
from ...logic.verdicts import Countermodel, Theorem
from ...runtime.budget import Meter, Miss, within
from ..answers import FalseClaim, Unsound
from .judge import Judge

CLAIM_BUDGET = 3_000_000  # For all the steps of a derivation, or all the facts of a database.


def unsound(conclusion: Fact, goal: Goal, rules: RuleSet) -> Unsound:
    """For a proof, or for a refutation whose model fails."""
    found = within(CLAIM_BUDGET, partial(_first_false, conclusion, Judge(goal, rules)))
    fact, evidence = (None, None) if isinstance(found, Miss) else found
    lines = derivation_of([conclusion], goal, rules, fact)
    blame: FalseClaim | Blame | None = None
    if fact and evidence:
        blame = FalseClaim(
            next(n for n, line in enumerate(lines) if line.sequent.row is fact.row and line.clause is fact.clause),
            evidence,
        )
    if rules.claims.get(conclusion.relation) == PROVES:
        return Unsound(lines, None, blame)
    extraction = extract_model(lines)
    logic = rules.logic._replace(minimal=goal.minimal)
    by_model = first_false_line(lines, extraction, logic, Claims(goal, rules))
    misfit = by_model if blame and by_model.frame and by_model.world >= 0 else None
    return Unsound(lines, extraction, blame or by_model, misfit=misfit)


def _first_false(
    conclusion: Fact, judge: Judge, meter: Meter
) -> tuple[Fact, Theorem | Countermodel | Unprovable] | None:
    """Premises before conclusions, the facts of helper clauses among them."""
    seen, todo = set(), [(conclusion, False)]
    while todo:
        fact, ready = todo.pop()
        if ready and (false := judge.falsehood(fact, meter)):
            return fact, judge.evidence(false, meter) if isinstance(false, Claimed) else false
        if fact not in seen:
            seen.add(fact)
            todo += [(fact, True), *((premise, False) for premise in reversed(fact.premises))]
    return None


def marks(facts: Iterable[Fact], goal: Goal, rules: RuleSet) -> dict[tuple[str, Row], str]:
    """For those facts whose claim is not known to be true: `false`, `doubtful` for an irregular one, or `untested`."""
    judge, meter, marked = Judge(goal, rules), Meter(CLAIM_BUDGET), {}
    for fact in facts:
        if fact.relation in rules.claims or fact.relation == IRREGULAR:
            found = within(meter, partial(judge.falsehood, fact)) if meter.spent <= meter.budget else Miss.OUT_OF_BUDGET
            if found is not Miss.NONE:
                marked[fact.relation, fact.row] = {Claimed: "false", Unprovable: "doubtful"}.get(
                    type(found), "untested"
                )
    return marked
