"""Types as formulas: tuples, sums, the unit type, the empty type and options are connectives."""

import re
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ...logic.formula import AND, IMP, OR, VAR, Builder
from ...runtime.lalr import END, Grammar, Token, Unexpected
from ..plain.diagnose import PROPOSITIONAL
from ..reading import EITHER, MAYBE, TUPLE, UNIT, VOID, Entry, Reading, TypeNode
from ..source import InputError, Source, printable
from .scope import key_of, with_names

NEGATION = "not"
_ARITY = {UNIT: 0, VOID: 0, MAYBE: 1, NEGATION: 1, EITHER: 2, TUPLE: 2}


class Language(NamedTuple):
    name: str
    constructors: Mapping[str, str]
    signs: str  # The infix and prefix ones that it has, besides the arrow.
    is_variable: Callable[[str], bool]
    postfix: bool = False  # Whether a constructor follows its arguments.


class _Name(NamedTuple):
    """What it stands for depends on whether it is applied."""

    token: Token


class _Several(NamedTuple):
    """In brackets, with commas: a tuple, or OCaml's arguments."""

    start: int
    items: list["_Part"]


class _Named(NamedTuple):
    """Agda's (x y : A), which is so many arguments."""

    names: int
    type: int


_Part = int | _Name | _Several | _Named


@cache
def _grammar() -> Grammar:
    return Grammar(Path(__file__).with_name("types.lark"))


def read_type(source: Source, start: int, name: str, language: Language, bound: list[str]) -> list[Entry]:
    """The type from `start` on, and an entry for a further signature. Other text after it is its definition."""
    text = source.text
    first = source.first_line + text.count("\n", 0, len(text) - len(text.lstrip()))
    following = re.compile(r"\n(?=[^\s)→-])|\s=(?!>)|;;").search(text, start) if name else None
    end = following.start() if following else len(text)
    entries = [Entry(name, first, _Reader(source, language).read(start, end, bound)._replace(name=name))]
    if further := re.compile(r"(?m)^(?:val\s++)?\S++\s++(?:::?|\?)\s").search(text, end):
        line = source.first_line + text.count("\n", 0, further.start())
        entries.append(Entry("", line, source.error(further.start(), "give one signature on each line of a list")))
    return entries


