"""Logics by name, and back."""

import re
from collections.abc import Iterable
from functools import cache, reduce

from ..logic.formula import Formula, Node
from ..logic.frames import ANY, Frames
from ..logic.logics import Logic
from ..logic.modal.frames import LOGICS, WORDS
from .parser import parse, read_source
from .plain.printer import ASCII, Notation, show
from .source import InputError, Source, plain_lines, printable

_FRAMES = {
    "ipl": ANY,
    "classical": Frames(depth=1),
    "kc": Frames(one_final=True),
    "lc": Frames(width=1),
    "ht": Frames(width=1, depth=2),
}
_AXIOMS = {"kp": "(~p -> q | r) -> (~p -> q) | (~p -> r)", "scott": "((~~p -> p) -> p | ~p) -> ~p | ~~p"}
NAMES = (*_FRAMES, "g4", "bd2", "bd3", "bw2", *_AXIOMS, "minimal", *LOGICS)  # With examples of gN, bdN and bwN.
_KNOWN = (
    "The logics are ipl, classical, kc, lc, ht, gN, bdN, bwN, kp, scott and minimal. The frame conditions are any,"
    " linear, one-final, depth N and width N. Commas combine them.\nThe modal logics are k, d, t, b, k4, s4, kd45,"
    " s5 and gl. Their conditions are modal, serial, reflexive, transitive, symmetric, euclidean and acyclic."
)
_MODAL = LOGICS | {"kt": LOGICS["t"], "ktb": LOGICS["b"]}
# What else people call them. These only lead to a hint, so that each logic keeps one name.
_CALLED = {
    **dict.fromkeys(("int", "ipc", "intuitionistic"), "ipl"),
    **dict.fromkeys(("cl", "cpc", "cpl", "boolean"), "classical"),
    **dict.fromkeys(("jankov", "jn", "wem", "demorgan"), "kc"),
    **dict.fromkeys(("dummett", "godel", "goedel", "gödel", "godel-dummett", "gd"), "lc"),
    **dict.fromkeys(("here-and-there", "smetanich", "sm"), "ht"),
    **{"kreisel-putnam": "kp", "st": "scott", "sl": "scott", "johansson": "minimal", "mpc": "minimal"},
    **{"kd": "d", "m": "t", "kt4": "s4", "kt5": "s5", "kt45": "s5", "d45": "kd45", "kw": "gl", "löb": "gl"},
}


def read_logic(text: str) -> Logic:
    """Names and frame conditions, with commas between them."""
    names = [" ".join(part.lower().split()) for part in text.split(",")]
    if any(name in _MODAL or name in WORDS for name in names):
        try:
            return Logic(Frames.parse(", ".join(word for name in names for word in _MODAL.get(name, [name]))))
        except ValueError as error:
            raise InputError(f"error: {printable(str(error))}") from None
    parts = list(map(_read_part, names))
    if len(parts) > 1 and any(part.minimal for part in parts):
        raise InputError("error: minimal logic does not combine with others; add their schemes with --axiom")
    frames = reduce(Frames.meet, (part.frames for part in parts))
    return with_axioms(Logic(frames, (), parts[0].minimal), (axiom for part in parts for axiom in part.axioms))


def _read_part(name: str) -> Logic:
    if name in _FRAMES or name == "minimal":
        return Logic(_FRAMES.get(name, ANY), minimal=name == "minimal")
    if name in _AXIOMS:
        return Logic(axioms=(_axiom(name),))
    condition = name
    if family := re.fullmatch(r"(g|bd|bw)([0-9]{1,9})", name):
        n = int(family[2])
        condition = {"g": f"linear, depth {n - 1}", "bd": f"depth {n}", "bw": f"width {n}"}[family[1]]
    try:
        return Logic(Frames.parse(condition))
    except ValueError:
        raise InputError(f"error: there is no logic '{printable(name)}'{_hint(name)}\n{_KNOWN}") from None


