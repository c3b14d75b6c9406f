"""Modal semantics by the book, on JSON. It shares nothing with the kernel."""

from functools import cache
from itertools import islice, product

from frjlog.lab.formulas import random_formulas
from frjlog.syntax.plain.printer import ASCII, show

LOGICS = {
    "k": "modal",
    "d": "serial",
    "t": "reflexive",
    "b": "reflexive, symmetric",
    "k4": "transitive",
    "s4": "reflexive, transitive",
    "kd45": "serial, transitive, euclidean",
    "s5": "reflexive, transitive, symmetric, euclidean",
    "gl": "transitive, acyclic",
}


def sample(seed, count, most=9):
    return [show(formula, ASCII) for formula in islice(random_formulas(seed, most, modal=True), count)]


def closed(pairs, size, frames):
    pairs = set(pairs) | {(w, w) for w in range(size) if "reflexive" in frames}
    while True:
        new = {(v, w) for w, v in pairs if "symmetric" in frames}
        new |= {(w, u) for w, v in pairs for x, u in pairs if v == x and "transitive" in frames}
        new |= {(v, u) for w, v in pairs for x, u in pairs if w == x and "euclidean" in frames}
        if new <= pairs:
            return pairs
        pairs |= new


def fits(pairs, size, frames):
    serial = "serial" not in frames or {w for w, _ in pairs} == set(range(size))
    return serial and ("acyclic" not in frames or all(w != v for w, v in pairs))


def truth(table, size, pairs, valuation):
    """For each formula, the worlds where it holds."""
    every, found = set(range(size)), []
    for entry in table:
        match entry:
            case ["var", name]:
                found.append(valuation(name))
            case ["box", a]:
                found.append(every - {w for w, v in pairs if v not in found[a]})
            case [kind, a, b]:
                x, y = found[a], found[b]
                found.append(x & y if kind == "and" else x | y if kind == "or" else (every - x) | y)
            case _:
                found.append(set())
    return found


def refutes(document):
    worlds, frames = document["model"]["worlds"], document["frames"]
    size = len(worlds)
    pairs = closed({(w, v) for w in range(size) for v in worlds[w]["successors"]}, size, frames)
    holds = truth(
        document["formulas"], size, pairs, lambda atom: {w for w in range(size) if atom in worlds[w]["atoms"]}
    )
    return fits(pairs, size, frames) and document["model"]["root"] not in holds[document["goal"]]


@cache
def frames_of(size, frames):
    every = list(product(range(size), repeat=2))
    relations = (
        {pair for pair, there in zip(every, chosen, strict=True) if there}
        for chosen in product((0, 1), repeat=size * size)
    )
    return [pairs for pairs in relations if closed(pairs, size, frames) == pairs and fits(pairs, size, frames)]


def has_countermodel(table, goal, frames, size):
    names = [entry[1] for entry in table if entry[0] == "var"]
    sets = [{w for w in range(size) if bits >> w & 1} for bits in range(2**size)]
    return any(
        0 not in truth(table, size, pairs, dict(zip(names, values, strict=True)).get)[goal]
        for pairs in frames_of(size, frames)
        for values in product(sets, repeat=len(names))
    )


def valid_by_types(table, goal, frames):
    """Pratt's elimination: of all truth assignments to atoms and boxes, drop those that lack a world they must see."""
    free = [f for f, entry in enumerate(table) if entry[0] in ("var", "box")]
    boxes = {f: entry[1] for f, entry in enumerate(table) if entry[0] == "box"}
    types = []
    for values in product((False, True), repeat=len(free)):
        own = []
        for f, (kind, *parts) in enumerate(table):
            a, b = (own[part] for part in parts) if len(parts) == 2 else (False, False)
            own.append(
                values[free.index(f)] if f in free else {"and": a and b, "or": a or b, "imp": b or not a}.get(kind)
            )
        true, bodies = {f for f in boxes if own[f]}, {f for f in boxes if own[boxes[f]]}
        if true <= bodies or "reflexive" not in frames:
            types.append((frozenset(true), frozenset(bodies), bool(own[goal])))
    types = set(types)

    def sees(w, v):
        kept = w[0] == v[0] if "euclidean" in frames else w[0] <= v[0] or "transitive" not in frames
        return w[0] <= v[1] and kept and (v[0] <= w[1] or "symmetric" not in frames)

    def stays(w):
        seen = [v for v in types if sees(w, v)]
        owed = boxes.keys() - w[0]
        paid = all(any(f not in v[1] and (f in v[0] or "acyclic" not in frames) for v in seen) for f in owed)
        return paid and (seen or "serial" not in frames)

    while (left := set(filter(stays, types))) != types:
        types = left
    return all(holds for _, _, holds in types)
