"""The commands that look inside a calculus: derive, compile and explain. They are not part of the public API."""

from pathlib import Path
from typing import NamedTuple

from ..frj.derivation import FALSE
from ..goal.numbering import Goal
from ..solve import run
from ..solve.calculi import calculus_of
from ..solve.options import Options, check_forward, check_options, fitted
from ..solve.run import Input
from ..syntax.source import Source, read_text
from .functions import given, limits
from .values import Result, Rules


def read_saved(file: str) -> Source:
    from ..solve.saved import MAX_JSON

    return read_text(file, MAX_JSON)


def derive(
    formula: Source | Path | None,
    notation: str,
    saved: Source,
    rules: Rules,
    timeout: float,
    memory: float,
    raw_model: bool,
) -> Result:
    problem = None if formula is None else given(formula, notation)
    return Result(run.derive(problem, saved, rules._rules, Options(raw_model=raw_model), limits(timeout, memory)))


class Inspected(NamedTuple):
    text: str
    warnings: tuple[str, ...]
    unsound: bool = False  # Whether it shows a false step.


def compiled(formula: Input, rules: Rules, format: str, timeout: float, memory: float) -> Inspected:
    from ..render.reports.program import Compiled

    check_forward(rules._rules, "compile")

    def work() -> Inspected:
        reading = run.read(formula)
        fitted(reading, rules._rules, Options(logic=rules._rules.logic))
        program = Compiled(reading.formula, rules._rules)
        return Inspected(program.text() if format == "text" else program.json(), reading.warnings)

    return limits(timeout, memory).run(work)


def explanation(
    formula: Input,
    sequent: str | None,
    rules: Rules,
    format: str,
    full: bool,
    timeout: float,
    memory: float,
    engine: str,
    subsumption: str,
) -> Inspected:
    from ..render.reports import explanation as reports

    def work() -> Inspected:
        reading = run.read(formula)
        check_options(rules._rules, options := Options(engine, subsumption=subsumption))
        fitted(reading, rules._rules, options._replace(logic=rules._rules.logic))
        calculus = calculus_of(rules._rules, options)
        found = calculus.explanation(Goal(reading.formula, rules._rules.logic.minimal), sequent)
        text = reports.explanation_text(found, full) if format == "text" else reports.explanation_json(found)
        return Inspected(text, reading.warnings, any(line.mark == FALSE for line in found.derivation))

    return limits(timeout, memory).run(work)
