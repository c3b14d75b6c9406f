"""Text as people publish it: Isabelle, Coq and Lean statements, LaTeX, prefix notations, TPTP."""

import json
import random
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import formulas, lines_of, needs, some

import frjlog
from frjlog import InputError, parse

SAYS = {
    "both readings": r"write \(\\neg u \\to w\) \\Rightarrow u \\lor w or \\neg u \\to \(w \\Rightarrow u \\lor w\)\n",
    "that ~ may be a space or a negation here": "1:5: error: ~ may be a space or a negation here",
    "that F is an atom here; write false": "F is an atom here; write false",
    "that Void is an atom here; write false": "Void is an atom here; write false",
    "that UvW is one atom; write |": "UvW is one atom; write |",
    "that this is one atom; use --notation polish": "use --notation polish",
}


@pytest.mark.parametrize("case", lines_of("typed.jsonl"), ids=lambda case: case["text"][:30])
def test_typed_cases(case):
    notation = case.get("notation", "auto")
    if "refused" in case:
        with pytest.raises(InputError, match=SAYS[case["refused"]]):
            parse(case["text"], notation=notation)
        return
    result = frjlog.decide(case["text"], notation=notation)
    assert result.formula == parse(case["means"])
    assert SAYS[case["warns"]] in result.warnings[0] if "warns" in case else not result.warnings
    assert f"SZS status {case.get('szs', '')}" in result.render("szs")


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("a --> b ==> c --> d ==> e --> f", "(a -> b) -> (c -> d) -> e -> f"),
        ("a ==> b ==> c -> d -> e", "a -> b -> c -> d -> e"),
        ("(a -> b) => (c => d) -> e", "(a -> b) -> (c -> d) -> e"),
        ("(a --> b ==> c) & d, e -> f |- g => h", "((a -> b) -> c) & d & (e -> f) -> g -> h"),
        ("forall P Q : Prop, P ==> Q |- P", "(P -> Q) -> P"),
        ("⋀P Q. P ⟹ Q", "P -> Q"),
        ("P ⟷ Q ⟹ Q ⟷ P", "(P <-> Q) -> (Q <-> P)"),
        (r"\<lbrakk>A; A \<Longrightarrow> B\<^sub>1\<rbrakk> \<Longrightarrow> \<phi>", "A -> (A -> B_1) -> φ"),
        ("⟦⟦A; B⟧ ⟹ C; D⟧ ⟹ ⟦E⟧ ⟹ G", "(A -> B -> C) -> D -> E -> G"),
        ('theory T imports "A/B"\nbegin\nlemma "(P ∧ Q) = (Q ∧ P)" by blast\nend', "P & Q <-> Q & P"),
        ('lemma foo [simp]: "!!P (Q::bool). ~ P = Q" (* "x" *)\n  apply (rule "y")', "~(P <-> Q)"),
        ('theorem t: fixes A B :: bool assumes a: "A" and ‹A ⟶ B› shows "B" and "A" oops', "A -> (A -> B) -> B & A"),
        ("Lemma l (A B : Prop) (f : A -> B) : ~ B -> ~ A.\nProof. tauto. Qed.", "(A -> B) -> ~B -> ~A"),
        (
            "(* a (* b *) *) Require Import A.B. Section S.\nVariables A B : Prop.\nGoal A \\/ B \\/ True.",
            "A | (B | true)",
        ),
        (
            "import A.B\nopen C\nvariable (p q : Prop)\n-- so\nexample (h₁ h₂ : p ∧ q) : q /- c -/ := h₁.2",
            "p & q -> p & q -> q",
        ),
        ("@[simp] theorem a.b {p : Prop} : ∀ q : Prop, p → q ↔ q := by\n  sorry", "(p -> q) <-> q"),
        ("forall (A B : Prop) (C : Prop), forall D : Prop, A & B & C", "A & B & C"),
        (r"$\forall A, B : \mathsf{Prop}.\ A \to B$", "A -> B"),
        ("% a test\ndecide(equiv(or(a, non(b)),\n im(a1, false))).", "a | ~b <-> ~a1"),
        ("and(a, b)", "a & b"),
        ("im -> non", "'im' -> 'non'"),
        (r"p~\to~\neg q~", "p -> ~q"),
        (r"p ~ \land ~ q", "p & q"),
        (r"{\sim}p \& \sim q", "~p & ~q"),
        (r"\text{not } p \text{ or } \mathbf{true} \land \text{$\bot$}", "~p | true & false"),
        (r"\texttt{false} \lor \textsc{True}", "false | true"),
        (r"\mathcal{A} \to \mathbf{A} \to \textit{A} \to \text{caf\'e}", "𝒜 -> 𝐀 -> A -> café"),
        (r"\left\{ p \Leftarrow q \right\} \vDash q \gets p", "(q -> p) -> p -> q"),
        (
            "\\begin{align*}\n & p \\& q \\label{a} \\\\[2pt] % a & b\n &\\quad\\to q \\nonumber\n\\end{align*}",
            "p & q -> q",
        ),
        (r"\[\begin{array}[t]{rl} p & \to q \end{array}\]", "p -> q"),
        (r"\begin{alignat}{2} p && \to {q} \end{alignat}", "p -> q"),
        (r"\begin{equation}{p} \to q.\end{equation}", "p -> q"),
        ("p -> _|_", "~p"),
        ("tff(a, type, a: $o). tff(c, conjecture, ~ a != (b & a) | $true = b).", "~~(a <-> b & a) | (true <-> b)"),
        ("fof(a, axiom, a). fof(b, conjecture, b). fof(c, question, c).", "a -> b & c"),
    ],
)
def test_meanings(text, meaning):
    assert parse(text) == parse(meaning)


