"""An audit's formulas in parts, each of which any worker can make and examine by itself."""

import sys
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ...frj.derivation import Unprovable
from ...frj.ruleset import RuleSet
from ...logic.formula import Formula
from ...runtime.limits import LimitReached, Limits
from ...solve.options import Options
from ..formulas import formula_of, random_formulas, small_trees
from .corpus import audit_corpus, largest_frames
from .examine import WORK, Examiner, Fault, Unjudged

CONNECTIVES = 3
_STEPS = {"small": 100, "corpus": 8, "random": 25}  # The size of a part.
_SMALLEST = 3  # Parts that come before all others.
_EARLY = 25  # Until so many parts of small formulas are done, each is followed by a random one; later, every fourth.
_LATE_PART = 100  # Of random formulas, once there are no others left.
_WORK = {"small": 10, "corpus": 30, "random": 1}  # For each formula, in times WORK. Those of the corpus are few.
_STRIKES = 3  # In a part of larger formulas, so many on which the rules blow up stand for all that are larger still.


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


def sizes(modal: bool) -> dict[str, int]:
    return {"corpus": len(audit_corpus(modal)), "small": len(small_trees(CONNECTIVES, modal))}


def _first_parts(modal: bool) -> Iterator[Part]:
    """From small formulas to large. The corpus and random formulas are mixed in early: many faults need them.

    But the largest frames wait for the small formulas, whose time they could use up.
    """
    corpus = sizes(modal)["corpus"]
    totals = sizes(modal) | {"corpus": corpus - largest_frames(modal), "random": sys.maxsize}
    done = dict.fromkeys(_STEPS, 0)
    for turn in range(1, 2 + (totals["small"] - 1) // _STEPS["small"]):
        mixed = ["corpus"] * (turn >= _SMALLEST) + ["random"] * (_SMALLEST <= turn <= _EARLY or turn % 4 == 0)
        for source in ["small", *mixed]:
            if size := min(_STEPS[source], totals[source] - done[source]):
                yield Part(source, done[source], size)
                done[source] += size
    for start in range(done["corpus"], corpus, _STEPS["corpus"]):
        yield Part("corpus", start, min(_STEPS["corpus"], corpus - start))


def _schedule(modal: bool) -> Iterator[Part]:
    yield from (first := list(_first_parts(modal)))
    done = sum(part.size for part in first if part.source == "random")
    yield from (Part("random", start, _LATE_PART) for start in range(done, sys.maxsize, _LATE_PART))


def first_stage(modal: bool = False) -> int:
    """How many formulas it takes to get through the small ones and the corpus."""
    return sum(part.size for part in _first_parts(modal))


def parts(count: int, modal: bool = False) -> Iterator[Part]:
    """They depend on nothing but the count, so neither do the findings.

    The corpus has the first claim on the count: no small formula tells one logic above IPL from another.
    """
    corpus = min(count, sizes(modal)["corpus"])
    left = {"corpus": corpus, "others": count - corpus}
    for part in _schedule(modal):
        if not any(left.values()):
            return
        share = "corpus" if part.source == "corpus" else "others"
        if size := min(part.size, left[share]):
            yield part._replace(size=size)
            left[share] -= size


def _formulas(part: Part, seed: int, modal: bool) -> Iterable[Formula]:
    source, start, count = part
    if source == "random":
        return sorted(islice(random_formulas(f"{seed}/{start}", 10 if modal else 14, modal), count), key=len)
    if source == "small":
        return map(formula_of, small_trees(CONNECTIVES, modal)[start : start + count])
    return [formula for _, formula in audit_corpus(modal)[start : start + count]]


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
    skipped: list[int] = []
    unchecked = 0
    for number, formula in enumerate(_formulas(part, seed, bool(rules.logic.modal)), part.start):
        hopeless = part.source != "small" and len(skipped) >= (1 if corpus else _STRIKES)
        work = WORK * (1 if hopeless else _WORK[part.source])
        found = (
            Unjudged.RULES if hopeless and not corpus else examiner.examine(formula, work, corpus and len(formula) < 16)
        )
        if isinstance(found, Fault):
            suspects.setdefault(signature(found), formula)
        skipped += [number] * (found is Unjudged.RULES)
        unchecked += found is Unjudged.REFERENCE
    return Survey(part, list(suspects.values()), skipped, unchecked, examiner.produced, examiner.doubts)


def signature(fault: Fault) -> tuple[str, str | None, bool, bool]:
    """Faults that share this are taken for one."""
    return fault.kind, fault.rule, fault.of_goal, fault.solution.remarks.stuck is None
