"""What `audit` found, and what it did not look at."""

from collections.abc import Iterator

from ...datalog.program import Statement
from ...frj.builtins import IRREGULAR
from ...frj.ruleset import RuleSet
from ...lab.audit.edits import Edit
from ...lab.audit.parts import CONNECTIVES, sizes
from ...lab.audit.run import Finding, Report
from ...logic.certificate import FORMAT
from ...logic.frames import ANY
from ...sequents.proofs import MOST_PREMISES
from ...solve.answers import INCOMPLETE, NO_MODEL, UNSOUND, Unsound
from ...solve.forward.trials import tests_covers
from ...syntax.logics import show_logic
from ...syntax.plain.printer import ASCII, Printer, show
from ...syntax.source import printable
from ..json import result as json_result
from ..sequents import Sequents, plural, rules_logic
from ..summary import alone, checked, size
from ..text.page import Page
from . import rules as rule_table


def _edit(edit: Edit, base: RuleSet | None) -> str:
    if base is None:
        assert edit.own
        return f"{edit.own.place}: {edit.own}"
    if edit.drop:
        return f"{edit.drop.place}, removes a rule of {base.name}: {edit.drop}"
    if edit.own is None:
        assert edit.base
        return f"missing, from {edit.base.place}: {edit.base}"
    return f"{edit.own.place}, {'changed from' if edit.base else 'not in'} {base.name}: {edit.own}"


def _missing(finding: Finding, page: Page) -> str | None:
    """The sequent that should have been derived."""
    solution = finding.fault.solution
    if finding.lost:
        return page.sequents.sequent(finding.lost.derivation[finding.lost.line].sequent)
    if solution.remarks.missing:
        return alone(solution.remarks.missing)[0]
    if solution.remarks.stuck:
        return page.sequents.unprovable(solution.remarks.stuck)
    if finding.fault.kind != INCOMPLETE or not solution.formula:
        return None
    goal = page.printer(solution.formula.root)
    return f"⊢ {goal}" if solution.proof else f"… ⇒ {goal}"


def _finding(finding: Finding) -> Iterator[str]:
    kind, _, solution, of_goal = finding.fault
    assert solution.formula and solution.table
    page = Page(solution.table, full=True)
    yield f"{kind}: {show(solution.formula)}"
    if finding.witness:
        yield f"The rule {finding.rule} has an instance that leads from valid premises to an invalid conclusion:"
        yield from rule_table.witness_lines(finding.witness.sound)
    if finding.witness and not of_goal and solution.model:
        yield f"Countermodel of the conclusion, checked: {size(solution.model)}"
        yield from page.model(solution.model)
    elif not of_goal:
        yield "The rules judge it rightly, but derive a false fact on the way."
    elif kind == NO_MODEL:
        yield "The rules refute it rightly, but no model can be read from the derivation. Its `world` rules make this:"
    elif isinstance(solution.answer, Unsound) and solution.answer.extraction:
        yield "The rules refute it, but the model of the derivation fails the check:"
    elif solution.proof:
        yield f"The rules do not prove it. {checked(solution.proof, ANY)}"
    elif solution.model and kind == UNSOUND:
        yield f"The rules prove it, but it has this countermodel, checked: {size(solution.model)}"
    elif solution.model:
        how = "Under a focus, where .covers applies, the" if solution.remarks.stuck else "The"
        yield f"{how} rules do not refute it. They miss this countermodel, checked: {size(solution.model)}"
    if of_goal and solution.model:
        yield from page.model(solution.model)
    yield from page.fault(solution)
    if kind == INCOMPLETE and not (solution.remarks.stuck or solution.remarks.missing):
        yield f"They should derive  {_missing(finding, page)}"
    if finding.base and finding.lost:
        lines, lost = finding.lost
        step = f"Step {lost + 1} of the derivation in {printable(finding.base.name)}"
        yield f"{step}, by {lines[lost].clause.title} ({lines[lost].clause.place}), can no longer be made:"
        yield from page.derivation(lines, mark=lost)
    yield from page.legend()
    if finding.cause or finding.base:
        yield "Cause:"
        yield from (f"  {printable(_edit(edit, finding.base))}" for edit in finding.cause)
    else:
        yield "No cause was traced: that takes a base without this fault. --against RULES names one."
    yield ""


def _doubts(report: Report) -> list[str]:
    return [
        f"{rule} derives an irregular sequent that covers  {Sequents(Printer(formula)).unprovable(sequent)},"
        f"  which Gbu(G) proves, for G = {show(formula)}"
        for rule, (formula, sequent) in report.doubts.items()
    ]


def _small(report: Report) -> str:
    return f"with up to {CONNECTIVES} connectives" + f" (at most {CONNECTIVES - 1} of them binary)" * report.modal


