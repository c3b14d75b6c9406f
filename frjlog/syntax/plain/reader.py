"""A formula in the plain notation, by the grammar of formula.lark."""

import re
from typing import Any

from ...logic.formula import Builder
from ...runtime.lalr import Unexpected, token
from ..grammars import formula_actions, grammar, parse_with
from ..reading import Reading
from ..source import Source
from . import atoms
from .arrows import chain_actions
from .diagnose import diagnose, unknown_word


def read_plain(source: Source, bound: list[str]) -> Reading:
    builder, meant = Builder(), set(bound)
    warnings: tuple[str, ...] = ()
    arrows: list[str] = []
    spellings: dict[str, re.Match[str]] = {}  # In LaTeX, the first place of each.
    if typeset := "\\" in source.text:
        from .typesetting import merged_atoms, without_layout

        source, warnings = without_layout(source)

    def atom(values: list[Any]) -> int:
        text = values[0][values[0].lastindex]
        try:
            if text[0] == "'":
                meant.add(name := atoms.read_quoted(text))
                return builder.var(name)
            if text[0] == "\\" and (truth := atoms.constant(text)) is not None:
                return builder.true() if truth else builder.false()
            if typeset:
                spellings.setdefault(text, values[0])
            return builder.var(atoms.read_atom(text))
        except ValueError as error:
            raise source.error(token(values[0]).start, unknown_word(str(error))) from None

    actions = formula_actions(builder) | chain_actions(source, builder, arrows)
    actions |= {"atom": atom, "quoted": atom, "sequent": lambda v: builder.sequent(v[0], v[2])}
    try:
        root: int = parse_with("formula", source.text, actions)
    except Unexpected as problem:
        raise diagnose(source, grammar("formula"), problem, tptp=False) from None
    if typeset:
        warnings += merged_atoms(source, map(token, spellings.values()))
    if "%" in source.text or "!" in source.text:
        from .customs import other_customs

        warnings += other_customs(source, builder.names.values())
    return Reading(builder.formula(root), (*warnings, *arrows), "auto", frozenset(meant), tuple(dict.fromkeys(bound)))
