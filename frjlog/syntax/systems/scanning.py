"""A place in a system's text that moves forward; and the cutting of a file into commands."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from ..source import InputError, Source, blanks

NAME = r"(?:[^\W\d]|\\<\w+>)(?:[\w'⇩]|\\<\^\w+>)*+"
NAMES = rf"{NAME}(?:[\s,]++{NAME})*+"
PROP = r"\s*+(?::\s*+(?:Prop|\\\w+\{Prop\})|::\s*+bool)(?!\w)"
FORALL = r"forall\b|∀|\\forall\b|\\<forall>|ALL\b"
FOR_EACH = r"⋀|!!|\\<And>"


class Scanner:
    def __init__(self, source: Source, position: int = 0, offset: int = 0) -> None:
        self.source, self.position, self.end = source, position, len(source.text)
        self.offset = offset  # Of a command, in its file.

    def take(self, pattern: str) -> re.Match[str] | None:
        compiled = re.compile(rf"(?:[\s$]|\\[ ,;])*+(?:{pattern})", re.DOTALL)
        found = compiled.match(self.source.text, self.position, self.end)
        self.position = found.end() if found else self.position
        return found

    def fail(self, message: str) -> InputError:
        self.take("")
        return self.source.error(self.position, message)

    def find(self, pattern: str) -> int:
        """Where it next stands outside all brackets, or where a bracket closes that was open; or else the end."""
        depth = 0
        for found in re.compile(rf"([(\[{{⦃⟨])|([)\]}}⦄⟩])|{pattern}").finditer(
            self.source.text, self.position, self.end
        ):
            if not depth and not found[1]:
                return found.start()
            depth += bool(found[1]) - bool(found[2])
        return self.end


def without_comments(source: Source, opener: str, closer: str, line: str = "", strings: bool = True) -> Source:
    """They nest in all systems. With `strings`, the inside of a string is blanked too."""
    text, pieces, position = source.text, [], 0
    outside = [re.escape(opener), *[rf"{re.escape(line)}[^\n]*+"] * bool(line), *[r'"(?:[^"\\\n]|\\.)*+"'] * strings]
    starts, marks = re.compile("|".join(outside)), re.compile(f"{re.escape(opener)}|{re.escape(closer)}")
    while found := starts.search(text, position):
        end, depth = found.end(), int(found[0] == opener)
        while depth:
            if not (mark := marks.search(text, end)):
                raise source.error(found.start(), "this comment is not closed")
            end, depth = mark.end(), depth + (1 if mark[0] == opener else -1)
        blanked = blanks(text[found.start() : end])
        pieces += [text[position : found.start()], f'"{blanked[2:]}"' if found[0][0] == '"' else blanked]
        position = end
    return source._replace(text="".join([*pieces, text[position:]]))


def commands(source: Source, starts: Iterable[int]) -> Iterator[Scanner]:
    """From each start to the next, as a text of its own with the same lines and columns. So errors cost little."""
    text, line, counted = source.text, source.first_line, 0
    for start, end in pairwise([*starts, len(text)]):
        if body := text[start:end].lstrip():
            start = end - len(body)
            line, counted = line + text.count("\n", counted, start), start
            column = start - text.rfind("\n", max(0, start - 1000), start) - 1 if start else 0
            column = column if column <= 1000 else 0  # Columns start again on a very long line.
            yield Scanner(Source(source.name, text[start - column : end], line), column, start)


def without_binders(source: Source) -> tuple[Source, list[str]]:
    """For a notation that has none of its own: leading quantifiers over propositions say no more than the formula."""
    scanner = Scanner(source)
    scanner.take(r"(?:\s|%[^\n]*+|\\[\[(])*+")
    bound: list[str] = []
    while True:
        start, names = scanner.position, []
        if scanner.take(f"{FORALL}|{FOR_EACH}"):
            while found := scanner.take(rf"[({{⦃]\s*+({NAMES}){PROP}\s*+[)}}⦄]"):
                names += re.findall(NAME, found[1])
            if not names and (found := scanner.take(rf"({NAMES}){PROP}")):
                names = re.findall(NAME, found[1])
        if not names or not scanner.take("[,.]"):
            return source._replace(text=blanks(source.text[:start]) + source.text[start:]) if bound else source, bound
        bound += names
