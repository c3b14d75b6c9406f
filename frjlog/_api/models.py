"""Kripke models as values."""

from collections.abc import Mapping
from html import escape
from typing import Any

from ..logic import formula as tables
from ..logic.modal.frames import TRANSITIVE
from ..logic.modal.kripke import ModalModel
from ..render import models
from ..render.html.result import MOST_INLINE
from ..render.json import result as json_result
from ..render.pictures.svg import svg
from ..solve import run
from ..solve.written import read_written
from ..syntax.logics import read_logic
from ..syntax.source import InputError
from .formulas import Formula
from .functions import FormulaLike, given

__all__ = ["Model"]


class Model:
    """A finite rooted Kripke model, from `Result.model` or from a dict of that shape. Worlds are numbered from 0.

    With a `logic`, it must be a model of that; for a modal one, its relation is closed as the logic asks.
    """

    def __init__(self, model: Mapping[str, Any], *, logic: str | None = None) -> None:
        if model is None:
            raise InputError("error: there is no model: only the result for an invalid formula has a countermodel")
        if not isinstance(model, Mapping):
            raise TypeError(f"a model is a dict, such as result.model, not {type(model).__name__}")
        self._model, self._logic = read_written(model, None if logic is None else read_logic(logic))
        self._last: tuple[tables.Formula, int] | None = None  # With the worlds that force it.

    @property
    def root(self) -> int:
        return self._model.root

    @property
    def worlds(self) -> range:
        return range(len(self._model.worlds))

    def _read(self, formula: FormulaLike) -> tables.Formula:
        table = run.read_formula(given(formula, "auto"))
        if table.is_modal() and not self._logic.modal:
            raise InputError("error: the formula has a modality, and this model is not modal; give Model a logic")
        return table

    def forces(self, world: int, formula: FormulaLike) -> bool:
        if type(world) is not int or world not in self.worlds:
            raise InputError(f"error: there is no world {world!r}: they are the numbers 0 to {self.worlds[-1]}")
        table, last = self._read(formula), self._last
        if last is None or last[0] != table:
            self._last = last = table, self._model.forcing(table)[table.root]
        return bool(last[1] >> world & 1)

    def validates(self, formula: FormulaLike) -> bool:
        """Whether the frame does: every world forces the formula, under every valuation."""
        from ..provers.validity import validates

        table = self._read(formula)
        try:
            return validates(table, self._model, self._logic)
        except tables.TooManySubformulas as error:
            raise InputError(f"error: written out for each world, {error}") from None

    def jankov(self) -> Formula:
        """A frame refutes this formula exactly if this frame is a reduct of one of its generated subframes.

        For a modal model it is Fine's formula, and both frames must be transitive.
        """
        from ..lab.jankov import frame_formula, modal_frame_formula

        model = self._model
        if model.conditions and TRANSITIVE not in model.conditions:
            raise InputError("error: a modal frame has a Jankov formula only if its logic is transitive")
        if tables.FALSUM in model.valuation():
            raise InputError("error: a frame in which ⊥ holds somewhere has no Jankov formula")
        try:
            return Formula(modal_frame_formula(model) if isinstance(model, ModalModel) else frame_formula(model))
        except tables.TooManySubformulas as error:
            raise InputError(f"error: {error}") from None

    def to_dict(self) -> dict[str, Any]:
        return json_result.model(self._model)

    def render(self, format: str = "text", *, fragment: bool = False) -> str:
        """As `text`, `json`, `latex`, `dot`, `svg` or `html`."""
        return models.render(self._model, format, fragment)

    def _key(self) -> object:
        model = self._model
        return model.root, model.conditions, *((atoms, frozenset(own)) for atoms, own in model.worlds)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __str__(self) -> str:
        return self.render().rstrip("\n")

    def __repr__(self) -> str:
        return f"<{models.title(self._model)}>"

    def _repr_html_(self) -> str:
        if len(self.worlds) <= MOST_INLINE:
            return svg(models.picture(self._model))
        return f"<pre>{escape(models.render(self._model, 'text', full=False))}</pre>"
