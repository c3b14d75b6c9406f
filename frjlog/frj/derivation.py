"""Derivations as people read them, and the model Mod(D) of a derivation."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..datalog.program import CLUSTER, FORMULA, SET, WORLD, Clause, Relation, Row, Show
from ..datalog.store import Fact
from ..goal.numbering import Goal
from ..logic.kripke import Model, World
from ..logic.logics import IPL, Logic, model_for
from .ruleset import RuleSet

Value = int | list[int]
FALSE, DOUBTFUL, UNTESTED = "false", "doubtful", "untested"


def decode(goal: Goal, kind: str, value: int) -> Value:
    """A formula as its index in the formula's table, and a set as a list of those."""
    return goal.indexes(value) if kind == SET else goal.index[value] if kind == FORMULA else value


class Sequent(NamedTuple):
    """A row of any relation, with what is needed to read it."""

    goal: Goal
    relation: Relation
    row: Row
    show: Show | None = None
    open: frozenset[str] = frozenset()  # In a question: the columns that may have any value.

    @property
    def key(self) -> tuple[str, Row]:
        return self.relation.name, self.row

    def raw(self, column: str) -> int:
        return self.row[self.relation.columns.index(column)] if column in self.relation.columns else 0

    def values(self) -> dict[str, Value]:
        goal, relation = self.goal, self.relation
        return {
            column: decode(goal, kind, value)
            for column, kind, value in zip(relation.columns, relation.types, self.row, strict=True)
            if column not in self.open
        }

    def size(self) -> int:
        return sum(
            value.bit_count() if kind == SET else 1 for kind, value in zip(self.relation.types, self.row, strict=True)
        )


class Unprovable(NamedTuple):
    """A Gbu(G) sequent, by indexes into the formula's table."""

    regular: bool
    left: list[int]
    right: int


class Line(NamedTuple):
    sequent: Sequent
    clause: Clause
    premises: tuple[int, ...]  # Earlier lines.
    mark: str = ""  # FALSE, DOUBTFUL or UNTESTED, unless its claim is known to hold.


def sequent_of(fact: Fact, goal: Goal, rules: RuleSet) -> Sequent:
    return Sequent(goal, rules.program.relations[fact.relation], fact.row, rules.program.shows.get(fact.relation))


def named_premises(fact: Fact, shown: Fact | None = None) -> list[Fact]:
    """Helper facts give way to their own premises, so a folded join has all of them."""
    if len(fact.premises) == 1 and fact.premises[0].clause.name:
        return [fact.premises[0]]
    found, seen, todo = [], set(), list(reversed(fact.premises))
    while todo:
        premise = todo.pop()
        if premise not in seen:
            seen.add(premise)
            if premise.clause.name or premise is shown:
                found.append(premise)
            else:
                todo += reversed(premise.premises)
    return found


def derivation_of(conclusions: Iterable[Fact], goal: Goal, rules: RuleSet, shown: Fact | None = None) -> list[Line]:
    """Each line after its premises, and otherwise in the order given. `shown` gets a line even if a helper made it."""
    lines: list[Line] = []
    numbers: dict[Fact, int] = {}
    relations, shows = rules.program.relations, rules.program.shows
    todo: list[tuple[Fact, Sequence[Fact] | None]] = [(fact, None) for fact in reversed(list(conclusions))]
    while todo:
        fact, premises = todo.pop()
        if fact in numbers:
            continue
        if premises is None and (premises := fact.premises and named_premises(fact, shown)):
            todo.append((fact, premises))
            todo += [(premise, None) for premise in reversed(premises)]
            continue
        numbers[fact] = len(lines)
        sequent = Sequent(goal, relations[fact.relation], fact.row, shows.get(fact.relation))
        lines.append(Line(sequent, fact.clause, tuple(map(numbers.__getitem__, premises))))
    return lines


class Extraction(NamedTuple):
    model: Model
    origins: list[int]  # For each world, the line that made it.


def extract_model(lines: Sequence[Line], logic: Logic = IPL) -> Extraction:
    """One world per conclusion of a `world` rule, which sees the worlds in its derivation. The root is w0.

    A `cluster` rule makes copies of the nearest of those, which see each other and the clusters in its derivation. It
    stands for the first of them.
    """
    nearest: list[tuple[int, ...]] = []  # For each line, the worlds nearest above it, or its own.
    worlds: list[World] = []
    origins: list[int] = []
    for number, line in enumerate(lines):
        if len(line.premises) == 1:
            above = nearest[line.premises[0]]
        else:
            above = tuple(dict.fromkeys([w for premise in line.premises for w in nearest[premise]]))
        start, sequent = len(worlds), line.sequent
        if line.clause.kind == CLUSTER:
            clusters = [w for w in above if lines[origins[w]].clause.kind == CLUSTER]
            members = [worlds[w] for w in above if w not in clusters]
            members = members or [World(sequent.goal.atom_names(sequent.raw("gamma")), ())]
            seen = (*range(start, start + len(members)), *clusters)
            worlds += (World(atoms, (*seen, *successors)) for atoms, successors in members)
        # Rules that leave the conclusion without one least world get a root made from it, for the checker to judge.
        elif line.clause.kind == WORLD or (number == len(lines) - 1 and len(above) != 1):
            worlds.append(World(sequent.goal.atom_names(sequent.raw("gamma")), above))
        origins += [number] * (len(worlds) - start)
        nearest.append((start,) if len(worlds) > start else above)
    model, old = model_for(logic, Model(worlds)).generated(nearest[-1][0])
    return Extraction(model, [origins[w] for w in old])
