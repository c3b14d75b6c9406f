"""Why the goal fails in a countermodel, world by world."""

from collections.abc import Iterator

from ..goal.bitsets import members
from ..logic.formula import AND, IMP, OR
from ..logic.kripke import Model
from ..syntax.plain.printer import NOT, Printer


def reasons(printer: Printer, model: Model) -> Iterator[tuple[int, str]]:
    """A world and a sentence about it, from the goal inwards. Atoms need none: the picture shows them."""
    formula = printer.formula
    forcing, above = model.forcing(formula), model.above()
    claims = [(model.root, formula.root)]
    seen = set(claims)

    def name(f: int) -> str:
        return "the goal" if f == formula.root else printer(f)

    for w, f in claims:
        kind, a, b = formula.nodes[f]
        negation, holds = printer.view(f)[0] == NOT, forcing[f] >> w & 1
        more: list[tuple[int, int]] = []
        if kind == IMP and not holds:
            witnesses = above[w] & forcing[a] & ~forcing[b]
            v = w if witnesses >> w & 1 else next(members(witnesses))
            place = "there" if v == w else f"there and at w{w}"
            yield v, f"forces {name(a)}{'' if negation else f' but not {name(b)}'}, so {name(f)} fails {place}"
            more = [(v, b), (v, a)]
        elif kind == IMP and above[w] != 1 << w:
            cases = [f"w{v}" for v in members(above[w] & forcing[a])]
            listed = ", ".join(cases[:4] + ["…"] * (len(cases) > 4))
            because = f"{name(b)} holds wherever {name(a)} does ({listed})" if cases else f"{name(a)} holds nowhere"
            yield w, f"forces {name(f)}: from there up, {because}"
            more = [(w, a)] * (not forcing[a] >> w & 1)
        elif kind == IMP and not negation:
            reason = b if forcing[b] >> w & 1 else a
            yield w, f"forces {name(f)}: it is final, and {name(reason)} {'holds' if reason == b else 'fails'} there"
            more = [(w, reason)]
        elif kind == OR and not holds:
            yield w, f"forces neither {name(a)} nor {name(b)}"
            more = [(w, a), (w, b)]
        elif kind in (AND, OR):
            more = [(w, part) for part in (a, b) if forcing[part] >> w & 1 == holds][
                : 2 if kind == AND and holds else 1
            ]
            if not holds:
                yield w, f"does not force {name(more[0][1])}, so {name(f)} fails there"
        elif f == formula.root:
            yield w, f"does not force {printer(f)}"
        claims += [claim for claim in more if claim not in seen]
        seen.update(more)
