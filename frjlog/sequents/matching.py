"""Applies a rule backwards to a sequent. Formulas are numbers in a table that grows, and zones are bitsets of them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from ..goal.bitsets import bitset, members
from ..logic.formula import BOX, FALSE, IMP, VAR, Builder, Formula
from .calculus import Calculus
from .rules import Condition, Context, Pattern, Term

Zones = tuple[int, ...]
Goal = tuple[int, Zones]
"""A sequent to prove: the number of its kind, and its zones."""

Letters = dict[int, int]


class Table(Builder):
    def __init__(self, goal: Formula) -> None:
        super().__init__(goal)
        self.subformulas = len(goal)
        self.view = Formula(self.nodes, self.names, goal.root)  # It grows with the table.
        self._weights: list[int] = []

    def weight(self, f: int) -> int:
        """How many symbols it has."""
        weights = self._weights
        for _, a, b in self.nodes[len(weights) : f + 1]:
            weights.append(min(1 + sum(weights[part] for part in (a, b) if part >= 0), 2**60))
        return weights[f]

    def body(self, f: int, modality: str) -> int:
        """A, if the formula is □A or ◇A, as asked; else -1."""
        nodes = self.nodes
        for wanted in (BOX,) if modality == BOX else (IMP, BOX, IMP):
            kind, a, b = nodes[f]
            if kind != wanted or (kind == IMP and nodes[b][0] != FALSE):
                return -1
            f = a
        return f

    def under(self, formulas: int, modality: str) -> int:
        """The set, with the modality before each member."""
        if not modality:
            return formulas
        return bitset([self.box(f) if modality == BOX else self.diamond(f) for f in members(formulas)])


class Subgoal(NamedTuple):
    goal: Goal
    named: Zones  # The formulas that the rule writes into it.
    premise: int  # Of the rule. A `for` gives several subgoals.


class Application(NamedTuple):
    letters: Letters
    named: Zones
    contexts: dict[str, int]
    subgoals: Sequence[Subgoal]
    failing: Sequence[Condition] = ()


class Matcher:
    """For one rule."""

    def __init__(self, number: int, calculus: Calculus, table: Table) -> None:
        self.number, self.rule, self._table = number, calculus.rules[number], table
        rule, kind = self.rule, self.rule.conclusion.kind
        self.kind, self._kinds = calculus.kinds.index(kind), calculus.kinds
        self._shapes, self.free = rule.shapes(), rule.free_letters()
        self._contexts = [[c for c in zone if isinstance(c, Context)] for zone in rule.conclusion.zones]
        self._plain = [[c.name for c in own if not c.modality and c.name not in self._shapes] for own in self._contexts]
        self._keeping = [(kind, z) in calculus.keeping for z in range(len(self._contexts))]
        # A side without a context matches exactly, unless the rule of weakening can clear it first.
        loose = [(kind, z) in calculus.weakening and (kind, z) in calculus.open for z in range(len(self._contexts))]
        self._exact = [not plain and not loose[z] for z, plain in enumerate(self._plain)]
        # What is sure to match few formulas comes first, so that the rest can be looked up.
        slots = dict.fromkeys(rule.conclusion.formulas())
        self._slots = sorted(
            slots, key=lambda slot: (bool(self._contexts[slot[0]]), -len(rule.letters(slot[1])), -slot[1])
        )
        self._matches: dict[int, dict[int, Letters]] = {f: {} for f in (*(f for _, f in slots), *self._shapes.values())}
        self._masks = dict.fromkeys(self._matches, 0)
        self._known = 0  # Formulas of the table that have been matched.
        self._instances: dict[tuple[int, ...], Zones] = {}
        self.grown = 0  # How often it has made a formula that is larger than all that it took apart.

    def _match(self, pattern: int, f: int) -> Letters | None:
        own, nodes = self.rule.table.nodes, self._table.nodes
        letters: Letters = {}
        todo = [(pattern, f)]
        for p, g in todo:
            (kind, a, b), (other, c, d) = own[p], nodes[g]
            if kind == VAR:
                if letters.setdefault(p, g) != g or (other != VAR and self.rule.is_atomic(p)):
                    return None
            elif kind != other:
                return None
            else:
                todo += [(a, c), (b, d)][: (a >= 0) + (b >= 0)]
        return letters

    def _catch_up(self) -> None:
        size = len(self._table.nodes)
        for pattern, found in self._matches.items():
            new = {f: m for f in range(self._known, size) if (m := self._match(pattern, f)) is not None}
            found |= new
            self._masks[pattern] |= bitset(new)
        self._known = size

    def applications(self, zones: Zones, within: Zones | None = None, failing: bool = False) -> Iterator[Application]:
        """Each way to apply the rule, to formulas `within` those zones. With `failing`, conditions may fail."""
        if self._known < len(self._table.nodes):
            self._catch_up()
        pools = within or zones
        for z, pattern in self._slots:
            if not pools[z] & self._masks[pattern]:
                return
        for letters, named in self._bindings(0, pools, {}, (0,) * len(zones)):
            for values in product(*map(self._range, self.free)):
                found = self.applied(zones, letters | dict(zip(self.free, values, strict=True)), named, failing)
                if found:
                    yield found

    def _range(self, letter: int) -> list[int]:
        atomic = self.rule.is_atomic(letter)
        return [f for f in range(self._table.subformulas) if not atomic or f in self._table.names]

    def _bindings(self, slot: int, pools: Zones, letters: Letters, named: Zones) -> Iterator[tuple[Letters, Zones]]:
        if slot == len(self._slots):
            yield letters, named
            return
        z, pattern = self._slots[slot]
        matches, pool = self._matches[pattern], pools[z] & self._masks[pattern]
        for f in members(pool & 1 << letters[pattern] if pattern in letters else pool):
            own = matches[f]
            if not letters or all(letters.get(letter, value) == value for letter, value in own.items()):
                yield from self._bindings(
                    slot + 1, pools, letters | own, (*named[:z], named[z] | 1 << f, *named[z + 1 :])
                )

    def applied(self, zones: Zones, letters: Letters, named: Zones, failing: bool = False) -> Application | None:
        contexts: dict[str, int] = {}
        for z, zone in enumerate(zones):
            rest = offered = zone if self._keeping[z] else zone & ~named[z]
            for name, modality in self._contexts[z] if len(self._contexts[z]) > len(self._plain[z]) else ():
                if modality:
                    bodies = {f: body for f in members(offered) if (body := self._table.body(f, modality)) >= 0}
                    contexts[name], rest = bitset(bodies.values()), rest & ~bitset(bodies)
                elif name in self._shapes:
                    contexts[name] = bitset([f for f, _ in self._shaped(offered, self._shapes[name], letters)])
                    rest &= ~contexts[name]
            if self._exact[z] and rest & ~named[z]:
                return None
            for name in self._plain[z]:
                contexts[name] = offered if self._keeping[z] else rest
        failed = [c for c in self.rule.conditions if not self._holds(c, letters, contexts, zones)]
        if failed and not failing:
            return None
        subgoals = []
        for n, (pattern, each) in enumerate(self.rule.premises):
            if each is None:
                subgoals.append(self._subgoal(n, pattern, letters, contexts, named))
            for f, own in self._shaped(contexts[each.context], each.shape, letters) if each else ():
                others = contexts | {each.context: contexts[each.context] ^ 1 << f} if each else contexts
                subgoals.append(self._subgoal(n, pattern, letters | own, others, (*named, 1 << f)))
        return Application(letters, named, contexts, subgoals, failed)

    def _shaped(self, formulas: int, shape: int, letters: Letters) -> list[tuple[int, Letters]]:
        self._catch_up()
        found = ((f, self._matches[shape][f]) for f in members(formulas & self._masks[shape]))
        return [
            (f, own) for f, own in found if all(letters.get(letter, value) == value for letter, value in own.items())
        ]

    def _instance(self, pattern: int, letters: Letters) -> int:
        return letters[pattern] if pattern in letters else self._table.add(self.rule.table.at(pattern), letters)

    def _subgoal(
        self, n: int, pattern: Pattern, letters: Letters, contexts: Mapping[str, int], taken: Zones
    ) -> Subgoal:
        key, table = (n, *letters.values()), self._table
        if (named := self._instances.get(key)) is None:
            made = [[self._instance(item, letters) for item in zone if isinstance(item, int)] for zone in pattern.zones]
            named = self._instances[key] = tuple(map(bitset, made))
            new = [table.weight(f) for zone in made for f in zone if f >= table.subformulas]
            self.grown += max(new, default=0) > max(
                (table.weight(f) for zone in taken for f in members(zone)), default=0
            )
        zones = list(named)
        for z, zone in enumerate(pattern.zones):
            for item in zone:
                if not isinstance(item, int):
                    zones[z] |= table.under(contexts[item.name], item.modality)
        return Subgoal((self._kinds.index(pattern.kind), tuple(zones)), named, n)

    def _holds(self, condition: Condition, letters: Letters, contexts: Mapping[str, int], zones: Zones) -> bool:
        """A closure is infinite, so sets are taken within the formulas that the rule and the sequent speak of."""
        formulas = {f: self._instance(f, letters) for f in condition.formulas()}
        universe = bitset(formulas.values())
        for zone in () if "in" in condition.op else (*zones, *contexts.values()):
            universe |= zone
        table = self._table

        def value(term: Term) -> int:
            args = list(map(value, term.args))
            match term.op:
                case "formula" | "number":
                    return formulas[int(term.value)] if term.op == "formula" else int(term.value)
                case "context":
                    return contexts[str(term.value)]
                case "set":
                    return bitset(args)
                case "size":
                    return args[0].bit_count()
                case "constant":
                    kind = VAR if term.value == "$atoms" else IMP
                    return bitset([f for f in members(universe | sum_of(zones)) if table.nodes[f][0] == kind])
                case "closure":
                    return bitset([f for f in members(universe) if table.view.in_closure(f, _Bits(args[0]))])
            return args[0] | args[1] if term.op == "+" else args[0] & (args[1] if term.op == "&" else ~args[1])

        a, b = *map(value, condition.args), *[0] * (len(condition.args) == 1)
        if condition.op.endswith("prime"):
            return (table.nodes[a][1] < 0) == (condition.op == "prime")
        if condition.op.endswith("in"):
            return bool(b >> a & 1) == (condition.op == "in")
        numbers = condition.args[0].op in ("number", "size")
        return {"<": a < b, "<=": a <= b if numbers else a | b == b, "=": a == b, "!=": a != b}[condition.op]


def sum_of(zones: Sequence[int]) -> int:
    union = 0
    for zone in zones:
        union |= zone
    return union


class _Bits(NamedTuple):
    formulas: int

    def __contains__(self, f: object) -> bool:
        return isinstance(f, int) and bool(self.formulas >> f & 1)
