"""What the public functions return."""

from typing import Any

from ..frj.ruleset import RuleSet
from ..render import formats
from ..solve.solution import Solution
from ..syntax.logics import show_logic
from ..syntax.source import InputError
from .formulas import Formula

__all__ = ["Formula", "InputError", "Result", "Rules"]


class Rules:
    """A checked rule set, from `load_rules`. It can be shared between threads."""

    def __init__(self, rules: RuleSet) -> None:
        self._rules = rules

    @property
    def name(self) -> str:
        return self._rules.name

    @property
    def frames(self) -> str:
        return str(self._rules.logic.frames)

    @property
    def logic(self) -> str:
        """That the rules claim to capture."""
        return show_logic(self._rules.logic)

    @property
    def warnings(self) -> tuple[str, ...]:
        from ..solve.rulefiles import describe

        return tuple(map(describe, self._rules.loaded.warnings))

    def render(self, format: str = "latex", *, fragment: bool = False) -> str:
        """The figure of the rules, as `latex` or `html`."""
        from ..render.figure.build import FIGURE_FORMATS, render_figure

        if format not in FIGURE_FORMATS:
            raise InputError(f"error: a figure is latex or html, not {format!r}")
        return render_figure(self._rules, format, fragment)

    def _repr_html_(self) -> str:
        return self.render("html", fragment=True)

    def __str__(self) -> str:
        """The statements, with `.extends` and `.drop` carried out."""
        return str(self._rules.program)

    def __repr__(self) -> str:
        return f"<Rules {self.name}>"


class Result:
    """The answer of `decide` or `saturate`. Models, proofs and databases are given as in the JSON format."""

    def __init__(self, solution: Solution, name: str = "formula") -> None:
        self._solution = solution
        self._name = name

    @property
    def verdict(self) -> str:
        """`valid`, `invalid` or `unknown`."""
        return self._solution.verdict

    @property
    def reason(self) -> str | None:
        """Of an unknown verdict: `timeout`, `memory`, `budget`, `unsound`, `no-model` or `incomplete`."""
        return self._solution.reason

    @property
    def certified(self) -> bool:
        """Whether the independent checker has passed a model or a proof of the verdict."""
        return self._solution.certified

    @property
    def logic(self) -> str:
        """That the verdict is about: its name, with `+` before each further axiom."""
        return show_logic(self._solution.logic)

    @property
    def instances(self) -> tuple[Formula, ...]:
        """The instances of axiom schemes that the proof uses."""
        table, proof = self._solution.table, self._solution.proof
        return tuple(Formula(table.at(f).alone()) for _, f in proof.instances) if table and proof else ()

    @property
    def by_rules(self) -> bool:
        """Whether the rule set derived the verdict, or saturated without the opposite one."""
        return self._solution.by_rules

    @property
    def warnings(self) -> tuple[str, ...]:
        """About how the text was read."""
        return self._solution.warnings

    @property
    def least_height(self) -> bool:
        """Whether no countermodel is lower than this one, as far as is known."""
        return self._solution.least_height

    @property
    def formula(self) -> Formula | None:
        """None if a limit came before it was read."""
        return Formula(self._solution.formula) if self._solution.formula else None

    @property
    def model(self) -> dict[str, Any] | None:
        from ..render.json import result as json_result

        return json_result.model(self._solution.model) if self._solution.model else None

    @property
    def proof(self) -> dict[str, Any] | None:
        from ..render.json import result as json_result

        return self._solution.proof and json_result.proof(self._solution.proof)

    @property
    def database(self) -> dict[str, Any] | None:
        """After `saturate`, the compact saturated database."""
        from ..render.json import result as json_result

        remarks = self._solution.remarks
        return None if remarks.database is None else json_result.database(remarks)

    def to_dict(self, *, full: bool = False) -> dict[str, Any]:
        from ..render.json import result as json_result

        return json_result.document(self._solution, full)

    def render(self, format: str = "text", *, full: bool = False, fragment: bool = False) -> str:
        """As `text`, `json`, `szs`, `latex`, `dot`, `svg`, `html`, `coq` or `haskell`."""
        return formats.render(self._solution, format, full, fragment, self._name)

    def __str__(self) -> str:
        return self.render().rstrip("\n")

    def __repr__(self) -> str:
        return f"<Result {str(self).splitlines()[0]}>"

    def _repr_html_(self) -> str:
        from ..render.html import result as html

        return html.inline(self._solution)


class Report:
    """What shows itself as its text."""

    def render(self) -> str:
        raise NotImplementedError

    def __str__(self) -> str:
        return self.render().rstrip("\n")

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {str(self).partition(chr(10))[0]}>"

    def _repr_html_(self) -> str:
        from html import escape

        return f"<pre>{escape(str(self))}</pre>"
