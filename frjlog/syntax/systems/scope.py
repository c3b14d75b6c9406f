"""What names mean at a place in a file. An atom is told by its key, so that one name can stand for several."""

from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

from ...logic.formula import Builder, Formula

_APART = "\0"  # In a key, between the name that people see and what tells the atom from others of that name.


class Atom(NamedTuple):
    key: str


class Abbreviation(NamedTuple):
    """A definition of a proposition. The names of the body's atoms are keys."""

    parameters: Sequence[str]
    body: Formula
    quantified: bool = False  # It begins with a binder, so it is propositional only as a whole statement.
    has_true: bool = False


class Other(NamedTuple):
    """Something that is no proposition, or none that we can read."""

    what: str


Meaning = Atom | Abbreviation | Other
PROOF = Other("a proof, and no proposition")
NOTATION = Other("given a meaning of its own by a notation of this file, and notations are not read")


def key_of(name: str, apart: object) -> str:
    return f"{name}{_APART}{apart}"


class Scope:
    """Bindings are undone in the reverse order, so that no statement costs more for all that came before it."""

    def __init__(self) -> None:
        self._meanings: dict[str, Meaning] = {}
        self._shadowed: list[tuple[str, Meaning | None]] = []
        self._numbers = count()
        self._signs: dict[str, set[str]] = {}  # By their first character, the signs that a notation has ever had.

    def get(self, name: str) -> Meaning | None:
        return self._meanings.get(name)

    def bind(self, name: str, meaning: Meaning) -> None:
        self._shadowed.append((name, self._meanings.get(name)))
        self._meanings[name] = meaning

    def bind_sign(self, sign: str) -> None:
        self._signs.setdefault(sign[0], set()).add(sign)
        self.bind(sign, NOTATION)

    def sign_at(self, text: str, start: int, least: int) -> str:
        """The longest sign of a notation in force that stands there, if it has at least that many characters."""
        signs = self._signs.get(text[start : start + 1], ())
        here = (sign for sign in signs if len(sign) >= least and text.startswith(sign, start))
        return max((sign for sign in here if self.get(sign) is NOTATION), key=len, default="")

    def new_atom(self, name: str, shown: str) -> str:
        self.bind(name, atom := Atom(key_of(shown, next(self._numbers))))
        return atom.key

    def mark(self) -> int:
        return len(self._shadowed)

    def back_to(self, mark: int) -> list[tuple[str, Meaning]]:
        """Gives what was undone, oldest first."""
        undone = []
        while len(self._shadowed) > mark:
            name, earlier = self._shadowed.pop()
            undone.append((name, self._meanings.pop(name)))
            if earlier is not None:
                self._meanings[name] = earlier
        return undone[::-1]


def in_order_of_binding(keys: Iterable[str]) -> list[str]:
    """Those of the keys that were bound."""
    numbers = {key: int(number) for key in keys if (number := key.partition(_APART)[2]).isdigit()}
    return sorted(numbers, key=numbers.__getitem__)


def with_names(builder: Builder, root: int, bound: Sequence[str]) -> tuple[Formula, tuple[str, ...]]:
    """The formula, and the names of these keys. The first atom of a name keeps it, and later ones get a number."""
    formula = builder.formula(root)
    wanted = {key: key.partition(_APART)[0] for key in (*formula.names.values(), *bound)}
    names, taken, given = {}, set(wanted.values()), set()
    numbers = {name: count(2) for name in taken}
    for key, name in wanted.items():
        fresh = (f"{name}{'_' * (not name[-1].isalpha())}{n}" for n in numbers[name])
        names[key] = next(other for other in fresh if other not in taken) if name in given else name
        given.add(name)
        taken.add(names[key])
    renamed = Formula(formula.nodes, {f: names[key] for f, key in formula.names.items()}, formula.root)
    return renamed, tuple(names[key] for key in bound)
