"""Runs lark's LALR(1) tables in one tight loop, for every grammar that we have.

Lark's own driver makes an object for every token, which is too slow for files of megabytes. Here the grammar,
its terminals and its tables are still lark's, but values are built straight from the stack.
"""

import re
from collections.abc import Callable, Container, Iterator, Mapping
from functools import cached_property, partial
from itertools import compress, islice
from pathlib import Path
from typing import Any, NamedTuple

from .grammars import Rule, load_tables

END, STRAY = "$END", "$STRAY"
_BRACKETS = ("LSQB", "LBRACE")  # Besides the round ones.

Action = Callable[[list[Any]], Any]
"""From the values of a rule's symbols to the value of the whole."""

Moves = list[dict[str, Any]]
"""By state and symbol: the next state, or a reduction as its size, its symbol and the key of its action."""


class Token(NamedTuple):
    kind: str
    start: int
    text: str

    @property
    def end(self) -> int:
        return self.start + len(self.text)


class Tree(NamedTuple):
    kind: str
    children: list[Token | int]  # A number is that of an earlier tree.


class Unexpected(Exception):
    def __init__(self, offset: int, expected: frozenset[str]) -> None:
        self.offset = offset
        self.expected = expected


class Overflow(Exception):
    """More symbols wait on the stack than the caller allows."""


def token(match: re.Match[str]) -> Token:
    group = match.lastindex or 0
    return Token("", match.start(group), match[group])


class Grammar:
    """White space and the terminal LAYOUT are skipped. Actions get `textual` terminals as matches, others by name."""

    def __init__(self, path: Path, textual: Container[str] = ()) -> None:
        self._tables, self._textual = load_tables(path), textual
        self._kinds = ["", *(kind for kind, _ in self._tables.terminals), END, STRAY]
        patterns = [*(pattern for _, pattern in self._tables.terminals), r"\Z", r"\S"]
        # A possessive repeat saves no position per character, so a long atom takes no memory.
        self._pattern = r"\s*+(?:(" + ")|(".join(patterns).replace(")*", ")*+") + "))"
        # Wide character classes take milliseconds to compile, and ASCII text matches nothing in them.
        self._narrow = re.sub(r"[^\x00-\x7f]", "\x80", self._pattern)

    def _moves(self, keys: list[Any]) -> Moves:
        reductions = [(len(rule.symbols), rule.origin, key) for rule, key in zip(self._tables.rules, keys, strict=True)]
        return [
            {symbol: move if move >= 0 else reductions[~move] for symbol, move in row.items()}
            for row in self._tables.moves
        ]

    @cached_property
    def _by_alias(self) -> Moves:
        return self._moves([rule.alias for rule in self._tables.rules])

    @cached_property
    def _by_number(self) -> Moves:
        return self._moves([n + 1 for n in range(len(self._tables.rules))])

    def _scan(self, text: str, start: int, end: int | None) -> Iterator[re.Match[str]]:
        pattern = re.compile(self._narrow if text.isascii() else self._pattern)
        return pattern.finditer(text, start, len(text) if end is None else end)

    def _token(self, match: re.Match[str]) -> Token:
        group = match.lastindex or 0
        return Token(self._kinds[group], match.start(group), match[group])

    def tokens(self, text: str, start: int = 0, end: int | None = None) -> Iterator[Token]:
        """The last is END."""
        for found in map(self._token, self._scan(text, start, end)):
            if found.kind != "LAYOUT":
                yield found
            if found.kind == END:
                return

    def parse(self, text: str, actions: Mapping[str, Action], deepest: float = float("inf")) -> Any:
        """By the action of each alias. A long `unit` in round brackets, if its value is a number, is read once."""
        return self._run(text, 0, None, self._by_alias, actions, self._textual, _Groups(text), deepest)

    def trees(self, text: str, start: int = 0, end: int | None = None) -> list[Tree]:
        """Children before parents, as lark would shape them. The last is the whole."""
        trees: list[Tree] = []

        def reduce(rule: Rule, values: list[Any]) -> list[Token | int]:
            kept = compress(values, rule.kept)
            children = [child for value in kept for child in (value if type(value) is list else [self._token(value)])]
            if rule.alias or not (rule.origin.startswith("_") or (rule.inlined and len(children) == 1)):
                trees.append(Tree(rule.alias or rule.origin, children))
                return [len(trees) - 1]
            return children

        actions = {n: partial(reduce, rule) for n, rule in enumerate(self._tables.rules, 1)}
        self._run(text, start, end, self._by_number, actions, set(self._kinds), _Groups(""), float("inf"))
        return trees

    def _run(
        self,
        text: str,
        position: int,
        end: int | None,
        table: Moves,
        actions: Mapping[Any, Action],
        textual: Container[str],
        groups: "_Groups",
        deepest: float,
    ) -> Any:
        kinds, accept, row = self._kinds, self._tables.accept, table[0]
        rows: Moves = []  # The states under the top one, which is `row`.
        values: list[Any] = []
        opened: list[int] = []  # Where the open round brackets are.
        while True:
            for match in islice(self._scan(text, position, end), 200_000):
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
                    start = opened.pop() if opened else position
                    if position - start >= _Groups.LONG and type(values[-1]) is int and values[-2] == "LPAR":
                        groups.add(start, position, values[-1])
                row = table[move]
                values.append(match if kind in textual else kind)
            else:
                position = match.end()
                waiting = len(values) - len(opened) - 20
                if waiting > deepest and waiting - sum(map(values.count, _BRACKETS)) > deepest:
                    raise Overflow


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
