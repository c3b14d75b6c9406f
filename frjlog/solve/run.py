"""One problem from its text to its solution, under limits."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path
from time import monotonic

from ..datalog.store import Fact
from ..frj.ruleset import RuleSet
from ..goal.numbering import Goal
from ..logic.formula import MAX_SUBFORMULAS, Formula, TooManySubformulas
from ..logic.kripke import Rejected
from ..logic.logics import IPL
from ..logic.verdicts import Countermodel
from ..runtime.limits import LimitReached, Limits
from ..runtime.process import abandon
from ..syntax.parser import parse, parse_source
from ..syntax.source import InputError, Source, read_text
from .answers import Incomplete, Stopped
from .certify import refuted
from .decision import Decision
from .options import Options, check_derivable
from .solution import Solution, Statistics
from .strategy import Strategies

Input = Formula | str | Source | os.PathLike[str]


def read_formula(given: Input) -> Formula:
    if isinstance(given, Formula):
        return given
    if isinstance(given, str):
        return parse(given)
    if isinstance(given, Source):
        return parse_source(given)
    return parse_source(read_text(Path(given)), Path(given))


def search(formula: Formula, rules: RuleSet, options: Options) -> Solution:
    """With no limit of its own."""
    *_, solution = Decision(formula, rules, options, Statistics(rules, options.strategy)).solutions()
    return solution


def solve(read: Callable[[], Formula], rules: RuleSet, options: Options, limits: Limits) -> Solution:
    """`read` gives the formula. It is called under the limits too."""

    def work(formula: Formula, statistics: Statistics) -> Iterator[Solution]:
        return Decision(formula, rules, options, statistics).solutions()

    return _limited(read, work, rules, options, limits)


def derive(given: Input | None, saved: Source, rules: RuleSet, options: Options, limits: Limits) -> Solution:
    """The derivation for a saved countermodel. Without a formula, it is for that of the saved result."""
    from .saved import read_countermodel

    check_derivable(rules)
    checked: Countermodel

    def read() -> Formula:
        nonlocal checked
        model, formula = read_countermodel(saved)
        formula = formula if given is None else read_formula(given)
        if formula is None:
            raise InputError("error: the file holds a model alone: give the formula too, as an argument or with -f")
        try:
            checked = Countermodel(formula, IPL, model)
        except Rejected as error:
            raise InputError(f"error: the model is no countermodel: {error}") from None
        return formula

    def work(formula: Formula, statistics: Statistics) -> Iterator[Solution]:
        goal = Goal(formula)
        fact, remarks, _ = Strategies(rules, options, statistics).from_model(goal, checked.model)
        answer = refuted(fact, goal, rules, options.raw_model) if isinstance(fact, Fact) else Incomplete(checked)
        yield Solution(rules, options, formula, answer, statistics, remarks)

    return _limited(read, work, rules, options, limits)


def _limited(
    read: Callable[[], Formula],
    work: Callable[[Formula, Statistics], Iterator[Solution]],
    rules: RuleSet,
    options: Options,
    limits: Limits,
) -> Solution:
    """The last solution that the work gives before a limit strikes."""
    started, statistics = monotonic(), Statistics(rules, options.strategy)
    formula: Formula | None = None
    solution: Solution | None = None

    def stages() -> None:
        nonlocal formula, solution
        formula = read()
        if len(formula) + sum(map(len, (options.logic or rules.logic).axioms)) > MAX_SUBFORMULAS:
            raise InputError(f"error: with the axioms, {TooManySubformulas()}")
        for better in work(formula, statistics):
            solution = better

    try:
        limits.run(stages)
    except LimitReached as limit:
        abandon(limit)
        statistics.limit = limit.reason
        solution = solution or Solution(rules, options, formula, Stopped(limit.reason), statistics)
    statistics.seconds = monotonic() - started
    assert solution
    return solution
