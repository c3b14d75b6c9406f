"""The commands that look inside a calculus: derive, compile and explain. They are not part of the public API."""

from ..solve import run
from ..solve.options import Options
from ..solve.run import Input
from ..syntax.source import Source, read_text
from .functions import limits
from .values import Result, Rules


def read_saved(file: str) -> Source:
    from ..solve.saved import MAX_JSON

    return read_text(file, MAX_JSON)


def derive(
    formula: Input | None, saved: Source, rules: Rules, timeout: float, memory: float, raw_model: bool
) -> Result:
    return Result(run.derive(formula, saved, rules._rules, Options(raw_model=raw_model), limits(timeout, memory)))


def compiled(formula: Input, rules: Rules, format: str, timeout: float, memory: float) -> str:
    from ..render.program import Compiled

    def work() -> str:
        program = Compiled(run.read_formula(formula), rules._rules)
        return program.text() if format == "text" else program.json()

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
) -> str:
    from ..lab.explain import explain
    from ..render import reports

    def work() -> str:
        found = explain(run.read_formula(formula), sequent, rules._rules, Options(engine, subsumption=subsumption))
        return reports.explanation_text(found, full) if format == "text" else reports.explanation_json(found)

    return limits(timeout, memory).run(work)
