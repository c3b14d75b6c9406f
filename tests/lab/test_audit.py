import json

import pytest
from support import EXAMPLES, SHIPPED, mutants, refutes, rules

import frjlog
from frjlog.lab.formulas import small_formulas
from frjlog.syntax.printer import ASCII, show

MUTANTS = mutants("frj")
_PRUNING = "Subsumption only prunes: without it more sequents are derived, and all of them by the same rules."
HARMLESS = {
    "join(J, U, Must, May - Imps) without Must & Imps = {}": (
        "Σ holds only subformulas of its sequent's right formula, and antecedents are folded parts first. So the step "
        "for X comes before any that can put X → Y into Must, and that later step's own condition then finds the clash."
    ),
    "no subsumption regular(G1, C)": _PRUNING,
    "no subsumption irregular(S, T1, C)": _PRUNING,
    "no subsumption join(I, U, Must1, May1)": _PRUNING,
}


@pytest.mark.parametrize("name", MUTANTS)
def test_every_mutant_is_caught(name, rule_file):
    findings = frjlog.audit(rule_file(MUTANTS[name]), timeout=0, count=8000 if name in HARMLESS else None).findings
    if name in HARMLESS:
        assert not findings
        return
    assert findings
    for finding in findings:
        assert finding["kind"] == ("incomplete" if name.startswith(("no ", "subsumption")) else "unsound")
        assert frjlog.parse(finding["formula"]).size <= 14
        assert refutes(finding["result"]) == (finding["kind"] == "incomplete")
    if not name.startswith(("no ", "join(", "subsumption")):
        assert name.split()[0] in [finding["rule"] for finding in findings]


@pytest.mark.parametrize("name", SHIPPED)
def test_no_shipped_rule_set_has_a_finding(name):
    report = frjlog.audit(rules(name), timeout=0, count=8500)
    assert (report.findings, report.to_dict()["tried"]) == ([], 8500)
    assert "no proof" in str(report)


def test_small_formulas_are_all_there_once_up_to_renaming():
    texts = [show(formula, ASCII) for formula in small_formulas(2)]
    # With n leaves there are Bell(n + 1) ways to label them with ⊥ or an atom.
    assert len(texts) == len(set(texts)) == 2 + 3 * 5 + 2 * 9 * 15


def test_an_unsound_rule_is_named(cli):
    code, out, _ = cli("audit", "examples/unsound-or.dl", "--format", "json")
    finding = json.loads(out)["findings"][0]
    assert (code, finding["kind"], finding["rule"]) == (4, "unsound", "or_regular")
    assert frjlog.decide(finding["formula"], EXAMPLES / "unsound-or.dl", strategy="saturate").reason == "unsound"


def test_the_lost_step_of_the_parent_is_shown(rule_file):
    report = frjlog.audit(rule_file(".extends frj\n.drop and_irregular"))
    assert (report.findings[0]["kind"], report.findings[0]["rule"]) == ("incomplete", "and_irregular")
    assert "by and_irregular (rules/frj.dl:" in str(report)
    assert "can no longer be made" in str(report)


def test_rules_that_never_fire_are_listed(rule_file):
    path = rule_file(".extends frj\nrule idle: regular(G, C) :- regular(G, C), G != G.")
    assert frjlog.audit(path, count=1500).to_dict()["never_fired"] == ["idle"]


def test_rules_that_never_finish_are_not_passed(rule_file, cli, monkeypatch):
    monkeypatch.setattr("frjlog.lab.audit._WORK", 10)
    code, out, _ = cli("audit", "frj", "--count", "20")
    assert code == 3
    assert "the rules did not finish" in out


def test_a_reference_that_gives_up_is_not_blamed_on_the_rules(cli, monkeypatch):
    monkeypatch.setattr("frjlog.lab.audit.least_countermodel", lambda formula, frames, meter: meter.charge(10**9))
    code, out, _ = cli("audit", "frj", "--count", "2000", "--format", "json")
    report = json.loads(out)
    assert (code, report["unfinished"], report["unchecked"] > 100) == (0, 0, True)


def test_a_finding_survives_a_parent_that_does_not_finish(rule_file):
    flood = "\n.decl f(a: set, b: set, c: set)\nrule flood: f(X, Y, Z) :- "
    everything = "closure($atoms + $primes + $hypotheses + {G})"
    body = ", ".join(["goal(G)", *(f"subset({v}, {everything})" for v in "XYZ"), *(f"subset(_, {everything})",) * 9])
    rule_file(f".extends frj{flood}{body}.", "parent.dl")
    report = frjlog.audit(rule_file('.extends "parent.dl"\n.drop flood, and_regular'), count=12)
    assert [(finding["kind"], finding["rule"]) for finding in report.findings] == [("incomplete", None)]