@pytest.mark.parametrize(
    ("notation", "text", "meaning"),
    [
        ("coq", "forall A B, A <-> B -> not A \\/ B \\/ False.", "(A <-> B) -> ~A | (B | false)"),
        ("coq", "forall (false : Prop) (h : false), x", "'false' -> x"),
        ("coq", "im(a, b)", "a -> b"),
        ("lean", "a ∧ b ∧ ¬c ∨ d ↔ a → b", "a & (b & ~c) | d <-> (a -> b)"),
        ("isabelle", "a --> b <-> c --> d", "a -> (b <-> (c -> d))"),
        ("isabelle", "(a::bool) = b = c & (?d::bool) ≠ d ≡ e ⟹ f", "(((a <-> b) <-> c) & ~('?d' <-> d) <-> e) -> f"),
        ("polish", "E Np1 Cp_1O", "~p1 <-> (p_1 -> false)"),
        ("polish", "forall p : Prop, $CpV$.", "p -> true"),
        ("polish", "fof(a, conjecture, p).", "p"),
    ],
)
def test_meanings_in_a_system(notation, text, meaning):
    assert parse(text, notation=notation) == parse(meaning)


@pytest.mark.parametrize(
    ("notation", "text", "message"),
    [
        ("auto", "a -> b => c", r"1:8: .*write \(a -> b\) => c or a -> \(b => c\)"),
        ("auto", "x & (a --> b ⇒ c)", r"write \(a --> b\) ⇒ c or a --> \(b ⇒ c\)"),
        ("auto", "p ⊃ q . ⊃ . q", "after the final full stop"),
        ("auto", "a <- b <- c", "ambiguous"),
        ("auto", "a <= b", "<- for is implied by"),
        ("auto", r"A,~B \vdash C", "space or a negation"),
        ("auto", r"\neg p \to ~q", "space or a negation"),
        ("auto", r"\begin{aligned} p & q \end{aligned}", r"a connective is missing.*\n  \\begin{aligned} p & q"),
        ("auto", r"\begin{aligned} p", "not closed"),
        ("auto", r"\text{it rains} \to p", "is not the name of an atom"),
        ("auto", "forall x : nat, P", "quantifier"),
        ("auto", "forall P : Prop, P -> forall Q : Prop, Q", "1:23: error: forall is a quantifier"),
        ("auto", "im(a)", "im takes two operands"),
        ("auto", r"\<box> P", r"symbol \\<box> is not"),
        ("auto", "[| A; B |] --> C", "expected ⟹ after the premises"),
        ("auto", "Lemma a : A. Admitted.\nLemma b : B.", "2:1: error: a second theorem; frjlog batch"),
        ("coq", "A -> A. B.", "expected one statement"),
        ("auto", "theorem a [Inhabited p] : p ∨ ¬p", "not over Prop"),
        ("auto", "theorem a (n : Nat) : p", "not over Prop"),
        ("auto", 'lemma "A" if "B"', "expected the proof"),
        ("auto", "fof(c, conjecture, a = a).", "equation of terms"),
        ("auto", "tff(c, conjecture, a = b).", "neither side has been declared"),
        ("coq", "a <-> b <-> c", r"write \(a <-> b\) <-> c or a <-> \(b <-> c\)"),
        ("coq", "a & b", r"write /\\"),
        ("coq", "a -> false", "write False"),
        ("coq", "P x", "only propositional"),
        ("coq", "(a -> b", "not closed"),
        ("lean", "a ↔ b ↔ c", "ambiguous"),
        ("isabelle", "∀P. P ⟹ Q", "quantifier"),
        ("isabelle", "a -> b", "write ⟶"),
        ("polish", "CKpq", "expected an operand of C"),
        ("polish", "Cpqr", "1:4: .*the formula is complete"),
        ("prolog", "p", "notation must be one of"),
    ],
)
def test_refusals(notation, text, message):
    with pytest.raises(InputError, match=message):
        parse(text, notation=notation)


