"""A proof as a Coq theorem with an explicit term: no automation, no axioms, no imports."""

import re
from collections.abc import Iterable, Sequence

from ...goal.numbering import falsum_as_atom
from ...logic.clausal import ClausalProof
from ...logic.formula import FALSE, FALSUM
from ...logic.proof import Instance
from ...logic.schemes import substitution
from ...solve.solution import Solution
from ...syntax.plain.printer import ASCII, TRUE, Notation, Printer
from ...syntax.reading import Reading
from .. import terms
from ..summary import heading, logic_lines, summary
from ..text.page import to_ascii
from .clausal import TRIVIAL, clausal_terms, is_true
from .large import lemma, over_one_variable

_LARGE = 200  # Subformulas beyond which the proof is written for coqc's speed, and not for reading.
_DEPTH, _LARGE_DEPTH = 30, 3000  # Of a term, beyond which a part becomes a lemma: Coq's parser recurses.
# A name of one letter, perhaps with digits and primes, is no keyword in any version of Coq. `_` is added to others.
_SAFE = re.compile(r"[A-Za-z][0-9_']*")


def _comment(text: str) -> str:
    """Nothing in it can end the comment or open a string."""
    return "(* " + re.sub(r"[^ -~]|[*\"]", lambda match: f"<U+{ord(match[0]):04X}>", text) + " *)"


def _identifiers(names: Iterable[str]) -> dict[str, str]:
    """Our own identifiers have two letters or more and end in a digit, so none of these can be taken for one."""
    identifiers = {}
    for number, name in enumerate(dict.fromkeys(names)):
        word = re.fullmatch(r"[A-Za-z]{2}[A-Za-z0-9_']*", name)
        identifiers[name] = name if _SAFE.fullmatch(name) else f"{name}_" if word else f"atom{number}"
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
    reading = solution.reading or Reading(table)
    identifiers = _identifiers([*table.names.values(), *reading.bound])
    symbols = ASCII.symbols | {"not": "~ ", "and": " /\\ ", "or": " \\/ ", FALSE: identifiers.get(FALSUM, "False")}
    symbols[TRUE] = "True" if reading.has_true else "(False -> False)"
    printer = Printer(table, Notation(symbols, lambda name, _: identifiers[name], "Part{1}", strict=True), 40)
    large = len(table) > _LARGE
    if isinstance(proof, ClausalProof):
        lemmas, term = clausal_terms(printer, proof)
    else:
        lemmas, term = _written(printer, terms.terms_of(table, proof), large)
    schemes, term = _instantiated(printer, proof.instances, term)

    def statement(goal: str) -> str:
        return "".join(f"({scheme}) ->\n  " for scheme in schemes) + f"({goal})" if schemes else goal

    # In the order of the binder that was pasted, so that the theorem has the type of that statement.
    used = dict.fromkeys([*(solution.formula or table).names.values(), *[FALSUM] * (FALSUM in identifiers)])
    variables = {name: identifiers[name] for name in [*reading.bound, *used]}
    goal = printer.define(table.root) if large else printer.whole(2000)
    definitions = [f"Definition {name} : Prop := {text}." for name, text in printer.legend(parts_first=True)]
    inner: list[str] = []
    outer = [*definitions, *lemmas]
    if large:
        main = ["", f"Lemma main0 : {statement(goal)}.", "Proof.", f"exact ({term}).", "Qed."]
        inner, term = over_one_variable([identifiers[name] for name in used], [*outer, *main])
        goal, outer = _spelled_out(Printer(table, printer.notation, 40 * _LARGE)), []
    using = f" using {' '.join(variables.values())}" * (len(variables) > len(used))
    lines = [*comments, *inner, "Section Frjlog."]
    lines += (
        f"Variable {identifier} : Prop.{'' if identifier == name else ' ' + _comment(name or 'false')}"
        for name, identifier in variables.items()
    )
    lines += [*outer, "", f"Theorem goal : {statement(goal)}.", f"Proof{using}.", f"exact ({term}).", "Qed."]
    return "\n".join([*lines, "End Frjlog.", "", "Print Assumptions goal.", ""])


def _spelled_out(printer: Printer) -> str:
    """The goal, with names only where sharing would make it far longer than its table."""
    goal = printer.whole(100 * len(printer.formula))
    return "".join(f"let {name} := {text} in\n" for name, text in printer.legend(parts_first=True)) + goal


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


def _written(printer: Printer, extracted: Sequence[terms.Term], large: bool) -> tuple[list[str], str]:
    """Lemmas for the steps that are shared or deep, and the term of the last. The hypothesis f is `hyp{f}`."""
    texts: list[str] = []
    depths: list[int] = []
    lemmas = []
    for n, (kind, right, main, a, b, premises, needs, uses) in enumerate(extracted):
        x, y = [*(texts[p] for p in premises), "", ""][:2]
        match kind:
            case terms.HYPOTHESIS:
                term = f"hyp{right}"
            # Coq compiles a `match` in time that grows with all that is in scope.
            case terms.SPLIT if large:
                parts = f"({printer(a)}) ({printer(b)}) ({printer(right)})"
                term = f"@and_ind {parts} (fun hyp{a} {'_' if a == b else f'hyp{b}'} =>\n{x}) hyp{main}"
            case terms.CASES if large:
                parts = f"({printer(a)}) ({printer(b)}) ({printer(right)})"
                term = f"@or_ind {parts}\n(fun hyp{a} => {x})\n(fun hyp{b} => {y}) hyp{main}"
            case terms.ABSURD if large:
                term = f"False_ind ({printer(right)}) hyp{main}"
            case terms.APPLY if is_true(printer, main):
                term = f"let hyp{b} : False := {x} in\n{y}"
            case terms.FUNCTION if is_true(printer, right):
                term = TRIVIAL
            case terms.ABSURD:
                term = f"match hyp{main} return {printer(right)} with end"
            case terms.SPLIT:
                term = f"match hyp{main} with conj hyp{a} {'_' if a == b else f'hyp{b}'} =>\n{x} end"
            case terms.CASES:
                term = f"match hyp{main} with\n| or_introl hyp{a} => {x}\n| or_intror hyp{b} => {y} end"
            case terms.APPLY:
                term = f"let hyp{b} : {printer(b)} := hyp{main} ({x}) in\n{y}"
            case terms.PAIR:
                term = f"@conj ({printer(a)}) ({printer(b)})\n({x})\n({y})"
            case terms.LEFT | terms.RIGHT:
                side = "l" if kind == terms.LEFT else "r"
                term = f"@or_intro{side} ({printer(a)}) ({printer(b)}) ({x})"
            case _:
                term = f"fun hyp{a} : {printer(a)} =>\n{x}"
        depth = 1 + max((depths[p] for p in premises), default=0)
        if premises and uses and (uses > 1 or depth > (_LARGE_DEPTH if large else _DEPTH)):
            binders = [(f"hyp{f}", printer(f)) for f in sorted(needs)]
            lemmas += lemma(f"step{n}", binders, printer(right), term)
            term, depth = " ".join([f"step{n}", *(f"hyp{f}" for f in sorted(needs))]), 1
        texts.append(term)
        depths.append(depth)
    return lemmas, texts[-1]
