"""Calculi with sequents of their own: claims, notation, and reports that are true."""

import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import DATA, needs, paper, refutes, sample, some

import frjlog

CALCULI = DATA / "calculi"
ENGINES = ["compiled", "pydatalog"]


@pytest.mark.parametrize(
    ("name", "kind", "rule", "cause"),
    [
        ("join-not-world", "no-model", "join_at", "rule join_at"),
        ("multi-bad-or", "unsound", "ror", "rule ror"),
        ("or-union", "unsound", "or", "rule or"),
        ("wrong-covers", "incomplete", None, ".covers irregular"),
        ("inverse-no-left-imp", "incomplete", "limp", "rule limp"),
    ],
)
def test_the_audit_blames_the_edit(name, kind, rule, cause):
    (finding,) = frjlog.audit(CALCULI / f"{name}.dl").findings
    assert (finding["kind"], finding["rule"], [edit["statement"][: len(cause)] for edit in finding["cause"]]) == (
        kind,
        rule,
        [cause],
    )


def test_a_calculus_that_cannot_build_a_shape_is_caught():
    (finding,) = frjlog.audit(CALCULI / "two-successors.dl").findings
    assert (finding["kind"], len(finding["result"]["model"]["worlds"][0]["successors"])) == ("incomplete", 3)


@pytest.mark.parametrize("name", some(["multi", "inverse", "here-and-there"], 3))
def test_right_calculi_pass(name):
    assert frjlog.audit(CALCULI / f"{name}.dl", count=150).findings == []


@pytest.mark.parametrize("engine", ENGINES)
def test_the_false_step_comes_with_a_certificate(engine, rule_file):
    refuting = frjlog.decide("p -> q | p", CALCULI / "multi-bad-or.dl", engine=engine).to_dict()
    path = rule_file(".extends inverse\nrule right_and: pr(G, {C}) :- conjunct(C, A), pr(G, {A}).")
    proving = frjlog.decide("p -> p & q", path, engine=engine).to_dict()
    for document, rule, verdict in ((refuting, "ror", "valid"), (proving, "right_and", "invalid")):
        assert (document["reason"], document["derivation"]["steps"][document["false_step"]]["rule"]) == (
            "unsound",
            rule,
        )
        found = frjlog.verify(document["false_claim"])
        assert (found.accepted, found.verdict) == (True, verdict)
    assert refutes(proving)


def test_a_helper_clause_can_be_the_false_step(rule_file):
    path = rule_file(".extends lc\nsequent(J, May, G, D + {C}) :- right_step(I, J, C, _), sequent(I, May, G, D).")
    assert "by sequent@2 (" in str(frjlog.decide("p -> p", path))


def test_a_relation_without_a_claim_is_named_as_a_possible_culprit(rule_file):
    rule_file((CALCULI / "multi.dl").read_text("utf-8").partition(".refutes")[0], "multi.dl")
    report = str(frjlog.audit(rule_file((CALCULI / "multi-bad-or.dl").read_text("utf-8"))))
    assert "The fault may lie earlier: seq has no .refutes or .proves" in report
    assert "Not tested: facts of seq" in report


def test_a_false_fact_is_found_even_where_no_verdict_rests_on_it(rule_file):
    path = rule_file(
        ".extends frj\n.decl side(a: formula)\n.proves side(A): {A} |- {}.\nrule idle: side(A) :- left_imp(A, _, _)."
    )
    findings = frjlog.audit(path).findings
    assert ("unsound", "idle") in [(finding["kind"], finding["rule"]) for finding in findings]


def test_saturate_marks_false_facts(cli):
    assert (
        "  p ; · → (p → p ∨ q)    (doubtful)\n" in cli("saturate", "p -> p | q", "--rules", CALCULI / "or-union.dl").out
    )
    facts = frjlog.saturate("p -> q | p", CALCULI / "multi-bad-or.dl").database["seq"]
    assert {fact.get("claim") for fact in facts} == {"false"}
    assert {fact.get("claim") for fact in frjlog.saturate("p -> q | p", "multi").database["seq"]} == {None}
    assert "Marked" not in str(frjlog.saturate(paper("K"), DATA / "format-1" / "variant.dl"))


def test_untested_facts_are_not_passed_off_as_true(monkeypatch):
    monkeypatch.setattr("frjlog.solve.forward.blame.CLAIM_BUDGET", 0)
    assert "Marked untested: 7 facts" in str(frjlog.saturate("p -> p | q", CALCULI / "or-union.dl"))


