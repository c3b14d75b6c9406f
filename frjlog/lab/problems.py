"""Collects problems from files, folders and lists."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ..syntax.parser import read_source
from ..syntax.plain.atoms import natural
from ..syntax.problems import tptp
from ..syntax.problems.dimacs import is_dimacs
from ..syntax.problems.includes import Home, Packed, home_of, pack
from ..syntax.reading import Reading
from ..syntax.source import InputError, Source, printable, read_text
from ..syntax.systems.statements import count_theorems

_SINGLE = (".p", ".tptp", ".iltp", ".cnf", ".jtabwb")  # Such a file is one problem, however many lines it has.
_SUFFIXES = (*_SINGLE, ".txt", ".ipl", ".lst", ".list", "")


class Parcel(NamedTuple):
    """A text with all that it includes, for a worker that shares no files with the user."""

    source: Source
    home: Home
    includes: Packed | None  # None while they are left on disk.


class Problem(NamedTuple):
    """A file, which is read when its turn comes; or a line of a list; or a formula; or why it could not be read."""

    name: str
    family: str
    given: Path | Source | Parcel | Reading | InputError
    notation: str = "auto"

    def read(self) -> tuple[Reading, str | None]:
        """The formula, and the verdict that its header expects."""
        if isinstance(self.given, InputError):
            raise self.given
        if isinstance(self.given, Reading):
            return self.given, None
        source, home, includes = _opened(self.given)
        return read_source(source, self.notation, home, includes), tptp.status(source.text)

    def packed(self) -> "Problem":
        if not isinstance(self.given, Path | Source):
            return self
        try:
            source, home, _ = _opened(self.given)
        except InputError as error:
            return self._replace(given=error)
        return self._replace(given=Parcel(source, home, pack(source, home) if tptp.is_tptp(source.text) else {}))

    def size(self) -> int:
        """About how many bytes it takes to send."""
        if not isinstance(self.given, Parcel):
            return 0
        included = (entry[0] for entry in (self.given.includes or {}).values() if isinstance(entry, tuple))
        return sum(len(source.text) for source in (self.given.source, *included))


def _opened(given: Path | Source | Parcel) -> Parcel:
    if isinstance(given, Path):
        return Parcel(read_text(given, guess=True), home_of(given), None)
    return Parcel(given, Home(), None) if isinstance(given, Source) else given


class Collected(NamedTuple):
    problems: list[Problem]
    warnings: list[str]


def family(path: Path) -> str:
    """The name without its size, as in SYJ201+1.003 and portia_12; without its number too if it has no size."""
    sized = re.fullmatch(r"(.+?)(?:[+-]\d+)?[._-]\d+", path.stem)
    return sized[1] if sized else re.sub(r"\d+[+-]\d+$", "", path.stem) or path.stem


def collect(paths: Iterable[str | os.PathLike[str]], notation: str) -> Collected:
    files: dict[Path | str, None] = {}
    warnings = []
    for path in paths:
        if path == "-":
            files["-"] = None
        elif os.path.isdir(path):
            inside = [file for file in Path(path).rglob("*") if _is_visible(file, file.relative_to(path))]
            others = [file for file in inside if not _is_problem(file)]
            if len(others) == len(inside):
                raise InputError(f"{path}: error: the folder has no problem files ({', '.join(_SUFFIXES[:-1])})")
            warnings += [f"{printable(str(path))}: warning: {_passed_over(others)}"] * bool(others)
            found = [file for file in inside if _is_problem(file)]
            files |= dict.fromkeys(sorted(found, key=lambda file: natural(str(file))))
        elif os.path.exists(path):
            files[Path(path)] = None
        else:
            raise InputError(f"{path}: error: there is no such file or folder")
    problems = [problem._replace(notation=notation) for file in files for problem in _in_file(file)]
    if not problems:
        raise InputError("error: there is no formula in " + ", ".join(map(str, files)))
    return Collected(problems, warnings)


def _is_visible(file: Path, relative: Path) -> bool:
    return not any(part.startswith(".") for part in relative.parts) and file.is_file()


def _is_prose(file: Path) -> bool:
    return file.stem.upper() in ("README", "LICENSE", "LICENCE", "COPYING")


def _is_problem(file: Path) -> bool:
    return file.suffix.lower() in _SUFFIXES and not _is_prose(file)


def _passed_over(files: list[Path]) -> str:
    kinds = Counter(file.name if _is_prose(file) else f"*{file.suffix}" for file in sorted(files))
    listed = ", ".join([*(kind for kind, _ in kinds.most_common(5)), *["..."] * (len(kinds) > 5)])
    return f"passed over {len(files):,} file{'s' * (len(files) > 1)} ({printable(listed)}); name a file to have it read"


def _is_one_problem(text: str) -> bool:
    """These may run over several lines. A list may have a theorem or an environment among its formulas."""
    theorem = count_theorems(text) == 1 and re.match(
        r"\s*+(?:\(\*|/-|--|(?:[A-Z][a-z]{3,}|[a-z]{5,})\s++[\w(:{\"‹])", text
    )
    environment = text.count("\\begin{") == 1 and re.fullmatch(
        r"(?s)[\s$]*+(?:\\\[\s*+)?\\begin\{.*\\end\{.{1,20}", text.rstrip()
    )
    jtabwb = re.search(r"(?m)^%\s*Status\s*:\s*(?i:(?:un)?provable)", text)
    return bool(theorem or environment or jtabwb) or tptp.is_tptp(text) or is_dimacs(text)


def _in_file(file: Path | str) -> Iterator[Problem]:
    path = Path(file)
    if path.suffix.lower() in _SINGLE:
        yield Problem(str(path), family(path), path)
        return
    try:
        source = read_text(file, guess=True)
    except InputError as error:
        yield Problem(str(path), family(path), error)
        return
    lines = [(n, line) for n, line in enumerate(source.text.split("\n"), 1) if line.strip()[:1] not in ("", "%", "#")]
    if len(lines) == 1 or _is_one_problem(source.text):
        yield Problem(str(path), family(path), source if file == "-" or not path.is_file() else path)
        return
    guessed = set(source.guessed)
    for n, line in lines:
        yield Problem(f"{path}:{n}", path.stem, Source(source.name, line, n, (n,) * (n in guessed)))
