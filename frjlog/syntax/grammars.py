"""The grammars of formulas, and the actions that they share."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from ..logic.formula import AND, IMP, MAX_SUBFORMULAS, OR, Builder, TooManySubformulas
from ..runtime.lalr import Action, Grammar, Overflow

OPENERS = {"LPAR": "RPAR", "LSQB": "RSQB", "LBRACE": "RBRACE"}
_FOLDERS = {"formula": "plain", "tptp": "problems"}
_TEXTUAL = frozenset(
    {
        "ATOM",
        "QUOTED",
        "WORD",
        "NUMBER",
        "VARIABLE",
        "IMP",
        "EQUAL",
        "MODALITY",
        "NAMED",
        "STRICT",
        "SCOPED",
        "SPECIFICATION",
    }
)


@cache
def grammar(name: str) -> Grammar:
    return Grammar(Path(__file__).parent / _FOLDERS[name] / f"{name}.lark", _TEXTUAL)


def parse_with(name: str, text: str, actions: Mapping[str, Action]) -> Any:
    """Each connective that waits on the stack will be a subformula of its own, so too many are refused early."""
    try:
        return grammar(name).parse(text, actions, 2 * MAX_SUBFORMULAS)
    except Overflow:
        raise TooManySubformulas from None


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
