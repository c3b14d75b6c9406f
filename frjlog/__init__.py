"""A prover and calculus workbench for intuitionistic, intermediate and modal propositional logics.

    >>> import frjlog
    >>> frjlog.decide("p | ~p").verdict
    'invalid'

The names in `__all__` are the public API. All submodules are private, and may change in any release.
"""

from typing import TYPE_CHECKING

__version__ = "1.2.0"
__all__ = [
    "Audit",
    "Batch",
    "Classification",
    "Comparison",
    "Explanation",
    "Formula",
    "InputError",
    "Model",
    "Result",
    "Rules",
    "Verification",
    "atoms",
    "audit",
    "batch",
    "classify",
    "compare",
    "decide",
    "derive",
    "explain",
    "interpolant",
    "load_rules",
    "parse",
    "saturate",
    "verify",
]

_MODULES = {
    "formulas": ("Formula", "atoms"),
    "values": ("InputError", "Result", "Rules"),
    "functions": ("decide", "load_rules", "parse", "saturate"),
    "models": ("Model",),
    "verification": ("Verification", "verify"),
    "batching": ("Batch", "batch"),
    "auditing": ("Audit", "audit"),
    "comparing": ("Comparison", "compare"),
    "classification": ("Classification", "classify"),
    "inspection": ("Explanation", "derive", "explain"),
    "interpolants": ("interpolant",),
}

if TYPE_CHECKING:
    from ._api.auditing import Audit, audit
    from ._api.batching import Batch, batch
    from ._api.classification import Classification, classify
    from ._api.comparing import Comparison, compare
    from ._api.formulas import Formula, atoms
    from ._api.functions import decide, load_rules, parse, saturate
    from ._api.inspection import Explanation, derive, explain
    from ._api.interpolants import interpolant
    from ._api.models import Model
    from ._api.values import Result, Rules
    from ._api.verification import Verification, verify
    from .syntax.source import InputError
else:

    def __getattr__(name: str) -> object:
        """Imports on first use, so that each command loads only what it runs."""
        from importlib import import_module

        for module, names in _MODULES.items():
            if name in names:
                return globals().setdefault(name, getattr(import_module(f"._api.{module}", __name__), name))
        raise AttributeError(f"module 'frjlog' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