def _untested(report: Report) -> list[str]:
    rules, options = report.rules, report.options
    silent = [name for name in rules.sequents if name not in (*rules.claims, IRREGULAR)]
    left = sizes(report.modal)["corpus"] - report.counts["corpus"]
    small = sizes(report.modal)["small"] - report.counts["small"] + report.skipped_small
    names = report.skipped_names
    names = names if len(names) <= 5 else [*names[:4], f"and {len(names) - 4} more"]
    bounded = [entry.rule.name for entry in report.by_rule if entry.up_to]
    conditions = {
        "saturation, and the claims of single facts": options.focused and bool(rules.sequents),
        ".covers": bool(rules.program.covers) and not tests_covers(rules, options),
        f"facts of {', '.join(silent)}, for want of a .refutes or .proves": bool(silent),
        f"{', '.join(names)} of the corpus, where the rules did not finish": bool(report.skipped_names),
        f"{plural(small, 'formula')} {_small(report)}": bool(small),
        f"the last {plural(left, 'formula')} of the corpus": bool(left),
        f"{plural(report.lost, 'formula')} on which a worker crashed": bool(report.lost),
        "whether models have the least height": rules.can_refute and not report.modal,
        "whether proofs can be read from the database": IRREGULAR in rules.sequents and rules.basic,
        f"{', '.join(bounded)} with more than {MOST_PREMISES} premises": bool(bounded),
        "larger formulas": True,
    }
    return [what for what, applies in conditions.items() if applies]


def _all_sound(report: Report) -> bool:
    reports = report.by_rule
    return len(reports) == len(report.rules.clauses) > 0 and all(
        each.sound.holds and not each.up_to for each in reports
    )


def audit_text(report: Report) -> str:
    name, counts = printable(report.rules.name), report.counts
    lines = [line for finding in report.findings for line in _finding(finding)]
    if report.by_rule:
        lines += [*rule_table.text(report.by_rule), f"The proofs about rules took {report.proving:.2f} s.", ""]
    lines += (f"warning: {printable(doubt)}" for doubt in _doubts(report))
    count = plural(len(report.findings), "finding") if report.findings else "No finding"
    count = "Inconclusive: no finding" if report.inconclusive and not report.findings else count
    small = f"{'all ' * (counts['small'] == sizes(report.modal)['small'])}{counts['small']:,} {_small(report)}"
    lines.append(f"{count} for {name} ({rules_logic(report.logic)}).")
    lines.append(
        f"Tried {plural(report.tried, 'formula')} in {report.seconds:.1f} s: {small}, "
        f"{counts['corpus']} from the corpus, and {counts['random']:,} random ones (seed {report.seed})."
    )
    if report.limit:
        lines.append(f"The {'time' if report.limit == 'timeout' else 'memory'} limit ended the audit.")
    if report.skipped and (busiest := report.busiest()):
        lines.append(
            f"On {report.skipped:,} of them the rules did not finish. {busiest.title} ({busiest.place}) produced most."
        )
    if report.unchecked:
        lines.append(f"On {report.unchecked:,} of them the reference did not finish.")
    if idle := report.never_fired():
        lines.append("Never fired: " + ", ".join(clause.title for clause in idle))
    lines.append(f"Not tested: {printable('; '.join(_untested(report)))}.")
    if not report.findings:
        proved = _all_sound(report)
        lines.append(
            "Every rule is proved sound. " * proved
            + f"This is no proof that the rules are {'sound or ' * (not proved)}complete."
        )
    return "\n".join(lines) + "\n"


def _cause(edit: Edit) -> json_result.Json:
    def entry(own: Statement | None) -> json_result.Json:
        return {"line": own and own.place.line, "statement": str(own or edit.base), "file": own and own.place.file.name}

    return entry(edit.own) | ({"drop": entry(edit.drop)} if edit.drop else {})


def finding_entry(finding: Finding) -> json_result.Json:
    solution = finding.fault.solution
    witness = finding.witness and finding.witness.sound.witness
    assert solution.formula
    return {
        "kind": finding.fault.kind,
        "formula": show(solution.formula, ASCII),
        "rule": finding.rule,
        "base": finding.base and finding.base.name,
        "cause": list(map(_cause, finding.cause)),
        "missing": _missing(finding, Page(solution.table or solution.formula, full=True, width=None)),
        "witness": witness and alone(witness),
        "result": json_result.document(solution),
    }


def audit_document(report: Report) -> json_result.Json:
    return {
        "format": FORMAT,
        "rules": report.rules.name,
        "frames": str(report.rules.logic.frames),
        "logic": show_logic(report.logic),
        "findings": list(map(finding_entry, report.findings)),
        "by_rule": rule_table.by_rule(report.by_rule),
        "certificates": rule_table.certificates(report.by_rule),
        "warnings": _doubts(report),
        "never_fired": [clause.title for clause in report.never_fired()],
        "not_tested": _untested(report),
        "inconclusive": report.inconclusive,
        "tried": report.tried,
        "unfinished": report.skipped,
        "unchecked": report.unchecked,
        "seed": report.seed,
        "limit": report.limit,
        "seconds": round(report.seconds, 3),
    }