def test_a_tilde_in_mixed_notation_is_still_a_negation_but_gets_a_warning():
    result = frjlog.decide(r"~p \to ~(p \land q)")
    assert (result.verdict, "in LaTeX it is a space" in result.warnings[0]) == ("valid", True)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("T", "T is an atom here; write true"),
        (r"\mathbf{F} \to p", "𝐅 is an atom here; write false"),
        ("fof(a, conjecture, false => p).", "write $false"),
        ("Goal Bot -> p.", "write False"),
        ("p -> pvq", "write |"),
        ("PandQ -> P", "write &"),
        ("notP | P", "write ~"),
        ("a -> \u0430", r"different atoms: a and '\u{430}'"),
        ("p_1 -> p₁", "different atoms"),
        (r"\phi \to \varphi", "are read as one atom"),
        (r"\mathsf{A} \to A", "are read as one atom"),
        (r"\mathit{ab} \to ab", None),
        ("F -> F", None),
        ("'F' -> 'PvQ'", None),
        ("forall F : Prop, F", None),
        ("Cat -> word & even & note & t & f", None),
    ],
)
def test_doubtful_atoms(text, warning):
    warnings = frjlog.decide(text).warnings
    assert [warning in each for each in warnings] == ([True] if warning else [])


def test_every_command_passes_warnings_on(cli):
    for command in (["decide"], ["classify"], ["saturate"], ["compare", "frj", "multi", "--formula"]):
        assert "warning: F is an atom" in cli(*command, "F -> p").err
    code, out, err = cli("batch", "-", "--format", "jsonl", stdin="F -> p\nF -> F\n")
    assert (code, [bool(json.loads(row)["warning"]) for row in out.splitlines()]) == (0, [True, False])
    assert err.startswith("-:1: warning: F is an atom")
    for command in ("compile", "explain"):
        assert "header says 2 clauses" in cli(command, "p cnf 1 2\n1 0").err


def test_every_command_takes_a_notation(cli):
    for command in (["decide"], ["classify"], ["saturate"], ["compile"], ["explain"]):
        assert "p → p" in cli(*command, "Cpp", "--notation", "polish").out
    assert cli("batch", "-", "--notation", "polish", "--axiom", "ApNp", "--expect", "valid", stdin="CNNaa").code == 0
    assert " valid" in cli("compare", "frj", "multi", "--formula", "Cpp", "--notation", "polish").out


def test_szs_has_the_certificate_and_a_status_for_bad_input(cli):
    lines = cli("decide", "p | ~p", "--format", "szs", "--full").out.splitlines()
    assert lines[2:] == [
        "% SZS output start Model for formula",
        "%   w0",
        "%   └─ w1  p",
        lines[2].replace("start", "end"),
    ]
    assert "start Proof for formula\n%     1  Ax" in cli("decide", "p -> p", "--format", "szs", "--full").out
    assert cli("decide", "-f", "lost.p", "--format", "szs")[:2] == (2, "% SZS status InputError for lost\n")
    assert "CounterSat" in cli("decide", "cnf(a,axiom,p).", "--logic", "minimal", "--format", "szs").out


