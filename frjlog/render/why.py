"""Why the goal fails in a countermodel, world by world."""

from collections.abc import Iterator

from ..goal.bitsets import members
from ..logic.formula import AND, BOX, IMP, OR
from ..logic.kripke import Model
from ..syntax.plain.printer import DIAMOND, NOT, Printer


def reasons(printer: Printer, model: Model) -> Iterator[tuple[int, str]]:
    """A world and a sentence about it, from the goal inwards. Atoms need none: the picture shows them."""
    if model.conditions:
        yield from _modal_reasons(printer, model)
        return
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
            cases = list(members(above[w] & forcing[a]))
            because = (
                f"{name(b)} holds wherever {name(a)} does ({_listed(cases)})" if cases else f"{name(a)} holds nowhere"
            )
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


def _listed(worlds: list[int]) -> str:
    return ", ".join([f"w{v}" for v in worlds[:4]] + ["…"] * (len(worlds) > 4))


def _modal_reasons(printer: Printer, model: Model) -> Iterator[tuple[int, str]]:
    from ..logic.modal.kripke import ModalModel

    assert isinstance(model, ModalModel)
    root, forcing = printer.formula.root, model.forcing(printer.formula)
    claims = [(model.root, root)]
    seen = set(claims)
    for w, f in claims:
        (kind, a, b), holds = printer.view(f), forcing[f] >> w & 1
        name = "the goal" if f == root else printer(f)
        has = f"{'forces' if holds else 'does not force'} {name}"
        more = [(w, part) for part in (a, b) if part >= 0]
        if kind in (BOX, DIAMOND):
            worlds = model.sees(w)
            witness = [v for v in worlds if forcing[a] >> v & 1 == (kind == DIAMOND)][:1]
            truth = "holds" if holds else "fails"
            if witness:
                yield w, f"{has}: it sees w{witness[0]}, where {printer(a)} {truth}"
            elif worlds:
                yield w, f"{has}: {printer(a)} {truth} in all that it sees ({_listed(worlds)})"
            else:
                yield w, f"{has}: it sees no world"
            more = [(v, a) for v in witness or worlds[:4]]
        elif kind == IMP and not holds:
            yield w, f"forces {printer(a)} but not {printer(b)}, so {name} fails there"
        elif kind == OR and not holds:
            yield w, f"forces neither {printer(a)} nor {printer(b)}"
        elif kind in (OR, IMP) or (kind == AND and not holds):  # One part is the reason.
            part = a if forcing[a] >> w & 1 == (kind == OR) else b
            yield w, f"{has}: {printer(part)} {'holds' if forcing[part] >> w & 1 else 'fails'} there"
            more = [(w, part)]
        elif f == root and kind == NOT:
            yield w, f"forces {printer(a)}, so the goal fails there"
        elif f == root:
            yield w, f"does not force {printer(f)}"
        claims += [claim for claim in more if claim not in seen]
        seen.update(more)
