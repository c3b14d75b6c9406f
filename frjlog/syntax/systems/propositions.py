"""Propositions of Coq, Lean and Isabelle, with each system's own binding and grouping."""

import re
from typing import NamedTuple

from ...logic.formula import AND, FALSE, IMP, OR, Builder
from ...runtime.lalr import Token
from ..plain.atoms import read_atom
from ..plain.diagnose import PROPOSITIONAL, QUANTIFIERS, both_readings, unknown_word
from ..plain.letters import TO_GREEK
from ..plain.printer import IFF, NOT, TRUE
from ..source import InputError, Source, printable
from .prefix import connect
from .statements import Span

_UNEQUAL, _RULE = "unequal", "rule"  # The latter is Isabelle's ⟹, which alone can follow ⟦ ⟧.
_LEFT, _RIGHT, _NONE = "left", "right", "none"


class _Operator(NamedTuple):
    kind: str
    strength: int = 0
    grouping: str = _RIGHT


def _table(*rows: tuple[str, _Operator]) -> dict[str, _Operator]:
    return {spelling: operator for spellings, operator in rows for spelling in spellings.split()}


# Tightest first. The numbers are Lean's and Isabelle's own, and for Coq 100 less its levels.
_TABLES = {
    "coq": _table(
        ("~ ¬ not", _Operator(NOT, 25)),
        ("/\\ ∧", _Operator(AND, 20)),
        ("\\/ ∨", _Operator(OR, 15)),
        ("<-> ↔", _Operator(IFF, 5, _NONE)),
        ("-> →", _Operator(IMP, 1)),
        ("False", _Operator(FALSE)),
        ("True", _Operator(TRUE)),
    ),
    "lean": _table(
        ("¬ Not not", _Operator(NOT, 40)),
        ("∧ /\\", _Operator(AND, 35)),
        ("∨ \\/", _Operator(OR, 30)),
        ("→ ->", _Operator(IMP, 25)),
        ("↔ <->", _Operator(IFF, 20, _NONE)),
        ("False false ⊥", _Operator(FALSE)),
        ("True true ⊤", _Operator(TRUE)),
    ),
    "isabelle": _table(
        ("=", _Operator(IFF, 50, _LEFT)),
        (r"≠ ~= \<noteq>", _Operator(_UNEQUAL, 50, _LEFT)),
        (r"¬ ~ \<not>", _Operator(NOT, 40)),
        (r"∧ & \<and>", _Operator(AND, 35)),
        (r"∨ | \<or>", _Operator(OR, 30)),
        (r"⟶ --> \<longrightarrow>", _Operator(IMP, 25)),
        (r"⟷ <-> \<longleftrightarrow>", _Operator(IFF, 25)),
        (r"≡ == \<equiv>", _Operator(IFF, 2, _NONE)),
        (r"⟹ ==> \<Longrightarrow>", _Operator(_RULE, 1)),
        (r"False ⊥ \<bottom>", _Operator(FALSE)),
        (r"True ⊤ \<top>", _Operator(TRUE)),
    ),
}
_PREMISES = {"⟦": "⟧", "[|": "|]", r"\<lbrakk>": r"\<rbrakk>"}
_SYMBOL = r"\\<\^?[A-Za-z]+>"
_SUBSCRIPT = r"(?:\\<\^i?sub>|⇩)"
_WORDS = {AND: "and", OR: "or", NOT: "not", IMP: "implies", IFF: "iff", FALSE: "false", TRUE: "true"}
_FOREIGN = {"&": AND, "&&": AND, "|": OR, "||": OR, "!": NOT, "=>": IMP, "⇒": IMP, "<=>": IFF} | {
    spelling: operator.kind
    for table in _TABLES.values()
    for spelling, operator in table.items()
    if operator.kind in _WORDS and spelling not in ("=", "==")
}


def isabelle_name(text: str) -> str:
    text = re.sub(r"\\<([A-Za-z]+)>", lambda match: TO_GREEK.get("\\" + match[1], match[0]), text)
    return re.sub(_SUBSCRIPT, "", re.sub(_SUBSCRIPT, "_", text, count=1))


