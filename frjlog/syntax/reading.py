"""What was made of a user's text."""

from typing import NamedTuple

from ..logic.formula import Formula

SYSTEMS = ("coq", "lean", "isabelle")
READ_NOTATIONS = ("auto", *SYSTEMS, "polish")


class Reading(NamedTuple):
    formula: Formula
    warnings: tuple[str, ...] = ()
    notation: str | None = None  # If its atoms were spelled by the user, who may have meant something else by one.
    meant: frozenset[str] = frozenset()  # Atoms that were quoted or declared, and so are meant as atoms.
    bound: tuple[str, ...] = ()  # The variables of a leading binder, in its order.
    has_true: bool = False  # Whether it had Coq's `True`, which for Coq is not `False -> False`.
    conjecture: bool = True  # False for a set of axioms or clauses, whose goal is ⊥.
