"""The sentences about a result that every format shares."""

from ..logic.kripke import ANY, Frames, Model
from ..logic.proof import Proof
from ..solve.answers import (
    UNKNOWN,
    Incomplete,
    Proved,
    Refuted,
    Stopped,
    Unrefuted,
    Unsound,
)
from ..solve.solution import Solution
from ..syntax.source import printable
from .sequents import CALCULI, label, plural


def heading(solution: Solution) -> str:
    if solution.verdict == UNKNOWN:
        return f"unknown ({solution.reason})"
    return solution.verdict if solution.certified else f"{solution.verdict} (not certified)"


def size(model: Model) -> str:
    return f"{plural(len(model.worlds), 'world')}, height {model.height()}"


def _on(frames: Frames) -> str:
    return "" if frames == ANY else f" on {frames} frames"


def checked(certificate: Model | Proof, frames: Frames) -> str:
    if isinstance(certificate, Model):
        return f"Countermodel{_on(frames)}, checked: {size(certificate)}"
    return f"Proof in {CALCULI[certificate.calculus]}, checked: {plural(len(certificate.steps), 'step')}"


def summary(solution: Solution) -> str:
    rules, frames = printable(solution.rules.name), _on(solution.rules.frames)
    match solution.answer:
        case Refuted(countermodel, least=least, fewest_worlds=fewest):
            classical = "" if least is None else "Classically valid. " if least else "Not classically valid. "
            lowest = " (the least possible)" * solution.least_height
            end = {
                True: ". No countermodel has fewer worlds.",
                False: ". Not proved to have the fewest worlds.",
                None: "",
            }
            return f"{classical}{checked(countermodel.model, countermodel.frames)}{lowest}{end[fewest]}"
        case Proved(theorem):
            return checked(theorem.proof, solution.rules.frames)
        case Unrefuted():
            return (
                f"No countermodel{frames}. This rests on saturation with {rules} alone: the formula has no IPL proof."
            )
        case Unsound():
            return (
                f"The rule set {rules} is unsound. It refutes the goal, but the model of its derivation fails the check"
            )
        case Incomplete(missed):
            how = " under a focus" if solution.remarks.stuck else ""
            return (
                f"The rule set {rules} is incomplete{how}."
                f" It missed this countermodel{frames}, checked: {size(missed.model)}"
            )
        case Stopped("budget"):
            return (
                f"The rule set {rules} refutes nothing here, but it may be incomplete, and the search for a"
                f" countermodel{frames} without it ran out of budget."
            )
        case Stopped():
            return _limit(solution)


def _limit(solution: Solution) -> str:
    limit = "time limit (--timeout)" if solution.reason == "timeout" else "memory limit (--memory)"
    text = f"The {limit} was reached."
    if busiest := solution.statistics.busiest():
        clause, tally = busiest
        name = f"The rule {clause.name}" if clause.name else f"The clause {label(clause)}"
        done = f"produced most: {plural(tally.conclusions, 'conclusion')}"
        if not tally.conclusions:
            done = f"made {tally.attempts:,} attempts without a conclusion"
        text += f" {name} ({clause.place}) {done}."
    return text
