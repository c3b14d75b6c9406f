"""Formulas as tables of shared subformulas."""

from collections.abc import Container, Mapping, Sequence
from operator import itemgetter

FALSE, VAR, AND, OR, IMP = "false", "var", "and", "or", "imp"
CONNECTIVES = (AND, OR, IMP)
BOX = "box"  # Of modal logics only. It has one child, and no checker outside `modal/` lets it pass.
MAX_SUBFORMULAS = 500_000

Node = tuple[str, int, int]
"""A kind and the indexes of two children; -1 for those that it lacks."""


FALSUM = ""
"""In minimal logic ⊥ is an atom. This is its name in a world, which no other atom can have."""


class TooManySubformulas(Exception):
    def __init__(self) -> None:
        super().__init__(f"the formula has more than {MAX_SUBFORMULAS:,} distinct subformulas, which is the limit")


class Formula:
    """Sf(G): each subformula once, children before parents. Everything else names them by index.

    The table may hold further formulas, such as the instances of axioms that a proof of G uses.
    """

    __slots__ = ("names", "nodes", "root")

    def __init__(self, nodes: Sequence[Node], names: Mapping[int, str], root: int) -> None:
        self.nodes = nodes
        self.names = names
        self.root = root

    def __len__(self) -> int:
        return len(self.nodes)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Formula):
            return NotImplemented
        return (self.root, self.nodes, self.names) == (other.root, other.nodes, other.names)

    def __hash__(self) -> int:
        return hash((self.root, tuple(self.nodes), tuple(self.names.values())))

    def at(self, root: int) -> "Formula":
        """Another formula of the same table."""
        return Formula(self.nodes, self.names, root)

    def alone(self) -> "Formula":
        """With its own subformulas only, numbered left to right.

        So equal formulas get equal tables, and those that differ only in the names of atoms get equal `nodes`.
        """
        new = [-1] * (len(self.nodes) + 1)  # The extra entry maps the child -1 to itself.
        nodes: list[Node] = []
        names: dict[int, str] = {}
        todo = [self.root]
        while todo:
            f = todo[-1]
            kind, a, b = self.nodes[f]
            if a >= 0 and new[a] < 0:
                todo.append(a)
            elif b >= 0 and new[b] < 0:
                todo.append(b)
            else:
                new[todo.pop()] = len(nodes)
                if kind == VAR:
                    names[len(nodes)] = self.names[f]
                nodes.append((kind, new[a], new[b]))
        return Formula(nodes, names, len(nodes) - 1)

    def is_modal(self) -> bool:
        """Whether the table has a box."""
        return BOX in map(itemgetter(0), self.nodes)

    def polarities(self) -> tuple[bytearray, bytearray]:
        """Flags for the left subformulas Sl(G) and the right subformulas Sr(G)."""
        left, right = bytearray(len(self)), bytearray(len(self))
        right[self.root] = 1
        for f in range(self.root, -1, -1):
            kind, a, b = self.nodes[f]
            if b >= 0:
                left[b] |= left[f]
                right[b] |= right[f]
            if a >= 0:
                left[a] |= right[f] if kind == IMP else left[f]
                right[a] |= left[f] if kind == IMP else right[f]
        return left, right

    def in_closure(self, formula: int, gamma: Container[int]) -> bool:
        """Whether the formula is in Cl(Γ)."""
        known: dict[int, bool] = {}
        todo = [formula]
        while todo:
            f = todo.pop()
            kind, a, b = self.nodes[f]
            parts = (b,) if kind == IMP else (a, b)
            if f in gamma or b < 0:
                known[f] = f in gamma
            elif missing := [part for part in parts if part not in known]:
                todo += [f, *missing]
            else:
                known[f] = (any if kind == OR else all)(known[part] for part in parts)
        return known[formula]


class Builder:
    """Makes formulas bottom-up, giving equal subformulas the same index."""

    def __init__(self, table: Formula | None = None) -> None:
        """It can go on from a table, whose indexes then stay as they are."""
        self.nodes: list[Node] = list(table.nodes) if table else []
        self.names: dict[int, str] = dict(table.names) if table else {}
        self._index: dict[Node | str, int] = {self.names.get(f, node): f for f, node in enumerate(self.nodes)}

    def _add(self, key: Node | str, node: Node) -> int:
        if len(self.nodes) >= MAX_SUBFORMULAS:
            raise TooManySubformulas
        self._index[key] = index = len(self.nodes)
        self.nodes.append(node)
        return index

    def make(self, kind: str, a: int, b: int) -> int:
        node = (kind, a, b)
        index = self._index.get(node)
        return self._add(node, node) if index is None else index

    def var(self, name: str) -> int:
        index = self._index.get(name)
        if index is None:
            index = self._add(name, (VAR, -1, -1))
            self.names[index] = name
        return index

    def false(self) -> int:
        return self.make(FALSE, -1, -1)

    def true(self) -> int:
        return self.neg(self.false())

    def neg(self, a: int) -> int:
        return self.make(IMP, a, self.false())

    def box(self, a: int) -> int:
        return self.make(BOX, a, -1)

    def diamond(self, a: int) -> int:
        return self.neg(self.box(self.neg(a)))

    def iff(self, a: int, b: int) -> int:
        return self.make(AND, self.make(IMP, a, b), self.make(IMP, b, a))

    def sequent(self, hypotheses: Sequence[int], conclusion: int) -> int:
        """(A1 ∧ ... ∧ An) → C, or C alone."""
        return self.make(IMP, self.join(AND, hypotheses), conclusion) if hypotheses else conclusion

    def join(self, kind: str, parts: Sequence[int]) -> int:
        """The conjunction or disjunction of one part or more, grouped to the left."""
        joined = parts[0]
        for part in parts[1:]:
            joined = self.make(kind, joined, part)
        return joined

    def add(self, formula: Formula, values: Mapping[int, int] | None = None) -> int:
        """Copies a formula of another table. `values` puts formulas of this one for some of its subformulas."""
        image = {-1: -1, **(values or {})}
        todo = [formula.root]
        while todo:
            f = todo[-1]
            kind, a, b = formula.nodes[f]
            if f in image:
                todo.pop()
            elif a not in image:
                todo.append(a)
            elif b not in image:
                todo.append(b)
            else:
                image[todo.pop()] = self.var(formula.names[f]) if kind == VAR else self.make(kind, image[a], image[b])
        return image[formula.root]

    def table(self, root: int) -> Formula:
        """The formula, with all that has been built so far."""
        return Formula(list(self.nodes), dict(self.names), root)

    def formula(self, root: int) -> Formula:
        return Formula(self.nodes, self.names, root).alone()
