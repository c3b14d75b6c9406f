"""Formulas as values."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ..logic import formula as logic
from ..logic.formula import AND, IMP, OR, VAR, Builder
from ..syntax.parser import parse
from ..syntax.plain.printer import LATEX, NOTATIONS, Printer, show
from ..syntax.reading import Reading
from ..syntax.source import InputError, not_one_of

__all__ = ["Formula", "atoms"]

_MOST_TYPESET = 1000  # Characters.


class _Recipe(NamedTuple):
    """A formula whose table waits until it is needed. Else n operators would copy n tables."""

    make: Callable[..., int]  # From a builder, and the index of each part in it.
    parts: Sequence["Formula"] = ()


class Formula:
    """From `parse` or `atoms`; `~`, `&` and `|` make more. Formulas of the same structure are equal."""

    def __init__(self, table: logic.Formula | _Recipe, reading: Reading | None = None) -> None:
        self._made = table if isinstance(table, _Recipe) else reading or Reading(table)

    @property
    def _reading(self) -> Reading:
        if isinstance(made := self._made, _Recipe):
            self._made = made = Reading(_table_of(self))
        return made

    @property
    def _table(self) -> logic.Formula:
        return self._reading.formula

    @property
    def atoms(self) -> tuple[str, ...]:
        return tuple(self._table.names.values())

    @property
    def size(self) -> int:
        """The number of distinct subformulas."""
        return len(self._table)

    @property
    def subformulas(self) -> tuple["Formula", ...]:
        """Each once, parts first, and this formula last. ¬A is A → ⊥, and ◇A is ¬□¬A."""
        return tuple(_part(self._table.at(f)) for f in range(self.size))

    def __invert__(self) -> "Formula":
        return Formula(_Recipe(Builder.neg, [self]))

    def __and__(self, other: "Formula") -> "Formula":
        return _joined(AND, self, other) if isinstance(other, Formula) else NotImplemented

    def __or__(self, other: "Formula") -> "Formula":
        return _joined(OR, self, other) if isinstance(other, Formula) else NotImplemented

    def implies(self, other: "Formula | str") -> "Formula":
        return _joined(IMP, self, as_formula(other))

    def iff(self, other: "Formula | str") -> "Formula":
        return Formula(_Recipe(Builder.iff, [self, as_formula(other)]))

    def box(self) -> "Formula":
        return Formula(_Recipe(Builder.box, [self]))

    def diamond(self) -> "Formula":
        return Formula(_Recipe(Builder.diamond, [self]))

    def substitute(self, values: "Mapping[str, Formula | str] | Mapping[Formula, Formula | str]") -> "Formula":
        """Puts formulas for atoms, all at once. A key is an atom or its name."""
        table, replaced = self._table, dict[str, Formula]()
        places = {name: f for f, name in table.names.items()}
        for key, value in values.items():
            name = key if isinstance(key, str) and key in places else _name_of(key)
            if name in replaced:
                raise InputError(f"error: the atom {name!r} is given two values")
            replaced[name] = as_formula(value)
        used = [name for name in replaced if name in places]

        def make(builder: Builder, *parts: int) -> int:
            return builder.add(table, dict(zip(map(places.__getitem__, used), parts, strict=True)))

        return Formula(_Recipe(make, [replaced[name] for name in used]))

    def render(self, notation: str = "unicode") -> str:
        """The whole formula in `unicode`, `ascii`, `latex` or `tptp`. It parses back to the same formula."""
        if notation not in NOTATIONS:
            raise not_one_of("notation", notation, NOTATIONS)
        return show(self._table, NOTATIONS[notation])

    def to_s4(self) -> "Formula":
        """Gödel's translation, which is valid in S4 exactly if this formula is valid in IPL."""
        from ..goal.translation import to_s4

        if self._table.is_modal():
            raise InputError("error: the translation is for intuitionistic formulas, and this one has a modality")
        try:
            return Formula(to_s4(self._table))
        except logic.TooManySubformulas as error:
            raise InputError(f"error: translated, {error}") from None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and self._table == other._table

    def __hash__(self) -> int:
        return hash(self._table)

    def __reduce__(self) -> tuple[type["Formula"], tuple[logic.Formula, Reading]]:
        return Formula, (self._table, self._reading)

    def __str__(self) -> str:
        """One line: a long formula is cut short."""
        from ..render.text.page import one_line

        return one_line(self._table)

    def __repr__(self) -> str:
        return f"<Formula {self}>"

    def _repr_latex_(self) -> str | None:
        """A notebook knows less LaTeX than pdflatex does, so a formula with odd atoms shows as text."""
        table = self._table
        plain = all(
            name.isalnum() and not re.search(r"\\(text|unichar)", LATEX.atom(name, False)) for name in self.atoms
        )
        return f"${self.render('latex')}$" if plain and Printer(table).length(table.root) <= _MOST_TYPESET else None


def atoms(names: str) -> tuple[Formula, ...]:
    """An atom for each name, with blanks or commas between them: `p, q = atoms("p q")`."""
    if not isinstance(names, str):
        raise TypeError(f"the names of atoms are one string, not {type(names).__name__}")
    if not (words := names.replace(",", " ").split()):
        raise InputError("error: name at least one atom, as in atoms('p q')")
    return tuple(Formula(logic.Formula([(VAR, -1, -1)], {0: _name_of(word)}, 0)) for word in words)


def as_formula(formula: Formula | str) -> Formula:
    if not isinstance(formula, Formula | str):
        raise TypeError(f"a formula is a string or a Formula, not {type(formula).__name__}")
    return Formula(parse(formula)) if isinstance(formula, str) else formula


def _name_of(atom: Formula | str) -> str:
    table = as_formula(atom)._table
    if table.root not in table.names:
        raise InputError(f"error: {str(atom)!r} is not an atom")
    return table.names[table.root]


def _joined(kind: str, a: Formula, b: Formula) -> Formula:
    return Formula(_Recipe(lambda builder, x, y: builder.make(kind, x, y), [a, b]))


def _part(table: logic.Formula) -> Formula:
    return Formula(_Recipe(lambda builder: builder.add(table)))


def _table_of(formula: Formula) -> logic.Formula:
    builder, todo = Builder(), [formula]
    indexes: dict[int, tuple[int, Formula]] = {}  # By identity, for equality needs the table.
    try:
        while todo:
            if id(part := todo.pop()) in indexes:
                continue
            if isinstance(made := part._made, Reading):
                indexes[id(part)] = builder.add(made.formula), part
            elif missing := [own for own in made.parts if id(own) not in indexes]:
                todo += [part, *missing]
            else:
                indexes[id(part)] = made.make(builder, *(indexes[id(own)][0] for own in made.parts)), part
    except logic.TooManySubformulas as error:
        raise InputError(f"error: {error}") from None
    return builder.formula(indexes[id(formula)][0])
