"""The sentences about a result that every format shares."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from ..frj.derivation import Sequent, Unprovable
from ..frj.soundness import Blame
from ..logic.formula import MAX_SUBFORMULAS
from ..logic.frames import ANY, Frames
from ..logic.kripke import Model
from ..logic.logics import IPL, Logic
from ..logic.verdicts import AnyProof, Countermodel, Theorem
from ..solve.answers import (
    UNKNOWN,
    FalseClaim,
    Incomplete,
    Misderived,
    NoModel,
    Proved,
    Refuted,
    Stopped,
    Unrefuted,
    Unsound,
)
from ..solve.solution import Solution, growth_of
from ..syntax.logics import show_logic
from ..syntax.plain.printer import UNICODE, Printer
from ..syntax.source import printable
from .sequents import CALCULI, Sequents, label, plural

if TYPE_CHECKING:
    from ..sequents.rules import Shown

_CLIPPED = 160


def heading(solution: Solution) -> str:
    if solution.verdict == UNKNOWN:
        return f"unknown ({solution.reason})"
    return solution.verdict if solution.certified else f"{solution.verdict} (not certified)"


def size(model: Model) -> str:
    return plural(len(model.worlds), "world") + ("" if model.conditions else f", height {model.height()}")


def _on(frames: Frames) -> str:
    return "" if str(frames) in ("any", "modal") else f" on {frames} frames"


def checked(certificate: Model | AnyProof, frames: Frames) -> str:
    if isinstance(certificate, Model):
        return f"Countermodel{_on(frames)}, checked: {size(certificate)}"
    instances = f" from {plural(len(certificate.instances), 'instance')}" * bool(certificate.instances)
    return f"{CALCULI[certificate.calculus]}{instances}, checked: {plural(len(certificate.steps), 'step')}"


def logic_line(logic: Logic) -> list[str]:
    """Nothing for IPL, which goes without saying."""
    return [] if logic == IPL else [f"Logic: {printable(show_logic(logic, UNICODE))}"]


def instance_groups(solution: Solution) -> Iterator[tuple[str, int, list[int]]]:
    """For each scheme: words that lead to it, the scheme, and its instances."""
    groups: dict[int, list[int]] = {}
    for scheme, instance in solution.instances:
        groups.setdefault(scheme, []).append(instance)
    for scheme, instances in groups.items():
        lead = "The proof uses" if solution.proof else "The rules ran on the goal under"
        yield f"{lead} {plural(len(instances), 'instance')} of", scheme, instances


def logic_lines(solution: Solution, printer: Printer | None = None, most: int | None = None) -> list[str]:
    """The logic, and up to `most` instances of each scheme. Without a printer that names long parts, they are cut."""
    lines = logic_line(solution.logic)
    if table := solution.table:
        clipped = partial(Printer(table).clipped, width=_CLIPPED)
        for lead, scheme, instances in instance_groups(solution):
            lines.append(f"{lead} {clipped(scheme)}:")
            lines += (f"  {printer.define(f) if printer else clipped(f)}" for f in instances[:most])
            if most is not None and len(instances) > most:
                lines.append(f"  … and {len(instances) - most:,} more")
    return lines


def summary(solution: Solution) -> str:
    rules, frames = printable(solution.rules.name), _on(solution.rules.logic.frames)
    match solution.answer:
        case Refuted(countermodel, least=least, fewest_worlds=fewest):
            classical = (
                ""
                if least is None or solution.logic.minimal
                else "Classically valid. "
                if least
                else "Not classically valid. "
            )
            lowest = " (the least possible)" * solution.least_height
            end = {
                True: ". No countermodel has fewer worlds.",
                False: ". Not proved to have the fewest worlds.",
                None: "",
            }
            return f"{classical}{checked(countermodel.model, countermodel.logic.frames)}{lowest}{end[fewest]}"
        case Proved(theorem):
            return checked(theorem.proof, ANY)
        case Unrefuted():
            return (
                f"No countermodel{frames}. This rests on saturation with {rules} alone: a limit came before the proof."
            )
        case Unsound(extraction=None, countermodel=Countermodel(model=model)):
            return f"The rule set {rules} is unsound. It proves the goal. Countermodel, checked: {size(model)}"
        case Unsound(right=True):
            return f"The rule set {rules} is unsound. It judges the goal rightly, but by a false step"
        case Unsound(extraction=None):
            return f"The rule set {rules} is unsound. It proves the goal by a false step"
        case NoModel():
            return f"No model can be read from the refutation in {rules}. This is what its `world` rules make"
        case Unsound():
            return (
                f"The rule set {rules} is unsound. It refutes the goal, but the model of its derivation fails the check"
            )
        case Incomplete(Theorem(proof=proof)):
            return f"The rule set {rules} is incomplete. It does not prove the goal. {checked(proof, ANY)}"
        case Incomplete(Countermodel(model=model)):
            how = " under a focus" if solution.remarks.stuck else ""
            return (
                f"The rule set {rules} is incomplete{how}. It missed this countermodel{frames}, checked: {size(model)}"
            )
        case Stopped("budget") if growing := solution.statistics.growing:
            return f"The search gave up at {MAX_SUBFORMULAS:,} subformulas. {growth_of(growing)}"
        case Stopped("budget") if solution.logic.modal:
            return "The modal prover could not go on."
        case Stopped("budget"):
            return f"The search for instances gave up: they would have more than {MAX_SUBFORMULAS:,} subformulas."
    return _limit(solution)


def _limit(solution: Solution) -> str:
    limit = "time limit (--timeout)" if solution.reason == "timeout" else "memory limit (--memory)"
    text = f"The {limit} was reached."
    if growing := solution.statistics.growing:
        text += f" {growth_of(growing)}"
    elif busiest := solution.statistics.busiest():
        clause, tally = busiest
        name = f"The rule {clause.name}" if clause.name else f"The clause {label(clause)}"
        done = f"produced most: {plural(tally.conclusions, 'conclusion')}"
        if not tally.conclusions:
            done = f"made {tally.attempts:,} attempts without a conclusion"
        text += f" {name} ({clause.place}) {done}."
    return text


def false_step(answer: Misderived, sequents: Sequents) -> list[str]:
    """The step, and what is wrong with it."""
    if not (blame := answer.blame):
        return []
    clause = answer.derivation[blame.line].clause
    start = "The model first goes wrong at step" if isinstance(answer, NoModel) else "The first false step is"
    lead = f"{start} {blame.line + 1}, by {clause.title} ({clause.place}):"
    misfit = [f"From w{answer.misfit.world} up, {answer.misfit.frame}."] if answer.misfit else []
    return [*misfit, lead, f"  {_falsehood(blame, sequents)}"]


def _falsehood(blame: Blame | FalseClaim, sequents: Sequents) -> str:
    if isinstance(blame, Blame):
        if blame.frame:
            return f"from w{blame.world} up, {blame.frame}" if blame.world >= 0 else blame.frame
        truth = (
            "forces {}, which the step says fails" if blame.forced else "does not force {}, which the step says holds"
        )
        return f"w{blame.world} {truth.format(sequents.printer(blame.formula))}"
    evidence = blame.evidence
    if isinstance(evidence, Unprovable):
        return f"it says that  {sequents.unprovable(evidence)}  is unprovable, but Gbu(G) proves that"
    formula = Printer(evidence.formula).clipped(evidence.formula.root, _CLIPPED)
    if isinstance(evidence, Theorem):
        return f"it says that  {formula}  is invalid. {checked(evidence.proof, ANY)}"
    return f"it says that  {formula}  is valid. {checked(evidence.model, evidence.logic.frames)}"


def alone(shown: "Shown") -> list[str]:
    """Small sequents with a table of their own."""
    return list(map(Sequents(Printer(shown.table)).printed, shown.sequents))


def stuck_lines(solution: Solution) -> list[str]:
    if not (missing := solution.remarks.missing):
        return []
    why = "It is valid, but each rule that matches it has an invalid premise or leads back to it."
    return [f"The rules get stuck at  {alone(missing)[0]}", why]


def mark_lines(counts: Counter[str]) -> list[str]:
    meanings = {
        "false": "the claim is false, so the rules are unsound",
        "doubtful": "Gbu(G) proves a sequent that it covers, so it is wrong if it means what it does in FRJ(G)",
        "untested": "the budget for testing claims ran out",
    }
    return [f"Marked {mark}: {plural(counts[mark], 'fact')}; {meanings[mark]}." for mark in meanings if counts[mark]]


def mark_of(solution: Solution, sequent: Sequent) -> str:
    return solution.remarks.marks.get(sequent.key, "")
