"""What the search knows about a set of printed rules as a whole. It is all read off the rules."""

from collections.abc import Sequence

from ..datalog.program import Printed
from .rules import Context, Kind, Rule, Signs, rule_of
from .sense import contracted_zone, is_idle, weakened_zone

Zone = tuple[Kind, int]


class Calculus:
    def __init__(self, statements: Sequence[Printed]) -> None:
        self.statements, self.rules = statements, [rule_of(statement) for statement in statements]
        patterns = [pattern for rule in self.rules for pattern in rule.patterns()]
        self.goal = min((p.kind for p in patterns if not p.kind.tag), key=lambda k: k.left + k.right, default=Kind())
        self.kinds = list(dict.fromkeys([self.goal, *(pattern.kind for pattern in patterns)]))
        # The last rule's arrow, for a file that extends another; and ⊃ if any rule has it.
        horseshoe = any(rule.signs.implication == "⊃" for rule in self.rules)
        self.signs = Signs(self.rules[-1].signs.arrow, "⊃" if horseshoe else "→")
        self.keeping: set[Zone] = set()  # Where there is contraction, a formula that a rule names stays.
        self.weakening: dict[Zone, int] = {}  # The number of the rule.
        for number, rule in enumerate(self.rules):
            if (z := contracted_zone(rule)) is not None:
                self.keeping.add((rule.conclusion.kind, z))
            if (z := weakened_zone(rule)) is not None:
                self.weakening[rule.conclusion.kind, z] = number
        self.open = self._open_zones()
        needless = {number for zone, number in self.weakening.items() if zone in self.open}
        self.searched = [n for n, rule in enumerate(self.rules) if n not in needless and not is_idle(rule)]

    def _open_zones(self) -> set[Zone]:
        """Those in which any derivation can take further formulas, step for step. So weakening is admissible there."""
        zones = {(kind, z) for kind in self.kinds for z in range(kind.left + kind.right)}
        while spoilt := {
            (rule.conclusion.kind, z)
            for rule in self.rules
            for z in range(len(rule.conclusion.zones))
            if (rule.conclusion.kind, z) in zones and not self._takes_more(rule, z, zones)
        }:
            zones -= spoilt
        return zones

    def _takes_more(self, rule: Rule, z: int, zones: set[Zone]) -> bool:
        contexts = [item for item in rule.conclusion.zones[z] if isinstance(item, Context)]
        names = {context.name for context in contexts}
        has_room = any(not context.modality for context in contexts) or (rule.conclusion.kind, z) in self.weakening
        passed_on = all(
            (pattern.kind, y) in zones for pattern, _ in rule.premises for y, c in pattern.contexts() if c.name in names
        )
        spoilable = any(condition.contexts() & names and not condition.membership() for condition in rule.conditions)
        return has_room and passed_on and not spoilable and names.isdisjoint(rule.shapes())
