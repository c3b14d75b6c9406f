"""Collects problems from files, folders and lists."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ..syntax import tptp
from ..syntax.atoms import natural
from ..syntax.dimacs import is_dimacs
from ..syntax.parser import read_source
from ..syntax.reading import Reading
from ..syntax.source import InputError, Source, read_text

_SUFFIXES = (".p", ".tptp", ".iltp", ".cnf", ".txt", ".ipl", ".lst", ".list", "")


class Problem(NamedTuple):
    """A file, which is read when its turn comes; or a line of a list; or a formula; or why it could not be read."""

    name: str
    family: str
    given: Path | Source | Reading | InputError

    def read(self) -> tuple[Reading, str | None]:
        """The formula, and the verdict that its ILTP header expects."""
        if isinstance(self.given, InputError):
            raise self.given
        if isinstance(self.given, Reading):
            return self.given, None
        source = read_text(self.given) if isinstance(self.given, Path) else self.given
        return read_source(source, self.given if isinstance(self.given, Path) else None), tptp.status(source.text)


def family(path: Path) -> str:
    """The name without its size, as in SYJ201+1.003 and portia_12; without its number too if it has no size."""
    sized = re.fullmatch(r"(.+?)(?:[+-]\d+)?[._-]\d+", path.stem)
    return sized[1] if sized else re.sub(r"\d+[+-]\d+$", "", path.stem) or path.stem


def collect(paths: Iterable[str | os.PathLike[str]]) -> list[Problem]:
    files: dict[Path | str, None] = {}
    for path in paths:
        if path == "-":
            files["-"] = None
        elif os.path.isdir(path):
            inside = [f for f in Path(path).rglob("*") if _is_problem(f, f.relative_to(path))]
            if not inside:
                raise InputError(f"{path}: error: the folder has no problem files ({', '.join(_SUFFIXES[:-1])})")
            files |= dict.fromkeys(sorted(inside, key=lambda file: natural(str(file))))
        elif os.path.exists(path):
            files[Path(path)] = None
        else:
            raise InputError(f"{path}: error: there is no such file or folder")
    problems = [problem for file in files for problem in _in_file(file)]
    if not problems:
        raise InputError("error: there is no formula in " + ", ".join(map(str, files)))
    return problems


def _is_problem(file: Path, relative: Path) -> bool:
    hidden = any(part.startswith(".") for part in relative.parts)
    prose = file.stem.upper() in ("README", "LICENSE", "LICENCE", "COPYING")
    return file.suffix.lower() in _SUFFIXES and not hidden and not prose and file.is_file()


def _in_file(file: Path | str) -> Iterator[Problem]:
    path = Path(file)
    if path.suffix in (".p", ".tptp", ".iltp", ".cnf"):
        yield Problem(str(path), family(path), path)
        return
    try:
        source = read_text(file)
    except InputError as error:
        yield Problem(str(path), family(path), error)
        return
    lines = [(n, line) for n, line in enumerate(source.text.split("\n"), 1) if line.strip()[:1] not in ("", "%", "#")]
    if tptp.is_tptp(source.text) or is_dimacs(source.text) or len(lines) == 1:
        yield Problem(str(path), family(path), source if file == "-" or not path.is_file() else path)
    else:
        yield from (Problem(f"{path}:{n}", path.stem, Source(source.name, line, n)) for n, line in lines)
