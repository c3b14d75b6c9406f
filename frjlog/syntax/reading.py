"""What was made of a user's text."""

from collections.abc import Sequence
from typing import NamedTuple

from ..logic.formula import Formula
from .source import InputError

SYSTEMS = ("coq", "lean", "isabelle", "haskell", "ocaml", "agda")
READ_NOTATIONS = ("auto", *SYSTEMS, "polish", "lwb")
UNIT, VOID, TUPLE, EITHER, MAYBE = "unit", "void", "tuple", "either", "maybe"

TypeNode = tuple[str, tuple[int, ...], int]
"""A constructor (one of those above, `imp` or `var`), its arguments among the earlier nodes, and its formula."""


class Reading(NamedTuple):
    formula: Formula
    warnings: tuple[str, ...] = ()
    notation: str | None = None  # If its atoms were spelled by the user, who may have meant something else by one.
    meant: frozenset[str] = frozenset()  # Atoms that were quoted or declared, and so are meant as atoms.
    bound: tuple[str, ...] = ()  # The variables of a leading binder, in its order.
    has_true: bool = False  # Whether it had Coq's `True`, which for Coq is not `False -> False`.
    conjecture: bool = True  # False for a set of axioms or clauses, whose goal is ⊥.
    name: str = ""  # Of the theorem or the function.
    type: Sequence[TypeNode] = ()  # If it was one: many types are one formula. The last node is the whole.
    modality: str = ""  # The error, with its place, for a logic that is not modal; if the text has a modality.
    logic: str = ""  # If the text names one.
    local: bool = False  # Whether it has hypotheses that in a modal logic hold at the root alone.
    everywhere: str = ""  # The error for frames that are not transitive; if it has a global hypothesis.


class Entry(NamedTuple):
    """One statement of a file that may have many."""

    name: str
    line: int
    reading: Reading | InputError
