"""Text to a formula. TPTP and DIMACS are told by their content, and so is a system that leaves its marks."""

import re
from itertools import islice
from typing import TYPE_CHECKING

from ..logic.formula import Builder, Formula, TooManySubformulas
from .plain.reader import read_plain
from .problems.files import is_dimacs, is_tptp
from .reading import SYSTEMS, Reading
from .source import MAX_TEXT, InputError, Misread, Source, plain_lines, too_large

if TYPE_CHECKING:
    from .problems.includes import Home, Packed

# Each stands for a notation that most formulas are not in, and whose reader is imported only then.
_FCUBE_WORDS = ("im", "non", "equiv", "and", "or", "decide")
_BINDERS = ("forall", "∀", "⋀", "!!")


def parse(text: str) -> Formula:
    return parse_source(Source("<formula>", plain_lines(text)))


def parse_source(source: Source) -> Formula:
    return read_source(source).formula


def read_source(
    source: Source, notation: str = "auto", home: "Home | None" = None, packed: "Packed | None" = None
) -> Reading:
    """TPTP includes are relative to the text's `home`, and are read from disk unless they come `packed`."""
    if len(source.text) > MAX_TEXT:
        raise too_large(source.name, MAX_TEXT)
    try:
        if is_dimacs(source.text):
            from .problems import dimacs

            reading = dimacs.read_clauses(source)
        elif is_tptp(source.text):
            from .problems import tptp

            reading = tptp.read_problem(source, home, packed)
        else:
            try:
                reading = _read(source, notation)
            except Misread as error:  # Shown on the text as it was given, and not as readers have blanked it.
                raise error.within(source) from None
    except TooManySubformulas as error:
        raise InputError(f"{source.name}: error: {error}") from None
    return reading._replace(warnings=source.warnings() + reading.warnings)


def _read(source: Source, notation: str) -> Reading:
    if re.sub(r"\A(?:\s|%[^\n]*+)*+", "", source.text[:10_000]).startswith(_FCUBE_WORDS):
        from .systems.prefix import is_fcube, read_fcube

        if is_fcube(source.text):
            builder = Builder()
            return Reading(builder.formula(read_fcube(source, builder)), notation="auto")
    if "begin" in source.text or "end_of_list" in source.text:
        from .problems import lwb

        if lwb.is_framed(source.text):
            return lwb.read_framed(source)
    if notation in SYSTEMS:
        return _in_system(source, notation)
    bound: list[str] = []
    inner = source
    if any(binder in source.text for binder in _BINDERS):
        from .systems.scanning import without_binders

        inner, bound = without_binders(source)
    if notation == "polish":
        from .systems.prefix import read_polish

        builder = Builder()
        return Reading(builder.formula(read_polish(inner, builder)), bound=tuple(bound))
    try:
        return read_plain(inner, bound, notation == "lwb")
    except InputError:
        from .systems.marks import system_of

        # Only now, so that no formula of the plain notation is ever taken for another's.
        if system := system_of(source.text):
            return _in_system(source, system)
        raise


def _in_system(source: Source, system: str) -> Reading:
    from .systems.marks import entries_of

    entries = list(islice(entries_of(source, system), 2))
    if not entries:
        raise InputError(f"{source.name}: error: there is no statement")
    if entries[1:]:
        line = sum(len(text) + 1 for text in source.text.split("\n")[: entries[1].line - source.first_line])
        raise source.error(line, "a second theorem; frjlog batch decides each one of a file")
    if isinstance(entries[0].reading, InputError):
        raise entries[0].reading
    return entries[0].reading
