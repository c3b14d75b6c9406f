"""A proof as a Coq theorem with an explicit term: no automation, no axioms, no imports."""

import re
from collections import Counter
from collections.abc import Sequence

from ..frj.bsearch import to_g3i
from ..goal.numbering import falsum_as_atom
from ..logic.clausal import ClausalProof
from ..logic.formula import FALSE, FALSUM, Formula
from ..logic.proof import G3I, GBU, Instance, Proof
from ..logic.schemes import substitution
from ..solve.solution import Solution
from ..syntax.printer import ASCII, TRUE, Notation, Printer
from .coq_clausal import clausal_terms
from .sequents import contexts
from .summary import heading, logic_lines, summary
from .text import to_ascii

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
    table, proof = solution.table, solution.proof
    comments = [_comment(to_ascii(line)) for line in logic_lines(solution)]
    if not table or not proof:
        return "\n".join(
            [_comment(f"No theorem: the verdict is {heading(solution)}."), _comment(summary(solution)), *comments, ""]
        )
    # In minimal logic ⊥ is a variable, so that Coq would refuse a proof by ex falso.
    table = falsum_as_atom(table) if solution.logic.minimal else table
    identifiers = _identifiers(table)
    symbols = ASCII.symbols | {"not": "~ ", "and": " /\\ ", "or": " \\/ ", FALSE: "False", TRUE: "(False -> False)"}
    notation = Notation(symbols, identifiers.__getitem__, "Part{1}", strict=True)
    if FALSUM in identifiers:
        notation.symbols[FALSE] = identifiers[FALSUM]
    printer = Printer(table, notation, 40)
    if isinstance(proof, ClausalProof):
        lemmas, term = clausal_terms(printer, proof)
    else:
        lemmas, term = _terms(printer, to_g3i(table, proof) if proof.calculus == GBU else proof)
    schemes, term = _instantiated(printer, proof.instances, term)
    statement = printer.whole(2000)
    if schemes:
        statement = "".join(f"({scheme}) ->\n  " for scheme in schemes) + f"({statement})"
    variables = [*(solution.formula or table).names.values(), *[FALSUM] * (FALSUM in identifiers)]
    lines = [*comments, "Section Frjlog."]
    lines += (
        f"Variable {identifiers[name]} : Prop.{'' if identifiers[name] == name else ' ' + _comment(name or 'false')}"
        for name in variables
    )
    lines += (f"Definition {name} : Prop := {text}." for name, text in printer.legend(parts_first=True))
    lines += [*lemmas, "", f"Theorem goal : {statement}.", "Proof.", f"exact ({term}).", "Qed.", "End Frjlog.", ""]
    return "\n".join([*lines, "Print Assumptions goal.", ""])


def _instantiated(printer: Printer, instances: Sequence[Instance], term: str) -> tuple[list[str], str]:
    """The schemes, quantified; and the term as a function of them."""
    table = printer.formula
    atoms = {
        scheme: [f for f in sorted(substitution(table, scheme, scheme) or ()) if table.names.get(f, FALSUM) != FALSUM]
        for scheme, _ in instances
    }
    lets = []
    for scheme, instance in instances:
        values = substitution(table, scheme, instance) or {}
        arguments = "".join(f" ({printer(values[atom])})" for atom in atoms[scheme])
        lets.append(f"let hyp{instance} : {printer(instance)} := scheme{scheme}{arguments} in\n")
    plain = Printer(table, printer.notation)  # A name would stand for a formula in the section's variables.
    schemes = [
        f"forall {' '.join(map(plain, bound))} : Prop, " * bool(bound) + plain(scheme)
        for scheme, bound in atoms.items()
    ]
    return schemes, "".join([*(f"fun scheme{scheme} =>\n" for scheme in atoms), *lets, term])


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
