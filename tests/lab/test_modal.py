"""Modal rule files, and modal results in every format."""

import subprocess
from xml.etree import ElementTree

import modal
import pytest
from support import DATA, needs, rules, slow

import frjlog

GRZ = "[]([](p -> []p) -> p) -> p"
CLUSTER_ABOVE = "[]<>p & []<>~p -> <>[]q -> q"


@pytest.mark.parametrize(
    ("name", "options", "count"),
    [
        ("s4", {"strategy": "saturate"}, 80),
        ("s4", {"engine": "pydatalog"}, 6),
        ("g3s4", {"strategy": "goal"}, 80),
        ("g3k", {"strategy": "goal"}, 80),
        pytest.param("s4", {"strategy": "saturate"}, 1500, marks=slow),
    ],
)
def test_the_calculi_agree_with_semantics(name, options, count):
    for text in [GRZ, "[]p -> [][]p", *modal.sample(count, count, 7)]:
        document = frjlog.decide(text, rules(name), raw_model=True, **options).to_dict()
        valid = modal.valid_by_types(document["formulas"], document["goal"], document["frames"])
        assert (document["verdict"], document["by_rules"]) == ("valid" if valid else "invalid", True), text
        assert valid or modal.refutes(document)


def test_large_formulas_are_guided_or_left_to_the_prover():
    text = " & ".join(f"[](p{i} -> <>p{i + 1} | q{i}) & []~q{i}" for i in range(14)) + " & p0 -> <>p14"
    assert (frjlog.decide(text, "g3s4").verdict, frjlog.decide(text, "g3s4").by_rules) == ("valid", True)
    assert "decided by the modal prover" in str(frjlog.decide(text, "s4"))


@pytest.mark.parametrize("name", ["s4", DATA / "sequents" / "g3s4.dl"], ids=str)
def test_right_calculi_have_no_finding(name):
    report = frjlog.audit(name, count=600).to_dict()
    assert (report["findings"], report["inconclusive"], all(e["sound"] for e in report["by_rule"])) == ([], False, True)
    assert rules("s4")._rules.tested, rules("s4")._rules.checksum


@pytest.mark.parametrize(
    ("text", "kind", "line"),
    [
        (".extends s4\n.drop beside", "incomplete", None),
        (".extends s4\ncluster close: finished(K, P) :- group(K, P, _, _).", "unsound", 2),
        (".extends g3s4\nrule right_box: Γ ⇒ A --- Σ, □Γ ⇒ □A, Δ", "incomplete", 2),
        (".extends g3s4\nrule right_box: Σ, □Γ ⇒ A --- Σ, □Γ ⇒ □A, Δ", "unsound", 2),
        (".extends g3k\nrule five: Γ ⇒ A, ◇Δ --- Σ, □Γ ⇒ □A, ◇Δ, Π", "unsound", 2),
    ],
)
def test_faults_are_found_with_their_cause(rule_file, text, kind, line):
    finding = frjlog.audit(rule_file(text), count=1500).findings[0]
    assert (finding["kind"], finding["cause"][0]["line"]) == (kind, line)


@pytest.mark.parametrize(
    ("edit", "lines"),
    [("", []), ("rule right_or: Γ ⇒ A, Δ --- Γ ⇒ A ∨ B, Δ\nrule four: □Γ ⇒ A --- Σ, □Γ ⇒ □A, Δ", [4])],
)
def test_a_modal_calculus_on_a_base_that_is_not_modal(rule_file, edit, lines):
    text = f".extends g3cp\n.frames s4\nrule t: Γ, □A, A ⇒ Δ --- Γ, □A ⇒ Δ\n{edit}"
    findings = frjlog.audit(rule_file(text), count=300).findings
    assert {finding["kind"] for finding in findings} == {"incomplete"}
    assert [cause["line"] for cause in findings[0]["cause"]] == lines


