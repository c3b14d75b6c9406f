"""Reads saved JSON results and models."""

import json
import os
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path
from typing import Any

from ..logic.certificate import Certificate, Malformed, read_certificate, read_formula, read_model
from ..logic.formula import Formula
from ..logic.kripke import Model
from ..runtime import slices
from ..syntax.logics import is_named, show_logic
from ..syntax.source import InputError, Source, plain_lines, read_text

MAX_JSON = 2**30
Saved = Mapping[str, Any] | str | Source | os.PathLike[str]


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """With a key given twice, a reader and the checker might see different verdicts."""
    found = dict(pairs)
    if len(found) < len(pairs):
        keys = sorted(key for key, _ in pairs)
        raise ValueError(f"the key {next(a for a, b in pairwise(keys) if a == b)!r} is given twice")
    return found


def _load(saved: Saved) -> tuple[str, Any]:
    if isinstance(saved, Mapping):
        return "<result>", dict(saved)
    if isinstance(saved, str):
        saved = Source("<result>", plain_lines(saved))
    source = saved if isinstance(saved, Source) else read_text(Path(saved), MAX_JSON)
    try:
        return source.name, slices.loads(source.text, _unique)
    except json.JSONDecodeError as error:
        raise source.error(error.pos, f"not JSON: {error.msg.removesuffix(' at')}") from None
    except RecursionError:
        raise InputError(f"{source.name}: error: not a result: it is nested far too deeply") from None
    except ValueError as error:
        raise InputError(f"{source.name}: error: not a result: {str(error).partition(';')[0]}") from None


def read_result(saved: Saved) -> tuple[Certificate, str | None]:
    """With the name that it gives to its logic, if that is not the logic of the certificate."""
    name, document = _load(saved)
    try:
        certificate = read_certificate(document)
        if not isinstance(named := document.get("logic", show_logic(certificate.logic)), str):
            raise Malformed("logic must be a string")
        return certificate, None if is_named(certificate.logic, named) else named
    except Malformed as error:
        raise InputError(f"{name}: error: not a result: {error}") from None


def read_countermodel(saved: Saved) -> tuple[Model, Formula | None]:
    """A model, or a result with its formula."""
    name, document = _load(saved)
    try:
        if not isinstance(document, dict) or "worlds" in document:
            document = {"model": document}
        elif document.get("model") is None:
            raise Malformed("it has neither `worlds` nor a `model`")
        model, table = read_model(document["model"]), read_formula(document) if "formulas" in document else None
        if document["model"].get("frames"):
            raise InputError(f"{name}: error: the model is modal, and only an intuitionistic one gives a derivation")
        return model, table and table.alone()
    except Malformed as error:
        raise InputError(f"{name}: error: not a model: {error}") from None
