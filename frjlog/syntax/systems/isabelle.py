"""Isabelle: a proposition, a statement, or a theory."""

import re
from collections.abc import Iterator

from ...logic.formula import AND, FALSE, IMP, OR
from ..plain.atoms import read_atom
from ..plain.letters import TO_GREEK
from ..plain.printer import IFF, NOT, TRUE
from ..reading import Entry, Reading
from ..source import InputError, Source
from .marks import THEOREMS
from .propositions import EQUAL, LEFT, NONE, RULE, UNEQUAL, Operator, Propositions, Span, System, operators
from .scanning import FOR_EACH, FORALL, NAME, Scanner, commands, without_comments
from .scope import Other, Scope, with_names

# Tightest first, with Isabelle's own numbers.
_TABLE = operators(
    ("=", Operator(EQUAL, 50, LEFT)),
    (r"≠ ~= \<noteq>", Operator(UNEQUAL, 50, LEFT)),
    (r"¬ ~ \<not>", Operator(NOT, 40)),
    (r"∧ & \<and>", Operator(AND, 35)),
    (r"∨ | \<or>", Operator(OR, 30)),
    (r"⟶ --> \<longrightarrow>", Operator(IMP, 25)),
    (r"⟷ <-> \<longleftrightarrow>", Operator(IFF, 25)),
    (r"≡ == \<equiv>", Operator(EQUAL, 2, NONE)),
    (r"⟹ ==> \<Longrightarrow>", Operator(RULE, 1)),
    (r"False ⊥ \<bottom>", Operator(FALSE)),
    (r"True ⊤ \<top>", Operator(TRUE)),
)
_SUBSCRIPT = r"(?:\\<\^i?sub>|⇩)"
_TERM = r'"([^"]*+)"|‹([^›]*+)›|\\<open>(.*?)\\<close>'
_LABEL = r"""(?:[\w'.]*+\s*+(?:\[[^\]"]*+\])?\s*+:)?"""
_DEFINING = "definition|abbreviation|fun|primrec|inductive|consts|axiomatization"
_COMMAND = rf"(?:{THEOREMS['isabelle']}|{_DEFINING}|locale|context|text|end)(?![\w'])"


def _spelled(word: str) -> str:
    word = re.sub(r"\\<([A-Za-z]+)>", lambda match: TO_GREEK.get("\\" + match[1], match[0]), word)
    return re.sub(_SUBSCRIPT, "⇩", word)


def _shown(name: str) -> str:
    return read_atom(name.replace("⇩", "_", 1).replace("⇩", ""))


_WORD = rf"\??(?:[^\W\d]|\\<\^?[A-Za-z]+>)(?:[\w']|{_SUBSCRIPT})*"
ISABELLE = System("isabelle", _TABLE, _WORD, "Suc Nil None Some UNIV undefined", _spelled, _shown)


def entries(source: Source) -> Iterator[Entry]:
    source, scope = without_comments(source, "(*", "*)", strings=False), Scope()
    found = list(re.finditer(rf"(?s){_TERM}|(?P<command>(?<![\w'.]){_COMMAND})", source.text))
    starts = [match.start() for match in found if match["command"]] if any(m[0][0] in '"‹\\' for m in found) else []
    has_theorem = any(re.fullmatch(THEOREMS["isabelle"], match["command"] or "") for match in found) and starts
    assuming = False  # Whether a locale or a context with assumptions has begun.
    for scanner in commands(source, [0, *starts] if has_theorem else [0]):
        if scanner.take(rf"(?:{THEOREMS['isabelle']})\b") or not has_theorem:
            label, mark = scanner.take(_LABEL) if has_theorem else None, scope.mark()
            name = re.split(r"[\s\[:]", label[0].strip())[0] if label else ""
            reading: Reading | InputError
            try:
                if assuming:
                    raise scanner.fail("the assumptions of a locale or a context are not read")
                reading = _Statement(scanner, scope).read()._replace(name=name)
            except InputError as error:
                reading = error
            scope.back_to(mark)
            yield Entry(name, scanner.source.first_line, reading)
        elif defined := scanner.take(rf'(?:{_DEFINING})\s++["‹]?\s*+({NAME})'):
            scope.bind(_spelled(defined[1]), Other("defined in the theory, and definitions are not read"))
        elif command := scanner.take(r"(locale|context|end)\b"):
            assuming = command[1] != "end" and re.search(r"\bbegin\b", scanner.source.text) is not None


