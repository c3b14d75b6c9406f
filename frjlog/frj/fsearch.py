"""FSearch: saturates a rule set for a goal, lowest worlds first."""

from ..datalog.compiled import CompiledJoins, Engine
from ..datalog.database import FULL
from ..datalog.saturation import Saturation
from ..datalog.store import Fact
from ..goal.numbering import Goal
from ..runtime.budget import Meter
from .builtins import REGULAR, compile_goal
from .claims import Claims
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
        self.claims, self._rules = Claims(goal, rules), rules

    def conclusion(self, whole: bool = False) -> Fact | None:
        """The first fact that refutes or proves the goal. With `whole`, saturation goes on after it."""
        # Programs expect a derivation to end in a regular sequent, where the rules have those.
        has_regular = REGULAR in self._rules.derived
        found: Fact | None = None

        def enough() -> bool:
            return found is not None and not whole

        def done(fact: Fact) -> bool:
            nonlocal found
            if self.claims.decides(fact) and (found is None or fact.relation == REGULAR != found.relation):
                found = fact
                return not whole and (fact.relation == REGULAR or not has_regular)
            return False

        self.run(self._rules.claims, done, self._rules.logic.frames.depth, enough)
        return found
