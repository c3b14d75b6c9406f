"""The one place that asks which kind of rule file this is."""

from ..frj.ruleset import RuleSet
from .calculus import Calculus
from .forward.calculus import Forward
from .options import Options
from .solution import Statistics


def calculus_of(rules: RuleSet, options: Options, statistics: Statistics | None = None) -> Calculus:
    statistics = statistics or Statistics(rules, options.strategy)
    if not rules.program.printed:
        return Forward(rules, options, statistics)
    from .printed.calculus import Printed

    return Printed(rules, options, statistics)
