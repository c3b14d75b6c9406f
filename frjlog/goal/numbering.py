"""The goal formula G, numbered for search, with closure over bitsets."""

from typing import Any

from ..logic.clausal import spine
from ..logic.formula import AND, FALSE, FALSUM, IMP, OR, VAR, Formula
from .bitsets import bitset, members

_CACHE_BITS = 2**28
_MANY_CASES = 50  # Disjunctions.
_SHORT = 24  # Subformulas.


def falsum_as_atom(formula: Formula) -> Formula:
    """The formula as minimal logic reads it. Indexes stay as they are."""
    falsum = {f: FALSUM for f, (kind, _, _) in enumerate(formula.nodes) if kind == FALSE}
    nodes = [(VAR, -1, -1) if f in falsum else node for f, node in enumerate(formula.nodes)]
    return Formula(nodes, {**formula.names, **falsum}, formula.root)


class Goal:
    """Left atoms and implications are numbered first, then the other left subformulas, so sequents are short integers.

    `index` takes these identifiers to the formula's own table, in which all results are given.
    """

    def __init__(self, formula: Formula, minimal: bool = False, earlier: "Goal | None" = None) -> None:
        """With `earlier`, whose table this one goes on from, all its identifiers stay as they are."""
        self.formula, self.minimal = formula, minimal
        nodes = (falsum_as_atom(formula) if minimal else formula).nodes
        left, right = formula.polarities()
        known = earlier.index if earlier else []
        fresh = range(len(known), len(nodes))
        self.index: list[int] = known + sorted(fresh, key=lambda f: (nodes[f][0] not in (VAR, IMP)) if left[f] else 2)
        self.identifier = identifier = [-1] * (len(nodes) + 1)  # The extra entry maps the child -1 to itself.
        for new, old in enumerate(self.index):
            identifier[old] = new
        self.size = len(nodes)
        self.order = identifier[:-1]  # Children before parents.
        self.root = identifier[formula.root]
        self.kind = [nodes[f][0] for f in self.index]
        self.first = [identifier[nodes[f][1]] for f in self.index]
        self.second = [identifier[nodes[f][2]] for f in self.index]
        self.left = [f for f in self.order if left[self.index[f]]]
        self.right = [f for f in self.order if right[self.index[f]]]
        self.false = self.kind.index(FALSE) if FALSE in self.kind else -1
        self.atoms = bitset([f for f in self.left if self.kind[f] == VAR])
        self.implications = bitset([f for f in self.left if self.kind[f] == IMP])
        self._compound: list[tuple[int, bool, int, int]] = []
        self._closures: dict[int, int] = {}
        self.indexed: dict[object, dict[Any, list[tuple[int, ...]]]] = {}  # What engines have compiled from it.
        self._last = (0, 0)
        self._parts: dict[int, tuple[list[int], dict[int, int]]] = {}

    def is_clause_set(self) -> bool:
        """Whether its hypotheses have many cases, and no further world can be needed: one for a SAT solver."""
        kind = self.kind
        if self.size < _MANY_CASES or sum(kind[f] == OR for f in self.left) < _MANY_CASES:
            return False
        return sum(kind[f] == IMP for f in self.right) <= len(spine(self.formula)[0])

    def closure(self, gamma: int) -> int:
        """Cl(Γ), within the subformulas of G."""
        last = self._last
        if gamma is last[0]:  # Spares hashing a long integer.
            return last[1]
        closure = self._closures.get(gamma)
        if closure is None:
            if len(self._closures) * (self.size + 1000) > _CACHE_BITS:
                self._closures.clear()
            closure = self._closures[gamma] = self._close(gamma)
        self._last = gamma, closure
        return closure

    def _close(self, gamma: int) -> int:
        if not self._compound:
            kind, first, second = self.kind, self.first, self.second
            self._compound = [
                (f, kind[f] == AND, second[f] if kind[f] == IMP else first[f], second[f])
                for f in self.order
                if second[f] >= 0
            ]
        if self.size < _SHORT:
            for f, both, a, b in self._compound:
                gamma |= (gamma >> a & gamma >> b & 1 if both else (gamma >> a | gamma >> b) & 1) << f
            return gamma
        # One ASCII digit per subformula: testing a bit of a long integer would copy it.
        digits = list(format(gamma, f"0{self.size}b").encode()[::-1])
        for f, both, a, b in self._compound:
            if (digits[a] == 49 and digits[b] == 49) if both else (digits[a] == 49 or digits[b] == 49):
                digits[f] = 49
        return int(bytes(digits)[::-1], 2)

    def parts(self, top: int) -> tuple[list[int], dict[int, int]]:
        """The conjuncts of a chain of ∧, or the disjuncts of one of ∨; and the parent of each node in the chain."""
        if top not in self._parts:
            leaves, parents, todo = [], {}, [top]
            while todo:
                f = todo.pop()
                if self.kind[f] != self.kind[top]:
                    leaves.append(f)
                    continue
                for child in (self.second[f], self.first[f]):
                    if child not in parents:
                        parents[child] = f
                        todo.append(child)
            self._parts[top] = leaves, parents
        return self._parts[top]

    def indexes(self, formulas: int) -> list[int]:
        """A bitset of identifiers as indexes into the formula's table."""
        return sorted(map(self.index.__getitem__, members(formulas)))

    def atom_names(self, formulas: int) -> frozenset[str]:
        names, index, kind = self.formula.names, self.index, self.kind
        return frozenset([names.get(index[f], FALSUM) for f in members(formulas) if kind[f] == VAR])
