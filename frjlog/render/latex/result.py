"""A result in LaTeX: the model in TikZ, the derivation as numbered lines, the proof as trees."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from ...logic.clausal import ClausalProof
from ...logic.formula import Formula
from ...logic.kripke import Model
from ...logic.logics import IPL, Logic
from ...logic.proof import Proof
from ...provers.shrink import hasse
from ...solve.answers import AnyLine, Misderived
from ...solve.solution import Solution
from ...syntax.logics import split_name
from ...syntax.plain.atoms import natural
from ...syntax.plain.printer import LATEX, Printer, show
from ..json.result import is_huge
from ..pictures.layout import arranged, wrap
from ..sequents import PROOF_LABELS, Sequents, Shown, Symbols, contexts, is_tree, label, plural
from ..shapes import reading_of, shape_of
from ..summary import false_step, heading, instance_groups, mark_lines, mark_of, stuck_lines, summary
from ..text.page import sorted_sequents
from . import tex
from .trees import MOST_PREMISES, length, trees

# In characters of mathematics, of which a line of an A4 page holds about 90.
_FORMULA, _CONTEXT = 30, 30
_MOST_CLAUSES = 2000
_PICTURE = (30.0, 20.0)  # Centimetres, beyond which a model would be too small to read and becomes a table.
_COMMA = r",\allowbreak\ "


class _Sequents(Sequents):
    symbols = Symbols(
        r"\Rightarrow",
        r"\longrightarrow",
        r"\cdot",
        _COMMA,
        r"\;;\allowbreak\; ",
        r"\ldots",
        r"\{{{}\}}",
        r"\allowbreak\quad ",
        r"\vdash",
        r" \supset ",
        r"{}_{{\mbox{{\scriptsize${}$}}}}",
    )

    def word(self, text: str) -> str:
        return rf"\mbox{{{tex.escape(text)}}}"


class _Document:
    def __init__(self, formula: Formula) -> None:
        looks = set(map(LATEX.look, formula.names.values()))

        def atom(name: str, codes: bool) -> str:
            """q1 is set as q₁, unless that is another atom."""
            indexed = re.sub(r"^([^\W\d_])([0-9]+'*)$", r"\1_\2", name)
            spelled = LATEX.atom(name if codes or LATEX.look(indexed) in looks else indexed, codes)
            return LATEX.atom(name, codes) if spelled.startswith(r"\texttt") else spelled

        self.printer = Printer(formula, LATEX._replace(atom=atom), _FORMULA)
        self.sequents = _Sequents(self.printer)
        self._contexts: dict[str, str] = {}

    def model(self, model: Model) -> Iterator[str]:
        shape, atom = shape_of(model), self.printer.atom
        yield from (tex.escape(line) + r"\par" for line in reading_of(model))
        lines = [
            [r",\ ".join(map(atom, names)) for names in wrap(sorted(world.atoms, key=natural))]
            for world in model.worlds
        ]
        sizes = [(0.5 + 0.19 * max([3, *map(length, box)]), 0.65 + 0.43 * len(box)) for box in lines]
        placed = arranged(shape, sizes, (0.5, 0.8))
        if placed.width > _PICTURE[0] or placed.height > _PICTURE[1]:
            rows = (
                (
                    f"$w_{{{w}}}$",
                    f"${_COMMA.join(map(atom, sorted(world.atoms, key=natural)))}{{}}$",
                    " ".join(f"$w_{{{v}}}$" for v in world.successors),
                )
                for w, world in enumerate((model if model.conditions else hasse(model)).worlds)
            )
            yield from _table([("world", "atoms", "successors"), *rows])
            return
        yield r"\begin{center}\frjfit{\begin{tikzpicture}"
        for edge, arrows in zip_longest(placed.edges, placed.arrows, fillvalue=()):
            tips = f"[{'<' * arrows[0]}-{'>' * arrows[1]}, >=stealth]" if arrows else ""
            yield rf"\draw{tips} " + " -- ".join(f"({x:.2f},{y:.2f})" for x, y in edge) + ";"
        for (x, y), (width, height) in placed.frames:
            corner = f"({x - width / 2:.2f},{y - height / 2:.2f})"
            yield rf"\draw[dashed, rounded corners] {corner} rectangle ++({width:.2f},{height:.2f});"
        for w in sorted(shape.loops):
            start = f"({placed.centres[w][0] + sizes[w][0] / 2:.2f},{placed.centres[w][1] + 0.15:.2f})"
            yield rf"\draw[->, >=stealth] {start} .. controls +(0.6,0.35) and +(0.6,-0.35) .. ++(0,-0.3);"
        for w, (box, (x, y), (width, height)) in enumerate(zip(lines, placed.centres, sizes, strict=True)):
            text = r"\\".join(f"${line}$" for line in [f"w_{{{w}}}", *box])
            size = f"minimum width={width:.2f}cm, minimum height={height:.2f}cm"
            yield rf"\node[draw, rounded corners, fill=white, align=center, {size}] at ({x:.2f},{y:.2f}) {{{text}}};"
        yield r"\end{tikzpicture}}\end{center}"

    def derivation(self, lines: Sequence[AnyLine], first: int = 1) -> Iterator[str]:
        if is_tree(lines) and all(len(line.premises) <= MOST_PREMISES and not line.mark for line in lines):
            return trees(self.sequents.tree(lines))
        return _table(
            (
                f"({n})",
                f"${self.sequents.line(line)}$",
                " ".join([tex.escape(label(line.clause)), *(f"({p + 1})" for p in line.premises)]),
            )
            for n, line in enumerate(lines, first)
        )

    def clauses(self, proof: ClausalProof) -> Iterator[str]:
        return _table(
            (f"({n})", f"${step.sequent}$", " ".join([tex.escape(step.label), *(f"({p + 1})" for p in step.premises)]))
            for n, step in enumerate(self.sequents.steps(proof), 1)
        )

    def _step_texts(self, proof: Proof) -> list[str]:
        lefts = contexts(self.printer, proof)
        if lefts is None:
            return self.sequents.proof(proof)
        texts = []
        for step, left in zip(proof.steps[::-1], lefts[::-1], strict=True):
            text = self.sequents.formulas(left, step.regular)
            if length(text) > _CONTEXT:
                # The main formula stays in sight.
                main = [step.main] if step.main is not None else [step.right] * (step.rule == "ax")
                if rest := left.difference(main):
                    name = self._contexts.setdefault(
                        self.sequents.formulas(rest), rf"\Psi_{{{len(self._contexts) + 1}}}"
                    )
                    text = _COMMA.join([name, *(self.sequents.formula(f, step.regular) for f in main)])
            texts.append(self.sequents.arrow(text, step.right, step.regular))
        return texts[::-1]

    def proof(self, proof: Proof) -> Iterator[str]:
        texts = zip(proof.steps, self._step_texts(proof), strict=True)
        return trees([Shown(PROOF_LABELS[step.rule], step.premises, text) for step, text in texts])

    def legend(self) -> Iterator[str]:
        entries = [*((name, text) for text, name in self._contexts.items()), *self.printer.legend()]
        if entries:
            yield r"\subsection*{Abbreviations}"
            yield from _table((f"${name}$", f"$= {text}$", "") for name, text in entries)


def _table(rows: Iterable[tuple[str, str, str]]) -> Iterator[str]:
    """Paragraphs and not a tabular, so that one long row can break across pages."""
    for first, middle, last in rows:
        note = rf"\nobreak\hfill\penalty50\hskip2em\null\nobreak\hfill {last}" if last else r"\hfill\null"
        yield (
            r"{\leftskip=4.5em\rightskip=0pt plus 1fil\parfillskip=0pt\noindent"
            rf"\llap{{{first}\quad}}{middle}{note}\par}}\smallskip"
        )


def _logic(logic: Logic) -> list[str]:
    name, axioms = split_name(logic)
    text = " + ".join([tex.escape(name), *(f"${show(axiom, LATEX)}$" for axiom in axioms)])
    return [] if logic == IPL else [rf"\smallskip{{\raggedright Logic: {text}.\par}}"]


def model_alone(atoms: Formula, model: Model, fragment: bool) -> str:
    return tex.document(list(_Document(atoms).model(model)), ["tikz"], fragment)


def render(solution: Solution, fragment: bool = False, full: bool = False) -> str:
    title = tex.escape(heading(solution).capitalize())
    if solution.table is None:
        body = [rf"\subsection*{{{title}}}", tex.escape(summary(solution)), *_logic(solution.logic)]
        return tex.document(body, [], fragment)
    page = _Document(solution.table)
    goal = page.printer.whole(250)
    body = [
        rf"\subsection*{{{title}}}",
        rf"\begin{{center}}${goal}$\end{{center}}",
        rf"{{\raggedright {tex.escape(summary(solution).rstrip('.'))}.\par}}",
        "",
        *_logic(solution.logic),
        *(
            tex.escape(note) + r"\par"
            for note in [*solution.remarks.notes, *stuck_lines(solution), *mark_lines(solution.marks)]
        ),
    ]
    for lead, scheme, instances in instance_groups(solution):
        body.append(rf"\smallskip{{\raggedright {lead} ${page.printer.define(scheme)}$:\par}}\smallskip")
        body += _table(("", f"${page.printer.define(instance)}$", "") for instance in instances)
    if solution.model:
        body += page.model(solution.model)
    if solution.derivation:
        body.append(rf"\subsection*{{\raggedright Derivation in {tex.escape(solution.rules.name)}}}")
        if full or not is_huge(solution.derivation):
            body += page.derivation(solution.derivation)
        else:
            body.append(tex.escape(f"Its {plural(len(solution.derivation), 'step')} are left out; --full writes them."))
    if isinstance(solution.answer, Misderived):
        said = false_step(solution.answer, Sequents(Printer(solution.table)))
        body.append(rf"{{\raggedright {tex.escape(' '.join(said))}.\par}}")
    proof = solution.proof if full or not is_tree(solution.derivation) else None
    if isinstance(proof, Proof):
        body += page.proof(proof)
    elif proof and (full or len(proof.steps) <= _MOST_CLAUSES):
        body += page.clauses(proof)
    elif proof:
        body.append(tex.escape("Its steps are left out; --full writes them."))
    first = 1
    for number, lines in enumerate(solution.remarks.trace, 1):
        body += [rf"\subsection*{{Round {number}}}", *page.derivation(lines, first)]
        first += len(lines)
    for name, sequents in (solution.remarks.database or {}).items():
        body.append(rf"\subsection*{{Database: {tex.escape(plural(len(sequents), name + ' sequent'))}}}")
        body += _table(
            (f"({n})", f"${page.sequents.sequent(s)}$", mark_of(solution, s))
            for n, s in enumerate(sorted_sequents(sequents), 1)
        )
    body += page.legend()
    return tex.document(
        body,
        ["tikz"] * bool(solution.model) + ["bussproofs"] * bool(solution.proof or is_tree(solution.derivation)),
        fragment,
    )
