"""Rule sets side by side."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import suppress
from typing import NamedTuple

from ..frj.builtins import VOCABULARY
from ..frj.derivation import Sequent
from ..frj.ruleset import RuleSet
from ..logic.formula import Formula
from ..runtime.budget import Miss
from ..runtime.limits import LimitReached, Limits
from ..solve.answers import FAULTS, INVALID, VALID
from ..solve.options import Options
from ..solve.run import search, solve
from ..syntax.reading import Reading
from ..syntax.source import Source
from .batch import Row, Task, run_batch
from .formulas import CORPUS, MODAL_CORPUS, shrink_formula
from .problems import Problem

_ANSWERS = (VALID, INVALID, *FAULTS)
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


class Databases(NamedTuple):
    compared: list[str]  # The sequent relations that all rule sets have, with the same columns.
    only: list[list[Sequent]]  # For each rule set, its sequents of those relations that another lacks.
    apart: list[dict[str, int]]  # For each rule set, its other relations, with the number of their facts.
    projected: bool  # Whether further columns of regular or irregular sequents were left out.


class Comparison(NamedTuple):
    names: list[str]
    entries: list[Entry]  # Disagreements first.
    databases: Databases | Miss | None  # On a single formula. Out of budget if a saturation did not end.


def corpus(modal: bool) -> list[Problem]:
    return [Problem(name, "corpus", Source(name, text)) for name, text in (MODAL_CORPUS if modal else CORPUS).items()]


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
    readable = (
        len(entries) == 1
        and all(rules.sequents for rules in sets)
        and not any(row.reason == "error" for row in entries[0].rows)
    )
    answered = readable and all(row.status in _ANSWERS for row in entries[0].rows)
    databases = (
        _databases(problems[0].read()[0].formula, sets, options, limits)
        if answered
        else Miss.OUT_OF_BUDGET
        if readable
        else None
    )
    return Comparison(
        [rules.name for rules in sets], sorted(entries, key=lambda entry: not entry.disagreement), databases
    )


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


def _databases(
    formula: Formula, sets: Sequence[RuleSet], options: Options, limits: tuple[float, float]
) -> Databases | Miss:
    databases = []
    for rules in sets:
        whole = options._replace(strategy="saturate", whole=True)
        database = solve(lambda: Reading(formula), rules, whole, Limits(*limits)).remarks.database
        if database is None:
            return Miss.OUT_OF_BUDGET
        databases.append(database)

    def columns(rules: RuleSet, name: str) -> Mapping[str, str] | None:
        """Further columns of the standard sequents are a rule set's own bookkeeping."""
        relation = rules.program.relations[name] if name in rules.sequents else None
        return relation and (VOCABULARY.columns.get(name) or dict(zip(relation.columns, relation.types, strict=True)))

    shared = {
        name: own
        for name in sets[0].sequents
        if (own := columns(sets[0], name)) and all(columns(rules, name) == own for rules in sets)
    }
    compared = [name for name in shared if any(database[name] for database in databases)]
    sides = [
        {(name, *map(s.raw, shared[name])): s for name in compared for s in database[name]} for database in databases
    ]
    return Databases(
        compared,
        [[sequent for key, sequent in side.items() if not all(key in other for other in sides)] for side in sides],
        [
            {name: len(facts) for name, facts in database.items() if facts and name not in shared}
            for database in databases
        ],
        any(len(rules.program.relations[name].columns) > len(shared[name]) for rules in sets for name in compared),
    )
