"""Proofs about rules, and audits of printed calculi."""

import random
from pathlib import Path

import pytest
from mutation import audited_mutants
from support import DATA, PRINTED, is_valid, rules, slow, some

import frjlog
from frjlog.logic.formula import Builder
from frjlog.render.json.result import formulas
from frjlog.sequents.checker import instance
from frjlog.sequents.proofs import as_formula
from frjlog.sequents.rules import Substitution

SEQUENTS = DATA / "sequents"


def audited(path, count=1):
    return frjlog.audit(path, count=count, timeout=0).to_dict()


@pytest.mark.parametrize(
    ("name", "not_invertible"),
    [
        ("g3ip", {"right_or_first": [False], "right_or_second": [False], "left_imp": [False, True]}),
        ("g4ip", {"right_or_first": [False], "right_or_second": [False], "left_imp_imp": [False, True]}),
        ("maehara", {"right_imp": [False]}),
        ("g3cp", {}),
        ("sonobe", {"right_imp": [False]}),
    ],
)
def test_soundness_and_invertibility_are_the_textbooks(name, not_invertible):
    for path in (name, SEQUENTS / f"{name}.dl"):
        report = audited(path)
        assert {entry["sound"] for entry in report["by_rule"]} == {True}
        assert {e["rule"]: e["invertible"] for e in report["by_rule"] if not all(e["invertible"])} == not_invertible
        assert all(map(frjlog.verify, report["certificates"].values()))


@pytest.mark.parametrize(
    "name", some([*PRINTED, SEQUENTS / "gbu.dl", SEQUENTS / "lj.dl", SEQUENTS / "ljt.dl"], 20), ids=str
)
def test_right_calculi_have_no_finding(name):
    report = audited(rules(name), 700)
    assert (report["findings"], report["inconclusive"], {e["sound"] for e in report["by_rule"]}) == ([], False, {True})


@pytest.mark.parametrize(
    ("name", "rule", "line", "formula"),
    [
        ("g4ip-swapped", "left_imp_imp", 4, "~~~p"),
        ("maehara-keeps-delta", "right_imp", 4, "p | ~p"),
        ("harrop", "harrop_in_context", 10, "(~a -> b | c) -> (~a -> b) | (~a -> c)"),
    ],
)
def test_an_unsound_rule_is_a_finding(name, rule, line, formula):
    report = audited(SEQUENTS / f"{name}.dl", 400)
    (finding,) = report["findings"]
    assert (finding["kind"], finding["rule"], finding["cause"][0]["line"], finding["formula"]) == (
        "unsound",
        rule,
        line,
        formula,
    )
    doubtful = {entry["rule"]: entry["sound"] for entry in report["by_rule"] if not entry["sound"]}
    assert doubtful == {rule: False} | ({"harrop": None} if name == "harrop" else {})
    *premises, conclusion = (each for key, each in report["certificates"].items() if key.startswith(f"{rule}.sound."))
    assert [frjlog.verify(each).verdict for each in (*premises, conclusion)] == [*["valid"] * len(premises), "invalid"]
    assert frjlog.decide(formula, SEQUENTS / f"{name}.dl").reason == "unsound"


def test_the_stuck_sequent_and_its_cause():
    (finding,) = audited(SEQUENTS / "g3ip-no-repeat.dl", 700)["findings"]
    assert (finding["kind"], finding["formula"], finding["missing"]) == ("incomplete", "~~(p | ~p)", "¬(p ∨ ¬p) ⇒ ⊥")
    assert [edit["line"] for edit in finding["cause"]] == [4]


def test_a_rule_that_is_lacking(rule_file):
    (finding,) = audited(rule_file(".extends g4ip\n.drop left_imp_and"), 700)["findings"]
    assert (finding["cause"][0]["drop"]["line"], " ∧ " in finding["missing"]) == (2, True)


