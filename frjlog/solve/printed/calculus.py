"""What the backward search finds, as a calculus says it."""

from collections.abc import Iterator
from functools import partial

from ...datalog.saturation import Tally
from ...frj.derivation import FALSE
from ...frj.ruleset import RuleSet
from ...goal.numbering import Goal
from ...logic.verdicts import Theorem
from ...runtime.budget import Meter, Miss, within
from ...sequents.derivation import moved
from ...sequents.proofs import as_formula
from ...sequents.rules import Shown, Step
from ...sequents.search import Lemma
from ..answers import FalseClaim, Misderived, Proved, Unsound
from ..calculus import Attempt, Lost, RuleReport, Said
from ..evidence import small_evidence
from ..explanation import Explanation
from ..options import Options
from ..solution import Remarks, Solution, Statistics, growth_of
from .backwards import CLAIM_BUDGET, Backwards
from .rules import facts_of, reports

ALONE_BUDGET = 600_000  # What `auto` spends before it takes a guide: about a tenth of a second.
_MOST_IN_A_TRIAL = 10_000_000  # A few seconds, as for a forward calculus.
_OUT_OF_BUDGET = "The rules did not decide this within their budget; it was decided without them."
_GUIDED = "The search was guided: a prover without rules told it which premises are valid."
_FREE = "In {}, a letter that only the premises have ranged over the goal's subformulas."


class Printed:
    def __init__(self, rules: RuleSet, options: Options, statistics: Statistics) -> None:
        self._rules, self._options, self._statistics = rules, options, statistics
        statistics.tallies = statistics.tallies or [Tally() for _ in rules.clauses]
        self._latest: Backwards | None = None

    def attempts(self, goal: Goal) -> Iterator[Attempt]:
        self._statistics.strategy, guided = "goal", False
        run = self._latest = Backwards(goal, self._rules, self._statistics)
        alone = ALONE_BUDGET if self._options.strategy == "auto" else float("inf")
        found = within(alone, partial(run.prove, run.root, False))
        if found is Miss.OUT_OF_BUDGET and self._options.strategy == "auto":
            if not run.valid(run.root, Meter()):
                rule = self._statistics.growing
                aside = f"{_OUT_OF_BUDGET} {growth_of(rule)}" if rule else _OUT_OF_BUDGET
                yield Attempt(Said.OUT_OF_BUDGET, goal, aside=aside)
                return
            self._statistics.strategy, guided = "guided", True
            found = within(float("inf"), partial(run.prove, run.root, True))
        if found is Miss.OUT_OF_BUDGET:  # The table is full.
            return
        attempt = self._said(run, found)
        yield attempt._replace(remarks=attempt.remarks.noting(_GUIDED)) if guided else attempt

    def _said(self, run: Backwards, found: Lemma | Miss) -> Attempt:
        free = [run.facts.calculus.statements[matcher.number].name for matcher in run.search.matchers if matcher.free]
        remarks = Remarks(notes=(_FREE.format(", ".join(free)),) * bool(free))
        if isinstance(found, Miss):
            return Attempt(
                Said.NO_PROOF if found is Miss.NONE else Said.OUT_OF_BUDGET, run.goal, remarks, saturated=True
            )
        return Attempt(Said.PROOF, run.goal, remarks, run.derivation(found, run.root), saturated=True)

    def tested(self, attempt: Attempt, passed: bool) -> Attempt:
        run = self._latest
        assert run
        if attempt.said is Said.NO_PROOF:
            stuck = within(CLAIM_BUDGET, run.stuck)
            return attempt._replace(
                remarks=attempt.remarks._replace(missing=stuck if isinstance(stuck, Shown) else None)
            )
        steps = run.marked([step for step in attempt.derivation if isinstance(step, Step)])
        false = next((n for n, step in enumerate(steps) if step.mark == FALSE), None)
        if false is None:
            return attempt._replace(derivation=steps)
        formula = run.table.formula(as_formula(run.table, steps[false].sequent))
        blame = FalseClaim(false, small_evidence(formula, run.logic, Meter()))
        assert not isinstance(blame.evidence, Theorem)
        return attempt._replace(said=Said.FALSE_STEP, derivation=steps, fault=Unsound(steps, None, blame))

    def finished(self, solution: Solution) -> Solution:
        answer, table = solution.answer, solution.table
        if not (self._latest and table and isinstance(answer, Proved | Misderived) and answer.derivation):
            return solution
        steps, table = moved([s for s in answer.derivation if isinstance(s, Step)], self._latest.table.view, table)
        return solution._replace(
            answer=answer._replace(derivation=steps), remarks=solution.remarks._replace(table=table)
        )

    def trials(self, goal: Goal, work: int, thorough: bool) -> Iterator[Attempt | Miss]:
        run = self._latest = Backwards(goal, self._rules, self._statistics)
        attempt = self._said(run, within(min(10 * work, _MOST_IN_A_TRIAL), partial(run.prove, run.root, False)))
        yield attempt
        if attempt.derivation and not all(run.facts.sound) and (tested := self.tested(attempt, False)).fault:
            yield tested

    def explanation(self, goal: Goal, sequent: str | None) -> Explanation:
        from .explain import explain

        return explain(Backwards(goal, self._rules, self._statistics), sequent)

    def lost_step(self, goal: Goal, base: RuleSet, meter: Meter) -> Lost | None:
        return None  # The stuck sequent says more.

    def rule_reports(self) -> Iterator[RuleReport]:
        logic = self._options.logic or self._rules.logic
        return reports(facts_of(self._rules, logic).calculus, logic)
