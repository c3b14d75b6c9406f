"""Propositions of a proof assistant, with that system's own binding and grouping."""

import re
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import NamedTuple

from ...logic.formula import AND, FALSE, IMP, OR, Builder
from ...runtime.lalr import Token
from ..plain.atoms import read_atom
from ..plain.diagnose import PROPOSITIONAL, QUANTIFIERS, both_readings, unknown_word
from ..plain.printer import IFF, NOT, TRUE
from ..source import InputError, Source, printable
from .prefix import connect
from .scope import NOTATION, Abbreviation, Atom, Other, Scope, key_of

# Isabelle's: = and ≠ are for any type, and ⟹ alone can follow ⟦ ⟧.
EQUAL, UNEQUAL, RULE = "equal", "unequal", "rule"
LEFT, RIGHT, NONE = "left", "right", "none"
_APPLIED = "applied"
_PREMISES = {"⟦": "⟧", "[|": "|]", r"\<lbrakk>": r"\<rbrakk>"}
_WORDS = {AND: "and", OR: "or", NOT: "not", IMP: "implies", IFF: "iff", FALSE: "false", TRUE: "true"}
_SPELLINGS = {  # Of any system. One that this system lacks gets a hint.
    AND: r"& && /\ ∧ \<and>",
    OR: r"| || \/ ∨ \<or>",
    NOT: r"! ~ ¬ not Not \<not>",
    IMP: r"=> ⇒ -> → ⟶ --> \<longrightarrow>",
    IFF: r"<=> <-> ↔ ⟷ ≡ \<longleftrightarrow> \<equiv>",
    FALSE: r"False false ⊥ \<bottom>",
    TRUE: r"True true ⊤ \<top>",
}
_FOREIGN = {spelling: kind for kind, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_RESERVED = frozenset({*QUANTIFIERS, *_FOREIGN, "and", "or", "iff", "And", "Or", "Iff", "Prop"})


class Span(NamedTuple):
    start: int
    end: int


class Operator(NamedTuple):
    kind: str
    strength: int = 0
    grouping: str = RIGHT


def operators(*rows: tuple[str, Operator]) -> dict[str, Operator]:
    return {spelling: operator for spellings, operator in rows for spelling in spellings.split()}


class System:
    """`spelled` takes a word to one spelling of each name, and `shown` that spelling to the name of an atom."""

    def __init__(
        self,
        name: str,
        table: Mapping[str, Operator],
        word: str,
        types: str = "",
        spelled: Callable[[str], str] = str,
        shown: Callable[[str], str] = read_atom,
    ) -> None:
        self.name, self.table, self.word, self.spelled, self.shown = name, table, word, spelled, shown
        self.types = frozenset(types.split())  # Of its library. Unless they are bound again, they are no propositions.
        self.has_rules = any(operator.kind == RULE for operator in table.values())

    @cached_property
    def tokens(self) -> re.Pattern[str]:
        signs = sorted({*self.table, *_FOREIGN, *_PREMISES, *_PREMISES.values()}, key=lambda s: (-len(s), s))
        spelled = "|".join(re.escape(sign) for sign in signs if not sign.isalpha())
        return re.compile(rf"\s*+(?:({spelled})|({self.word})|(::\s*+bool\b|\S|\Z))")


class _Waiting(NamedTuple):
    """An operator; a definition that is applied to the operands from `base` on; or an open bracket."""

    token: Token
    operator: Operator | None = None
    applied: Abbreviation | None = None
    base: int = 0


class Propositions:
    """Those of one statement. Operator precedence with two stacks, so that no nesting is too deep."""

    def __init__(self, source: Source, system: System, scope: Scope) -> None:
        self.builder, self.has_true = Builder(), False
        self._source, self._system, self._scope = source, system, scope
        self._brackets = {"(": ")"} | (_PREMISES if system.has_rules else {})
        self._operands: list[tuple[int, int]] = []  # Each with the place where it starts.
        self._waiting: list[_Waiting] = []  # After ⟧, a ⟹ for each premise.
        self.formulas: set[int] = set()  # What is known to be of the type of propositions.
        self.equations: list[tuple[int, int, int]] = []  # Each one's place and sides.

    def read(self, span: Span) -> int:
        wants_operand, after_premises = True, False
        self._operands.clear()
        self._waiting.clear()
        for match in self._system.tokens.finditer(self._source.text, *span):
            group = match.lastindex or 0
            token = Token("word" if match[2] else "sign", match.start(group), match[group])
            # Such a sign may be longer than the token: ssreflect's ~~ is not two negations.
            if match[1] and (sign := self._scope.sign_at(self._source.text, token.start, len(token.text))):
                raise self._source.error(token.start, f"{printable(sign)} is {NOTATION.what}")
            operator = None if self._scope.get(token.text) else self._system.table.get(token.text)
            if after_premises:
                if not operator or operator.kind != RULE:
                    raise self._source.error(token.start, "expected ⟹ after the premises")
                after_premises = False
            elif wants_operand:
                wants_operand = not self._operand(token, operator) or self._lacks_argument()
            elif operator and operator.strength and operator.kind != NOT:
                self._infix(token, operator, span)
                wants_operand = True
            elif not token.text:
                if opened := self._reduce():
                    raise self._source.error(opened.start, f"this '{opened.text}' is not closed")
                break
            elif token.text.startswith("::") and self._system.has_rules:
                self.formulas.add(self._operands[-1][0])
            elif token.text in (";", *self._brackets.values()):
                after_premises = token.text not in ");"
                self._close(token)
                wants_operand = token.text != ")" or self._lacks_argument()
            else:
                raise self._unexpected(token, "a connective")
        self.formulas.add(self._operands[-1][0])
        return self._operands.pop()[0]

    def _lacks_argument(self) -> bool:
        top = self._waiting[-1] if self._waiting else None
        return bool(top and top.applied and len(self._operands) - top.base < len(top.applied.parameters))

    def _operand(self, token: Token, operator: Operator | None) -> bool:
        """Whether the token is a whole one."""
        if token.text in self._brackets or (operator and operator.kind == NOT):
            above = self._waiting[-1].operator if self._waiting else None
            if token.text in _PREMISES and above and above.strength > 1:
                raise self._source.error(token.start, "premises cannot stand under a connective")
            self._waiting.append(_Waiting(token, operator))
            return False
        if operator and not operator.strength:
            self.has_true |= operator.kind == TRUE
            self._operands.append((connect(self.builder, operator.kind, []), token.start))
            return True
        name = self._system.spelled(token.text)
        meaning = self._scope.get(name) or (Other("a type, and no proposition") if name in self._system.types else None)
        if token.kind != "word" or "\\" in name or (not meaning and (name in _RESERVED or "." in name)):
            raise self._unexpected(token, "a formula")
        if isinstance(meaning, Other):
            raise self._source.error(token.start, f"{printable(token.text)} is {meaning.what}")
        if isinstance(meaning, Abbreviation):
            return self._abbreviation(token, meaning)
        key = meaning.key if isinstance(meaning, Atom) else key_of(self._system.shown(name), f"free {name}")
        self._operands.append((self.builder.var(key), token.start))
        return True

    def _abbreviation(self, token: Token, meaning: Abbreviation) -> bool:
        if meaning.quantified:
            raise self._source.error(
                token.start, f"{token.text} stands for a formula with a quantifier: {PROPOSITIONAL}"
            )
        if not meaning.parameters:
            self._operands.append((self.unfolded(meaning, []), token.start))
        elif self._lacks_argument():
            raise self._source.error(token.start, f"{token.text} takes arguments, so here it needs brackets")
        else:
            self._waiting.append(_Waiting(token, Operator(_APPLIED, 1000), meaning, len(self._operands)))
        return not meaning.parameters

    def unfolded(self, meaning: Abbreviation, arguments: list[int]) -> int:
        values = dict(zip(meaning.parameters, arguments, strict=True))
        self.has_true |= meaning.has_true
        return self.builder.add(
            meaning.body, {f: values[key] for f, key in meaning.body.names.items() if key in values}
        )

    def _infix(self, token: Token, operator: Operator, span: Span) -> None:
        self._reduce(operator.strength + (operator.grouping != LEFT))
        before = self._waiting[-1] if self._waiting else None
        if before and operator.grouping == NONE and before.operator == operator:
            readings = both_readings(self._source.text, self._operands[-2][1], before.token, token, span.end)
            raise self._source.error(token.start, readings)
        self._waiting.append(_Waiting(token, operator))

    def _reduce(self, least: int = 1) -> Token | None:
        """Applies the waiting operators of at least that strength. Gives what stopped it."""
        while self._waiting and (operator := self._waiting[-1].operator) and operator.strength >= least:
            token, _, applied, base = self._waiting.pop()
            arity = len(applied.parameters) if applied else 1 if operator.kind == NOT else 2
            if applied and len(self._operands) - base != arity:
                raise self._source.error(token.start, f"{token.text} takes {arity} arguments")
            operands, starts = [f for f, _ in self._operands[-arity:]], self._operands[-arity][1]
            if applied:
                made = self.unfolded(applied, operands)
            elif operator.kind in (EQUAL, UNEQUAL):
                self.equations.append((token.start, operands[0], operands[1]))
                made = self.builder.iff(*operands)
                made = self.builder.neg(made) if operator.kind == UNEQUAL else made
            else:
                self.formulas.update(operands)
                made = connect(self.builder, IMP if operator.kind == RULE else operator.kind, operands)
            self._operands[-arity:] = [(made, min(starts, token.start))]
        return self._waiting[-1].token if self._waiting else None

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
            self._waiting += [_Waiting(token, Operator(RULE, 1)), *[_Waiting(opened)] * (token.text == ";")]

    def _unexpected(self, token: Token, wanted: str) -> InputError:
        system, table, text = self._system.name.capitalize(), self._system.table, token.text
        if text in QUANTIFIERS:
            message = unknown_word(text)
        elif text in _FOREIGN and text not in table:
            own = next(sign for sign, operator in table.items() if operator.kind == _FOREIGN[text])
            message = f"in {system}, '{text}' is not how a proposition says {_WORDS[_FOREIGN[text]]}: write {own}"
        elif text.startswith("\\<") and text not in table and "\\" in self._system.spelled(text):
            message = f"the symbol {text} is not a connective, a constant or a Greek letter"
        elif wanted == "a connective" and (token.kind == "word" or text in ("(", "=")):
            message = f"a connective is missing, or this is a term: {PROPOSITIONAL}"
        else:
            message = f"expected {wanted} of {system}, found " + (f"'{printable(text[:40])}'" if text else "the end")
            message += f": {PROPOSITIONAL}" * (text.isdigit() or token.kind == "word" or text in tuple("<>+*≤≥∈"))
        return self._source.error(token.start, message)
