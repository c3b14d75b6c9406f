"""Gödel's translation of intuitionistic formulas into S4, in the form of McKinsey and Tarski (1948)."""

from ..logic.formula import IMP, VAR, Builder, Formula


def to_s4(formula: Formula) -> Formula:
    """A box goes before each atom and each implication."""
    builder, image = Builder(), {-1: -1}
    for f, (kind, a, b) in enumerate(formula.nodes):
        own = builder.var(formula.names[f]) if kind == VAR else builder.make(kind, image[a], image[b])
        image[f] = builder.box(own) if kind in (VAR, IMP) else own
    return builder.formula(image[formula.root])
