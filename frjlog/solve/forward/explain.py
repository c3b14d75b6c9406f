"""Explains a sequent of a forward calculus, on the saturated database.

A reason is found by trying it: a rule is run without one part of its body, and must then give the sequent.
"""

from collections.abc import Iterator, Sequence
from itertools import islice, product

from ...datalog.check import variable_types
from ...datalog.code import Run
from ...datalog.codegen import generate
from ...datalog.database import Database
from ...datalog.plan import Plan
from ...datalog.program import FORMULA, SET, Clause, Literal, Row, Term, is_wildcard
from ...datalog.store import Fact, Table
from ...frj.derivation import FALSE, Sequent, decode, derivation_of, named_premises, sequent_of
from ...frj.fsearch import FSearch
from ...frj.ruleset import RuleSet
from ...goal.numbering import Goal
from ...runtime.budget import Meter
from ..explanation import DERIVED, NOT_DERIVABLE, SUBSUMED, Explanation, Obstacle
from ..options import Options
from .asked import goal_sequent, typed_sequent
from .blame import Tester

_MOST_GUESSES = 200  # At the values that only the part left out would give.
_MOST_INSTANCES = 200_000  # Of a rule, for each guess.

Nearness = tuple[bool, int]
"""Whether a premise is missing, and by how many formulas the conclusion differs from the sequent."""


def explain(goal: Goal, text: str | None, rules: RuleSet, options: Options) -> Explanation:
    name, wanted = goal_sequent(goal, rules) if text is None else typed_sequent(goal, rules, text)
    state = FSearch(goal, rules, Meter(), options.engine, options.subsumption)
    deciding = state.conclusion(whole=True)
    relation, compact, tester = rules.program.relations[name], state.compact(), Tester(goal, rules)
    row = tuple(wanted.get(column, 0) for column in relation.columns)
    left_open = frozenset(relation.columns) - wanted.keys()
    asked = Sequent(goal, relation, row, rules.program.shows.get(name), left_open)
    facts = [*state.database.facts[name], *(f for facts in state.rounds for f in facts if f.relation == name)]
    exact = next((fact for fact in facts if _completed(asked, fact.row) == fact.row), None)
    subsumers = (compact.subsumer(name, row) for row in dict.fromkeys(_completed(asked, fact.row) for fact in facts))
    if fact := exact or next(filter(None, subsumers), deciding if text is None else None):
        lines = tester.marked(derivation_of([fact], goal, rules))
        return Explanation(goal.formula, asked, DERIVED if fact is exact else SUBSUMED, lines)
    trials = _Trials(state, asked, rules, of_goal=text is None)
    near = filter(None, (trials.nearest(clause) for clause in rules.program.clauses if clause.head.name == name))
    obstacles = [obstacle for _, obstacle in sorted(near, key=lambda entry: entry[0])]
    claim = rules.program.claims.get(name)
    spoken_of = claim.left.names() | claim.right.names() if claim else set()
    columns = zip(relation.columns, claim.head.args, strict=True) if claim else ()
    definite = not any(column in left_open and arg.name in spoken_of for column, arg in columns)
    return Explanation(goal.formula, asked, NOT_DERIVABLE, (), obstacles, definite and tester.mark(asked.key) == FALSE)


def _completed(asked: Sequent, row: Row) -> Row:
    """The sequent, with the values of this row in its open columns."""
    columns = zip(asked.relation.columns, asked.row, row, strict=True)
    return tuple(other if column in asked.open else own for column, own, other in columns)