def _hint(name: str) -> str:
    from difflib import get_close_matches

    if bounded := re.fullmatch(r"(bc|btw)([1-9])", name):
        n, atoms = int(bounded[2]), [f"p{i}" for i in range(int(bounded[2]) + 1)]
        if bounded[1] == "bc":
            what = f"at most {n} worlds"
            axiom = " | ".join(["p0", *(f"({' & '.join(atoms[:i])} -> p{i})" for i in range(1, n + 1))])
        else:
            what = f"at most {n} final worlds"
            axiom = " | ".join(
                f"~({' & '.join([*(f'~{p}' for p in atoms[:i]), *atoms[i:n][:1]])})" for i in range(n + 1)
            )
        return f"; for frames with {what}, write --axiom '{axiom}'"
    if name not in _CALLED and re.fullmatch(r"k[dtb45.23]+|d[b45]+|(?:s[1-9]|k4|gl)\.?[0-9]*|(?:s4)?grz", name):
        return ": this modal logic is not supported"
    if re.fullmatch(r"g[01n]|b[dw][0n]|(depth|width) [0n]", name):
        return f": N is a number, at least {2 if name[0] == 'g' else 1}"
    if re.fullmatch(r"(g|b[dw]|depth |width )[0-9]{10,}", name):
        return ": N can have at most nine digits"
    number = "".join(re.findall("[0-9]", name)[:9]).lstrip("0") or "2"
    conditions = [
        "linear",
        "one-final",
        f"depth {number}",
        f"width {number}",
        f"g{number}",
        f"bd{number}",
        f"bw{number}",
    ]
    close = (
        [name] if name in _CALLED else get_close_matches(name, dict.fromkeys([*NAMES, *conditions, *_CALLED]), 3, 0.5)
    )
    names = dict.fromkeys(f"'{_CALLED.get(word, word)}'" for word in close)
    return f"; did you mean {' or '.join(names)}?" if names else ""


@cache
def _axiom(name: str) -> Formula:
    return parse(_AXIOMS[name])


def read_axiom(text: str, notation: str = "auto") -> Formula:
    return read_source(Source("<axiom>", plain_lines(text)), notation).formula


def with_axioms(logic: Logic, axioms: Iterable[Formula]) -> Logic:
    """An axiom that differs from an earlier one only in the names of its atoms is left out."""
    distinct: dict[tuple[Node, ...], Formula] = {}
    for axiom in (*logic.axioms, *axioms):
        if logic.modal or axiom.is_modal():
            raise InputError("error: axioms (--axiom, .axiom) are for intuitionistic logics, and not for modal ones")
        distinct.setdefault(tuple(axiom.nodes), axiom)
    return logic._replace(axioms=tuple(distinct.values()))


def same_logic(a: Logic, b: Logic) -> bool:
    """As given: two different axioms may well have one logic."""
    shapes = [{tuple(axiom.nodes) for axiom in logic.axioms} for logic in (a, b)]
    return (a.frames, a.minimal, shapes[0]) == (b.frames, b.minimal, shapes[1])


def split_name(logic: Logic) -> tuple[str, list[Formula]]:
    """What `read_logic` takes for as much of the logic as has a name, and the axioms that are left."""
    frames, names, others = logic.frames, [], []
    for axiom in logic.axioms:
        name = next((name for name in _AXIOMS if _axiom(name).nodes == axiom.nodes and not logic.minimal), None)
        if name:
            names.append(name)
        else:
            others.append(axiom)
    families = {
        Frames(width=1, depth=frames.depth): f"g{frames.depth + 1}",
        Frames(depth=frames.depth): f"bd{frames.depth}",
        Frames(width=frames.width): f"bw{frames.width}",
        **{named: name for name, named in _FRAMES.items()},
        **{Frames(modal=conditions): name for name, conditions in LOGICS.items()},
    }
    if frames != ANY or not names:
        names.insert(0, "minimal" if logic.minimal else families.get(frames, str(frames)))
    return ", ".join(names), others


def show_logic(logic: Logic, notation: Notation = ASCII) -> str:
    name, axioms = split_name(logic)
    return " + ".join([name, *(show(axiom, notation) for axiom in axioms)])


def is_named(logic: Logic, text: str) -> bool:
    """Whether the text names this logic: as `show_logic` does, or in other words."""
    if text == show_logic(logic):
        return True
    name, *axioms = text.split(" + ")
    try:
        return same_logic(logic, with_axioms(read_logic(name), map(read_axiom, axioms)))
    except InputError:
        return False
