"""Whole files of Coq, Lean and Isabelle; tables, numbered lists and compressed files."""

import gzip
import json
import lzma
import re
import subprocess
from pathlib import Path

import pytest
from support import lines_of, needs

import frjlog
from frjlog import InputError, parse
from frjlog.lab.problems import collect


def read(tmp_path, name, text, column=None):
    """By the name of each row after the file's: its formula, or its error."""
    (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    found = {}
    for problem in collect([tmp_path / name], "auto", column).problems:
        key = problem.name.partition(name)[2].lstrip(":")
        try:
            found[key] = frjlog.Formula(problem.read()[0].formula).render("ascii")
        except InputError as error:
            found[key] = "error: " + str(error).partition("error: ")[2].partition("\n")[0]
    return found


COQ = """Require Import Decidable.
Definition stable (X : Prop) := ~ ~ X -> X.
Definition both := fun X Y : Prop => X /\\ Y.
Definition ident := forall P : Prop, P -> P.
Section One.
  Variables (A B : Prop) (n : nat).
  Hypothesis ab : A -> B.
  Lemma first : ~ B -> ~ A. (* Lemma hidden : (* x *) False. *)
  Proof. intros nb a. { apply nb. - auto. } Qed.
  Section Two.
    Context {C : Prop}.
    Hypothesis c : C.
    Theorem second (a : A) : both B (stable C).
    Proof. unfold both, stable. tauto. Qed.
  End Two.
  Lemma arithmetic : n = n. Proof. reflexivity. Qed.
End One.
#[local] Lemma third (A B : Prop) : decidable A -> or (not A) (iff A A).
Proof. unfold decidable. tauto. Qed.
Example fourth : ident. Proof. intros P p. exact p. Qed.
Goal forall P : Prop, ~ P -> (forall Q : Prop, P -> Q). Proof. tauto. Qed.
Fact fifth : forall (A : Prop) (A : Prop), A -> A.
Proof. auto. Qed.
"""


def test_a_coq_file(tmp_path):
    assert read(tmp_path, "a.v", COQ) == {
        "8:first": "(A -> B) -> ~B -> ~A",
        "13:second": "(A -> B) -> C -> A -> B & (~~C -> C)",
        "16:arithmetic": "error: n is not of type Prop",
        "18:third": "A | ~A -> ~A | ((A -> A) & (A -> A))",
        "20:fourth": "P -> P",
        "21": "~P -> P -> Q",
        "22:fifth": "A -> A",
    }


@needs("coqc")
def test_coq_gives_each_lemma_the_type_of_the_exported_term(tmp_path):
    """Coq puts each hypothesis where its section has it, so those may have to be moved past a quantifier."""
    cases = lines_of("misread.jsonl") + lines_of("files-and-types.jsonl")
    texts = [COQ, *(case["text"] for case in cases if case.get("file", "").endswith(".v"))]
    fitted = 0
    for n, text in enumerate(texts):
        text = re.sub(r"\bGoal ", "Lemma unnamed : ", text)
        (path := tmp_path / f"sheet{n}.v").write_text(text)
        checks = []
        for problem in collect([path], "auto").problems:
            if not isinstance(reading := problem.given, InputError):
                result = frjlog.decide(frjlog.Formula(reading.formula, reading))
                if result.verdict == "valid":
                    own = f"ltac:(let t := type of (@{reading.name}) in exact t)"
                    proof = "first [exact goal | intros; eapply goal; eassumption]"
                    fits = f"Lemma fits : {own}.\nProof. {proof}. Qed."
                    checks.append(f"Module M{len(checks)}.\n{result.render('coq')}{fits}\nEnd M{len(checks)}.")
        path.write_text("\n".join([text, *checks]))
        ran = subprocess.run(["coqc", path.name], cwd=tmp_path, capture_output=True, text=True, check=False)
        assert ran.returncode == 0, ran.stderr
        fitted += len(checks)
    assert fitted == 9


def test_a_forgotten_full_stop_loses_no_theorem(tmp_path):
    assert read(tmp_path, "a.v", "Goal A.\nAbort\nGoal B.") == {"1": "A", "3": "B"}
    assert read(tmp_path, "a.v", "Section S. Hypothesis h : A.\nGoal A. Qed\nEnd S.\nGoal A.") == {
        "2": "A -> A",
        "4": "A",
    }


def test_a_lean_file(tmp_path):
    text = """import Mathlib.Tactic
namespace Week
variable {p q : Prop} (r : Prop) (n : Nat) [Inhabited Nat]
def twice := r ∧ r
def hidden := p
abbrev Big : Prop := 3 > 2
@[simp, norm_cast]
private theorem a (h : twice q) : q := by
  open Classical in exact h.1 -- theorem no : False
lemma old : p → p :=
begin
  intro h, exact h
end
section
  variable (p : Prop) (h : p)
  variable (p : Prop)
  example : p := sorry
end
variable (k : q) in
theorem b : q := k
theorem c : (s : Prop) → s → q := sorry
theorem d : Big := sorry
theorem e : hidden := sorry
theorem f (h : p) : h := sorry
theorem g : And p (Not q) → p
  | ⟨h, _⟩ => h
end Week
#check "theorem z : False"
"""
    defined = "defined, but not as a propositional formula: frjlog reads only propositional formulas"
    assert read(tmp_path, "a.lean", text) == {
        "8:a": "q & q -> q",
        "10:old": "p -> p",
        "17": "p -> p2",
        "20:b": "q -> q",
        "21:c": "s -> q",
        "22:d": f"error: Big is {defined}",
        "23:e": f"error: hidden is {defined}",
        "24:f": "error: h is a proof, and no proposition",
        "25:g": "p & ~q -> p",
    }


def test_a_notation_of_the_file_does_not_pass_for_the_usual_connective(tmp_path):
    coq = """Module Own. Notation "A /\\ B" := (or A B).
Goal A /\\ B -> A.
Goal A \\/ B.
End Own.
Goal A /\\ B.
Notation "~~ b" := b (at level 35). Notation "'Never'" := False. Notation "x - y" := x.
Goal ~~ A.
Goal ~ ~ A -> A.
Goal Never.
Import Own.
Goal A /\\ B.
"""
    lean = """section
local infixr:30 " ∨ " => And
example : p → p ∨ q := sorry
end
example : p ∨ q := sorry
namespace Own
prefix `¬`:40 := id
end Own
example : ¬ p := sorry
"""
    own = "error: {} is given a meaning of its own by a notation of this file, and notations are not read".format
    rows = [own("/\\"), "A | B", "A & B", own("~~"), "~~A -> A", own("Never"), own("/\\")]
    assert list(read(tmp_path, "a.v", coq).values()) == rows
    assert read(tmp_path, "a.lean", lean) == {"3": own("∨"), "5": "p | q", "9": own("¬")}


def test_a_warning_about_a_section_is_printed_once(cli):
    Path("a.v").write_text("Axiom a : A.\nGoal A.\nGoal B.\nAxiom b : B.\nGoal B.")
    err = cli("batch", "a.v").err
    assert (err.count("this axiom is taken"), err.count("^")) == (2, 2)


def test_a_theory_of_isabelle_under_any_name(tmp_path):
    text = """theory T imports Main
begin
definition d :: bool where "d = True"
lemma a: "P ⟶ P"
  apply simp
  done
lemma "d ∨ ¬ d" oops
lemma b: fixes P assumes "P" shows "⋀P. P" sorry
end"""
    rows = {"4:a": "P -> P", "7": "error: d is defined in the theory, and definitions are not read", "8:b": "P -> P2"}
    assert read(tmp_path, "T.thy", text) == read(tmp_path, "T.txt", text) == rows


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("Lemma l (h : A) (A : Prop) : A.", "A -> A2"),
        ("Variable A : Prop. Hypothesis h : A. Lemma l (A A2 : Prop) : A \\/ A2.", "A -> A3 | A2"),
        ("Lemma l A B : A -> B.", "A -> B"),
        ("Goal forall P : Prop, ~ P -> (forall Q : Prop, P -> Q).", "~P -> P -> Q"),
        ("Goal forall P : Prop, (P -> P) -> P <-> P -> forall P : Prop, P.", "(P -> P) -> (P <-> P) -> P2"),
        ("example : p → (∀ p : Prop, p → (∀ p : Prop, p)) := sorry", "p -> p2 -> p3"),
        ("val map : 'a option -> f:('a -> 'b) -> 'b option", "true | a -> (a -> b) -> true | b"),
        ("theorem t (p : Prop) (h : p) (p : Prop) (k : p) : ∀ {p : Prop}, p := sorry", "p -> p2 -> p3"),
        ('lemma "P⇩1⇩2 ⟶ P⇩12 ⟶ P\\<^sub>12"', "P_12 -> P_12_2 -> P_12_2"),
        ('lemma "a = b ⟹ b = c ⟹ ¬ c"', "(a <-> b) -> (b <-> c) -> ~c"),
    ],
)
def test_names_have_their_scope(text, meaning):
    assert parse(text) == parse(meaning)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Lemma l (A : Prop) (A : A) : A.", "A is a proof"),
        ("Variable X : Type. Lemma l (x : X) : X.", "not over Prop"),
        ("Goal A -> (forall B : Prop, B) -> A.", "quantifier"),
        ("Goal A -> A /\\ forall B : Prop, B.", "quantifier"),
        ("Goal A <-> forall B : Prop, B.", "quantifier"),
        ("example : p ↔ q → ∀ r : Prop, r := sorry", "quantifier"),
        ("example : p → q ↔ q → ∀ r : Prop, r := sorry", "quantifier"),
        ("val f : ?x:'a -> 'a", "found '[?]'"),
        ("Goal nat -> nat.", "nat is a type"),
        ("theorem t (x : ℤ) : p := sorry", "not over Prop"),
        ('lemma "a = b ⟹ b = a"', "of type bool"),
        ('lemma "a ≡ a"', "of type bool"),
        ("Definition d (A B : Prop) := A. Goal d False.", "expected a formula"),
        ("p cnf 2 1 7\n1 2 0", "line of its own"),
        ("f :: Int -> a", "constructor Int is unknown"),
        ("f :: [a] -> a", "of lists"),
        ("f :: (Eq a, Ord b) => a -> b", r"constraint \(Eq a, Ord b\)"),
        ("f :: (forall a. a) -> b", "quantifier"),
        ("f :: Either a -> a", "takes 2 arguments"),
        ("val f : 'a list -> 'a", "constructor list is unknown"),
        ("f : {A : Set} → ℕ → A", "constructor ℕ is unknown"),
        (r"p \oplus q", "exclusive"),
        ("p xor q", "exclusive"),
    ],
)
def test_what_is_no_proposition_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("variable (p : Prop) (h : p)\nexample : p := h", "versions of Lean differ"),
        ("Hypothesis c : forall P : Prop, ~ ~ P -> P. Goal A \\/ ~ A.", "left out"),
        ("p → q ⟶ r", "a sequent's arrow"),
        ("p % q", "% starts a comment"),
        ("$!A$", "! is read as not"),
        ("A ⊃ B ⊃ A", None),
        ("(A ⊃ B) → A ⊃ B", None),
        ("!p | p", None),
        ("p | ~p % not valid", None),
        ("% q & r\np -> p % I", None),
        ("cnf(a, axiom, u). cnf(b, negated_conjecture, ~ u).", None),
    ],
)
def test_what_is_doubtful_gets_a_warning_and_nothing_else(text, warning):
    assert [warning in each for each in frjlog.decide(text).warnings] == ([True] if warning else [])


