"""One problem from its text to its solution, under limits."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from time import monotonic
from typing import Protocol

from ..datalog.store import Fact
from ..frj.ruleset import RuleSet
from ..goal.numbering import Goal
from ..logic.formula import Formula
from ..logic.kripke import ANY, Rejected
from ..logic.verdicts import Countermodel
from ..runtime.limits import LimitReached, Limits
from ..runtime.process import abandon
from ..syntax.parser import parse, parse_source
from ..syntax.source import InputError, Source, read_text
from .answers import Incomplete, Refuted, Stopped
from .certify import certify, refuted, with_fewest_worlds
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


def search(formula: Formula, rules: RuleSet, options: Options, statistics: Statistics | None = None) -> Solution:
    """With no limit of its own."""
    statistics = statistics or Statistics(rules, options.strategy)
    goal = Goal(formula)
    answer, remarks = certify(Strategies(rules, options, statistics).attempt(goal), goal, rules, options)
    return Solution(rules, options, formula, answer, statistics, remarks)


def solve(read: Callable[[], Formula], rules: RuleSet, options: Options, limits: Limits) -> Solution:
    """`read` gives the formula. It is called under the limits too."""
    return _limited(read, partial(search, rules=rules, options=options), rules, options, limits)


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
            checked = Countermodel(formula, ANY, model)
        except Rejected as error:
            raise InputError(f"error: the model is no countermodel: {error}") from None
        return formula

    def work(formula: Formula, statistics: Statistics) -> Solution:
        goal = Goal(formula)
        fact, remarks, _ = Strategies(rules, options, statistics).from_model(goal, checked.model)
        answer = refuted(fact, goal, rules, options.raw_model) if isinstance(fact, Fact) else Incomplete(checked)
        return Solution(rules, options, formula, answer, statistics, remarks)

    return _limited(read, work, rules, options, limits)


class _Work(Protocol):
    def __call__(self, formula: Formula, *, statistics: Statistics) -> Solution: ...


def _limited(read: Callable[[], Formula], work: _Work, rules: RuleSet, options: Options, limits: Limits) -> Solution:
    started, statistics = monotonic(), Statistics(rules, options.strategy)
    formula: Formula | None = None
    solution: Solution | None = None

    def stages() -> None:
        nonlocal formula, solution
        formula = read()
        solution = work(formula, statistics=statistics)
        if options.fewest_worlds and isinstance(answer := solution.answer, Refuted):
            # The verdict stands, whatever becomes of the search for fewer worlds.
            solution = solution._replace(answer=replace(answer, fewest_worlds=False))
            solution = solution._replace(answer=with_fewest_worlds(answer))

    try:
        limits.run(stages)
    except LimitReached as limit:
        abandon(limit)
        solution = solution or Solution(rules, options, formula, Stopped(limit.reason), statistics)
    statistics.seconds = monotonic() - started
    assert solution
    return solution