def test_claims_are_judged_alike_by_types_and_by_the_prover(monkeypatch):
    def marks():
        return [
            frjlog.saturate(text, CALCULI / name).database
            for text in sample(4, 12, 5)
            for name in ("multi-bad-or.dl", "or-union.dl")
        ]

    by_types = marks()
    monkeypatch.setattr("frjlog.solve.forward.claims.TYPES_BUDGET", 0)
    assert marks() == by_types
    assert '"false"' in json.dumps(by_types)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_calculus_of_provability(engine):
    proved, refuted = (frjlog.decide(text, "inverse", engine=engine) for text in ("p -> p | q", "p | ~p"))
    assert [(r.verdict, r.certified, r.by_rules) for r in (proved, refuted)] == [
        ("valid", True, True),
        ("invalid", True, True),
    ]
    assert "R∨1 1  p ⊢ p ∨ q" in str(proved)
    missed = frjlog.decide("p & ~p -> q", CALCULI / "inverse-no-left-imp.dl", engine=engine)
    assert (missed.reason, frjlog.verify(missed.to_dict() | {"verdict": "valid"}).accepted) == ("incomplete", True)
    assert frjlog.decide("~p | ~~p", "inverse", logic="lc", engine=engine).verdict == "valid"


@pytest.mark.parametrize("format", ["text", "latex", "html"])
def test_every_format_uses_the_relations_notation(format):
    text = frjlog.saturate("p | ~p", "multi").render(format)
    assert ({"text": "↑", "latex": r"\uparrow", "html": r"\u2191"}[format] in text, "delta" in text) == (True, False)


@pytest.mark.parametrize(
    ("name", "formula"),
    [
        ("multi", "~~p -> p"),
        ("inverse", "p & q -> q | r"),
        ("lc", "p | ~p"),
        ("kc", "~~p -> p"),
        (CALCULI / "multi.dl", "p | ~p"),
    ],
)
def test_explain_reads_what_saturate_lists(cli, name, formula):
    listing = cli("saturate", formula, "--rules", name).out.split("sequents\n")[1].splitlines()
    assert len(listing) > 1
    for line in listing:
        assert cli("explain", formula, line, "--rules", name).out.startswith(f"derived: {line.strip()}\n")


def test_explain_in_ascii_and_without_a_sequent(cli):
    assert cli("explain", "p | ~p", "p => false, ~p ^ _", "--rules", "multi").out.startswith("derived: p ⇒ ⊥, ¬p ↑ _")
    assert cli("explain", "p -> p", "--rules", "inverse").out.startswith("derived: · ⊢ p → p")
    assert cli("explain", "p -> q", "--rules", "inverse").out.startswith("not derivable: · ⊢ p → q")
    assert "write {G} ⊢ {D}" in cli("explain", "p -> q", "p => q", "--rules", "inverse").err


def test_explain_names_the_side_condition_of_the_nearest_premises(cli):
    found = json.loads(cli("explain", "p | (q | (q -> p))", "q ; -> q | (q -> p)", "--format", "json").out)
    assert [(failure["rule"], failure["fails"]) for failure in found["failures"]] == [("or", "S2 <= S1 + T1")]


def compared(*names, formula):
    with ThreadPoolExecutor(1) as executor:
        return frjlog.compare(names, formula, executor=executor)


def test_compare_says_only_what_it_checked(rule_file):
    text = str(compared(CALCULI / "inverse.dl", CALCULI / "inverse-no-left-imp.dl", formula="(p -> q) -> ~q -> ~p"))
    assert ("incomplete" in text, "inverse.dl: 7 sequents" in text, "the same" in text) == (True, True, False)
    text = str(compared("frj", "multi", formula="p | ~p"))
    assert ("cannot be compared" in text, "Not compared, in multi: " in text) == (True, True)
    empty = rule_file(".decl regular(gamma: set, right: formula)")
    found = compared("frj", empty, formula=["p -> p", "~~(p | ~p)"])
    assert [row["by_rules"] for row in found.rows] == [True, False] * 2
    assert str(found).splitlines()[-1].split()[1:5] == ["0", "0", "0", "2"]
    assert "+ The rules did not lead to this proof" in str(found)


@needs("matplotlib")
def test_a_plot_of_sequents_derived(cli):
    assert (
        cli("compare", "frj", "multi", "--formula", "p | ~p", "--plot", "a.svg", "--plot-measure", "derived").code == 0
    )
    assert "sequents derived per formula" in Path("a.svg").read_text()
