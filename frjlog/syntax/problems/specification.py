"""TPTP's `logic` line."""

import re
from typing import NamedTuple

from ...logic.frames import Frames
from ...logic.modal.frames import LOGICS
from ...runtime.lalr import Token
from ..modalities import SEVERAL
from ..source import Source, blanks

_FAMILIES = ("$modal", "$alethic_modal", "$deontic_modal", "$epistemic_modal", "$doxastic_modal")
_SYSTEMS = {"m": "t", "d45": "kd45", "s5u": "s5"}
_AXIOMS = {
    "k": "modal", "t": "reflexive", "m": "reflexive", "d": "serial",
    "b": "symmetric", "4": "transitive", "5": "euclidean",
}  # fmt: skip


class Specification(NamedTuple):
    logic: str  # As `read_logic` takes it.
    consequence: str  # In older files, local or global.


def read_specification(source: Source, line: Token) -> Specification:
    text = re.sub(r"%[^\n]*", lambda comment: blanks(comment[0]), line.text)
    if (family := re.split(r"[\s:=]", text)[0]) not in _FAMILIES:
        raise source.error(line.start, f"the logic {family[:40]} is not supported; $modal is")
    if "#" in text:
        raise source.error(line.start + text.index("#"), SEVERAL)
    found = list(re.finditer(r"\$modal_(system|axiom)_(\w+)", text))
    if not found or (found[1:] and any(each[1] == "system" for each in found)):
        raise source.error(line.start, "expected one system, as in $modalities == $modal_system_S4, or some axioms")
    conditions: list[str] = []
    for each in found:
        name = each[2].lower()
        own = LOGICS.get(_SYSTEMS.get(name, name), ()) if each[1] == "system" else [_AXIOMS.get(name, "")]
        if not any(own):
            raise source.error(line.start + each.start(), f"{each[0][:40]} is not supported; {', '.join(LOGICS)} are")
        conditions += own
    try:
        frames = Frames.parse(", ".join(conditions))
    except ValueError as error:
        raise source.error(line.start + found[0].start(), str(error)) from None
    consequence = re.search(r"\$consequence\s*[:=]=\s*(?:\$(local|global)\b)?", text)
    if consequence and not consequence[1]:
        raise source.error(line.start + consequence.end(), "$consequence must be $local or $global, for all lines")
    return Specification(str(frames), consequence[1] if consequence else "")
