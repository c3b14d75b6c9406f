"""Derivations in printed calculi, through every command and format."""

import json
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import DATA, PRINTED, needs, pigeons, rules, sample, some

import frjlog
from frjlog.logic.formula import Builder
from frjlog.logic.kripke import Rejected
from frjlog.sequents import checker

SEQUENTS = DATA / "sequents"
PROPOSITIONAL = [name for name in PRINTED if not rules(name)._rules.logic.modal]
GROWING = ".extends g3ip\nrule grow: Γ, A ∧ A ⇒ C --- Γ, A ⇒ C\n.drop left_and"


@pytest.mark.parametrize("guided", [False, True])
@pytest.mark.parametrize("name", [*PROPOSITIONAL, SEQUENTS / "lj.dl", SEQUENTS / "ljt.dl"], ids=lambda n: Path(n).stem)
def test_verdicts_are_those_of_the_default_rules(name, guided, monkeypatch):
    monkeypatch.setattr("frjlog.solve.printed.calculus.ALONE_BUDGET", 0)
    loaded, valid = rules(name), 0
    for text in sample(5, 30, 7):
        text = f"~~(({text}) | ~({text}))" if len(text) % 3 == 0 else text
        result = frjlog.decide(text, loaded, strategy="auto" if guided else "goal")
        assert (result.verdict, result.certified) == (
            frjlog.decide(text, rules("frj"), logic=loaded.logic).verdict,
            True,
        )
        if result.verdict == "valid":
            document, valid = result.to_dict(), valid + 1
            last = document["derivation"]["steps"][-1]
            assert (last["left"], last["right"], bool(frjlog.verify(document))) == ([], [document["goal"]], True)
    assert valid > 5


def is_g4ip_step(step, steps, table):
    """By the book, and not by our reading of the rule file."""
    left, (c,) = set(step["left"]), step["right"]
    found = [(set(steps[p]["left"]), *steps[p]["right"]) for p in step["premises"]]

    def imp(a, b):
        return table.index(["imp", a, b]) if ["imp", a, b] in table else None

    kind, *parts = table[c]
    ways = {
        "identity": [[]] * (kind == "var" and c in left),
        "weaken": [found] * (len(found) == 1 and found[0][0] <= left and found[0][1] == c),
        "right_and": [[(left, part) for part in parts]] * (kind == "and"),
        "right_imp": [[(left | {parts[0]}, parts[1])]] if kind == "imp" else [],
        **{f"right_or_{n}": [[(left, parts[i])]] if kind == "or" else [] for i, n in enumerate(("first", "second"))},
    }
    for f in left:
        rest, (kind, a, b) = left - {f}, [*table[f], None, None][:3]
        inner, x, y = [*table[a], None, None][:3] if kind == "imp" else ("", None, None)
        name, premises = {
            ("false", ""): ("left_false", []),
            ("and", ""): ("left_and", [(rest | {a, b}, c)]),
            ("or", ""): ("left_or", [(rest | {a}, c), (rest | {b}, c)]),
            ("imp", "var"): ("left_imp_atom" * (a in left), [(rest | {b}, c)]),
            ("imp", "and"): ("left_imp_and", [(rest | {imp(x, imp(y, b))}, c)]),
            ("imp", "or"): ("left_imp_or", [(rest | {imp(x, b), imp(y, b)}, c)]),
            ("imp", "imp"): ("left_imp_imp", [(rest | {x, imp(y, b)}, y), (rest | {b}, c)]),
        }.get((kind, inner), ("", []))
        ways.setdefault(name, []).append(premises)
    return found in ways[step["rule"]]


def test_each_step_of_the_json_is_an_exact_instance():
    used = set()
    for text in [pigeons(3), *(f"~~(({text}) | ~({text}))" for text in sample(6, 25, 6))]:
        document = frjlog.decide(text, rules("g4ip")).to_dict()
        steps = document["derivation"]["steps"]
        assert all(is_g4ip_step(step, steps, document["formulas"]) for step in steps), text
        used |= {step["rule"] for step in steps}
    assert len(used) >= 12
    assert "weaken" in used


