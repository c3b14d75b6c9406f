"""BSearch: a Gbu(G) proof without backtracking, and its translation to G3i."""

from collections.abc import Callable, Iterable

from ..datalog.database import Database
from ..goal.bitsets import members
from ..goal.numbering import Goal
from ..goal.steps import leading_to
from ..logic.formula import AND, IMP, OR, Formula
from ..logic.proof import G3I, GBU, Proof, Step, principal_hypothesis, shape
from ..runtime.budget import Meter
from ..runtime.trampoline import Call, run
from .builtins import IRREGULAR
from .ruleset import RuleSet

Evaluation = Callable[[int, int], bool]
"""DB ▷ Ω → C, for a bitset Ω and a formula C."""


class NoProof(Exception):
    """Every choice at a critical sequent is refuted."""


def evaluation(database: Database, rules: RuleSet, meter: Meter) -> Evaluation:
    """The paper's ▷ on irregular sequents: Σ ⊆ Ω ⊆ Σ ∪ Θ."""
    sequents: dict[int, list[tuple[int, int]]] = {}  # By right formula: Θ less Σ, and Σ ∪ Θ.
    if IRREGULAR in database.facts:
        sigma, theta, right = (rules.column(IRREGULAR, name) for name in ("sigma", "theta", "right"))
        for fact in database.facts[IRREGULAR]:
            row = fact.row
            sequents.setdefault(row[right], []).append((row[theta] & ~row[sigma], row[sigma] | row[theta]))

    def refuted(omega: int, c: int) -> bool:
        candidates = meter.compare(sequents.get(c, []))
        for i, (optional, allowed) in enumerate(candidates):
            if omega | optional == allowed:
                candidates.insert(0, candidates.pop(i))  # The next Ω is much like this one.
                return True
        return False

    return refuted


def evaluation_by_search(goal: Goal, proves: Callable[[list[int], int], bool], atomic: bool = False) -> Evaluation:
    """The same relation without a database, from a prover for regular sequents. With `atomic`, Ax is for atoms only."""

    def refuted(omega: int, c: int, known: dict[int, bool]) -> Call[bool]:
        kind, a, b = goal.kind[c], goal.first[c], goal.second[c]
        if c in known:
            return known[c]
        if a < 0 or (omega >> c & 1 and not atomic):
            return not omega >> c & 1
        if kind == IMP and not goal.closure(omega) >> a & 1:
            known[c] = not proves([*members(omega), a], b)
        elif kind != IMP and (yield refuted(omega, a, known)) == (kind == AND):
            known[c] = kind == AND
        else:
            known[c] = yield refuted(omega, b, known)
        return known[c]

    return lambda omega, c: run(refuted(omega, c, {}))


def bsearch(goal: Goal, refuted: Evaluation, meter: Meter, hypotheses: int = 0) -> Proof:
    """The goal is H1 → ... → Hn → C, for so many `hypotheses`, and the proof is of H1, ..., Hn ⇒ C."""
    kind, first, second = goal.kind, goal.first, goal.second
    critical = goal.atoms | goal.implications
    steps: list[Step] = []
    done: dict[tuple[int, int, bool], int] = {}

    def choose(psi: int, c: int, regular: bool) -> tuple[str, int, list[tuple[int, int, bool]]]:
        """A rule, its main formula, and its premises."""
        a, b = first[c], second[c]
        if psi >> c & 1:
            return "ax", -1, []
        if regular and goal.false >= 0 and psi >> goal.false & 1:
            return "l-false", goal.false, []
        compound = list(members(psi & ~critical))
        for f in compound:
            if kind[f] == AND:
                return "l-and", f, [(psi ^ 1 << f | 1 << first[f] | 1 << second[f], c, True)]
        if kind[c] == IMP:
            if goal.closure(psi) >> a & 1:
                return "r-imp-in", -1, [(psi, b, regular)]
            return "r-imp-notin", -1, [(psi | 1 << a, b, True)]
        if kind[c] == AND:
            return "r-and", -1, [(psi, a, regular), (psi, b, regular)]
        for f in compound:
            return "l-or", f, [(psi ^ 1 << f | 1 << part, c, True) for part in (first[f], second[f])]
        for disjunct in (a, b) if kind[c] == OR else ():
            if not refuted(psi, disjunct):
                return "r-or", -1, [(psi, disjunct, False)]
        # Any unrefuted antecedent will do. Those that end the branch soonest, or add most, make the shortest proofs.
        closure = goal.closure(psi)
        candidates = members(psi & goal.implications if regular else 0)
        for f in sorted(
            candidates,
            key=lambda f: (second[f] not in (c, goal.false), closure >> second[f] & 1, kind[second[f]] == OR),
        ):
            if not refuted(psi, first[f]):
                return "l-imp", f, [(psi, first[f], False), (psi ^ 1 << f | 1 << second[f], c, True)]
        raise NoProof

    def search(psi: int, c: int, regular: bool) -> Call[int]:
        meter.charge(100 + psi.bit_count())
        rule, main, sequents = choose(psi, c, regular)
        premises = []
        for sequent in sequents:
            premises.append(done[sequent] if sequent in done else (yield search(*sequent)))
        left = frozenset(goal.indexes(psi))
        steps.append(Step(rule, goal.index[c], tuple(premises), goal.index[main] if main >= 0 else None, left, regular))
        done[psi, c, regular] = len(steps) - 1
        return len(steps) - 1

    psi, c = 0, goal.root
    for _ in range(hypotheses):
        psi, c = psi | 1 << first[c], second[c]
    run(search(psi, c, True))
    return Proof(GBU, steps)


def needed(step: Step, premises: Iterable[tuple[frozenset[int], tuple[int, ...]]]) -> frozenset[int]:
    """The hypotheses of a G3i step, from what each premise needs and what the rule adds to it."""
    own = principal_hypothesis(step)
    return frozenset(() if own is None else (own,)).union(*(needs.difference(added) for needs, added in premises))


def to_g3i(formula: Formula, proof: Proof) -> Proof:
    """Erases the contexts and the two kinds of sequent, and drops each left rule whose premise does without it."""
    numbers: dict[Step, int] = {}
    needs: list[frozenset[int]] = []
    images: list[int] = []
    for step in proof.steps:
        step = step._replace(rule="r-imp") if step.rule.startswith("r-imp") else step
        premises = [
            (images[p], added) for p, (added, _) in zip(step.premises, shape(formula, proof.steps, step), strict=True)
        ]
        enough = [p for p, added in premises if step.rule[0] == "l" and added and needs[p].isdisjoint(added)]
        image = Step(step.rule, step.right, tuple(p for p, _ in premises), step.main)
        if not enough and image not in numbers:
            numbers[image] = len(needs)
            needs.append(needed(step, ((needs[p], added) for p, added in premises)))
        images.append(enough[0] if enough else numbers[image])
    return Proof(G3I, leading_to(list(numbers), images[-1]), proof.instances)
