"""Which edits cause a fault, and which sequent an incomplete rule set lacks."""

from collections.abc import Collection

from ...frj.ruleset import RuleSet
from ...logic.formula import Formula
from ...solve.options import Options
from .edits import Difference, Edit
from .examine import WORK, Examiner, Fault, Unjudged


def shows(rules: RuleSet | None, options: Options, fault: Fault, formula: Formula) -> bool | None:
    """Whether these rules have that kind of fault on the formula. None if that cannot be told."""
    if rules is None or (formula.is_modal() and not rules.logic.modal):
        return None
    found = Examiner(rules, options).examine(formula, 10 * WORK)
    return None if isinstance(found, Unjudged) else found is not None and found.kind == fault.kind


def cause(difference: Difference, options: Options, fault: Fault, formula: Formula) -> list[Edit]:
    """A minimal set of edits that matters. The base must be free of the fault."""
    edits = difference.edits

    def faulty(undone: Collection[Edit]) -> bool | None:
        return shows(difference.undoing(undone), options, fault, formula)

    # One test is not enough. Where two edits are harmless together, either may cure the fault or show it alone.
    curing = [edit for edit in edits if faulty([edit]) is False]
    if sufficient := [edit for edit in curing if faulty([other for other in edits if other is not edit])]:
        return sufficient
    undone: list[Edit] = []
    while spare := next((edit for edit in edits if edit not in undone + curing and faulty([*undone, edit])), None):
        undone.append(spare)
    kept = [edit for edit in edits if edit not in undone]
    # Some are kept only because others need them, such as a declaration.
    return [edit for edit in kept if faulty([*undone, edit]) is False] or kept
