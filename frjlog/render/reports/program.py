"""The Datalog program for one goal, and a rule set with what it changes."""

from collections.abc import Iterator

from ...datalog.program import MAKING, Printed
from ...frj.builtins import VOCABULARY, compile_goal
from ...frj.derivation import decode
from ...frj.ruleset import RuleSet
from ...goal.numbering import Goal
from ...logic.certificate import FORMAT
from ...logic.formula import Formula
from ...runtime.budget import Meter
from ...syntax.plain.printer import Printer
from ...syntax.source import printable
from ..json import result as json_result
from ..text.page import one_line


class Compiled:
    """Subformulas go by their index in the formula's table, as in JSON results."""

    def __init__(self, formula: Formula, rules: RuleSet) -> None:
        self._goal, self._rules = Goal(formula, rules.logic.minimal), rules
        builtins = compile_goal(self._goal, Meter())
        used = {literal.name for clause in rules.program.clauses for literal in clause.body} | {"goal"}
        self.constants = {name: self._goal.indexes(builtins.values[name]) for name in VOCABULARY.constants}
        if not rules.logic.modal:
            del self.constants["$boxes"]
        self.facts = {
            name: [[decode(self._goal, *pair) for pair in zip(types, row, strict=True)] for row in builtins.rows(name)]
            for name, types in VOCABULARY.relations.items()
            if name in used
        }

    def text(self) -> str:
        return "\n".join(self._lines()) + "\n"

    def _lines(self) -> Iterator[str]:
        formula = self._goal.formula
        printer, (left, right) = Printer(formula), formula.polarities()
        yield f"% {printable(self._rules.name)}, compiled for G = {one_line(formula)}\n"
        yield "% Subformulas. L marks the left ones and R the right ones."
        for f, (kind, a, b) in enumerate(formula.nodes):
            short = printer.length(f) <= 70 or a < 0
            text = printer.define(f) if short else f"#{a}{printer.notation.symbols[kind]}#{b}" if b >= 0 else f"□#{a}"
            yield f"% {f:>{len(str(len(formula)))}}  {' L'[left[f]]}{' R'[right[f]]}  {text}"
        yield "\n% Constants."
        yield from (f"{name} = {_term(value)}." for name, value in self.constants.items())
        yield "\n% Facts, of the compiled relations that the clauses read."
        for name, rows in self.facts.items():
            yield from [f"{name}({', '.join(map(_term, row))})." for row in rows] or [f"% {name} is empty."]
        yield "\n% Clauses."
        yield from map(printable, str(self._rules.program).split("\n"))

    def json(self) -> str:
        formula = self._goal.formula
        return json_result.dumps({
            "format": FORMAT, "rules": self._rules.name, "formulas": json_result.formulas(formula),
            "goal": formula.root, "constants": self.constants, "facts": self.facts,
            "clauses": str(self._rules.program).split("\n"),
        })  # fmt: skip


def _term(value: int | list[int]) -> str:
    return str(value) if isinstance(value, int) else "{" + ", ".join(map(str, value)) + "}"


def description(rules: RuleSet) -> str:
    """The first line of the file, if that is a comment."""
    first = rules.loaded.files[0].text.lstrip().partition("\n")[0]
    return printable(first.lstrip("% ")) if first.startswith("%") else ""


def show(rules: RuleSet, flat: bool) -> str:
    """Still a rule file: what is said about it is in comments."""
    files = rules.loaded.files
    lines = (str(rules.program) if flat else files[0].text.rstrip()).expandtabs(4).split("\n")
    if len(files) > 1:
        lines += ["", f"% {files[0].name} extends {', which extends '.join(file.name for file in files[1:])}, and"]
        lines += [f"%   {verb} {what}" for verb, what in rules.loaded.changes] or ["%   changes nothing"]
    return "\n".join(map(printable, lines)) + "\n"


def template(name: str, parent: RuleSet, reference: str) -> str:
    """A file that behaves as its parent, with the parent's rules in comments, ready to be changed."""
    lines = [
        f"% {printable(name)}: a variant of {printable(parent.name)}.",
        "",
        f".extends {reference}",
        "",
        "% To replace a rule, copy it from below without the %, and edit it. A rule with a new name is added.",
        "% To remove a rule, write  .drop NAME",
        "",
    ]
    for clause in parent.program.statements:
        if isinstance(clause, Printed):
            start = clause.place.file.text.rfind("rule", 0, clause.place.offset)
            lines += [
                *(f"% {printable(line)}" for line in clause.place.file.text[start : clause.span[1]].split("\n")),
                "",
            ]
        elif getattr(clause, "kind", "") in ("rule", *MAKING):
            head, _, body = printable(str(clause)).partition(" :- ")
            lines += [f"% {head} :-", f"%     {body}"] if body else [f"% {head}"]
    return "\n".join(lines) + "\n"
