"""Reads printed rules. Premises stand side by side, so a rule is first cut into pieces, and each is then parsed."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from pathlib import Path

from ..datalog.program import Place, Printed, Problem
from ..logic.formula import AND, BOX, IMP, OR, Builder
from ..runtime.lalr import END, STRAY, Grammar, Token, Unexpected
from .rules import DIAMOND, Condition, Context, Each, Item, Kind, Pattern, Premise, Rule, Signs, Term
from .sense import mistakes

MOST_TOKENS = 400
_CONTEXTS = dict(zip("Gamma Delta Sigma Theta Pi Lambda Psi Omega Phi Xi".split(), "ΓΔΣΘΠΛΨΩΦΞ", strict=True))  # noqa: SIM905
_LETTERS = {"phi": "φ", "varphi": "φ", "psi": "ψ", "chi": "χ", "alpha": "α", "beta": "β", "gamma": "γ"}
_ENDS = frozenset({"NAME", "FALSE", "TRUE", "EMPTY", "_RPAR", "_RBRACE"})
_STARTS = frozenset({"NAME", "FALSE", "TRUE", "EMPTY", "_LPAR", "LBRACE", "NOT", "BOX", "DIAMOND"})
_TESTS = {"IN": "in", "NOT_IN": "not in", "SUBSET": "<=", "LESS": "<", "EQUAL": "=", "UNEQUAL": "!="}
_OPERATIONS = {"PLUS": "+", "MINUS": "-", "MEET": "&"}
_TYPES = {"formula": "formula", "number": "number", "size": "number", "prime": "test", "not prime": "test"}
_REFUSED = {
    "⊬": "⊬ is refused: printed rules derive provable sequents. Write a refutation calculus in Datalog, with .refutes",
    "⇏": "⇏ is refused: printed rules derive provable sequents. Write a refutation calculus in Datalog, with .refutes",
    ":": "labels such as x : A are refused: labelled calculi are not supported",
    "[": "nested sequents are refused: they are not supported",
}
_HYPERSEQUENTS = "hypersequents are refused: a rule has one sequent in each premise, and one in its conclusion"


class _Mistake(Exception):
    def __init__(self, offset: int, message: str) -> None:
        self.offset, self.message = offset, message


@cache
def _grammar() -> Grammar:
    return Grammar(Path(__file__).with_name("printed.lark"))


def read_rules(statements: Sequence[Printed], problems: list[Problem]) -> list[Printed]:
    """Those of a file and its ancestors together, because a zone in any conclusion gives `;` its meaning in all."""
    tokens = [list(_grammar().tokens(s.place.file.text, *s.span))[:-1] for s in statements]
    zoned = any(";" in (t.text for t in _after_line(own)) for own in tokens)
    read = []
    for statement, own in zip(statements, tokens, strict=True):
        file, reader = statement.place.file, _Reader(statement.place.file.text)
        try:
            rule = reader.rule(own, statement.span[1], zoned)
        except _Mistake as mistake:
            problems.append(Problem(Place(file, mistake.offset), mistake.message))
            read.append(statement)
            continue
        problems += (Problem(Place(file, at), text, severity) for at, text, severity in mistakes(rule, reader.places))
        read.append(statement._replace(rule=rule, text=reader.text))
    return read


def _after_line(tokens: Sequence[Token]) -> Sequence[Token]:
    return next((tokens[n + 1 :] for n, token in enumerate(tokens) if token.kind == "LINE"), [])


def _pieces(tokens: Sequence[Token], text: str, zoned: bool) -> Iterator[Sequence[Token]]:
    """The premises. Between two arrows, one ends where no comma or connective continues it."""
    start = 0
    for one, other in pairwise(n for n, token in enumerate(tokens) if token.kind == "ARROW"):
        between = range(one + 1, other + 1)
        separators = [n for n in between if tokens[n].kind == "_FOR" or (tokens[n].text == ";" and not zoned)]
        cuts = separators or [n for n in between if tokens[n - 1].kind in _ENDS and tokens[n].kind in _STARTS]
        if not cuts:  # Then one of the two sides is empty.
            gaps = [text[tokens[n - 1].end : tokens[n].start] for n in (one + 1, other)]
            first, second = ((gap.count("\n"), len(gap.expandtabs())) for gap in gaps)
            if first == second and one + 1 < other:
                hyper = any(tokens[n].text == "|" for n in between)
                either = "this may end one premise or begin the next; write · for the empty side"
                raise _Mistake(tokens[one + 1].start, _HYPERSEQUENTS if hyper else either)
            cuts = [one + 1 if first > second else other]
        yield tokens[start : cuts[0]]
        start = cuts[0] + (tokens[cuts[0]].text == ";" and not zoned)
    if tokens[start:]:
        yield tokens[start : -1 if tokens[-1].text == ";" and not zoned else None]


class _Reader:
    """Of one rule."""

    def __init__(self, source: str) -> None:
        self._source, self._builder, self._signs = source, Builder(), Signs()
        self.places: dict[object, int] = {}  # Of each context by name, and of each pattern and premise.
        self.text = ""  # On one line, so that it reads back to the same rule.

    def rule(self, tokens: list[Token], end: int, zoned: bool) -> Rule:
        tokens = tokens[:-1] if tokens and tokens[-1].text == "." else tokens
        if len(tokens) > MOST_TOKENS:
            raise _Mistake(tokens[0].start, f"a printed rule may have at most {MOST_TOKENS} tokens")
        for n, token in enumerate(tokens):
            if token.text in _REFUSED and not (token.text == ":" and tokens[n - 2].kind == "IN"):
                raise _Mistake(token.start, _REFUSED[token.text])
        lines = [n for n, token in enumerate(tokens) if token.kind == "LINE"]
        if len(lines) != 1:
            place = tokens[lines[1]].start if lines else next((t.start for t in tokens if t.kind == "ARROW"), end)
            raise _Mistake(place, "a rule has one line of three or more -, before its conclusion; an axiom too")
        below = tokens[lines[0] + 1 :]
        stop = next((n for n, token in enumerate(below) if token.kind == "_IF"), len(below))
        if not below[:stop]:
            raise _Mistake(tokens[lines[0]].end, "expected the conclusion after the line")
        if arrows := [token for token in below if token.kind == "ARROW"][1:]:
            hyper = any(token.text == "|" for token in below)
            raise _Mistake(arrows[0].start, _HYPERSEQUENTS if hyper else "a second conclusion; a rule has one")
        pieces = list(_pieces(tokens[: lines[0]], self._source, zoned))
        premises = tuple(map(self._premise, pieces))
        conclusion = self._premise(below[:stop])
        if conclusion.each:
            raise _Mistake(below[0].start, "`for` stands before a premise, and not before the conclusion")
        conditions = self._parsed(below[stop:]) if below[stop:] else ()
        assert isinstance(conditions, tuple)
        above = "".join(f"{self._spelled(piece)}    " for piece in pieces)
        self.text = f"{above}---  {self._spelled(below[:stop])}  {self._spelled(below[stop:])}".rstrip()
        return Rule(self._builder.table(0), premises, conclusion.pattern, conditions, self._signs)

    def _spelled(self, tokens: Sequence[Token]) -> str:
        words = [token.text for token in tokens]
        words += ["·"] * (bool(tokens) and tokens[-1].kind == "ARROW")
        text = " ".join(["·"] * (bool(tokens) and tokens[0].kind == "ARROW") + words)
        return re.sub(r" (?=[,:)}])|(?<=[({~¬□◇]) |(?<=\[\]|<>) ", "", text)

    def _premise(self, tokens: Sequence[Token]) -> Premise:
        found = self._parsed(tokens)
        premise = found if isinstance(found, Premise) else Premise(found) if isinstance(found, Pattern) else None
        if premise is None:
            raise _Mistake(tokens[0].start, "expected a sequent; conditions stand after the conclusion")
        self.places[premise.pattern] = tokens[0].start
        return premise

    def _parsed(self, tokens: Sequence[Token]) -> object:
        try:
            trees = _grammar().trees(self._source, tokens[0].start, tokens[-1].end)
        except Unexpected as error:
            raise _explained(error, tokens) from None
        values: list[object] = []
        spans: list[tuple[int, int]] = []
        for kind, children in trees:
            covered = [(c.start, c.end) if isinstance(c, Token) else spans[c] for c in children]
            covered = [span for span in covered if span[1]]
            spans.append((covered[0][0], covered[-1][1]) if covered else (0, 0))
            words = [child for child in children if isinstance(child, Token)]
            parts = [(values[child], spans[child][0]) for child in children if isinstance(child, int)]
            if kind == "condition":
                following = (t.start for t in tokens if t.start >= spans[-1][1] and t.text not in ")}")
                text = self._source[spans[-1][0] : next(following, tokens[-1].end)]
                values.append(self._condition(words, parts, " ".join(text.split()), spans[-1][0]))
            else:
                values.append(self._structure(kind, words, parts))
        return values[-1]

    def _structure(self, kind: str, words: list[Token], parts: list[tuple[object, int]]) -> object:
        values = [value for value, _ in parts]
        match kind, values:
            case "start", [only]:
                return only
            case (("conditions" | "side"), _):
                return tuple(values)
            case "zone", _:
                empty = values in ([Term("set")], [])
                return () if empty else tuple(self._item(*part) for part in parts)
            case "sequent", [tuple() as left, tuple() as right]:
                arrow, _, tag = words[0].text.partition("_")
                self._signs = self._signs._replace(arrow="⊢" if arrow in ("⊢", "|-", r"\vdash") else "⇒")
                return Pattern(Kind(tag.strip("{}"), len(left), len(right)), left + right)
            case "each", [_, Pattern() as pattern]:
                context = self._word(words[-1])
                if context.op != "context":
                    raise _Mistake(words[-1].start, "expected a context, such as Σ")
                return Premise(pattern, Each(self._formula(*parts[0]), str(context.value)))
        return self._term(kind, words, parts)

    def _term(self, kind: str, words: list[Token], parts: list[tuple[object, int]]) -> Term | Context:
        builder = self._builder
        if kind == "word":
            return self._word(words[0])
        if kind == "set":
            return Term("set", 0, tuple(Term("formula", self._formula(*part)) for part in parts))
        if kind == "call":
            name = words[0].text[:-1].replace("Cl", "closure")
            return Term(name, 0, (self._typed(*parts[0], "formula" if name == "prime" else "set"),))
        first = parts[0][0]
        if kind == "prefix":
            if isinstance(first, Term) and first.op == "prime" and words[0].kind == "NOT":
                return first._replace(op="not prime")
            if isinstance(first, Term) and first.op == "context" and words[0].kind != "NOT":
                return Context(str(first.value), BOX if words[0].kind == "BOX" else DIAMOND)
            made = {"NOT": builder.neg, "BOX": builder.box, "DIAMOND": builder.diamond}[words[0].kind]
            return Term("formula", made(self._formula(*parts[0])))
        is_set = [isinstance(value, Term) and value.op not in _TYPES for value, _ in parts]
        if kind == "or" and words[0].text == "|" and any(is_set):
            raise _Mistake(words[0].start, _HYPERSEQUENTS)
        if kind == "operation" or (kind == "and" and all(is_set)):
            return Term(_OPERATIONS.get(words[0].kind, "&"), 0, tuple(self._typed(*part, "set") for part in parts))
        if kind == "imp" and words[0].text in ("⊃", r"\supset"):
            self._signs = self._signs._replace(implication="⊃")
        a, b = (self._formula(*part) for part in parts)
        return Term(
            "formula", builder.iff(a, b) if kind == "iff" else builder.make({"imp": IMP, "or": OR}.get(kind, AND), a, b)
        )

    def _word(self, token: Token) -> Term:
        builder, (kind, start, text) = self._builder, token
        if kind in ("FALSE", "TRUE"):
            return Term("formula", builder.false() if kind == "FALSE" else builder.true())
        if kind in ("EMPTY", "NUMBER"):
            return Term("set") if kind == "EMPTY" else Term("number", int(text))
        if kind == "CONSTANT":
            if text not in ("$atoms", "$implications"):
                raise _Mistake(start, f"in a printed rule the constants are $atoms and $implications, and not {text}")
            return Term("constant", text)
        found = re.fullmatch(r"\\?([^\W\d_₀-₉]+)_?([0-9₀-₉]*)(['′]*)", text)
        stem = (_CONTEXTS | _LETTERS).get(found[1], found[1]) if found else ""
        if not found or len(stem) > 1:
            raise _Mistake(start, f"'{text}' is neither a context such as Γ or Gamma, nor a letter such as A or p")
        name = stem + found[2].translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")) + "'" * len(found[3])
        if stem in _CONTEXTS.values():
            self.places.setdefault(name, start)
            return Term("context", name)
        self.places.setdefault(letter := builder.var(name), start)
        return Term("formula", letter)

    def _typed(self, value: object, offset: int, wanted: str) -> Term:
        if not isinstance(value, Term) or _TYPES.get(value.op, "set") != wanted:
            is_context = isinstance(value, Context) or (isinstance(value, Term) and value.op == "context")
            hint = "; a context cannot stand under this connective" * (is_context and wanted == "formula")
            raise _Mistake(offset, f"expected a {wanted}{hint}")
        return value

    def _formula(self, value: object, offset: int) -> int:
        return int(self._typed(value, offset, "formula").value)

    def _item(self, value: object, offset: int) -> Item:
        if isinstance(value, Term) and value.op == "context":
            return Context(str(value.value))
        return value if isinstance(value, Context) else self._formula(value, offset)

    def _condition(self, words: list[Token], parts: list[tuple[object, int]], text: str, offset: int) -> Condition:
        first = parts[0][0]
        if not words:
            test = self._typed(
                first, offset, "test" if getattr(first, "op", "").endswith("prime") else "condition, such as A in Γ"
            )
            return Condition(test.op, test.args, text, offset)
        op, own = _TESTS[words[0].kind], _TYPES.get(getattr(first, "op", ""), "set")
        types = {"in": ("formula", "set"), "not in": ("formula", "set"), "<": ("number", "number")}.get(op, (own, own))
        if op == "<=" and own == "formula":
            types = ("set", "set")
        return Condition(
            op, tuple(self._typed(*part, kind) for part, kind in zip(parts, types, strict=True)), text, offset
        )


def _explained(error: Unexpected, tokens: Sequence[Token]) -> _Mistake:
    found = next((token for token in tokens if token.start >= error.offset), Token(END, tokens[-1].end, ""))
    if found.kind == STRAY:
        return _Mistake(found.start, f"unexpected character '{found.text}'")
    expected = error.expected
    if "unit" in expected:
        wanted = "a formula or a context"
    elif (before := "".join(t.text for t in tokens if t.start < found.start)).count("(") > before.count(")"):
        wanted = "a connective or ')'"
    elif tokens[0].kind == "_IF":
        wanted = "in, not in, <=, =, != or a comma"
    elif not any(token.kind == "ARROW" and token.start < found.start for token in tokens):
        wanted = "a comma, a connective, or an arrow such as ⇒ or =>"
    else:
        wanted = "a comma, a connective, or the end of the sequent"
    return _Mistake(found.start, f"expected {wanted}, found " + (f"'{found.text}'" if found.text else "the end"))