def test_the_step_checker_rejects_what_is_no_instance(monkeypatch):
    seen = []
    monkeypatch.setattr("frjlog.solve.printed.backwards.check_derivation", lambda *arguments: seen.append(arguments))
    frjlog.decide("~~(p | ~p)", rules("gbu"))
    ((table, steps, substitutions),) = seen
    checker.check_derivation(Builder(table.view), steps, substitutions)
    for n, step in enumerate(steps):
        left, right = step.sequent.zones
        others = [s.clause for s in steps if s.clause != step.clause and len(s.premises) != len(step.premises)]
        for wrong in (
            step._replace(sequent=step.sequent._replace(zones=(left ^ {0}, right))),
            step._replace(sequent=step.sequent._replace(kind=step.sequent.kind._replace(tag="x"))),
            step._replace(premises=(*step.premises, n)),
            step._replace(clause=others[0]),
        ):
            with pytest.raises((Rejected, KeyError)):
                checker.check_derivation(table, [*steps[:n], wrong, *steps[n + 1 :]], substitutions)


def test_the_shortcut_is_not_what_makes_rules_incomplete(rule_file):
    """The first rule is invertible, and leads to a sequent that no rule concludes."""
    path = rule_file(
        ".extends g3ip\nrule identity: --- Γ, p ⇒ p\nrule dead: Γ, A, B ⇒_x C --- Γ, A ∧ B ⇒ C\n.drop left_and\n"
        "rule later: Γ, A, B ⇒ C --- Γ, A ∧ B ⇒ C"
    )
    assert frjlog.decide("p & q -> q", path, strategy="goal").verdict == "valid"


def test_a_calculus_that_does_not_terminate(cli, rule_file):
    code, out, _ = cli("decide", "p -> q", "--rules", rule_file(GROWING), "--strategy", "goal", "--timeout", "0.5")
    assert (code, "The rule grow (" in out, "keeps making larger formulas" in out) == (3, True, True)
    assert frjlog.decide("p -> q | p", rule_file(GROWING), strategy="goal").verdict == "valid"


def test_cut_ranges_over_subformulas_and_says_so(rule_file):
    path = rule_file(".extends g3ip\n.drop left_imp\nrule mp: --- Γ, A, A → B ⇒ B\nrule cut: Γ ⇒ A  Γ, A ⇒ C --- Γ ⇒ C")
    result = frjlog.decide("p -> (p -> q) -> (q -> r) -> r", path)
    assert (result.verdict, "In cut, a letter that only the premises have" in str(result)) == ("valid", True)


def test_rules_for_ipl_run_under_instances():
    document = frjlog.decide("~a | ~~a", rules("g4ip"), logic="lc").to_dict()
    assert (bool(frjlog.verify(document)), document["by_rules"]) == (True, True)
    assert document["formulas"][document["derivation"]["steps"][-1]["right"][0]][0] == "imp"


def test_no_derivation_is_too_deep():
    chain = "p0 & " + " & ".join(f"(p{i} -> p{i + 1})" for i in range(600)) + " -> p600"
    assert "Derivation in g4ip: 1," in str(frjlog.decide(chain, rules("g4ip"), strategy="goal"))


@pytest.mark.parametrize(
    "command",
    ["saturate p", "compile p", "decide p --engine pydatalog", "decide p --strategy saturate",
     "decide p --strategy clauses", "decide p --trace", "explain p --engine pydatalog"],
)  # fmt: skip
def test_what_makes_no_sense_is_refused_with_the_reason(cli, command):
    code, _, err = cli(*command.split(), "--rules", "g3ip")
    assert (code, "g3ip has printed rules, which are searched backwards" in err) == (2, True)


def test_explain(cli):
    assert "── L⊃\n" in cli("explain", "p", "p -> q, p => q", "--rules", "gbu").out
    out = cli("explain", "p", "p & q =>_i p | r", "--rules", "gbu").out
    assert ("not derivable: p ∧ q ⇒_i p ∨ r" in out, "but for the premise  p ∧ q ⇒_i p  (" in out) == (True, True)
    assert "Rightly so" in cli("explain", "p | ~p", "--rules", "g3ip").out
    assert "write Γ => Δ or Γ =>_i Δ" in cli("explain", "p", "p ; q => p", "--rules", "gbu").err
    Path("strict.dl").write_text(".extends gbu\n.drop right_in")
    (failure,) = json.loads(cli("explain", "p", "p => p -> p & p", "--rules", "strict.dl", "--format", "json").out)[
        "failures"
    ]
    assert (failure["rule"], failure["fails"]) == ("right_notin", "A not in closure(Ψ)")


