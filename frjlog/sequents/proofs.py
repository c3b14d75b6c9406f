"""Proofs about rules. Γ ⇒ Δ is read as ⋀Γ → ⋁Δ, with an atom for each context and each letter.

A rule is sound if its premises imply its conclusion, and a premise is invertible if the conclusion implies it. Validity
is closed under substitution, so one certificate covers all instances.
"""

from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import product

from ..logic.formula import AND, BOX, OR, Builder, Formula
from ..logic.logics import Logic
from ..logic.modal.frames import REFLEXIVE, TRANSITIVE
from .checker import instance
from .rules import DIAMOND, Context, Pattern, Rule, Sequent, Substitution, Term

MOST_PREMISES = 4  # Of a `for`. Nothing is proved about more.


def formula_of(builder: Builder, left: Iterable[int], right: Iterable[int]) -> int:
    disjuncts = sorted(right)
    return builder.sequent(sorted(left), builder.join(OR, disjuncts) if disjuncts else builder.false())


def as_formula(builder: Builder, sequent: Sequent) -> int:
    return formula_of(builder, sequent.left, sequent.right)


def obligation(rule: Rule, premise: int | None, logic: Logic) -> Formula | None:
    """What must be valid for that premise to be invertible, or with None for the rule to be sound.

    There is none if a context means a conjunction in one place and a disjunction in another; or if the
    conditions leave no case to check.
    """
    sides = _sides(rule, logic)
    if sides is None:
        return None
    builder, claims = Builder(), []
    for substitution in general_substitutions(builder, rule, sides, logic.minimal):
        # Conditions only restrict. But one on the number of premises rules out a case.
        counting = [c for c in rule.conditions if c.contexts() <= rule.shapes().keys() and _only_counts(c.args, c.op)]
        sequents = instance(builder, rule._replace(conditions=tuple(counting)), substitution)
        if sequents is None:
            continue
        *premises, conclusion = (as_formula(builder, sequent) for sequent in sequents)
        numbers = premise_numbers(rule, substitution)
        given = premises if premise is None else [conclusion]
        wanted = (
            [conclusion] if premise is None else [p for n, p in zip(numbers, premises, strict=True) if n == premise]
        )
        given += _conditions(builder, rule, substitution, sides)
        claims += [builder.sequent(necessitated(builder, rule, given), f) for f in wanted]
    return builder.formula(builder.join(AND, claims)) if claims else None


def premise_numbers(rule: Rule, substitution: Substitution) -> list[int]:
    """For each premise of the instance, that of the rule."""
    counts = (len(substitution.contexts[each.context]) if each else 1 for _, each in rule.premises)
    return [n for n, count in enumerate(counts) for _ in range(count)]


def _only_counts(terms: Sequence[Term], op: str) -> bool:
    sizes = all(t.op == "number" or (t.op == "size" and t.args[0].op == "context") for t in terms)
    return sizes or (
        op in ("=", "!=") and {t.op for t in terms} == {"context", "set"} and not any(t.args for t in terms)
    )


def _sides(rule: Rule, logic: Logic) -> dict[str, bool] | None:
    """For each context, whether it is on the left.

    From S4 on, □A ∨ □B is □(□A ∨ □B). So one atom serves a context that stands only as □Δ on the right, and dually.
    """
    sides: dict[str, bool] = {}
    patterns = rule.patterns()
    uses = {context for pattern in patterns for _, context in pattern.contexts()}
    uses |= {Context(name, "") for condition in rule.conditions for name in condition.contexts()}
    absorbing = REFLEXIVE in logic.modal and TRANSITIVE in logic.modal
    for pattern in patterns:
        for z, (name, modality) in pattern.contexts():
            on_left = z < pattern.kind.left
            spread = name in rule.shapes()  # Its members are written out.
            uniform = absorbing and sum(use.name == name for use in uses) == 1
            against = modality == (DIAMOND if on_left else BOX) and not uniform
            if (sides.setdefault(name, on_left) != on_left or against) and not spread:
                return None
    return sides


def general_substitutions(
    builder: Builder, rule: Rule, contexts: dict[str, bool], minimal: bool = False
) -> Iterator[Substitution]:
    """Each letter and context is an atom of its name. In minimal logic an empty disjunction is a case apart."""
    shapes, names = rule.shapes(), rule.table.names
    letters = {letter: builder.var(names[letter]) for letter in (*sorted(rule.bound_letters()), *rule.free_letters())}
    choices: list[list[frozenset[int]]] = []
    for name, on_left in contexts.items():
        if name in shapes:
            own = sorted(rule.letters(shapes[name]) - letters.keys())
            shaped = [
                builder.add(
                    rule.table.at(shapes[name]), letters | {x: builder.var(f"{names[x]}_{name}{i}") for x in own}
                )
                for i in range(1, MOST_PREMISES + 1)
            ]
            choices.append([frozenset(shaped[:n]) for n in range(MOST_PREMISES + 1)])
        else:
            choices.append([frozenset([builder.var(name)]), *[frozenset[int]()] * (minimal and not on_left)])
    return (Substitution(letters, dict(zip(contexts, values, strict=True))) for values in product(*choices))


def _conditions(builder: Builder, rule: Rule, substitution: Substitution, sides: dict[str, bool]) -> Iterator[int]:
    """`A in Γ` says that Γ implies A, and `A in Δ` that A implies Δ."""
    for formula, name, closed in filter(None, (condition.membership() for condition in rule.conditions)):
        member, context = builder.add(rule.table.at(formula), substitution.letters), substitution.contexts[name]
        if sides[name]:
            yield formula_of(builder, context, [member])
        elif not closed:
            yield formula_of(builder, [member], context)


def necessitated(builder: Builder, rule: Rule, formulas: Sequence[int]) -> list[int]:
    """P, □P, □□P and so on, up to the rule's modal depth."""
    depths: list[int] = []
    for kind, a, b in rule.table.nodes:
        depths.append((kind == BOX) + max((depths[part] for part in (a, b) if part >= 0), default=0))
    patterns = rule.patterns()
    depth = max([*depths, *(bool(context.modality) for pattern in patterns for _, context in pattern.contexts()), 0])
    found = layer = list(formulas)
    for _ in range(depth):
        layer = list(map(builder.box, layer))
        found = found + layer
    return found


def as_searched(rule: Rule, keeping: Container[int]) -> Rule:
    """The rule as the search applies it: plain contexts of one zone are one, and with contraction they keep all."""
    same: dict[str, tuple[Context | int, ...]] = {}
    for z, zone in enumerate(rule.conclusion.zones):
        plain = [c for c in zone if isinstance(c, Context) and not c.modality and c.name not in rule.shapes()]
        same |= {context.name: zone if z in keeping else tuple(plain) for context in plain}

    def widened(pattern: Pattern) -> Pattern:
        zones = (
            tuple(
                x
                for item in zone
                for x in (same.get(item.name, [item]) if isinstance(item, Context) and not item.modality else [item])
            )
            for zone in pattern.zones
        )
        return pattern._replace(zones=tuple(zones))

    return rule._replace(
        premises=tuple(premise._replace(pattern=widened(premise.pattern)) for premise in rule.premises)
    )
