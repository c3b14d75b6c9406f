import json
import re

import pytest
from support import paper

import frjlog
from frjlog.render.text.page import to_ascii
from frjlog.syntax.plain import atoms


def test_a_countermodel():
    assert str(frjlog.decide("~~p -> p")) == (
        "invalid: ¬¬p → p\n"
        "Classically valid. Countermodel, checked: 2 worlds, height 1 (the least possible)\n"
        "  w0\n"
        "  └─ w1  p\n"
        "Why the goal fails at w0:\n"
        "  w0 forces ¬¬p but not p, so the goal fails there\n"
        "  w0 forces ¬¬p: from there up, ¬p holds nowhere\n"
        "  w1 forces p, so ¬p fails there and at w0\n"
        "Derivation in frj: 6 steps (--full shows it)"
    )


def test_a_proof():
    assert str(frjlog.decide("p & q -> q", proof="g3i")).splitlines()[1:] == [
        "Proof in G3i, checked: 3 steps",
        "    1  Ax    q ⇒ q",
        "    2  L∧ 1  p ∧ q ⇒ q",
        "    3  R⊃ 2  · ⇒ p ∧ q → q",
    ]


def test_large_results_fit_a_screen():
    result = frjlog.decide(" | ".join(f"(p{i} -> p{i + 1})" for i in range(80)))
    lines = str(result).splitlines()
    assert (len(lines) <= 40, max(map(len, lines)) <= 200) == (True, True)
    assert "--full shows all" in str(result)
    assert result.render(full=True).count("─ w") == len(result.model["worlds"]) - 1


def test_a_formula_that_is_exponential_when_printed_is_abbreviated():
    text = "p0"
    for i in range(1, 80):
        text = f"({text} <-> p{i}) & q"
    result = frjlog.decide(f"({text}) -> q")
    for format in ("text", "latex", "html", "coq", "svg", "dot"):
        assert len(result.render(format, full=True)) < 200_000


def test_a_huge_derivation_is_left_out_of_json_unless_asked_for(monkeypatch):
    monkeypatch.setattr("frjlog.render.json.result.MOST_ENTRIES", 5)
    result = frjlog.decide(paper("K"))
    assert "derivation" not in result.to_dict()
    assert result.to_dict()["derivation_omitted"] == len(result.to_dict(full=True)["derivation"]["steps"])
    assert frjlog.verify(result)


def test_control_characters_in_a_saved_result_do_not_reach_the_terminal():
    document = frjlog.decide("p").to_dict() | {"formulas": [["var", "\x1b[2J\naccepted"]]}
    assert str(frjlog.verify(json.dumps(document))).splitlines()[0] == r"accepted: invalid: '\u{1b}[2J\u{a}accepted'"


ALIKE = [
    "a b",
    "a\u00a0b",
    "a\u2009b",
    "a  b",
    "a\tb",
    r"a\u{a0}b",
    "a",
    "\u0430",
    "é x",
    "e\u0301 x",
    "¬a",
    "~a",
    "Γ",
    "Gamma",
]
ALIKE += ["p1", "p_1", "p₁", "false", "a\u200b", "a\ud800"]


@pytest.mark.parametrize("notation", ["unicode", "ascii", "latex", "tptp"])
def test_distinct_atoms_never_print_alike(notation):
    formula = frjlog.parse(" | ".join(atoms.quoted(name) for name in ALIKE))
    assert formula.atoms == tuple(ALIKE)
    text = formula.render(notation)
    assert frjlog.parse(text) == formula
    seen = re.split(r" (?:\||∨|\\lor) ", re.sub(r"\\textsubscript", "_", atoms.look(" ".join(text.split()))))
    assert len({name.strip("()") for name in seen}) == len(ALIKE)
    assert len(set(to_ascii(formula.render()).split(" | "))) == len(ALIKE)


def test_verify_tells_two_kinds_of_space_apart():
    document = frjlog.decide("a -> b").to_dict()
    document["formulas"][:2], document["model"]["worlds"][0]["atoms"] = [["var", "a b"], ["var", "a\u00a0b"]], ["a b"]
    assert str(frjlog.verify(document)).startswith(r"accepted: invalid: 'a b' → 'a\u{a0}b'")
