"""The formula of a finite rooted frame F. A frame refutes it iff F is a reduct of one of its generated subframes."""

from collections.abc import Sequence
from itertools import combinations

from ..logic.formula import AND, IMP, OR, Builder, Formula
from ..logic.kripke import Model
from ..logic.modal.kripke import ModalModel
from ..logic.schemes import upsets
from ..provers.shrink import hasse

_FEWEST_UP_TO = 5  # Worlds, for which all colourings are tried.


def frame_formula(frame: Model) -> Formula:
    """In de Jongh's form, which needs fewer atoms than Jankov's."""
    frame = hasse(frame.like([w._replace(successors=tuple(sorted({*w.successors}))) for w in frame.worlds], frame.root))
    values = _fewest_colours(frame) if len(frame.worlds) <= _FEWEST_UP_TO else _enough_colours(frame)
    builder = Builder()
    names = "pqrs" if len(values) <= 4 else [f"p{n}" for n in range(len(values))]
    atoms = [(builder.var(name), value) for name, value in zip(names, values, strict=False)]
    holds: dict[int, int] = {}  # For each world, a formula that holds from there up, and nowhere else.
    fails: dict[int, int] = {}  # And one that fails from there down.
    for w in reversed(frame.upwards()):
        successors = frame.worlds[w].successors
        own = [atom for atom, value in atoms if value >> w & 1]
        new = [atom for atom, value in atoms if not value >> w & 1 and all(value >> v & 1 for v in successors)]
        if not successors:
            literals = [*own, *map(builder.neg, new)]
            holds[w] = builder.join(AND, literals) if literals else builder.true()
            fails[w] = builder.neg(holds[w])
            continue
        above = builder.join(OR, [holds[v] for v in successors])
        grown = builder.join(OR, [*new, *(fails[v] for v in successors)])
        holds[w] = builder.join(AND, [*own, builder.make(IMP, grown, above)])
        fails[w] = builder.make(IMP, holds[w], above)
    return builder.formula(fails[frame.root])


def _fewest_colours(frame: Model) -> Sequence[int]:
    """The values of the fewest atoms under which no two worlds are bisimilar."""
    worlds = frame.worlds
    for count in range(len(worlds)):
        for values in combinations(upsets(frame), count):
            colours = [tuple(value >> w & 1 for value in values) for w in range(len(worlds))]
            twins = len({(colours[w], world.successors) for w, world in enumerate(worlds)}) < len(worlds)
            repeats = (colours[w] == colours[own[0]] for w, (_, own) in enumerate(worlds) if len(own) == 1)
            if not twins and not any(repeats):
                return values
    raise AssertionError("an atom for each world but the root tells them all apart")


def _enough_colours(frame: Model) -> Sequence[int]:
    """An atom from each world up that has an earlier twin, or that is another's only successor."""
    marked, seen = set[int](), set[tuple[int, ...]]()
    for w, (_, successors) in enumerate(frame.worlds):
        if successors in seen:
            marked.add(w)
        if len(successors) == 1:
            marked.add(successors[0])
        seen.add(successors)
    above = frame.above()
    return [above[w] for w in sorted(marked)]


def modal_frame_formula(frame: ModalModel) -> Formula:
    """Fine's, which serves among transitive frames. Its atom pN says "this world is mapped to wN"."""
    builder = Builder()
    atoms = [builder.var(f"p{w}") for w in range(len(frame.worlds))]
    parts = [builder.join(OR, atoms), *(builder.neg(builder.make(AND, a, b)) for a, b in combinations(atoms, 2))]
    for w, here in enumerate(atoms):
        seen = set(frame.sees(w))
        diamonds = [builder.diamond(a) if v in seen else builder.box(builder.neg(a)) for v, a in enumerate(atoms)]
        parts.append(builder.make(IMP, here, builder.join(AND, diamonds)))
    diagram = builder.join(AND, parts)
    everywhere = builder.box(diagram)
    # On the frames of S4 the box alone would do, but the formula is for irreflexive ones too.
    return builder.formula(builder.make(IMP, builder.make(AND, diagram, everywhere), builder.neg(atoms[frame.root])))
