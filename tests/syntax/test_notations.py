import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import HOSTILE, formulas, lines_of, quoted

import frjlog
from frjlog import InputError, parse

REFUSALS = {
    "both readings": r"write \(\w \S+ \w\) <-> \w or \w \S+ \(\w <-> \w\)",
    "that v is an atom here, and | is or": r"v is an atom here; write \| for or",
    "the bracket that is not closed": r":1:1: error: this '\(' is not closed",
    "the place": r":1:5: error.*\n  a & & b\n      \^",
    "that there is no formula": "there is no formula",
    "that only propositional formulas are read": "only propositional formulas",
    "the missing file": "missing.ax",
}


@pytest.mark.parametrize("case", lines_of("notations.jsonl"), ids=lambda case: case["text"][:30])
def test_notation_cases(case):
    if "means" in case:
        assert parse(case["text"]) == parse(case["means"])
    else:
        with pytest.raises(InputError, match=REFUSALS[case["refused"]]):
            parse(case["text"])


def test_structure_of_the_abbreviations():
    table = frjlog.decide("~a <-> true").to_dict()["formulas"]
    assert table == [["var", "a"], ["false"], ["imp", 0, 1], ["imp", 1, 1], ["imp", 2, 3], ["imp", 3, 2], ["and", 4, 5]]


SPELLINGS = {
    "~a": r"¬ ! not \neg \lnot",
    "a & b": r"&& ∧ /\ and \land \wedge",
    "a | b": r"|| ∨ \/ or \lor \vee",
    "a -> b": r"--> => ==> → ⇒ ⊃ \to \rightarrow \Rightarrow \supset \implies ⟶ ⟹ –> —> −> |- ⊢ \vdash",
    "a <-> b": r"<=> ↔ ⇔ ≡ \iff \leftrightarrow \Leftrightarrow \equiv",
    "false": r"False $false ⊥ \bot",
    "true": r"True $true ⊤ \top",
}


@pytest.mark.parametrize(
    ("plain", "other"), [(plain, s) for plain, others in SPELLINGS.items() for s in others.split()]
)
def test_every_spelling(plain, other):
    assert parse(re.sub(r"~|[-<>&|]+|false|true", lambda _: f" {other} ", plain)) == parse(plain)


@pytest.mark.parametrize(
    ("text", "atoms"),
    [
        ("α' & x_1 & x₁ & नमस्ते & 命题", ("α'", "x_1", "x₁", "नमस्ते", "命题")),
        (r"\varphi_{12} \to \neg{p_1} \land \mathit{rain}", ("φ_12", "p_1", "rain")),
        ("é & e\u0301 & p′ & p’ & p'", ("é", "p'")),
        ("or' & notp & True_", ("or'", "notp", "True_")),
        ("{\\displaystyle p}\u200b % why not", ("p",)),
    ],
)
def test_atoms(text, atoms):
    assert parse(text).atoms == atoms


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("P(x)", "only propositional"),
        ("∀ x, P", "quantifier"),
        (r"\forall x. P", "quantifier"),
        (r"\bowtie p", r"unknown command: \\bowtie is not a connective"),
        (r"p \cap q", r"1:3: error: unknown command: \\cap"),
        ("a = b", "without equality"),
        ("a ^ b", "write & for and"),
        ("a &rarr; b", "is HTML"),
        ("a # b", "unexpected character"),
        ("(a]", "does not match"),
        ("a)", "closes no bracket"),
        ("a, b", "sequent"),
        ("a\nb", "frjlog batch"),
        ("a ->", "expected a formula"),
        ("a. b", "final full stop"),
        ("'' & a", "not empty"),
        ("x & (a <-> b -> c) & y", r"write \(a <-> b\) -> c or a <-> \(b -> c\)"),
        ("fof(a, conjecture, p(c)).", "only propositional"),
        ("fof(a, conjecture, P).", "variable in TPTP"),
        ("fof(a, conjeture, p).", "expected a role"),
        ("fof(a, conjecture, a & b ~| c).", "ambiguous"),
        ("fof(a, conjecture, p)", "a line looks like"),
    ],
)
def test_refusals_name_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_typed_tptp():
    assert parse('thf(t, type, (p: $o)). tff(c, conjecture, p => p, [a, f(X):1.5], ["s"]).') == parse("p -> p")


def test_includes(tmp_path):
    (tmp_path / "Axioms").mkdir()
    (tmp_path / "Axioms" / "a.ax").write_text("fof(one, axiom, a). include('b.ax'). fof(three, axiom, c).")
    (tmp_path / "Axioms" / "b.ax").write_text("fof(two, axiom, b).")
    problem = tmp_path / "problem.p"
    for selection, meaning in (("", "a & b & c -> z"), (", [two, three]", "b & c -> z")):
        problem.write_text(f"include('Axioms/a.ax'{selection}). fof(g, conjecture, z).")
        assert parse(problem) == parse(meaning)
    for text, message in (
        ("include('problem.p').", "includes itself"),
        ("include('Axioms/a.ax', [four]).", "named four"),
    ):
        problem.write_text(text)
        with pytest.raises(InputError, match=message):
            parse(problem)


NAMES = [quoted(name) for name in [*HOSTILE, "p", "q1", "x₁", "Γ_a", "and", "true", "F", "a b", "it's", "ab_c'"]]


@pytest.mark.parametrize("notation", ["unicode", "ascii", "latex", "tptp"])
@given(formulas(NAMES), formulas(NAMES), st.sampled_from(["{} -> {}", "{} <-> {}", "~({} <-> {}) | true"]))
def test_printing_then_parsing(notation, a, b, shape):
    formula = parse(shape.format(a, b))
    assert parse(formula.render(notation)) == formula


@given(st.text(min_size=1).filter(str.isprintable))
def test_any_printable_atom_survives_each_notation(name):
    formula = parse(quoted(name))
    assert [parse(formula.render(n)).atoms for n in ("unicode", "ascii", "latex", "tptp")] == [(name,)] * 4


def test_a_repeated_group_is_not_confused_with_one_that_starts_alike():
    start = " & ".join(f"p{i}" for i in range(20))
    text = f"({start} & a) -> ({start} & b) -> ({start} & a) -> ({start} & a & c)"
    assert parse(text) == parse(text.replace("(", "[").replace(")", "]"))


PIECES = [
    "p",
    "(",
    ")",
    "[",
    "}",
    "->",
    "<->",
    "|-",
    "~",
    "&",
    "|",
    ",",
    ".",
    "'",
    "\\",
    "\\texttt{",
    "\\symbol{",
    "9",
    "%",
]
PIECES += ["fof(", "a,axiom,", ").", "include(", "/*", "$", "\n", " ", "~|", "<=", "X", ":", "\0", "\ud800", "_{", "é"]


@settings(max_examples=1000)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_is_read_or_refused(text):
    try:
        formula = parse(text)
    except InputError as error:
        assert "error: " in str(error)
    else:
        assert parse(formula.render()) == formula
