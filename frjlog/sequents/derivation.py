"""From the search's lemmas to a derivation in which each step is an exact instance of its rule."""

from collections.abc import Sequence
from typing import NamedTuple

from ..datalog.program import Printed
from ..goal.bitsets import members
from ..logic.formula import Builder, Formula
from ..runtime.trampoline import Call, run
from .matching import Application, Goal
from .rules import Sequent, Step, Substitution
from .search import Lemma, Search

WEAKEN = "weaken"
_MOST_WRITTEN_OUT = 400  # Steps of a tree in which no lemma is shared, and weakening is pushed up into the axioms.


class Derivation(NamedTuple):
    steps: list[Step]
    substitutions: list[Substitution | None]  # None for the reuse of a lemma.


def sequent_of(search: Search, goal: Goal) -> Sequent:
    zones = tuple(frozenset(members(zone)) for zone in goal[1])
    return Sequent(search.calculus.kinds[goal[0]], zones, search.calculus.signs)


def derivation_of(search: Search, lemma: Lemma, goal: Goal) -> Derivation:
    writer = _Writer(search, _is_small(lemma))
    run(writer.line(lemma, goal))
    return writer.derivation


def _is_small(lemma: Lemma) -> bool:
    tree = [lemma]
    for node in tree:
        tree += node.premises
        if len(tree) > _MOST_WRITTEN_OUT:
            return False
    return True


class _Writer:
    def __init__(self, search: Search, written_out: bool) -> None:
        self._search, self._written_out = search, written_out
        self.derivation = Derivation([], [])
        self._lines: dict[Goal, int] = {}
        self._weaken = Printed(WEAKEN, "", search.calculus.statements[0].place._replace(offset=0))

    def _add(self, goal: Goal, rule: int | None, step: Application | None, premises: Sequence[int]) -> int:
        steps, substitutions = self.derivation
        clause = self._weaken if rule is None else self._search.calculus.statements[rule]
        steps.append(Step(sequent_of(self._search, goal), clause, tuple(premises)))
        contexts = {name: frozenset(members(value)) for name, value in step.contexts.items()} if step else {}
        substitutions.append(Substitution(step.letters, contexts) if step else None)
        self._lines[goal] = len(steps) - 1
        return len(steps) - 1

    def line(self, lemma: Lemma, goal: Goal) -> Call[int]:
        """That of the goal, which the lemma settles."""
        if goal in self._lines and not self._written_out:
            return self._lines[goal]
        matcher, premises = lemma.matcher, []
        if goal != lemma.goal and lemma.premises and not self._written_out:
            return self._add(goal, None, None, [(yield self.line(lemma, lemma.goal))])
        step = matcher.applied(goal[1], lemma.letters, lemma.named)
        assert step, "an open zone takes further formulas"
        for subgoal, premise in zip(step.subgoals, lemma.premises, strict=True):
            premises.append((yield self.line(premise, subgoal.goal)))
        exact = list(step.named)
        for z, (name, modality) in matcher.rule.conclusion.contexts():
            exact[z] |= self._search.table.under(step.contexts[name], modality)
        line = self._add((goal[0], tuple(exact)), matcher.number, step, premises)
        for z, zone in enumerate(goal[1]):
            for f in members(zone & ~exact[z]):
                exact[z] |= 1 << f
                line = self._weakening((goal[0], tuple(exact)), z, f, line)
        return line

    def _weakening(self, goal: Goal, z: int, f: int, premise: int) -> int:
        """By the calculus's own rule, where a side without a context was matched as if it had one."""
        search = self._search
        matcher = search.matchers[search.calculus.weakening[search.calculus.kinds[goal[0]], z]]
        step = next(matcher.applications(goal[1], (*goal[1][:z], 1 << f, *goal[1][z + 1 :])), None)
        if step is None:
            return self._add(goal, None, None, [premise])
        own = {context.name for y, context in matcher.rule.conclusion.contexts() if y == z}
        contexts = {name: value & ~(1 << f) if name in own else value for name, value in step.contexts.items()}
        return self._add(goal, matcher.number, step._replace(contexts=contexts), [premise])


def moved(steps: Sequence[Step], table: Formula, onto: Formula) -> tuple[list[Step], Formula]:
    """The steps, in a table that goes on from `onto` with just the formulas that they need."""
    builder = Builder(onto)
    image: dict[int, int] = {}
    pairs = enumerate(zip(table.nodes, onto.nodes, strict=False))
    differing = (f for f, (a, b) in pairs if a != b or table.names.get(f) != onto.names.get(f))
    shared = next(differing, min(len(table), len(onto)))
    for f in sorted({f for step in steps for zone in step.sequent.zones for f in zone}):
        image[f] = f if f < shared else builder.add(table.at(f), {g: g for g in table.nodes[f][1:] if 0 <= g < shared})
    if any(f != g for f, g in image.items()):
        zones = (tuple(frozenset(map(image.__getitem__, zone)) for zone in step.sequent.zones) for step in steps)
        steps = [
            step._replace(sequent=step.sequent._replace(zones=own)) for step, own in zip(steps, zones, strict=True)
        ]
    return list(steps), builder.table(onto.root)
