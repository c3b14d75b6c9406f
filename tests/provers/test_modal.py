"""The modal prover and the kernel, against semantics that share nothing with them."""

import copy
import random
from itertools import combinations

import modal
import pytest
from modal import LOGICS
from support import rules, sample, slow, some

import frjlog
from frjlog.provers.modal import search

AXIOMS = {
    "[](p -> q) -> []p -> []q": " ".join(LOGICS),
    "[]p -> p": "t b s4 s5",
    "[]p -> <>p": "d t b s4 kd45 s5",
    "[]p -> [][]p": "k4 s4 kd45 s5 gl",
    "p -> []<>p": "b s5",
    "<>p -> []<>p": "kd45 s5",
    "[]([]p -> p) -> []p": "gl",
    "<>[]p -> []<>p": "b kd45 s5",
    "[]([](p -> []p) -> p) -> p": "",
}


def decided(text, logic, **options):
    return frjlog.decide(text, rules("frj"), logic=logic, **options).to_dict()


@pytest.mark.parametrize("axiom", AXIOMS)
def test_each_axiom_holds_just_where_it_should(axiom):
    holding = {name for name in LOGICS if decided(axiom, name)["verdict"] == "valid"}
    verdicts = frjlog.classify(axiom).verdicts
    assert holding == set(AXIOMS[axiom].split()) == {name for name in verdicts if verdicts[name] == "valid"}


def test_grzegorczyks_axiom_fails_on_a_cluster():
    worlds = decided("[]([](p -> []p) -> p) -> p", "s4")["model"]["worlds"]
    assert worlds == [{"atoms": [], "successors": [1]}, {"atoms": ["p"], "successors": [0]}]


