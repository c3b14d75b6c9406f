import json
from collections import Counter

import pytest
from mutation import causes_are_the_mutation, harmlessly_edited, mutants
from support import EXAMPLES, SHIPPED, refutes, rules, some

import frjlog
from frjlog.lab.audit.corpus import audit_corpus, rooted_frames
from frjlog.lab.audit.parts import parts, sizes
from frjlog.lab.formulas import formula_of, small_trees
from frjlog.lab.jankov import frame_formula
from frjlog.logic.schemes import falsifying, upsets
from frjlog.syntax.plain.printer import ASCII, show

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
# Its join is sound, for a new root below the premises' worlds refutes F. But that is not the model which is read.
NO_MODEL = "join_at without F not in Must"


@pytest.mark.parametrize("name", some(MUTANTS, 4))
def test_every_mutant_of_frj_is_caught(name, rule_file):
    findings = frjlog.audit(rule_file(MUTANTS[name]), timeout=0, count=300 if name in HARMLESS else None).findings
    if name in HARMLESS:
        assert not findings
        return
    assert findings
    assert causes_are_the_mutation(findings, "frj", MUTANTS[name])
    for finding in findings:
        assert frjlog.parse(finding["formula"]).size <= 14
        assert refutes(finding["result"]) == (finding["kind"] == "incomplete") == (finding["missing"] is not None)
    kind = "incomplete" if name.startswith(("no ", "subsumption")) else "no-model" if name == NO_MODEL else "unsound"
    assert findings[0]["kind"] == kind
    if not name.startswith(("no ", "join(", "subsumption")):
        assert name.split()[0] in [finding["rule"] for finding in findings]


@pytest.mark.parametrize("name", some(sorted(SHIPPED, key=lambda name: name != "ht"), 20))
def test_the_cause_is_the_mutated_statement_beside_harmless_edits(name, rule_file):
    # A sample, since many rule sets share statements with frj. benchmarks/mutants.py runs them all.
    caught, texts = 0, list(mutants(name).values())[:: {"frj": 1, "inverse": 2, "multi": 2}.get(name, 5)]
    for text in texts:
        findings = frjlog.audit(rule_file(harmlessly_edited(text)), timeout=0, count=32).findings
        assert causes_are_the_mutation(findings, name, text), text
        caught += bool(findings)
    assert caught > len(texts) / 4


def test_edits_that_are_harmless_only_together_are_no_cause(rule_file):
    split = (
        ".extends frj\n.drop and_regular\n"
        "rule first: regular(G, C) :- right_and(C, A, _), regular(G, A).\n"
        "rule second: regular(G, C) :- right_and(C, _, B), regular(G, B).\n"
    )
    (finding,) = frjlog.audit(rule_file(split + ".drop imp_in_regular")).findings
    assert [(edit["line"], edit["statement"].split()[1]) for edit in finding["cause"]] == [(None, "imp_in_regular")]


def test_two_faults_get_a_cause_each(rule_file):
    path = rule_file(
        ".extends frj\n.drop join_or\nrule imp_in_regular: regular(G, C) :- right_imp(C, _, B), regular(G, B)."
    )
    causes = {f["kind"]: [edit["line"] for edit in f["cause"]] for f in frjlog.audit(path).findings}
    assert causes == {"unsound": [3], "incomplete": [None]}


def test_against_names_the_base(cli, rule_file):
    rule_file(".extends frj\n.drop join_or", "broken.dl")
    path = rule_file('.extends "broken.dl"\n.drop join_at')
    assert "No cause was traced" in cli("audit", "broken.dl", "--against", path).out
    found = json.loads(cli("audit", "broken.dl", "--against", "frj-relevant", "--format", "json").out)["findings"][0]
    assert (found["base"], [edit["statement"].split()[1] for edit in found["cause"]]) == ("frj-relevant", ["join_or"])


def test_findings_are_shrunk_hard(rule_file):
    text = MUTANTS["no join(J, 1, Must + S, May & (S + T))"]
    assert [finding["formula"] for finding in frjlog.audit(rule_file(text)).findings] == ["~true"]


