"""Generated code, and how it is bound to one run."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from .program import Row
from .store import Fact, Resolve, Resource

Run = Callable[..., Iterator[tuple[Row, tuple[Fact, ...]]]]
"""Takes the given values, the given fact and the focus; yields each conclusion with its premises in body order."""


class Guard(NamedTuple):
    """The code yields nothing unless this index has the given value at this position."""

    position: int
    resource: Resource


class Code(NamedTuple):
    source: str
    resources: tuple[Resource, ...]
    guard: Guard | None = None

    def bind(self, resolve: Resolve) -> Callable[..., Any]:
        """A `Run`, or the step of a saturation."""
        bound: Callable[..., Any] = evaluated(self.source)(*map(resolve, self.resources))
        return bound

    def indexes(self) -> list[Resource]:
        """Those of derived relations, which must be asked for before the facts come."""
        return [resource for resource in self.resources if resource[0] == "derived"]


@lru_cache(4096)
def evaluated(source: str) -> Any:
    """The function `make` that the source defines. Compiling takes longer than a small formula, and so waits."""
    names: dict[str, Any] = {"__builtins__": {}}
    exec(source, names)
    return names["make"]