class _Trials:
    def __init__(self, state: FSearch, asked: Sequent, rules: RuleSet, of_goal: bool) -> None:
        self._state, self._asked, self._rules, self._of_goal = state, asked, rules, of_goal
        self._program, self._goal = rules.program, asked.goal
        self._enough: dict[Row, bool] = {}

    def nearest(self, clause: Clause) -> tuple[Nearness, Obstacle] | None:
        program = self._program
        # Without a compiled relation it is a rule for another formula, and a helper's fact tells a reader nothing.
        parts = [
            n
            for n, part in enumerate(clause.body)
            if part.name in self._rules.sequents or part.name not in (*program.relations, *program.vocabulary.relations)
        ]
        parts += [n for n, part in enumerate(clause.body) if part.op == "not"]
        found = (entry for n in [-1, *parts] for entry in self._without(clause, n))
        return min(found, key=lambda entry: entry[0], default=None)

    def _without(self, clause: Clause, n: int) -> Iterator[tuple[Nearness, Obstacle]]:
        """With n = -1 nothing is left out: then only the bound on depth keeps the rule from firing."""
        program, types = self._program, variable_types(self._program, clause)
        part = clause.body[n] if n >= 0 else Literal("atom", "", (), clause.place)
        body = [entry for entry in enumerate(clause.body) if entry[0] != n]
        columns = zip(self._asked.relation.columns, self._asked.relation.types, clause.head.args, strict=True)
        given = [(i, arg) for i, (c, kind, arg) in enumerate(columns) if kind != SET and c not in self._asked.open]
        variables = [v for v in {v.name: v for v in part.variables()}.values() if v.name in types]
        first = Plan(program.vocabulary, body)
        first.match([arg for _, arg in given])
        guessed = [v for v in variables if v.name not in first.complete().bound]
        plan = Plan(program.vocabulary, body)
        targets = plan.match([*guessed, *(arg for _, arg in given)])
        if plan.complete().pending or not all(arg.names() <= plan.bound for arg in (*clause.head.args, *part.args)):
            return
        is_premise, width = part.name in program.relations, len(clause.head.args)
        run = self._bound(targets, plan, [*clause.head.args, *(part.args if is_premise else variables)])
        known = tuple(self._asked.row[i] for i, _ in given)
        for guess in islice(product(*(self._guesses(types[v.name]) for v in guessed)), _MOST_GUESSES):
            for values, facts in islice(run((*guess, *known)), _MOST_INSTANCES):
                row, rest = values[:width], values[width:]
                if not self._suffices(clause, row) or (is_premise and self._is_idle(part.name, rest)):
                    continue
                obstacle = Obstacle(clause, str(part), part.place, self._premises(Fact(row, clause, facts)))
                if n < 0:
                    bound = next((s for s in program.statements if str(s).startswith(".frames")), clause)
                    obstacle = obstacle._replace(part=str(bound), place=bound.place)
                elif is_premise:
                    relation, show = program.relations[part.name], program.shows.get(part.name)
                    obstacle = obstacle._replace(missing=Sequent(self._goal, relation, rest, show))
                else:
                    shown = ((v, types[v.name], x) for v, x in zip(variables, rest, strict=True) if not is_wildcard(v))
                    obstacle = obstacle._replace(
                        values={str(v): (kind, decode(self._goal, kind, x)) for v, kind, x in shown}
                    )
                distance = sum((a ^ b).bit_count() for a, b in zip(row, _completed(self._asked, row), strict=True))
                yield (is_premise, distance), obstacle

    def _premises(self, fact: Fact) -> list[Sequent]:
        return [sequent_of(premise, self._goal, self._rules) for premise in named_premises(fact)]

    def _guesses(self, kind: str) -> Sequence[int]:
        if kind != SET:
            return range(self._goal.size + (kind != FORMULA))
        asked = self._asked
        sets = [value for value, column in zip(asked.row, asked.relation.types, strict=True) if column == SET]
        unions = [a | b for a in sets for b in sets]
        right = [value for value, column in zip(asked.row, asked.relation.types, strict=True) if column == FORMULA]
        parts = {1 << f for c in right for f in (self._goal.first[c], self._goal.second[c]) if f >= 0}
        singles = sorted(parts) or [1 << f for f in range(self._goal.size)]
        return list(dict.fromkeys([*sets, 0, *unions, *(s | one for s in [*sets, 0] for one in singles)]))

    def _bound(self, given: Sequence[Term], plan: Plan, results: Sequence[Term]) -> Run:
        tables = {name: Table() for name in self._program.relations}
        run = generate(self._program, given, plan.operations, results).bind(self._state.resources.over(tables))
        for name in {operation.literal.name for operation in plan.operations} & tables.keys():
            for fact in self._state.database.facts[name]:
                tables[name].add(fact)
        return run

    def _suffices(self, clause: Clause, row: Row) -> bool:
        """Whether this conclusion is the sequent, or subsumes it."""
        if row not in self._enough:
            alone, wanted = Database(self._program, self._state.resources, Meter()), _completed(self._asked, row)
            fact = alone.add(row, clause, ())
            decides = self._of_goal and fact is not None and self._state.claims.decides(fact)
            self._enough[row] = decides or alone.has(clause.head.name, wanted)
        return self._enough[row]

    def _is_idle(self, relation: str, premise: Row) -> bool:
        """To say that this premise is missing would be false, or would only repeat the question."""
        if self._state.database.has(relation, premise):
            return True
        clause = next(clause for clause in self._program.clauses if clause.head.name == self._asked.relation.name)
        return relation == clause.head.name and self._suffices(clause, premise)
