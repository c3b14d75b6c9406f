"""Checking a saved result."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from typing import Any

from ..logic.kripke import Rejected
from ..render.summary import checked, logic_line
from ..solve.saved import read_result
from ..syntax.logics import show_logic
from .values import Formula, Result

__all__ = ["Verification", "verify"]


@dataclass(frozen=True)
class Verification:
    """The answer of `verify`. It is true only if the certificate was accepted."""

    accepted: bool
    verdict: str  # That the result claims.
    formula: Formula | None
    message: str
    logic: str = "ipl"  # That the verdict is about.

    def __bool__(self) -> bool:
        return self.accepted

    def __str__(self) -> str:
        judgement = "accepted" if self.accepted else "rejected"
        return f"{judgement}: {self.verdict}: {self.formula or '(no formula)'}\n{self.message}"

    def _repr_html_(self) -> str:
        return f"<pre>{escape(str(self))}</pre>"


def verify(result: Result | Mapping[str, Any] | str | os.PathLike[str]) -> Verification:
    """Checks a result with the checkers alone. A string is JSON text; a path names a file of it."""
    certificate, misnamed = read_result(result.to_dict() if isinstance(result, Result) else result)
    table, verdict, logic, evidence = certificate
    formula = Formula(table.alone()) if table else None
    try:
        certificate.check()
        if misnamed is not None:
            raise Rejected(f"its `logic` is {misnamed[:80]!r}, but its `frames` and `axioms` say {show_logic(logic)!r}")
    except Rejected as error:
        return Verification(False, verdict, formula, f"The certificate fails: {error}.", show_logic(logic))
    assert evidence
    message = "\n".join([checked(evidence, logic.frames), *logic_line(logic)])
    return Verification(True, verdict, formula, message, show_logic(logic))
