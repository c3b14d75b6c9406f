"""Why a sequent is derived, or why it is not."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from ..datalog.check import variable_types
from ..datalog.codegen import Run, generate
from ..datalog.plan import Operation, Plan
from ..datalog.program import Clause, Literal, Program, Relation, Row, Show, Term
from ..datalog.saturation import Saturation
from ..datalog.store import Fact, Table
from ..frj.builtins import IRREGULAR, REGULAR
from ..frj.derivation import Line, Sequent, derivation_of, sequent_of
from ..frj.fsearch import FSearch
from ..frj.ruleset import RuleSet
from ..goal.numbering import Goal
from ..logic.formula import Formula
from ..runtime.budget import Meter
from ..solve.options import Options
from .asked import goal_sequent, notation, typed_sequent


class Failure(NamedTuple):
    """How far a rule gets towards the sequent."""

    clause: Clause
    literal: Literal | None  # The premise or condition that no instance passes, if there is one.
    values: dict[str, tuple[str, int]]  # The types and values of its variables, in the nearest instance.
    instead: dict[str, int] | None  # The conclusion of the nearest instance, by column.
    premises: Sequence[Sequent] = ()  # Of the nearest instance, if only side conditions stop it.


class Explanation(NamedTuple):
    goal: Goal
    relation: Relation
    show: Show | None  # None for the standard sequents.
    wanted: dict[str, int]
    derivation: list[Line]  # Of the sequent, or of one that subsumes it; empty if there is neither.
    exact: bool
    failures: list[Failure]
    inapplicable: list[Clause]  # Rules of that relation which cannot conclude that right formula.
    firings: int  # Of the world rules.


def explain(formula: Formula, text: str | None, rules: RuleSet, options: Options) -> Explanation:
    goal = Goal(formula)
    relation, wanted = goal_sequent(goal, rules) if text is None else typed_sequent(goal, rules, text)
    state = FSearch(goal, rules, Meter(), options.engine, options.subsumption)
    deciding = state.conclusion(whole=True)
    declared = rules.program.relations[relation]
    columns = declared.columns
    standard = relation in (REGULAR, IRREGULAR) and relation not in rules.program.shows
    asked = partial(Explanation, goal, declared, None if standard else notation(rules, relation), wanted)
    compact = state.compact()

    def completed(fact: Fact) -> tuple[int, ...]:
        """The typed sequent, with the fact's values in any further columns."""
        return tuple(wanted.get(column, value) for column, value in zip(columns, fact.row, strict=True))

    facts = [*state.database.facts[relation], *(f for facts in state.rounds for f in facts if f.relation == relation)]
    exact = next((fact for fact in facts if completed(fact) == fact.row), None)
    subsumers = (compact.subsumer(relation, row) for row in dict.fromkeys(map(completed, facts)))
    if fact := exact or next(filter(None, subsumers), deciding if text is None else None):
        return asked(derivation_of([fact], goal, rules), fact is exact, [], [], 0)
    clauses = [clause for clause in rules.program.clauses if clause.head.name == relation]
    failures = [_stopped(state, clause, wanted, goal, rules) or _failure(state, clause, wanted) for clause in clauses]
    inapplicable = [clause for clause, failure in zip(clauses, failures, strict=True) if not failure]
    return asked([], False, list(filter(None, failures)), inapplicable, state.firings)


def _bound(state: Saturation, given: Sequence[Term], operations: Sequence[Operation], results: Sequence[Term]) -> Run:
    """Part of a rule's body, on the saturated database."""
    tables = {name: Table() for name in state.program.relations}
    run = generate(state.program, given, operations, results).bind(state.resources.over(tables))
    for name, facts in state.database.facts.items():
        for fact in facts:
            tables[name].add(fact)
    return run


class _Backwards(NamedTuple):
    """A rule's body, planned to start from the wanted conclusion."""

    head: dict[str, Term]  # By column.
    targets: Sequence[Term]  # The variables whose values are known from the start.
    given: Row  # Those values.
    operations: list[Operation]