@pytest.mark.parametrize("count", [100, pytest.param(2000, marks=slow)])
@pytest.mark.parametrize("logic", LOGICS)
def test_random_formulas_against_elimination_of_types(logic, count):
    texts, valid = modal.sample(f"{logic}{count}", 2 * count, 8), 0
    for text in [*texts[: count // 2], *(f"({a}) -> ({b})" for a, b in zip(texts[::4], texts[1::4], strict=True))]:
        document = decided(text, logic)
        table, goal = document["formulas"], document["goal"]
        assert (document["frames"], document["by_rules"], bool(frjlog.verify(document))) == (LOGICS[logic], False, True)
        if document["verdict"] == "invalid":
            assert modal.refutes(document), text
        elif sum(entry[0] in ("var", "box") for entry in table) <= 10:
            assert modal.valid_by_types(table, goal, LOGICS[logic]), text
            valid += 1
    assert valid > count / 15


@pytest.mark.parametrize("logic", LOGICS)
def test_the_two_references_and_the_fewest_worlds_agree(logic):
    for text in [*AXIOMS, *modal.sample(3, 10, 5)]:
        document = decided(text, logic, fewest_worlds=True)
        question = document["formulas"], document["goal"], LOGICS[logic]
        size = len(document["model"]["worlds"]) if "model" in document else 3
        assert modal.valid_by_types(*question) == (document["verdict"] == "valid")
        assert not any(modal.has_countermodel(*question, fewer) for fewer in range(1, min(size, 3)))
        assert "model" not in document or (modal.refutes(document) and document["fewest_worlds"])


@pytest.mark.parametrize("count", [100, pytest.param(2000, marks=slow)])
def test_the_translation_is_faithful(count):
    for text in sample(count, count):
        formula = frjlog.parse(f"~~(({text}) | ~({text})) -> ({text})" if len(text) % 2 else text)
        assert decided(formula.to_s4(), "s4")["verdict"] == decided(formula, "ipl")["verdict"], text


def test_translate(cli):
    assert cli("translate", "p | ~p").out == "□p ∨ □¬□p\n"
    assert cli("translate", "p -> q", "--format", "ascii").out == "[]([]p -> []q)\n"
    assert "has a modality" in cli("translate", "[]p").err


def moved(document, logic, frames):
    """The same certificate, offered for another logic."""
    document = document | {"logic": logic, "frames": frames}
    if "model" in document:
        document["model"] = {key: document["model"][key] for key in ("root", "worlds")}
    return document


@pytest.mark.parametrize("axiom", [axiom for axiom, logics in AXIOMS.items() if 0 < len(logics.split()) < 9])
def test_no_certificate_passes_in_a_logic_where_it_is_wrong(axiom):
    holding = AXIOMS[axiom].split()
    for name in LOGICS:
        document = decided(axiom, name)
        for other in (other for other in LOGICS if (other in holding) != (name in holding)):
            assert not frjlog.verify(moved(document, other, LOGICS[other])), (name, other)
        assert "not modal" in frjlog.verify(moved(document, "ipl", "any")).message


def test_intuitionistic_steps_and_frames_outside_the_class_are_rejected():
    for options in ({"strategy": "clauses"}, {}):
        assert not frjlog.verify(decided("p -> ~~p", None, **options) | {"logic": "k", "frames": "modal"})
    for logic, successors, why in [
        ("d", [[1], []], "not serial"),
        ("kd45", [[]], "not serial"),
        ("gl", [[1], [1]], "cycle"),
        ("k", [[], []], "no path"),
        ("k", [[2], []], "not a world"),
    ]:
        model = {"root": 0, "worlds": [{"atoms": [], "successors": own} for own in successors]}
        assert why in frjlog.verify(decided("p", logic) | {"model": model}).message


@pytest.mark.parametrize("logic", LOGICS)
def test_a_tampered_certificate_never_shows_a_falsehood(logic):
    chance, rejected = random.Random(logic), 0
    for text in [*AXIOMS, *modal.sample(9, 15, 6)]:
        original = decided(text, logic)
        for turn in range(12):
            document = copy.deepcopy(original)
            if "proof" in document:
                step = chance.choice(document["proof"]["steps"])
                step[chance.choice(["left", "right"])] = [chance.randrange(len(document["formulas"]))][: turn % 3]
                goal = document["goal"] = chance.choice([document["goal"], chance.randrange(len(document["formulas"]))])
                truth = modal.valid_by_types(document["formulas"], goal, LOGICS[logic])
                assert truth or not frjlog.verify(document)
            else:
                worlds = document["model"]["worlds"]
                chance.choice(worlds)["successors"] = [w for w in range(len(worlds)) if chance.random() < 0.6]
                found = frjlog.verify(document)
                assert bool(found) == modal.refutes(document) or "no path" in found.message
                rejected += not found
    assert rejected > 1


def assignment(chance, boxed):
    """Each of some jobs needs a worker who can do it, and no worker takes two. Some workers do, by a slip."""
    jobs = [chance.sample(range(7), chance.randint(3, 5)) for _ in range(chance.randint(5, 8))]
    name = {(j, w): f"{'[]' * (boxed and chance.random() < 0.3)}x{j}_{w}" for j, own in enumerate(jobs) for w in own}
    needs = [" | ".join(name[j, w] for w in own) for j, own in enumerate(jobs)]
    clashes = [f"~({name[a]} & {name[b]})" for a, b in combinations(name, 2) if a[1] == b[1] and chance.random() < 0.99]
    return f"~<>({' & '.join(f'({part})' for part in [*needs, *clashes])})"


@pytest.mark.parametrize("logic", some(["k", "s4", "b", "gl", "kd45"], 3))
def test_counting_agrees_with_the_solver(logic, monkeypatch):
    chance = random.Random(logic)
    # In B and KD45 the bars settle most problems with boxes before any counting, so few have them.
    texts = [assignment(chance, n % 4 == 0) for n in range(60)] + modal.sample(4, 30)
    plain = [decided(text, logic) for text in texts]
    monkeypatch.setattr(search, "_PATIENCE", 0)
    counted = [decided(text, logic) for text in texts]
    assert [each["verdict"] for each in counted] == [each["verdict"] for each in plain]
    assert sum(len(a["formulas"]) > len(b["formulas"]) for a, b in zip(counted, plain, strict=True)) >= 3
    assert all(map(frjlog.verify, counted))


def test_counting_covers_no_mutilated_chessboard():
    """Resolution is exponential on it, and it is no benchmark of ours."""
    squares = [(x, y) for x in range(10) for y in range(10) if (x, y) not in ((0, 0), (9, 9))]
    near = {a: [b for b in squares if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1] for a in squares}
    tiles = {a: ["d{}{}_{}{}".format(*min(a, b), *max(a, b)) for b in near[a]] for a in squares}
    white = [f"({' | '.join(tiles[a])})" for a in squares if sum(a) % 2]
    apart = [f"~({x} & {y})" for a in squares if not sum(a) % 2 for x, y in combinations(tiles[a], 2)]
    assert decided(f"~<>({' & '.join(white + apart)})", "k")["verdict"] == "valid"


def test_no_formula_is_too_deep():
    for logic in ("k", "s4"):
        assert decided("[]" * 1050 + "(p -> p)", logic)["verdict"] == "valid"
        assert "invalid" in str(frjlog.decide("~" + "<>(p & <>(~p & " * 150 + "q" + "))" * 150, logic=logic))


def test_a_solver_that_fails_gives_unknown(monkeypatch):
    monkeypatch.delattr("pysolvers.cadical195_core")
    result = frjlog.decide("[]p -> []p", logic="k")
    assert (result.reason, "The SAT solver was given up" in str(result)) == ("budget", True)
