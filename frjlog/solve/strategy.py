"""The strategies: `saturate` is the paper's FSearch, `goal` searches backwards, and `auto` tries both."""

from collections.abc import Callable

from ..datalog.compiled import CompiledJoins, Engine
from ..datalog.saturation import Saturation
from ..datalog.store import Fact
from ..frj.bsearch import NoProof, bsearch, evaluation
from ..frj.builtins import IRREGULAR, REGULAR, compile_goal
from ..frj.derivation import derivation_of, sequent_of
from ..frj.derive import derive
from ..frj.refuter import RuleRefuter, Stuck
from ..frj.ruleset import RuleSet
from ..goal.numbering import Goal
from ..logic.formula import Formula
from ..logic.kripke import ANY, Model
from ..logic.proof import Proof
from ..provers.backward.search import Backward
from ..runtime.budget import Meter, OutOfWork
from . import certify
from .outcome import INCOMPLETE, Options, Outcome, Unprovable

# What `auto` spends on saturation, in the units of `Meter`: about a tenth of a second.
AUTO_BUDGET = 400_000
AUTO_SIZE = 1500  # Subformulas beyond which it does not try.


def search(outcome: Outcome, formula: Formula) -> None:
    outcome.formula = formula
    goal, options = Goal(formula), outcome.options
    if options.strategy == "goal":
        if not _by_goal(outcome, goal):
            certify.settle(outcome, goal)
        return
    if (
        options.strategy == "auto"
        and outcome.rules.goal_directed
        and options.engine == "compiled"
        and not options.whole
    ):
        try:
            if goal.size <= AUTO_SIZE:
                # A step costs more on a larger goal, through closure.
                _by_saturation(outcome, goal, Meter(AUTO_BUDGET / (1 + goal.size / 200)))
                return
        except OutOfWork:
            pass
        if _by_goal(outcome, goal):
            return
        outcome.stuck = None
    _by_saturation(outcome, goal, Meter())


def saturation(goal: Goal, rules: RuleSet, options: Options, meter: Meter) -> Saturation:
    engine: Engine = CompiledJoins
    if options.engine == "pydatalog":
        from ..datalog.pydatalog import PyDatalogJoins

        engine = PyDatalogJoins
    return Saturation(rules.program, compile_goal(goal, meter), meter, engine, options.subsumption, options.profile)


def saturate(state: Saturation, goal: Goal, rules: RuleSet, whole: bool) -> Fact | None:
    """Runs FSearch, and returns the first refutation of the goal."""
    right = rules.column(REGULAR, "right")
    return state.run(
        lambda fact: fact.relation == REGULAR and fact.row[right] == goal.root, not whole, rules.frames.depth
    )


def _by_saturation(outcome: Outcome, goal: Goal, meter: Meter) -> None:
    rules, options = outcome.rules, outcome.options
    state = saturation(goal, rules, options, meter)
    outcome.strategy, outcome.tallies = "saturate", state.tallies
    try:
        refutation = saturate(state, goal, rules, options.whole)
    finally:
        kept = sum(len(state.database.facts[name]) for name in rules.sequents)
        subsumed = sum(state.database.subsumed[name] for name in rules.sequents)
        outcome.counts = {"derived": kept + subsumed, "kept": kept, "subsumed": subsumed, "rounds": len(state.rounds)}
    database = state.compact() if options.whole or not refutation else state.database
    if options.whole:
        outcome.database = {name: [sequent_of(f, goal, rules) for f in database.facts[name]] for name in rules.sequents}
    if options.trace:
        lines = iter(derivation_of((fact for facts in state.rounds for fact in facts), goal, rules))
        outcome.trace = [[next(lines) for _ in facts] for facts in state.rounds]
    if refutation:
        certify.refuted(outcome, goal, refutation, by_height=True)
        return
    try:
        proof = bsearch(goal, evaluation(database, rules, meter), meter) if rules.frames == ANY else None
    except NoProof:
        proof = None
    if proof:
        certify.proved(outcome, goal, proof)
    else:
        certify.settle(outcome, goal)


def _focused(outcome: Outcome, goal: Goal, work: Callable[[RuleRefuter], Proof | Fact]) -> bool:
    """Certifies what the work finds with the rules under a focus. False if they get stuck."""
    refuter = RuleRefuter(goal, outcome.rules, outcome.options.profile, outcome.options.trace)
    outcome.tallies, outcome.trace = refuter.focused.tallies, []
    try:
        result = work(refuter)
    except Stuck as stuck:
        outcome.stuck = Unprovable(stuck.relation != IRREGULAR, goal.indexes(stuck.focus), goal.index[stuck.right])
        return False
    finally:
        derived = sum(tally.kept for clause, tally in outcome.profile() if clause.name)
        outcome.counts = {"derived": derived, "kept": derived, "subsumed": 0, "rounds": 0}
        if refuter.log:
            outcome.trace = [derivation_of(refuter.log, goal, outcome.rules)]
    if isinstance(result, Proof):
        certify.proved(outcome, goal, result)
    else:
        certify.refuted(outcome, goal, result)
    return True


def _by_goal(outcome: Outcome, goal: Goal) -> bool:
    outcome.strategy = "goal"
    return _focused(outcome, goal, lambda refuter: Backward(goal, refuter).decide())


def from_model(outcome: Outcome, formula: Formula, model: Model) -> None:
    """The derivation for a countermodel that has been checked."""
    outcome.formula, outcome.strategy = formula, "derive"
    goal = Goal(formula)
    if not _focused(outcome, goal, lambda refuter: derive(goal, model, refuter)):
        outcome.model, outcome.reason = model, INCOMPLETE
