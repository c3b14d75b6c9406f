"""What surrounds a proposition in Coq, Lean and Isabelle: comments, the theorem's header, binders, and the proof."""

import re
from typing import NamedTuple

from ..plain.diagnose import PROPOSITIONAL
from ..source import Source, blanks

_KEYWORDS = {
    "coq": "Theorem|Lemma|Corollary|Proposition|Fact|Remark|Example|Goal",
    "lean": "theorem|lemma|example",
    "isabelle": "theorem|lemma|corollary|proposition",
}
_PREAMBLE = {  # These say nothing about the statement.
    "coq": r"(?:Require|From|Import|Section)\s[\w\s.]*?\.(?!\S)",
    "lean": r"(?:import|open|section|namespace)\b[\w .]*+$",
    "isabelle": r"theory\s.*?\sbegin\b",
}
_NAME = r"(?:[^\W\d]|\\<\w+>)(?:[\w'⇩]|\\<\^\w+>)*+"
_NAMES = rf"{_NAME}(?:[\s,]++{_NAME})*+"
_PROP = r"\s*+(?::\s*+(?:Prop|\\\w+\{Prop\})|::\s*+bool)(?!\w)"
_FORALL = r"forall\b|∀|\\forall\b|\\<forall>|ALL\b"
_FOR_EACH = r"⋀|!!|\\<And>"
_TERM = r'"([^"]*+)"|‹([^›]*+)›|\\<open>(.*?)\\<close>'
_LABEL = r"""(?:[\w'.]*+\s*+(?:\[[^\]"]*+\])?\s*+:)?"""


class Span(NamedTuple):
    start: int
    end: int


class Statement(NamedTuple):
    source: Source  # With blanks for its comments.
    bound: list[str]
    parts: list[Span]  # Hypotheses, and last the conclusion.
    conclusions: int = 1  # Isabelle can show several.


def system_of(text: str) -> str | None:
    """The system whose marks the text has: a theorem's header, or signs that only Isabelle uses."""
    start = r"(?m)^[^\S\n]*+(?:@\[[^\]\n]*+\]\s*+)?(?:{})\b"
    if re.search(start.format(_KEYWORDS["coq"]), text):
        return "coq"
    if re.search(start.format(_KEYWORDS["isabelle"] + "|example"), text):
        return "isabelle" if re.search(r'["‹]|\\<open>', text.partition(":=")[0]) else "lean"
    quoted = text.lstrip().startswith(('"', "‹")) and re.search("-->|==>|[⟶⟹]", text)
    return (
        "isabelle"
        if quoted or re.search(r"\\<\w+>|\[\||⟦|\A\s*+(?:⋀|!!)[\w\s']++\.", text) or ("⟷" in text and "⟹" in text)
        else None
    )


def count_theorems(text: str) -> int:
    return len(re.findall(rf"(?m)^[^\S\n]*+(?:{'|'.join(_KEYWORDS.values())})\s++[\w\"‹:({{]", text))


def without_comments(source: Source, system: str) -> Source:
    """They nest in all three."""
    opener, closer = ("/-", "-/") if system == "lean" else ("(*", "*)")
    line = r"|--[^\n]*?(?=-/|\n|\Z)" * (system == "lean")
    pieces, depth, start = [], 0, 0
    for match in re.finditer(f"{re.escape(opener)}|{re.escape(closer)}{line}", source.text):
        if not depth and match[0] != closer:
            pieces.append(source.text[start : match.start()])
            start = match.start()
        elif not depth:
            continue
        depth += (match[0] == opener) - (match[0] == closer)
        if not depth:
            pieces.append(blanks(source.text[start : match.end()]))
            start = match.end()
    if depth:
        raise source.error(start, "this comment is not closed")
    return source._replace(text="".join([*pieces, source.text[start:]]))


