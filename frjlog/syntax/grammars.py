"""Runs lark's LALR(1) tables in one tight loop.

Lark's own driver makes an object for every token, which is too slow for files of megabytes. Here the grammar,
its terminals and its tables are still lark's, but formulas are built straight from the stack.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from ..logic.formula import AND, IMP, MAX_SUBFORMULAS, OR, Builder, TooManySubformulas
from ..runtime.grammars import load_tables

_FOLDERS = {"formula": "plain", "tptp": "problems"}
END, STRAY = "$END", "$STRAY"
OPENERS = {"LPAR": "RPAR", "LSQB": "RSQB", "LBRACE": "RBRACE"}
_OTHERS = ("LSQB", "LBRACE")
# Actions get these as matches, and others by name.
_TEXTUAL = frozenset({"ATOM", "QUOTED", "WORD", "NUMBER", "VARIABLE", "IMP", "EQUAL"})

Action = Callable[[list[Any]], Any]


class Token(NamedTuple):
    kind: str
    start: int
    text: str


class Unexpected(Exception):
    def __init__(self, offset: int, expected: frozenset[str]) -> None:
        self.offset = offset
        self.expected = expected


def formula_actions(builder: Builder) -> dict[str, Action]:
    """The actions that both grammars use."""
    make = builder.make

    def append(values: list[Any]) -> Any:
        values[0].append(values[2])
        return values[0]

    return {
        "first": lambda v: v[0],
        "second": lambda v: v[1],
        "list": lambda v: v,
        "append": append,
        "false": lambda v: builder.false(),
        "true": lambda v: builder.true(),
        "not": lambda v: builder.neg(v[1]),
        "and": lambda v: make(AND, v[0], v[2]),
        "or": lambda v: make(OR, v[0], v[2]),
        "imp": lambda v: make(IMP, v[0], v[2]),
        "if": lambda v: make(IMP, v[2], v[0]),
        "iff": lambda v: builder.iff(v[0], v[2]),
    }


def token(match: re.Match[str]) -> Token:
    group = match.lastindex or 0
    return Token("", match.start(group), match[group])


class Grammar:
    def __init__(self, name: str) -> None:
        tables = load_tables(Path(__file__).parent / _FOLDERS[name] / f"{name}.lark")
        self._kinds = ["", *(kind for kind, _ in tables.terminals), END, STRAY]
        patterns = [*(pattern for _, pattern in tables.terminals), r"\Z", r"\S"]
        # A possessive repeat saves no position per character, so a long atom takes no memory.
        self._pattern = r"\s*+(?:(" + ")|(".join(patterns).replace(")*", ")*+") + "))"
        # Wide character classes take milliseconds to compile, and ASCII text matches nothing in them.
        self._narrow = re.sub(r"[^\x00-\x7f]", "\x80", self._pattern)
        self._start, self._accept = 0, tables.accept
        reductions = [(len(rule.symbols), rule.origin, rule.alias) for rule in tables.rules]
        self._table: list[dict[str, Any]] = [
            {symbol: move if move >= 0 else reductions[~move] for symbol, move in row.items()} for row in tables.moves
        ]

    def _scan(self, text: str, position: int = 0) -> Iterator[re.Match[str]]:
        return re.compile(self._narrow if text.isascii() else self._pattern).finditer(text, position)

    def tokens(self, text: str) -> Iterator[Token]:
        for match in self._scan(text):
            kind = self._kinds[match.lastindex or 0]
            if kind != "LAYOUT":
                yield token(match)._replace(kind=kind)
            if kind == END:
                return

    def parse(self, text: str, actions: Mapping[str, Action]) -> Any:
        table, kinds, accept = self._table, self._kinds, self._accept
        row = table[self._start]
        rows: list[dict[str, Any]] = []  # The states under the top one, which is `row`.
        values: list[Any] = []
        opened: list[int] = []  # Where the open round brackets are.
        groups = _Groups(text)
        position = 0
        while True:
            for match in islice(self._scan(text, position), 200_000):
                kind = kinds[match.lastindex]  # type: ignore[index]
                move = row.get(kind)
                while type(move) is tuple:
                    size, symbol, alias = move
                    if size == 1:
                        if alias:
                            values[-1] = actions[alias](values[-1:])
                    elif size:
                        values[-size:] = (actions[alias](values[-size:]),)
                        del rows[1 - size :]
                    else:
                        values.append(actions[alias]([]) if alias else None)
                        rows.append(row)
                    state = rows[-1][symbol]
                    if state == accept and kind == END:
                        return values[-1]
                    row = table[state]
                    move = row.get(kind)
                if move is None:
                    if kind == "LAYOUT":
                        continue
                    raise Unexpected(token(match).start, frozenset(row))
                rows.append(row)
                position = match.end()
                if kind == "LPAR":
                    if "unit" in row and (known := groups.find(position)):
                        position, formula = known
                        row = table[row["unit"]]
                        values.append(formula)
                        break
                    opened.append(position)
                elif kind == "RPAR":
                    start = opened.pop()
                    if position - start >= _Groups.LONG and type(values[-1]) is int and values[-2] == "LPAR":
                        groups.add(start, position, values[-1])
                row = table[move]
                values.append(match if kind in _TEXTUAL else kind)
            else:
                position = match.end()
                # Each connective that waits on the stack will be a subformula of its own: refuse before reading on.
                waiting = len(values) - len(opened) - 20
                if waiting > 2 * MAX_SUBFORMULAS and waiting - sum(map(values.count, _OTHERS)) > 2 * MAX_SUBFORMULAS:
                    raise TooManySubformulas


class _Groups:
    """Long bracketed formulas that were read already. Files spell out a shared subformula again and again."""

    LONG = 48

    def __init__(self, text: str) -> None:
        self._text = text
        self._by_start: dict[str, tuple[int, int, int]] = {}
        self._allowance = 50 * len(text)  # Of characters to compare, so that near misses cannot cost quadratic time.

    def add(self, start: int, end: int, formula: int) -> None:
        self._by_start[self._text[start : start + self.LONG]] = start, end, formula

    def find(self, position: int) -> tuple[int, int] | None:
        """The end and the formula of a known group, if its text stands here."""
        known = self._by_start.get(self._text[position : position + self.LONG])
        if known is None or self._allowance < 0:
            return None
        start, end, formula = known
        self._allowance -= end - start
        return (position + end - start, formula) if self._text.startswith(self._text[start:end], position) else None


@cache
def grammar(name: str) -> Grammar:
    return Grammar(name)
