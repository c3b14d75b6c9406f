"""Tests the steps of a derivation: for the first whose claim is false, or else the first that its model falsifies."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from ...datalog.program import Row
from ...datalog.store import Fact
from ...frj.builtins import IRREGULAR
from ...frj.claims import Claimed, Claims
from ...frj.derivation import DOUBTFUL, FALSE, UNTESTED, Line, Unprovable, derivation_of, extract_model
from ...frj.ruleset import PROVES, RuleSet
from ...frj.soundness import Blame, first_misfit
from ...goal.numbering import Goal
from ...logic.verdicts import Countermodel, Theorem
from ...runtime.budget import Meter, Miss, within
from ..answers import FalseClaim, NoModel, Unsound
from .claims import Judge

CLAIM_BUDGET = 3_000_000  # For all the steps of a derivation, or all the facts of a database.

Key = tuple[str, Row]


class Tester:
    """For one goal, under one budget."""

    def __init__(self, goal: Goal, rules: RuleSet) -> None:
        self._goal, self._rules = goal, rules
        self._judge, self._meter = Judge(goal, rules), Meter(CLAIM_BUDGET)
        self._found: dict[Key, Claimed | Unprovable | Miss] = {}

    def _test(self, key: Key) -> Claimed | Unprovable | Miss:
        if key[0] not in self._rules.claims and key[0] != IRREGULAR:
            return Miss.NONE
        if key not in self._found:
            spent = self._meter.spent > self._meter.budget
            self._found[key] = (
                Miss.OUT_OF_BUDGET if spent else within(self._meter, partial(self._judge.falsehood, *key))
            )
        return self._found[key]

    def mark(self, key: Key) -> str:
        found = self._test(key)
        return "" if found is Miss.NONE else {Claimed: FALSE, Unprovable: DOUBTFUL}.get(type(found), UNTESTED)

    def marks(self, facts: Iterable[Fact]) -> dict[Key, str]:
        """For those facts whose claim is not known to be true."""
        return {key: mark for key in ((fact.relation, fact.row) for fact in facts) if (mark := self.mark(key))}

    def marked(self, lines: Sequence[Line]) -> list[Line]:
        return [line._replace(mark=self.mark(line.sequent.key)) for line in lines]

    def fault(self, conclusion: Fact, passed: bool) -> Unsound | NoModel | None:
        """`passed` says that the conclusion is a refutation whose model passed the check."""
        goal, rules = self._goal, self._rules
        refuting = rules.claims.get(conclusion.relation) != PROVES
        # A variant may mean something else by an irregular sequent, so only a model that fails tells against one.
        wrong = (FALSE, DOUBTFUL) if refuting and not passed else (FALSE,)
        fact = next((fact for fact in _upwards(conclusion) if self.mark((fact.relation, fact.row)) in wrong), None)
        if not fact and (passed or not refuting):
            return None
        lines = self.marked(derivation_of([conclusion], goal, rules, fact))
        blame = self._blame(fact, lines) if fact else None
        if not refuting:
            return Unsound(lines, None, blame)
        extraction, logic = extract_model(lines, rules.logic), rules.logic._replace(minimal=goal.minimal)
        misfit = None if passed else first_misfit(lines, extraction, Claims(goal, rules), logic)
        if not blame:
            return NoModel(lines, extraction, misfit or Blame(len(lines) - 1, 0, goal.formula.root, forced=True))
        outside = misfit if misfit and misfit.frame and misfit.world >= 0 else None
        return Unsound(lines, extraction, blame, misfit=outside, right=passed)

    def _blame(self, fact: Fact, lines: Sequence[Line]) -> FalseClaim:
        number = next(n for n, line in enumerate(lines) if line.sequent.row is fact.row and line.clause is fact.clause)
        false = self._found[fact.relation, fact.row]
        assert not isinstance(false, Miss)
        evidence: Theorem | Countermodel | Unprovable = (
            self._judge.evidence(false, Meter()) if isinstance(false, Claimed) else false
        )
        return FalseClaim(number, evidence)


def _upwards(conclusion: Fact) -> Iterator[Fact]:
    """Premises before conclusions, the facts of helper clauses among them."""
    seen, todo = set(), [(conclusion, False)]
    while todo:
        fact, ready = todo.pop()
        if ready:
            yield fact
        if fact not in seen:
            seen.add(fact)
            todo += [(fact, True), *((premise, False) for premise in reversed(fact.premises))]
