"""Craig interpolants in IPL: read from a proof, made smaller, and certified."""

from functools import partial
from typing import NamedTuple

from ..frj.ruleset import RuleSet
from ..logic.formula import IMP, Builder, Formula
from ..logic.kripke import Rejected
from ..logic.logics import IPL
from ..logic.proof import Proof
from ..logic.verdicts import Theorem
from ..provers.logics import decide
from ..provers.maehara import interpolant_of
from ..provers.oracle import Oracle
from ..runtime.budget import Meter, within
from ..solve import run
from ..solve.options import Options
from ..solve.solution import Solution
from .formulas import shrink_formula

_EFFORT = 3_000_000  # For making it smaller, in the units of `Meter`.


class Interpolation(NamedTuple):
    formula: Formula
    first: Theorem  # A → I
    second: Theorem  # I → B


def interpolate(implication: Formula, rules: RuleSet) -> Interpolation | Solution:
    """If the implication is not valid, the solution that says so."""
    solution = run.search(implication, rules, Options(proof="g3i"))
    if not (solution.certified and solution.theorem and isinstance(solution.proof, Proof)):
        return solution
    a, b = (implication.at(part).alone() for part in implication.nodes[implication.root][1:])
    shared = {*a.names.values()} & {*b.names.values()}
    candidates = interpolant_of(solution.theorem.formula, solution.proof), a, b
    best = [min((each for each in candidates if shared.issuperset(each.names.values())), key=len)]
    within(_EFFORT, partial(_shrink, best, a, b, shared))
    return Interpolation(best[-1], _theorem(a, best[-1]), _theorem(best[-1], b))


def _shrink(best: list[Formula], a: Formula, b: Formula, shared: set[str], meter: Meter) -> None:
    """Appends each smaller interpolant, so that a spent budget loses none."""
    builder = Builder()
    oracle, left, right = Oracle(builder, IPL, meter), 1 << builder.add(a), 1 << builder.add(b)

    def interpolates(candidate: Formula) -> bool:
        meter.charge(30 * len(candidate))
        if not shared.issuperset(candidate.names.values()):
            return False
        middle = 1 << builder.add(candidate)
        if holds := bool(oracle.core(left, middle) and oracle.core(middle, right)):
            best.append(candidate)
        return holds

    shrink_formula(best[-1], interpolates, tries=_EFFORT)


def _theorem(a: Formula, b: Formula) -> Theorem:
    builder = Builder()
    found = next(decide(builder.formula(builder.make(IMP, builder.add(a), builder.add(b))), IPL, Meter()))
    if not isinstance(found, Theorem):
        raise Rejected("the formula that was read from the proof is no interpolant")
    return found
