"""Whether a rule that could be read makes sense, and the structural rules that a calculus has."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from ..datalog.program import Printed, Problem
from .rules import Context, Rule, rule_of

ERROR, WARNING = "error", "warning"


def mistakes(rule: Rule, places: Mapping[object, int]) -> Iterator[tuple[int, str, str]]:
    """Each with its place and severity."""
    taken = Counter(context.name for _, context in rule.conclusion.contexts())
    used = [context.name for pattern, _ in rule.premises for _, context in pattern.contexts()]
    used += [*rule.shapes(), *(name for condition in rule.conditions for name in sorted(condition.contexts()))]
    for name in dict.fromkeys(used):
        if name not in taken:
            yield places[name], f"the context {name} is not in the conclusion, so nothing says what it holds", ERROR
    for name, count in taken.items():
        if count > 1:
            yield places[rule.conclusion], f"the context {name} stands twice in the conclusion", ERROR
    if len({each for _, each in rule.premises if each}) > len(rule.shapes()):
        yield places[rule.conclusion], "one context cannot take formulas of two shapes", ERROR
    for _, context in rule.conclusion.contexts():
        if context.modality and context.name in rule.shapes():
            yield places[context.name], "the context of a `for` cannot stand under a modality", ERROR
    known = {*rule.bound_letters(), *rule.free_letters()}
    for condition in rule.conditions:
        for letter in sorted(set().union(*map(rule.letters, condition.formulas())) - known):
            yield condition.offset, f"nothing binds the letter {rule.table.names[letter]}", ERROR
    for pattern in [*(pattern for pattern, _ in rule.premises), rule.conclusion] if not is_idle(rule) else ():
        for zone in pattern.zones:
            if any(count > 1 for count in Counter(zone).values()):
                yield places[pattern], "a formula is written twice here; sides are sets, so it counts once", WARNING


def misfits(statements: Sequence[Printed], modal: bool) -> Iterator[Problem]:
    """Of the rules as a whole."""
    for statement in statements if not modal else ():
        rule = rule_of(statement)
        patterns = rule.patterns()
        if rule.table.is_modal() or any(context.modality for pattern in patterns for _, context in pattern.contexts()):
            yield Problem(
                statement.place, "a modality needs a modal logic; say which, as in .frames reflexive, transitive"
            )
    if all(rule_of(statement).conclusion.kind.tag for statement in statements):
        yield Problem(statements[0].place, "the goal is ⇒ G, but no rule concludes a sequent with the plain arrow")


def is_idle(rule: Rule) -> bool:
    """Contraction and exchange: on sets, the premise is the conclusion."""
    if len(rule.premises) != 1 or rule.premises[0].each:
        return False
    premise, conclusion = rule.premises[0].pattern, rule.conclusion
    return premise.kind == conclusion.kind and list(map(set, premise.zones)) == list(map(set, conclusion.zones))


def contracted_zone(rule: Rule) -> int | None:
    """If it is the rule of contraction."""
    if not is_idle(rule):
        return None
    pairs = enumerate(zip(rule.premises[0].pattern.zones, rule.conclusion.zones, strict=True))
    return next((z for z, (above, below) in pairs if len(above) > len(below)), None)


def weakened_zone(rule: Rule) -> int | None:
    """If it is the rule of weakening, with a context."""
    if len(rule.premises) != 1 or rule.conditions or rule.premises[0].each:
        return None
    premise, conclusion = rule.premises[0].pattern, rule.conclusion
    if premise.kind != conclusion.kind:
        return None
    pairs = list(zip(map(set, premise.zones), map(set, conclusion.zones), strict=True))
    changed = [z for z, (above, below) in enumerate(pairs) if above != below]
    if len(changed) != 1:
        return None
    above, below = pairs[changed[0]]
    (added, *others), letters = [*(below - above), None], set().union(*(rule.letters(f) for _, f in premise.formulas()))
    fresh = isinstance(added, int) and added in rule.table.names and added not in letters and not rule.is_atomic(added)
    plain = bool(above) and all(isinstance(item, Context) and not item.modality for item in above)
    return changed[0] if fresh and plain and above < below and others == [None] else None
