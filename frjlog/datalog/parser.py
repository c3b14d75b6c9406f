"""A rule file's text to statements, going on after each syntax error."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from ..runtime.lalr import END, STRAY, Grammar, Token, Unexpected
from .program import Claim, Clause, Directive, File, Literal, Place, Printed, Problem, Relation, Show, Statement, Term

MAX_DEPTH = 40
MAX_CLAUSE_TOKENS = 2000
_OPENING = {"CLAIM", "SHOW", "DECL", "COVERS", "REQUIRE", "DIRECTIVE", "RULE", "WORLD"}
_OPERATORS = {"PLUS": "+", "MINUS": "-", "MEET": "&"}
_COMPARISONS = {"less": "<", "subset": "<=", "equal": "=", "unequal": "!=", "member": "in", "non_member": "not in"}
_WANTED = {
    "NAME": "a name",
    "RPAR": "')'",
    "RBRACE": "'}'",
    "COLON": "':'",
    "COMMA": "','",
    "_STOP": "'.'",
    "_TURNSTILE": "'|-'",
    "STRING": "a text in quotes",
}
# Mostly what users of Soufflé and Prolog type.
_STRAYS = {
    '"': "this quote is not closed",
    ";": "there is no ';' for or: write a clause for each alternative, with the same head",
    "/*": "this comment is not closed",
    "#": "a comment starts with % or //; for #include, write .extends",
    "\\+": "write not r(X), or !r(X)",
    "\\=": "write != for unequal",
    ">": "there is no > or >=: turn it round, with < or <=",
}
_PRINTED_START = 'a printed rule begins  rule NAME:  or  rule NAME "label":'
_QUALIFIER = re.compile(
    r"(?:btree(?:_delete)?|brie|eqrel|(?:no_)?(?:inline|magic)|overridable|input|output|printsize|choice-domain)\b(?!\()"
)


class _Mistake(Exception):
    def __init__(self, offset: int, message: str) -> None:
        self.offset = offset
        self.message = message


@cache
def _grammar() -> Grammar:
    return Grammar(Path(__file__).with_name("grammar.lark"))


def _split(text: str) -> Iterator[list[Token]]:
    tokens: list[Token] = []
    for token in list(_grammar().tokens(text))[:-1]:
        keyword = token.kind in _OPENING and not (tokens and tokens[-1].kind in ("LPAR", "COMMA", "DECL"))
        complete = tokens and (tokens[0].kind, tokens[-1].kind) in (
            ("DECL", "RPAR"),
            ("SHOW", "STRING"),
            ("DIRECTIVE", "DIRECTIVE"),
        )
        if tokens and (keyword or tokens[-1].kind == "_STOP" or (complete and token.kind != "_STOP")):
            yield tokens
            tokens = []
        tokens.append(token)
    if tokens:
        yield tokens


def parse(file: File, problems: list[Problem]) -> tuple[list[Statement], set[str]]:
    """The statements, and the names that stood in broken ones, about which no further error should be given."""
    statements, broken = [], set()
    for tokens in _split(file.text):
        try:
            statements.append(_statement(file, tokens))
        except _Mistake as mistake:
            problems.append(Problem(Place(file, mistake.offset), mistake.message))
            if tokens[0].kind == "CLAIM" or mistake.message == _PRINTED_START:
                broken.add(".claim")
            if tokens[0].kind == "DECL":
                broken |= {token.text for token in tokens[1:2]}
    return statements, broken


def _printed(file: File, tokens: list[Token]) -> Printed | None:
    """No Datalog clause has a line of dashes, or the arrow of a sequent."""
    if tokens[0].kind not in ("RULE", "WORLD"):
        return None
    kinds = [token.kind for token in tokens[:4]]
    signs = "".join(token.text if token.kind != "STRING" else " " for token in tokens)
    if ":-" in signs.replace(":---", "") or not re.search("[-─—━]{3}|[⇒⊢⊬⟹]|=>|[|]-", signs):
        return None
    colon = 3 if kinds[2:3] == ["STRING"] else 2
    if kinds[:2] != ["RULE", "NAME"] or not (tokens[colon:] and tokens[colon].text.startswith(":")):
        raise _Mistake(tokens[0].start, _PRINTED_START)
    label, span = tokens[2].text[1:-1] * (colon == 3), (tokens[colon].start + 1, tokens[-1].end)
    return Printed(tokens[1].text, label, Place(file, tokens[1].start), span)


def _statement(file: File, tokens: list[Token]) -> Statement:
    if printed := _printed(file, tokens):
        return printed
    if len(tokens) > MAX_CLAUSE_TOKENS:
        raise _Mistake(tokens[0].start, f"a statement may have at most {MAX_CLAUSE_TOKENS} tokens")
    if (qualifier := _QUALIFIER.match(file.text, tokens[0].start)) and file.text[: tokens[0].start].rstrip(" \t")[
        -1:
    ] == ")":
        raise _Mistake(
            tokens[0].start,
            f"'{qualifier[0]}' is a qualifier of Soufflé's; leave it out: no declaration here takes one",
        )
    if tokens[0].kind not in _OPENING and re.search("---|───", file.text[tokens[0].start : tokens[-1].end]):
        raise _Mistake(tokens[0].start, _PRINTED_START)
    try:
        trees = _grammar().trees(file.text, tokens[0].start, tokens[-1].end)
    except Unexpected as error:
        raise _explain(file, tokens, error) from None
    # Children first, without recursion: the depth of terms is checked on the way up.
    built: list[Any] = []
    for kind, parts in trees:
        children = [built[part] if isinstance(part, int) else part for part in parts]
        built.append(_build(kind, children, lambda token: Place(file, token.start)))
    statement: Statement = built[-1]
    return statement


def _explain(file: File, tokens: list[Token], error: Unexpected) -> _Mistake:
    before = [token for token in tokens if token.start < error.offset]
    (kind, offset, text), *_ = [*tokens[len(before) :], Token(END, error.offset, "")]
    previous, expected = (before or tokens[:1])[-1], error.expected
    if kind == STRAY:
        hint = _STRAYS.get(file.text[offset : offset + 2]) or _STRAYS.get(text)
        return _Mistake(offset, hint or f"unexpected character '{text}'")
    if kind == "COMMA" and "_IF" in expected:
        return _Mistake(offset, "a clause has one head: write a clause for each, with the same body")
    if kind in _OPERATORS and _OPERATORS.keys() & expected:
        return _Mistake(offset, "& beside + or - needs brackets")
    if kind in _OPENING:
        return _Mistake(offset, f"'{text}' is a keyword, and cannot stand here")
    if kind == END or ("\n" in file.text[previous.start : offset] and "_STOP" in expected):
        return _Mistake(
            previous.end, "expected ',' or '.' here" if "_STOP" in expected else "the statement is not complete"
        )
    wanted = "a term" if "CONSTANT" in expected else " or ".join(v for k, v in _WANTED.items() if k in expected)
    return _Mistake(offset, f"unexpected '{text}'" + (f"; expected {wanted}" if wanted else ""))


def _term(op: str, name: str, args: list[Term], place: Place) -> Term:
    depth = 1 + max((arg.depth for arg in args), default=0)
    if depth > MAX_DEPTH:
        raise _Mistake(place.offset, f"an expression may be nested at most {MAX_DEPTH} deep; name a part with =")
    return Term(op, name, tuple(args), place, depth)


def _atom(term: Term, op: str = "atom") -> Literal:
    if term.op != "call":
        raise _Mistake(term.place.offset, "expected a relation with its arguments, as in r(X), or a comparison")
    return Literal(op, term.name, term.args, term.place)


def _build(kind: str, children: list[Any], at: Callable[[Token], Place]) -> Any:
    first: Any = children[0] if children else None
    match kind:
        case "variable":
            if first.text[0].islower():
                raise _Mistake(first.start, f"'{first.text}' is not a variable: variables start with a capital or _")
            return _term("var", f"_#{first.start}" if first.text == "_" else first.text, [], at(first))
        case "constant":
            return _term("const", first.text, [], at(first))
        case "number" | "set" | "call":
            return _term(kind, first.text, children[1:], at(first))
        case "operation":
            return _term(_OPERATORS[children[1].kind], "", [first, children[2]], first.place)
        case "atom":
            return _atom(first)
        case "negation":
            return _atom(children[1], "not")
        case "body":
            return tuple(children)
        case "column":
            return first.text, children[1].text
        case "declaration":
            columns, types = zip(*children[2:], strict=True)
            return Relation(children[1].text, columns, types, at(children[1]))
        case "directive":
            name, argument = [*first.text[1:].split(None, 1), ""][:2]
            return Directive(name, argument.strip().removesuffix(".").strip(), at(first))
        case "condition":
            return Clause(first.text[1:], _atom(children[1]), children[2], at(first))
        case "claim":
            return Claim(first.text[1:], _atom(children[1]), children[2], children[3], at(first))
        case "show":
            return Show(_atom(children[1]), children[2].text[1:-1], at(first))
        case "rule":
            _, name, *label, head, body = children
            return Clause(first.text, _atom(head), body, at(name), name.text, label[0].text[1:-1] if label else "")
        case "helper":
            return Clause("helper", _atom(first), children[1], first.place)
        case "subsumption":
            return Clause("subsumption", _atom(first), (_atom(children[1]), *children[2]), first.place)
        case _:
            return Literal(_COMPARISONS[kind], "", tuple(children), first.place)
