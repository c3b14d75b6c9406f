"""What Coq and Lean have in common: sections, variables, hypotheses, definitions, and theorems with binders."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from copy import copy
from typing import NamedTuple

from ...logic.formula import IMP, OR, Formula, TooManySubformulas
from ..plain.diagnose import PROPOSITIONAL
from ..plain.reader import read_plain
from ..reading import Entry, Reading
from ..source import InputError, Source
from .propositions import Propositions, Span, System
from .scanning import FORALL, NAME, NAMES, Scanner
from .scope import NOTATION, PROOF, Abbreviation, Atom, Meaning, Other, Scope, in_order_of_binding, with_names

QUALIFIED = r"[^\W\d][\w']*+(?:\.[^\W\d][\w']*+)*+"
_SORT = re.compile(r"\s*+(?:Type|Set|Sort|Prop\s*+(?:->|→))(?!\w)|.*(?:->|→)\s*+(?:Prop|Type|Set)\s*+\Z", re.DOTALL)
_CLOSERS = {"(": ")", "{": "}", "⦃": "⦄", "[": "]"}


class Hypothesis(NamedTuple):
    """Of a section. One that is not propositional has no formula, and only its warning."""

    formula: Formula | None
    warning: str = ""
    has_true: bool = False


class _Section(NamedTuple):
    mark: int
    hypotheses: int
    name: str


class _Binders:
    """Those of one command, from left to right. Each type is read in the scope that the earlier binders make."""

    def __init__(self, scanner: Scanner, system: System, scope: Scope) -> None:
        self.scanner, self._system, self._scope = scanner, system, scope
        self.propositions = Propositions(scanner.source, system, scope)
        self.atoms: list[str] = []
        self.hypotheses: list[int] = []

    def all(self, bare: bool) -> None:
        while self.one(bare):
            pass

    def one(self, bare: bool) -> bool:
        """(A B : Prop) declares atoms, and (h : A -> B) is a hypothesis. With `bare`, a name alone is an atom."""
        scanner = self.scanner
        if found := scanner.take(rf"([({{⦃])\s*+({NAMES})\s*+(?::(?!=)|(?=[}}⦄]))|(\[)(?:\s*+({NAMES})\s*+:)?"):
            opener, end = found[1] or found[3], scanner.find(r"\Z")
            if not scanner.source.text.startswith(_CLOSERS[opener], end):
                raise scanner.fail("this binder is not closed")
            span, scanner.position = Span(scanner.position, end), end + 1
            names = re.findall(NAME, found[2] or found[4] or "_")
            self.typed(names, span, instance=opener == "[")
        elif bare and (found := scanner.take(rf"({NAME})")):
            self._atoms([found[1]])
        return found is not None

    def _atoms(self, names: Sequence[str]) -> None:
        self.atoms += (self._scope.new_atom(name, self._system.shown(name)) for name in names)

    def typed(self, names: Sequence[str], span: Span, instance: bool = False) -> None:
        source = self.scanner.source
        text = source.text[span.start : span.end]
        # Where a system infers the type, a variable that stands as a formula is a proposition.
        if text.strip() in ("", "Prop"):
            self._atoms(names)
            return
        meaning: Meaning = Other("not of type Prop")
        try:
            head = text.split()[0]
            data = self._scope.get(head) == meaning or (head in self._system.types and not self._scope.get(head))
            decidable = re.match(r"\s*+[Dd]ecidable(?![\w'])", text) if self._system.name == "lean" else None
            if data or _SORT.match(text) or (instance and not decidable):
                raise NoProposition(source.error(span.start, f"this binder is not over Prop: {PROPOSITIONAL}"))
            meaning, builder = PROOF, self.propositions.builder
            formula = self.propositions.read(Span(span.start + (decidable.end() if decidable else 0), span.end))
            self.hypotheses += [builder.make(OR, formula, builder.neg(formula)) if decidable else formula] * len(names)
        finally:
            for name in names:
                self._scope.bind(name, meaning)

    def quantifiers(self) -> None:
        """Leading universal ones, which say no more than the formula does alone."""
        scanner = self.scanner
        while True:
            start = scanner.position
            if scanner.take(FORALL):
                found = scanner.take(rf"({NAME}(?:\s++{NAME})*+)\s*+:")
                if found:
                    span = Span(scanner.position, scanner.find(","))
                    self.typed(found[1].split(), span)
                    scanner.position = span.end
                else:
                    self.all(bare=True)
                if not scanner.take(","):
                    scanner.position = start
                    return
            elif self._system.name == "lean" and self.one(bare=False):
                self.all(bare=False)
                if not scanner.take("→|->"):
                    raise scanner.fail("expected → after the binder")
            else:
                return

    def _before_quantifier(self) -> bool:
        """Reads the hypotheses of `A -> forall B, C`, which says the same as `forall B, A -> C`."""
        scanner, start, spans = self.scanner, self.scanner.position, list[Span]()
        while not (spans and self._at_quantifier()):
            arrow = scanner.find(r"(?<!<)->|→" + r"|↔|<->" * (self._system.name == "lean"))  # There, iff is weaker.
            spans.append(Span(scanner.position, arrow))
            scanner.position = arrow
            if not scanner.take("->|→"):
                scanner.position = start
                return False
        self.hypotheses += map(self.propositions.read, spans)
        if scanner.take(r"\("):
            scanner.end = scanner.find(r"\Z")
        return True

    def _at_quantifier(self) -> bool:
        """Whether the rest of the statement is a quantified formula, perhaps in brackets."""
        ahead = copy(self.scanner)
        bracket = ahead.take(r"\(")
        if not ahead.take(FORALL):
            return False
        ahead.position = ahead.find(r"\Z")
        return bool(ahead.take(r"\)\s*+\Z" if bracket else r"\Z"))

    def conclusion(self) -> int:
        scanner, propositions = self.scanner, self.propositions
        self.quantifiers()
        while self._before_quantifier():
            self.quantifiers()
        whole = self._scope.get(scanner.source.text[scanner.position : scanner.end].strip())
        if isinstance(whole, Abbreviation) and whole.quantified and not whole.parameters:
            root = propositions.unfolded(whole, [])
        else:
            root = propositions.read(Span(scanner.position, scanner.end))
        for hypothesis in reversed(self.hypotheses):
            root = propositions.builder.make(IMP, hypothesis, root)
        return root


class NoProposition(InputError):
    """A binder over numbers, say. Among a section's variables it does no harm, unless it is used."""


