"""The notation of printed rules."""

import pytest
from support import DATA, PRINTED, rules

import frjlog


def shape(rule_file, text):
    """Each sequent of the last rule as the number of items in each zone, the conclusion last."""
    rule = frjlog.load_rules(rule_file(text))._rules.program.printed[-1].rule
    return [[len(zone) for zone in pattern.zones] for pattern in (*(p for p, _ in rule.premises), rule.conclusion)]


@pytest.mark.parametrize(
    ("text", "sequents"),
    [
        ("Γ, A → B ⇒ A Γ, B ⇒ C ─── Γ, A → B ⇒ C", [[2, 1], [2, 1], [2, 1]]),
        (r"\Gamma |- A; \Gamma |- ~B --- \Gamma |- A /\ ~B.", [[1, 1], [1, 1], [1, 1]]),
        ("Γ ⇒ A ¬B, Γ ⇒ C --- Γ ⇒ C", [[1, 1], [2, 1], [1, 1]]),
        ("A ⇒     B ⇒ --- A ∨ B ⇒", [[1, 0], [1, 0], [1, 0]]),
        ("⇒ A     ⇒ B --- ⇒ A ∧ B", [[0, 1], [0, 1], [0, 1]]),
        ("⇒ A\n⇒ B --- ∅ ⇒ A ∧ B", [[0, 1], [0, 1], [0, 1]]),
        ("A ⇒ · B ⇒ · --- A ∨ B ⇒ ·", [[1, 0], [1, 0], [1, 0]]),
        ("Γ1 => φ % why\n Γ' ; ψ =>_f χ --- Γ1, Γ' ; φ -> ψ =>_f χ", [[1, 1], [1, 1, 1], [2, 1, 1]]),
        ("for A → B in Σ: Γ, A ⇒ B, Σ --- Γ ⇒ Σ, Δ if Σ != {}, size(Σ) <= 2", [[2, 2], [1, 2]]),
    ],
)
def test_where_a_premise_ends(rule_file, text, sequents):
    assert shape(rule_file, f"rule i: --- p ⇒ p\nrule r: {text}") == sequents


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("rule r: ⇒ A ⇒ B --- ⇒ A", "1:11: error: this may end one premise or begin the next; write ·"),
        ("rule r: Γ, ⇒ A --- Γ ⇒ A", "1:12: error: expected a formula or a context, found '⇒'"),
        ("rule r: --- Γ ⇒ (A ∧ B", r"1:23: error: expected a connective or '\)', found the end"),
        ("rule r: Γ ⇒ A", "a rule has one line of three or more -"),
        ("rule r: Γ ⇒ A ---", "expected the conclusion"),
        ("rule r: --- Γ A", "expected a comma, a connective, or an arrow"),
        ("rule r: Δ ⇒ A --- Γ ⇒ A", "1:9: error: the context Δ is not in the conclusion"),
        ("rule r: --- Γ, Foo ⇒ A", "1:16: error: 'Foo' is neither a context"),
        ("rule r: --- ¬Γ ⇒ A", "a context cannot stand under this connective"),
        ("rule r: --- Γ ⇒ A if B in Γ", "nothing binds the letter B"),
        ("rule r: --- Γ ⇒ A if Γ in A", "expected a formula"),
        ("rule r: --- G | Γ ⇒ A", "hypersequents are refused"),
        ("rule r: --- Γ ⇒ A | Δ ⇒ B", "hypersequents are refused"),
        ("rule r: --- Γ, x : A ⇒ x : A", "labels such as x : A are refused"),
        ("rule r: --- Γ ⊬ A", "⊬ is refused"),
        ("rule r --- Γ ⇒ A", "a printed rule begins  rule NAME:"),
        (".extends frj\nrule r: --- Γ, A ⇒ A", "2:6: error: a rule set has printed rules or Datalog clauses, not both"),
        ("rule r: --- Γ, □A ⇒ A", "a modality needs a modal logic"),
        ("rule r: --- Γ, A ⇒_i A", "no rule concludes a sequent with the plain arrow"),
    ],
)
def test_mistakes_are_pointed_at(rule_file, text, message):
    with pytest.raises(frjlog.InputError, match=message):
        frjlog.load_rules(rule_file(text))


def test_a_formula_written_twice_gets_a_warning_but_contraction_none(rule_file):
    (warning,) = frjlog.load_rules(rule_file("rule r: Γ, A, A ⇒ B --- Γ ⇒ A → B")).warnings
    assert ("written twice" in warning, frjlog.load_rules(DATA / "sequents" / "lj.dl").warnings) == (True, ())


@pytest.mark.parametrize("name", [*PRINTED, DATA / "sequents" / "lj.dl", DATA / "sequents" / "ljt.dl"], ids=str)
def test_flat_text_reads_back_to_the_same_rules(name, rule_file):
    def meaning(loaded):
        return [
            (rule.table, rule.premises, rule.conclusion) for rule in (s.rule for s in loaded._rules.program.printed)
        ]

    assert meaning(frjlog.load_rules(rule_file(str(rules(name))))) == meaning(rules(name))
    assert rules(name).warnings == ()
