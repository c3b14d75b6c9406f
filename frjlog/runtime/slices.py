"""Reads a large JSON text in slices. One call of the decoder could run for seconds, and fill the memory, unstopped."""

import json
import re
from collections.abc import Callable
from typing import Any

_WINDOW = 2**18
_DEEPEST = 100  # Of containers that are larger than a window.
_SPACE = re.compile(r"[ \t\n\r]*")

Pairs = Callable[[list[tuple[str, Any]]], dict[str, Any]]


def loads(text: str, pairs: Pairs) -> Any:
    """As `json.loads` with `object_pairs_hook`, and with its exceptions."""
    if len(text) <= _WINDOW:
        return json.loads(text, object_pairs_hook=pairs)
    reader = _Reader(text, pairs)
    value = reader.value(0)
    if reader.next():
        raise reader.error("Extra data")
    return value


class _Reader:
    def __init__(self, text: str, pairs: Pairs) -> None:
        self._text, self._pairs, self._decode = text, pairs, json.JSONDecoder(object_pairs_hook=pairs).raw_decode
        self._position = self._start = 0
        self._window = ""

    def error(self, message: str) -> json.JSONDecodeError:
        return json.JSONDecodeError(message, self._text, self._position)

    def next(self) -> str:
        space = _SPACE.match(self._text, self._position)
        self._position = space.end() if space else self._position
        return self._text[self._position : self._position + 1]

    def _take(self, signs: str) -> str:
        if not (sign := self.next()) or sign not in signs:
            raise self.error(f"Expecting {signs[0]!r} delimiter")
        self._position += 1
        return sign

    def value(self, depth: int) -> Any:
        opener = self.next()
        if opener not in ("[", "{"):
            value, self._position = self._decode(self._text, self._position)
            return value
        if self._position - self._start > len(self._window) - _WINDOW // 2:
            self._start, self._window = self._position, self._text[self._position : self._position + _WINDOW]
        try:
            value, end = self._decode(self._window, self._position - self._start)
        except json.JSONDecodeError:  # It goes on beyond the window, or has a mistake that will be found below.
            return self._container(opener, depth)
        self._position = self._start + end
        return value

    def _container(self, opener: str, depth: int) -> Any:
        if depth > _DEEPEST:
            raise RecursionError
        self._position += 1
        closer, items = "]" if opener == "[" else "}", []
        more = self.next() != closer or not self._take(closer)
        while more:
            if opener == "{":
                if self.next() != '"':
                    raise self.error("Expecting property name enclosed in double quotes")
                key = self.value(depth)
                self._take(":")
            items.append((key, self.value(depth + 1)) if opener == "{" else self.value(depth + 1))
            more = self._take("," + closer) == ","
        return self._pairs(items) if opener == "{" else items
