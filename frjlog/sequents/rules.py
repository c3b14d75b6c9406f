"""What a printed rule says, as data."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..datalog.program import Printed
from ..logic.formula import Formula

DIAMOND = "diamond"


class Context(NamedTuple):
    name: str
    modality: str = ""  # BOX or DIAMOND, for □Γ and ◇Δ.


Item = Context | int
"""A number is a formula of the rule's table, whose atoms are the rule's letters."""


class Kind(NamedTuple):
    """Of a sequent: the tag of its arrow, and how many zones each side has."""

    tag: str = ""
    left: int = 1
    right: int = 1


class Pattern(NamedTuple):
    kind: Kind
    zones: tuple[tuple[Item, ...], ...]  # Those of the left side first.

    def contexts(self) -> Iterator[tuple[int, Context]]:
        return ((z, item) for z, zone in enumerate(self.zones) for item in zone if isinstance(item, Context))

    def formulas(self) -> Iterator[tuple[int, int]]:
        return ((z, item) for z, zone in enumerate(self.zones) for item in zone if isinstance(item, int))


class Each(NamedTuple):
    """`for shape in context:`"""

    shape: int
    context: str


class Premise(NamedTuple):
    pattern: Pattern
    each: Each | None = None


class Term(NamedTuple):
    """`op` is formula, context, set, constant, number, closure, size, or one of + - &."""

    op: str
    value: int | str = 0
    args: tuple["Term", ...] = ()

    def parts(self) -> Iterator["Term"]:
        todo = [self]
        while todo:
            yield (term := todo.pop())
            todo += term.args


class Condition(NamedTuple):
    """`op` is in, not in, <=, <, =, !=, prime or not prime."""

    op: str
    args: tuple[Term, ...]
    text: str
    offset: int

    def contexts(self) -> set[str]:
        return {str(part.value) for arg in self.args for part in arg.parts() if part.op == "context"}

    def formulas(self) -> list[int]:
        return [int(part.value) for arg in self.args for part in arg.parts() if part.op == "formula"]

    def membership(self) -> tuple[int, str, bool] | None:
        """For `A in Γ` and `A in closure(Γ)`: A, Γ, and whether it is the latter."""
        if self.op != "in":
            return None
        closed = self.args[1].op == "closure"
        inner = self.args[1].args[0] if closed else self.args[1]
        return (int(self.args[0].value), str(inner.value), closed) if inner.op == "context" else None


class Signs(NamedTuple):
    """The user's own."""

    arrow: str = "⇒"
    implication: str = "→"


class Rule(NamedTuple):
    table: Formula
    premises: tuple[Premise, ...]
    conclusion: Pattern
    conditions: tuple[Condition, ...]
    signs: Signs

    def patterns(self) -> list[Pattern]:
        """The conclusion, and then the premises."""
        return [self.conclusion, *(pattern for pattern, _ in self.premises)]

    def letters(self, formula: int) -> set[int]:
        found, todo = set(), [formula]
        while todo:
            _, a, b = self.table.nodes[f := todo.pop()]
            found |= {f} if f in self.table.names else set()
            todo += (part for part in (a, b) if part >= 0)
        return found

    def is_atomic(self, letter: int) -> bool:
        return "a" <= self.table.names[letter][0] <= "z"

    def bound_letters(self) -> set[int]:
        """Those of the conclusion."""
        return set().union(*(self.letters(f) for _, f in self.conclusion.formulas()))

    def free_letters(self) -> list[int]:
        """Those that only the premises have, as in cut."""
        free: set[int] = set()
        for pattern, each in self.premises:
            own = set().union(*(self.letters(f) for _, f in pattern.formulas()))
            free |= own - (self.letters(each.shape) if each else set())
        return sorted(free - self.bound_letters())

    def shapes(self) -> dict[str, int]:
        """For each context of a `for`, the shape of the formulas that it takes."""
        return {each.context: each.shape for _, each in self.premises if each}


def rule_of(statement: Printed) -> Rule:
    assert isinstance(statement.rule, Rule)
    return statement.rule


class Sequent(NamedTuple):
    """With formulas of some table."""

    kind: Kind
    zones: tuple[frozenset[int], ...]
    signs: Signs = Signs()

    @property
    def left(self) -> frozenset[int]:
        return frozenset().union(*self.zones[: self.kind.left])

    @property
    def right(self) -> frozenset[int]:
        return frozenset().union(*self.zones[self.kind.left :])

    @property
    def key(self) -> tuple[str, tuple[int, ...]]:
        return self.kind.tag, tuple(f for zone in self.zones for f in (*sorted(zone), -1))

    def size(self) -> int:
        return sum(map(len, self.zones))


class Substitution(NamedTuple):
    letters: Mapping[int, int]
    contexts: Mapping[str, frozenset[int]]


class Step(NamedTuple):
    """A line of a derivation. Its fields are those of a forward calculus's."""

    sequent: Sequent
    clause: Printed
    premises: tuple[int, ...]  # Earlier lines.
    mark: str = ""


class Shown(NamedTuple):
    """Sequents with the table that they are about."""

    table: Formula
    sequents: Sequence[Sequent]