@pytest.mark.parametrize(
    ("logic", "rule", "sound"),
    [
        ("s5", "□Γ ⇒ A, □Σ --- Π, □Γ ⇒ □A, □Σ, Δ", True),
        ("s4", "□Γ ⇒ A, □Σ --- Π, □Γ ⇒ □A, □Σ, Δ", False),
        ("s5", "◇Σ, A ⇒ ◇Δ --- Π, ◇Σ, ◇A ⇒ ◇Δ, Θ", True),
        ("s5", "⇒ Δ --- ⇒ □Δ", False),
    ],
)
def test_ohnishi_and_matsumotos_rule_is_proved_sound_in_s5_alone(rule_file, logic, rule, sound):
    report = frjlog.audit(rule_file(f".extends g3k\n.frames {logic}\nrule five: {rule}"), count=1).to_dict()
    assert report["by_rule"][-1]["sound"] is sound


def test_one_atom_does_not_stand_for_a_disjunction_under_a_box(rule_file):
    report = frjlog.audit(rule_file(".extends g3k\nrule all: ⇒ Δ --- ⇒ □Δ"), count=1).to_dict()
    assert report["by_rule"][-1]["sound"] is False


def test_cluster_is_a_keyword_only_where_a_rule_begins(rule_file):
    older = ".extends frj\n.decl cluster(a: formula)\ncluster(A) :- goal(A).\n.decl left_box(a: set)\nleft_box({})."
    assert frjlog.decide("p", rule_file(older)).verdict == "invalid"
    with pytest.raises(frjlog.InputError, match="a cluster needs a modal logic"):
        frjlog.load_rules(rule_file(".extends s4\n.frames any"))


def test_explain_and_compare(cli):
    assert cli("explain", "[]p -> p", "[]p => p", "--rules", "g3s4").out.startswith("derived")
    assert "not derivable" in cli("explain", "[]p -> p", "--rules", "s4").out
    assert "by □p" not in (out := cli("explain", "p -> []p", "[_ => []p]", "--rules", "s4").out) and "Cluster" in out
    assert "4: s4 valid, g3k invalid" in cli("compare", "s4", "g3k").out
    assert cli("compare", "s4", "frj").code == 2
    assert "left_box(" in cli("compile", "[]p -> p", "--rules", "s4").out


def test_pictures_draw_clusters_and_leave_out_implied_edges():
    result = frjlog.decide(GRZ, logic="s4")
    picture = ElementTree.fromstring(result.render("svg"))
    tags = [(part.tag.partition("}")[2], part.get("class")) for part in picture]
    assert (tags.count(("rect", "cluster")), tags.count(("g", "world")), tags.count(("polyline", None))) == (1, 2, 0)
    assert ("subgraph cluster0" in result.render("dot"), "->" in result.render("dot")) == (True, False)
    assert "w0 -> w0" in frjlog.decide("[]([]p -> p) -> []p", logic="k4").render("dot")
    assert "w0 does not force □(p → □p): it sees w1" in str(result)


@needs("pdflatex", "dot")
def test_every_format_compiles(tmp_path):
    texts = [GRZ, CLUSTER_ABOVE, "[]p -> [][]p"]
    results = [frjlog.decide(text, logic=logic) for text in texts for logic in modal.LOGICS]
    parts = [*results, frjlog.decide(GRZ, "s4"), rules("s4"), frjlog.classify(GRZ)]
    start = r"\documentclass{article}\usepackage{graphicx,bussproofs,amssymb,tikz,longtable}\begin{document}"
    (tmp_path / "a.tex").write_text(
        start + "".join(p.render("latex", fragment=True) for p in parts) + r"\end{document}"
    )
    ran = subprocess.run(
        ["pdflatex", "-halt-on-error", "a.tex"], cwd=tmp_path, capture_output=True, text=True, input=""
    )
    assert ran.returncode == 0, ran.stdout[-1500:]
    graphs = "".join(result.render("dot") for result in results)
    assert subprocess.run(["dot", "-Tsvg"], input=graphs.encode(), capture_output=True).stderr == b""
    assert all(result.render(format) for result in results for format in ("html", "svg", "szs"))
