"""TPTP problems: their lines, includes and status."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...logic.formula import AND, OR, Builder
from ...runtime.lalr import Token, Unexpected, token
from ..grammars import formula_actions, grammar, parse_with
from ..modalities import SEVERAL, Modalities
from ..plain import atoms
from ..plain.diagnose import PROPOSITIONAL, diagnose
from ..reading import Reading
from ..source import MAX_TEXT, InputError, Source, too_large
from .includes import Home, Missing, Packed, charge, included

_HYPOTHESES = {"axiom", "hypothesis", "definition", "assumption", "lemma", "theorem", "corollary", "plain"}
_GOALS = {"conjecture", "question"}
_ROLES = _HYPOTHESES | _GOALS | {"negated_conjecture"}
_LONGEST_TERM = 1000
_GLOBAL = (
    "error: this hypothesis is global, which is supported only on transitive frames; for one that holds at the root"
    " alone, write the role axiom-local or hypothesis"
)
_BOTH_ROLES = (
    "warning: beside a conjecture, this negated_conjecture is read as a hypothesis; if it only negates the conjecture,"
    " as in a prover's output, leave one of them out"
)


class _Line(NamedTuple):
    offset: int
    name: str  # Of the formula, or of the included file.
    role: str
    formula: int = -1  # For a declaration, its atom.
    selection: frozenset[str] | None = None
    equations: tuple[tuple[int, int, int], ...] = ()  # Each one's place and sides.
    scope: str = ""  # local or global, if the line says so.
    specification: Token | None = None


def modal_status(text: str, logic: str) -> str | None:
    """The verdict that a header of QMLTP gives for the logic of this name."""
    found = re.search(rf"(?m)^% Status +: +varying.*\n(?:%  .*\n)*?% +{logic.upper()} +(Theorem|Non-Theorem) ", text)
    return found and ("valid" if found[1] == "Theorem" else "invalid")


def status(text: str) -> str | None:
    """The verdict that a header of ILTP or JTabWb gives. TPTP's bare `Status` is classical, and says nothing here."""
    iltp, jtabwb = r"\(intuit\.\)\s*:\s*(Theorem|Non-Theorem)", r":\s*((?i:(?:un)?provable))"
    line = rf"^%\s*Status\s*(?:{iltp}|{jtabwb})(?!\S)".replace(r"\s", r"[^\S\n]")
    found = re.search(line, text, re.MULTILINE)
    return found and ("valid" if (found[1] or found[2]).lower() in ("theorem", "provable") else "invalid")


def _lines(source: Source, builder: Builder, modalities: Modalities) -> Iterator[_Line]:
    lines: list[_Line] = []
    equations: list[tuple[int, int, int]] = []  # Of the line that is being read.
    grounds: list[Token] = []  # And its atoms with arguments.

    def name(match: re.Match[str]) -> str:
        _, start, text = token(match)
        try:
            return atoms.read_quoted(text) if text[0] == "'" else text
        except ValueError as error:
            raise source.error(start, str(error)) from None

    def keyword(match: re.Match[str], what: str, choices: set[str]) -> str:
        if name(match) not in choices:
            raise source.error(token(match).start, f"expected {what}: {', '.join(sorted(choices))}")
        return name(match)

    def annotated(v: list[Any]) -> None:
        kind = keyword(v[0], "a kind of line", {"fof", "cnf", "tff", "tcf", "thf", "qmf"})
        if grounds and kind != "qmf":
            raise _with_argument(source, grounds[0])
        if equations and kind in ("fof", "cnf", "qmf"):
            raise source.error(equations[0][0], f"in {kind} this is an equation of terms: {PROPOSITIONAL}")
        role, _, scope = name(v[4]).partition("-")
        if role not in _ROLES or (role not in _HYPOTHESES and scope == "global"):
            keyword(v[4], "a role", _ROLES)
        scope = "local" if kind == "qmf" else scope
        lines.append(_Line(token(v[4]).start, name(v[2]), role, v[6], None, tuple(equations), scope))
        equations.clear()
        grounds.clear()

    def logic(v: list[Any]) -> None:
        role = keyword(v[4], "the role of this line", {"logic"})
        lines.append(_Line(token(v[4]).start, name(v[2]), role, specification=token(v[6])))

    def function(v: list[Any]) -> str:
        if len(text := f"{name(v[0])}({','.join(v[2])})") > _LONGEST_TERM:
            raise _with_argument(source, token(v[0]))
        return text

    def ground(v: list[Any]) -> int:
        """QMLTP's terms are rigid, and there is no equality, so an atom without variables is a proposition."""
        grounds.append(token(v[0]))
        return builder.var(function(v))

    def declaration(v: list[Any]) -> None:
        role = keyword(v[4], "the role of a declaration", {"type"})
        lines.append(_Line(token(v[4]).start, name(v[2]), role, builder.var(name(v[6]))))

    def equation(v: list[Any]) -> int:
        _, start, sign = token(v[1])
        equations.append((start, v[0], v[2]))
        return builder.iff(v[0], v[2]) if sign == "=" else builder.neg(builder.iff(v[0], v[2]))

    def applied(v: list[Any]) -> int:
        """THF's (&) @ a @ b."""
        a, b, kind = v[4], v[6], v[1] if isinstance(v[1], str) else "IMP"
        positive = {"XOR": "IFF", "NOR": "OR", "NAND": "AND"}.get(kind, kind)
        made: int = formula_actions(builder)[positive.lower()]([a, None, b])
        return made if positive == kind else builder.neg(made)

    def include(v: list[Any]) -> None:
        keyword(v[0], "a role and a formula, or", {"include"})
        selection = frozenset(map(name, v[5])) if len(v) > 5 else None
        lines.append(_Line(token(v[2]).start, name(v[2]), "include", selection=selection))

    actions = formula_actions(builder) | {
        "atom": lambda v: builder.var(v[0][v[0].lastindex]),
        "quoted": lambda v: builder.var(name(v[0])),
        "equation": equation,
        "applied": applied,
        "xor": lambda v: builder.neg(builder.iff(v[0], v[2])),
        "nor": lambda v: builder.neg(builder.make(OR, v[0], v[2])),
        "nand": lambda v: builder.neg(builder.make(AND, v[0], v[2])),
        "negated": lambda v: builder.neg(v[4]),
        "modal": lambda v: modalities.apply(source, token(v[0]), v[1]),
        "constant": lambda v: name(v[0]),
        "function": function,
        "ground": ground,
        "logic": logic,
        "annotated": annotated,
        "declaration": declaration,
        "include": include,
    }
    try:
        parse_with("tptp", source.text, actions)
    except Unexpected as problem:
        if declared := re.search(r"(?m)^tpi\s*\(", source.text):
            raise source.error(declared.start(), f"this line is for a multi-modal logic: {SEVERAL}") from None
        raise diagnose(source, grammar("tptp"), problem, tptp=True) from None
    return iter(lines)


