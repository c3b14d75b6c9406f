"""Generators of problems, after the families of Dyckhoff's and the ILTP benchmarks, and a scrambler of any problem.

Each generator takes a size, and returns a formula and its verdict (None if that is not known beforehand).
"""

import random
from functools import partial, reduce
from itertools import combinations
from pathlib import Path

from frjlog.lab.problems import Problem
from frjlog.logic.formula import AND, FALSE, IMP, OR, VAR, Builder
from frjlog.syntax.parser import parse
from frjlog.syntax.plain.printer import TPTP, show
from frjlog.syntax.problems import tptp


def all_of(parts):
    return "(" + " & ".join(parts) + ")"


def any_of(parts):
    return "(" + " | ".join(parts) + ")"


def verdict(valid):
    return "valid" if valid else "invalid"


def de_bruijn(n, valid):
    """Some two neighbours on an odd cycle are equivalent."""
    size = 2 * n + valid
    everything = all_of(f"p{i}" for i in range(size))
    steps = all_of(f"((p{i} <-> p{(i + 1) % size}) -> {everything})" for i in range(size))
    return f"{steps} -> {everything if valid else f'q | {everything} | ~q'}", verdict(valid)


def pigeonhole(n, valid):
    places = all_of(
        any_of(f"{'~~' * (not valid and hole == n - 1)}o{pigeon}_{hole}" for hole in range(n))
        for pigeon in range(n + 1)
    )
    crowded = any_of(f"o{a}_{hole} & o{b}_{hole}" for hole in range(n) for a, b in combinations(range(n + 1), 2))
    return f"{places} -> {crowded}", verdict(valid)


def contractions(n, valid):
    denials = [f"({'~~' * (not valid and i == 0)}p{i} -> f)" for i in range(n)]
    return f"({any_of([all_of(f'p{i}' for i in range(n)), *denials])} -> f) -> f", verdict(valid)


def schwichtenberg(n, valid):
    steps = [f"(p{i + 1} -> p{i + 1} -> p{i})" for i in range(n)]
    return f"{all_of(['~~' * (not valid) + f'p{n}', *steps])} -> p0", verdict(valid)


def korn_kreitz(n, valid):
    weak = "~~" * (not valid)
    steps = [f"(({weak}b{i} -> a{i + 1}) -> a{i})" for i in range(n)]
    return f"{all_of(['(a0 -> f)', f'(({weak}b{n} -> b0) -> a{n})', *steps])} -> f", verdict(valid)


def equivalences(n, valid):
    atoms = [f"a{i}" for i in range(n)]
    forwards = reduce(lambda a, b: f"({a} <-> {b})", ["~~" * (not valid) + atoms[0], *atoms[1:]])
    backwards = reduce(lambda a, b: f"({b} <-> {a})", atoms)
    return f"{forwards} <-> {backwards}", verdict(valid)


def nishimura(n):
    odd, even = "p", "~p"
    for _ in range(n):
        odd, even = f"({odd} | {even})", f"(({odd} | {even}) -> {odd})"
    return odd, "invalid"


def clauses(n):
    """Random 3-clauses at the hard ratio, which have no model or have one."""
    chance = random.Random(n)
    literals = ([f"{chance.choice(('', '~'))}x{i}" for i in chance.sample(range(n), 3)] for _ in range(n * 43 // 10))
    return f"~{all_of(map(any_of, literals))}", None


def nested(n):
    """Random hypotheses of the three shapes to which every formula can be reduced."""
    chance = random.Random(n)
    shapes = ["(({} -> {}) -> {})", "({} & {} -> {})", "({} -> {} | {})"]
    parts = (chance.choice(shapes).format(*(f"x{i}" for i in chance.sample(range(n), 3))) for _ in range(4 * n))
    return f"{all_of(parts)} -> x0", None


def chain(n, valid):
    return f"{all_of(['p0'] * valid + [f'(p{i} -> p{i + 1})' for i in range(n)])} -> p{n}", verdict(valid)


def curried(n, valid):
    return " -> ".join([*(f"p{i}" for i in range(n)), "p0" if valid else "q"]), verdict(valid)


def conjunction(n, valid):
    atoms = [f"p{i}" for i in range(n)]
    return f"{all_of(atoms)} -> {all_of([*reversed(atoms), *['q'] * (not valid)])}", verdict(valid)


def both(*generators):
    return {
        f"{generator.__name__}{'' if valid else '_invalid'}": partial(generator, valid=valid)
        for generator in generators
        for valid in (True, False)
    }


STANDARD = both(de_bruijn, pigeonhole, contractions, schwichtenberg, korn_kreitz, equivalences)
SIZES = {**dict.fromkeys(STANDARD, (1, 2, 3, 5, 7, 10, 20, 40)), "nishimura": (1, 2, 4, 8, 10)}
SIZES |= dict.fromkeys(("clauses", "nested"), (4, 6, 10, 20, 30, 40, 60, 80))
FAMILIES = STANDARD | {"nishimura": nishimura, "clauses": clauses, "nested": nested}
EASY = both(chain, curried, conjunction)


def save(path, formula, expected):
    status = {"valid": "Theorem", "invalid": "Non-Theorem", None: "Unsolved"}[expected]
    path.write_text(f"% Status (intuit.) : {status}\n{show(formula, TPTP)}\n", encoding="utf-8")


def generate(folder, scaling):
    """With `scaling`, each size is a family of its own, so that it gets its own line in the table."""
    for name, generator in (EASY if scaling else FAMILIES).items():
        for n in (1, 2000, 20_000) if scaling else SIZES[name]:
            text, expected = generator(n)
            save(Path(folder, f"{name}({n}).p" if scaling else f"{name}_{n}.p"), parse(text), expected)


def scramble(source, folder, seed):
    """Saves the problem with new names for its atoms, and every chain of ∧ or ∨ in a random order."""
    reading, text = Problem("", "", source).read()
    formula = reading.formula
    chance, builder, nodes = random.Random(seed), Builder(), formula.nodes
    names = dict(zip(formula.names, chance.sample(range(len(formula.names)), len(formula.names)), strict=True))
    tops = {formula.root} | {part for kind, *parts in nodes for part in parts if nodes[part][0] != kind}
    image = {}
    for f, (kind, a, b) in enumerate(nodes):
        if kind in (VAR, FALSE):
            image[f] = builder.var(f"x{names[f]}") if kind == VAR else builder.false()
        elif kind not in (AND, OR):
            image[f] = builder.make(kind, image[a], image[b])
        elif f in tops:
            parts, todo = [], [f]
            while todo:
                g = todo.pop()
                if nodes[g][0] == kind:
                    todo += nodes[g][1:]
                else:
                    parts.append(image[g])
            chance.shuffle(parts)
            image[f] = reduce(partial(builder.make, kind), parts)
    save(Path(folder, f"{source.stem}.p"), builder.formula(image[formula.root]), tptp.status(text))


REWRITES = ("tptp", "nested")


def rewrite(source, folder, how):
    """Saves the problem as TPTP. Nested, C → ⊥ becomes ((C → z) → y) → y, which is valid for the same clause sets C."""
    reading, text = Problem("", "", source).read()
    builder, root = Builder(reading.formula), reading.formula.root
    if how == "nested":
        y = builder.var("y")
        root = builder.make(IMP, builder.make(IMP, builder.make(IMP, builder.nodes[root][1], builder.var("z")), y), y)
    save(Path(folder, f"{source.stem}.p"), builder.formula(root), tptp.status(text))
