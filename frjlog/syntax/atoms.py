"""How the name of an atom is spelled in each notation, and read back."""

import re
import unicodedata

_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
_VARIANTS = {"\\varphi": "φ", "\\varepsilon": "ε", "\\vartheta": "θ", "\\varrho": "ρ"}
_KEYWORDS = frozenset({"and", "or", "not", "true", "True", "false", "False"})
_SUBSCRIPTS, _DIGITS = "₀₁₂₃₄₅₆₇₈₉", "0123456789"


def _control_word(letter: str) -> str:
    word = unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")
    return "\\" + (word.lower() if letter.islower() else word.capitalize())


_TO_TEX = {letter: _control_word(letter) for letter in _GREEK}
_FROM_TEX = {word: letter for letter, word in _TO_TEX.items()} | _VARIANTS


def read_atom(text: str) -> str:
    """The name that an unquoted atom spells. Raises ValueError for a control word that is no letter."""
    if text.isascii() and text.isalnum():
        return text
    if verbatim := re.fullmatch(r"\\texttt\{(.*)\}", text, re.DOTALL):
        return _checked(re.sub(r"\\(?:symbol|unichar)\{([0-9A-F]{1,6})\}", _character, verbatim[1]))
    text = re.sub(r"\\textsubscript\{(\d+)\}", lambda m: m[1].translate(str.maketrans(_DIGITS, _SUBSCRIPTS)), text)
    text = re.sub(r"\\(?:texttt|mathit|mathrm|mathsf|text)\{(\w+)\}", r"\1", text.replace("\\_", "_"))
    if word := re.match(r"\\[A-Za-z]+", text):
        if word[0] not in _FROM_TEX:
            raise ValueError(word[0])
        text = _FROM_TEX[word[0]] + text[word.end() :]
    return unicodedata.normalize("NFC", re.sub("[’′]", "'", re.sub(r"_\{(\w+)\}", r"_\1", text)))


def _character(match: re.Match[str]) -> str:
    return chr(int(match[1], 16 if match[0].startswith("\\unichar") else 10))


def read_quoted(text: str) -> str:
    return _checked(re.sub(r"\\(['\\])", r"\1", text[1:-1]))


def _checked(name: str) -> str:
    if not name or not name.isprintable():
        raise ValueError("a quoted atom must be printable text, and not empty")
    return name


def natural(text: str) -> list[tuple[str, int, str]]:
    """A sort key under which p9 comes before p10."""
    return [(word, len(digits.lstrip("0")), digits) for word, digits in re.findall(r"([^0-9]*)([0-9]*)", text)]


def _quoted(name: str) -> str:
    return "'" + re.sub(r"(['\\])", r"\\\1", name) + "'"


def plain(name: str) -> str:
    bare = re.fullmatch(r"[^\W\d][\w']*", name) and unicodedata.is_normalized("NFC", name)
    return name if bare and name not in _KEYWORDS else _quoted(name)


def tptp(name: str) -> str:
    return name if re.fullmatch(r"[a-z][A-Za-z0-9_]*", name) else _quoted(name)


def latex(name: str) -> str:
    """For math mode. What is not plainly a mathematical name is set character by character."""
    parts = re.fullmatch(rf"([A-Za-z][A-Za-z0-9]*|[{_GREEK}])(?:_([A-Za-z0-9]+)|([{_SUBSCRIPTS}]+))?('*)", name)
    if not parts:
        return verbatim(name)
    base, index, digits, primes = parts.groups()
    text = _TO_TEX.get(base, base) if len(base) == 1 else rf"\mathit{{{base}}}"
    if digits:
        text += rf"\textsubscript{{{digits.translate(str.maketrans(_SUBSCRIPTS, _DIGITS))}}}"
    return text + (f"_{{{index}}}" if index else "") + primes


def verbatim(text: str) -> str:
    """Any text as inert LaTeX. The preamble defines `\\unichar` for what pdflatex has no glyph for."""
    characters = (
        (c if c.isalnum() else rf"\symbol{{{ord(c)}}}") if " " <= c <= "~" else rf"\unichar{{{ord(c):04X}}}"
        for c in text
    )
    return rf"\texttt{{{''.join(characters)}}}"