class Sheet:
    """A file so far. The reader of each system calls the method for each command."""

    def __init__(self, system: System, library: Mapping[str, str]) -> None:
        """`library` has the definitions that go without saying, in the plain notation, with the parameters a and b."""
        self._system, self._scope = system, Scope()
        self._hypotheses: list[Hypothesis] = []
        self._sections: list[_Section] = []
        self._variables: dict[str, bool] = {}  # The keys of those that sections declare, and whether each is explicit.
        self._defined: set[str] = set()  # Names of other things than propositions, which outlive their section.
        self._closed: set[str] = set()  # Names that were defined in a namespace which has ended.
        self._signs: dict[str, list[str]] = {}  # Those of the notations that ended with a namespace, by its name.
        for name, text in library.items():
            body = read_plain(Source(name, text), []).formula
            self._scope.bind(name, Abbreviation(sorted(body.names.values()), body))

    def open(self, namespace: str = "") -> None:
        self._sections.append(_Section(self._scope.mark(), len(self._hypotheses), namespace))

    def close(self, variables_stay: bool = False) -> None:
        """Definitions outlive their section; but one that speaks of its variables then takes further arguments."""
        if not self._sections:
            return
        mark, hypotheses, namespace = self._sections.pop()
        undone = self._scope.back_to(mark)
        gone = {meaning.key for _, meaning in undone if isinstance(meaning, Atom) and not variables_stay}
        del self._hypotheses[len(self._hypotheses) if variables_stay else hypotheses :]
        for name, meaning in undone:
            if meaning is NOTATION and name not in self._defined:
                self._signs.setdefault(namespace, []).append(name)
                continue
            if isinstance(meaning, Abbreviation) and gone.intersection(meaning.body.names.values()) - {
                *meaning.parameters
            }:
                meaning = Other("defined from the variables of a section that has ended")
            elif not (isinstance(meaning, Abbreviation) or variables_stay or name in self._defined):
                continue
            if namespace:
                self._scope.bind(f"{namespace}.{name}", meaning)
                if name in self._closed:
                    meaning = Other("defined in several namespaces; qualify it")
                elif self._scope.get(name):
                    continue  # The outer one is meant.
                self._closed.add(name)
            self._scope.bind(name, meaning)

    def other(self, name: str, what: str) -> None:
        self._defined.add(name)
        self._scope.bind(name, Other(what))

    def notation(self, sign: str, lasting: bool) -> None:
        """One that is not `lasting` ends with its section."""
        self._defined.update([sign] * lasting)
        self._scope.bind_sign(sign)

    def imported(self, namespace: str) -> None:
        for sign in self._signs.get(namespace, ()) if namespace else ():
            self._scope.bind_sign(sign)

    def declare(self, scanner: Scanner, remark: str = "", constant: bool = False) -> None:
        """Variables, hypotheses and axioms. Whoever takes one as a hypothesis is told the `remark`.

        A `constant` is no parameter of the definitions that use it.
        """
        while scanner.take(r"(?=\S)"):
            start, binders = scanner.position, _Binders(scanner, self._system, self._scope)
            try:
                if found := scanner.take(rf"({NAME}(?:\s++{NAME})*+)\s*+:(?!=)"):
                    span, scanner.position = Span(scanner.position, scanner.end), scanner.end
                    binders.typed(found[1].split(), span)
                elif (found := scanner.take(rf"[({{⦃]\s*+({NAMES})\s*+[)}}⦄]")) and self._all_bound(found[1]):
                    continue  # Lean's way to change the brackets of a variable.
                else:
                    scanner.position = start
                    if not binders.one(bare=False):
                        self._unread(scanner, start)
                        return
            except NoProposition:
                continue
            except (InputError, TooManySubformulas):
                self._left_out(scanner.source, start)
                if scanner.position <= start:
                    return
            self._variables |= {} if constant else dict.fromkeys(binders.atoms, scanner.source.text[start] not in "{⦃")
            warning = scanner.source.message(start, f"warning: {remark}") if remark else ""
            builder, has_true = binders.propositions.builder, binders.propositions.has_true
            self._hypotheses += (Hypothesis(builder.formula(f), warning, has_true) for f in binders.hypotheses)

    def _all_bound(self, names: str) -> bool:
        return all(map(self._scope.get, re.findall(NAME, names)))

    def _unread(self, scanner: Scanner, start: int) -> None:
        """Such as an axiom with binders of its own."""
        if found := scanner.take(f"({NAME})"):
            self.other(found[1], "declared with arguments")
        if not re.search(r"(?:Prop|Type|Set)\s*+\Z", scanner.source.text[: scanner.end]):
            self._left_out(scanner.source, start)

    def _left_out(self, source: Source, start: int) -> None:
        warning = "warning: this assumption is not propositional, and was left out"
        self._hypotheses.append(Hypothesis(None, source.message(start, warning)))

    def define(self, scanner: Scanner, takes_variables: bool = False) -> None:
        """With `takes_variables`, the section's variables that the body uses are its first parameters, as in Lean."""
        if not (found := scanner.take(rf"({QUALIFIED})")):
            return
        mark, meaning = self._scope.mark(), None
        with suppress(InputError, TooManySubformulas):
            meaning = self._abbreviation(_Binders(scanner, self._system, self._scope))
        self._scope.back_to(mark)
        if meaning and takes_variables:
            used = [key for key in in_order_of_binding(meaning.body.names.values()) if key in self._variables]
            implicit = not all(self._variables[key] for key in used)
            meaning = None if implicit else meaning._replace(parameters=[*used, *meaning.parameters])
        if meaning:
            self._scope.bind(found[1], meaning)
        else:
            self.other(found[1], f"defined, but not as a propositional formula: {PROPOSITIONAL}")

    def _abbreviation(self, binders: _Binders) -> Abbreviation | None:
        scanner = binders.scanner
        binders.all(bare=True)
        scanner.take(r":\s*+(?:Prop\s*+(?:->|→)\s*+)*Prop")
        if not scanner.take(":=") or binders.hypotheses:
            return None
        while scanner.take(r"fun\b|λ"):
            binders.all(bare=True)
            scanner.take(r":\s*+Prop")
            scanner.take("=>|↦|,")
        parameters = binders.atoms.copy()
        root = binders.conclusion()
        quantified, propositions = len(binders.atoms) > len(parameters), binders.propositions
        return Abbreviation(parameters, propositions.builder.formula(root), quantified, propositions.has_true)

    def theorem(self, scanner: Scanner, named: bool, headed: bool = True) -> Entry:
        """The scanner stands after the keyword, and ends before the proof."""
        source, mark = scanner.source, self._scope.mark()
        name = found[1] if named and (found := scanner.take(r"([^\W\d][\w'.!?]*+|«[^»]*+»)")) else ""
        reading: Reading | InputError
        try:
            reading = self._statement(_Binders(scanner, self._system, self._scope), headed)._replace(name=name)
        except InputError as error:
            reading = InputError(*error.args) if isinstance(error, NoProposition) else error
        except TooManySubformulas as error:
            reading = InputError(f"{source.name}:{source.first_line}: error: {error}")
        self._scope.back_to(mark)
        if name and not self._scope.get(name):
            self.other(name, "a theorem, and no proposition")
        return Entry(name, source.first_line, reading)

    def _statement(self, binders: _Binders, headed: bool) -> Reading:
        propositions = binders.propositions
        if headed:
            binders.all(bare=True)
            if not binders.scanner.take(":(?!=)"):
                raise binders.scanner.fail("expected binders such as (A : Prop) and (h : A), and then a colon")
        root, builder = binders.conclusion(), propositions.builder
        for formula, _, _ in reversed(self._hypotheses):
            root = builder.make(IMP, builder.add(formula), root) if formula else root
        formula, bound = with_names(builder, root, in_order_of_binding({*builder.names.values(), *binders.atoms}))
        warnings = tuple(dict.fromkeys(warning for _, warning, _ in self._hypotheses if warning))
        has_true = propositions.has_true or any(hypothesis.has_true for hypothesis in self._hypotheses)
        return Reading(formula, warnings, self._system.name, frozenset(bound), bound, has_true)
