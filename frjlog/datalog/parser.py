"""A rule file's text to statements, going on after each syntax error."""

from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken
from lark.lexer import LexerThread

from .program import Clause, Directive, File, Literal, Place, Problem, Relation, Statement, Term

MAX_DEPTH = 40
MAX_CLAUSE_TOKENS = 2000
_OPENING = {"DECL", "COVERS", "REQUIRE", "DIRECTIVE", "RULE", "WORLD"}
_OPERATORS = {"PLUS": "+", "MINUS": "-", "MEET": "&"}
_COMPARISONS = {"subset": "<=", "equal": "=", "unequal": "!=", "member": "in", "non_member": "not in"}
_WANTED = {"NAME": "a name", "RPAR": "')'", "RBRACE": "'}'", "COLON": "':'", "COMMA": "','", "_STOP": "'.'"}


class _Mistake(Exception):
    def __init__(self, offset: int, message: str) -> None:
        self.offset = offset
        self.message = message


@cache
def _lark() -> Lark:
    return Lark(Path(__file__).with_name("grammar.lark").read_text("utf-8"), parser="lalr", lexer="basic")


def _tokens(text: str) -> Iterator[Token]:
    lexer: Any = LexerThread.from_text(_lark().parser.lexer, text)
    while True:
        try:
            yield from lexer.lex(None)
            return
        except UnexpectedCharacters as error:
            lexer.state.line_ctr.feed(error.char)
            yield Token("STRAY", error.char, error.pos_in_stream, end_pos=lexer.state.line_ctr.char_pos)


def _split(text: str) -> Iterator[list[Token]]:
    tokens: list[Token] = []
    for token in _tokens(text):
        keyword = token.type in _OPENING and not (tokens and tokens[-1].type in ("LPAR", "COMMA", "DECL"))
        complete = tokens and (tokens[0].type, tokens[-1].type) in (("DECL", "RPAR"), ("DIRECTIVE", "DIRECTIVE"))
        if tokens and (keyword or tokens[-1].type == "_STOP" or (complete and token.type != "_STOP")):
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
            if tokens[0].type == "DECL":
                broken |= {str(token) for token in tokens[1:2]}
    return statements, broken


def _statement(file: File, tokens: list[Token]) -> Statement:
    if len(tokens) > MAX_CLAUSE_TOKENS:
        raise _Mistake(tokens[0].start_pos or 0, f"a statement may have at most {MAX_CLAUSE_TOKENS} tokens")
    parser: Any = _lark().parse_interactive("")
    previous = tokens[0]
    try:
        for token in tokens:
            parser.feed_token(token)
            previous = token
        tree = parser.feed_eof(previous)
    except UnexpectedToken as error:
        raise _explain(error, previous) from None
    # Children first, without recursion: the depth of terms is checked on the way up.
    built: dict[int, Any] = {}
    for node in tree.iter_subtrees():
        children = [built[id(child)] if isinstance(child, Tree) else child for child in node.children]
        built[id(node)] = _build(str(node.data), children, lambda token: Place(file, token.start_pos or 0))
    statement: Statement = built[id(tree)]
    return statement


def _explain(error: UnexpectedToken, previous: Token) -> _Mistake:
    token, offset = error.token, error.token.start_pos or 0
    if token.type == "STRAY":
        return _Mistake(offset, "this quote is not closed" if token == '"' else f"unexpected character '{token}'")
    if token.type in _OPERATORS and _OPERATORS.keys() & error.expected:
        return _Mistake(offset, "& beside + or - needs brackets")
    if token.type in _OPENING:
        return _Mistake(offset, f"'{token}' is a keyword, and cannot stand here")
    if token.type == "$END" or (token.line != previous.line and "_STOP" in error.expected):
        ending = "expected ',' or '.' here" if "_STOP" in error.expected else "the statement is not complete"
        return _Mistake(previous.end_pos or 0, ending)
    wanted = (
        "a term" if "CONSTANT" in error.expected else " or ".join(v for k, v in _WANTED.items() if k in error.expected)
    )
    return _Mistake(offset, f"unexpected '{token}'" + (f"; expected {wanted}" if wanted else ""))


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
            if first[0].islower():
                raise _Mistake(first.start_pos, f"'{first}' is not a variable: variables start with a capital or _")
            return _term("var", f"_#{first.start_pos}" if first == "_" else str(first), [], at(first))
        case "constant":
            return _term("const", str(first), [], at(first))
        case "number" | "set" | "call":
            return _term(kind, str(first), children[1:], at(first))
        case "operation":
            return _term(_OPERATORS[children[1].type], "", [first, children[2]], first.place)
        case "atom":
            return _atom(first)
        case "negation":
            return _atom(children[1], "not")
        case "body" | "column":
            return tuple(children)
        case "declaration":
            columns, types = zip(*children[2:], strict=True)
            return Relation(str(children[1]), tuple(map(str, columns)), tuple(map(str, types)), at(children[1]))
        case "directive":
            name, argument = [*first[1:].split(None, 1), ""][:2]
            return Directive(name, argument.strip().removesuffix(".").strip(), at(first))
        case "condition":
            return Clause(first[1:], _atom(children[1]), children[2], at(first))
        case "rule":
            _, name, label, head, body = children
            return Clause(str(first), _atom(head), body, at(name), str(name), label[1:-1] if label else "")
        case "helper":
            return Clause("helper", _atom(first), children[1], first.place)
        case "subsumption":
            return Clause("subsumption", _atom(first), (_atom(children[1]), *children[2]), first.place)
        case _:
            return Literal(_COMPARISONS[kind], "", tuple(children), first.place)