class Propositions:
    """Operator precedence with two stacks, so that no nesting is too deep."""

    def __init__(self, source: Source, system: str, builder: Builder, bound: frozenset[str]) -> None:
        self._source, self._system, self._builder, self._bound = source, system, builder, bound
        self._table = _TABLES[system]
        self._brackets = {"(": ")"} | (_PREMISES if system == "isabelle" else {})
        self.has_true = False
        signs = sorted({*self._table, *_FOREIGN, *_PREMISES, *_PREMISES.values()}, key=lambda s: (-len(s), s))
        spelled = "|".join(re.escape(sign) for sign in signs if not sign.isalpha())
        word = rf"\??(?:[^\W\d]|{_SYMBOL})(?:[\w']|{_SUBSCRIPT})*" if system == "isabelle" else r"[^\W\d][\w']*"
        self._pattern = re.compile(rf"(?:\s|::\s*bool\b)*+(?:({spelled})|({word})|(\S|\Z))")
        self._operands: list[tuple[int, int]] = []  # Each with the place where it starts.
        self._waiting: list[Token] = []  # Operators and open brackets; after ⟧, a ⟹ for each premise.

    def read(self, span: Span) -> int:
        wants_operand, after_premises = True, False
        for match in self._pattern.finditer(self._source.text, *span):
            token = Token(
                "word" if match[2] else "sign", match.start(match.lastindex or 0), match[match.lastindex or 0]
            )
            operator = None if token.text in self._bound else self._table.get(token.text)
            if after_premises:
                if not operator or operator.kind != _RULE:
                    raise self._source.error(token.start, "expected ⟹ after the premises")
                after_premises = False
            elif wants_operand:
                wants_operand = not self._operand(token, operator)
            elif operator and operator.strength and operator.kind != NOT:
                self._infix(token, operator, span)
                wants_operand = True
            elif not token.text:
                if opened := self._reduce():
                    raise self._source.error(opened.start, f"this '{opened.text}' is not closed")
                break
            elif token.text in (";", *self._brackets.values()):
                wants_operand = token.text != ")"
                after_premises = wants_operand and token.text != ";"
                self._close(token)
            else:
                raise self._unexpected(token, "a connective")
        return self._operands.pop()[0]

    def _operand(self, token: Token, operator: _Operator | None) -> bool:
        """Whether the token is a whole one."""
        if token.text in self._brackets or (operator and operator.kind == NOT):
            if (
                token.text in _PREMISES
                and self._waiting
                and self._table.get(self._waiting[-1].text, _Operator("")).strength > 1
            ):
                raise self._source.error(token.start, "premises cannot stand under a connective")
            self._waiting.append(token)
            return False
        if operator and not operator.strength:
            self.has_true |= operator.kind == TRUE
            self._operands.append((connect(self._builder, operator.kind, []), token.start))
            return True
        name = isabelle_name(token.text)
        reserved = name in QUANTIFIERS or name in _FOREIGN or name in ("and", "or", "iff", "And", "Or", "Iff", "Prop")
        if token.kind != "word" or "\\" in name or (reserved and name not in self._bound):
            raise self._unexpected(token, "a formula")
        self._operands.append((self._builder.var(read_atom(name)), token.start))
        return True

    def _infix(self, token: Token, operator: _Operator, span: Span) -> None:
        self._reduce(operator.strength + (operator.grouping != _LEFT))
        before = self._waiting[-1] if self._waiting else None
        if before and operator.grouping == _NONE and self._table.get(before.text) == operator:
            raise self._source.error(
                token.start, both_readings(self._source.text, self._operands[-2][1], before, token, span.end)
            )
        self._waiting.append(token)

    def _reduce(self, least: int = 1) -> Token | None:
        """Applies the waiting operators of at least that strength. Gives what stopped it."""
        while self._waiting and (operator := self._table.get(self._waiting[-1].text)) and operator.strength >= least:
            token, arity = self._waiting.pop(), 1 if operator.kind == NOT else 2
            operands, starts = zip(*self._operands[-arity:], strict=True)
            kind = {_RULE: IMP, _UNEQUAL: IFF}.get(operator.kind, operator.kind)
            made = connect(self._builder, kind, list(operands))
            made = self._builder.neg(made) if operator.kind == _UNEQUAL else made
            self._operands[-arity:] = [(made, min(starts[0], token.start))]
        return self._waiting[-1] if self._waiting else None

    def _close(self, token: Token) -> None:
        """⟦A; B⟧ ⟹ C is read as A ⟹ ⟦B⟧ ⟹ C, and that as A ⟹ B ⟹ C."""
        opened = self._reduce()
        if not opened or (opened.text == "(") != (token.text == ")"):
            problem = f"does not match the open '{opened.text}'" if opened else "closes no bracket"
            raise self._source.error(token.start, f"'{token.text}' {problem}")
        self._waiting.pop()
        if token.text == ")":
            self._operands[-1] = self._operands[-1][0], opened.start
        else:
            self._waiting += [token._replace(text="⟹"), *[opened] * (token.text == ";")]

    def _unexpected(self, token: Token, wanted: str) -> InputError:
        system, text = self._system.capitalize(), token.text
        if text in QUANTIFIERS:
            message = unknown_word(text)
        elif text in _FOREIGN and text not in self._table:
            own = next(
                sign for sign, operator in self._table.items() if operator.kind == _FOREIGN[text] and sign != "="
            )
            message = f"in {system}, '{text}' is not how a proposition says {_WORDS[_FOREIGN[text]]}: write {own}"
        elif text.startswith("\\<") and text not in self._table and "\\" in isabelle_name(text):
            message = f"the symbol {text} is not a connective, a constant or a Greek letter"
        elif wanted == "a connective" and (token.kind == "word" or text in ("(", "=")):
            message = f"a connective is missing, or this is a term: {PROPOSITIONAL}"
        else:
            message = f"expected {wanted} of {system}, found " + (f"'{printable(text[:40])}'" if text else "the end")
        return self._source.error(token.start, message)
