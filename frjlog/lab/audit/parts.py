"""An audit's formulas in parts, each of which any worker can make and examine by itself."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from ...frj.refuter import Unprovable
from ...frj.ruleset import RuleSet
from ...logic.formula import Formula
from ...runtime.limits import LimitReached, Limits
from ...solve.options import Options
from ..formulas import random_formulas, small_formulas
from .corpus import audit_corpus
from .examine import WORK, Examiner, Fault, Unjudged

CONNECTIVES = 3
_CORPUS_PART, _PART = 8, 100
_CORPUS_WORK = 30  # Times as much for a formula of the corpus, which are few and matter most.


class Part(NamedTuple):
    source: str  # corpus, small or random.
    start: int
    size: int


class Assignment(NamedTuple):
    """All that a worker needs."""

    rules: RuleSet
    options: Options
    seed: int
    part: Part
    timeout: float
    memory: float


class Survey(NamedTuple):
    """What one part showed."""

    part: Part
    suspects: list[Formula]  # The first for each kind of fault and rule.
    skipped: list[int]  # Numbers of the formulas on which the rules did not finish.
    unchecked: int
    produced: list[int]
    doubts: dict[str, tuple[Formula, Unprovable]]


@cache
def _small() -> list[Formula]:
    return list(small_formulas(CONNECTIVES))


def sizes() -> dict[str, int]:
    return {"corpus": len(audit_corpus()), "small": len(_small())}


def parts(count: int) -> Iterator[Part]:
    """They depend on nothing but the count, so neither do the findings."""
    for source, size in (sizes() | {"random": count}).items():
        step = _CORPUS_PART if source == "corpus" else _PART
        for start in range(0, min(size, count), step):
            yield Part(source, start, min(step, size - start, count - start))
        count -= min(size, count)


def _formulas(part: Part, seed: int) -> Iterable[Formula]:
    source, start, count = part
    if source == "random":
        return islice(random_formulas(f"{seed}/{start}"), count)
    return (
        _small()[start : start + count] if source == "small" else [f for _, f in audit_corpus()[start : start + count]]
    )


def survey_alone(assignment: Assignment) -> Survey | str:
    """On a worker, under limits of its own. Gives the name of one that is reached."""
    try:
        return Limits(assignment.timeout, assignment.memory).run(lambda: survey(assignment))
    except LimitReached as limit:
        return limit.reason


def survey(assignment: Assignment) -> Survey:
    rules, options, seed, part, _, _ = assignment
    examiner, corpus = Examiner(rules, options), part.source == "corpus"
    suspects: dict[object, Formula] = {}
    skipped, unchecked = [], 0
    for number, formula in enumerate(_formulas(part, seed), part.start):
        found = examiner.examine(formula, WORK * (_CORPUS_WORK if corpus else 1), doubting=corpus and len(formula) < 16)
        if isinstance(found, Fault):
            suspects.setdefault(signature(found), formula)
        skipped += [number] * (found is Unjudged.RULES)
        unchecked += found is Unjudged.REFERENCE
    return Survey(part, list(suspects.values()), skipped, unchecked, examiner.produced, examiner.doubts)


def signature(fault: Fault) -> tuple[str, str | None, bool, bool]:
    """Faults that share this are taken for one."""
    return fault.kind, fault.rule, fault.of_goal, fault.solution.remarks.stuck is None
