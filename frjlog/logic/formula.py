"""Formulas as tables of shared subformulas."""

from collections.abc import Container, Mapping, Sequence

FALSE, VAR, AND, OR, IMP = "false", "var", "and", "or", "imp"
CONNECTIVES = (AND, OR, IMP)
MAX_SUBFORMULAS = 500_000

Node = tuple[str, int, int]
"""A kind and the indexes of two children; -1 for those of an atom or of ⊥."""


class TooManySubformulas(Exception):
    def __init__(self) -> None:
        super().__init__(f"the formula has more than {MAX_SUBFORMULAS:,} distinct subformulas, which is the limit")


class Formula:
    """Sf(G): each subformula once, children before parents. Everything else names them by index."""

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

    def polarities(self) -> tuple[bytearray, bytearray]:
        """Flags for the left subformulas Sl(G) and the right subformulas Sr(G)."""
        left, right = bytearray(len(self)), bytearray(len(self))
        right[self.root] = 1
        for f in range(self.root, -1, -1):
            kind, a, b = self.nodes[f]
            if a >= 0:
                left[b] |= left[f]
                right[b] |= right[f]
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
            if f in gamma or a < 0:
                known[f] = f in gamma
            elif missing := [part for part in parts if part not in known]:
                todo += [f, *missing]
            else:
                known[f] = (any if kind == OR else all)(known[part] for part in parts)
        return known[formula]


class Builder:
    """Makes formulas bottom-up, giving equal subformulas the same index."""

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.names: dict[int, str] = {}
        self._index: dict[Node | str, int] = {}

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

    def iff(self, a: int, b: int) -> int:
        return self.make(AND, self.make(IMP, a, b), self.make(IMP, b, a))

    def sequent(self, hypotheses: Sequence[int], conclusion: int) -> int:
        """(A1 ∧ ... ∧ An) → C, or C alone."""
        if not hypotheses:
            return conclusion
        left = hypotheses[0]
        for hypothesis in hypotheses[1:]:
            left = self.make(AND, left, hypothesis)
        return self.make(IMP, left, conclusion)

    def formula(self, root: int) -> Formula:
        """The subformulas of `root` alone, numbered left to right, so that equal formulas get equal tables."""
        new = [-1] * (len(self.nodes) + 1)  # The extra entry maps the child -1 to itself.
        nodes: list[Node] = []
        names: dict[int, str] = {}
        todo = [root]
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
