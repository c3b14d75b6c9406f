"""Formulas to text. Sharing can make a formula exponentially long, so long subformulas can be given names."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

from ...logic.formula import AND, BOX, FALSE, FALSUM, IMP, OR, VAR, Formula
from . import atoms

NOT, IFF, TRUE, DIAMOND = "not", "iff", "true", "diamond"
_LEVEL = {IFF: 0, IMP: 1, OR: 2, AND: 3}
_OPERANDS = {IFF: (2, 2), IMP: (2, 1), OR: (2, 4), AND: (3, 4)}  # The least level that needs no brackets.


class Notation(NamedTuple):
    symbols: dict[str, str]
    atom: Callable[[str, bool], str]  # From its name, and whether it looks like another.
    name: str = "{}{}"  # Of an abbreviation, from its letter and number.
    strict: bool = False  # Brackets around every binary operand.
    look: Callable[[str], str] = atoms.look


def _symbols(*spellings: str) -> dict[str, str]:
    return dict(zip((NOT, AND, OR, IMP, IFF, FALSE, TRUE, BOX, DIAMOND), spellings, strict=True))


UNICODE = Notation(_symbols("¬", " ∧ ", " ∨ ", " → ", " ↔ ", "⊥", "⊤", "□", "◇"), atoms.plain)
ASCII = Notation(_symbols("~", " & ", " | ", " -> ", " <-> ", "false", "true", "[]", "<>"), atoms.plain)
TPTP = Notation(
    _symbols("~ ", " & ", " | ", " => ", " <=> ", "$false", "$true", "#box : ", "#dia : "), atoms.tptp, strict=True
)
LATEX = Notation(
    _symbols(r"\neg ", r" \land ", r" \lor ", r" \to ", r" \leftrightarrow ", r"\bot", r"\top", r"\Box ", r"\Diamond "),
    atoms.latex,
    "{}_{{{}}}",
    look=atoms.typeset_look,
)
NOTATIONS = {"unicode": UNICODE, "ascii": ASCII, "latex": LATEX, "tptp": TPTP}


class Printer:
    """Prints subformulas of one goal. Those longer than `width` appear by name, and `legend` defines the names."""

    def __init__(self, formula: Formula, notation: Notation = UNICODE, width: int | None = None) -> None:
        self.formula = formula
        self.notation = notation
        self._width = width
        self._lengths: list[int] = []
        self._names: dict[int, str] = {}
        self._named: list[int] = []
        self._texts: dict[int, str] = {}
        self._letter = ""

    def spelling(self, symbols: dict[str, str]) -> "Printer":
        """With other signs, and the same names for long formulas."""
        from copy import copy

        other = copy(self)
        other.notation = self.notation._replace(symbols=self.notation.symbols | symbols)
        other._texts = {}  # noqa: SLF001
        return other

    def view(self, f: int) -> tuple[str, int, int]:
        """The node as people write it, with ¬, ⊤, ↔ and ◇."""
        nodes = self.formula.nodes
        kind, a, b = nodes[f]
        if kind == IMP and nodes[b][0] == FALSE:
            if nodes[a][0] == BOX and (negation := nodes[nodes[a][1]])[::2] == (IMP, b):
                return DIAMOND, negation[1], -1
            return (TRUE, -1, -1) if a == b else (NOT, a, -1)
        if kind == AND and nodes[a][0] == IMP and a != b and nodes[b] == (IMP, nodes[a][2], nodes[a][1]):
            return IFF, nodes[a][1], nodes[a][2]
        return kind, a, b

    def length(self, f: int) -> int:
        """About how many characters `define(f)` takes on a page."""
        lengths, width = self._lengths, self._width or 2**40
        for g in range(len(lengths), f + 1):
            kind, a, b = self.view(g)
            parts = sum(lengths[part] if lengths[part] <= width else 3 for part in (a, b) if part >= 0)
            lengths.append(min(parts + (4 if b >= 0 else len(self.formula.names[g]) if kind == VAR else 1), 2**40))
        return lengths[f]

    def _is_named(self, f: int) -> bool:
        return self._width is not None and self.formula.nodes[f][1] >= 0 and self.length(f) > self._width

    def _name(self, f: int) -> str:
        if not self._letter:
            taken = {name.rstrip("_0123456789₀₁₂₃₄₅₆₇₈₉") for name in self.formula.names.values()}
            self._letter = next(c * n for n in range(1, len(taken) + 2) for c in "FHXYZ" if c * n not in taken)
        if f not in self._names:
            self._named.append(f)
            self._names[f] = self.notation.name.format(self._letter, len(self._named))
        return self._names[f]

    def _pieces(self, top: int, names: bool) -> Iterator[str]:
        symbols = self.notation.symbols
        todo: list[str | tuple[int, int]] = [(top, 0)]
        while todo:
            item = todo.pop()
            if isinstance(item, str):
                yield item
                continue
            f, least = item
            kind, a, b = self.view(f)
            if names and f != top and self._is_named(f):
                yield self._name(f)
            elif kind == VAR:
                yield self.atom(self.formula.names[f])
            elif b < 0:
                yield symbols[kind]
                if a >= 0:
                    todo.append((a, 4))
            else:
                if _LEVEL[kind] < least:
                    yield "("
                    todo.append(")")
                left, right = (4, 4) if self.notation.strict else _OPERANDS[kind]
                if kind == OR:  # The paper gives no order to ∧ and ∨, and readers differ.
                    left = 4 if self.view(a)[0] == AND else left
                todo += [(b, right), symbols[kind], (a, left)]

    @cached_property
    def _lookalikes(self) -> set[str]:
        return atoms.lookalikes(self.formula.names.values(), self.notation.look)

    def atom(self, name: str) -> str:
        if name == FALSUM:
            return self.notation.symbols[FALSE]
        return self.notation.atom(name, not name.isascii() and name in self._lookalikes)

    def define(self, f: int) -> str:
        """The formula, with names for its long parts but not for itself."""
        return "".join(self._pieces(f, True))

    def __call__(self, f: int) -> str:
        if f not in self._texts:
            self._texts[f] = self._name(f) if self._is_named(f) else self.define(f)
        return self._texts[f]

    def whole(self, most: int) -> str:
        """The goal: without names if it has at most so many characters."""
        plain, root = Printer(self.formula, self.notation), self.formula.root
        return (plain if plain.length(root) <= most else self).define(root)

    def clipped(self, f: int, width: int) -> str:
        """The start of the formula, without names."""
        text = ""
        for piece in self._pieces(f, False):
            text += piece
            if len(text) > width:
                return text[: width - 1].rstrip() + "…"
        return text

    def legend(self, parts_first: bool = False) -> Iterator[tuple[str, str]]:
        """The names used so far, with those that their definitions use in turn."""
        entries = ((f, self.define(f)) for f in self._named)
        return ((self._names[f], text) for f, text in (sorted(entries) if parts_first else entries))


def show(formula: Formula, notation: Notation = UNICODE) -> str:
    """The whole formula, as text that parses back to it."""
    text = Printer(formula, notation).define(formula.root)
    return f"{'qmf' if formula.is_modal() else 'fof'}(goal, conjecture, {text})." if notation is TPTP else text