def _backwards(program: Program, clause: Clause, wanted: dict[str, int]) -> _Backwards:
    head = dict(zip(program.relations[clause.head.name].columns, clause.head.args, strict=True))
    # A column that is a plain variable passes its value to the body. The others are compared afterwards.
    plain = [column for column in wanted if head[column].op == "var"]
    plan = Plan(program.vocabulary, enumerate(clause.body))
    targets = plan.match([head[column] for column in plain])
    return _Backwards(head, targets, tuple(wanted[column] for column in plain), plan.complete().operations)


def _stopped(state: Saturation, clause: Clause, wanted: dict[str, int], goal: Goal, rules: RuleSet) -> Failure | None:
    """The side condition that stops the nearest premises, if without its conditions the rule would come nearer."""
    program = state.program
    head, targets, given, operations = _backwards(program, clause, wanted)
    conditions = [operation for operation in operations if operation.kind == "test" and operation.position >= 0]
    types = variable_types(program, clause)
    variables = list(
        {v.name: v for operation in conditions for v in operation.literal.variables() if v.name in types}.values()
    )
    tests = [_bound(state, variables, [condition], []) for condition in conditions]
    relaxed = _bound(
        state, targets, [op for op in operations if op not in conditions], [*variables, *map(head.__getitem__, wanted)]
    )

    def nearness(instance: tuple[Row, tuple[Fact, ...]]) -> tuple[int, list[bool]]:
        values, conclusion = instance[0][: len(variables)], instance[0][len(variables) :]
        failing = [next(test(values), None) is None for test in tests]
        distance = sum((a ^ b).bit_count() for a, b in zip(conclusion, wanted.values(), strict=True))
        return distance * (1 + len(tests)) + sum(failing), failing

    nearest = min(relaxed(given), key=nearness, default=None) if conditions else None
    if nearest is None or not any(failing := nearness(nearest)[1]):
        return None
    row, facts = nearest
    literal = conditions[failing.index(True)].literal
    values = {
        str(v): (types[v.name], row[i])
        for i, v in enumerate(variables)
        if v.name in {u.name for u in literal.variables()}
    }
    conclusion = dict(zip(wanted, row[len(variables) :], strict=True))
    return Failure(clause, literal, values, conclusion, [sequent_of(fact, goal, rules) for fact in facts])


def _failure(state: Saturation, clause: Clause, wanted: dict[str, int]) -> Failure | None:
    """Runs ever longer beginnings of the rule's body, on the saturated database, until one has no instance."""
    program = state.program
    head, targets, given, operations = _backwards(program, clause, wanted)

    def instances(prefix: list[Operation], results: list[Term]) -> Iterator[tuple[int, ...]]:
        return (row for row, _ in _bound(state, targets, prefix, results)(given))

    bound = {target.name for target in targets}
    types = variable_types(program, clause)
    # An equation that the planner added belongs to the literal before it.
    starts = [n for n, operation in enumerate(operations) if operation.position >= 0 or n == 0]
    for start, end in pairwise([*starts, len(operations)]):
        first = operations[start]
        literal = clause.body[first.position] if first.position >= 0 else clause.head
        if next(instances(operations[:end], []), None) is None:
            by_right = "right" in head and str(head["right"]) in map(str, literal.args)
            if literal.name in program.vocabulary.relations and (
                by_right or not any(state.resources.builtins.rows(literal.name))
            ):
                return None
            variables = {v.name: v for v in literal.variables() if v.name in bound and v.name in types}
            values = zip(variables.values(), next(instances(operations[:start], list(variables.values()))), strict=True)
            return Failure(clause, literal, {str(v): (types[v.name], value) for v, value in values}, None)
        bound |= {variable.name for operation in operations[start:end] for variable in operation.literal.variables()}
    conclusions = (
        dict(zip(wanted, row, strict=True)) for row in instances(operations, [head[column] for column in wanted])
    )
    nearest = min(conclusions, key=lambda row: sum((row[column] ^ wanted[column]).bit_count() for column in wanted))
    return Failure(clause, None, {}, nearest)
