"""Collects problems from files, folders and lists."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ..syntax.parser import read_source
from ..syntax.plain.atoms import natural
from ..syntax.problems import lwb, tables
from ..syntax.problems.files import SEARCHED, SHEETS, SINGLE, TABLES, is_dimacs, is_tptp, suffix_of
from ..syntax.problems.includes import Home, Packed, home_of, pack
from ..syntax.reading import Entry, Reading
from ..syntax.source import InputError, Source, blanks, plain_path, printable, read_text
from ..syntax.systems.marks import count_theorems, entries_of, is_sheet, system_of

# An exercise's number or letter. What follows must start a formula, so no line that is one loses a part.
_LABEL = re.compile(
    r"\s*+(?:(?:[0-9]++(?:\.[0-9]++)*+|[A-Za-z]|[ivx]++)[.)]|[0-9]++(?::|(?:\.[0-9]++)++)|\((?:[0-9.]++|[a-z]|[ivx]++)\)"
    r"|[-*•])\s++(?=[\w(\[{~¬!⊥⊤□◇$']|<>|\\(?:neg|lnot|Box|Diamond)\b)(?!(?:and|or)\s)"
)
_COMMENT = r"\s*+(?:\Z|%|#(?!(?:box|dia)\s*[:(]))"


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
    expected: str | None = None  # By a table, in whatever logic is asked.
    former: tuple[str, ...] = ()  # Its names in the rows of earlier releases.

    def read(self) -> tuple[Reading, str]:
        """The formula, and the text, whose header may expect a verdict."""
        if isinstance(self.given, InputError):
            raise self.given
        if isinstance(self.given, Reading):
            return self.given, ""
        source, home, includes = _opened(self.given)
        return read_source(source, self.notation, home, includes), source.text

    def packed(self) -> "Problem":
        if not isinstance(self.given, Path | Source):
            return self
        try:
            source, home, _ = _opened(self.given)
        except InputError as error:
            return self._replace(given=error)
        return self._replace(given=Parcel(source, home, pack(source, home) if is_tptp(source.text) else {}))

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
    path = plain_path(path)
    sized = re.fullmatch(r"(.+?)(?:[+-]\d+)?[._-]\d+", path.stem)
    return sized[1] if sized else re.sub(r"\d+[+-]\d+$", "", path.stem) or path.stem


def collect(paths: Iterable[str | os.PathLike[str]], notation: str, column: str | None = None) -> Collected:
    files: dict[Path | str, None] = {}
    warnings = []
    for path in paths:
        if path == "-":
            files["-"] = None
        elif os.path.isdir(path):
            inside = [file for file in Path(path).rglob("*") if _is_visible(file, file.relative_to(path))]
            others = [file for file in inside if not _is_problem(file)]
            if len(others) == len(inside):
                raise InputError(f"{path}: error: the folder has no problem files ({', '.join(SEARCHED)})")
            warnings += [f"{printable(str(path))}: warning: {_passed_over(others)}"] * bool(others)
            found = [file for file in inside if _is_problem(file)]
            files |= dict.fromkeys(sorted(found, key=lambda file: natural(str(file))))
        elif os.path.exists(path):
            files[Path(path)] = None
        else:
            raise InputError(f"{path}: error: there is no such file or folder")
    problems = [
        problem._replace(notation=notation) if problem.notation == "auto" else problem
        for file in files
        for problem in _in_file(file, notation, column)
    ]
    if not problems:
        raise InputError("error: there is no formula in " + ", ".join(map(str, files)))
    return Collected(problems, warnings)


def _is_visible(file: Path, relative: Path) -> bool:
    return not any(part.startswith(".") for part in relative.parts) and file.is_file()


def _is_prose(file: Path) -> bool:
    return file.stem.upper() in ("README", "LICENSE", "LICENCE", "COPYING")


def _is_problem(file: Path) -> bool:
    return suffix_of(file) in (*SEARCHED, "") and not _is_prose(file)


def _passed_over(files: list[Path]) -> str:
    kinds = Counter(file.name if _is_prose(file) else f"*{file.suffix}" for file in sorted(files))
    listed = ", ".join([*(kind for kind, _ in kinds.most_common(5)), *["..."] * (len(kinds) > 5)])
    return f"passed over {len(files):,} file{'s' * (len(files) > 1)} ({printable(listed)}); name a file to have it read"


def _is_one_problem(text: str) -> bool:
    """These may run over several lines. A list may have a theorem or an environment among its formulas."""
    start = r"\s*+(?:\(\*|/-|--|(?:[A-Z][a-z]{3,}|[a-z]{5,})\s++[\w(:{\"‹])"
    theorem = count_theorems(text) == 1 and (re.match(start, text) or is_sheet(text))
    environment = text.count("\\begin{") == 1 and re.fullmatch(
        r"(?s)[\s$]*+(?:\\\[\s*+)?\\begin\{.*\\end\{.{1,20}", text.rstrip()
    )
    jtabwb = re.search(r"(?m)^%\s*Status\s*:\s*(?i:(?:un)?provable)", text)
    clauses = re.fullmatch(r"(?:\s*+c(?!\S)[^\n]*+)*+[-0-9\s]*\s0\s*+", text)
    return bool(theorem or environment or jtabwb or clauses) or is_tptp(text) or is_dimacs(text) or lwb.is_framed(text)


def _in_file(file: Path | str, notation: str, column: str | None) -> list[Problem]:
    path, suffix = Path(file), suffix_of(file)
    if suffix in SINGLE:
        return [Problem(str(path), family(path), path)]
    try:
        source = read_text(file, guess=True)
        if lwb.is_numbered(source.text):
            return _named(path, ((own.first_line, Problem(n, "", own, "lwb")) for n, own in lwb.numbered(source)))
        header = tables.find_header(source.text, column or "formula", first_only=suffix not in TABLES and not column)
        if header and suffix not in SHEETS:
            return _named(path, map(_of_record, tables.records(source, header, column or "formula")))
        if suffix in TABLES and (error := tables.no_column(source, column or "formula", asked=column is not None)):
            raise error
        several = count_theorems(source.text) > 1 and is_sheet(source.text) and not is_tptp(source.text)
        marked = (notation if notation in SHEETS.values() else system_of(source.text)) if several else None
        if (system := SHEETS.get(suffix) or marked) and (entries := list(entries_of(source, system))):
            guessed = source.warnings()
            return _named(path, (_of_entry(entry, guessed) for entry in entries))
    except InputError as error:
        return [Problem(str(path), family(path), error)]
    return [] if system else list(_in_list(source, path, file != "-" and path.is_file()))


def _of_record(record: tables.Record) -> tuple[int, Problem]:
    return record.line, Problem(record.name, "", record.formula, expected=record.expected)


def _of_entry(entry: Entry, guessed: tuple[str, ...]) -> tuple[int, Problem]:
    reading = entry.reading
    if isinstance(reading, Reading) and not all(map(str.isascii, reading.formula.names.values())):
        reading = reading._replace(warnings=guessed + reading.warnings)
    return entry.line, Problem(entry.name, "", reading if isinstance(reading, Reading) else InputError(str(reading)))


def _named(path: Path, found: Iterable[tuple[int, Problem]]) -> list[Problem]:
    """FILE:LINE, and :NAME if it has one. Those that share both get a number."""
    problems, seen, entries = [], Counter[str](), list(found)
    for line, problem in entries:
        name = f"{path}:{line}" + f":{problem.name}" * bool(problem.name)
        seen[name] += 1
        former = (f"{path}:{line}", *[str(path)] * (len(entries) == 1))
        name += f":{seen[name]}" * (seen[name] > 1)
        problems.append(problem._replace(name=name, family=plain_path(path).stem, former=former))
    return problems


def _in_list(source: Source, path: Path, on_disk: bool) -> Iterator[Problem]:
    lines = [(n, line) for n, line in enumerate(source.text.split("\n"), 1) if not re.match(_COMMENT, line)]
    if (len(lines) == 1 and not _LABEL.match(lines[0][1])) or _is_one_problem(source.text):
        yield Problem(str(path), family(path), path if on_disk else source)
        return
    guessed = set(source.guessed)
    for n, line in lines:
        if label := _LABEL.match(line):
            line = blanks(label[0]) + line[label.end() :]
        elif suffix_of(path) in TABLES and re.fullmatch(r'"[^"]*+"', line.strip()):
            line = line.replace('"', " ")
        given: Source | InputError = Source(source.name, line, n, (n,) * (n in guessed))
        if re.fullmatch(r"\s*+(?:Proof|Qed|Admitted|Defined|Abort)\.\s*+", line):
            given = InputError(f"{source.name}:{n}: error: this is a command of Coq; give such a file the suffix .v")
        yield Problem(f"{path}:{n}", plain_path(path).stem, given)