class _Statement:
    def __init__(self, scanner: Scanner, scope: Scope) -> None:
        self._scanner, self._scope = scanner, scope
        self._propositions = Propositions(scanner.source, ISABELLE, scope)
        self._bound: list[str] = []

    def read(self) -> Reading:
        scanner, builder = self._scanner, self._propositions.builder
        hypotheses: list[int] = []
        if re.search(r'["‹]|\\<open>', scanner.source.text):
            names = rf"{NAME}(?:\s++(?!assumes|shows|and\b){NAME})*+"
            while found := scanner.take(rf'(?:fixes|and)\s++({names})(\s*+::\s*+"?bool\b"?)?'):
                self._bind(found[1], bool(found[2]))
            if scanner.take("::"):
                raise scanner.fail("this type is not bool")
            while scanner.take(r"assumes\b"):
                hypotheses += map(self._propositions.read, self._terms())
            scanner.take(r"shows\b")
            spans = self._terms()
            if not scanner.take(
                r"\Z|(?:by|apply|proof|using|unfolding|oops|sorry|done|nitpick|quickcheck|sledgehammer)\b|\."
            ):
                raise scanner.fail(
                    "expected the proof, or the end; of a statement, frjlog reads fixes, assumes and shows"
                )
        else:
            spans = [Span(scanner.position, scanner.end)]
        root = builder.join(AND, list(map(self._conclusion, spans)))
        for hypothesis in reversed(hypotheses):
            root = builder.make(IMP, hypothesis, root)
        self._check_types()
        formula, bound = with_names(builder, root, self._bound)
        return Reading(formula, (), "isabelle", frozenset(bound), bound, self._propositions.has_true)

    def _terms(self) -> list[Span]:
        spans = []
        while found := self._scanner.take(rf"(?:and\b\s*+)?{_LABEL}\s*+(?:{_TERM})"):
            spans.append(Span(*found.span(found.lastindex or 0)))
        if not spans:
            raise self._scanner.fail("expected a proposition in quotes")
        return spans

    def _bind(self, names: str, typed: bool) -> None:
        for name in map(_spelled, re.findall(NAME, names)):
            self._bound.append(key := self._scope.new_atom(name, _shown(name)))
            self._propositions.formulas.update([self._propositions.builder.var(key)] * typed)

    def _conclusion(self, span: Span) -> int:
        scanner, mark = Scanner(self._scanner.source, span.start), self._scope.mark()
        scanner.end = span.end
        # ∀ does not reach over ⟹, so there it is no leading binder.
        narrow = re.compile(r"⟹|==>|\\<Longrightarrow>").search(scanner.source.text, *span)
        group = rf"\(\s*+{NAME}\s*+::\s*+bool\s*+\)|{NAME}(?:\s*+::\s*+bool\b)?"
        while found := scanner.take(rf"(?:{FOR_EACH}{'' if narrow else '|' + FORALL})((?:\s*+(?:{group}))++)\s*+[.,]"):
            for variable in re.findall(group, found[1]):
                self._bind(variable.partition("::")[0], "::" in variable)
        formula = self._propositions.read(Span(scanner.position, span.end))
        self._scope.back_to(mark)
        return formula

    def _check_types(self) -> None:
        """An equation is an equivalence only if its sides are of type bool, which spreads from side to side."""
        propositions = self._propositions
        atoms, sides = propositions.builder.names, dict[int, list[int]]()
        for _, a, b in propositions.equations:
            sides.setdefault(a, []).append(b)
            sides.setdefault(b, []).append(a)
        known = {f for f in sides if f in propositions.formulas or f not in atoms}
        todo = list(known)
        while todo:
            new = set(sides[todo.pop()]) - known
            known |= new
            todo += new
        for place, a, _ in propositions.equations:
            if a not in known:
                message = "nothing makes these of type bool, so this is an equation of terms; write ⟷, or (a::bool)"
                raise self._scanner.source.error(place, message)
