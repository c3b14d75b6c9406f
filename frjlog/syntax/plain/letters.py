"""Letters beyond ASCII as pdflatex knows them: Greek, accented Latin, and calligraphic and bold capitals."""

import re
import unicodedata
from functools import cache

GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
_VARIANTS = {"\\varphi": "φ", "\\varepsilon": "ε", "\\vartheta": "θ", "\\varrho": "ρ"}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_SPECIAL = dict(zip("ßæÆœŒøØłŁı", ("ss", "ae", "AE", "oe", "OE", "o", "O", "l", "L", "i"), strict=True))


def _control_word(letter: str) -> str:
    word = unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")
    return "\\" + (word.lower() if letter.islower() else word.capitalize())


TO_GREEK = {_control_word(letter): letter for letter in GREEK} | _VARIANTS


def greek(letter: str) -> str | None:
    """For math mode."""
    return _control_word(letter) if letter in GREEK else None


def latin(letter: str) -> str | None:
    """For text mode."""
    if letter in _SPECIAL:
        return "\\" + _SPECIAL[letter]
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if (
        not base.isascii()
        or len(marks) != 1
        or marks[0] not in _ACCENTS
        or not unicodedata.is_normalized("NFC", letter)
    ):
        return None
    return f"\\{_ACCENTS[marks[0]]}{' ' * _ACCENTS[marks[0]].isalpha()}{base}"


@cache
def styled() -> dict[str, str]:
    """An author who writes both A and \\mathcal{A} means two things, so these are letters of their own."""
    letters = {}
    for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ":
        script = f"{'' if letter in 'BEFHILMR' else 'MATHEMATICAL '}SCRIPT CAPITAL {letter}"
        letters[rf"\mathcal{{{letter}}}"] = unicodedata.lookup(script)
        letters[rf"\mathbf{{{letter}}}"] = unicodedata.lookup(f"MATHEMATICAL BOLD CAPITAL {letter}")
        letters[rf"\mathbf{{{letter.lower()}}}"] = unicodedata.lookup(f"MATHEMATICAL BOLD SMALL {letter}")
    return letters


def read_letters(text: str) -> str:
    """With letters for the commands that stand for them. Other commands stay."""
    marks = {command: mark for mark, command in _ACCENTS.items()}
    known = TO_GREEK | {"\\" + word: letter for letter, word in _SPECIAL.items()}

    def accented(match: re.Match[str]) -> str:
        return unicodedata.normalize("NFC", (match[2] or match[3]) + marks[match[1]])

    text = re.sub(r"\\math(?:cal|bf)\{\w\}", lambda match: styled().get(match[0], match[0]), text)
    text = re.sub(r"""\\([`'^~=."]|[urHvc](?![A-Za-z])) ?(?:([A-Za-z])|\{([A-Za-z])\})""", accented, text)
    text = re.sub(r"(\\[A-Za-z]+) ?", lambda match: known.get(match[1], match[0]), text)
    return re.sub(r"(?:\\textit|\\ensuremath|(?<![\w}]))\{([^\x00-\x7f])\}", r"\1", text)
