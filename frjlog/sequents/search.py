"""Backward search in any printed calculus, with a loop check and tables.

Rules with only invertible premises go first, then those with fewer premises. With a guide, the search takes only steps
whose premises are valid: that is the paper's BSearch, with a prover in place of the database.

`yield call` is a recursive call: see `runtime/trampoline.py`.
"""

from collections.abc import Callable, Iterator, Sequence
from enum import IntEnum
from operator import or_
from typing import NamedTuple

from ..datalog.saturation import Tally
from ..goal.bitsets import bitset, members
from ..runtime.budget import Meter
from ..runtime.trampoline import Call, run
from .calculus import Calculus
from .matching import Application, Goal, Letters, Matcher, Table, Zones, sum_of
from .tables import Entries, Shapes, Split

Guide = Callable[[int, int], tuple[int, int] | None]
"""For the two sides of a valid sequent, parts of them that make it valid; None for an invalid one."""

_FOR_GOOD = 2**60  # As the depth of the ancestor that a failure rests on: there is none.
_SEQUENT, _STEP = 150, 40  # In the units of `Meter`.


class Lemma(NamedTuple):
    """A proof of `goal`, which in open zones has only what the proof used."""

    goal: Goal
    matcher: Matcher
    letters: Letters
    named: Zones
    premises: Sequence["Lemma"]


class Haste(IntEnum):
    """What is still tried for a sequent once an invertible premise has failed."""

    NONE = 0  # Every step.
    SOME = 1  # The steps that are not invertible.
    FULL = 2  # Nothing.


class _Stretch(NamedTuple):
    """The part of a branch since its last premise that was not invertible. Its sequents all say the same."""

    start: int  # The depth of the first, from 1.
    key: Zones
    seen: Zones  # All that their open zones have held.


