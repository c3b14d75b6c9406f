"""How the name of an atom is spelled in each notation, and read back. No two names are spelled alike."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection

from . import letters

_KEYWORDS = frozenset({"and", "or", "not", "true", "True", "false", "False"})
_WORDS = _KEYWORDS | {"TRUE", "FALSE", "implies", "iff"}  # In a font command, these are no atoms either.
_SUBSCRIPTS, _DIGITS = "₀₁₂₃₄₅₆₇₈₉", "0123456789"
_FONT = r"\\(?:text(?:tt|it|rm|sf|bf|sc|up)?|math(?:it|rm|sf|tt)|mbox|operatorname)"
# Cyrillic and Greek letters that most fonts draw as Latin ones, or as each other; and signs that are letters too.
_TWINS = str.maketrans(
    "АВСЕНІЈКМОРЅТХасеіјорѕхуΑΒΕΖΗΙΚΜΝΟΡΤΧοГПФµ", "ABCEHIJKMOPSTXaceijopsxyABEZHIKMNOPTXoΓΠΦμ", "\u034f\ufe0e\ufe0f"
)


def constant(text: str) -> bool | None:
    """Truth or falsity in a font command, as in \\mathsf{false}."""
    found = re.fullmatch(r"\\[a-z]+\{[\s$]*(?:(false|False|FALSE|\\bot|\\perp|⊥)|true|True|TRUE|\\top|⊤)[\s$]*\}", text)
    return not found[1] if found and re.match(rf"(?:{_FONT}|\\mathbf|\\boldsymbol)\{{", text) else None


def read_atom(text: str) -> str:
    """The name that an unquoted atom spells. Raises ValueError for a control word that is no letter."""
    if text.isascii() and text.isalnum():
        return text
    if "\\" in text:
        text = letters.read_letters(text)
        if verbatim := re.fullmatch(r"\\texttt\{(.*)\}", text, re.DOTALL):
            return _decoded(verbatim[1], r"\\symbol\{(?P<decimal>[0-9]{1,6})\}|\\unichar\{(?P<hex>[0-9A-F]{1,6})\}")
        subscripts = str.maketrans(_DIGITS, _SUBSCRIPTS)
        text = re.sub(r"\\textsubscript\{(\d+)\}", lambda match: match[1].translate(subscripts), text)
        text = re.sub(rf"{_FONT}\{{\s*(\w+)\s*\}}", r"\1", text.replace("\\_", "_"))
        if word := re.search(r"\\[A-Za-z]+", text):
            raise ValueError(word[0] if word[0] == text else text)
    return unicodedata.normalize("NFC", re.sub("[’′]", "'", re.sub(r"_\{(\w+)\}", r"_\1", text)))


def read_quoted(text: str) -> str:
    return _decoded(text[1:-1], r"\\(?P<same>['\\])|\\u\{(?P<hex>[0-9A-Fa-f]{1,6})\}")


def _decoded(text: str, escapes: str) -> str:
    if not text or not text.isprintable():
        raise ValueError(r"a quoted atom must be printable text, and not empty; write a character's code as \u{a0}")

    def character(match: re.Match[str]) -> str:
        kind = str(match.lastgroup)
        code = ord(match[kind]) if kind == "same" else int(match[kind], 16 if kind == "hex" else 10)
        if code > 0x10FFFF:
            raise ValueError(f"there is no character {code:X}")
        return chr(code)

    return re.sub(escapes, character, text)


def natural(text: str) -> list[tuple[str, int, str]]:
    """A sort key under which p9 comes before p10."""
    return [(word, len(digits.lstrip("0")), digits) for word, digits in re.findall(r"([^0-9]*)([0-9]*)", text)]


def look(name: str) -> str:
    """Names that share this look alike on a screen."""
    return unicodedata.normalize("NFC", name).translate(_TWINS)


def typeset_look(name: str) -> str:
    """And these on paper, where p₁ is p_1 too."""
    return re.sub(f"[{_SUBSCRIPTS}]+", lambda match: "_" + unicodedata.normalize("NFKC", match[0]), look(name))


def lookalikes(names: Collection[str], look: Callable[[str], str]) -> set[str]:
    """Those that must be spelled by their codes, to be told from another."""
    looks = {name: look(name) for name in names if not name.isascii()}
    counts = Counter(looks.get(name, name) for name in names if looks)
    return {name for name in looks if counts[looks[name]] > 1}


def quoted(name: str, codes: bool = False) -> str:
    """What cannot be seen goes by its code, and with `codes` all but ASCII. HTML would swallow a second space."""
    text = re.sub(r"(['\\])", r"\\\1", name).replace("  ", r" \u{20}")
    return (
        "'" + "".join(c if c.isprintable() and (c.isascii() or not codes) else rf"\u{{{ord(c):x}}}" for c in text) + "'"
    )


def plain(name: str, codes: bool = False) -> str:
    bare = re.fullmatch(r"[^\W\d][\w']*", name) and unicodedata.is_normalized("NFC", name)
    return name if bare and name not in _KEYWORDS and not codes else quoted(name, codes)


def tptp(name: str, codes: bool = False) -> str:
    return name if re.fullmatch(r"[a-z][A-Za-z0-9_]*", name) else quoted(name, codes)


def latex(name: str, codes: bool = False) -> str:
    """For math mode. What is not plainly a mathematical name is set character by character."""
    parts = re.fullmatch(rf"([^\W\d_][^\W_{_SUBSCRIPTS}]*)(?:_([A-Za-z0-9]+)|([{_SUBSCRIPTS}]+))?('*)", name)
    if not parts or codes or name in _WORDS:
        return verbatim(name, codes)
    base, index, digits, primes = parts.groups()
    pieces = [c if c.isascii() else _letter(c) for c in base]
    if not all(pieces):
        return verbatim(name)
    single = (base if base.isascii() else letters.greek(base) or _styled(base)) if len(base) == 1 else None
    text = single or rf"\mathit{{{''.join(map(str, pieces))}}}"
    if digits:
        text += rf"\textsubscript{{{digits.translate(str.maketrans(_SUBSCRIPTS, _DIGITS))}}}"
    return text + (f"_{{{index}}}" if index else "") + primes


def _styled(letter: str) -> str | None:
    return next((command for command, styled in letters.styled().items() if styled == letter), None)


def _letter(letter: str) -> str | None:
    """For math mode."""
    accented, greek = letters.latin(letter), letters.greek(letter)
    return rf"\textit{{{accented}}}" if accented else f"{greek} " if greek else _styled(letter)


def verbatim(text: str, codes: bool = False) -> str:
    """Any text as inert LaTeX. The preamble defines `\\unichar` for what pdflatex has no glyph for."""

    def character(c: str) -> str:
        if " " <= c <= "~":
            return c if c.isalnum() else rf"\symbol{{{ord(c)}}}"
        if not codes and (greek := letters.greek(c)):
            return rf"\ensuremath{{{greek}}}"
        return (not codes and letters.latin(c) and _letter(c)) or rf"\unichar{{{ord(c):04X}}}"

    # A word such as `false` would be read back as the constant.
    start = rf"\symbol{{{ord(text[0])}}}" if text in _WORDS else "".join(map(character, text[:1]))
    return rf"\texttt{{{start}{''.join(map(character, text[1:]))}}}"
