"""Haskell expressions, and how a term of natural deduction becomes one of a given type."""

from collections.abc import Sequence
from typing import NamedTuple

from ...logic.formula import IMP
from ...runtime.trampoline import Call
from ...syntax.reading import EITHER, MAYBE, TUPLE, UNIT
from .. import terms
from .types import Types

_MOST_COPIED = 400  # Terms in a program in which all that is shared is written out again.


class Variable:
    """It is also its own pattern. Taking it apart gives that pattern a `shape`, where it is bound."""

    def __init__(self, type: int) -> None:
        self.type = type
        self.shape: Sequence[Variable] = ()


class Applied(NamedTuple):
    head: "str | Expression"  # A constructor or a function by name; "," makes a tuple.
    arguments: Sequence["Expression"] = ()


class Function(NamedTuple):
    parameter: Variable
    body: "Expression"


class Branch(NamedTuple):
    constructor: str
    variable: Variable | None
    body: "Expression"


class Cases(NamedTuple):
    subject: "Expression"
    branches: Sequence[Branch]


class Let(NamedTuple):
    """It is written only if the variable is taken apart, or used more than once."""

    variable: Variable
    value: "Expression"
    body: "Expression"


Expression = Variable | Applied | Function | Cases | Let


class Helper(NamedTuple):
    name: str
    body: Expression