class Search:
    def __init__(
        self, calculus: Calculus, table: Table, invertible: Sequence[Sequence[bool]], tallies: Sequence[Tally]
    ) -> None:
        self.calculus, self.table, self._invertible, self._tallies = calculus, table, invertible, tallies
        self.matchers = [Matcher(n, calculus, table) for n in range(len(calculus.rules))]
        self.shapes = Shapes([[(k, z) in calculus.open for z in range(k.left + k.right)] for k in calculus.kinds])
        self.visited = self.proved = 0

        def rank(n: int) -> tuple[bool, bool, bool, int]:
            rule, last = calculus.rules[n], n in calculus.weakening.values()
            return last, bool(self.matchers[n].free), not all(invertible[n]) or bool(rule.shapes()), len(rule.premises)

        ordered = [self.matchers[n] for n in sorted(calculus.searched, key=rank)]
        self._rules = [[m for m in ordered if m.kind == k and m.rule.premises] for k in range(len(calculus.kinds))]
        self._axioms = [[m for m in ordered if m.kind == k and not m.rule.premises] for k in range(len(calculus.kinds))]
        self._lemmas: Entries[Lemma] = Entries()
        self._failures: Entries[bool] = Entries()
        self._branch: Entries[int] = Entries()
        self._meter, self._haste = Meter(), Haste.FULL
        self._guide: Guide | None = None
        self._heaviest = self._clipped = 0  # The bound on formulas, and how many steps it has kept back.

    def goal_for(self, formula: int) -> Goal:
        kind = self.calculus.goal
        return 0, (*[0] * kind.left, 1 << formula, *[0] * (kind.right - 1))

    def sides(self, goal: Goal) -> tuple[int, int]:
        left = self.calculus.kinds[goal[0]].left
        return sum_of(goal[1][:left]), sum_of(goal[1][left:])

    def prove(self, goal: Goal, meter: Meter, guide: Guide | None = None, haste: Haste = Haste.FULL) -> Lemma | None:
        """A search in haste gives up a sequent when an invertible premise fails, and keeps only what the guide needs.

        That is right for a complete calculus only. So that no endless branch hides a proof, formulas may grow only
        so far, and further each time round. Rules that guess formulas, as eliminations do, first keep to subformulas.
        """
        if (guide, haste) != (self._guide, self._haste):
            self._failures = Entries()
        self._meter, self._guide, self._haste = meter, guide, haste
        modest = 10 + 2 * max(map(self.table.weight, members(sum_of(goal[1]))), default=0)
        self._heaviest = 0 if any(matcher.free for matcher in self.matchers) else modest
        while True:
            self._branch, self._clipped = Entries(), 0
            found = run(self._sequent(goal, 0))
            if isinstance(found, Lemma) or not self._clipped:
                return found if isinstance(found, Lemma) else None
            self._failures, self._heaviest = Entries(), max(modest, 2 * self._heaviest)

    def _sequent(self, goal: Goal, depth: int, stretch: _Stretch | None = None) -> Call[Lemma | int]:
        """A proof; or else the depth of the oldest ancestor that the failure rests on."""
        self.visited += 1
        self._meter.charge(_SEQUENT)
        split = self.shapes.split(goal)
        if lemma := self._at_once(goal, split):
            return lemma
        if self._failures.larger(split):
            return _FOR_GOOD
        core = None
        if self._guide:
            if (needed := self._guide(*self.sides(goal))) is None:
                return _FOR_GOOD
            goal, core = self._narrowed(goal, needed)
            split = self.shapes.split(goal)
        if stretch and stretch.key == split[0]:
            stretch = stretch._replace(seen=tuple(map(or_, stretch.seen, split[1])))
        else:
            stretch = _Stretch(depth + 1, *split) if self._haste and not self._guide else None
        oldest = _FOR_GOOD
        self._branch.add(split, depth + 1)
        found: Lemma | None = None
        inverted = False
        for matcher, step in self._steps(goal, core):
            if inverted and all(self._invertible[matcher.number]):
                continue
            loops = [at for s in step.subgoals if (at := self._loop(self.shapes.split(s.goal), split, stretch))]
            if loops:
                oldest = min(oldest, *loops)
            elif self._may_take(matcher, step):
                outcome: Lemma | tuple[int, bool] = yield self._step(goal, matcher, step, depth, stretch)
                if isinstance(outcome, Lemma):
                    found = outcome
                    break
                oldest, inverted = min(oldest, outcome[0]), inverted or outcome[1]
                if inverted and self._haste is Haste.FULL:
                    break
        self._branch.remove_newest(split)
        if found is None and oldest > depth:
            self._failures.add(split, True)
            return _FOR_GOOD
        return found or oldest

    def _loop(self, premise: Split, conclusion: Split, stretch: _Stretch | None) -> int | None:
        """The depth of an ancestor that the premise leads back to. So does one that only adds what was taken apart."""
        if stretch and premise[0] == stretch.key:
            for own, below, seen in zip(premise[1], conclusion[1], stretch.seen, strict=True):
                if below & ~own or own & ~seen:
                    break
            else:
                return self._branch.larger(premise) or stretch.start
        return self._branch.larger(premise)

    def _at_once(self, goal: Goal, split: Split) -> Lemma | None:
        for matcher in self._axioms[goal[0]]:
            for step in matcher.applications(goal[1]):
                self._tallies[matcher.number].attempts += 1
                return self._lemma(goal, matcher, step, [])
        return self._lemmas.smaller(split)

    def _narrowed(self, goal: Goal, needed: tuple[int, int]) -> tuple[Goal, Zones]:
        """The sequent to go on with, and the part of it that the guide needs."""
        kind, zones = goal
        left, is_open = self.calculus.kinds[kind].left, self.shapes.open[kind]
        core = tuple(zone & needed[z >= left] for z, zone in enumerate(zones))
        narrow = kind, tuple(core[z] if is_open[z] else zone for z, zone in enumerate(zones))
        # A closed zone with one formula is the point of the sequent, even if the other side is absurd.
        core = tuple(zone if zone.bit_count() == 1 else core[z] for z, zone in enumerate(zones))
        return narrow if self._haste and not self._branch.equal(self.shapes.split(narrow)) else goal, core

    def _steps(self, goal: Goal, core: Zones | None) -> Iterator[tuple[Matcher, Application]]:
        """Those on formulas of the core first."""
        kind, zones = goal
        within = None if core is None else tuple(a & b for a, b in zip(core, zones, strict=True))
        for pools in (None,) if within in (None, zones) else (within, None):
            for matcher in self._rules[kind]:
                for step in matcher.applications(zones, pools):
                    self._meter.charge(_STEP)
                    if (
                        pools
                        or within in (None, zones)
                        or any(a & ~b for a, b in zip(step.named, within or (), strict=True))
                    ):
                        yield matcher, step

    def _may_take(self, matcher: Matcher, step: Application) -> bool:
        if matcher.grown:
            named = (f for subgoal in step.subgoals for f in members(sum_of(subgoal.named)))
            if any(f >= self.table.subformulas and self.table.weight(f) > self._heaviest for f in named):
                self._clipped += 1
                return False
        invertible, guide = self._invertible[matcher.number], self._guide
        return not guide or all(invertible[s.premise] or guide(*self.sides(s.goal)) is not None for s in step.subgoals)

    def _step(
        self, goal: Goal, matcher: Matcher, step: Application, depth: int, stretch: _Stretch | None
    ) -> Call[Lemma | tuple[int, bool]]:
        """A failure comes with whether it is that of an invertible premise, in haste."""
        self._tallies[matcher.number].attempts += 1
        premises = []
        for subgoal in step.subgoals:
            invertible, clipped = self._invertible[matcher.number][subgoal.premise], self._clipped
            found: Lemma | int = yield self._sequent(subgoal.goal, depth + 1, stretch if invertible else None)
            if not isinstance(found, Lemma):
                return found, bool(self._haste) and invertible and clipped == self._clipped
            if self._settles(found, goal):
                return found
            premises.append(found)
        lemma = self._lemma(goal, matcher, step, premises)
        self._lemmas.add(self.shapes.split(lemma.goal), lemma)
        return lemma

    def _settles(self, lemma: Lemma, goal: Goal) -> bool:
        """Whether a premise was proved without its new formulas."""
        (key, used), (own, zones) = self.shapes.split(lemma.goal), self.shapes.split(goal)
        return key == own and all(a | b == b for a, b in zip(used, zones, strict=True))

    def _lemma(self, goal: Goal, matcher: Matcher, step: Application, premises: Sequence[Lemma]) -> Lemma:
        rule, table, tally = matcher.rule, self.table, self._tallies[matcher.number]
        self.proved, tally.conclusions, tally.kept = self.proved + 1, tally.conclusions + 1, tally.kept + 1
        used = {name: step.contexts[name] for condition in rule.conditions for name in condition.contexts()}
        for subgoal, premise in zip(step.subgoals, premises, strict=True):
            for z, (name, modality) in rule.premises[subgoal.premise].pattern.contexts():
                wanted, offered = premise.goal[1][z] & ~subgoal.named[z], step.contexts[name]
                if modality:
                    wanted = bitset([f for f in members(offered) if table.under(1 << f, modality) & wanted])
                used[name] = used.get(name, 0) | wanted & offered
        zones = list(step.named)
        for z, (name, modality) in rule.conclusion.contexts():
            zones[z] |= table.under(used.get(name, 0), modality)
        is_open = self.shapes.open[goal[0]]
        own = goal[0], tuple(zones[z] if is_open[z] else zone for z, zone in enumerate(goal[1]))
        return Lemma(own, matcher, step.letters, step.named, premises)
