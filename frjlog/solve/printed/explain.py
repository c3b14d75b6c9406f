"""Explains a sequent of a printed calculus: its derivation, or the rules that lack one premise or one condition."""

import re
from collections.abc import Iterator
from itertools import islice

from ...frj.derivation import Value
from ...goal.bitsets import bitset, members
from ...runtime.budget import Meter
from ...sequents.derivation import moved, sequent_of
from ...sequents.matching import Application, Goal, Matcher
from ...sequents.rules import Condition, Kind
from ...syntax.plain.sequent import parse_zones
from ...syntax.source import InputError
from ..explanation import DERIVED, NOT_DERIVABLE, Explanation, Obstacle
from .backwards import Backwards

_MOST_INSTANCES = 50  # Of each rule.


def explain(run: Backwards, text: str | None) -> Explanation:
    goal = run.root if text is None else _typed(run, text)
    asked = sequent_of(run.search, goal)
    if lemma := run.prove(goal, False, Meter()):
        steps, table = moved(run.marked(run.derivation(lemma, goal)), run.table.view, run.goal.formula)
        return Explanation(table, steps[-1].sequent, DERIVED, steps)
    near = (next(_obstacles(run, matcher, goal), None) for matcher in run.search.matchers if matcher.kind == goal[0])
    obstacles = sorted(filter(None, near), key=lambda obstacle: (obstacle.missing is not None, -len(obstacle.premises)))
    table = run.table.table(run.goal.formula.root)
    return Explanation(table, asked, NOT_DERIVABLE, (), obstacles, not run.valid(goal, Meter()))


def _typed(run: Backwards, text: str) -> Goal:
    tag, left, right = parse_zones(text)
    kinds = run.facts.calculus.kinds
    if (kind := Kind(tag, len(left), len(right))) not in kinds:
        forms = (f"{' ; '.join('Γ' * k.left)} =>{'_' * bool(k.tag)}{k.tag} {' ; '.join('Δ' * k.right)}" for k in kinds)
        raise InputError(f"error: the rules have no such sequents; write {' or '.join(forms)}")
    if not run.logic.modal and any(formula.is_modal() for zone in left + right for _, formula in zone):
        raise InputError("error: the sequent has a modality, but the rules are for no modal logic")
    return kinds.index(kind), tuple(bitset([run.table.add(f) for _, f in zone]) for zone in left + right)


def _obstacles(run: Backwards, matcher: Matcher, goal: Goal) -> Iterator[Obstacle]:
    statement = run.facts.calculus.statements[matcher.number]
    for step in islice(matcher.applications(goal[1], failing=True), _MOST_INSTANCES):
        subgoals = {subgoal.goal: subgoal.premise for subgoal in step.subgoals}
        if goal in subgoals or len(step.failing) > 1:
            continue
        missing = [premise for premise in subgoals if not run.prove(premise, False, Meter())]
        derived = [sequent_of(run.search, premise) for premise in subgoals if premise not in missing]
        if len(missing) == 1 and not step.failing:
            part = re.split(" {4}", statement.text)[subgoals[missing[0]]]
            yield Obstacle(statement, part, statement.place, derived, sequent_of(run.search, missing[0]))
        elif step.failing and not missing:
            (condition,) = step.failing
            place = statement.place._replace(offset=condition.offset)
            yield Obstacle(statement, condition.text, place, derived, None, _values(matcher, step, condition))


def _values(matcher: Matcher, step: Application, condition: Condition) -> dict[str, tuple[str, Value]]:
    rule = matcher.rule
    values: dict[str, tuple[str, Value]] = {
        rule.table.names[letter]: ("formula", step.letters[letter])
        for f in condition.formulas()
        for letter in sorted(rule.letters(f))
    }
    return values | {name: ("set", list(members(step.contexts[name]))) for name in sorted(condition.contexts())}
