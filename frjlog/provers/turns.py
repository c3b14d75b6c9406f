"""The backward search and the clausal prover take turns, for neither is better on all formulas.

Turns are counted in work and not in seconds, so the same prover answers in every run.
"""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from ..goal.numbering import Goal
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


def take_turns(backward: Backward[R], clauses_only: bool = False) -> Iterator[Proof | R | ClausalProof | Model]:
    """The first answer. After a clausal proof, whoever asks for more gets the G3i proof, however long that takes."""
    searching = Resumable(backward.search())
    budget = float("inf") if clauses_only else FIRST_TURN + _PER_SUBFORMULA * backward.goal.size
    result = Miss.OUT_OF_BUDGET if clauses_only else searching.resume(partial(_spent, backward, budget))
    if result is Miss.OUT_OF_BUDGET:
        from .clausal.search import Clausal

        clausal = Clausal(backward.goal)
        solving = Resumable(clausal.search())
    while result is Miss.OUT_OF_BUDGET:
        found = solving.resume(partial(_spent, clausal, budget))
        if found is not Miss.OUT_OF_BUDGET:
            yield found
            if isinstance(found, Model):
                return
        budget = budget * _GROWTH if found is Miss.OUT_OF_BUDGET else float("inf")
        result = searching.resume(partial(_spent, backward, budget))
    yield result


def _spent(prover: "Backward[R] | Clausal", budget: float) -> bool:
    return prover.work > budget


def without_rules(goal: Goal, meter: Meter, knowledge: Knowledge | None = None) -> Iterator[AnyProof | Refutation]:
    refuter = ModelRefuter(goal)
    backward = Backward(goal, refuter, meter, knowledge)
    for found in take_turns(backward):
        model = refuter.model(found) if isinstance(found, Witness) else found
        yield Refutation(model, backward.knowledge()) if isinstance(model, Model) else model
