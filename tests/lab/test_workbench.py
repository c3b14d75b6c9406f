"""compare, explain, trace, profile, and the `rules` commands."""

import csv
import io
import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import needs, paper, rules

import frjlog


def test_compare_puts_shrunk_disagreements_first():
    with ThreadPoolExecutor(2) as executor:
        found = frjlog.compare(["kc", "lc"], ["p -> p", paper("C")], executor=executor)
    assert [(row["rules"], row["verdict"], row["disagreement"]) for row in found.rows] == [
        ("kc", "invalid", True),
        ("lc", "valid", True),
        ("kc", "valid", False),
        ("lc", "valid", False),
    ]
    assert found.rows[0]["shrunk"] == "(p1 -> p2) | (p2 -> p1)"
    assert (found.rows[0]["height"], found.rows[0]["derived"]) == (2, found.rows[0]["kept"] + found.rows[0]["subsumed"])


def test_compare_on_the_corpus_in_each_format(cli):
    text = cli("compare", "frj", "classical", "--jobs", "2").out
    assert "Peirce: frj invalid, classical valid;" in text
    rows = list(csv.DictReader(io.StringIO(cli("compare", "frj", "classical", "--format", "csv").out)))
    lines = [json.loads(line) for line in cli("compare", "frj", "classical", "--format", "jsonl").out.splitlines()]
    assert [row["verdict"] for row in rows] == [line["verdict"] for line in lines]
    assert len(rows) == 40


def test_compare_on_one_formula_lists_what_only_one_side_has(cli, rule_file):
    code, out, _ = cli("compare", "frj", rule_file(".extends frj\n.drop or"), "--formula", "p | q")
    assert code == 0
    assert "Only in frj: 1 sequent\n  · ; · → p ∨ q\n" in out


def test_compare_exits_with_4_on_a_faulty_rule_set(cli):
    code, out, _ = cli("compare", "frj", "examples/no-closure.dl", "--formula", "p & q & r -> s")
    assert code == 4
    assert "examples/no-closure.dl incomplete; shrunk:" in out


@needs("matplotlib")
def test_the_cactus_plot(cli):
    assert cli("compare", "frj", "kc", "--plot", "cactus.png").code == 0
    assert Path("cactus.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("engine", ["compiled", "pydatalog"])
@pytest.mark.parametrize(
    ("sequent", "expected"),
    [
        ("p => ~p", ["derived: p ⇒ ¬p", "⊃∈ 1"]),
        ("p ; · → ¬p", ["derived: p ; · → ¬p"]),
        ("=> false", ["subsumed: · ⇒ ⊥", "by p ⇒ ⊥"]),
        ("p => p", ["not derivable", "what it claims is false", "No rule comes near"]),
        (" ; p -> ~p", ["imp_in_irregular (⊃∈)", "condition minimal_support(", "T = {p}, L = {}", "why): imp_notin"]),
    ],
)
def test_explain(cli, sequent, expected, engine):
    code, out, _ = cli("explain", "p | ~p", sequent, "--engine", engine)
    assert code == 0
    assert [part for part in expected if part not in out] == []


def test_explain_points_at_the_line_of_the_failing_condition(cli, rule_file):
    path = rule_file(
        ".extends frj\nrule imp_in_regular: regular(G, C) :-\n right_imp(C, A, B), regular(G, B),\n A in G."
    )
    found = json.loads(
        cli("explain", "p & q -> r", "--sequent", "p, q => p & q -> r", "--rules", path, "--format", "json").out
    )
    (failure,) = found["failures"]
    assert [failure[key] for key in ("rule", "file", "line", "fails")] == ["imp_in_regular", str(path), 4, "A in G"]


def test_every_listed_sequent_can_be_typed_back(cli):
    listing = cli("saturate", "-f", paper("K")).out.split("sequents\n")[1].split("where")[0].splitlines()
    short = [line for line in listing if "F1" not in line]
    assert len(short) > 20
    for line in short:
        assert cli("explain", "-f", paper("K"), line).out.startswith("derived: "), line


@pytest.mark.parametrize(
    ("sequent", "message"),
    [
        ("q => p", ":1:1: error: this is not a left"),
        ("p => p & p", ":1:6: error: this is not a right"),
        ("p", "no arrow"),
        ("p, & => p", ":1:4:"),
    ],
)
def test_explain_refuses_a_bad_sequent(cli, sequent, message):
    code, _, err = cli("explain", "p | ~p", sequent)
    assert code == 2
    assert message in err


def test_trace_and_profile():
    document = frjlog.saturate(paper("S"), trace=True, profile=True).to_dict()
    steps = [step for batch in document["trace"] for step in batch]
    assert {step["rule"] for step in document["trace"][0]} == {"ax_irregular"}
    assert all(premise < n for n, step in enumerate(steps) for premise in step["premises"])
    for entry in document["profile"]:
        assert entry["conclusions"] >= entry["kept"]
        if "@" not in entry["rule"]:
            assert entry["kept"] == sum(step["rule"] == entry["rule"] for step in steps)


def test_trace_and_profile_under_the_goal_strategy(cli):
    out = cli("decide", "p | ~p", "--strategy", "goal", "--trace", "--profile").out
    assert "Derived on demand:" in out
    assert "Profile of the strategy goal" in out


def test_rules_new_never_overwrites(cli):
    assert cli("rules", "new", "mine", "--from", "kc").code == 0
    assert str(frjlog.load_rules("mine.dl")) == str(rules("kc"))
    Path("mine.dl").write_text(".extends kc")
    assert cli("rules", "new", "mine").code == 2
    assert Path("mine.dl").read_text() == ".extends kc"
    Path("sub").mkdir()
    assert cli("rules", "new", "sub/next", "--from", "mine.dl").code == 0
    assert frjlog.load_rules("sub/next.dl").frames == "one-final"


def test_rules_show_lists_the_changes_and_stays_a_rule_file(cli, rule_file):
    path = rule_file(
        ".extends frj\n.drop or\nrule new: regular(G, C) :- regular(G, C).\nworld join_at: regular({}, C) :- goal(C)."
    )
    assert "%   drops or\n%   adds new\n%   replaces join_at\n" in cli("rules", "show", path).out
    flat = rule_file(cli("rules", "show", path, "--flat").out, "flat.dl")
    assert str(frjlog.load_rules(flat)) == str(frjlog.load_rules(path))


def test_compile(cli):
    out = cli("compile", "~p | q").out
    for part in ("% 2   R  ¬p", "$atoms = {0}.", "right_or(4, 2, 3).", "prime(1).", "last_step(0).", 'rule or "∨": '):
        assert part in out
    assert json.loads(cli("compile", "(p -> q) -> q", "--format", "json").out)["facts"]["antecedent"] == [
        [0, 1, 0, [2]]
    ]
