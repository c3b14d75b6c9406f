"""A result in the words of the SZS ontology, which the tools around TPTP read."""

from ...solve.answers import Proved, Refuted, Stopped, Unrefuted
from ...solve.solution import Solution
from ...syntax.source import printable
from ..summary import logic_lines, summary
from .page import Page


def status_line(status: str, name: str, remark: str = "") -> str:
    return f"% SZS status {status} for {printable(name)}{remark}\n"


def render(solution: Solution, name: str, full: bool) -> str:
    """Tools read the status word alone, so only a certified verdict gets the word for a verdict."""
    # By Glivenko's theorem, axioms imply ⊥ just if they are classically unsatisfiable; but not in minimal logic.
    axioms_only = solution.reading and not solution.reading.conjecture and not solution.logic.minimal
    status, remark = "GaveUp", ""
    match solution.answer:
        case Proved():
            status = "Unsatisfiable" if axioms_only else "Theorem"
        case Refuted():
            status = "Satisfiable" if axioms_only else "CounterSatisfiable"
        case Stopped("timeout" | "memory" as reason):
            status = "Timeout" if reason == "timeout" else "MemoryOut"
        case Unrefuted():
            remark = " : valid, but not certified"
    lines = [summary(solution), *logic_lines(solution), *solution.remarks.notes]
    if full and solution.certified and solution.table:
        page, model, proof = Page(solution.table, full), solution.model, solution.proof
        shown = page.proof(proof) if proof else page.model(model) if model else ()
        form = f"{'Proof' if proof else 'Model'} for {printable(name)}"
        lines += [f"SZS output start {form}", *shown, *page.legend(), f"SZS output end {form}"]
    return status_line(status, name, remark) + "".join(f"% {line}\n" for line in lines)
