"""The parts of a result as lines of text. They fit a screen unless the whole is asked for."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from ...frj.builtins import IRREGULAR
from ...frj.derivation import Sequent, Unprovable, Value
from ...logic.formula import Formula
from ...logic.kripke import Model
from ...logic.verdicts import AnyProof, Theorem
from ...solve.answers import AnyLine, AnySequent, FalseClaim, Misderived
from ...solve.solution import Solution
from ...syntax.plain.atoms import natural
from ...syntax.plain.printer import Printer
from ...syntax.source import columns, printable
from ..sequents import Sequents, is_tree, label, plural
from ..summary import false_step, stuck_lines
from ..why import reasons

_WIDTH = 44  # Of a formula, beyond which it gets a name.
_HEADLINE = 160
_MOST_WORLDS, _MOST_STEPS, _MOST_REASONS, _MOST_NAMES, _MOST_FORMULAS = 16, 24, 7, 8, 10
_MOST_DRAWN = 200
ALL = "--full shows"

_ASCII = dict(zip("¬∧∨→↔⊥⊤⇒⊃∈∉⋈·…├└─│⊆∅ΓΣΘ⊢↑ΔΨ□◇", (
    "~", "&", "|", "->", "<->", "false", "true", "=>", "imp", "-in", "-notin", "Join", ".", "...", "+", "`", "-", "|",
    "<=", "{}", "\\Gamma", "\\Sigma", "\\Theta", "|-", "^", "\\Delta", "\\Psi", "[]", "<>",
), strict=True))  # fmt: skip


def to_ascii(text: str) -> str:
    """For a console that lacks our symbols. In a quoted atom they go by their codes, or '¬a' would be '~a'."""

    def spelled(match: re.Match[str]) -> str:
        if not match[1]:
            return _ASCII[match[0]]
        return "".join(c if c.isascii() else rf"\u{{{ord(c):x}}}" for c in match[0])

    return re.sub(rf"""((?<![\w'])'(?:[^'\\\n]|\\.)*+')|[{"".join(_ASCII)}]""", spelled, text)


def one_line(formula: Formula) -> str:
    """The formula, or its start and its size."""
    printer = Printer(formula)
    text = printer.clipped(formula.root, _HEADLINE)
    return f"{text} ({plural(len(formula), 'subformula')})" if text.endswith("…") else text


def sorted_sequents(sequents: Iterable[Sequent]) -> list[Sequent]:
    """In an order that does not depend on the engine."""

    def key(sequent: Sequent) -> tuple[Value, ...]:
        values = sequent.values()
        return values.get("right", 0), *values.values()

    return sorted(sequents, key=key)


def _formulas(sequent: AnySequent) -> Iterable[int]:
    return () if isinstance(sequent, Sequent) else chain(*sequent.zones)


class Page:
    """Lines about one formula. Its long subformulas get names, which `legend` defines at the end."""

    def __init__(self, formula: Formula, full: bool, width: int | None = _WIDTH) -> None:
        self.full = full
        self.printer = Printer(formula, width=width)
        self.sequents = Sequents(self.printer, None if full else _MOST_FORMULAS)

    def _some(self, lines: Iterable[str], most: int, what: str) -> Iterator[str]:
        rest = iter(lines)
        yield from islice(rest, None if self.full else most)
        if next(rest, None) is not None:
            yield f"  … {ALL} {what}"

    def model(self, model: Model) -> Iterator[str]:
        yield from self._some(self._tree(model), _MOST_WORLDS, f"all {plural(len(model.worlds), 'world')}")
        if model.conditions:
            from ..shapes import reading_of

            yield from reading_of(model)

    def _world(self, model: Model, w: int) -> str:
        atoms = [self.printer.atom(atom) for atom in sorted(model.worlds[w].atoms, key=natural)]
        if len(atoms) > 2 * _MOST_FORMULAS and not self.full:
            atoms[2 * _MOST_FORMULAS :] = [f"… ({len(atoms):,} atoms)"]
        return f"w{w}  {' '.join(atoms)}".rstrip()

    def _tree(self, model: Model) -> Iterator[str]:
        groups: Sequence[Sequence[int]] = [[w] for w in range(len(model.worlds))]
        successors: Sequence[Sequence[int]] = [world.successors for world in model.worlds]
        loops, shown, todo = frozenset[int](), set(), [(model.root, "", "")]
        if model.conditions:
            from ..shapes import shape_of

            groups, successors, _, loops, _ = shape_of(model)
            todo = [(0, "", "")]
        while todo:
            n, branch, indent = todo.pop()
            first, *others = groups[n]
            if n in shown:
                yield f"  {branch}w{first}  (as above)"
                continue
            shown.add(n)
            loop = "  (sees itself)" * (first in loops)
            yield f"  {branch}{'cluster: ' * bool(others)}{self._world(model, first)}{loop}"
            yield from (f"  {indent}{'│' if successors[n] else '':9}{self._world(model, w)}" for w in others)
            for i, v in enumerate(reversed(successors[n])):
                deeper = indent if len(indent) > 90 else indent + ("│  " if i else "   ")
                todo.append((v, indent + ("├─ " if i else "└─ "), deeper))

    def why(self, model: Model) -> Iterator[str]:
        found = list(islice(reasons(self.printer, model), 10 * _MOST_REASONS if self.full else _MOST_REASONS))
        yield "Why the goal fails at w0:"
        yield from (f"  w{world} {reason}" for world, reason in sorted(found, key=lambda item: item[0]))

    def _numbered(
        self, steps: Sequence[tuple[str, Sequence[int], str]], first: int = 1, mark: int | None = None
    ) -> Iterator[str]:
        rules = [f"{name} {','.join(str(p + 1) for p in premises)}".strip() for name, premises, _ in steps]
        width = min(max(map(columns, rules), default=0), 20)
        for i, (rule, (_, _, sequent)) in enumerate(zip(rules, steps, strict=True)):
            yield f"{'>' if i == mark else ' '}{first + i:4}  {rule}{' ' * (width - columns(rule))}  {sequent}"

    def derivation(self, lines: Sequence[AnyLine], first: int = 1, mark: int | None = None) -> Iterator[str]:
        """As a tree, if it is of printed rules and fits, and no step of it is spoken of by its number."""
        if is_tree(lines) and mark is None and len(lines) <= _MOST_DRAWN:
            from .trees import WIDEST, drawn

            plain = Printer(self.printer.formula)
            short = all(plain.length(f) < WIDEST for line in lines for f in _formulas(line.sequent))
            if short and (tree := drawn(Sequents(plain).tree(lines))):
                yield from (f"  {line}" for line in tree)
                return
        # What is cut off is the start: the marked step, or the goal, matters most.
        end = len(lines) if mark is None or self.full else max(mark + 1, min(len(lines), _MOST_STEPS))
        start = 0 if self.full else max(0, end - _MOST_STEPS)
        steps = [(label(line.clause), line.premises, self.sequents.line(line)) for line in lines[start:end]]
        yield from self._numbered(steps, first + start, None if mark is None else mark - start)
        if len(steps) < len(lines):
            yield f"  … {ALL} all {plural(len(lines), 'step')}"

    def proof(self, proof: AnyProof) -> Iterator[str]:
        if len(proof.steps) > _MOST_STEPS and not self.full:
            yield f"  {ALL} it"
            return
        yield from self._numbered(self.sequents.steps(proof))

    def fault(self, solution: Solution) -> Iterator[str]:
        """What an unsound or a stuck rule set did."""
        if solution.remarks.stuck:
            kind = "regular" if solution.remarks.stuck.regular else "irregular"
            yield f"No rule refutes the unprovable {kind} sequent  {self.sequents.unprovable(solution.remarks.stuck)}"
        yield from stuck_lines(solution)
        if isinstance(answer := solution.answer, Misderived) and answer.derivation:
            yield from false_step(answer, self.sequents)
            if isinstance(answer.blame, FalseClaim) and not isinstance(evidence := answer.blame.evidence, Unprovable):
                own = Page(evidence.formula, self.full)
                shown = own.proof(evidence.proof) if isinstance(evidence, Theorem) else own.model(evidence.model)
                yield from (f"  {line}" for line in [*shown, *own.legend()])
            rules, lines = solution.rules, answer.derivation
            above = [lines[p].sequent for p in lines[answer.blame.line].premises] if answer.blame else []
            premises = [sequent.relation.name for sequent in above if isinstance(sequent, Sequent)]
            if silent := [name for name in dict.fromkeys(premises) if name not in (*rules.claims, IRREGULAR)]:
                yield f"The fault may lie earlier: {printable(', '.join(silent))} has no .refutes or .proves to test."
            yield "Derivation:"
            yield from self.derivation(lines, mark=answer.blame.line if answer.blame else None)

    def legend(self) -> Iterator[str]:
        lines = (f"{'     ' if i else 'where'} {name} = {text}" for i, (name, text) in enumerate(self.printer.legend()))
        return self._some(lines, _MOST_NAMES, "all names")
