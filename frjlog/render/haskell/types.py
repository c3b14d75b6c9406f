"""The Haskell types of a program. Many types are one formula: `Maybe a` and `Either () a`, for example."""

import re
from collections.abc import Sequence

from ...logic.formula import AND, FALSE, IMP, OR, VAR, Formula
from ...runtime.trampoline import Call, run
from ...syntax.reading import EITHER, MAYBE, TUPLE, UNIT, VOID, TypeNode

_KEYWORDS = (
    "case class data default deriving do else forall foreign if import in infix infixl infixr instance let module"
    " newtype of then type where family role pattern static stock anyclass via mdo rec proc"
)
RESERVED = frozenset(_KEYWORDS.split())
_LONGEST = 2000  # Of a type that is spelled out. Sharing can make it exponentially long.


def is_name(text: str) -> bool:
    return re.fullmatch(r"[a-z][A-Za-z0-9_']*|_[A-Za-z0-9_']+", text) is not None and text not in RESERVED


class Types:
    """A type is a number. `goal` is the one that was asked for, or else the plainest for the formula."""

    def __init__(self, table: Formula, asked: Sequence[TypeNode]) -> None:
        self._table, self._nodes = table, list(asked)
        self._numbers = {node: n for n, node in enumerate(asked)}
        self._plain: list[int] = []
        for f, (kind, a, b) in enumerate(table.nodes):
            if kind == IMP and a == b and table.nodes[a][0] == FALSE:
                self._plain.append(self._add(UNIT, (), f))
            else:
                constructor = {AND: TUPLE, OR: EITHER, FALSE: VOID}.get(kind, kind)
                self._plain.append(self._add(constructor, (self._plain[a], self._plain[b]) if a >= 0 else (), f))
        self.goal = len(asked) - 1 if asked else self._plain[table.root]
        self.variables: dict[int, str] = {}
        taken = set(table.names.values())
        for f, name in table.names.items():
            small = name if is_name(name) else name[:1].lower() + name[1:]
            while not is_name(small) or (small != name and small in taken):
                small = small + "'" if is_name(small) else f"t{f}"
            taken.add(small)
            self.variables[f] = small

    def _add(self, kind: str, arguments: tuple[int, ...], formula: int) -> int:
        number = self._numbers.setdefault((kind, arguments, formula), len(self._nodes))
        self._nodes += [(kind, arguments, formula)] * (number == len(self._nodes))
        return number

    def of(self, formula: int) -> int:
        return self._plain[formula]

    def kind(self, type: int) -> str:
        return self._nodes[type][0]

    def arguments(self, type: int) -> tuple[int, ...]:
        return self._nodes[type][1]

    def parts(self, type: int) -> tuple[int, int]:
        """The types of the two parts of its formula. The rest of a long tuple is a tuple."""
        kind, arguments, formula = self._nodes[type]
        _, a, b = self._table.nodes[formula]
        if kind in (UNIT, MAYBE):
            return self.of(a), arguments[0] if arguments else self.of(b)
        return arguments[0], self._add(TUPLE, arguments[1:], b) if arguments[2:] else arguments[1]

    def spelled(self) -> tuple[str, list[str]]:
        """The goal, and synonyms for its very long parts."""
        texts: dict[int, tuple[str, int]] = {}  # With how tightly each binds.
        synonyms: list[str] = []
        uses = [0] * len(self._nodes)
        for _, arguments, _ in self._nodes:
            for argument in arguments:
                uses[argument] += 1

        def text(type: int, least: int) -> Call[str]:
            if type not in texts:
                kind, arguments, formula = self._nodes[type]
                parts = []
                for n, argument in enumerate(arguments):
                    parts.append((yield text(argument, {IMP: 1 - n, TUPLE: 0}.get(kind, 2))))
                words = {VAR: self.variables.get(formula), UNIT: "()", TUPLE: f"({', '.join(parts)})"}
                whole = " -> ".join(parts) if kind == IMP else words.get(kind) or " ".join([kind.capitalize(), *parts])
                texts[type] = whole, 0 if kind == IMP else 1 if kind in (EITHER, MAYBE) else 2
                if len(whole) > _LONGEST and uses[type] > 1:
                    variables = dict.fromkeys(re.findall(r"(?<![\w'])[a-z_][\w']*", whole))
                    texts[type] = " ".join([f"Part{len(synonyms) + 1}", *variables]), 1
                    synonyms.append(f"type {texts[type][0]} = {whole}")
            whole, strength = texts[type]
            return whole if strength >= least else f"({whole})"

        return run(text(self.goal, 0)), synonyms
