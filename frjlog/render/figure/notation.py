"""Terms, facts and conditions of one statement in mathematical signs."""

import re
from collections.abc import Mapping

from ...datalog.check import variable_types
from ...datalog.program import DERIVING, FOCUS, FORMULA, SET, Clause, Literal, Program, Term, is_wildcard
from ...frj.builtins import IRREGULAR, REGULAR
from .styles import Style

_GREEK = {"G": "Γ", "S": "Σ", "T": "Θ", "L": "Λ", "D": "Δ"}  # The letters of the paper, for sets.
_CONNECTIVES = {"and": " ∧ ", "or": " ∨ ", "imp": " ⊃ "}
SIGNS = {
    "+": " ∪ ", "-": " ∖ ", "&": " ∩ ",
    "<=": " ⊆ ", "≤": " ≤ ", "<": " < ", "=": " = ", "!=": " ≠ ", "in": " ∈ ", "not in": " ∉ ",
}  # fmt: skip
_STANDARD = {REGULAR: ("gamma", " ⇒ ", "right"), IRREGULAR: ("sigma", " ; ", "theta", " → ", "right")}
# A number is that argument, a word in brackets is prose, a word with a capital a name, and the rest are signs.
_BUILT_IN = {
    "goal": "0 = G",
    "left": "0 ∈ Sl(G)",
    "right": "0 ∈ Sr(G)",
    "prime": "0 ∈ Prime",
    "member": "0 ∈ 1",
    "subset": "0 ⊆ 1",
    "successor": "1 = 0 + One",
    "conjunct": "1[ is a conjunct of ]0",
    "minimal_support": "3 ⊆ 2[ minimal with ]0 ∈ Cl(1 ∪ 3)",
    "maximal_avoiding": "2 ⊆ 1[ maximal with ]0 ∉ Cl(2)",
    "antecedent": "2[ is antecedent ]1 = 0 + One[, of ]3",
    "right_step": "2[ is right subformula ]1 = 0 + One[, antecedent of ]3",
    "last_step": "0[ is the number of antecedents]",
    "last_right_step": "0[ is the number of right subformulas]",
    **{f"{side}_box": f"0 = □1 ∈ S{side[0]}(G)" for side in ("left", "right")},
    **{
        f"{side}_{kind}": f"0 = 1{sign}2 ∈ S{side[0]}(G)"
        for side in ("left", "right")
        for kind, sign in _CONNECTIVES.items()
    },
}


