"""What is compiled from the goal: the vocabulary of rule files, and its value for one formula."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from ..datalog.program import FORMULA, NUMBER, SET, BadArgument, Builtins, Row, Setting, Vocabulary
from ..goal.bitsets import bitset, members, subsets
from ..goal.numbering import Goal
from ..logic.clausal import spine
from ..logic.formula import AND, BOX, CONNECTIVES, Formula
from ..logic.frames import Frames
from ..logic.logics import Logic
from ..runtime.budget import Meter
from ..syntax.logics import read_axiom, read_logic
from ..syntax.plain.printer import ASCII, show
from ..syntax.source import InputError, Misread
from .enumerators import Enumerators

REGULAR, IRREGULAR = "regular", "irregular"


def _read_axiom(text: str) -> Formula:
    try:
        return read_axiom(text)
    except Misread as error:
        raise BadArgument(error.cause, error.offset) from None


def read_frames(text: str) -> Logic:
    """Conditions, or the name of a logic that has some."""
    try:
        return Logic(Frames.parse(text))
    except ValueError as error:
        try:
            logic = read_logic(text)
        except InputError:
            raise ValueError(f"{error}. A logic's name, such as lc or s4, will do too") from None
    if logic.axioms:
        raise ValueError(f"this logic is given by an axiom; write .axiom {show(logic.axioms[0], ASCII)}")
    return logic


def _lost_conditions(inherited: str, text: str) -> str | None:
    """Another bound of the same kind is surely meant."""
    frames, before = read_frames(text).frames, read_frames(inherited).frames
    if frames.modal or before.modal:
        return None  # Each modal logic is named in full.
    lost = [
        condition
        for condition in before.conditions()
        if not frames.implies(Frames.parse(condition)) and condition.split()[0] not in f"{text} {frames}"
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


def _connective(side: str, kind: str, goal: Goal) -> list[Row]:
    kinds, first, second = goal.kind, goal.first, goal.second
    found = [f for f in getattr(goal, side) if kinds[f] == kind] if kind in kinds else ()
    return [(f, first[f]) if kind == BOX else (f, first[f], second[f]) for f in found]


def _steps(every: bool, goal: Goal) -> list[Row]:
    """Of the fold over antecedents, or over `every` right subformula."""
    implications: dict[int, list[int]] = {}
    for f in members(goal.implications):
        implications.setdefault(goal.first[f], []).append(f)
    steps = goal.right if every else [f for f in goal.right if f in implications]
    return [(i, i + 1, f, bitset(implications.get(f, ()))) for i, f in enumerate(steps)]


_ROWS: dict[str, Callable[[Goal], Iterable[Row]]] = {
    "goal": lambda goal: [(goal.root,)],
    "left": lambda goal: zip(goal.left),
    "right": lambda goal: zip(goal.right),
    "prime": lambda goal: [(f,) for f in goal.right if goal.first[f] < 0],
    **{
        f"{side}_{kind}": partial(_connective, side, kind) for side in ("left", "right") for kind in (*CONNECTIVES, BOX)
    },
    "conjunct": lambda goal: [
        (f, part) for f, *parts in _connective("right", AND, goal) for part in dict.fromkeys(parts)
    ],
    "successor": lambda goal: [(i, i + 1) for i in range(goal.size)],
    "antecedent": partial(_steps, False),
    "right_step": partial(_steps, True),
    "last_step": lambda goal: [(len({goal.first[f] for f in members(goal.implications)}),)],
    "last_right_step": lambda goal: [(len(goal.right),)],
}


class _Values(dict[str, Any]):
    """Most rule sets use few of the constants, so each is worked out when it is asked for."""

    goal: Goal

    def __missing__(self, name: str) -> object:
        goal = self.goal
        if name == "$hypotheses":
            self[name] = bitset([goal.identifier[f] for f in spine(goal.formula)[0]])
        elif name == "$primes":
            self[name] = bitset([f for f in goal.right if goal.first[f] < 0])
        else:
            boxes = [f for f, kind in enumerate(goal.kind) if kind == BOX]
            self["$boxes"] = bitset(boxes)
            self["boxed"] = lambda formulas: bitset([f for f in boxes if formulas >> goal.first[f] & 1])
        return self.get(name)


def compile_goal(goal: Goal, meter: Meter) -> Builtins:
    enumerators = Enumerators(goal, meter.charge)
    values = _Values({
        "$atoms": goal.atoms,
        "$implications": goal.implications,
        "$false": 1 << goal.false if goal.false >= 0 else 0,
        "size": int.bit_count,
        "closure": goal.closure,
        "minimal_support": enumerators.minimal_support,
        "maximal_avoiding": enumerators.maximal_avoiding,
        "subset": subsets,
        "member": members,
    })  # fmt: skip
    values.goal = goal
    focused: dict[str, Any] = {
        "minimal_support": enumerators.support_inside,
        "maximal_avoiding": enumerators.avoiding_around,
        "subset": lambda formulas, focus: subsets(formulas),
        "member": lambda formulas, focus: members(formulas),
    }
    return Builtins(lambda name: _ROWS[name](goal), values, focused, goal.size, goal.indexed)