def test_an_include_can_select_a_declaration(tmp_path):
    (tmp_path / "a.ax").write_text("thf(t, type, a: $o). thf(x, axiom, a). thf(y, axiom, b).")
    (tmp_path / "p.p").write_text("include('a.ax', [t, x]). thf(c, conjecture, a = a).")
    assert parse(tmp_path / "p.p") == parse("a -> (a <-> a)")


@given(formulas())
def test_prefix_notations_read_what_is_written_in_them(text):
    table = frjlog.decide(text).to_dict()["formulas"]
    polish, fcube = [], []
    for kind, *parts in table:
        letter, word = {"and": ("K", "and"), "or": ("A", "or"), "imp": ("C", "im")}.get(kind, ("", ""))
        polish.append(letter + polish[parts[0]] + polish[parts[1]] if letter else "".join(parts) or "O")
        fcube.append(f"{word}({fcube[parts[0]]},{fcube[parts[1]]})" if letter else "".join(parts) or "false")
    assert parse(polish[-1], notation="polish") == parse(fcube[-1]) == parse(text)


def test_no_nesting_is_too_deep():
    n, nested = 20_000, parse("~" * 20_000 + "p")
    assert parse("~(" * n + "p" + ")" * n, notation="coq") == parse("N" * n + "p", notation="polish") == nested
    assert parse("non(" * n + "p" + ")" * n) == nested


PIECES = [
    "p",
    "(",
    ")",
    "[|",
    "|]",
    ";",
    "==>",
    "-->",
    "<->",
    "~",
    "/\\",
    '"',
    "lemma ",
    "Lemma ",
    ":",
    "Prop",
    ",",
    ".",
]
PIECES += [
    "forall ",
    "(*",
    "*)",
    ":=",
    "\\<not>",
    "\\begin{align}",
    "\\end{align}",
    "&",
    "\\to ",
    "im(",
    "C",
    "\n",
    "=",
]
PIECES += [
    "\\text{",
    "}",
    "'",
    "\\u{",
    "\\<x>",
    "assumes ",
    "shows ",
    "⋀",
    "{",
    "variable ",
    "\\'",
    "-/",
    "--",
    "/-",
    " ",
]


@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_is_read_or_refused_in_every_notation(text):
    for notation in ("auto", "coq", "lean", "isabelle", "polish"):
        try:
            formula = parse(text, notation=notation)
        except InputError as error:
            assert "error: " in str(error)
        else:
            assert parse(formula.render()) == formula


CONNECTIVES = ["/\\", "\\/"]
LARGE = " /\\ ".join(f"(A \\/ B /\\ False -> {'~ ~ ' * n}A)" for n in range(70))


@needs("coqc")
@pytest.mark.parametrize("strategy", some(["auto", "clauses"], 2))
def test_the_exported_theorem_fits_the_statement_that_was_pasted(strategy, tmp_path):
    """Coq reads each unbracketed statement itself, and must find it to be the theorem's."""
    chance, modules = random.Random(1), []
    statements = ["A -> True", "~ True -> A", "(True -> A) -> A /\\ True", LARGE]
    while len(statements) < 40:
        operands = [chance.choice(["", "", "~ "]) + chance.choice([*"ABI", *"ABI", "True", "False"]) for _ in range(7)]
        text = (
            " ".join(f"{x} {chance.choice(['->', '->', '<->', *CONNECTIVES])}" for x in operands[1:])
            + f" {operands[0]}"
        )
        # `~ False` and `True` are one formula for frjlog.
        if "<->" not in text.replace("<->", "", 1) and not ("True" in text and "False" in text):
            statements += [text] * (frjlog.decide(text, notation="coq").verdict == "valid")
    for n, text in enumerate(statements):
        statement = f"forall I unused B A : Prop, {text}"
        export = frjlog.decide(statement, notation="coq", strategy=strategy, proof="any").render("coq")
        modules.append(f"Module M{n}.\n{export}Definition fits : {statement} := goal.\nEnd M{n}.")
    (tmp_path / "fits.v").write_text("\n".join(modules))
    ran = subprocess.run(["coqc", "fits.v"], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (ran.stderr, ran.stdout.count("Closed under the global context")) == ("", 40)