class _Reader:
    def __init__(self, source: Source, language: Language) -> None:
        self._source, self._language, self._builder = source, language, Builder()
        self._nodes: dict[tuple[str, tuple[int, ...], int], int] = {}
        self._formulas: list[int] = []
        self._bound: set[str] = set()

    def read(self, start: int, end: int, bound: list[str]) -> Reading:
        text = self._source.text
        self._bound.update(bound)
        for token in _grammar().tokens(text, start, end):
            if token.text in ("forall", "∀"):
                raise self._source.error(token.start, f"a quantifier inside a type: {PROPOSITIONAL}")
            if token.kind in ("IFF", "PLUS", "TIMES", "NOT") and token.text not in self._language.signs:
                raise self._source.error(token.start, f"{self._language.name} has no type operator {token.text}")
            if token.kind == "CONTEXT":
                constraint = " ".join(text[start : token.start].split())[:60]
                raise self._source.error(token.start, f"the class constraint {constraint} is no part of logic")
        try:
            trees = _grammar().trees(text, start, end)
        except Unexpected as error:
            found = next(_grammar().tokens(text, error.offset, end))
            what = "the end of the type" if found.kind == END else f"'{printable(found.text[:40])}'"
            wanted = "a type" if "NOT" in error.expected else "an arrow or a closing bracket"
            raise self._source.error(error.offset, f"expected {wanted}, found {what}") from None
        parts: list[_Part] = []
        for kind, children in trees:
            tokens = [child for child in children if isinstance(child, Token)]
            parts.append(self._part(kind, tokens, [parts[child] for child in children if isinstance(child, int)]))
        whole = self._type(parts[-1])
        keys = [key_of(name.lstrip("'"), name) for name in bound]
        formula, names = with_names(self._builder, self._formulas[whole], keys)
        # The formula's own table has other numbers.
        own, numbers = Builder(formula), {-1: -1}
        keyed = self._builder.formula(self._formulas[whole])
        atoms = {key: f for f, key in keyed.names.items()}
        for f, (kind, a, b) in enumerate(self._builder.nodes):
            numbers[f] = atoms[self._builder.names[f]] if kind == VAR else own.make(kind, numbers[a], numbers[b])
        nodes: list[TypeNode] = [(kind, arguments, numbers[f]) for kind, arguments, f in self._nodes]
        meant = frozenset(formula.names.values())
        return Reading(formula, (), self._language.name.lower(), meant, names, type=nodes[: whole + 1])

    def _part(self, kind: str, tokens: list[Token], parts: list[_Part]) -> _Part:
        match kind:
            case "name":
                return _Name(tokens[0])
            case "tuple":  # Haskell's are made at once, so that nesting needs no recursion.
                items = list(map(self._type, parts))
                return (
                    self._node(TUPLE, items)
                    if self._language.name == "Haskell"
                    else _Several(tokens[0].start, [*items])
                )
            case "list":
                raise self._unknown(tokens[0].start, "[], of lists,")
            case "applied":
                return self._applied(parts)
            case "named":
                names = tokens[0].text[1:-1].split()
                if self._bound.intersection(names):
                    raise self._source.error(tokens[0].start, "this binds the name of a type again, to a value")
                return _Named(len(names), self._type(parts[0]))
            case "function" if isinstance(named := parts[0], _Named):
                result = self._type(parts[1])
                for _ in range(named.names):
                    result = self._node(IMP, [named.type, result])
                return result
        types = list(map(self._type, parts))
        if kind == "iff":
            return self._node(TUPLE, [self._node(IMP, types), self._node(IMP, types[::-1])])
        if kind == "product" and not self._language.postfix:  # Agda's × groups to the right.
            while len(types) > 2:
                types[-2:] = [self._node(TUPLE, types[-2:])]
        constructor = {"function": IMP, "sum": EITHER, "product": TUPLE, "not": NEGATION, "unit": UNIT}.get(kind)
        return self._node(constructor, types) if constructor else types[0]

    def _applied(self, parts: list[_Part]) -> _Part:
        if not self._language.postfix:
            return self._constructed(parts[0], parts[1:])
        done = parts[0]
        for constructor in parts[1:]:
            done = self._constructed(constructor, done.items if isinstance(done, _Several) else [done])
        return done

    def _is_variable(self, name: str) -> bool:
        return name in self._bound or (name not in self._language.constructors and self._language.is_variable(name))

    def _constructed(self, head: _Part, arguments: list[_Part]) -> int:
        if not isinstance(head, _Name):
            raise InputError(f"{self._source.name}: error: only the name of a type constructor can be applied")
        name, start = head.token.text, head.token.start
        constructor = None if name in self._bound else self._language.constructors.get(name)
        if constructor is None:
            raise self._unknown(start, name)
        if len(arguments) != (arity := _ARITY[constructor]):
            raise self._source.error(start, f"{name} takes {arity} argument{'s' * (arity != 1)}, not {len(arguments)}")
        return self._node(constructor, list(map(self._type, arguments)))

    def _unknown(self, start: int, name: str) -> InputError:
        known = ", ".join(name for name in self._language.constructors if "." not in name)
        message = f"the type constructor {printable(name[:40])} is unknown; frjlog reads functions, tuples, {known}"
        return self._source.error(start, message)

    def _type(self, part: _Part) -> int:
        if isinstance(part, int):
            return part
        if isinstance(part, _Named):
            raise InputError(f"{self._source.name}: error: a binder such as (x : A) must stand before an arrow")
        if isinstance(part, _Several):
            raise self._source.error(part.start, f"in {self._language.name}, commas do not make a type")
        if not self._is_variable(name := part.token.text):
            return self._constructed(part, [])
        return self._add(VAR, (), self._builder.var(key_of(name.lstrip("'"), name)))

    def _node(self, kind: str, arguments: list[int]) -> int:
        if kind == NEGATION:
            kind, arguments = IMP, [arguments[0], self._node(VOID, [])]
        builder, formulas = self._builder, [self._formulas[argument] for argument in arguments]
        if kind in (UNIT, VOID):
            return self._add(kind, (), builder.true() if kind == UNIT else builder.false())
        formulas = [builder.true(), *formulas] if kind == MAYBE else formulas
        formula = formulas.pop()
        while formulas:
            formula = builder.make({IMP: IMP, TUPLE: AND}.get(kind, OR), formulas.pop(), formula)
        return self._add(kind, tuple(arguments), formula)

    def _add(self, kind: str, arguments: tuple[int, ...], formula: int) -> int:
        number = self._nodes.setdefault((kind, arguments, formula), len(self._nodes))
        self._formulas += [formula] * (number == len(self._formulas))
        return number
