"""Sequents of all three calculi as text, for every format that shows them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ..datalog.program import FORMULA, Clause, Printed, Relation, Show
from ..frj.builtins import IRREGULAR, REGULAR, VOCABULARY
from ..frj.derivation import Sequent, Unprovable, Value
from ..logic.clausal import ClausalProof, Inference
from ..logic.formula import IMP
from ..logic.logics import Logic
from ..logic.proof import GBU, Proof, Step, principal_hypothesis, shape
from ..logic.verdicts import AnyProof
from ..solve.answers import AnyLine, AnySequent
from ..syntax.plain.printer import IFF, Printer
from ..syntax.source import printable

if TYPE_CHECKING:
    from ..sequents.rules import Sequent as PrintedSequent

CALCULI = {"gbu": "Proof in Gbu(G)", "g3i": "Proof in G3i", "clausal": "Clausal proof"}
PROOF_LABELS = {
    "ax": "Ax",
    "l-false": "L⊥",
    "l-and": "L∧",
    "l-or": "L∨",
    "l-imp": "L⊃",
    "r-and": "R∧",
    "r-or": "R∨",
    "r-imp": "R⊃",
    "r-imp-in": "R⊃∈",
    "r-imp-notin": "R⊃∉",
    "r-box": "R□",
    "given": "Given",
    "def": "Def",
    "units": "Units",
}
_MOST_CONTEXT = 2_000_000  # Hypotheses in all the steps of a proof together.


def is_tree(lines: Sequence[AnyLine]) -> bool:
    """Derivations in printed rules are drawn as trees. Those of a forward calculus share too much."""
    return bool(lines) and isinstance(lines[0].clause, Printed)


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def label(clause: Clause | Printed) -> str:
    return printable(clause.label or clause.title)


def contexts(printer: Printer, proof: Proof, most: float = _MOST_CONTEXT) -> list[frozenset[int]] | None:
    """The left side of each step: in G3i, the hypotheses that it needs. None if they are too many to write out."""
    if proof.calculus == GBU:
        return [step.left for step in proof.steps]
    from ..frj.bsearch import needed

    needs: list[frozenset[int]] = []
    for step in proof.steps:
        premises = zip(step.premises, shape(printer.formula, proof.steps, step), strict=True)
        needs.append(needed(step, ((needs[p], added) for p, (added, _) in premises)))
        if (most := most - len(needs[-1])) < 0:
            return None
    return needs


class Shown(NamedTuple):
    """A step of a proof or a derivation."""

    label: str
    premises: Sequence[int]
    sequent: str


class Symbols(NamedTuple):
    regular: str = "⇒"
    irregular: str = "→"
    empty: str = "·"
    comma: str = ", "
    semicolon: str = " ; "
    more: str = "…"
    braces: str = "{{{}}}"
    gap: str = "   "
    turnstile: str = "⊢"
    horseshoe: str = " ⊃ "
    tagged: str = "{}_{}"


class Sequents:
    """With `most`, a longer list of formulas is cut short."""

    symbols = Symbols()

    def __init__(self, printer: Printer, most: int | None = None) -> None:
        self.printer = printer
        self._most = most

    def word(self, text: str) -> str:
        return printable(text)

    def formula(self, f: int, regular: bool = True) -> str:
        """Beside the arrow of an irregular sequent, an implication needs brackets."""
        text = self.printer(f)
        return f"({text})" if not regular and self.printer.view(f)[0] in (IMP, IFF) and " " in text else text

    def formulas(self, formulas: Iterable[int], regular: bool = True) -> str:
        ordered = sorted(formulas)
        texts = [self.formula(f, regular) for f in ordered[: self._most]]
        return self.symbols.comma.join(texts + [self.symbols.more] * (len(texts) < len(ordered))) or self.symbols.empty

    def value(self, value: int | Sequence[int], kind: str) -> str:
        if isinstance(value, int):
            return self.printer(value) if kind == FORMULA else str(value)
        return self.symbols.braces.format(self.formulas(value) if value else "")

    def arrow(self, left: str, right: int, regular: bool) -> str:
        return f"{left} {self.symbols.regular if regular else self.symbols.irregular} {self.formula(right, regular)}"

    def shown(self, show: Show, relation: Relation, values: Mapping[str, Value]) -> str:
        """In the relation's own notation. A column without a value is left open."""
        columns = {
            arg.name: column
            for arg, column in zip(show.head.args, zip(relation.columns, relation.types, strict=True), strict=True)
        }
        plain = not re.search("→|->", show.template)
        texts = []
        for i, piece in enumerate(show.pieces()):
            column, kind = columns[piece] if i % 2 else ("", "")
            value = values.get(column)
            if not i % 2 or value is None:
                texts.append(self.word("_" if i % 2 else piece) if piece else "")
            elif isinstance(value, list):
                in_braces = texts[-1].endswith("{")
                texts.append(self.formulas(value, plain) if value or not in_braces else "")
            else:
                texts.append(self.formula(value, plain) if kind == FORMULA else str(value))
        return "".join(texts)

    @cached_property
    def _with_horseshoe(self) -> "Sequents":
        return type(self)(self.printer.spelling({IMP: self.symbols.horseshoe}), self._most)

    def printed(self, sequent: "PrintedSequent") -> str:
        """In the user's own signs. An empty side is left blank, as books leave it."""
        kind, symbols = sequent.kind, self.symbols
        own = self._with_horseshoe if sequent.signs.implication == "⊃" else self
        sides = (sequent.zones[: kind.left], sequent.zones[kind.left :])
        left, right = (
            symbols.semicolon.join(map(own.formulas, side)) if any(side) or side[1:] else "" for side in sides
        )
        arrow = symbols.turnstile if sequent.signs.arrow == "⊢" else symbols.regular
        return f"{left} {symbols.tagged.format(arrow, self.word(kind.tag)) if kind.tag else arrow} {right}".strip()

    def tree(self, lines: Sequence[AnyLine]) -> list[Shown]:
        return [Shown(label(line.clause), line.premises, self.line(line)) for line in lines]

    def sequent(self, sequent: AnySequent) -> str:
        if not isinstance(sequent, Sequent):
            return self.printed(sequent)
        name, values = sequent.relation.name, sequent.values()
        if sequent.show:
            return self.shown(sequent.show, sequent.relation, values)
        standard = VOCABULARY.columns.get(name, {})
        others = self.symbols.comma.join(
            f"{self.word(column)} = {self.value(values[column], kind) if column in values else self.word('_')}"
            for column, kind in zip(sequent.relation.columns, sequent.relation.types, strict=True)
            if column not in standard and (column in values or not standard)
        )
        if name not in (REGULAR, IRREGULAR):
            return f"{self.word(name)}({others})"
        *sides, right = (values[column] for column in standard)
        assert isinstance(right, int)
        left = self.symbols.semicolon.join(self.formulas(s, name == REGULAR) for s in sides if isinstance(s, list))
        return self.arrow(left, right, name == REGULAR) + (f"{self.symbols.gap}[{others}]" if others else "")

    def line(self, line: AnyLine) -> str:
        """The sequent, with its mark."""
        return self.sequent(line.sequent) + (self.symbols.gap + self.word(f"({line.mark})") if line.mark else "")

    def unprovable(self, sequent: Unprovable) -> str:
        return self.arrow(self.formulas(sequent.left, sequent.regular), sequent.right, sequent.regular)

    def step(self, step: Step, left: Iterable[int] | None) -> str:
        """Without a left side, only the formula that the rule takes apart is shown."""
        if left is not None:
            return self.arrow(self.formulas(left, step.regular), step.right, step.regular)
        own = principal_hypothesis(step)
        shown = [self.symbols.more, *([] if own is None else [self.formula(own)])]
        return self.arrow(self.symbols.comma.join(shown), step.right, True)

    def steps(self, proof: AnyProof) -> list[Shown]:
        steps: Sequence[Step | Inference] = proof.steps
        return [
            Shown(PROOF_LABELS[step.rule], step.premises, text)
            for step, text in zip(steps, self.proof(proof), strict=True)
        ]

    def clause(self, step: Inference) -> str:
        left, right = step.sides()
        return f"{self.formulas(left)} {self.symbols.regular} {self.formulas(right)}"

    def proof(self, proof: AnyProof) -> list[str]:
        if isinstance(proof, ClausalProof):
            return list(map(self.clause, proof.steps))
        lefts = contexts(self.printer, proof)
        return [self.step(step, lefts[i] if lefts else None) for i, step in enumerate(proof.steps)]


def rules_logic(logic: Logic) -> str:
    return (
        "minimal logic" if logic.minimal else f"{logic.frames} frames"
    ) + f", {plural(len(logic.axioms), 'axiom')}" * bool(logic.axioms)