def test_a_for_rule_without_its_condition_proves_anything(rule_file):
    path = rule_file(".extends sonobe\nrule right_imp: for A → B in Σ: Γ, A ⇒ B, Σ --- Γ ⇒ Σ, Δ")
    assert audited(path)["findings"][0]["witness"] == ["⇒"]
    assert "checked for up to 4 premises, and that is all" in str(frjlog.audit("sonobe", count=1))
    unsound = frjlog.load_rules(text=".extends sonobe\nrule right_imp: for A → B in Σ: Γ, A ⇒ B --- Γ ⇒ Σ, Δ")
    assert "*" not in str(frjlog.audit(unsound, count=1))
    beyond = rule_file(".extends sonobe\nrule more: for A → B in Σ: Γ ⇒ A → A --- Γ ⇒ Σ, Δ if 4 < size(Σ)")
    assert audited(beyond)["by_rule"][-1]["sound"] is None


def test_proofs_are_in_the_logic_of_the_file(rule_file):
    rule = "rule wem: Γ, ¬A ⇒ C    Γ, ¬¬A ⇒ C --- Γ ⇒ C"
    logics = ["", ".frames one-final", ".axiom (p -> q) | (q -> p)", ".frames minimal"]
    sound = [[e["sound"] for e in audited(rule_file(f".extends g3ip\n{logic}\n{rule}"))["by_rule"]] for logic in logics]
    assert [(each[1], each[-1]) for each in sound] == [(True, False), (True, True), (True, True), (False, False)]


def test_a_context_on_both_sides_has_no_proof(rule_file):
    """With one atom for Γ this would hold, but not for the empty set."""
    assert audited(rule_file("rule r: Γ ⇒ Γ --- Γ, A ⇒ A"))["by_rule"] == [
        {"rule": "r", "sound": None, "invertible": [False]}
    ]


def test_certificates_are_saved_for_verify(cli):
    assert cli("audit", "g3ip", "--count", "1", "--certificates", "proofs").code == 0
    files = sorted(Path("proofs").iterdir())
    assert (len(files), {cli("verify", file).code for file in files}) == (22, {0})
    assert cli("audit", "frj", "--certificates", "proofs").code == 2


def has_unsound_instance(rule, frames, chance):
    """By brute force over small frames, on random instances."""
    builder = Builder()
    p, q, make, neg = builder.var("p"), builder.var("q"), builder.make, builder.neg
    pool = [p, q, builder.false(), builder.true(), neg(p), make("or", p, q), make("imp", p, q), make("imp", q, p)]
    pool += [builder.box(p), builder.diamond(q)] * ("modal" in frames or "reflexive" in frames)
    for _ in range(25):
        letters = {x: chance.choice(pool[:2] if rule.is_atomic(x) else pool) for x in rule.table.names}
        contexts = {}
        for _, (name, _) in rule.conclusion.contexts():
            shape = rule.shapes().get(name)
            members = [chance.choice(pool) for _ in range(chance.randrange(3))]
            if shape is not None:
                members = [
                    builder.add(rule.table.at(shape), {x: chance.choice(pool) for x in letters}) for _ in members
                ]
            contexts[name] = frozenset(members)
        fixed = {x: f for x, f in letters.items() if x in rule.bound_letters() or x in rule.free_letters()}
        if sequents := instance(builder, rule, Substitution(fixed, contexts)):
            *premises, conclusion = (formulas(builder.formula(as_formula(builder, each))) for each in sequents)
            if not is_valid(conclusion, frames) and all(is_valid(premise, frames) for premise in premises):
                return True
    return False


@pytest.mark.parametrize("name", [pytest.param(name, marks=[slow] * (name != "g3cp")) for name in PRINTED])
def test_mutants_are_named_and_none_that_is_called_sound_has_an_unsound_instance(name, tmp_path):
    chance, found = random.Random(1), {True: 0, False: 0, None: 0}
    brute = 0
    for rule, loaded, sound, findings in audited_mutants(name, tmp_path):
        assert all(value for other, value in sound.items() if other != rule)
        assert [finding["rule"] for finding in findings if finding["witness"]] == [rule] * (sound[rule] is False)
        found[sound[rule]] += 1
        mutated = next(s.rule for s in loaded._rules.program.printed if s.name == rule)
        if sound[rule] or brute < 3:
            unsound = has_unsound_instance(mutated, loaded.frames, chance)
            assert not (unsound and sound[rule]), str(loaded)
            brute += unsound
    assert (brute, min(found[True], found[False]) > 10 * found[None]) == (3, True)
