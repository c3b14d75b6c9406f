"""Expressions as a person would write them: equations with patterns, and no name or `let` that is not needed."""

from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from ...logic.formula import IMP
from ...runtime.trampoline import Call, run
from .expressions import Applied, Branch, Cases, Expression, Function, Let, Variable
from .types import Types

_DEEPEST = 12  # Levels of indentation. Beyond them, braces take the place of layout.
_MOST_LIFTED = 16  # Cases on arguments that become equations of their own.


class Text(NamedTuple):
    words: str
    strength: int = 2  # 0 reaches as far right as it can, 1 is an application, and 2 needs no brackets.

    def within(self, least: int) -> str:
        return self.words if self.strength >= least else f"({self.words})"


class Writer:
    def __init__(self, types: Types, rests: Mapping[Variable, Sequence[Variable]], taken: Container[str]) -> None:
        self._types, self._rests, self._taken = types, rests, taken
        self.mentioned: set[str] = set()  # Functions, by name.

    def equations(self, name: str, body: Expression) -> list[str]:
        parameters = []
        while isinstance(body, Function):
            parameters.append(body.parameter)
            body = body.body
        rows = list(_lifted(parameters, {}, body, _MOST_LIFTED))
        return [run(self._equation(name, parameters, chosen, body)) for chosen, body in rows]

    def _equation(
        self, name: str, parameters: list[Variable], chosen: dict[Variable, Branch], body: Expression
    ) -> Call[str]:
        self._uses: Counter[Variable] = Counter()
        self._chosen, self._names = chosen, dict[Variable, Text]()
        self._same: dict[Variable, Variable] = {}  # The variable of a settled case, and the one that the pattern binds.
        self._fresh = {True: self._supply("fghk"), False: self._supply("xyzuvw")}
        yield self._count(body)
        patterns = []
        for parameter in parameters:
            patterns.append((yield self._pattern(parameter)).within(2))
        text: Text = yield self._text(body, 1)
        return " ".join([name, *patterns, "=", text.words])

    def _supply(self, letters: str) -> Iterator[str]:
        return (name for n in count() for letter in letters if (name := f"{letter}{n or ''}") not in self._taken)

    def _settled(self, expression: Expression) -> Expression:
        """A case on what the equation's patterns have matched already has one branch left."""
        while isinstance(expression, Cases) and isinstance(subject := expression.subject, Variable):
            if not (known := self._chosen.get(self._same.get(subject, subject))):
                break
            _, variable, expression = next(
                each for each in expression.branches if each.constructor == known.constructor
            )
            if variable and known.variable:
                self._same[variable] = known.variable
                return Let(variable, known.variable, expression)
        return expression

    def _count(self, expression: Expression | str) -> Call[None]:
        expression = expression if isinstance(expression, str) else self._settled(expression)
        if isinstance(expression, Variable):
            self._uses.update(self._rests.get(expression, [expression]))
        elif isinstance(expression, Applied):
            for part in (expression.head, *expression.arguments):
                yield self._count(part)
        elif isinstance(expression, Cases):
            for part in (expression.subject, *(branch.body for branch in expression.branches)):
                yield self._count(part)
        elif not isinstance(expression, str):
            yield self._count(expression.body)
            if isinstance(expression, Let) and self._is_needed(expression.variable):
                yield self._count(expression.value)

    def _is_needed(self, variable: Variable) -> bool:
        todo = [variable]
        while todo:
            if self._uses[part := todo.pop()]:
                return True
            todo += part.shape
        return False

    def _pattern(self, variable: Variable) -> Call[Text]:
        name = next(self._fresh[self._types.kind(variable.type) == IMP]) if self._uses[variable] else ""
        self._names[variable] = Text(name)
        if branch := self._chosen.get(variable):
            inner: Text = yield self._alternative(branch)
        else:
            parts = []
            for part in variable.shape:
                parts.append((yield self._pattern(part)).words)
            if all(part == "_" for part in parts):
                return Text(name or "_")
            inner = Text(f"({', '.join(parts)})")
        return Text(f"{name}@{inner.within(2)}") if name else inner

    def _alternative(self, branch: Branch) -> Call[Text]:
        if branch.variable is None:
            return Text(branch.constructor)
        return Text(f"{branch.constructor} {(yield self._pattern(branch.variable)).within(2)}", 1)

    def _text(self, expression: Expression, depth: int) -> Call[Text]:
        """`depth` is that of the layout; 0 is none, for what stands inside a line."""
        text: Text
        expression = self._settled(expression)
        if isinstance(expression, Variable) and expression in self._rests:
            text = yield self._text(Applied(",", self._rests[expression]), 0)
        elif isinstance(expression, Variable):
            text = self._names[expression]
        elif isinstance(expression, Applied):
            text = yield self._applied(expression)
        elif isinstance(expression, Function):
            patterns, body = [], expression
            while isinstance(inner := body, Function):
                patterns.append((yield self._pattern(inner.parameter)).within(2))
                body = inner.body  # type: ignore[assignment]
            text = Text(f"\\{' '.join(patterns)} -> {(yield self._text(body, depth)).words}", 0)
        else:
            text = (
                yield self._cases(expression, depth) if isinstance(expression, Cases) else self._let(expression, depth)
            )
        return text

    def _applied(self, applied: Applied) -> Call[Text]:
        head = Text(applied.head) if isinstance(applied.head, str) else (yield self._text(applied.head, 0))
        self.mentioned.add(applied.head if isinstance(applied.head, str) else "")
        parts: list[Text] = []
        for argument in applied.arguments:
            parts.append((yield self._text(argument, 0)))
        if applied.head == ",":
            return Text(f"({', '.join(part.words for part in parts)})")
        return Text(" ".join([head.within(1), *(part.within(2) for part in parts)]), 1 if parts else 2)

    def _cases(self, cases: Cases, depth: int) -> Call[Text]:
        subject, laid_out, branches = (yield self._text(cases.subject, 0)).within(1), 0 < depth < _DEEPEST, []
        for branch in cases.branches:
            pattern = (yield self._alternative(branch)).words
            branches.append(f"{pattern} -> {(yield self._text(branch.body, (depth + 1) * laid_out)).words}")
        lines = "".join(f"\n{'  ' * depth}{branch}" for branch in branches)
        return Text(f"case {subject} of{lines}" if laid_out else f"case {subject} of {{ {'; '.join(branches)} }}", 0)

    def _let(self, let: Let, depth: int) -> Call[Text]:
        variable, value, body = let
        if self._is_needed(variable):
            text: Text = yield self._text(value, 0)
            if any(map(self._is_needed, variable.shape)) or (self._uses[variable] > 1 and text.strength < 2):
                pattern = (yield self._pattern(variable)).words
                return Text(f"let {pattern} = {text.words} in {(yield self._text(body, depth)).words}", 0)
            self._names[variable] = text
        written: Text = yield self._text(body, depth)
        return written


def _lifted(
    parameters: Sequence[Variable], chosen: dict[Variable, Branch], body: Expression, most: int
) -> Iterator[tuple[dict[Variable, Branch], Expression]]:
    """Cases on a part of an argument become equations. `most` bounds this recursion."""
    lets = []
    inner = body
    while isinstance(inner, Let):
        lets.append(inner)
        inner = inner.body
    bound, todo = set(), list(parameters)
    while todo:
        bound.add(variable := todo.pop())
        branch = chosen.get(variable)
        todo += [branch.variable] if branch and branch.variable else variable.shape
    subject = inner.subject if isinstance(inner, Cases) else None
    if not (isinstance(inner, Cases) and isinstance(subject, Variable) and subject in bound - chosen.keys() and most):
        yield chosen, body
        return
    for branch in inner.branches:
        rest = branch.body
        for let in reversed(lets):
            rest = let._replace(body=rest)
        yield from _lifted(parameters, chosen | {subject: branch}, rest, most - 1)
