"""The pieces of a figure in each format. `sign` takes our own text; `words` and `name` keep the user's inert."""

from collections.abc import Iterable
from html import escape
from typing import NamedTuple, Protocol

from ...syntax.plain import atoms
from ...syntax.source import printable
from ..latex import tex


class Rule(NamedTuple):
    premises: list[str]
    conclusion: str
    label: str
    conditions: list[str]


class Figure(NamedTuple):
    title: str
    legend: list[str]
    sections: list[tuple[str, list[Rule], list[str]]]  # A heading, inference rules, and further lines.


class Style(Protocol):
    def sign(self, signs: str) -> str: ...

    def words(self, text: str) -> str: ...

    def name(self, text: str) -> str: ...

    def index(self, base: str, index: str, above: bool = False) -> str: ...

    def bar(self, text: str) -> str: ...

    def box(self, text: str) -> str: ...


_LATEX = tex.MATH | {" ": r"\;", ",": ",", ";": ";", "-": "-", "⊑": r"\sqsubseteq", "▷": r"\triangleright"}


class Latex:
    """Each piece is for math mode."""

    def sign(self, signs: str) -> str:
        # TeX puts the space around relations and operations itself.
        signs = signs.strip() if len(signs.strip()) == 1 and signs.strip() not in ",;" else signs
        return "".join(f"{_LATEX.get(c, c)} " for c in signs)

    def words(self, text: str) -> str:
        return rf"\mbox{{{tex.escape(text)}}}"

    def name(self, text: str) -> str:
        return f"{{{atoms.latex(text)}}}"

    def index(self, base: str, index: str, above: bool = False) -> str:
        return f"{{{base}}}{'^' if above else '_'}{{{index}}}"

    def bar(self, text: str) -> str:
        return rf"\overline{{{text}}}"

    def box(self, text: str) -> str:
        return rf"\fbox{{${text}$}}"

    def _rule(self, rule: Rule) -> str:
        premises = r"\qquad ".join(rule.premises)
        conditions = r"\quad\begin{array}{@{}l@{}}" + r"\\{}".join(rule.conditions) + r"\end{array}"
        line = rf"\frac{{\strut {premises}}}{{\strut {rule.conclusion}}}\,{rule.label}"
        return rf"\frjfit{{$\displaystyle {line}{conditions * bool(rule.conditions)}$}}\hskip 3em plus 1fil minus 1em"

    def page(self, figure: Figure, fragment: bool) -> str:
        def lines(texts: Iterable[str]) -> list[str]:
            return [rf"\par\noindent\frjfit{{${text}$}}" for text in texts]

        body = [
            r"{\small\setlength{\fboxsep}{2pt}",
            rf"\subsection*{{\raggedright {tex.escape(figure.title)}}}",
            *lines(figure.legend),
        ]
        for heading, rules, others in figure.sections:
            body.append(
                r"\par\medskip\hrule\nobreak\medskip" + rf"\noindent\textbf{{{heading}}}\par\nobreak" * bool(heading)
            )
            if rules:
                body += [r"\begin{center}\lineskip=3ex\lineskiplimit=3ex", *map(self._rule, rules), r"\end{center}"]
            body += lines(others)
        return tex.document([*body, r"\par}"], [], fragment)


class Html:
    def sign(self, signs: str) -> str:
        return escape(signs)

    def words(self, text: str) -> str:
        return escape(printable(text))

    def name(self, text: str) -> str:
        return f"<i>{self.words(text)}</i>" if text.isascii() else self.words(text)

    def index(self, base: str, index: str, above: bool = False) -> str:
        return f"{base}<sup>{index}</sup>" if above else f"{base}<sub>{index}</sub>"

    def bar(self, text: str) -> str:
        return f'<span style="text-decoration:overline">{text}</span>'

    def box(self, text: str) -> str:
        return f'<span style="border:1px solid;padding:0 .2em">{text}</span>'

    def _rule(self, rule: Rule) -> str:
        line = (
            f'<div style="text-align:center"><div>{"&emsp;&emsp;".join(rule.premises) or "&nbsp;"}</div>'
            f'<div style="border-top:1px solid">{rule.conclusion}</div></div>'
        )
        conditions = f'<div style="margin-left:1em">{"<br>".join(rule.conditions)}</div>'
        row = "display:flex;align-items:center;gap:.3em;white-space:nowrap"
        labelled = f'<div style="{row}">{line}<div>{rule.label}</div></div>'
        return f'<div style="{row};flex-wrap:wrap">{labelled}{conditions}</div>'

    def page(self, figure: Figure, fragment: bool) -> str:
        """With styles inline and no script, so that a notebook shows it as it is."""
        parts = [f"<h3>{self.words(figure.title)}</h3>", *(f"<div>{line}</div>" for line in figure.legend)]
        for heading, rules, others in figure.sections:
            parts.append("<hr>" + f"<b>{heading}</b>" * bool(heading))
            flow = "display:flex;flex-wrap:wrap;justify-content:safe center;gap:1.4em 3em;margin:.6em 0"
            parts += [
                f'<div style="{flow}">',
                *map(self._rule, rules),
                "</div>",
                *(f"<div>{line}</div>" for line in others),
            ]
        body = "\n".join(['<div style="font-family:serif;overflow-x:auto">', *parts, "</div>", ""])
        return (
            body
            if fragment
            else f'<!DOCTYPE html>\n<meta charset="utf-8">\n<title>{self.words(figure.title)}</title>\n{body}'
        )
