"""Users' text: reading it however it was saved, and pointing at a place in it."""

import codecs
import re
import sys
import unicodedata
from collections.abc import Iterable
from io import BufferedIOBase
from itertools import islice
from pathlib import Path
from typing import BinaryIO, NamedTuple

MAX_TEXT = 64 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


class InputError(ValueError):
    """A bad formula, rule file, result file or option. The message names the cause and the place."""


class Misread(InputError):
    """With its parts, for a text that stands inside another."""

    offset: int
    cause: str
    line: int  # Of the start of the text that the offset is in.

    def within(self, source: "Source") -> InputError:
        """On a text that has the same lines and columns, and perhaps more lines before them."""
        start = 0
        for _ in range(self.line - source.first_line):
            start = source.text.find("\n", start) + 1
        return source.error(start + self.offset, self.cause)


def printable(text: str) -> str:
    """The text with control characters replaced, so that it cannot drive a terminal or break a line."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)


def blanks(text: str) -> str:
    """Of the same shape, so that what follows keeps its line and column."""
    return re.sub(r"[^\n]", " ", text)


def columns(text: str) -> int:
    """How wide the text is on a terminal."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


class Source(NamedTuple):
    name: str
    text: str
    first_line: int = 1
    guessed: tuple[int, ...] = ()  # The lines whose letters were guessed to be Windows-1252.

    def warnings(self) -> tuple[str, ...]:
        if not self.guessed:
            return ()
        line = self.text.split("\n")[self.guessed[0] - self.first_line]
        letter = next((c for c in line if c.isalpha() and not c.isascii()), "")
        guess = f"the file is not UTF-8; it was read as Windows-1252, which gives the letter {letter}"
        return (f"{self.name}:{self.guessed[0]}: warning: {guess}",)

    def message(self, offset: int, message: str) -> str:
        """`name:line:column: message`, then the line and a caret."""
        start = self.text.rfind("\n", 0, offset) + 1
        line = self.first_line + self.text.count("\n", 0, start)
        before = self.text[max(start, offset - 70) : offset]
        after = self.text[offset : offset + 60].partition("\n")[0]
        before = printable(("..." if offset - start > 70 else "") + before)
        after = printable(after + ("..." if len(after) == 60 else ""))
        return f"{self.name}:{line}:{offset - start + 1}: {message}\n  {before}{after}\n  {' ' * columns(before)}^"

    def error(self, offset: int, message: str) -> InputError:
        error = Misread(self.message(offset, f"error: {message}"))
        error.offset, error.cause, error.line = offset, message, self.first_line
        return error


def not_one_of(name: str, value: object, choices: Iterable[object]) -> InputError:
    return InputError(f"error: {name} must be one of {', '.join(map(str, choices))}, not {value!r}")


def too_large(name: str, limit: int) -> InputError:
    return InputError(f"{name}: error: the text is larger than {limit // 2**20} MB, which is the limit")


def read_text(path: str | Path, limit: int = MAX_TEXT, guess: bool = False) -> Source:
    """With `\\n` for line endings. Whoever lets it `guess` a code page must pass on the source's warnings."""
    source = read_verbatim(path, limit, guess)
    return source._replace(text=plain_lines(source.text))


def read_verbatim(path: str | Path, limit: int, guess: bool = False) -> Source:
    """A file, or standard input for `-`."""
    name = "<stdin>" if path == "-" else printable(str(path))
    try:
        if path == "-":
            if sys.stdin is None:
                raise InputError("error: standard input is closed")
            data = _read(sys.stdin.buffer, limit)
        else:
            with open(path, "rb") as file:
                data = _read(file, limit)
    except OSError as error:
        raise InputError(f"{name}: error: cannot read the file: {error.strerror}") from None
    if len(data) <= limit and data.startswith((b"\x1f\x8b", b"\xfd7zXZ\0")):
        data = _unpacked(data, name, limit)
    if len(data) > limit:
        raise too_large(name, limit)
    return _decode(data, name, guess)


def _unpacked(data: bytes, name: str, limit: int) -> bytes:
    import gzip
    import io
    import lzma
    import zlib

    try:
        with (gzip.open if data[0] == 0x1F else lzma.open)(io.BytesIO(data)) as file:
            return _read(file, limit)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"{name}: error: the compressed file is damaged or cut short: {error}") from None


def plain_path(path: str | Path) -> Path:
    """Without the suffix of its compression."""
    return Path(path).with_suffix("") if Path(path).suffix.lower() in (".gz", ".xz") else Path(path)


def _read(file: "BinaryIO | BufferedIOBase", limit: int) -> bytes:
    """In pieces, because `read(limit)` would reserve the whole limit. It stops just past it."""
    return b"".join(islice(iter(lambda: file.read(2**20), b""), limit // 2**20 + 1))


def plain_lines(text: str) -> str:
    text = text.lstrip("\ufeff").rstrip("\x1a")  # DOS tools end files with Ctrl-Z.
    for ending in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029"):
        text = text.replace(ending, "\n")
    return text


def _decode(data: bytes, name: str, guess: bool) -> Source:
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data:
        even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
        if max(even, odd) * 8 < len(data[:4096]) or min(even, odd) * 2 > max(even, odd):
            raise InputError(f"{name}: error: this is not a text file: it holds NUL bytes")
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        return Source(name, data.decode(encoding or "utf-8"))
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"{name}: error: not valid {encoding.upper()} at byte {error.start}") from None
    lines = [_decode_line(line, f"{name}:{n}", guess) for n, line in enumerate(re.split(rb"\r*\n|\r", data), 1)]
    guessed = tuple(n for n, (_, doubtful) in enumerate(lines, 1) if doubtful)
    return Source(name, "\n".join(text for text, _ in lines), guessed=guessed)


def _decode_line(line: bytes, place: str, guess: bool) -> tuple[str, bool]:
    """With whether letters were guessed. Legacy code pages agree on ¬, the no-break space, dashes and quotes.

    A wrong guess of letters only renames atoms. But ª and Â are the ¬ of DOS and of the Macintosh.
    """
    code = b"" if line.lstrip().startswith(b"#") else line if b"'" in line else line.partition(b"%")[0]
    try:
        return code.decode() + line[len(code) :].decode(errors="replace"), False
    except UnicodeDecodeError as error:
        agreed = rb"\x00-\x7f\xa0\xac\x91-\x94\x96\x97"
        letters = rb"\x8a\x8c\x8e\x9a\x9c\x9e\x9f\xc0\xc1\xc3-\xd6\xd8-\xf6\xf8-\xff"
        if found := re.search(b"[^" + agreed + letters * guess + b"]", code):
            start = max(error.start, found.start())
            raise InputError(
                f"{place}:{start + 1}: error: the byte 0x{line[start]:02x} is not UTF-8, "
                "and code pages such as Windows-1252 disagree about it; save the file as UTF-8"
            ) from None
    return line.decode("cp1252", errors="replace"), re.search(b"[" + letters + b"]", code) is not None
