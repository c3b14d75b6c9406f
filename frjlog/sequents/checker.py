"""Checks that a step is an instance of its rule. It shares only the data types with the search."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from ..logic.formula import BOX, IMP, VAR, Builder, Formula
from ..logic.kripke import Rejected
from .rules import Condition, Pattern, Rule, Sequent, Step, Substitution, Term, rule_of


def check_derivation(builder: Builder, steps: Sequence[Step], substitutions: Sequence[Substitution | None]) -> None:
    """A step without a substitution must only add formulas to its premise."""
    for number, (step, substitution) in enumerate(zip(steps, substitutions, strict=True)):
        if not all(0 <= p < number for p in step.premises):
            raise Rejected(f"step {number}: a premise is not an earlier step")
        found = [sequent[:2] for sequent in (*(steps[p].sequent for p in step.premises), step.sequent)]
        if substitution is None:
            (kind, smaller), (own, larger) = found[0], found[-1]
            right = len(found) == 2 and kind == own and all(a <= b for a, b in zip(smaller, larger, strict=True))
        else:
            wanted = instance(builder, rule_of(step.clause), substitution)
            right = wanted is not None and [sequent[:2] for sequent in wanted] == found
        if not right:
            raise Rejected(f"step {number} is no instance of {step.clause.name}")


def instance(builder: Builder, rule: Rule, substitution: Substitution) -> list[Sequent] | None:
    """The premises and then the conclusion; or None if the substitution breaks a condition of the rule."""
    letters, contexts = substitution
    if any(rule.is_atomic(letter) and value not in builder.names for letter, value in letters.items()):
        return None
    sequents = []
    for pattern, each in rule.premises:
        if each is None:
            sequents.append(_sequent(builder, rule, pattern, substitution))
            continue
        for f in sorted(contexts[each.context]):
            own = dict(_parts(builder, rule.table, each.shape, f)) | dict(letters)
            if not rule.letters(each.shape) <= own.keys() or builder.add(rule.table.at(each.shape), own) != f:
                return None
            others = {**contexts, each.context: contexts[each.context] - {f}}
            sequents.append(_sequent(builder, rule, pattern, Substitution(own, others)))
    conclusion = _sequent(builder, rule, rule.conclusion, substitution)
    spoken_of = conclusion.left.union(conclusion.right, *contexts.values()) if rule.conditions else frozenset()
    holds = all(_Test(builder, rule, substitution, spoken_of, condition).holds() for condition in rule.conditions)
    return [*sequents, conclusion] if holds else None


def _parts(builder: Builder, table: Formula, shape: int, formula: int) -> Iterator[tuple[int, int]]:
    """What stands in the formula where the shape has each letter."""
    todo = [(shape, formula)]
    for s, f in todo:
        if s in table.names:
            yield s, f
        else:
            todo += (pair for pair in zip(table.nodes[s][1:], builder.nodes[f][1:], strict=True) if min(pair) >= 0)


def _sequent(builder: Builder, rule: Rule, pattern: Pattern, substitution: Substitution) -> Sequent:
    zones: list[set[int]] = [set() for _ in pattern.zones]
    for z, f in pattern.formulas():
        zones[z].add(builder.add(rule.table.at(f), substitution.letters))
    for z, (name, modality) in pattern.contexts():
        formulas = substitution.contexts[name]
        zones[z].update(map(builder.box if modality == BOX else builder.diamond, formulas) if modality else formulas)
    return Sequent(pattern.kind, tuple(map(frozenset, zones)), rule.signs)


class _Test:
    """A set is a test for membership. To be compared or counted, it is taken within the formulas that are spoken of."""

    def __init__(
        self, builder: Builder, rule: Rule, substitution: Substitution, spoken_of: frozenset[int], condition: Condition
    ) -> None:
        self._table, self._contexts, self._condition = (
            Formula(builder.nodes, builder.names, 0),
            substitution.contexts,
            condition,
        )
        terms = (part for arg in condition.args for part in arg.parts() if part.op == "formula")
        self._formulas: Mapping[Term, int] = {
            t: builder.add(rule.table.at(int(t.value)), substitution.letters) for t in terms
        }
        self._spoken_of = spoken_of | set(self._formulas.values())

    def _has(self, term: Term, f: int) -> bool:
        if term.op == "closure":
            return self._table.in_closure(f, _Members(lambda g: self._has(term.args[0], g)))
        if term.op in ("+", "-", "&"):
            a, b = (self._has(arg, f) for arg in term.args)
            return {"+": a or b, "-": a and not b, "&": a and b}[term.op]
        if term.op == "constant":
            return self._table.nodes[f][0] == (VAR if term.value == "$atoms" else IMP)
        return f in (self._contexts[str(term.value)] if term.op == "context" else map(self._formulas.get, term.args))

    def _value(self, term: Term) -> frozenset[int]:
        """The number n as the set of those below it, and a formula as the set of it, so that all compare alike."""
        if term.op in ("number", "size"):
            return frozenset(
                range(min(int(term.value), 10**6) if term.op == "number" else len(self._value(term.args[0])))
            )
        if term.op == "formula":
            return frozenset([self._formulas[term]])
        return frozenset(f for f in self._spoken_of if self._has(term, f))

    def holds(self) -> bool:
        op, args = self._condition.op, self._condition.args
        if op in ("prime", "not prime"):
            return (self._table.nodes[self._formulas[args[0]]][1] < 0) == (op == "prime")
        if op in ("in", "not in"):
            return self._has(args[1], self._formulas[args[0]]) == (op == "in")
        a, b = map(self._value, args)
        return {"<": a < b, "<=": a <= b, "=": a == b, "!=": a != b}[op]


class _Members:
    def __init__(self, has: Callable[[int], bool]) -> None:
        self._has = has

    def __contains__(self, f: object) -> bool:
        return isinstance(f, int) and self._has(f)
