"""What the facts of a rule set say about one goal."""

from functools import partial
from typing import NamedTuple

from ..datalog.code import Code, Run
from ..datalog.database import metered_resources
from ..datalog.program import Claim, Program, Row
from ..datalog.store import Fact
from ..goal.numbering import Goal
from ..runtime.budget import Meter
from .builtins import REGULAR, compile_goal
from .ruleset import REFUTES, RuleSet


class Claimed(NamedTuple):
    """`refutes`: some world forces all of `left` and none of `right`. `proves`: no world does. Both are bitsets."""

    kind: str
    left: int
    right: int


class Claims:
    def __init__(self, goal: Goal, rules: RuleSet) -> None:
        self.goal, self._rules, program = goal, rules, rules.program
        self._sides: dict[str, Run] = {}
        if program.claims:
            meter = Meter()
            resolve = metered_resources(compile_goal(goal, meter), meter).over({})
            for name, claim in program.claims.items():
                self._sides[name] = program.cached(("claim", name), partial(_code, program, claim)).bind(resolve)
        if REGULAR in rules.claims:
            self._gamma, self._right = rules.column(REGULAR, "gamma"), rules.column(REGULAR, "right")

    def of(self, relation: str, row: Row) -> Claimed | None:
        if relation in self._sides:
            (left, right), _ = next(self._sides[relation](row))
            return Claimed(self._rules.claims[relation], left, right)
        return Claimed(REFUTES, row[self._gamma], 1 << row[self._right]) if relation == REGULAR else None

    def decides(self, fact: Fact) -> bool:
        """Whether the fact refutes the goal, or proves it."""
        relation, root = fact.relation, self.goal.root
        if relation not in self._sides:
            return relation == REGULAR and fact.row[self._right] == root
        (left, right), _ = next(self._sides[relation](fact.row))
        return (
            bool(right >> root & 1) if self._rules.claims[relation] == REFUTES else not left and right in (0, 1 << root)
        )


def _code(program: Program, claim: Claim) -> Code:
    from ..datalog.codegen import generate

    return generate(program, claim.head.args, [], [claim.left, claim.right])
