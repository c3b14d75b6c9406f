"""Deciding and verifying one formula."""

import math
import os
from collections.abc import Callable, Iterable
from typing import Any

from ..frj.ruleset import RuleSet
from ..logic.logics import Logic
from ..runtime.limits import MEMORY, TIMEOUT, Limits
from ..solve import rulefiles, run
from ..solve.options import DEFAULT_RULES, Options, check_options
from ..syntax.logics import read_axiom, read_logic, with_axioms
from ..syntax.reading import READ_NOTATIONS
from ..syntax.source import InputError, Source, not_one_of, plain_path
from .values import Formula, Result, Rules

__all__ = ["decide", "load_rules", "parse", "saturate"]

FormulaLike = Formula | str | os.PathLike[str]
RulesLike = Rules | str | os.PathLike[str]


def parse(formula: str | os.PathLike[str], *, notation: str = "auto") -> Formula:
    """A formula, or a TPTP or DIMACS problem. A string is the text itself; a path names a file.

    With the `notation` of a system, such as `coq` or `haskell`, it is read exactly as there.
    """
    reading = run.read(given(formula, notation))
    return Formula(reading.formula, reading)


def load_rules(rules: str | os.PathLike[str] = DEFAULT_RULES, *, text: str | None = None) -> Rules:
    """A shipped rule set by name, a rule file by path, or the `text` of one. InputError has all its mistakes."""
    if text is None:
        return Rules(rulefiles.load_rules(rules))
    if rules != DEFAULT_RULES:
        raise InputError("error: give the rules by name or as text, but not both")
    if not isinstance(text, str):
        raise TypeError(f"the text of rules is a string, not {type(text).__name__}")
    return Rules(rulefiles.rules_of(text))


def decide(
    formula: FormulaLike,
    rules: RulesLike = "frj",
    *,
    logic: str | None = None,
    axioms: Iterable[FormulaLike] = (),
    notation: str = "auto",
    timeout: float = TIMEOUT,
    memory: float = MEMORY,
    strategy: str = "auto",
    engine: str = "compiled",
    subsumption: str = "full",
    proof: str | None = None,
    raw_model: bool = False,
    fewest_worlds: bool = False,
    trace: bool = False,
    profile: bool = False,
) -> Result:
    """Decides the formula, in `logic` with the schemes `axioms`, or else in the logic of the rules.

    `timeout` is in seconds and `memory` in megabytes; 0 is no limit.
    """
    options = Options(engine, strategy, subsumption, proof, raw_model, fewest_worlds, trace, profile)
    return _solve(formula, notation, rules, options, limits(timeout, memory), logic, axioms)


def saturate(
    formula: FormulaLike,
    rules: RulesLike = "frj",
    *,
    notation: str = "auto",
    timeout: float = TIMEOUT,
    memory: float = MEMORY,
    engine: str = "compiled",
    subsumption: str = "full",
    proof: str | None = None,
    raw_model: bool = False,
    trace: bool = False,
    profile: bool = False,
) -> Result:
    """As `decide`, but saturates to the end, and keeps the compact database."""
    options = Options(engine, "saturate", subsumption, proof, raw_model, False, trace, profile, whole=True)
    return _solve(formula, notation, rules, options, limits(timeout, memory))


def check_notation(notation: str) -> None:
    if notation not in READ_NOTATIONS:
        raise not_one_of("notation", notation, READ_NOTATIONS)


def given(formula: FormulaLike | Source, notation: str) -> run.Input:
    check_notation(notation)
    if isinstance(formula, Formula):
        return formula._reading
    if not isinstance(formula, str | Source | os.PathLike):
        raise TypeError(f"a formula is a string, a path or a Formula, not {type(formula).__name__}")
    return run.Noted(formula, notation)


def problem_name(formula: object) -> str:
    return plain_path(os.fspath(formula)).stem if isinstance(formula, os.PathLike) else "formula"


def rule_set(rules: RulesLike) -> RuleSet:
    return rules._rules if isinstance(rules, Rules) else rulefiles.load_rules(rules)


def asked_logic(name: str | None, axioms: Iterable[FormulaLike], notation: str, rules: RuleSet) -> Logic | None:
    listed = [axioms] if isinstance(axioms, str | Formula | os.PathLike) else list(axioms)
    if name is None and not listed:
        return None
    schemes = (
        read_axiom(axiom, notation) if isinstance(axiom, str) else run.read_formula(given(axiom, notation))
        for axiom in listed
    )
    return with_axioms(rules.logic if name is None else read_logic(name), schemes)


def limits(timeout: float, memory: float) -> Limits:
    for name, value in (("timeout", timeout), ("memory", memory)):
        if math.isnan(value) or value < 0:
            raise InputError(f"error: {name} must be 0, for no limit, or more")
    return Limits(timeout, memory)


def decide_aloud(
    formula: FormulaLike,
    notation: str,
    rules: Rules,
    timeout: float,
    memory: float,
    logic: str | None,
    axioms: Iterable[str],
    waiting: Callable[[], None],
    **options: Any,
) -> Result:
    """As `decide`. It calls `waiting` when it has a clausal proof, and goes on looking for another."""
    return _solve(formula, notation, rules, Options(**options), limits(timeout, memory), logic, axioms, waiting)


def _solve(
    formula: FormulaLike,
    notation: str,
    rules: RulesLike,
    options: Options,
    limits: Limits,
    logic: str | None = None,
    axioms: Iterable[FormulaLike] = (),
    waiting: Callable[[], None] | None = None,
) -> Result:
    problem, checked = given(formula, notation), rule_set(rules)
    options = options._replace(logic=asked_logic(logic, axioms, notation, checked))
    check_options(checked, options)
    return Result(run.solve(lambda: run.read(problem), checked, options, limits, waiting), problem_name(formula))


def files_of(rules: Rules) -> list[str]:
    return [file.name for file in rules._rules.loaded.files]


def warnings_of(formula: Formula) -> tuple[str, ...]:
    return formula._reading.warnings
