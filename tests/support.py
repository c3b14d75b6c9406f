"""What the tests share: data, formula generators, and Kripke semantics by brute force."""

import json
import os
import random
import shutil
import subprocess
import sys
from functools import cache, partial
from importlib.util import find_spec
from itertools import combinations, islice, product
from pathlib import Path

import click
import modal
import pytest
from hypothesis import strategies as st

import frjlog
from frjlog.cli import program
from frjlog.frj.ruleset import shipped_names
from frjlog.lab.formulas import random_formulas
from frjlog.syntax.plain.printer import ASCII, show

ROOT = Path(__file__).resolve().parents[1]
EXAMPLES = ROOT / "examples"
DATA = ROOT / "tests" / "data"
PROGRAM = [sys.executable, "-m", "frjlog"]
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # Else each of the many processes would compile frjlog anew.
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}
FRJ = (ROOT / "rules" / "frj.dl").read_text("utf-8")
HOSTILE = ["x_1", "α'", "fun", "<script>", "\\input", "50%", '"', "=1+1", "*) Axiom", "</script>", "$&#{}^~", "кот"]


def pigeons(holes):
    return "{} -> {}".format(
        " & ".join("(" + " | ".join(f"o{p}_{h}" for h in range(holes)) + ")" for p in range(holes + 1)),
        " | ".join(f"o{p}_{h} & o{q}_{h}" for h in range(holes) for p in range(holes + 1) for q in range(p)),
    )


PIGEONS = pigeons(18)  # Out of reach of every strategy.


