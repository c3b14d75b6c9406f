"""Atoms by which the user may have meant something else. Only "invalid" needs the warning: a valid formula stays valid
whatever is put for an atom."""

import re
import unicodedata

from ...logic.formula import Builder
from ..reading import Reading
from ..source import InputError, Source
from . import atoms

_FALSE = frozenset(
    {"false", "falsum", "falso", "falsity", "bot", "bottom", "void", "empty", "empty_set", "absurd", "ff"}
    | {"nothing", "never", "zero", "absurdity", "contradiction", "uninhabited", "infallible"}
)
_TRUE = frozenset({"true", "verum", "top", "unit", "tt", "truth"})
_SIGNS = {"v": "|", "V": "|", "ν": "|", "or": "|", "Λ": "&", "and": "&", "implies": "->", "iff": "<->"}
_MODAL = r"(?:N*+(?:[LM]|[Bb]ox|[Dd]ia))++N*+[p-sA-D][0-9]*|[LM]+[a-z][0-9]*"
_MOST = 5


def doubts(reading: Reading) -> tuple[str, ...]:
    names = [name for name in reading.formula.names.values() if reading.notation and name not in reading.meant]
    found = [doubt for name in names if (doubt := _doubt(name, reading))]
    looks: dict[str, str] = {}
    for name in names:
        if (other := looks.setdefault(_look(name), name)) != name:
            first, second = (atoms.plain(each, codes=not each.isascii()) for each in (other, name))
            found.append(f"{other} and {name} look alike, but are different atoms: {first} and {second}")
    more = [f"and {len(found) - _MOST:,} more such atoms"] * (len(found) > _MOST)
    return tuple(f"warning: {doubt}" for doubt in found[:_MOST] + more)


def modal_doubts(reading: Reading) -> tuple[str, ...]:
    """In a modal logic even "valid" gets this one: the user asked about another formula."""
    names = (name for name in reading.formula.names.values() if reading.notation and name not in reading.meant)
    found = [name for name in names if re.fullmatch(_MODAL, name)]
    return tuple(f"warning: {name} is one atom; write [] for the box and <> for the diamond" for name in found[:_MOST])


def _look(name: str) -> str:
    return name if name.isascii() else atoms.typeset_look(name)


def _doubt(name: str, reading: Reading) -> str | None:
    letters = unicodedata.normalize("NFKC", name)
    for word, initial, words in (("false", "F", _FALSE), ("true", "T", _TRUE)):
        if letters == initial or letters.lower() in words:
            spelled = {"auto": word, "tptp": f"${word}"}.get(str(reading.notation), word.capitalize())
            return f"{name} is an atom here; write {spelled} for the constant"
    if len(name) < 2 or name[1:].isdigit() or reading.notation != "auto":
        return None
    operand = r"[A-Zpqrsuwabcxyzα-ω][0-9₀-₉]*"
    if found := re.fullmatch(rf"{operand}(?:({'|'.join(_SIGNS)})(?:not)?{operand})+", name):
        return f"{name} is one atom; write {_SIGNS[found[1]]} for {found[1]} as a connective"
    if re.fullmatch(rf"(?:[Nn]ot)+{operand}", name):
        return f"{name} is one atom; write ~ for not"
    # Short words such as Cat are well formed too.
    plausible = len(name) > 4 or len(reading.formula) == 1 or not re.search("[a-o]", name)
    return f"{name} is one atom; for Polish notation, use --notation polish" if plausible and _is_polish(name) else None


def _is_polish(name: str) -> bool:
    if name[0] not in "NKACE":
        return False
    from ..systems.prefix import read_polish

    try:
        read_polish(Source("", name), Builder())
    except InputError:
        return False
    return True