@pytest.mark.parametrize("name", some(SHIPPED, 20))
def test_no_shipped_rule_set_has_a_finding(name):
    report = frjlog.audit(rules(name), timeout=0, count=1500).to_dict()
    assert (report["findings"], report["warnings"], report["tried"], report["unchecked"]) == ([], [], 1500, 0)


def test_each_frame_formula_needs_its_frame():
    frames = list(rooted_frames())
    assert Counter(len(frame.worlds) for frame in frames) == {1: 1, 2: 1, 3: 2, 4: 5, 5: 16}
    for frame in frames:
        formula = frame_formula(frame)
        # Only a frame that is at least as large can be mapped onto it.
        refuting = [other for other in frames if falsifying(formula, other, upsets(other)) is not None]
        assert [other for other in refuting if len(other.worlds) <= len(frame.worlds)] == [frame]


@pytest.mark.parametrize("modal", [False, True])
@pytest.mark.parametrize("count", [0, 1, 20, 56, 150, 400, 1000, 9000])
def test_a_short_audit_keeps_the_corpus(count, modal):
    tried = [(part.source, n) for part in parts(count, modal) for n in range(part.start, part.start + part.size)]
    assert len(set(tried)) == len(tried) == count
    assert [n for source, n in tried if source == "corpus"] == list(range(min(count, sizes(modal)["corpus"])))


def test_the_largest_frames_wait_for_the_small_formulas():
    order = list(parts(10_000))
    last_small = max(n for n, part in enumerate(order) if part.source == "small")
    early = sum(part.size for part in order[:last_small] if part.source == "corpus")
    assert [name for name, _ in audit_corpus()[early:]] == [f"frame {n} (5 worlds)" for n in range(10, 26)]


def test_an_audit_that_tried_nothing_calls_no_rule_idle():
    report = frjlog.audit("frj", timeout=1e-9).to_dict()
    assert (report["inconclusive"], report["never_fired"]) == (True, [])


def test_small_formulas_are_all_there_once_up_to_renaming():
    texts = [show(formula, ASCII) for formula in map(formula_of, small_trees(2))]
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
    monkeypatch.setattr("frjlog.lab.audit.parts.WORK", 1)
    code, out, _ = cli("audit", "frj", "--count", "20")
    assert code == 3
    assert "the rules did not finish" in out


def test_a_reference_that_gives_up_is_not_blamed_on_the_rules(cli, monkeypatch):
    monkeypatch.setattr(
        "frjlog.provers.semantics.least_countermodel", lambda formula, frames, meter: meter.charge(10**9)
    )
    code, out, _ = cli("audit", "frj", "--count", "900", "--format", "json")
    report = json.loads(out)
    assert (code, report["unfinished"], report["unchecked"] > 50) == (0, 0, True)


def test_a_finding_survives_when_the_lost_step_is_out_of_budget(rule_file, monkeypatch):
    monkeypatch.setattr("frjlog.solve.forward.trials.lost_step", lambda rules, base, goal, meter: meter.charge(10**9))
    (finding,) = frjlog.audit(rule_file(".extends frj\n.drop join_or")).findings
    assert (finding["kind"], finding["rule"], len(finding["cause"])) == ("incomplete", None, 1)


def test_findings_are_the_same_on_any_number_of_workers(rule_file):
    """The fault shows on no formula of the corpus, so it is found in one of many later parts."""
    late = rule_file(
        ".extends frj\nrule late: regular(G, C) :- goal(C), right_or(C, A, _), right_imp(A, B, B), regular(G, B)."
    )
    reports = [
        frjlog.audit(late, count=3000, seed=3, timeout=0, jobs=jobs).to_dict() | {"seconds": 0} for jobs in (1, 3)
    ]
    assert reports[0] == reports[1]
    assert (len(reports[0]["findings"]), reports[0]["tried"] > 100) == (1, True)


def test_workers_keep_the_limits_and_a_crash_is_reported(monkeypatch):
    assert frjlog.audit("frj", jobs=2, count=10**9, timeout=1).to_dict()["limit"] == "timeout"
    monkeypatch.setattr("frjlog.lab.audit.run.survey_alone", int)
    report = frjlog.audit("frj", jobs=2, count=16)
    assert (report.inconclusive, "16 formulas on which a worker crashed" in str(report)) == (True, True)
