"""The nine classes of frames."""

from collections.abc import Iterable

MODAL, SERIAL, REFLEXIVE, TRANSITIVE = "modal", "serial", "reflexive", "transitive"
SYMMETRIC, EUCLIDEAN, ACYCLIC = "symmetric", "euclidean", "acyclic"
WORDS = (MODAL, SERIAL, REFLEXIVE, TRANSITIVE, SYMMETRIC, EUCLIDEAN, ACYCLIC, "universal")

Conditions = tuple[str, ...]

LOGICS: dict[str, Conditions] = {
    "k": (MODAL,),
    "d": (SERIAL,),
    "t": (REFLEXIVE,),
    "b": (REFLEXIVE, SYMMETRIC),
    "k4": (TRANSITIVE,),
    "s4": (REFLEXIVE, TRANSITIVE),
    "kd45": (SERIAL, TRANSITIVE, EUCLIDEAN),
    "s5": (REFLEXIVE, TRANSITIVE, SYMMETRIC, EUCLIDEAN),
    "gl": (TRANSITIVE, ACYCLIC),
}
_IMPLIED = [
    ({"universal"}, {REFLEXIVE, EUCLIDEAN}),
    ({SYMMETRIC, EUCLIDEAN}, {TRANSITIVE}),
    ({SERIAL, SYMMETRIC, TRANSITIVE}, {REFLEXIVE}),
    ({REFLEXIVE, SYMMETRIC, TRANSITIVE}, {EUCLIDEAN}),
    ({REFLEXIVE, EUCLIDEAN}, {SYMMETRIC, TRANSITIVE, "universal"}),
    ({REFLEXIVE}, {SERIAL}),
]


def _closed(words: Iterable[str]) -> set[str]:
    found = {MODAL, *words}
    for given, following in _IMPLIED:
        found |= following if given <= found else set()
    return found


def conditions_of(words: list[str]) -> Conditions:
    """Those of the logic whose frames these words describe."""
    if other := next((word for word in words if word not in WORDS), None):
        raise ValueError(f"'{other[:40]}' does not combine with modal conditions, which are {', '.join(WORDS)}")
    for conditions in LOGICS.values():
        if _closed(conditions) == _closed(words):
            return conditions
    known = "; ".join(f"{name} ({', '.join(conditions)})" for name, conditions in LOGICS.items())
    raise ValueError(f"the logic of {', '.join(dict.fromkeys(words))} frames is not supported. These are: {known}")
