"""Craig interpolation."""

from ..lab.interpolation import Interpolation, interpolate
from ..logic.formula import TooManySubformulas
from ..render import formats
from ..render.reports import interpolation as reports
from ..runtime.limits import MEMORY, TIMEOUT, LimitReached
from ..solve import run
from ..solve.answers import INVALID, VALID
from ..solve.solution import Solution
from ..syntax.source import InputError, Source
from .formulas import Formula
from .functions import FormulaLike, given, limits, rule_set

__all__ = ["interpolant"]


def interpolant(
    a: FormulaLike, b: FormulaLike, *, notation: str = "auto", timeout: float = TIMEOUT, memory: float = MEMORY
) -> Formula | None:
    """A formula I in the atoms that A and B share, with A → I and I → B both certified in IPL.

    None says that A does not imply B. So a limit raises TimeoutError or MemoryError.
    """
    try:
        found, _ = limits(timeout, memory).run(lambda: _found(a, b, notation))
    except LimitReached as limit:
        kind = TimeoutError if limit.reason == "timeout" else MemoryError
        raise kind(f"unknown ({limit.reason}): the limit came before an interpolant or a countermodel") from None
    return Formula(found.formula) if isinstance(found, Interpolation) else None


def _found(
    a: FormulaLike | Source, b: FormulaLike | Source, notation: str
) -> tuple[Interpolation | Solution, tuple[str, ...]]:
    first, second = (run.read(given(each, notation)) for each in (a, b))
    implication = Formula(first.formula).implies(Formula(second.formula))._table
    if implication.is_modal():
        raise InputError("error: interpolants are for intuitionistic formulas, and one of these has a modality")
    try:
        found = interpolate(implication, rule_set("frj"))
    except TooManySubformulas as error:
        raise InputError(f"error: with the interpolant, {error}") from None
    if isinstance(found, Solution) and found.verdict != INVALID:
        raise InputError(f"error: the shipped rules frj, which may have been edited, say: unknown ({found.reason})")
    return found, (*first.warnings, *second.warnings)


def reported(
    a: FormulaLike | Source, b: FormulaLike | Source, notation: str, format: str
) -> tuple[str, str, tuple[str, ...]]:
    """For the command: the verdict on A → B, the text, and the warnings."""
    found, warnings = _found(a, b, notation)
    if isinstance(found, Interpolation):
        return VALID, reports.render(found, format), warnings
    lead = "There is no interpolant: A does not imply B.\n" * (format == "text")
    return INVALID, lead + formats.render(found, format, False, False, "formula"), warnings
