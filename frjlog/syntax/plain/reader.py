"""A formula in the plain notation, by the grammar of formula.lark."""

import re
from typing import Any

from ...logic.formula import IMP, Builder
from ...runtime.lalr import Unexpected, token
from ..grammars import formula_actions, grammar, parse_with
from ..modalities import Modalities
from ..reading import Reading
from ..source import Source
from . import atoms
from .arrows import chain_actions

_SKIPPED = r"%[^\n]*+|(?<![^\n])#[^\n]*+|(?<![\w'])'(?:[^'\\\n]|\\.)*+'"  # Comments, and quoted atoms.
# Text with `box` or `dia` before a formula is LWB's, where `v` is "or".
_BEFORE_FORMULA = r"(?:box|dia)(?![\w'])\s*+(?:[(~¬!⊥⊤□◇]|(?!(?:and|or)(?![\w']))\w)"
_IN_WORDS = rf"(?s)(?:(?!{_BEFORE_FORMULA})(?:{_SKIPPED}|[#$\\]?[\w']++|.))*+(?=.)"
_OR = rf"({_SKIPPED})|(?<![\w'\\])v(?![\w'])"


def read_plain(source: Source, bound: list[str], lwb: bool = False) -> Reading:
    builder, meant = Builder(), set(bound)
    warnings: tuple[str, ...] = ()
    arrows: list[str] = []
    spellings: dict[str, re.Match[str]] = {}  # In LaTeX, the first place of each.
    if typeset := "\\" in source.text:
        from .typesetting import merged_atoms, without_layout

        source, warnings = without_layout(source)

    if lwb or (("box" in source.text or "dia" in source.text) and re.match(_IN_WORDS, source.text)):
        source = source._replace(text=re.sub(_OR, lambda found: found[1] or "|", source.text))
    modalities, sequents = Modalities(builder), []

    def sequent(values: list[Any]) -> int:
        sequents.append(builder.sequent(values[0], values[2]))
        return sequents[-1]

    def named(values: list[Any]) -> int:
        _, start, text = token(values[0])
        if "@" in text:
            raise source.error(start + len(text), "expected a formula")
        return builder.var(text.strip("[]{}$"))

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
            from .diagnose import unknown_word

            raise source.error(token(values[0]).start, unknown_word(str(error))) from None

    actions = formula_actions(builder) | chain_actions(source, builder, arrows)
    actions |= {"atom": atom, "quoted": atom, "named": named, "sequent": sequent}
    actions["modal"] = lambda v: modalities.apply(source, token(v[0]), v[1])
    actions["strict"] = lambda v: modalities.apply(source, token(v[1]), builder.make(IMP, v[0], v[2]))
    try:
        root: int = parse_with("formula", source.text, actions)
    except Unexpected as problem:
        from .diagnose import diagnose

        raise diagnose(source, grammar("formula"), problem, tptp=False) from None
    if typeset:
        warnings += merged_atoms(source, map(token, spellings.values()))
    if "%" in source.text or "!" in source.text:
        from .customs import other_customs

        warnings += other_customs(source, builder.names.values())
    reading = Reading(
        builder.formula(root), (*warnings, *arrows), "auto", frozenset(meant), tuple(dict.fromkeys(bound))
    )
    return reading._replace(modality=modalities.complaint(), local=bool(sequents))
