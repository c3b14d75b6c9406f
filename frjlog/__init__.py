"""A prover and calculus workbench for intuitionistic propositional logic.

    >>> import frjlog
    >>> frjlog.decide("p | ~p").verdict
    'invalid'

The names in `__all__` are the public API. All submodules are private, and may change in any release.
"""

from typing import TYPE_CHECKING

__version__ = "1.1.0"
__all__ = [
    "Audit",
    "Batch",
    "Classification",
    "Comparison",
    "Formula",
    "InputError",
    "Result",
    "Rules",
    "Verification",
    "audit",
    "batch",
    "classify",
    "compare",
    "decide",
    "load_rules",
    "parse",
    "saturate",
    "verify",
]

_MODULES = ("values", "functions", "verification", "batching", "workbench", "classification")

if TYPE_CHECKING:
    from ._api.batching import Batch, batch
    from ._api.classification import Classification, classify
    from ._api.functions import decide, load_rules, parse, saturate
    from ._api.values import Formula, Result, Rules
    from ._api.verification import Verification, verify
    from ._api.workbench import Audit, Comparison, audit, compare
    from .syntax.source import InputError
else:

    def __getattr__(name: str) -> object:
        """Imports on first use, so that each command loads only what it runs."""
        from importlib import import_module

        for module in _MODULES if name in __all__ else ():
            if name in (found := import_module(f"._api.{module}", __name__)).__all__:
                return globals().setdefault(name, getattr(found, name))
        raise AttributeError(f"module 'frjlog' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
