"""Standard output, files that are whole or absent, progress, and the exit codes."""

import _thread
import contextlib
import os
import stat
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from time import monotonic, sleep
from typing import TextIO

from ..runtime.limits import resident_megabytes
from ..syntax.source import InputError

OK, UNEXPECTED, BAD_INPUT, LIMIT, FAULTY_RULES = range(5)
INTERNAL_ERROR, CLOSED_PIPE = 70, 141

_EXTENSIONS = {
    ".txt": "text",
    ".tex": "latex",
    ".gv": "dot",
    ".htm": "html",
    ".v": "coq",
    ".hs": "haskell",
    ".ndjson": "jsonl",
}


def choose_format(format: str | None, output: Path | None, formats: Sequence[str], fragment: bool = False) -> str:
    """Also refuses, before any work is done, a file that could not be written."""
    if output:
        check_writable(output)
    if format or not output or not output.suffix:
        return format or ("latex" if fragment and not output else formats[0])
    named = _EXTENSIONS.get(output.suffix.lower(), output.suffix.lower()[1:])
    if named not in formats:
        raise InputError(
            f"error: the extension of {output} names none of the formats {', '.join(formats)}; use --format"
        )
    return named


def check_writable(path: Path) -> None:
    if os.path.isdir(path) or not os.path.isdir(path.parent):
        raise InputError(
            f"error: cannot write {path}: {'it is a folder' if os.path.isdir(path) else 'its folder does not exist'}"
        )


def refuse_overwriting(output: Path | None, *inputs: object) -> None:
    for given in inputs if output and os.path.isfile(output) else ():
        if output and isinstance(given, str | Path) and os.path.isfile(given) and os.path.samefile(given, output):
            raise InputError(f"error: {output} is an input too, and would be lost; write to another file")


def _for_console(text: str, stream: TextIO) -> bytes:
    encoding = stream.encoding or "utf-8"
    try:
        return text.encode(encoding)
    except UnicodeEncodeError:
        from ..render.text.page import to_ascii

        return (text if encoding.lower().startswith("utf") else to_ascii(text)).encode(encoding, "backslashreplace")


def say(message: str, end: str = "\n") -> None:
    """To standard error. If even that fails, the exit code must do."""
    with contextlib.suppress(OSError, AttributeError):
        sys.stderr.buffer.write(_for_console(message + end, sys.stderr))
        sys.stderr.buffer.flush()


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(warning)


def emit(text: str, output: Path | None = None, format: str = "text") -> None:
    """Text follows the console's encoding. Every other format, and every file, is UTF-8."""
    if output:
        write_file(output, text.encode(errors="backslashreplace"))
        return
    if sys.stdout is None:
        raise InputError("error: standard output is closed")
    try:
        data = memoryview(
            _for_console(text, sys.stdout) if format in ("text", "szs") else text.encode(errors="backslashreplace")
        )
        while data:
            data = data[sys.stdout.buffer.write(data) :]
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise SystemExit(CLOSED_PIPE) from None
    except OSError as error:
        raise InputError(f"error: cannot write to standard output: {error.strerror}") from None


@contextlib.contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"error: cannot write {path}: {error.strerror}") from None


def is_special(path: Path) -> bool:
    """A device, a pipe or an open descriptor, which must be written to and not replaced."""
    return str(path).startswith(("/dev/std", "/dev/fd/")) or (os.path.exists(path) and not os.path.isfile(path))


def write_file(path: Path, data: bytes, replace: bool = True) -> None:
    """The file is as it was, or has all the data."""
    with writing(path):
        if is_special(path):
            with open(path, "ab") as stream:
                stream.write(data)
            return
        target = Path(os.path.realpath(path))
        temporary = target.with_name(f".frjlog-{os.getpid()}.tmp")
        try:
            with open(temporary, "wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if not replace:
                open(target, "x").close()
            temporary.chmod(stat.S_IMODE((target if target.exists() else temporary).stat().st_mode))
            os.replace(temporary, target)
        finally:
            temporary.unlink(missing_ok=True)


class Progress:
    """A line on a terminal that is redrawn while a long run lasts. Elsewhere it prints nothing."""

    def __init__(self, activity: str) -> None:
        self._activity = activity
        self._count: tuple[int, int] | None = None
        self._started = monotonic()
        self._finished = False
        self._lock = _thread.RLock()
        self._line = ""
        self._shown = bool(sys.stderr and sys.stderr.isatty())

    def __enter__(self) -> "Progress":
        if self._shown:
            import threading

            threading.Thread(target=self._run, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._finished = True
        self._draw("")

    def count(self, done: int, total: int) -> None:
        self._count = done, total

    def remark(self, message: str) -> None:
        if self._shown:
            with self.hidden():
                say(message)

    @contextlib.contextmanager
    def hidden(self) -> Iterator[None]:
        """For printing something else."""
        with self._lock:
            line = self._line
            self._draw("")
            yield
            self._draw(line)

    def _draw(self, line: str) -> None:
        with self._lock:
            line = "" if self._finished else line
            if line != self._line:
                say(f"\r{line.ljust(len(self._line))}\r{line}", end="")
                self._line = line

    def _run(self) -> None:
        while not self._finished:
            sleep(0.25)
            seconds = monotonic() - self._started
            if self._count:
                done, total = self._count
                bar = "#" * (30 * done // max(total, 1))
                self._draw(f"{self._activity} [{bar:-<30}] {done}/{total}, {seconds:.0f} s")
            elif seconds >= 1:
                self._draw(f"{self._activity}: {seconds:.0f} s, {resident_megabytes():.0f} MB")
