"""Instances that break a rule. A rule whose premises do not imply its conclusion may yet be sound, as Harrop's is."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from ..logic.formula import AND, IMP, OR, Builder
from ..logic.logics import Logic
from .checker import instance
from .proofs import as_formula, general_substitutions, necessitated, premise_numbers
from .rules import Rule, Sequent, Substitution

_FIRST, _LATER = 300, 5000  # Small instances to try before the general one, and after it.


class Witness(NamedTuple):
    """An instance in which all the sequents `valid` are, and the sequent `invalid` is not."""

    sequents: Sequence[Sequent]  # The premises, and then the conclusion.
    valid: Sequence[int]
    invalid: int


class Witnesses:
    def __init__(self, builder: Builder, rule: Rule, logic: Logic, valid: Callable[[Sequent], bool]) -> None:
        self._builder, self._rule, self._valid = builder, rule, valid
        p, q, r, neg, make = builder.var("p"), builder.var("q"), builder.var("r"), builder.neg, builder.make
        self._atoms = [p, q, r]
        self._formulas = [p, q, builder.false(), builder.true(), neg(p), r, make(OR, p, q), make(IMP, p, q)]
        self._formulas += [make(AND, p, q), neg(neg(p)), make(OR, p, neg(p))]
        self._formulas[5:5] = [builder.box(p)] * bool(logic.modal)
        self._letters = [*sorted(rule.bound_letters()), *rule.free_letters()]
        self._contexts = [context.name for _, context in rule.conclusion.contexts()]

    def find(self, premise: int | None) -> Witness | None:
        """Against the invertibility of that premise, or with None against soundness."""
        small = self._small()
        for substitution in chain(islice(small, _FIRST), self._general(premise), islice(small, _LATER)):
            if self._witness(substitution, premise):
                return self._witness(self._shrunk(substitution, premise), premise)
        return None

    def _witness(self, substitution: Substitution, premise: int | None) -> Witness | None:
        sequents = instance(self._builder, self._rule, substitution)
        if sequents is None:
            return None
        last, numbers = len(sequents) - 1, premise_numbers(self._rule, substitution)
        given = range(last) if premise is None else [last]
        wanted = [last] if premise is None else [i for i, n in enumerate(numbers) if n == premise]
        invalid = next((i for i in wanted if not self._valid(sequents[i])), None)
        found = invalid is not None and all(self._valid(sequents[i]) for i in given)
        return Witness(sequents, given, invalid) if found and invalid is not None else None

    def _values(self, letter: int) -> Sequence[int]:
        return self._atoms if self._rule.is_atomic(letter) else self._formulas

    def _sets(self, name: str) -> list[frozenset[int]]:
        rule, formulas = self._rule, self._formulas
        if (shape := rule.shapes().get(name)) is None:
            pairs = [formulas[:2], [formulas[0], formulas[4]]]
            return list(map(frozenset, [[], *([f] for f in formulas[:2]), *pairs, *([f] for f in formulas[2:])]))
        own = sorted(rule.letters(shape))
        turns = (
            {x: formulas[(i + step * n) % 4] for n, x in enumerate(own)} for step in (1, 3, 2, 0) for i in range(4)
        )
        shaped = list(dict.fromkeys(self._builder.add(rule.table.at(shape), values) for values in turns))
        return list(
            map(frozenset, [[], *([f] for f in shaped), *([f, g] for f in shaped[:3] for g in shaped if f < g)])
        )

    def _small(self) -> Iterator[Substitution]:
        """The simplest first."""
        values, sets = list(map(self._values, self._letters)), list(map(self._sets, self._contexts))
        sizes = list(map(len, [*values, *sets]))
        level: list[tuple[int, ...]] = [(0,) * len(sizes)]
        while level:
            for choice in level:
                letters = {letter: own[i] for letter, own, i in zip(self._letters, values, choice, strict=False)}
                chosen = zip(self._contexts, sets, choice[len(values) :], strict=True)
                yield Substitution(letters, {name: own[i] for name, own, i in chosen})
            raised = ((*c[:n], c[n] + 1, *c[n + 1 :]) for c in level for n, size in enumerate(sizes) if c[n] + 1 < size)
            level = list(islice(dict.fromkeys(raised), _LATER))

    def _general(self, premise: int | None) -> Iterator[Substitution]:
        """With atoms for everything, and with what is given put for a context on the left."""
        builder, rule = self._builder, self._rule
        sides = {context.name: z < rule.conclusion.kind.left for z, context in rule.conclusion.contexts()}
        for general in general_substitutions(builder, rule, sides):
            yield general
            for name in (name for name, on_left in sides.items() if on_left and name not in rule.shapes()):
                emptied = general._replace(contexts={**general.contexts, name: frozenset()})
                sequents = instance(builder, rule._replace(conditions=()), emptied) or []
                given = [as_formula(builder, s) for s in (sequents[:-1] if premise is None else sequents[-1:])]
                members = (condition.membership() for condition in rule.conditions)
                given += [builder.add(rule.table.at(m[0]), general.letters) for m in members if m and m[1] == name]
                yield general._replace(
                    contexts={**general.contexts, name: frozenset(necessitated(builder, rule, given))}
                )

    def _shrunk(self, substitution: Substitution, premise: int | None) -> Substitution:
        """Each value in turn becomes the simplest that will do."""
        for name in self._contexts:
            own = substitution.contexts[name]
            simpler = [*self._sets(name), *(own - {f} for f in sorted(own)), own]
            tried = (substitution._replace(contexts={**substitution.contexts, name: value}) for value in simpler)
            substitution = next(each for each in tried if self._witness(each, premise))
        for letter in self._letters:
            values = [*self._values(letter), substitution.letters[letter]]
            tried = (substitution._replace(letters={**substitution.letters, letter: value}) for value in values)
            substitution = next(each for each in tried if self._witness(each, premise))
        return substitution