def _with_argument(source: Source, predicate: Token) -> InputError:
    cause = f"a connective is missing, or '{predicate.text[:40]}' has an argument: {PROPOSITIONAL}"
    return source.error(source.text.index("(", predicate.end), cause)


def read_problem(source: Source, home: Home | None, packed: Packed | None) -> Reading:
    """The goal: all the conjectures follow from the conjunction of the other lines."""
    builder = Builder()
    modalities, logic, consequence = Modalities(builder), "", ""
    hypotheses: list[tuple[Source, _Line]] = []
    conjectures: list[int] = []
    declared: set[int] = set()
    warnings: list[str] = []
    size, negated = len(source.text), ""
    # For each file being read: its text and home, its lines, the line that included it, and the names met in it.
    reading = [(source, home or Home(), _lines(source, builder, modalities), _Line(0, "", ""), set[str]())]
    while reading:
        source, home, lines, including, met = reading[-1]
        line = next(lines, None)
        if line is None:
            reading.pop()
            if missing := (including.selection or frozenset()) - met:
                raise reading[-1][0].error(including.offset, f"'{including.name}' has no formula named {min(missing)}")
        elif line.role == "include":
            try:
                inner, target = included(home, line.name, packed)
            except Missing as missing_file:
                raise source.error(line.offset, str(missing_file)) from None
            if any(other.file == target.file for _, other, *_ in reading):
                raise source.error(line.offset, f"'{line.name}' includes itself")
            warnings += inner.warnings()
            size += charge(inner)
            if size > MAX_TEXT:
                raise too_large(source.name, MAX_TEXT)
            reading.append((inner, target, _lines(inner, builder, modalities), line, set()))
        else:
            for *_, names in reading:
                names.add(line.name)
            if line.role == "type":
                declared.add(line.formula)
            elif line.specification:
                from .specification import read_specification

                if logic:
                    raise source.error(line.offset, "a second logic")
                logic, consequence = read_specification(source, line.specification)
            elif all(outer.selection is None or line.name in outer.selection for *_, outer, _ in reading):
                for place, *sides in line.equations:
                    if all(side in builder.names and side not in declared for side in sides):
                        raise source.error(place, f"neither side has been declared of type $o: {PROPOSITIONAL}")
                if line.role == "negated_conjecture":
                    negated = negated or source.message(line.offset, _BOTH_ROLES)
                if line.role in _GOALS:
                    conjectures.append(line.formula)
                else:
                    hypotheses.append((source, line))
    if not hypotheses and not conjectures:
        raise InputError(f"{source.name}: error: there is no formula")
    # Without a modality the scope makes no difference. On transitive frames, A everywhere is A ∧ □A at the root.
    modality = modalities.complaint()
    wide = [(source, line) for source, line in hypotheses if modality and _is_global(line, consequence)]
    given = [*(line.formula for _, line in hypotheses), *(builder.box(line.formula) for _, line in wide)]
    goal = builder.sequent(given, builder.join(AND, conjectures) if conjectures else builder.false())
    warnings += [negated] * bool(negated and conjectures)
    meant = frozenset(builder.names[atom] for atom in declared)
    found = Reading(builder.formula(goal), tuple(warnings), "tptp", meant, conjecture=bool(conjectures))
    everywhere = wide[0][0].message(wide[0][1].offset, _GLOBAL) if wide else ""
    local = bool(conjectures) and len(wide) < len(hypotheses)
    return found._replace(modality=modality, logic=logic, local=local, everywhere=everywhere)


def _is_global(line: _Line, consequence: str) -> bool:
    if line.role == "negated_conjecture":
        return False
    return (line.scope or consequence or ("local" if line.role == "hypothesis" else "global")) == "global"
