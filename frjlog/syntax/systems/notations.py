"""The signs to which a file gives a meaning of its own. They are not read, and so must not pass for the usual ones."""

import re
from collections import deque
from collections.abc import Iterator

from ..source import Source


class Notations:
    """`declared` finds each in `blanked`, whose strings are blank. Its group `signs` spans those strings."""

    def __init__(self, source: Source, blanked: Source, declared: str) -> None:
        self._waiting: deque[tuple[int, str, bool]] = deque()
        for found in re.finditer(declared, blanked.text):
            for string in re.compile(r'"( *+)"|`([^`\n]++)`').finditer(blanked.text, *found.span("signs")):
                start, end = string.span(string.lastindex or 0)  # Lean 3 has them in backquotes.
                self._waiting.append((start, source.text[start:end], found[0].startswith("local")))

    def before(self, offset: int) -> Iterator[tuple[str, bool]]:
        """The strings that have not been given yet, each with whether it is declared `local`."""
        while self._waiting and self._waiting[0][0] < offset:
            yield self._waiting.popleft()[1:]
