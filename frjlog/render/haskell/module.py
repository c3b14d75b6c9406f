"""A module with a total function of the type that was asked for; or with the reason why there is none."""

import re

from ...logic.proof import Proof, check_proof
from ...provers.thrifty import thrifty_proof
from ...runtime.trampoline import run
from ...solve.answers import INVALID
from ...solve.solution import Solution
from ...syntax.reading import Reading
from ...syntax.source import InputError, printable
from ..summary import heading, logic_lines, summary
from ..terms import terms_of
from ..text.page import Page, one_line
from .expressions import Elaboration
from .types import Types, is_name
from .writer import Writer

_HEADER = "module Program where"
# Those of its names that people give to such programs. Unless it is hidden, a use of the name would be ambiguous.
_PRELUDE = ("id", "const", "flip", "curry", "uncurry", "fst", "snd", "either", "maybe", "map", "fmap", "pure", "return")
_OPERATORS = ("(.)", "($)", "(>>=)", "(<*>)", "(<$>)")


def render(solution: Solution) -> str:
    table, proof = solution.table, solution.proof
    if not table or not proof or proof.instances or not solution.certified:
        return "".join(f"-- {printable(line)}\n" for line in _why_not(solution)) + f"{_HEADER}\n"
    if not isinstance(proof, Proof):
        raise InputError("error: a program is read from a proof in G3i, and this one is clausal; use --proof g3i")
    reading = solution.reading or Reading(table)
    operator = re.fullmatch(r"\((?!(?:--+|->|<-|=>|\.\.|[=|\\@~])\))[!#$%&*+./<=>?@\\^|~-]+\)", reading.name)
    name = reading.name if operator or is_name(reading.name) else "goal"
    if not solution.logic.minimal and (thrifty := thrifty_proof(table)):
        check_proof(table, proof := thrifty)
    types = Types(table, reading.type)
    elaboration = Elaboration(terms_of(table, proof), types, "part" if name.startswith("step") else "step")
    body, writer = run(elaboration.whole()), Writer(types, elaboration.rests, {name})
    goal, synonyms = types.spelled()
    lines = [f"{name} :: {goal}", *writer.equations(name, body)]
    for helper in elaboration.helpers.values():
        lines += ["", *writer.equations(*helper)]
    if name == "absurd":  # Then the library's needs its full name.
        lines[1:] = (re.sub(r"(?<=[ (])absurd\b", "Data.Void.absurd", line) for line in lines[1:])
    imported = ["Void"] * any("Void" in text for text in [goal, *synonyms]) + ["absurd"] * (
        "absurd" in writer.mentioned
    )
    imports = [f"import Data.Void ({', '.join(imported)})"] * bool(imported)
    imports += [f"import Prelude hiding ({name})"] * (name in _PRELUDE + _OPERATORS)
    imports += [""] * bool(imports)
    return "\n".join([_HEADER, "", *imports, *synonyms, *[""] * bool(synonyms), *lines, ""])


def _why_not(solution: Solution) -> list[str]:
    table, model = solution.table, solution.model
    if solution.verdict == INVALID and solution.formula and table and model:
        page = Page(table, full=True)
        lines = [f"No such program exists: {one_line(solution.formula)} is invalid.", summary(solution)]
        return [*lines, *logic_lines(solution), *page.model(model), *page.why(model), *page.legend()]
    if solution.certified:
        return ["No program: the proof needs axioms, which no total function gives.", *logic_lines(solution)]
    return [f"No program: the verdict is {heading(solution)}.", summary(solution), *logic_lines(solution)]
