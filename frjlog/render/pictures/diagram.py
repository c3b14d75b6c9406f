"""A model as a Hasse diagram, or else a proof as a graph."""

from collections.abc import Sequence
from typing import NamedTuple

from ...logic.kripke import Model
from ...solve.answers import INVALID
from ...solve.solution import Solution
from ...syntax.plain.atoms import natural
from ...syntax.plain.printer import Printer
from ..sequents import Sequents, is_tree
from ..shapes import Shape, plain_shape, reading_of, shape_of
from ..summary import heading, logic_lines, summary
from ..text.page import one_line
from .layout import fold, wrap

_MOST_STEPS, _MOST_INSTANCES = 200, 12


class Diagram(NamedTuple):
    title: str
    boxes: list[list[str]]  # The first line of each is its name.
    shape: Shape
    caption: list[str]
    worlds: bool = False
    fills: Sequence[str] = ()  # A colour for each box, if they differ.


def of_model(printer: Printer, model: Model, title: str, caption: Sequence[str] = ()) -> Diagram:
    boxes = [
        [f"w{w}", *map(" ".join, wrap([printer.atom(a) for a in sorted(world.atoms, key=natural)]))]
        for w, world in enumerate(model.worlds)
    ]
    how = [part for line in reading_of(model) for part in fold(line, 70)]
    return Diagram(title, boxes, shape_of(model), [*caption, *how], worlds=True)


def diagram(solution: Solution) -> Diagram:
    formula, table, proof = solution.formula, solution.table, solution.proof
    title = heading(solution) + (f": {one_line(formula)}" if formula else "")
    logic = [part for line in logic_lines(solution, most=_MOST_INSTANCES) for part in fold(line, 70)]
    if table and solution.model:
        fault = [] if solution.verdict == INVALID else fold(summary(solution), 60)
        return of_model(Printer(table), solution.model, title, fault + logic)
    own = solution.derivation if is_tree(solution.derivation) else ()
    if table and proof and len(own or proof.steps) <= _MOST_STEPS:
        printer = Printer(table, width=30)
        steps = Sequents(printer).tree(own) if own else Sequents(printer).steps(proof)
        boxes = [[step.label, *fold(step.sequent, 40)] for step in steps]
        legend = [f"{name} = {text}" for name, text in printer.legend()]
        return Diagram(
            title, boxes, plain_shape([step.premises for step in steps], range(len(boxes))[::-1]), logic + legend
        )
    return Diagram(title, [[heading(solution), *fold(summary(solution), 60)]], plain_shape([()], [0]), logic)