def test_compare_counts_sequents_and_steps_beside_a_forward_calculus():
    with ThreadPoolExecutor(1) as executor:
        found = frjlog.compare(["g4ip", "frj", "g3cp"], "~~p -> p", executor=executor)
        rows = frjlog.batch(["p -> p"], "g3ip", executor=executor).rows
    assert [(row["verdict"], bool(row["visited"]), row["steps"]) for row in found.rows] == [
        ("invalid", True, None),
        ("invalid", False, 6),
        ("valid", True, 5),
    ]
    assert ("visited  steps" in str(found), rows[0]["visited"], rows[0]["steps"]) == (True, 2, 2)


def test_every_format_has_the_users_labels_and_signs(rule_file):
    path = rule_file('rule i "<b>Id</b>": --- Γ, p ⊢ p\nrule r "R$": Γ, A ⊢ B --- Γ ⊢ A ⊃ B')
    result = frjlog.decide("p -> p", path)
    assert str(result).splitlines()[-4:] == ["   ───── <b>Id</b>", "   p ⊢ p", "  ─────── R$", "  ⊢ p ⊃ p"]
    assert r"\RightLabel{\scriptsize R\$}\UnaryInfC{$\vdash p \supset p$}" in result.render("latex")
    for page in (
        result.render("html"),
        result._repr_html_(),
        result.render("svg"),
        frjlog.load_rules(path).render("html"),
    ):
        assert ("<b>Id" in page, "Id" in page) == (False, True)


def test_a_new_file_has_its_parents_rules_in_comments(cli):
    cli("rules", "new", "mine", "--from", "sonobe")
    uncommented = Path("mine.dl").read_text("utf-8").partition("NAME\n")[2].replace("% ", "")
    Path("copy.dl").write_text(f".frames linear\n{uncommented}", "utf-8")
    assert str(frjlog.load_rules("copy.dl")).count("rule ") == 8


@needs("pdflatex")
@pytest.mark.parametrize("name", some(sorted(PRINTED, key=lambda name: name != "sonobe"), 20))
def test_latex_compiles(name, tmp_path):
    goal = "(p -> q | r) | (q -> p | r) | (r -> p) | ~~(s | ~s) & (p -> p)"
    parts = [rules(name), frjlog.decide(goal, rules(name)), frjlog.audit(rules(name), count=1)]
    body = "".join(part.render("latex", fragment=True) for part in parts)
    start = r"\documentclass{article}\usepackage{graphicx,bussproofs,amssymb,tikz}\begin{document}"
    (tmp_path / "a.tex").write_text(start + body + r"\end{document}")
    ran = subprocess.run(
        ["pdflatex", "-halt-on-error", "a.tex"], cwd=tmp_path, capture_output=True, text=True, input=""
    )
    assert ran.returncode == 0, ran.stdout[-1500:]


def test_natural_deduction_finds_derivations_of_subformulas(rule_file):
    path = rule_file(
        """
        rule assumption: --- Γ, A ⊢ A
        rule and_i: Γ ⊢ A   Γ ⊢ B --- Γ ⊢ A ∧ B
        rule and_e1: Γ ⊢ A ∧ B --- Γ ⊢ A
        rule and_e2: Γ ⊢ A ∧ B --- Γ ⊢ B
        rule imp_i: Γ, A ⊢ B --- Γ ⊢ A → B
        rule imp_e: Γ ⊢ A → B   Γ ⊢ A --- Γ ⊢ B
        """
    )
    result = frjlog.decide("p & q -> q & p", path, strategy="goal")
    used = {step["rule"] for step in result.to_dict()["derivation"]["steps"]}
    assert (result.verdict, used) == ("valid", {"assumption", "and_i", "and_e1", "and_e2", "imp_i"})
