"""From the solver's LRAT to a clausal proof, of only the steps that the conclusion rests on."""

from collections.abc import Sequence
from itertools import chain, filterfalse, pairwise
from typing import NamedTuple

from ...logic.clausal import ClausalProof, Inference, Literals
from ...logic.formula import AND, BOX, FALSE, OR
from ...runtime.trampoline import Call
from .cadical import Cadical
from .flat import Clauses, Flat


class Discharge(NamedTuple):
    """A clause learnt from the one that the selector stands for: by r-imp, or if it is spelled out here, by r-box."""

    selector: int
    main: int | None
    clause: Literals | None = None


class Derived(NamedTuple):
    """A clause that was proved without the solver."""

    step: int


Input = Flat | Discharge | Derived | int
"""Why the solver was given a clause. A number is a hypothesis of the goal."""


class Recorder:
    def __init__(self, clauses: Clauses, formulas: Sequence[int], first: Sequence[Flat]) -> None:
        """`formulas` are those of the variables, and `first` the clauses that the solver numbers from 1."""
        self.inputs: dict[bytes | None, Input] = {b"%d" % n: flat for n, flat in enumerate(first, 1)}
        self._clauses = clauses
        # What each literal of the solver stands for. A negated selector stands for a whole clause.
        self._literals: dict[bytes, tuple[int, ...]] = {}
        for v, f in enumerate(formulas):
            self._literals |= {b"%d" % v: (f,), b"%d" % -v: (~f,)}
        self._selectors: set[bytes] = set()
        self.steps: list[Inference] = []
        self._shared: dict[Literals, int] = {}

    def refuting(self, solver: Cadical, core: Sequence[int]) -> Call[int]:
        """Has the clause derived that denies the core, and returns its selector."""
        selector: int = yield solver.derive(core)
        self._literals[b"%d" % -selector] = tuple(self._literals[b"%d" % -literal][0] for literal in core)
        self._selectors.add(b"%d" % -selector)
        return selector

    def proof(self, lines: Sequence[bytes], selector: int) -> ClausalProof:
        """Numbers and literals stay the bytes that they were written as: converting them would double the time."""
        derived: dict[bytes, tuple[bytes, bytes]] = {}
        units: dict[bytes, bytes] = {}  # The lines that derive a negated selector, or the empty clause.
        for line in lines:
            number, _, rest = line.partition(b" ")
            if not rest.startswith(b"d"):
                literals, _, hints = (b" " + rest).partition(b" 0 ")
                derived[number] = literals, hints
                if not literals or literals[1:] in self._selectors:
                    units.setdefault(literals[1:], number)

        def line_of(selector: int) -> bytes:
            return units.get(b"%d" % -selector) or units[b""]

        last = line_of(selector)
        premises: dict[bytes, list[bytes]] = {}
        todo = {last}
        while todo:
            number = todo.pop()
            if isinstance(reason := self.inputs.get(number), Discharge):
                premises[number] = [line_of(reason.selector)]
            else:
                premises[number] = derived[number][1].split()[:-1] if number in derived else []
            todo.update(filterfalse(premises.__contains__, premises[number]))
        steps: dict[bytes, int] = {}
        for number in sorted(premises, key=int):
            # The clauses of a selector have no step: where its negation stands for a whole clause, they say nothing.
            before = tuple(map(steps.__getitem__, filter(steps.__contains__, premises[number])))
            if number in derived:
                clause = frozenset(chain.from_iterable(map(self._literals.__getitem__, derived[number][0].split())))
                repeats = len(before) == 1 and self.steps[before[0]].clause == clause
                steps[number] = before[0] if repeats else self.add(Inference("units", clause, before))
            elif number in self.inputs:
                steps[number] = self._input(self.inputs[number], before)
        return ClausalProof(self.steps[: steps[last] + 1])

    def add(self, step: Inference) -> int:
        self.steps.append(step)
        return len(self.steps) - 1

    def _input(self, reason: Input, premises: Sequence[int]) -> int:
        if isinstance(reason, Flat):
            return self.flat(reason)
        if isinstance(reason, Derived):
            return reason.step
        if isinstance(reason, int):
            return self.add(Inference("given", frozenset([reason])))
        if reason.clause is not None or reason.main is None:
            return self.add(Inference("r-box", reason.clause or frozenset(), tuple(premises), reason.main))
        _, a, b = self._clauses.formula.nodes[reason.main]
        clause = self.steps[premises[0]].clause - {~a, b} | {reason.main}
        return self.add(Inference("r-imp", clause, tuple(premises), reason.main))

    def definition(self, main: int, *literals: int) -> int:
        clause = frozenset(literals)
        if clause not in self._shared:
            self._shared[clause] = self.add(Inference("def", clause, (), main))
        return self._shared[clause]

    def flat(self, flat: Flat) -> int:
        """Undoes the merging: from the outside in, each merged subformula gets its value by its definition."""
        clauses, nodes = self._clauses, self._clauses.formula.nodes
        kind, a, b = nodes[flat.part]
        premises = [self._link(flat)] if flat.part != flat.top else []
        if premises and flat.part in (flat.right if flat.on_left else flat.left):
            return premises[0]  # The part has a name of its own.
        if kind in (AND, OR):
            premises += self._folds(flat.part)
        elif kind == FALSE:
            premises.append(self.definition(flat.part, ~flat.part))
        elif kind == BOX or not flat.left:  # □A ⇒ A, or ⇒ A, A → B.
            premises.append(self.definition(flat.part, ~flat.part if flat.left else flat.part, a))
        elif flat.on_left:
            premises += self._folds(a) if clauses.merges(a, AND) else []
            premises += self._folds(b) if clauses.merges(b, OR) else []
            premises += [self.definition(b, ~b)] if nodes[b][0] == FALSE else []
            premises.append(self.definition(flat.part, ~flat.part, ~a, b))
        else:
            premises.append(self.definition(flat.part, ~b, flat.part))
        clause = frozenset([*(~f for f in flat.left), *flat.right])
        if self.steps[premises[-1]].clause == clause:
            return premises[-1]
        return self.add(Inference("units", clause, tuple(premises)))

    def _folds(self, top: int) -> list[int]:
        """What makes a chain of ∧ true once its leaves are, or one of ∨ false."""
        steps = []
        for f in self._clauses.chain(top)[1]:
            kind, a, b = self._clauses.formula.nodes[f]
            steps.append(self.definition(f, ~a, ~b, f) if kind == AND else self.definition(f, ~f, a, b))
        return steps

    def _link(self, flat: Flat) -> int:
        """top ⇒ part for a conjunction, or part ⇒ top for a disjunction. Steps for the nodes between are shared."""

        def literals(whole: int, part: int) -> Literals:
            return frozenset([~whole, part] if flat.on_left else [~part, whole])

        parents = self._clauses.parents_in(flat.top)
        path = [flat.part]
        while path[-1] != flat.top and literals(flat.top, path[-1]) not in self._shared:
            path.append(parents[path[-1]])
        for whole, part in pairwise(reversed(path)):
            step = self.definition(whole, *literals(whole, part))
            if whole != flat.top:
                clause, before = literals(flat.top, part), self._shared[literals(flat.top, whole)]
                self._shared[clause] = self.add(Inference("units", clause, (before, step)))
        return self._shared[literals(flat.top, flat.part)]
