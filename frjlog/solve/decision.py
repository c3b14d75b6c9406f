"""From a formula to its answer, in three steps: the search, the truth, and the judgement."""

from collections.abc import Iterator
from itertools import chain

from ..frj.ruleset import RuleSet
from ..logic.clausal import ClausalProof
from ..logic.formula import Formula
from ..logic.proof import G3I, GBU
from ..logic.verdicts import Theorem
from ..runtime.budget import Meter, Miss, within
from .answers import Answer, Proved, Refuted, Stopped, Unsound
from .calculi import calculus_of
from .calculus import Attempt, Calculus
from .evidence import in_calculus, with_fewest_worlds
from .judgement import judge
from .options import Options
from .solution import Remarks, Solution, Statistics
from .truth import Evidence, Question, UnderInstances


def solutions(formula: Formula, rules: RuleSet, options: Options, statistics: Statistics) -> Iterator[Solution]:
    """Ever better ones. Each stands if a limit comes before the next."""
    meter, stopped = Meter(), Solution(rules, options, formula, Stopped("budget"), statistics)
    logic = stopped.logic
    extended = rules.basic and logic != logic.base and not logic.modal
    question = (UnderInstances if extended else Question)(formula, logic, meter)
    calculus = calculus_of(rules, options, statistics)
    answers, solution = _answers(calculus, question, rules, options), stopped
    while not isinstance(reply := within(meter, lambda _: next(answers, None)), Miss):
        answer, remarks = reply
        found = Solution(rules, options, formula, answer, statistics, remarks)
        clausal = isinstance(found.proof, ClausalProof)
        if clausal and options.proof in (GBU, G3I):
            continue
        solution = calculus.finished(
            found._replace(remarks=question.beside(remarks)) if extended and not found.theorem else found
        )
        if options.fewest_worlds and isinstance(answer, Refuted):
            yield solution._replace(answer=answer._replace(fewest_worlds=False))
            solution = solution._replace(answer=with_fewest_worlds(answer))
        yield solution
        if clausal and not awaits_g3i(solution):
            return
    if meter.mishap:
        statistics.solver_failed(meter.mishap)
    if solution is stopped:
        yield stopped


def _answers(
    calculus: Calculus, question: Question, rules: RuleSet, options: Options
) -> Iterator[tuple[Answer, Remarks]]:
    goal = None
    while question.goal is not goal:  # It grows with each round of instances.
        goal = question.goal
        truths = (truth for attempt in calculus.attempts(goal) for truth in truths_of(attempt, calculus, question))
        for attempt, evidence in truths:
            if isinstance(evidence, Theorem):
                evidence = in_calculus(evidence, options.proof)
            raw_model = options.raw_model or (bool(attempt.origins) and not question.final)
            answer = judge(attempt, evidence, rules, raw_model)
            if isinstance(answer, Refuted) and not (answer := question.answer(answer, options.raw_model)):
                break
            if answer:
                told = attempt.aside and isinstance(answer, Proved | Refuted)
                yield answer, attempt.remarks.noting(attempt.aside) if told else attempt.remarks


def truths_of(attempt: Attempt, calculus: Calculus, question: Question) -> Iterator[tuple[Attempt, Evidence | None]]:
    """The attempt with its steps tested, beside what is known of the goal: perhaps at first nothing."""
    offered = question.offered(attempt)
    attempt = calculus.tested(attempt, passed=offered is not None)
    if offered or (isinstance(attempt.fault, Unsound) and attempt.fault.extraction):
        return iter([(attempt, offered)])
    return ((attempt, evidence) for evidence in chain([None], question.settled(attempt)))


def awaits_g3i(solution: Solution) -> bool:
    """Programs rely on `proof` being in Gbu(G) or G3i, so by default a clausal one is a last resort."""
    options = solution.options
    by_default = options.proof is None and options.strategy != "clauses" and not solution.logic.modal
    return isinstance(solution.proof, ClausalProof) and by_default