class Elaboration:
    """Goes down the term with the type that is wanted, and with a variable for each hypothesis."""

    def __init__(self, extracted: Sequence[terms.Term], types: Types, prefix: str) -> None:
        self._terms, self._types, self._prefix = extracted, types, prefix
        self._variables: dict[int, Variable] = {}
        self._halves: dict[Variable, tuple[Variable, Variable]] = {}
        self.rests: dict[Variable, Sequence[Variable]] = {}  # Of long tuples. No pattern binds these.
        self.helpers: dict[int, Helper] = {}
        sizes: list[int] = []
        for term in extracted:
            sizes.append(min(1 + sum(sizes[part] for part in term.parts), 2 * _MOST_COPIED))
        self._shared = {
            n for n, term in enumerate(extracted) if term.uses > 1 and sizes[n] > 4 and sizes[-1] > _MOST_COPIED
        }

    def whole(self) -> Call[Expression]:
        return self._expression(len(self._terms) - 1, self._types.goal)

    def _under(self, bindings: dict[int, Variable], n: int, wanted: int, inline: bool = False) -> Call[Expression]:
        before = {f: self._variables.get(f) for f in bindings}
        self._variables |= bindings
        found: Expression = yield self._expression(n, wanted, inline)
        for f, variable in before.items():
            if variable:
                self._variables[f] = variable
            else:
                del self._variables[f]
        return found

    def _expression(self, n: int, wanted: int, inline: bool = False) -> Call[Expression]:
        types, (kind, _, main, a, b, parts, _, _) = self._types, self._terms[n]
        if types.kind(wanted) == UNIT:
            return Applied("()")
        if n in self._shared and not inline:
            return (yield self._helped(n, wanted))  # type: ignore[no-any-return]
        made: Expression
        if kind in (terms.HYPOTHESIS, terms.ABSURD):
            variable = self._variables[main]
            made = Applied("absurd", [variable]) if kind == terms.ABSURD else (yield self._converted(variable, wanted))
        elif kind == terms.SPLIT:
            first, second = self._split(self._variables[main])
            made = yield self._under({b: second, a: first}, parts[0], wanted)
        elif kind == terms.CASES:
            subject = self._variables[main]
            left, right = map(Variable, types.parts(subject.type))
            bodies = (yield self._under({a: left}, parts[0], wanted)), (yield self._under({b: right}, parts[1], wanted))
            made = self._cases(subject, left, right, *bodies)
        elif kind == terms.APPLY:
            function = self._variables[main]
            source, target = types.parts(function.type)
            value, result = self._application(function, (yield self._expression(parts[0], source))), Variable(target)
            made = Let(result, value, (yield self._under({b: result}, parts[1], wanted)))
        elif kind == terms.PAIR:
            one, other = types.parts(wanted)
            made = self._tuple(
                wanted, (yield self._expression(parts[0], one)), (yield self._expression(parts[1], other))
            )
        elif kind == terms.FUNCTION:
            source, target = types.parts(wanted)
            made = Function(parameter := Variable(source), (yield self._under({a: parameter}, parts[0], target)))
        else:
            side = kind == terms.RIGHT
            made = self._injection(wanted, side, (yield self._expression(parts[0], types.parts(wanted)[side])))
        return made

    def _helped(self, n: int, wanted: int) -> Call[Expression]:
        """A shared term is a function of its hypotheses, at their plainest types."""
        types, free = self._types, sorted(self._terms[n].free)
        result = Variable(types.of(self._terms[n].type))
        if n not in self.helpers:
            parameters = {f: Variable(types.of(f)) for f in free}
            body = yield self._under(parameters, n, result.type, inline=True)
            for parameter in reversed(parameters.values()):
                body = Function(parameter, body)
            self.helpers[n] = Helper(f"{self._prefix}{len(self.helpers) + 1}", body)
        arguments = []
        for f in free:
            arguments.append((yield self._converted(self._variables[f], types.of(f))))
        return Let(result, Applied(self.helpers[n].name, arguments), (yield self._converted(result, wanted)))

    def _converted(self, variable: Variable, wanted: int) -> Call[Expression]:
        """To another type of the same formula."""
        types = self._types
        if variable.type == wanted:
            return variable
        if types.kind(wanted) == UNIT:
            return Applied("()")
        (own_a, own_b), (a, b) = types.parts(variable.type), types.parts(wanted)
        if types.kind(wanted) == IMP:
            parameter, result = Variable(a), Variable(own_b)
            value = self._application(variable, (yield self._converted(parameter, own_a)))
            return Function(parameter, Let(result, value, (yield self._converted(result, b))))
        left, right = self._split(variable) if types.kind(wanted) == TUPLE else (Variable(own_a), Variable(own_b))
        x, y = (yield self._converted(left, a)), (yield self._converted(right, b))
        if types.kind(wanted) == TUPLE:
            return self._tuple(wanted, x, y)
        return self._cases(variable, left, right, self._injection(wanted, False, x), self._injection(wanted, True, y))

    def _split(self, variable: Variable) -> tuple[Variable, Variable]:
        if variable not in self._halves:
            items = self.rests.get(variable) or list(map(Variable, self._types.arguments(variable.type)))
            variable.shape = () if variable in self.rests else items
            second = Variable(self._types.parts(variable.type)[1]) if items[2:] else items[1]
            self.rests |= {second: items[1:]} if items[2:] else {}
            self._halves[variable] = items[0], second
        return self._halves[variable]

    def _application(self, function: Variable, argument: Expression) -> Expression:
        """The unit type stands for Void -> Void."""
        return argument if self._types.kind(function.type) == UNIT else Applied(function, [argument])

    def _tuple(self, type: int, first: Expression, rest: Expression) -> Expression:
        others = self._types.arguments(type)[1:]
        if len(others) == 1:
            return Applied(",", [first, rest])
        if isinstance(rest, Applied) and rest.head == ",":
            return Applied(",", [first, *rest.arguments])
        if isinstance(rest, Variable) and rest in self.rests:
            return Applied(",", [first, *self.rests[rest]])
        whole = Variable(self._types.parts(type)[1])
        whole.shape = list(map(Variable, others))
        return Let(whole, rest, Applied(",", [first, *whole.shape]))

    def _injection(self, type: int, right: bool, value: Expression) -> Expression:
        if self._types.kind(type) == EITHER:
            return Applied("Right" if right else "Left", [value])
        return Applied("Just", [value]) if right else Applied("Nothing")

    def _cases(self, subject: Variable, left: Variable, right: Variable, x: Expression, y: Expression) -> Expression:
        if self._types.kind(subject.type) == MAYBE:
            return Cases(subject, [Branch("Nothing", None, Let(left, Applied("()"), x)), Branch("Just", right, y)])
        return Cases(subject, [Branch("Left", left, x), Branch("Right", right, y)])
