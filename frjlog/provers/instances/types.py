"""The worlds of a model, told apart by formulas; and the smaller models that those formulas cannot tell from it."""

from collections.abc import Iterable, Sequence

from ...goal.bitsets import bitset, members
from ...logic.formula import AND, IMP, OR, Builder, Formula
from ...logic.kripke import Model, World
from ..shrink import hasse


class Types:
    """The *pool* has formulas with different truth sets, simplest first. A world's *type* is those that it forces.

    The pool has the truth set of each subformula of the goal. So a model whose worlds force the same formulas of the
    pool as their originals is a countermodel too.
    """

    def __init__(self, model: Model, builder: Builder, candidates: Iterable[int]) -> None:
        """The candidates are the goal's subformulas, and ⊥. New formulas go to the builder."""
        self.builder = builder
        self.pool: list[int] = []
        self.truth: list[int] = []  # For each formula of the pool, the worlds that force it.
        self.of = [0] * len(model.worlds)  # For each world, its type: a bitset of positions in the pool.
        self.model = model
        self.above = model.above()
        self.everywhere = (1 << len(model.worlds)) - 1
        self._known: set[int] = set()
        forcing = model.forcing(Formula(builder.nodes, builder.names, 0))
        for f in candidates:
            self._add(f, forcing[f])
        self.bottom = builder.false()
        if forcing[self.bottom]:  # In minimal logic, where all atoms together must do.
            self.bottom = builder.join(AND, [*builder.names, self.bottom])
        self._add(self.bottom, 0)
        self._add(builder.make(IMP, self.bottom, self.bottom), self.everywhere)

    def _add(self, formula: int, truth: int) -> None:
        if truth not in self._known:
            self._known.add(truth)
            for w in members(truth):
                self.of[w] |= 1 << len(self.pool)
            self.pool.append(formula)
            self.truth.append(truth)

    def _add_implication(self, a: int, b: int, failing: int) -> None:
        """`failing` are the worlds that force a and not b."""
        truth = bitset([w for w, seen in enumerate(self.above) if not seen & failing])
        if truth not in self._known:
            self._add(self.builder.make(IMP, a, b), truth)

    def distinct(self) -> list[int]:
        """The types, each after those that it includes."""
        return sorted(set(self.of), key=lambda held: (held.bit_count(), held))

    def simplest(self, formulas: int) -> int:
        """Of a set of the pool's formulas."""
        return self.pool[(formulas & -formulas).bit_length() - 1]

    def separating(self, held: int, others: Iterable[int]) -> int:
        """A conjunction that holds under the type `held`, and under none of the others, which do not include it."""
        parts = self._hitting(held & ~other for other in others)
        return self.builder.join(AND, parts) if parts else self.builder.make(IMP, self.bottom, self.bottom)

    def _hitting(self, choices: Iterable[int]) -> list[int]:
        """Simple formulas of the pool, with one from each choice."""
        chosen = 0
        for choice in sorted(set(choices), key=lambda choice: (choice.bit_count(), choice)):
            if not choice & chosen:
                chosen |= choice & -choice
        return [self.pool[i] for i in members(chosen)]

    def disjunction(self, parts: Sequence[int]) -> int:
        return self.builder.join(OR, parts) if parts else self.bottom

    def add_negations(self) -> None:
        for formula, truth in list(zip(self.pool, self.truth, strict=True)):
            self._add_implication(formula, self.bottom, truth)

    def refine(self) -> bool:
        """Adds, for each type, de Jongh's formula that fails where a world of that type is seen. False if none is new.

        From then on, worlds of one type are bisimilar, and `by_inclusion` is the model with those merged.
        """
        types, before = self.distinct(), list(self.of)
        size = len(self.pool)
        for held in types:
            antecedent = self.separating(held, (other for other in types if held & ~other))
            consequent = self.disjunction(
                self._hitting(other & ~held for other in types if held & other == held != other)
            )
            self._add_implication(antecedent, consequent, bitset([w for w, own in enumerate(before) if own == held]))
        return len(self.pool) > size

    def by_inclusion(self) -> Model:
        """One world for each type, in the order of `distinct`. It is no wider than the model, but may be deeper."""
        types = self.distinct()
        atoms = {held: world.atoms for held, world in zip(self.of, self.model.worlds, strict=True)}
        worlds = [
            World(atoms[held], tuple(v for v in range(w + 1, len(types)) if not held & ~types[v]))
            for w, held in enumerate(types)
        ]
        return hasse(Model(worlds))

    def selection(self) -> Model:
        """The worlds that see no other of their type. Along each of its chains the types grow."""
        numbers: dict[tuple[int, frozenset[int]], int] = {}  # Worlds of one type that see the same ones are merged.
        worlds: list[World] = []
        seen: dict[int, frozenset[int]] = {}  # For each world, the new ones at or above it.
        standing: dict[int, int] = {}  # And a new one of its type.
        for w in reversed(self.model.upwards()):
            atoms, successors = self.model.worlds[w]
            seen[w] = frozenset().union(*(seen[v] for v in successors))
            twin = next((v for v in successors if self.of[v] == self.of[w]), None)
            if twin is not None:
                standing[w] = standing[twin]
                continue
            standing[w] = numbers.setdefault((self.of[w], seen[w]), len(worlds))
            if standing[w] == len(worlds):
                worlds.append(World(atoms, tuple(sorted(seen[w]))))
            seen[w] |= {standing[w]}
        return hasse(Model(worlds).generated(standing[self.model.root])[0])
