"""The values and defaults of options, and the reasons of results, for the command line to offer and to read."""

from ..frj.ruleset import shipped_names
from ..render.formats import FORMATS
from ..runtime.limits import MEMORY, TIMEOUT
from ..solve.answers import LIMITS
from ..solve.options import CALCULI, ENGINES, STRATEGIES, SUBSUMPTIONS
from ..syntax.logics import NAMES as LOGICS
from ..syntax.reading import READ_NOTATIONS

__all__ = [
    "CALCULI",
    "ENGINES",
    "FORMATS",
    "LIMITS",
    "LOGICS",
    "MEMORY",
    "READ_NOTATIONS",
    "STRATEGIES",
    "SUBSUMPTIONS",
    "TIMEOUT",
    "shipped_names",
]
