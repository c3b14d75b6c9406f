"""Single and double arrows in one unbracketed chain.

Many authors mean a double arrow to bind more weakly, and others mean no difference. The readings agree unless a single
arrow comes before a double one. Then only Isabelle's arrows have one reading, and any others are refused.

Following Gentzen, others write ⊃ for the connective and → or ⟶ for the sequent. That gets a warning.
"""

import re
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple

from ...logic.formula import IMP, Builder
from ...runtime.lalr import Action, Token, Unexpected, token
from ..source import Source

_DOUBLE = r"=>|[⇒⟹]|\\Rightarrow|\\Longrightarrow|implies"
_ISABELLE = frozenset({"-->", "⟶", "==>", "⟹"})


class _Chain(NamedTuple):
    """From right to left. Each arrow stands before the operand of its number."""

    operands: list[int]
    arrows: list[Token]


def _length(arrow: Token) -> int:
    return 0 if arrow.text in ("⊃", r"\supset") else 2 if re.fullmatch(r"..>|⟶|\\long.*", arrow.text) else 1


def chain_actions(source: Source, builder: Builder, warnings: list[str]) -> dict[str, Action]:
    """For `imp`, and for `chain`, which ends a run of them."""
    text = source.text
    if not any(sign in text for sign in ("=>", "⇒", "⟹", "ightarrow", "implies", "⊃", "supset", "⟶", "-->")):
        return {"chain": lambda v: v[0]}

    def link(values: list[Any]) -> _Chain:
        chain = values[2] if isinstance(values[2], _Chain) else _Chain([values[2]], [])
        chain.operands.append(values[0])
        chain.arrows.append(token(values[1]))
        return chain

    def implications(operands: list[int]) -> int:
        return reduce(lambda consequent, antecedent: builder.make(IMP, antecedent, consequent), operands)

    def close(values: list[Any]) -> Any:
        if not isinstance(chain := values[0], _Chain):
            return chain
        spellings = {arrow.text for arrow in chain.arrows}
        doubles = {spelling for spelling in spellings if re.search(_DOUBLE, spelling)}
        for before, arrow in pairwise(reversed(chain.arrows)):
            if before.text not in doubles and arrow.text in doubles and not spellings <= _ISABELLE:
                raise Unexpected(arrow.start, frozenset())
            if not warnings and _length(before) < _length(arrow) and doubles.isdisjoint((before.text, arrow.text)):
                first, second = before.text, arrow.text
                taken = f"{first} and {second} are read as one connective, so this is A {first} (B {second} C)"
                other = f"if {second} is a sequent's arrow, write (A {first} B) {second} C, or |- for it"
                warnings.append(source.message(arrow.start, f"warning: {taken}; {other}"))
        groups = [chain.operands[:1]]
        for arrow, operand in zip(chain.arrows, chain.operands[1:], strict=True):
            if arrow.text in doubles:
                groups.append([])
            groups[-1].append(operand)
        return implications([implications(group) for group in groups])

    return {"imp": link, "chain": close}
