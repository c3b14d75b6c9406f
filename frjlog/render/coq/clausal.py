"""A clausal proof as Coq terms.

The clause A1, ..., An ⇒ B1, ..., Bm is a function of any proposition `Any0`, of `hyp : Ai` for each i, and of
`nay : Bj -> Any0` for each j, that gives `Any0`. So each premise of a unit propagation is one application.
"""

from collections.abc import Sequence

from ...logic.clausal import ClausalProof, Inference, spine
from ...logic.formula import AND, FALSE, IMP, OR
from ...syntax.plain.printer import TRUE, Printer
from .large import lemma

TRIVIAL = "Logic.I"  # An atom may be named I.


def is_true(printer: Printer, f: int | None) -> bool:
    """Whether it is printed as Coq's `True`, which has other proofs than ⊥ → ⊥."""
    return f is not None and printer.notation.symbols[TRUE] == "True" and printer.view(f)[0] == TRUE


def clausal_terms(printer: Printer, proof: ClausalProof) -> tuple[list[str], str]:
    """A lemma for each step, and the term of the goal. The given formula f is `hyp{f}` there."""
    hypotheses, conclusion = spine(printer.formula)
    last = printer.formula.root
    for _ in hypotheses[1:]:
        last = printer.formula.nodes[last][2]
    if is_true(printer, last):
        return [], "fun _ =>\n" * (len(hypotheses) - 1) + TRIVIAL
    # A lemma takes the given formulas that it rests on as one more kind of hypothesis.
    clauses: list[list[int]] = []
    lemmas = []
    for n, step in enumerate(proof.steps):
        given = step.clause if step.rule == "given" else ()
        inherited = {f for p in step.premises for f in clauses[p] if f < 0 and f not in proof.steps[p].clause}
        clauses.append(sorted({*step.clause, *inherited, *(~f for f in given)}))
        binders = [(f"hyp{~f}", printer(~f)) if f < 0 else (f"nay{f}", f"({printer(f)}) -> Any0") for f in clauses[n]]
        statement = [("Any0", "Prop"), *binders]
        lemmas += lemma(f"step{n}", statement, "Any0", _term(printer, proof, step, clauses))
    assumed = "".join(f"fun hyp{f} : {printer(f)} =>\n" for f in hypotheses)
    return lemmas, assumed + _concluding(printer, len(clauses) - 1, clauses, conclusion)


def _applied(step: int, clauses: Sequence[Sequence[int]], result: str = "Any0") -> str:
    return " ".join([f"step{step}", result, *(f"hyp{~f}" if f < 0 else f"nay{f}" for f in clauses[step])])


def _concluding(printer: Printer, step: int, clauses: Sequence[Sequence[int]], right: int) -> str:
    """The formula `right`, from a clause with nothing else on its right."""
    return f"let nay{right} := fun it0 : {printer(right)} => it0 in {_applied(step, clauses, f'({printer(right)})')}"


def _term(printer: Printer, proof: ClausalProof, step: Inference, clauses: Sequence[Sequence[int]]) -> str:
    if step.rule == "given":
        return "nay{0} hyp{0}".format(*step.clause)
    if step.main is None:
        return _propagation(printer, proof, step, clauses)
    f, (kind, a, b) = step.main, printer.formula.nodes[step.main]
    if is_true(printer, f):
        return f"nay{f} {TRIVIAL}" if f in step.clause else f"nay{b} hyp{a}"
    if step.rule == "r-imp":
        return f"nay{f} (fun hyp{a} : {printer(a)} => {_concluding(printer, step.premises[0], clauses, b)})"
    if f in step.clause:
        side = "l" if ~a in step.clause else "r"
        made = {AND: f"conj hyp{a} hyp{b}", OR: f"or_intro{side} hyp{a if side == 'l' else b}", IMP: f"fun _ => hyp{b}"}
        return f"nay{f} ({made[kind]})"
    return {
        AND: f"nay{a} (proj1 hyp{f})" if a in step.clause else f"nay{b} (proj2 hyp{f})",
        OR: f"or_ind nay{a} nay{b} hyp{f}",
        IMP: f"nay{b} (hyp{f} hyp{a})",
        FALSE: f"False_ind Any0 hyp{f}",
    }[kind]


def _propagation(printer: Printer, proof: ClausalProof, step: Inference, clauses: Sequence[Sequence[int]]) -> str:
    false, opening, closing = set(step.clause), [], []
    for premise in step.premises:
        applied, open_literals = _applied(premise, clauses), proof.steps[premise].clause - false
        if not open_literals:
            break
        (f,) = open_literals
        false.add(~f)
        if f < 0:
            opening.append(f"let nay{~f} := fun hyp{~f} : {printer(~f)} => {applied} in\n")
        else:
            opening.append(f"let nay{f} := fun hyp{f} : {printer(f)} =>\n")
            closing.append(f" in\n{applied}")
    else:
        applied = "nay{0} hyp{0}".format(min(f for f in false if f >= 0 and ~f in false))
    return "".join([*opening, applied, *reversed(closing)])
