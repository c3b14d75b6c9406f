"""Rule sets side by side."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from contextlib import suppress
from typing import NamedTuple

from ..frj.derivation import Sequent
from ..frj.ruleset import RuleSet
from ..logic.formula import Formula
from ..runtime.limits import LimitReached, Limits
from ..solve.answers import INCOMPLETE, INVALID, UNSOUND, VALID
from ..solve.options import Options
from ..solve.run import search, solve
from ..syntax.reading import Reading
from ..syntax.source import Source
from .batch import Row, Task, run_batch
from .formulas import CORPUS, shrink_formula
from .problems import Problem

_ANSWERS = (VALID, INVALID, UNSOUND, INCOMPLETE)
_SHRINK_SIZE = 200  # Subformulas beyond which a disagreement is shown as it is.
_SHRINK_SECONDS = 5.0
_SHRUNK = 20  # Disagreements, at most.


class Entry(NamedTuple):
    rows: list[Row]  # One per rule set.
    shrunk: Formula | None = None

    @property
    def disagreement(self) -> bool:
        """A limit is no opinion."""
        return len({row.status for row in self.rows if row.status in _ANSWERS}) > 1


class Comparison(NamedTuple):
    names: list[str]
    entries: list[Entry]  # Disagreements first.
    only: list[list[Sequent]] | None  # On a single formula: for each rule set, its sequents that another lacks.


def corpus() -> list[Problem]:
    return [Problem(name, "corpus", Source(name, text)) for name, text in CORPUS.items()]


def compare(
    sets: Sequence[RuleSet],
    problems: Sequence[Problem],
    options: Options,
    limits: tuple[float, float],
    executor: Executor,
    progress: Callable[[int, int], None] | None,
) -> Comparison:
    rows = {}
    for number, row in run_batch((Task(p, rules, options, *limits) for p in problems for rules in sets), executor):
        rows[number] = row
        if progress:
            progress(len(rows), len(problems) * len(sets))
    entries = [Entry([rows[i * len(sets) + j] for j in range(len(sets))]) for i in range(len(problems))]
    for i in [i for i, entry in enumerate(entries) if entry.disagreement][:_SHRUNK]:
        entries[i] = entries[i]._replace(shrunk=_shrink(problems[i], entries[i], sets, options, limits))
    answered = len(entries) == 1 and all(row.status in _ANSWERS for row in entries[0].rows)
    only = _differences(problems[0].read()[0].formula, sets, options, limits) if answered else None
    return Comparison([rules.name for rules in sets], sorted(entries, key=lambda entry: not entry.disagreement), only)


def _shrink(
    problem: Problem, entry: Entry, sets: Sequence[RuleSet], options: Options, limits: tuple[float, float]
) -> Formula | None:
    """A smallest formula on which each rule set that answered gives the same answer."""
    found: list[Formula] = []

    def agrees(formula: Formula, rules: RuleSet, status: str) -> bool:
        solution = search(formula, rules, options._replace(raw_model=True))
        return (solution.reason or solution.verdict) == status

    def shows(formula: Formula) -> bool:
        same = all(
            agrees(formula, s, row.status) for s, row in zip(sets, entry.rows, strict=True) if row.status in _ANSWERS
        )
        found.extend([formula] * same)
        return same

    def work() -> None:
        if len(formula := problem.read()[0].formula) <= _SHRINK_SIZE:
            found.append(formula)
            shrink_formula(formula, shows)

    with suppress(LimitReached):  # What was found so far still shows the disagreement.
        Limits(min(limits[0] or _SHRINK_SECONDS, _SHRINK_SECONDS), limits[1]).run(work)
    return found[-1] if found else None


def _differences(
    formula: Formula, sets: Sequence[RuleSet], options: Options, limits: tuple[float, float]
) -> list[list[Sequent]] | None:
    sides = []
    for rules in sets:
        database = solve(
            lambda: Reading(formula), rules, options._replace(strategy="saturate", whole=True), Limits(*limits)
        ).remarks.database
        if database is None:
            return None
        # Further columns are a rule set's own bookkeeping, and are left out of the comparison.
        sides.append(
            {
                (name, *map(sequent.raw, ("gamma", "sigma", "theta", "right"))): sequent
                for name in ("regular", "irregular")
                for sequent in database.get(name, ())
            }
        )
    return [[sequent for key, sequent in side.items() if not all(key in other for other in sides)] for side in sides]
