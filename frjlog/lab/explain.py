"""Why a sequent is derived, or why it is not."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ..datalog.check import variable_types
from ..datalog.codegen import generate
from ..datalog.plan import Operation, Plan
from ..datalog.program import Clause, Literal, Term
from ..datalog.saturation import Saturation
from ..datalog.store import Fact, Table
from ..frj.builtins import IRREGULAR, REGULAR
from ..frj.derivation import Line, derivation_of
from ..frj.fsearch import FSearch
from ..frj.ruleset import RuleSet
from ..goal.numbering import Goal
from ..logic.formula import VAR, Formula
from ..runtime.budget import Meter
from ..solve.options import Options
from ..syntax.sequent import Typed
from ..syntax.source import InputError


class Failure(NamedTuple):
    """How far a rule gets towards the sequent."""

    clause: Clause
    literal: Literal | None  # The premise or condition that no instance passes, if there is one.
    values: dict[str, tuple[str, int]]  # The types and values of its variables, in the nearest instance.
    instead: dict[str, int] | None  # Otherwise, the nearest conclusion that the rule does give, by column.


class Explanation(NamedTuple):
    goal: Goal
    relation: str
    wanted: dict[str, int]
    derivation: list[Line]  # Of the sequent, or of one that subsumes it; empty if there is neither.
    exact: bool
    failures: list[Failure]
    inapplicable: list[Clause]  # Rules of that relation which cannot conclude that right formula.
    firings: int  # Of the world rules.


def _identify(goal: Goal, typed: Typed) -> tuple[str, dict[str, int]]:
    table = goal.formula
    known: dict[object, int] = {table.names.get(f, node): f for f, node in enumerate(table.nodes)}

    def identifier(part: tuple[int, Formula], side: list[int], what: str) -> int:
        offset, formula = part
        image = [-1] * (len(formula) + 1)
        for f, (kind, a, b) in enumerate(formula.nodes):
            image[f] = known.get(formula.names[f] if kind == VAR else (kind, image[a], image[b]), -2)
        if image[formula.root] < 0 or goal.identifier[image[formula.root]] not in side:
            raise typed.source.error(offset, f"this is not {what} of the goal; frjlog compile lists them")
        return goal.identifier[image[formula.root]]

    sets = [sum({1 << identifier(part, goal.left, "a left subformula") for part in side}) for side in typed.left]
    columns = dict(zip(("gamma",) if len(sets) == 1 else ("sigma", "theta"), sets, strict=True))
    return REGULAR if len(sets) == 1 else IRREGULAR, columns | {
        "right": identifier(typed.right, goal.right, "a right subformula")
    }


def explain(formula: Formula, typed: Typed | None, rules: RuleSet, options: Options) -> Explanation:
    goal = Goal(formula)
    relation, wanted = _identify(goal, typed) if typed else (REGULAR, {"gamma": 0, "right": goal.root})
    if relation not in rules.program.relations:
        raise InputError(f"error: {rules.name} has no irregular sequents")
    state = FSearch(goal, rules, Meter(), options.engine, options.subsumption)
    state.refutation(whole=True)
    columns = rules.program.relations[relation].columns
    compact = state.compact()

    def completed(fact: Fact) -> tuple[int, ...]:
        """The typed sequent, with the fact's values in any further columns."""
        return tuple(wanted.get(column, value) for column, value in zip(columns, fact.row, strict=True))

    facts = [*state.database.facts[relation], *(f for facts in state.rounds for f in facts if f.relation == relation)]
    exact = next((fact for fact in facts if completed(fact) == fact.row), None)
    subsumers = (compact.subsumer(relation, row) for row in dict.fromkeys(map(completed, facts)))
    if fact := exact or next(filter(None, subsumers), None):
        return Explanation(goal, relation, wanted, derivation_of([fact], goal, rules), fact is exact, [], [], 0)
    clauses = [clause for clause in rules.program.clauses if clause.head.name == relation]
    failures = [_failure(state, clause, wanted) for clause in clauses]
    inapplicable = [clause for clause, failure in zip(clauses, failures, strict=True) if not failure]
    return Explanation(goal, relation, wanted, [], False, list(filter(None, failures)), inapplicable, state.firings)


def _failure(state: Saturation, clause: Clause, wanted: dict[str, int]) -> Failure | None:
    """Runs ever longer beginnings of the rule's body, on the saturated database, until one has no instance."""
    program = state.program
    head = dict(zip(program.relations[clause.head.name].columns, clause.head.args, strict=True))
    # A column that is a plain variable passes its value to the body. The others are compared afterwards.
    given = [column for column in wanted if head[column].op == "var"]
    plan = Plan(program.vocabulary, enumerate(clause.body))
    targets = plan.match([head[column] for column in given])
    operations = plan.complete().operations

    def instances(prefix: list[Operation], results: list[Term]) -> Iterator[tuple[int, ...]]:
        tables = {name: Table() for name in program.relations}
        run = generate(program, targets, prefix, results).bind(state.resources.over(tables))
        for name, facts in state.database.facts.items():
            for fact in facts:
                tables[name].add(fact)
        return (row for row, _ in run(tuple(wanted[column] for column in given)))

    bound = {target.name for target in targets}
    types = variable_types(program, clause)
    # An equation that the planner added belongs to the literal before it.
    starts = [n for n, operation in enumerate(operations) if operation.position >= 0 or n == 0]
    for start, end in pairwise([*starts, len(operations)]):
        first = operations[start]
        literal = clause.body[first.position] if first.position >= 0 else clause.head
        if next(instances(operations[:end], []), None) is None:
            if literal.name in program.vocabulary.relations and str(head["right"]) in map(str, literal.args):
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