class _Scanner:
    def __init__(self, source: Source, system: str | None) -> None:
        self.source, self.system = source, system
        self.position, self.end = 0, len(source.text)
        self.bound: list[str] = []
        self.parts: list[Span] = []

    def take(self, pattern: str) -> re.Match[str] | None:
        found = re.compile(rf"(?:[\s$]|\\[ ,;])*+(?:{pattern})", re.DOTALL).match(
            self.source.text, self.position, self.end
        )
        self.position = found.end() if found else self.position
        return found

    def fail(self, message: str) -> Exception:
        self.take("")
        return self.source.error(self.position, message)

    def bind(self, names: str) -> None:
        self.bound += re.findall(_NAME, names)

    def groups(self) -> bool:
        """Bracketed binders: (A B : Prop) declares atoms, and (h : A -> B) is a hypothesis."""
        start = self.position
        while True:
            if found := self.take(rf"[({{⦃]\s*+({_NAMES}){_PROP}\s*+[)}}⦄]"):
                self.bind(found[1])
            elif self.system in ("coq", "lean") and (found := self.take(rf"[({{]\s*+({_NAMES})\s*+:")):
                self._hypothesis(len(found[1].split()))
            else:
                return self.position > start

    def _hypothesis(self, count: int) -> None:
        start, depth = self.position, 1
        if re.compile(r"\s*(?:Type|Set|Sort|nat|Nat|ℕ|bool|Bool)\b").match(self.source.text, start):
            raise self.fail(f"this binder is not over Prop: {PROPOSITIONAL}")
        for bracket in re.compile("[(){}]").finditer(self.source.text, start, self.end):
            depth += 1 if bracket[0] in "({" else -1
            if not depth:
                self.parts += [Span(start, bracket.start())] * count
                self.position = bracket.end()
                return
        raise self.fail("this binder is not closed")

    def binders(self) -> None:
        """Leading universal quantifiers over propositions, which say no more than the formula does alone."""
        rule = re.compile(r"⟹|==>|\\<Longrightarrow>").search(self.source.text, self.position, self.end)
        while True:
            start, known = self.position, len(self.bound)
            if not (quantifier := self.take(f"({_FORALL})|{_FOR_EACH}")):
                return
            # Where a system infers the type, a variable that stands as a formula is a proposition.
            names = rf"({_NAMES}){_PROP}" + rf"|({_NAME}(?:\s++{_NAME})*+)(?=\s*+[,.])" * bool(self.system)
            if not self.groups() and (found := self.take(names)):
                self.bind(found[found.lastindex or 0])
            # Isabelle's ∀ does not reach over ⟹, so there it is no leading binder.
            narrow = rule and quantifier[1] and "Prop" not in self.source.text[start : self.position]
            if narrow or not self.take("[,.]"):
                self.position, self.bound = start, self.bound[:known]
                return

    def declarations(self) -> None:
        while self.take(r"(?:Variables?|Parameters?|Context|variables?)\b"):
            if not self.groups() and (found := self.take(rf"({_NAMES}){_PROP}")):
                self.bind(found[1])
            if self.parts or (self.system == "coq" and not self.take(r"\.")):
                raise self.fail("only variables of type Prop can be declared before the statement")

    def header(self) -> None:
        """Moves to the statement, and ends it before the proof."""
        self.declarations()
        keyword = self.take(rf"(?:@\[[^\]]*+\]\s*+)?({_KEYWORDS[str(self.system)]})\b(?=\s*+[\w:({{~¬])")
        if keyword and keyword[1] != "Goal":
            self.take(r"[^\W\d][\w'.]*+")
            self.groups()
            if not self.take(":(?!=)"):
                raise self.fail("expected binders such as (A : Prop) and (h : A), and then a colon")
        ending = r"\.(?!\S)" if self.system == "coq" else r":=|(?m:^\s*+\|)"
        if found := re.compile(ending).search(self.source.text, self.position):
            self.end = found.start()
            if not keyword and (rest := self.source.text[found.end() :].strip()) and self.system == "coq":
                message = f"expected one statement, but this is followed by '{rest.split()[0][:40]}'"
                raise self.source.error(found.start(), message)

    def lemma(self) -> int:
        """Isabelle's `lemma name: assumes "A" shows "B"`. Gives the number of conclusions."""
        if self.take(rf"(?:{_KEYWORDS['isabelle']})\b\s*+{_LABEL}"):
            while found := self.take(
                rf'(?:fixes|and)\s++({_NAME}(?:\s++(?!assumes|shows|and\b){_NAME})*+)(?:\s*+::\s*+"?bool\b"?)?'
            ):
                self.bind(found[1])
        while self.take(r"assumes\b"):
            self._terms()
        self.take(r"shows\b")
        conclusions = self._terms()
        self.take("")
        if not self.take(
            r"\Z|(?:by|apply|proof|using|unfolding|oops|sorry|done|nitpick|quickcheck|sledgehammer)\b|\.\.?"
        ):
            raise self.fail("expected the proof, or the end; of a statement, frjlog reads fixes, assumes and shows")
        return conclusions

    def _terms(self) -> int:
        before = len(self.parts)
        while found := self.take(rf"(?:and\b\s*+)?{_LABEL}\s*+(?:{_TERM})"):
            self.parts.append(Span(*found.span(found.lastindex or 0)))
        if len(self.parts) == before:
            raise self.fail("expected a proposition in quotes")
        return len(self.parts) - before


def statement(source: Source, system: str) -> Statement:
    source = without_comments(source, system)
    preamble = re.match(rf"(?ms)(?:\s*+(?:{_PREAMBLE[system]}))*+", source.text)
    source = source._replace(text=blanks(preamble[0]) + source.text[preamble.end() :]) if preamble else source
    scanner, conclusions = _Scanner(source, system), 1
    headers = list(re.finditer(rf"(?:^|(?<=\. ))[^\S\n]*+(?:{_KEYWORDS[system]})\b", source.text, re.MULTILINE))
    if len(headers) > 1:
        raise source.error(headers[1].end(), "a second theorem; give one at a time, or one per line to frjlog batch")
    if system != "isabelle":
        scanner.header()
    elif re.search(r'["‹]|\\<open>', source.text):
        conclusions = scanner.lemma()
        if len(scanner.parts) > 1:
            return Statement(source, scanner.bound, scanner.parts, conclusions)
        scanner.position, scanner.end = scanner.parts.pop()
    scanner.binders()
    return Statement(source, scanner.bound, [*scanner.parts, Span(scanner.position, scanner.end)])


def without_binders(source: Source) -> tuple[Source, list[str]]:
    """For a notation that has none of its own."""
    scanner = _Scanner(source, None)
    scanner.take(r"(?:\s|%[^\n]*+|\\[\[(])*+")
    scanner.binders()
    text = blanks(source.text[: scanner.position]) + source.text[scanner.position :]
    return (source._replace(text=text) if scanner.bound else source), scanner.bound
