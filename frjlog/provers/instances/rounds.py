"""Deciding by instances: G holds in a logic iff IPL proves it from some instances of the logic's schemes.

    ⊢ In → ... → I1 → G  in IPL        M forces I1, ..., In and not G,       M forces I1, ..., In and not G,
    ───────────────────────────        and gives a frame of the logic        and falsifies the instance I
          G is valid                   ──────────────────────────────        ──────────────────────────────
                                                G is invalid                   go round again, with I too

Each round rules its model out. For frame conditions the instances that can be chosen are finitely many, so the rounds
end. For other schemes they need not. Fiorentini and Ferrari's intuitRIL (2022) works like this, for a fixed list
of logics.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial, reduce
from itertools import count
from operator import and_

from ...goal.numbering import Goal
from ...logic.clausal import ClausalProof
from ...logic.formula import FALSUM, IMP, Builder, Formula, TooManySubformulas
from ...logic.frames import Frames, check_frame, frames_of, scheme_of
from ...logic.kripke import Model, Rejected, World
from ...logic.logics import Logic
from ...logic.proof import G3I, Instance, Proof
from ...logic.verdicts import AnyProof, Theorem
from ...runtime.budget import Meter, OutOfWork, within
from ..shrink import shrink
from ..turns import Refutation, without_rules
from . import axioms, conditions
from .hypotheses import from_hypotheses, renamed_inference, renamed_step, used
from .types import Types

_GLANCE = 200_000  # Work to spend on whether a model that was merely filtered is the logic's.
_PATIENCE, _SHORT_CUT = 6, 3_000_000  # Rounds after which the short cuts are tried, and the work for each.


@contextmanager
def _room() -> Iterator[None]:
    """A full table is a spent budget, and no fault of the input."""
    try:
        yield
    except TooManySubformulas:
        raise OutOfWork from None


class Rounds:
    """The instances so far. An IPL prover takes `goal`, and brings a model to `examine` or a proof to `conclude`."""

    def __init__(self, formula: Formula, logic: Logic, meter: Meter) -> None:
        self.formula, self.logic, self._meter = formula, logic, meter
        self.goal = Goal(formula, logic.minimal)
        self.schemes: dict[int, Formula] = {}  # By instance, oldest first.
        self._builder, self._rounds = Builder(formula), 0
        self._candidates = _simplest_first(formula)
        # An axiom that is the scheme of a frame condition is treated as that condition, which is quicker and ends.
        self._axioms: list[Formula] = []
        self._given: dict[Frames, Formula] = {}
        for axiom in logic.axioms:
            frames = None if logic.minimal else frames_of(axiom)
            if frames is None or (frames.width and frames.depth):
                self._axioms.append(axiom)
            else:
                self._given[frames] = axiom
        self._conditions = [logic.frames, *self._given]
        self._frames = reduce(Frames.meet, self._conditions)

    def examine(self, model: Model) -> Model | None:
        """Given a countermodel of `goal`, one of the formula in the logic; or None, and then `goal` has grown."""
        if self._axioms or self._frames.width > 1:
            # Valuations and antichains grow exponentially with the frame, so here it pays to drop needless worlds.
            smallest = shrink(self.formula, self._rooted(model), self.logic.base)[0]
            if isinstance(admitted := within(_GLANCE, partial(self._admitted, smallest)), Model):
                return admitted
            self._rounds += 1
            if self._rounds == _PATIENCE and (cut := self._short_cut()):
                return cut
            model = shrink(self.goal.formula, model, self.logic.base)[0]
        with _room():
            scratch = Builder(self.formula)  # For formulas that may never become part of an instance.
            found = self._read(Types(self._rooted(model), scratch, [*self._candidates, scratch.false()]))
            if isinstance(found, Model):
                return found
            if self._rounds == _PATIENCE - 1:
                found += (each for axiom in self._axioms for each in axioms.by_matching(self.formula, scratch, axiom))
            self._add(scratch, found)
        return None

    def _short_cut(self) -> Model | None:
        from ..clausal.cadical import guarded
        from ..clausal.trace import SolverFailed
        from .mending import mended

        formula, logic = self.formula, Logic(self._frames, tuple(self._axioms), self.logic.minimal)
        with suppress(SolverFailed), guarded():
            from ..fewest import small_model

            if isinstance(small := within(_SHORT_CUT / 10, partial(small_model, formula, logic)), Model):
                return small
        # Frames with one final world validate many axioms.
        for start in (Frames(one_final=True), Frames()) if self._axioms and not logic.minimal else ():
            above = Logic(start.meet(self._frames))
            found = within(_SHORT_CUT, partial(_first, formula, above))
            if isinstance(found, Model):
                found = within(_SHORT_CUT, partial(mended, formula, shrink(formula, found, above)[0], logic))
                if isinstance(found, Model):
                    return found
        return None

    def _rooted(self, model: Model) -> Model:
        """From the lowest world that forces the instances and not the formula."""
        forcing = model.forcing(self.goal.formula)
        worlds = reduce(and_, (forcing[f] for f in self.schemes), ~forcing[self.formula.root])
        heights = model.heights()
        root = min((w for w in range(len(heights)) if worlds >> w & 1), key=heights.__getitem__)
        # In minimal logic, a world that forces every atom forces every formula, so that none could name the empty set.
        every = {*self.formula.names.values(), FALSUM}
        kept = [
            World(atoms, tuple(v for v in successors if not every <= model.worlds[v].atoms))
            for atoms, successors in model.worlds
        ]
        return Model(kept).generated(root)[0]

    def _read(self, types: Types) -> Model | list[tuple[Formula, list[int]]]:
        """A countermodel in the logic, or schemes with values for their atoms: from ever finer types."""
        meter = self._meter
        for stage in count():
            meter.charge(len(types.of) * (len(types.of) + len(types.pool)))
            found = [
                (self._given.get(condition) or scheme_of(condition), values)
                for frames in self._conditions
                for condition, values in conditions.violations(types, frames)
            ]
            found = found or [
                (axiom, values) for axiom in self._axioms for values in axioms.from_pool(types, axiom, meter)
            ]
            if found:
                return found
            for candidate in (types.by_inclusion, types.selection):
                if isinstance(model := within(_GLANCE, partial(self._admitted, candidate())), Model):
                    return model
            if stage == 0 and self._axioms:
                types.add_negations()
            elif not types.refine():
                break
        failure = axioms.from_frame(types, self._axioms, meter)
        return [failure] if failure else types.by_inclusion()

    def _admitted(self, model: Model, meter: Meter) -> Model | None:
        try:
            check_frame(model, self._frames)
        except Rejected:
            return None
        return model if axioms.validates(model, self._axioms, meter) else None

    def _add(self, scratch: Builder, found: Iterable[tuple[Formula, list[int]]]) -> None:
        builder, root = self._builder, self.goal.formula.root
        known = len(self.schemes)
        for scheme, values in found:
            copies = [
                f if f < len(self.formula) else builder.add(Formula(scratch.nodes, scratch.names, f)) for f in values
            ]
            instance = builder.add(scheme, dict(zip(scheme.names, copies, strict=True)))
            if instance not in self.schemes:
                self.schemes[instance] = scheme
                root = builder.make(IMP, instance, root)
        assert len(self.schemes) > known, "the model falsifies these instances, and forces the earlier ones"
        self._meter.charge(20 * len(builder.nodes))
        self.goal = Goal(builder.table(root), self.logic.minimal, self.goal)

    def _with_axioms(self, table: Formula) -> Builder:
        builder = Builder(table)
        for axiom in self.logic.axioms:
            builder.add(axiom)
        return builder

    @_room()
    def instances(self) -> tuple[Formula, list[Instance]]:
        """All of them, in the table of `goal`, to which their schemes are added."""
        builder = self._with_axioms(self.goal.formula)
        instances = [Instance(builder.add(scheme), instance) for instance, scheme in self.schemes.items()]
        return builder.table(self.formula.root), instances

    @_room()
    def conclude(self, proof: AnyProof, whole_table: bool = False) -> Theorem:
        """Given a G3i or clausal proof of `goal`. The theorem keeps only the instances that the proof uses.

        With `whole_table`, its table still has every subformula of `goal`, under the same number.
        """
        if not self.schemes:
            return Theorem(self.formula, self.logic, proof)
        table = self.goal.formula
        builder = self._with_axioms(table if whole_table else self.formula)
        image = {f: f for f in range(len(self.formula))}

        def copy(f: int) -> int:
            if f not in image:
                image[f] = builder.add(table.at(f))
            return image[f]

        def instances(needed: Iterable[int]) -> list[Instance]:
            return [Instance(builder.add(self.schemes[f]), copy(f)) for f in needed]

        if isinstance(proof, ClausalProof):
            given = {f for step in proof.steps if step.rule == "given" for f in step.clause}
            listed = instances(f for f in self.schemes if f in given)
            proof = ClausalProof([renamed_inference(step, copy) for step in proof.steps], listed)
        else:
            proof = from_hypotheses(table, proof, self.formula.root)
            listed = instances(used(table, proof, list(self.schemes)))
            proof = Proof(G3I, [renamed_step(step, copy) for step in proof.steps], listed)
        return Theorem(builder.table(self.formula.root), self.logic, proof)


def _first(formula: Formula, logic: Logic, meter: Meter) -> Theorem | Model:
    return next(by_instances(formula, logic, meter))


def _simplest_first(formula: Formula) -> list[int]:
    sizes: list[int] = []
    for _, a, b in formula.nodes:
        sizes.append(min(1 + sizes[a] + sizes[b], 2**40) if a >= 0 else 1)
    return sorted(range(len(formula)), key=sizes.__getitem__)


def by_instances(formula: Formula, logic: Logic, meter: Meter) -> Iterator[Theorem | Model]:
    """Decides the formula with no rule file. As in `take_turns`, a G3i proof can follow a clausal one."""
    rounds, knowledge = Rounds(formula, logic, meter), None
    while True:
        for found in without_rules(rounds.goal, meter, knowledge):
            if not isinstance(found, Refutation):
                yield rounds.conclude(found)
                continue
            if model := found.model if logic == logic.base else rounds.examine(found.model):
                yield model
                return
            knowledge = found.knowledge
            break
        else:
            return
