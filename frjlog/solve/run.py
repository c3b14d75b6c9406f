"""One problem from its text to its solution, under limits."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, NamedTuple

from ..frj.ruleset import RuleSet
from ..logic.formula import MAX_SUBFORMULAS, Formula, TooManySubformulas
from ..logic.kripke import Rejected
from ..logic.verdicts import Countermodel
from ..provers.logics import checked_model
from ..runtime.budget import Meter
from ..runtime.limits import LimitReached, Limits
from ..runtime.process import abandon
from ..syntax.parser import read_source
from ..syntax.problems.files import SHEETS, suffix_of
from ..syntax.reading import Reading
from ..syntax.source import InputError, Source, plain_lines, read_text
from .answers import Stopped
from .decision import awaits_g3i, solutions, truths_of
from .forward.calculus import Forward
from .judgement import judge
from .options import Options, check_derivable, fitted
from .solution import Solution, Statistics
from .truth import Question

if TYPE_CHECKING:
    from .saved import Saved

_LOCAL = "Consequence is local: the hypotheses hold at the root, and need not hold in the other worlds."
Text = str | Source | os.PathLike[str]


class Noted(NamedTuple):
    text: Text
    notation: str


Input = Reading | Noted | Text


def read(given: Input) -> Reading:
    if isinstance(given, Reading):
        return given
    text, notation = given if isinstance(given, Noted) else (given, "auto")
    if isinstance(text, os.PathLike):
        from ..syntax.problems.includes import home_of

        source = read_text(Path(text), guess=True)
        if notation == "auto" and (system := SHEETS.get(suffix_of(Path(text)))):
            from ..syntax.systems.marks import count_theorems

            notation = system if count_theorems(source.text) else notation
        return read_source(source, notation, home_of(Path(text)))
    return read_source(Source("<formula>", plain_lines(text)) if isinstance(text, str) else text, notation)


def read_formula(given: Input) -> Formula:
    return read(given).formula


def search(formula: Formula, rules: RuleSet, options: Options) -> Solution:
    """With no limit of its own."""
    *_, solution = solutions(formula, rules, options, Statistics(rules, options.strategy))
    return solution


def solve(
    reader: Callable[[], Reading],
    rules: RuleSet,
    options: Options,
    limits: Limits,
    waiting: Callable[[], None] | None = None,
) -> Solution:
    """The reader is called under the limits too. `waiting` is told when only the kind of proof is still sought."""

    def work(formula: Formula, options: Options, statistics: Statistics) -> Iterator[Solution]:
        for solution in solutions(formula, rules, options, statistics):
            yield solution
            if waiting and awaits_g3i(solution):
                waiting()

    return _limited(reader, work, rules, options, limits)


def derive(given: Input | None, saved: "Saved", rules: RuleSet, options: Options, limits: Limits) -> Solution:
    """The derivation for a saved countermodel. Without a formula, it is for that of the saved result."""
    from .saved import read_countermodel

    check_derivable(rules)
    checked: Countermodel

    def reader() -> Reading:
        nonlocal checked
        model, formula = read_countermodel(saved)
        reading = read(given) if given is not None else Reading(formula) if formula else None
        if not reading:
            raise InputError("error: this is a model alone: give the formula too")
        fitted(reading, rules, options._replace(logic=rules.logic))
        try:
            checked = checked_model(reading.formula, rules.logic, model)
        except Rejected as error:
            raise InputError(f"error: the model is no countermodel: {error}") from None
        return reading

    def work(formula: Formula, options: Options, statistics: Statistics) -> Iterator[Solution]:
        calculus, question = Forward(rules, options, statistics), Question(formula, rules.logic, Meter())
        for attempt, evidence in truths_of(calculus.from_model(question.goal, checked.model), calculus, question):
            # A model that the rules miss is shown as it was given.
            if answer := judge(attempt, evidence, rules, options.raw_model or not attempt.derivation):
                yield Solution(rules, options, formula, answer, statistics, attempt.remarks)

    return _limited(reader, work, rules, options, limits)


def _limited(
    reader: Callable[[], Reading],
    work: Callable[[Formula, Options, Statistics], Iterator[Solution]],
    rules: RuleSet,
    options: Options,
    limits: Limits,
) -> Solution:
    """The last solution that the work gives before a limit strikes."""
    started, statistics = monotonic(), Statistics(rules, options.strategy)
    reading: Reading | None = None
    found: tuple[Solution, Statistics] | None = None

    def stages() -> None:
        nonlocal reading, found, options
        reading = reader()
        options = fitted(reading, rules, options)
        if len(reading.formula) + sum(map(len, (options.logic or rules.logic).axioms)) > MAX_SUBFORMULAS:
            raise InputError(f"error: with the axioms, {TooManySubformulas()}")
        for better in work(reading.formula, options, statistics):
            found = better, statistics.snapshot()  # As they were when it was found.

    try:
        limits.run(stages)
        reached = None
    except LimitReached as limit:
        abandon(limit)
        reached = limit.reason
    solution, counted = found or (None, statistics)
    counted.seconds, counted.limit = monotonic() - started, reached
    if solution is None:
        solution = Solution(rules, options, reading and reading.formula, Stopped(str(reached)), statistics)
    remarks = solution.remarks
    for note in [_LOCAL] * bool(reading and reading.local and solution.logic.modal) + statistics.mishaps:
        remarks = remarks.noting(note)
    return Solution(rules, options, solution.formula, solution.answer, counted, remarks, reading)