@pytest.mark.parametrize(
    ("notation", "text", "meaning"),
    [
        ("haskell", "(a, b, c) -> Not a -- why", "a & (b & c) -> ~a"),
        ("auto", "f :: a\n  -> Maybe Void\nf _ = Nothing", "a -> true | false"),
        ("auto", "val f : 'a 'b. ('a, 'b) Either.t option -> unit = <fun>", "true | (a | b) -> true"),
        ("ocaml", "'a * 'b -> empty", "~(a & b)"),
        ("agda", "{A B : Set} → (x y : A) → ¬ ¬ A × B ⊎ ⊥ → ⊤", "A -> A -> ~~A & B | false -> true"),
    ],
)
def test_types(notation, text, meaning):
    assert parse(text, notation=notation) == parse(meaning)


@pytest.mark.parametrize(
    ("name", "text", "rows"),
    [
        (
            "a.csv",
            '\ufeffMy study;;\r\n Name ;FORMULA;note\r\nx;p;\r\n;;\r\n;"p |\nq";z\r\n',
            {"3:x": "p", "5": "p | q"},
        ),
        ("a.tsv", "formula\tname\np, q |- p\tx\n", {"2:x": "p & q -> p"}),
        ("a.csv", 'Formula\np, q |- p\n"q, p |- p"\n', {"2": "p & q -> p", "3": "q & p -> p"}),
        ("a.txt", "formula\np\nq\n", {"2": "p", "3": "q"}),
        ("a.csv", "p\np -> q\n", {"1": "p", "2": "p -> q"}),
        ("a.csv", "id,text\n1,p\n", {"": "error: there is no column 'formula'; choose with --column among: id, text"}),
        (
            "a.csv",
            "formula,name\np, q |- p,x\n",
            {"2:q |- p": "error: the row has more cells than the header; put a formula with ',' in quotes"},
        ),
        ("a.txt", "1.2 p\n(iv) (q)\nb) ~q\n(c) -> d\n- r\n", {"1": "p", "2": "q", "3": "~q", "4": "c -> d", "5": "r"}),
        ("a.txt.gz", gzip.compress(b"p\nq\n"), {"1": "p", "2": "q"}),
        ("a.cnf.xz", lzma.compress(b"p cnf 1 1\n1 0\n"), {"": "~x1"}),
        (
            "a.p.gz",
            gzip.compress(b" " * 2**26 + b"p", 1),
            {"": "error: the text is larger than 64 MB, which is the limit"},
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 9 else "",
)
def test_tables_and_lists(tmp_path, name, text, rows):
    assert read(tmp_path, name, text) == rows


def test_a_damaged_archive(tmp_path):
    assert "damaged or cut short" in read(tmp_path, "a.p.gz", gzip.compress(b"p" * 99)[:-9])[""]


def test_a_table_says_what_is_expected_in_the_logic_that_is_asked(cli):
    Path("t.csv").write_text("Text,Expected\n(p -> q) | (q -> p),Invalid\n")
    assert [cli("batch", "t.csv", "--column", "text", "--logic", logic).code for logic in ("kc", "lc")] == [0, 1]


def test_folders_are_searched_and_decide_points_to_batch(cli):
    code, out, err = cli("batch", "examples", "--format", "jsonl")
    verdicts = {row["problem"]: row["verdict"] for row in map(json.loads, out.splitlines())}
    assert (code, verdicts["examples/sheet.lean:8:not_and_split"]) == (0, "invalid")
    code, _, err = cli("decide", "-f", "examples/sheet.lean")
    assert (code, "sheet.lean:8:1: error: a second theorem; frjlog batch" in err) == (2, True)


def test_a_row_from_before_theorems_had_names_gives_way(cli):
    Path("one.v").write_text("Lemma l : A -> A.")
    Path("rows.jsonl").write_text('{"problem": "one.v", "family": "one", "rules": "frj", "verdict": "valid"}\n')
    assert cli("batch", "one.v", "-o", "rows.jsonl", "--resume").code == 0
    (row,) = map(json.loads, Path("rows.jsonl").read_text().splitlines())
    assert (row["problem"], row["formula"]) == ("one.v:1:l", "A -> A")


def test_a_long_formula_is_left_out_of_its_row():
    rows = frjlog.batch([" & ".join(["p"] * n) + "pp"[: n % 2] for n in (250, 251)]).rows
    assert [len(row["formula"]) for row in rows] == [997, 0]


def test_hints_for_logics_and_for_souffle(rule_file):
    for name, holds, fails in (("bc3", "g4", "lc"), ("btw2", "bw2", "ipl")):
        with pytest.raises(InputError, match="write --axiom") as error:
            frjlog.decide("p", logic=name)
        axiom = re.search("--axiom '(.*)'", str(error.value))[1]
        assert [frjlog.decide(axiom, logic=logic).verdict for logic in (holds, fails)] == ["valid", "invalid"]
    with pytest.raises(InputError, match="'btree' is a qualifier of Soufflé's"):
        frjlog.load_rules(rule_file(".extends frj\n.decl r(a: formula) btree\nr(A) :- goal(A)."))
