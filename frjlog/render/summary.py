"""The sentences about a result that every format shares."""

from ..logic.kripke import ANY, Frames, Model
from ..logic.proof import Proof
from ..solve.outcome import INCOMPLETE, INVALID, UNKNOWN, UNSOUND, Outcome
from ..syntax.source import printable
from .sequents import CALCULI, label, plural


def heading(outcome: Outcome) -> str:
    if outcome.verdict == UNKNOWN:
        return f"unknown ({outcome.reason})"
    return outcome.verdict if outcome.certified else f"{outcome.verdict} (not certified)"


def size(model: Model) -> str:
    return f"{plural(len(model.worlds), 'world')}, height {model.height()}"


def _on(frames: Frames) -> str:
    return "" if frames == ANY else f" on {frames} frames"


def checked(certificate: Model | Proof, frames: Frames) -> str:
    if isinstance(certificate, Model):
        return f"Countermodel{_on(frames)}, checked: {size(certificate)}"
    return f"Proof in {CALCULI[certificate.calculus]}, checked: {plural(len(certificate.steps), 'step')}"


def summary(outcome: Outcome) -> str:
    rules, model, proof = printable(outcome.rules.name), outcome.model, outcome.proof
    frames = _on(outcome.rules.frames)
    if model and outcome.verdict == INVALID:
        classical = {True: "Classically valid. ", False: "Not classically valid. ", None: ""}[outcome.classically_valid]
        fewest = {True: " No countermodel has fewer worlds.", False: " Not proved to have the fewest worlds.", None: ""}
        least = " (the least possible)" * outcome.least_height
        end = fewest[outcome.fewest_worlds]
        return f"{classical}{checked(model, outcome.rules.frames)}{least}{'.' * bool(end)}{end}"
    if proof:
        return checked(proof, outcome.rules.frames)
    if model and outcome.reason == INCOMPLETE:
        if outcome.stuck:
            return (
                f"The rule set {rules} is incomplete under a focus. It missed this countermodel, checked: {size(model)}"
            )
        return f"The rule set {rules} is incomplete. It missed this countermodel{frames}, checked: {size(model)}"
    if outcome.reason == UNSOUND:
        return f"The rule set {rules} is unsound. It refutes the goal, but the model of its derivation fails the check"
    if outcome.verdict != UNKNOWN:
        return f"No countermodel{frames}. This rests on saturation with {rules} alone: the formula has no IPL proof."
    limit = "time limit (--timeout)" if outcome.reason == "timeout" else "memory limit (--memory)"
    text = f"The {limit} was reached."
    if busiest := outcome.busiest():
        clause, tally = busiest
        name = f"The rule {clause.name}" if clause.name else f"The clause {label(clause)}"
        done = f"produced most: {plural(tally.conclusions, 'conclusion')}"
        if not tally.conclusions:
            done = f"made {tally.attempts:,} attempts without a conclusion"
        text += f" {name} ({clause.place}) {done}."
    return text
