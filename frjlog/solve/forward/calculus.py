"""What the strategies find, as a calculus says it."""

from collections.abc import Iterator

from ...datalog.store import Fact
from ...frj.claims import Claims
from ...frj.derivation import Extraction, Line, derivation_of, extract_model
from ...frj.ruleset import REFUTES, RuleSet
from ...frj.soundness import first_misfit
from ...goal.numbering import Goal
from ...logic.kripke import Model
from ...runtime.budget import Meter, Miss
from ..answers import Unsound
from ..calculus import Attempt, Lost, RuleReport, Said
from ..explanation import Explanation
from ..options import Options
from ..solution import Solution, Statistics
from .strategies import Found, Strategies

_OUT_OF_BUDGET = "The rules did not decide this within their budget; it was decided by {}."
_MOST_CELLS = 2**28  # Worlds times subformulas.
_NO_WAY = "The rules did not lead to this proof; it was found without them."


class Forward:
    def __init__(self, rules: RuleSet, options: Options, statistics: Statistics) -> None:
        self._rules, self._options, self._statistics = rules, options, statistics
        self._strategies = Strategies(rules, options, statistics)
        self._conclusion: Fact | None = None  # Of the latest derivation.

    def attempts(self, goal: Goal) -> Iterator[Attempt]:
        return (self.said(goal, found) for found in self._strategies.run(goal))

    def from_model(self, goal: Goal, model: Model) -> Attempt:
        return self.said(goal, self._strategies.from_model(goal, model))

    def said(self, goal: Goal, outcome: Found) -> Attempt:
        rules, (found, remarks, saturated) = self._rules, outcome
        if isinstance(found, Fact):
            self._conclusion, lines = found, derivation_of([found], goal, rules)
            if rules.claims[found.relation] != REFUTES:
                return Attempt(Said.PROOF, goal, remarks, lines, saturated=saturated)
            return Attempt(Said.REFUTATION, goal, remarks, lines, *extract_model(lines, rules.logic), saturated)
        attempt = Attempt(Said.NO_REFUTATION, goal, remarks, saturated=saturated)
        if found is Miss.OUT_OF_BUDGET:
            self._statistics.strategy = "clauses" if rules.logic.modal else "instances"
            aside = _OUT_OF_BUDGET.format("the modal prover" if rules.logic.modal else "instances")
            return attempt._replace(said=Said.OUT_OF_BUDGET, aside=aside)
        if found is not Miss.NONE:
            return attempt._replace(offer=found)
        if saturated and rules.can_prove:
            return attempt._replace(said=Said.NEITHER if rules.can_refute else Said.NO_PROOF)
        return attempt._replace(aside=_NO_WAY * rules.basic)

    def tested(self, attempt: Attempt, passed: bool) -> Attempt:
        lines, goal = [line for line in attempt.derivation if isinstance(line, Line)], attempt.goal
        if not lines or not self._conclusion or attempt.fault:
            return attempt
        # A model that has passed the check is the quickest witness for the claims that it bears out.
        if passed and isinstance(model := attempt.offer, Model) and len(model.worlds) * goal.size <= _MOST_CELLS:
            misfit = first_misfit(lines, Extraction(model, list(attempt.origins)), Claims(goal, self._rules), None)
            if misfit is None:
                return attempt
        from .blame import Tester

        tester = Tester(goal, self._rules)
        if fault := tester.fault(self._conclusion, passed):
            return attempt._replace(said=Said.FALSE_STEP if isinstance(fault, Unsound) else Said.NO_MODEL, fault=fault)
        return attempt._replace(derivation=tester.marked(lines))

    def finished(self, solution: Solution) -> Solution:
        return solution  # Its sequents have subformulas of the goal only.

    def rule_reports(self) -> Iterator[RuleReport]:
        return iter(())

    def trials(self, goal: Goal, work: int, thorough: bool) -> Iterator[Attempt | Miss]:
        from .blame import Tester
        from .trials import Trials

        for found in Trials(goal, self._rules, self._options, self._statistics).run(work, thorough):
            if isinstance(found, Fact):
                fault = Tester(goal, self._rules).fault(found, passed=False)
                yield Attempt(Said.FALSE_STEP, goal, fault=fault) if isinstance(fault, Unsound) else Miss.OUT_OF_BUDGET
            else:
                yield self.said(goal, found) if isinstance(found, Found) else found

    def explanation(self, goal: Goal, sequent: str | None) -> Explanation:
        from .explain import explain

        return explain(goal, sequent, self._rules, self._options)

    def lost_step(self, goal: Goal, base: RuleSet, meter: Meter) -> Lost | None:
        from .trials import lost_step

        return lost_step(self._rules, base, goal, meter)
