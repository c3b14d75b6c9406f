"""The backward search and the clausal prover take turns, for neither is better on all formulas.

Turns are counted in work and not in seconds, so the same prover answers in every run.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from ..goal.numbering import Goal, falsum_as_atom
from ..logic.clausal import ClausalProof
from ..logic.kripke import Model
from ..logic.proof import Proof
from ..logic.verdicts import AnyProof
from ..runtime.budget import Meter, Miss
from ..runtime.trampoline import Resumable
from .backward.search import Backward, Knowledge
from .worlds import ModelRefuter, Witness

if TYPE_CHECKING:
    from .clausal.search import Clausal

R = TypeVar("R")
FIRST_TURN = 800_000  # In the units of `Meter`: most formulas never need the solver, or the time to load it.
_PER_SUBFORMULA = 150  # More in the first turn, so that what is large and easy does not either.
_GROWTH = 1.5


class Refutation(NamedTuple):
    model: Model
    knowledge: Knowledge  # For a search under further hypotheses.


def take_turns(
    backward: Backward[R], clauses_only: bool = False, failed: Callable[[str], None] = lambda _: None
) -> Iterator[Proof | R | ClausalProof | Model]:
    """The first answer. After a clausal proof, whoever asks for more gets the G3i proof, however long that takes.

    If the SAT solver fails, `failed` is told why, and the backward search goes on alone.
    """
    searching = Resumable(backward.search())
    budget = float("inf") if clauses_only else FIRST_TURN + _PER_SUBFORMULA * backward.goal.size
    solver_first = clauses_only or backward.goal.is_clause_set()
    result = Miss.OUT_OF_BUDGET if solver_first else searching.resume(partial(_spent, backward, budget))
    solving = _clausal_turns(backward.goal, failed)
    while result is Miss.OUT_OF_BUDGET:
        found = solving(budget)
        if not isinstance(found, Miss):
            yield found
            if isinstance(found, Model):
                return
        budget = budget * _GROWTH if found is Miss.OUT_OF_BUDGET else float("inf")
        result = searching.resume(partial(_spent, backward, budget))
    yield result


def _clausal_turns(goal: Goal, failed: Callable[[str], None]) -> Callable[[float], ClausalProof | Model | Miss]:
    """Goes on until the prover has spent so much in all. `Miss.NONE` says that it has failed."""
    started: tuple[Clausal, Resumable[ClausalProof | Model]] | None = None

    def turn(budget: float) -> ClausalProof | Model | Miss:
        nonlocal started
        from .clausal.cadical import guarded
        from .clausal.search import Clausal
        from .clausal.trace import SolverFailed

        try:
            with guarded():
                if not started:
                    clausal = Clausal(falsum_as_atom(goal.formula) if goal.minimal else goal.formula)
                    started = clausal, Resumable(clausal.search())
                clausal, solving = started
                return solving.resume(partial(_spent, clausal, budget))
        except SolverFailed as failure:
            started = None
            failed(str(failure))
            return Miss.NONE

    return turn


def _spent(prover: "Backward[R] | Clausal", budget: float) -> bool:
    return prover.work > budget


def without_rules(goal: Goal, meter: Meter, knowledge: Knowledge | None = None) -> Iterator[AnyProof | Refutation]:
    refuter = ModelRefuter(goal)
    backward = Backward(goal, refuter, meter, knowledge)
    for found in take_turns(backward):
        model = refuter.model(found) if isinstance(found, Witness) else found
        yield Refutation(model, backward.knowledge()) if isinstance(model, Model) else model
