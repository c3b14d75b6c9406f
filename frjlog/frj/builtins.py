"""What is compiled from the goal: the vocabulary of rule files, and its value for one formula."""

from collections.abc import Iterator
from typing import Any

from ..datalog.program import FORMULA, NUMBER, SET, BadArgument, Builtins, Row, Setting, Vocabulary
from ..goal.bitsets import bitset, members, subsets
from ..goal.numbering import Goal
from ..logic.formula import AND, BOX, CONNECTIVES, IMP, Formula
from ..logic.frames import Frames
from ..logic.logics import Logic
from ..runtime.budget import Meter
from ..syntax.logics import read_axiom
from ..syntax.source import Misread
from .enumerators import Enumerators

REGULAR, IRREGULAR = "regular", "irregular"


def _read_axiom(text: str) -> Formula:
    try:
        return read_axiom(text)
    except Misread as error:
        raise BadArgument(error.cause, error.offset) from None


def read_frames(text: str) -> Logic:
    return Logic(minimal=True) if text.strip() == "minimal" else Logic(Frames.parse(text))


def _lost_conditions(inherited: str, text: str) -> str | None:
    """Another bound of the same kind is surely meant."""
    frames = read_frames(text).frames
    if frames.modal or Frames.parse(inherited).modal:
        return None  # Each modal logic is named in full.
    lost = [
        condition
        for condition in Frames.parse(inherited).conditions()
        if not frames.implies(Frames.parse(condition)) and condition.split()[0] not in text
    ]
    if not lost:
        return None
    both = frames.meet(Frames.parse(inherited))
    return f"this replaces the inherited frames, and loses '{', '.join(lost)}'; to keep that, write .frames {both}"


VOCABULARY = Vocabulary(
    relations={
        **dict.fromkeys(("goal", "left", "right", "prime"), (FORMULA,)),
        **{f"{side}_{kind}": (FORMULA,) * 3 for side in ("right", "left") for kind in CONNECTIVES},
        **dict.fromkeys(("conjunct", "left_box", "right_box"), (FORMULA, FORMULA)),
        "successor": (NUMBER, NUMBER),
        **dict.fromkeys(("antecedent", "right_step"), (NUMBER, NUMBER, FORMULA, SET)),
        **dict.fromkeys(("last_step", "last_right_step"), (NUMBER,)),
    },
    constants=dict.fromkeys(("$atoms", "$implications", "$hypotheses", "$primes", "$false", "$boxes"), SET),
    functions={"closure": ((SET,), SET), "size": ((SET,), NUMBER), "boxed": ((SET,), SET)},
    enumerators={
        "minimal_support": ((FORMULA, SET, SET, SET), 3),
        "maximal_avoiding": ((FORMULA, SET, SET), 2),
        "subset": ((SET, SET), 0),
        "member": ((FORMULA, SET), 0),
    },
    directives={"frames": Setting(read_frames, _lost_conditions), "axiom": Setting(_read_axiom)},
    columns={REGULAR: {"gamma": SET, "right": FORMULA}, IRREGULAR: {"sigma": SET, "theta": SET, "right": FORMULA}},
    required=(REGULAR,),
    world_column="gamma",
    newer=("size", "successor", "boxed", "left_box", "right_box"),
)


def _rows(goal: Goal, name: str) -> Iterator[Row]:
    kind, first, second = goal.kind, goal.first, goal.second
    side, _, connective = name.partition("_")
    formulas = goal.left if side == "left" else goal.right
    if name == "goal":
        yield (goal.root,)
    elif name in ("left", "right", "prime"):
        yield from ((f,) for f in formulas if name != "prime" or first[f] < 0)
    elif connective in CONNECTIVES:
        yield from ((f, first[f], second[f]) for f in formulas if kind[f] == connective)
    elif connective == BOX:
        yield from ((f, first[f]) for f in formulas if kind[f] == BOX)
    elif name == "successor":
        yield from ((i, i + 1) for i in range(goal.size))
    elif name == "conjunct":
        yield from ((f, part) for f in formulas if kind[f] == AND for part in dict.fromkeys((first[f], second[f])))
    else:
        implications: dict[int, list[int]] = {}
        for f in members(goal.implications):
            implications.setdefault(first[f], []).append(f)
        steps = goal.right if "right" in name else [f for f in goal.right if f in implications]
        if side == "last":
            yield (len(steps),)
        else:
            yield from ((i, i + 1, f, bitset(implications.get(f, ()))) for i, f in enumerate(steps))


def compile_goal(goal: Goal, meter: Meter) -> Builtins:
    hypotheses, conclusion = [], goal.root
    while goal.kind[conclusion] == IMP:
        hypotheses.append(goal.first[conclusion])
        conclusion = goal.second[conclusion]
    enumerators = Enumerators(goal, meter.charge)
    boxes = [f for f, kind in enumerate(goal.kind) if kind == BOX] if BOX in goal.kind else []
    values: dict[str, Any] = {
        "$boxes": bitset(boxes),
        "boxed": lambda formulas: bitset([f for f in boxes if formulas >> goal.first[f] & 1]),
        "$atoms": goal.atoms,
        "$implications": goal.implications,
        "$hypotheses": bitset(hypotheses),
        "$primes": bitset([f for f in goal.right if goal.first[f] < 0]),
        "$false": bitset([goal.false] if goal.false >= 0 else []),
        "size": int.bit_count,
        "closure": goal.closure,
        "minimal_support": enumerators.minimal_support,
        "maximal_avoiding": enumerators.maximal_avoiding,
        "subset": subsets,
        "member": members,
    }
    focused: dict[str, Any] = {
        "minimal_support": enumerators.support_inside,
        "maximal_avoiding": enumerators.avoiding_around,
        "subset": lambda formulas, focus: subsets(formulas),
        "member": lambda formulas, focus: members(formulas),
    }
    return Builtins(lambda name: _rows(goal, name), values, focused, goal.size)
