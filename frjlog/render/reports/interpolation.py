"""An interpolant, with the word on its two proofs."""

from ...lab.interpolation import Interpolation
from ...logic.certificate import FORMAT
from ...logic.frames import ANY
from ...solve.answers import VALID
from ...syntax.plain.printer import ASCII, Printer
from ..json import result as json_result
from ..summary import checked
from ..text.page import Page

_LONGEST = 100_000  # Characters. Sharing can make it exponentially longer than its table.


def render(found: Interpolation, format: str) -> str:
    formula, first, second = found
    if format == "text":
        page = Page(formula, full=True)
        lines = [f"interpolant: {page.printer.whole(_LONGEST)}", *page.legend()]
        lines += [f"A → I: {checked(first.proof, ANY)}", f"I → B: {checked(second.proof, ANY)}"]
        return "\n".join([*lines, ""])
    printer = Printer(formula, ASCII)
    return json_result.dumps({
        "format": FORMAT,
        "verdict": VALID,
        "certified": True,
        "interpolant": printer.define(formula.root) if printer.length(formula.root) <= _LONGEST else None,
        "certificates": [json_result.certificate(first), json_result.certificate(second)],
    })  # fmt: skip
