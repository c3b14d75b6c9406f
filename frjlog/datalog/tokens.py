"""The tokens of a rule file, and the tree of one statement, by the tables of grammar.lark."""

import re
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from itertools import compress, pairwise
from pathlib import Path
from typing import NamedTuple

from ..runtime.grammars import Tables, load_tables

END, STRAY = "$END", "STRAY"


class Token(NamedTuple):
    type: str
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)


class Tree(NamedTuple):
    kind: str
    children: list["Token | int"]  # A number is that of an earlier tree.


class Unexpected(Exception):
    def __init__(self, previous: Token, token: Token, expected: Collection[str]) -> None:
        self.previous, self.token, self.expected = previous, token, expected


@cache
def _tables() -> Tables:
    return load_tables(Path(__file__).with_name("grammar.lark"))


def tokens_of(text: str) -> Iterator[Token]:
    tables = _tables()
    terminals = [*tables.terminals, (STRAY, r"[\s\S]")]
    for match in re.finditer("|".join(f"({pattern})" for _, pattern in terminals), text):
        kind = terminals[(match.lastindex or 0) - 1][0]
        if kind not in tables.ignored:
            yield Token(tables.keywords.get(match[0], kind), match[0], match.start())


def trees_of(tokens: Sequence[Token]) -> list[Tree]:
    """Children before parents, as lark would shape them. The last is the statement."""
    tables = _tables()
    states = [0]
    values: list[list[Token | int]] = []  # What each symbol on the stack gives to its parent.
    trees: list[Tree] = []
    for previous, token in pairwise([tokens[0], *tokens, Token(END, "", tokens[-1].start)]):
        while states[-1] != tables.accept:
            move = tables.moves[states[-1]].get(token.type)
            if move is None:
                raise Unexpected(previous, token, tables.moves[states[-1]])
            if move >= 0:
                states.append(move)
                values.append([token])
                break
            rule = tables.rules[~move]
            start = len(values) - len(rule.symbols)
            children = [child for value in compress(values[start:], rule.kept) for child in value]
            if rule.alias or not (rule.origin.startswith("_") or (rule.inlined and len(children) == 1)):
                trees.append(Tree(rule.alias or rule.origin, children))
                children = [len(trees) - 1]
            values[start:], states[start + 1 :] = [children], [tables.moves[states[start]][rule.origin]]
    return trees
