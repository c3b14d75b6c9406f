"""The LALR(1) tables of a grammar. Lark builds them ahead of time, because doing so at every start is slow.

After changing NAME.lark, run  python -m frjlog.runtime.grammars  to write NAME.json again.
"""

import json
from pathlib import Path
from typing import Any, NamedTuple


class Rule(NamedTuple):
    origin: str
    alias: str | None
    symbols: list[str]
    kept: list[bool]  # For each symbol: False for the punctuation that lark would leave out of a tree.
    inlined: bool  # Written with `?`: a single child stands for the whole.


class Tables(NamedTuple):
    terminals: list[tuple[str, str]]  # Names and regular expressions, in the order in which they are tried.
    rules: list[Rule]
    moves: list[dict[str, int]]  # By state and symbol: the next state, or ~n to reduce by rule n. The start is 0.
    accept: int


def load_tables(grammar: Path) -> Tables:
    tables = Tables(**json.loads(grammar.with_suffix(".json").read_bytes()))
    return tables._replace(rules=[Rule(*rule) for rule in tables.rules])


def grammar_files() -> list[Path]:
    return sorted(Path(__file__).parents[1].rglob("*.lark"))


def build_tables(grammar: Path) -> str:
    """As JSON. States and rules are numbered in the order in which they are reached, so that every run agrees."""
    from lark import Lark
    from lark.parsers.lalr_analysis import Shift

    lark = Lark(grammar.read_text("utf-8"), parser="lalr", lexer="basic")
    terminals = sorted(lark.terminals, key=lambda t: (-t.priority, -t.pattern.max_width, -len(t.pattern.value), t.name))
    configuration = lark.parse_interactive("").parser_state.parse_conf
    states: list[Any] = [configuration.start_state]
    rules: list[Any] = []
    moves = []
    for state in states:
        row = {}
        for symbol, (action, target) in sorted(configuration.states[state].items()):
            known = states if action is Shift else rules
            if target not in known:
                known.append(target)
            row[str(symbol)] = known.index(target) if action is Shift else ~known.index(target)
        moves.append(row)
    tables = Tables(
        [(str(t.name), t.pattern.to_regexp()) for t in terminals],
        [
            Rule(
                str(rule.origin.name),
                rule.alias,
                [str(symbol.name) for symbol in rule.expansion],
                [not (symbol.is_term and symbol.filter_out) for symbol in rule.expansion],
                rule.options.expand1,
            )
            for rule in rules
        ],
        moves,
        states.index(configuration.end_state),
    )
    return json.dumps(tables._asdict(), separators=(",", ":")) + "\n"


if __name__ == "__main__":
    for file in grammar_files():
        file.with_suffix(".json").write_text(build_tables(file), "utf-8")
