"""FSearch: saturates a rule set for a goal, lowest worlds first."""

from ..datalog.compiled import CompiledJoins, Engine
from ..datalog.database import FULL
from ..datalog.saturation import Saturation
from ..datalog.store import Fact
from ..goal.numbering import Goal
from ..runtime.budget import Meter
from .builtins import REGULAR, compile_goal
from .ruleset import RuleSet


class FSearch(Saturation):
    def __init__(
        self,
        goal: Goal,
        rules: RuleSet,
        meter: Meter,
        engine: str = "compiled",
        subsumption: str = FULL,
        timed: bool = False,
    ) -> None:
        joins: Engine = CompiledJoins
        if engine == "pydatalog":
            from ..datalog.pydatalog import PyDatalogJoins

            joins = PyDatalogJoins
        super().__init__(rules.program, compile_goal(goal, meter), meter, joins, subsumption, timed)
        self._goal, self._rules = goal, rules

    def refutation(self, whole: bool = False) -> Fact | None:
        """The first refutation of the goal. With `whole`, saturation goes on after it."""
        root, right = self._goal.root, self._rules.column(REGULAR, "right")
        return self.run(
            lambda fact: fact.relation == REGULAR and fact.row[right] == root, not whole, self._rules.logic.frames.depth
        )
