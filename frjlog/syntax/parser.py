"""Text to a formula. TPTP and DIMACS are told by their content, and so is a system that leaves its marks."""

import re
from pathlib import Path

from ..logic.formula import AND, IMP, Builder, Formula, TooManySubformulas
from .plain import atoms
from .plain.reader import read_plain
from .problems import dimacs, tptp
from .problems.includes import Home, Packed, home_of
from .reading import SYSTEMS, Reading
from .source import MAX_TEXT, InputError, Misread, Source, plain_lines, too_large

# Each stands for a notation that most formulas are not in, and whose reader is imported only then.
_FCUBE_WORDS = ("im", "non", "equiv", "and", "or", "decide")
_BINDERS = ("forall", "∀", "⋀", "!!")


def parse(text: str) -> Formula:
    return parse_source(Source("<formula>", plain_lines(text)))


def parse_source(source: Source, path: Path | None = None) -> Formula:
    return read_source(source, home=home_of(path) if path else None).formula


def read_source(
    source: Source, notation: str = "auto", home: Home | None = None, packed: Packed | None = None
) -> Reading:
    """TPTP includes are relative to the text's `home`, and are read from disk unless they come `packed`."""
    if len(source.text) > MAX_TEXT:
        raise too_large(source.name, MAX_TEXT)
    try:
        if dimacs.is_dimacs(source.text):
            reading = dimacs.read_clauses(source)
        elif tptp.is_tptp(source.text):
            reading = tptp.read_problem(source, home or Home(), packed)
        else:
            try:
                reading = _read(source, notation)
            except Misread as error:  # Shown on the text as it was given, and not as readers have blanked it.
                raise source.error(error.offset, error.cause) from None
    except TooManySubformulas as error:
        raise InputError(f"{source.name}: error: {error}") from None
    return reading._replace(warnings=source.warnings() + reading.warnings)


def _read(source: Source, notation: str) -> Reading:
    if re.sub(r"\A(?:\s|%[^\n]*+)*+", "", source.text[:10_000]).startswith(_FCUBE_WORDS):
        from .systems.prefix import is_fcube, read_fcube

        if is_fcube(source.text):
            builder = Builder()
            return Reading(builder.formula(read_fcube(source, builder)), notation="auto")
    if notation in SYSTEMS:
        return _in_system(source, notation)
    bound: list[str] = []
    inner = source
    if any(binder in source.text for binder in _BINDERS):
        from .systems.statements import without_binders

        inner, bound = without_binders(source)
    if notation == "polish":
        from .systems.prefix import read_polish

        builder = Builder()
        return Reading(builder.formula(read_polish(inner, builder)), bound=tuple(bound))
    try:
        return read_plain(inner, bound)
    except InputError:
        from .systems.statements import system_of

        # Only now, so that no formula of the plain notation is ever taken for another's.
        if system := system_of(source.text):
            return _in_system(source, system)
        raise


def _in_system(source: Source, system: str) -> Reading:
    from .systems.propositions import Propositions, isabelle_name
    from .systems.statements import statement

    source, names, parts, count = statement(source, system)
    builder, bound = Builder(), tuple(dict.fromkeys(atoms.read_atom(isabelle_name(name)) for name in names))
    propositions = Propositions(source, system, builder, frozenset(bound))
    formulas = [propositions.read(part) for part in parts]
    root = builder.join(AND, formulas[-count:])
    for hypothesis in reversed(formulas[:-count]):
        root = builder.make(IMP, hypothesis, root)
    return Reading(builder.formula(root), (), system, frozenset(bound), bound, propositions.has_true)
