"""A result as text."""

from itertools import chain

from ...solve.answers import INVALID, VALID
from ...solve.solution import Solution
from ...syntax.source import printable
from ..sequents import plural
from ..summary import heading, logic_lines, mark_lines, mark_of, summary
from .page import ALL, Page, one_line, sorted_sequents

_MOST_INSTANCES = 6


def render(solution: Solution, full: bool = False) -> str:
    formula, table = solution.formula, solution.table
    if formula is None or table is None:
        return "\n".join([heading(solution), summary(solution), *logic_lines(solution), *solution.remarks.notes, ""])
    # What the user asked to see is never cut short.
    page = Page(
        table,
        full
        or solution.remarks.database is not None
        or solution.options.trace
        or solution.statistics.strategy == "derive",
    )
    headline = page.printer.whole(40 * len(formula) + 4000) if full else one_line(formula)
    lines = [f"{heading(solution)}: {headline}", summary(solution)]
    lines += logic_lines(solution, page.printer, None if page.full else _MOST_INSTANCES)
    if solution.model:
        lines += page.model(solution.model)
    if solution.model and solution.verdict == INVALID:
        lines += page.why(solution.model)
    steps = f"Derivation in {printable(solution.rules.name)}: {plural(len(solution.derivation), 'step')}"
    if solution.derivation and solution.verdict == INVALID:
        lines += (
            [steps, *page.derivation(solution.derivation)]
            if full or solution.statistics.strategy == "derive"
            else [f"{steps} ({ALL} it)"]
        )
    proved = solution.derivation and solution.verdict == VALID
    if solution.proof and (full or (solution.remarks.database is None and not proved)):
        lines += page.proof(solution.proof)
    if proved:
        lines += [steps, *page.derivation(solution.derivation)]
    lines += [*page.fault(solution), *solution.remarks.notes]
    first = 1
    for number, derived in enumerate(solution.remarks.trace, 1):
        lines += [
            f"Round {number}:" if solution.statistics.strategy == "saturate" else "Derived on demand:",
            *page.derivation(derived, first),
        ]
        first += len(derived)
    if solution.remarks.database is not None:
        counts = " + ".join(
            f"{len(sequents)} {printable(name)}" for name, sequents in solution.remarks.database.items()
        )
        lines.append(f"Compact saturated database: {counts} sequents")
        for sequent in chain(*map(sorted_sequents, solution.remarks.database.values())):
            mark = mark_of(solution, sequent)
            lines.append(f"  {page.sequents.sequent(sequent)}" + f"    ({mark})" * bool(mark))
    lines += mark_lines(solution.marks) if not solution.blame else []
    lines += page.legend()
    if solution.options.profile:
        from ..reports.tables import aligned

        rows = [(c.title, t.attempts, t.conclusions, t.kept, t.seconds) for c, t in solution.statistics.profile()]
        lines += [
            f"Profile of the strategy {solution.statistics.strategy}:",
            *aligned(("rule", "attempts", "conclusions", "kept", "seconds"), rows),
        ]
    return "\n".join(lines) + "\n"