class Notation:
    def __init__(
        self, style: Style, program: Program, clause: Clause | None = None, types: Mapping[str, str] | None = None
    ) -> None:
        self._style, self._program = style, program
        self._types = variable_types(program, clause) if clause else types or {}
        self._shapes: dict[str, tuple[str, bool]] = {}  # What to write for a variable, and whether it is compound.
        self._wildcards: dict[str, str] = {}
        self.absorbed: dict[Literal, str] = {}  # Literals that became shapes, each with what is left to say of it.
        for literal in clause.body if clause and clause.kind in DERIVING else ():
            self._absorb(literal)

    def _absorb(self, literal: Literal) -> None:
        """C with right_or(C, A, B) is written A ∨ B, as in a textbook."""
        sign, index, name = self._style.sign, self._style.index, self._style.name
        if (
            literal.op != "atom"
            or any(arg.op != "var" for arg in literal.args)
            or literal.name in self._program.relations
        ):
            return
        whole, *parts = literal.args
        if len({arg.name for arg in literal.args}) < len(literal.args) or self._written(whole):
            return
        side, _, kind = literal.name.partition("_")
        if side in ("left", "right") and kind in _CONNECTIVES:
            self._shapes[whole.name] = sign(_CONNECTIVES[kind]).join(map(self._operand, parts)), True
            self.absorbed[literal] = ""
        elif literal.name in ("left_box", "right_box"):
            self._shapes[whole.name] = sign("□") + self._operand(parts[0]), False
            self.absorbed[literal] = ""
        elif literal.name == "conjunct" and not self._written(parts[0]) and "k" not in self._shapes:
            base = self.term(parts[0])
            self._shapes["k"] = name("k"), False
            self._shapes[parts[0].name] = index(base, name("k")), False
            self._shapes[whole.name] = index(base, "1") + sign(" ∧ ") + index(base, "2"), True
            self.absorbed[literal] = name("k") + sign(" ∈ ") + sign("{1, 2}")

    def _written(self, variable: Term) -> bool:
        """Whether it has a shape, or stands in one."""
        return any(variable.name == arg.name for literal in self.absorbed for arg in literal.args)

    def _variable(self, variable: Term) -> str:
        style, text = self._style, str(variable)
        if variable.name in self._shapes:
            return self._shapes[variable.name][0]
        if is_wildcard(variable):
            return style.words("_") if self._types.get(variable.name) != FORMULA else self._unnamed(variable)
        stem, digits, primes = found.groups() if (found := re.fullmatch(r"(.*?)([0-9]*)('*)", text)) else (text, "", "")
        taken = {name.rstrip("0123456789'") for name in self._types}
        if self._types.get(variable.name) == SET and stem in _GREEK and _GREEK[stem] not in taken:
            stem = _GREEK[stem]
        return (style.index(style.name(stem), digits) if digits else style.name(stem)) + primes

    def _unnamed(self, wildcard: Term) -> str:
        free = (letter for letter in "ABXYZ" if letter not in self._types and letter not in self._wildcards.values())
        if wildcard.name not in self._wildcards:
            self._wildcards[wildcard.name] = next(free, "_")
        return self._style.name(self._wildcards[wildcard.name])

    def _operand(self, term: Term) -> str:
        compound = term.op in ("+", "-", "&") or self._shapes.get(term.name, ("", False))[1]
        return f"({self.term(term)})" if compound else self.term(term)

    def constant(self, name: str) -> str:
        style = self._style
        gamma = style.bar(style.name("Γ"))
        return {
            "$atoms": style.index(gamma, style.name("At"), above=True),
            "$implications": style.index(gamma, style.sign("⊃"), above=True),
            "$hypotheses": style.name("Hyp"),
            "$boxes": style.name("Box"),
            "$primes": style.name("Prime"),
            "$false": style.index(style.sign("{⊥}"), style.name("G")),
            FOCUS: style.name("Ω"),
        }[name]

    def term(self, term: Term) -> str:
        sign, args = self._style.sign, term.args
        match term.op:
            case "var":
                return self._variable(term)
            case "const":
                return self.constant(term.name)
            case "number":
                return term.name
            case "set":
                return sign("{") + sign(", ").join(map(self.term, args)) + sign("}") if args else sign("∅")
            case "call" if term.name == "size":
                return sign("|") + self.term(args[0]) + sign("|")
            case "call" if term.name == "boxed":
                return sign("□") + self._operand(args[0])
            case "call":
                return f"{self._style.name('Cl')}({self.term(args[0])})"
        if [arg.name for arg in args] == ["$atoms", "$implications"] and term.op == "+":
            return self._style.bar(self._style.name("Γ"))
        parts = [
            self.term(arg) if arg.op == term.op != "-" or self._is_whole(arg) else self._operand(arg) for arg in args
        ]
        return sign(SIGNS[term.op]).join(parts)

    @staticmethod
    def _is_whole(term: Term) -> bool:
        return term.op == "+" and [arg.name for arg in term.args] == ["$atoms", "$implications"]

    def _side(self, term: Term) -> str:
        """A set as one side of a sequent, with commas for unions."""
        if term.op == "+" and not self._is_whole(term):
            return self._style.sign(", ").join(map(self._side, term.args))
        if term.op == "set":
            return self._style.sign(", ").join(map(self.term, term.args)) or self._style.sign("·")
        return self.term(term)

    def fact(self, literal: Literal) -> str:
        style, relation = self._style, self._program.relations[literal.name]
        by_column = dict(zip(relation.columns, literal.args, strict=True))
        if show := self._program.shows.get(literal.name):
            values = {variable.name: arg for variable, arg in zip(show.head.args, literal.args, strict=True)}
            return "".join(
                self._side(values[piece]) if i % 2 else style.words(piece)
                for i, piece in enumerate(show.pieces())
                if piece
            )
        pieces = _STANDARD.get(literal.name, ())
        sequent = "".join(
            style.sign(piece) if i % 2 else self._side(by_column[piece]) for i, piece in enumerate(pieces)
        )
        others = style.sign(", ").join(self.term(arg) for column, arg in by_column.items() if column not in pieces)
        return (
            sequent + f"{style.sign(' [')}{others}]" * bool(others)
            if pieces
            else f"{style.words(literal.name)}({others})"
        )

    def condition(self, literal: Literal) -> str:
        style = self._style
        if literal.op in SIGNS:
            return style.sign(SIGNS[literal.op]).join(map(self.term, literal.args))
        pieces = [style.words("not: ")] * (literal.op == "not")
        wording = _BUILT_IN[literal.name]
        if is_wildcard(literal.args[-1]):
            wording = wording.partition("[, ")[0]  # The afterthought is about that argument.
        for piece in re.findall(r"\[[^]]*\]|[A-Z][a-z]*|[0-9]|[^\[A-Z0-9]+", wording):
            if piece.isdigit():
                pieces.append(self.term(literal.args[int(piece)]))
            elif piece.isalpha():
                pieces.append("1" if piece == "One" else style.name(piece))
            else:
                pieces.append(style.words(piece[1:-1]) if piece[0] == "[" else style.sign(piece))
        return "".join(pieces)