def parity(size, odd=True):
    """DIMACS: choose edges of a random cubic graph so that an even number meet at each node, or at all but one.

    The latter cannot be done, which a SAT solver shows at once and the backward search does not.
    """
    ends = [node for node in range(size) for _ in range(3)]
    random.Random(size).shuffle(ends)
    clauses = [
        " ".join(
            str(sign * (i // 2 + 1))
            for sign, i in zip(signs, (i for i, end in enumerate(ends) if end == node), strict=True)
        )
        + " 0"
        for node in range(size)
        for signs in product((1, -1), repeat=3)
        if signs.count(-1) % 2 != (odd and node == 0)
    ]
    return "\n".join([f"p cnf {len(ends) // 2} {len(clauses)}", *clauses, ""])


def lines_of(name):
    return [json.loads(line) for line in (DATA / name).read_text("utf-8").splitlines()]


CASES = lines_of("databases.jsonl")
PRINTED = [name for name in shipped_names() if frjlog.load_rules(name)._rules.program.printed]
SHIPPED = [name for name in shipped_names() if name not in (*PRINTED, "s4")]  # The forward calculi, above IPL.
REFUTING = [name for name in SHIPPED if name != "inverse"]
slow = pytest.mark.slow
rules = cache(frjlog.load_rules)


def some(values, every):
    """Parameters, of which only one in so many is in the quick tests."""
    return [value if n % every == 0 else pytest.param(value, marks=slow) for n, value in enumerate(values)]


def paper(name):
    return EXAMPLES / "paper" / f"{name}.txt"


def quoted(name):
    return "'" + name.replace("\\", "\\\\").replace("'", "\\'") + "'"


def process(*arguments, **options):
    options = {"env": ENVIRONMENT, "capture_output": "stdout" not in options, "timeout": 120} | options
    return subprocess.run([*PROGRAM, *map(str, arguments)], check=False, **options)


def needs(*names):
    """Skips a test, saying so, if a program or a module is missing. CI allows no such skip."""
    missing = [name for name in names if not shutil.which(name) and not find_spec(name)]
    return pytest.mark.skipif(
        bool(missing) and not os.environ.get("FRJLOG_TEST_ALL"), reason=f"needs {', '.join(missing)}"
    )


def formulas(atoms="pqr", leaves=8):
    def compound(parts):
        binary = st.tuples(parts, st.sampled_from(["->", "->", "|", "&"]), parts).map(lambda t: f"({' '.join(t)})")
        return st.one_of(binary, parts.map("~{}".format))

    return st.recursive(st.sampled_from([*atoms, *atoms, "false"]), compound, max_leaves=leaves)


def sample(seed, count, most=14):
    return [show(formula, ASCII) for formula in islice(random_formulas(seed, most), count)]


def forces(table, f, world, above, atoms):
    """The definition of forcing, on a JSON table of formulas. It shares nothing with the checker."""
    kind, *parts = table[f]
    if kind in ("var", "false"):
        return (parts[0] if parts else False) in atoms[world]  # In minimal logic, False is an atom.
    if kind == "imp":
        return all(
            not forces(table, parts[0], v, above, atoms) or forces(table, parts[1], v, above, atoms)
            for v in above[world]
        )
    return (all if kind == "and" else any)(forces(table, part, world, above, atoms) for part in parts)


def refutes(document):
    """Whether the model of a JSON result is a countermodel."""
    worlds = document["model"]["worlds"]

    def seen(w):
        return {w}.union(*map(seen, worlds[w]["successors"]))

    above, atoms = (
        [seen(w) for w in range(len(worlds))],
        [{*world["atoms"], *[False] * world.get("false", 0)} for world in worlds],
    )
    monotone = all(atoms[w] <= atoms[v] for w in range(len(worlds)) for v in above[w])
    return monotone and not forces(document["formulas"], document["goal"], document["model"]["root"], above, atoms)


@cache
def _frames(most):
    """Every rooted poset of so many worlds, with its height and its upward closed sets."""
    found = []
    for size in range(1, most + 1):
        pairs = list(combinations(range(1, size), 2))
        for chosen in product((False, True), repeat=len(pairs)):
            order = {pair for pair, present in zip(pairs, chosen, strict=True) if present}
            order |= {(0, w) for w in range(1, size)}
            if all((a, d) in order for a, b in order for c, d in order if b == c):
                above = [{w} | {v for u, v in order if u == w} for w in range(size)]
                heights = {}
                for w in reversed(range(size)):
                    heights[w] = max((heights[v] + 1 for v in above[w] - {w}), default=0)
                sets = (set(s) for n in range(size + 1) for s in combinations(range(size), n))
                found.append((heights[0], above, [s for s in sets if all(above[w] <= s for w in s)]))
    return found


def meets(condition, above, height):
    word, _, n = condition.strip().partition(" ")
    if word in ("linear", "width"):
        groups = combinations(range(len(above)), int(n or 1) + 1)
        return all(any(v in above[w] for w, v in combinations(group, 2)) for group in groups)
    return word == "any" or (height < int(n) if n else sum(len(seen) == 1 for seen in above) == 1)


def _fails(table, f, above, upsets, fallible):
    """Whether the root fails to force f under some valuation."""
    parts = [f]
    for part in parts:
        parts += table[part][1:] if len(table[part]) == 3 else []
    names = sorted({table[part][1] for part in parts if table[part][0] == "var"})
    parts = sorted(set(parts))  # A formula stands after its parts.
    for valuation in product(upsets, repeat=len(names)):
        worlds = {}  # That force each part.
        for part in parts:
            match table[part]:
                case ["var", name]:
                    worlds[part] = valuation[names.index(name)]
                case ["false"]:
                    worlds[part] = fallible
                case ["and", a, b]:
                    worlds[part] = worlds[a] & worlds[b]
                case ["or", a, b]:
                    worlds[part] = worlds[a] | worlds[b]
                case ["imp", a, b]:
                    bad = worlds[a] - worlds[b]
                    worlds[part] = {w for w, seen in enumerate(above) if not seen & bad}
        if 0 not in worlds[f]:
            return True
    return False


def countermodels(document, frames="any", most=4):
    """The size and height of each frame of up to `most` worlds that refutes the formula of a JSON result.

    The frames meet the conditions, and validate the result's axioms.
    """
    table = document["formulas"]
    for height, above, upsets in _frames(most):
        if all(meets(condition, above, height) for condition in frames.split(",")):
            for fallible in upsets if document.get("minimal") else [set()]:
                fails = partial(_fails, table, above=above, upsets=upsets, fallible=fallible)
                if fails(document["goal"]) and not any(map(fails, document["axioms"])):
                    yield len(above), height
                    break


def is_valid(table, frames, most=3):
    """Whether no small frame refutes the last formula of a JSON table."""
    if frames in modal.LOGICS.values():
        return modal.valid_by_types(table, len(table) - 1, frames)
    return not any(countermodels({"formulas": table, "goal": len(table) - 1, "axioms": []}, frames, most))


def height(model):
    @cache
    def of(w):
        return max((of(v) + 1 for v in model["worlds"][w]["successors"]), default=0)

    return of(model["root"])


def commands(group=None, name=""):
    """Every command and group, by the words that follow `frjlog`."""
    group = group or program.frjlog
    found = {name: group}
    for child in group.list_commands(None) if isinstance(group, click.Group) else ():
        found |= commands(group.get_command(None, child), f"{name} {child}".strip())
    return found


@cache
def interesting(seed, count):
    """Mostly classically valid: on the others all logics agree at once."""
    texts = [text for text in sample(seed, 20 * count, 10) if len(frjlog.parse(text).atoms) <= 2]
    tautologies = (text for text in texts if frjlog.decide(text, rules("classical")).verdict == "valid")
    return [*islice(tautologies, count), *texts[: count // 4]]


def coq_accepts(folder, texts):
    """Whether each is a theorem without axioms."""
    (folder / "all.v").write_text("\n".join(f"Module M{i}.\n{text}End M{i}." for i, text in enumerate(texts)), "ascii")
    ran = subprocess.run(["coqc", "all.v"], cwd=folder, capture_output=True, text=True, check=False)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout.count("Closed under the global context") == len(texts)


def chromium(playwright):
    """Debian's, kept from calling home."""
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    return playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
