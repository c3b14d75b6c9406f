"""Logics as users name them: on the command line, in rule files and in rows."""

import json
from pathlib import Path

import pytest
from support import slow

import frjlog

DUMMETT = "(p -> q) | (q -> p)"


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("LC", "lc"),
        ("g3", "ht"),
        ("g2", "classical"),
        ("bw1", "lc"),
        ("depth 3,linear", "g4"),
        ("kc, bd2", "ht"),
        ("any", "ipl"),
        ("width 2, one-final, width 5", "width 2, one-final"),
        ("kp, bd3", "bd3, kp"),
        ("bd999999999", "bd999999999"),
    ],
)
def test_names(typed, name):
    assert frjlog.decide("p | ~p", logic=typed).logic == name == frjlog.decide("p", logic=name).logic


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--logic", "lcc"], "did you mean 'lc'"),
        (["--logic", "Dummett"], "did you mean 'lc'?"),
        (["--logic", "linear, dept 3"], "did you mean 'depth 3'"),
        (["--logic", "g1"], "at least 2"),
        (["--logic", "g10000000000"], "at most nine digits"),
        (["--logic", ""], "there is no logic ''"),
        (["--logic", "minimal, linear"], "does not combine"),
        (["--axiom", "p | | q"], "<axiom>:1:5: error: expected a formula, found '|'\n  p | | q\n      ^"),
        (["--rules", "lc", "--logic", "kc"], "are for the logic lc, and not for kc"),
        (["--rules", "lc", "--logic", "ipl"], "are for the logic lc, and not for ipl"),
        (["--rules", "lc", "--axiom", "p | ~p"], "not for lc + p | ~p"),
    ],
)
@pytest.mark.parametrize("command", [["decide", "p"], ["batch", "examples/paper"]], ids=["decide", "batch"])
def test_bad_logics(cli, command, arguments, message):
    code, _, err = cli(*command, *arguments)
    assert code == 2
    assert message in err


def test_a_rule_set_takes_its_own_logic_by_any_name():
    assert frjlog.decide("~p | ~~p", "lc", logic="width 1").by_rules


@slow
def test_axioms_in_rule_files_add_up_and_are_audited(rule_file):
    rule_file(f".extends lc\n.frames any\n.axiom {DUMMETT} % Dummett's", "parent.dl")
    assert frjlog.audit(rule_file('.extends "parent.dl"'), count=100).findings == []
    path = rule_file('.extends "parent.dl"\n.axiom p | ~p.')
    assert frjlog.load_rules(path).logic == f"ipl + {DUMMETT} + p | ~p"
    assert "does not validate axiom 2" in str(frjlog.audit(path))
    assert frjlog.decide("~a | ~~a", path).certified


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        (".extends lc\n.frames linear, depth 2", []),
        (".extends lc\n.frames width 2", ["incomplete"]),
        (".extends lc\n.frames any\n.axiom ((~~p -> p) -> p | ~p) -> ~p | ~~p", ["incomplete"]),
        (".extends bd2\n.frames depth 2, linear", ["unsound"]),
    ],
)
@slow
def test_audit_has_a_reference_for_every_logic(rule_file, text, kinds):
    report = frjlog.audit(rule_file(text), count=150, timeout=0)
    assert sorted({finding["kind"] for finding in report.findings}) == kinds


@pytest.mark.parametrize(
    ("base", "name", "frames"),
    [("g3ip", "classical", "depth 1"), ("bd2", "BD3", "depth 3"), ("g3cp", "gl", "transitive, acyclic")],
)
def test_frames_takes_the_name_of_a_logic(rule_file, base, name, frames):
    loaded = frjlog.load_rules(rule_file(f".extends {base}\n.frames {name}"))
    assert (loaded.logic, loaded.frames, list(loaded.warnings)) == (name.lower(), frames, [])
    rule_file(".extends inverse\n.frames minimal", "minimal.dl")
    assert frjlog.load_rules(rule_file('.extends "minimal.dl"\n.frames kc')).logic == "kc"
    with pytest.raises(frjlog.InputError, match=r"write \.axiom \(~p -> q"):
        frjlog.load_rules(rule_file(f".extends {base}\n.frames kp"))


def test_mistakes_in_directives(cli, rule_file):
    code, _, err = cli("rules", "check", rule_file(".extends frj\n.axiom  p | (q &)\n.frames linear, wide 2"))
    assert code == 2
    assert "mine.dl:2:17: error: bad .axiom: expected a formula, found ')'" in err
    assert "mine.dl:3:1: error: bad .frames" in err


@pytest.mark.parametrize(
    ("parent", "frames", "warns"),
    [("lc", "depth 2", True), ("kc", "any", True), ("kc", "linear", False), ("bd2", "depth 3", False)],
)
def test_losing_an_inherited_condition_gets_a_warning(rule_file, parent, frames, warns):
    warnings = frjlog.load_rules(rule_file(f".extends {parent}\n.frames {frames}")).warnings
    assert ["loses" in warning for warning in warnings] == [True] * warns


def test_batch(cli):
    Path("a.p").write_text("% Status (intuit.) : Non-Theorem\nfof(g, conjecture, ~p | ~~p).")
    Path("b.p").write_text("% Status (intuit.) : Theorem\nfof(g, conjecture, $false => p).")
    for question, verdicts in ((["--logic", "minimal"], ["invalid"] * 2), (["--axiom", DUMMETT], ["valid"] * 2)):
        assert cli("batch", "a.p", "b.p", *question, "-o", "rows.jsonl").code == 0
        rows = [json.loads(line) for line in Path("rows.jsonl").read_text().splitlines()]
        assert [(row["verdict"], row["certified"]) for row in rows] == [(verdict, True) for verdict in verdicts]
    assert f"for the logic ipl + {DUMMETT}, not ipl" in cli("batch", "a.p", "-o", "rows.jsonl", "--resume").err
