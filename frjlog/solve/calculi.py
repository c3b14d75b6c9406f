"""The one place that asks which kind of rule file this is."""

from collections.abc import Iterator

from ..frj.ruleset import RuleSet
from ..goal.numbering import Goal
from .calculus import Attempt, Calculus, Said
from .forward.calculus import Forward
from .options import Options
from .solution import Statistics


class _NoRules(Forward):
    """The default rules, asked about a modal logic: they have nothing to say."""

    def attempts(self, goal: Goal) -> Iterator[Attempt]:
        self._statistics.strategy = "clauses"
        yield Attempt(Said.OUT_OF_BUDGET, goal, aside="No rule file was run: the modal prover answered.")


def calculus_of(rules: RuleSet, options: Options, statistics: Statistics | None = None) -> Calculus:
    statistics = statistics or Statistics(rules, options.strategy)
    if options.logic and options.logic.modal and not rules.logic.modal:
        return _NoRules(rules, options, statistics)
    if not rules.program.printed:
        return Forward(rules, options, statistics)
    from .printed.calculus import Printed

    return Printed(rules, options, statistics)
