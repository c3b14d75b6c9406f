"""A proof as a Coq theorem with an explicit term: no automation, no axioms, no imports."""

import re
from collections import Counter

from ..frj.bsearch import to_g3i
from ..logic.formula import FALSE, Formula
from ..logic.proof import G3I, GBU, Proof
from ..solve.solution import Solution
from ..syntax.printer import ASCII, TRUE, Notation, Printer
from .sequents import contexts
from .summary import heading, summary

_DEPTH = 30  # Of a term, beyond which a part becomes a lemma: Coq's parser recurses.
# A name of one letter, perhaps with digits and primes, is no keyword in any version of Coq. `_` is added to others.
_SAFE = re.compile(r"[A-Za-z][0-9_']*")


def _comment(text: str) -> str:
    """Nothing in it can end the comment or open a string."""
    return "(* " + re.sub(r"[^ -~]|[*\"]", lambda match: f"<U+{ord(match[0]):04X}>", text) + " *)"


def _identifiers(formula: Formula) -> dict[str, str]:
    """Our own identifiers have two letters or more and end in a digit, so none of these can be taken for one."""
    identifiers = {name: name for name in formula.names.values() if _SAFE.fullmatch(name)}
    for number, name in enumerate(formula.names.values()):
        if name not in identifiers:
            identifiers[name] = f"{name}_" if re.fullmatch(r"[A-Za-z]{2}[A-Za-z0-9_']*", name) else f"atom{number}"
    return identifiers


def render(solution: Solution) -> str:
    formula, proof = solution.formula, solution.proof
    if not formula or not proof:
        return f"{_comment(f'No theorem: the verdict is {heading(solution)}.')}\n{_comment(summary(solution))}\n"
    identifiers = _identifiers(formula)
    symbols = ASCII.symbols | {"not": "~ ", "and": " /\\ ", "or": " \\/ ", FALSE: "False", TRUE: "(False -> False)"}
    notation = Notation(symbols, identifiers.__getitem__, "Part{1}", strict=True)
    printer = Printer(formula, notation, 40)
    lemmas, term = _terms(printer, to_g3i(formula, proof) if proof.calculus == GBU else proof)
    statement = printer.whole(2000)
    lines = ["Section Frjlog."]
    lines += (
        f"Variable {new} : Prop.{'' if new == name else ' ' + _comment(name)}" for name, new in identifiers.items()
    )
    lines += (f"Definition {name} : Prop := {text}." for name, text in printer.legend(parts_first=True))
    lines += [*lemmas, "", f"Theorem goal : {statement}.", "Proof.", f"exact ({term}).", "Qed.", "End Frjlog.", ""]
    return "\n".join([*lines, "Print Assumptions goal.", ""])


def _terms(printer: Printer, proof: Proof) -> tuple[list[str], str]:
    """Lemmas for the steps that are shared or deep, and the term of the last. The hypothesis f is `hyp{f}`."""
    assert proof.calculus == G3I
    nodes = printer.formula.nodes
    needs = contexts(printer, proof, float("inf")) or []
    uses = Counter(p for step in proof.steps for p in step.premises)
    terms: list[str] = []
    depths: list[int] = []
    lemmas = []
    for n, (rule, right, premises, main, _, _) in enumerate(proof.steps):
        _, a, b = nodes[right if main is None else main]
        x, y = [*(terms[p] for p in premises), "", ""][:2]
        match rule:
            case "ax":
                term = f"hyp{right}"
            case "l-false":
                term = f"match hyp{main} return {printer(right)} with end"
            case "l-and":
                term = f"match hyp{main} with conj hyp{a} {'_' if a == b else f'hyp{b}'} =>\n{x} end"
            case "l-or":
                term = f"match hyp{main} with\n| or_introl hyp{a} => {x}\n| or_intror hyp{b} => {y} end"
            case "l-imp":
                term = f"let hyp{b} : {printer(b)} := hyp{main} ({x}) in\n{y}"
            case "r-and":
                term = f"@conj ({printer(a)}) ({printer(b)})\n({x})\n({y})"
            case "r-or":
                side = "l" if proof.steps[premises[0]].right == a else "r"
                term = f"@or_intro{side} ({printer(a)}) ({printer(b)}) ({x})"
            case _:
                term = f"fun hyp{a} : {printer(a)} =>\n{x}"
        depth = 1 + max((depths[p] for p in premises), default=0)
        if premises and uses[n] and (uses[n] > 1 or depth > _DEPTH):
            binders = "".join(f" (hyp{f} : {printer(f)})" for f in sorted(needs[n]))
            lemmas += ["", f"Lemma step{n}{binders} : {printer(right)}.", "Proof.", f"exact ({term}).", "Qed."]
            term, depth = " ".join([f"step{n}", *(f"hyp{f}" for f in sorted(needs[n]))]), 1
        terms.append(term)
        depths.append(depth)
    return lemmas, terms[-1]
