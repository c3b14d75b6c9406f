"""Single and double arrows in one unbracketed chain.

Many authors mean a double arrow to bind more weakly, and others mean no difference. The readings agree unless a single
arrow comes before a double one. Then only Isabelle's arrows have one reading, and any others are refused.
"""

import re
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple

from ...logic.formula import IMP, Builder
from ...runtime.lalr import Action, Token, Unexpected, token

_DOUBLE = r"=>|[⇒⟹]|\\Rightarrow|\\Longrightarrow|implies"
_ISABELLE = frozenset({"-->", "⟶", "==>", "⟹"})


class _Chain(NamedTuple):
    """From right to left. Each arrow stands before the operand of its number."""

    operands: list[int]
    arrows: list[Token]


def chain_actions(text: str, builder: Builder) -> dict[str, Action]:
    """For `imp`, and for `chain`, which ends a run of them."""
    if not any(sign in text for sign in ("=>", "⇒", "⟹", "ightarrow", "implies")):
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
        groups = [chain.operands[:1]]
        for arrow, operand in zip(chain.arrows, chain.operands[1:], strict=True):
            if arrow.text in doubles:
                groups.append([])
            groups[-1].append(operand)
        return implications([implications(group) for group in groups])

    return {"imp": link, "chain": close}
