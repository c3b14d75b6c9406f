"""Modalities in every spelling, and the files of other modal provers."""

from pathlib import Path

import modal
import pytest

import frjlog

BOXES = ["□", "◻", "[]", r"\Box ", r"\square ", "[1]", "[r1]", "box ", "#box : ", "[.]", "{$box}", "{$necessary} @ "]
DIAMONDS = ["◇", "◊", "⋄", "<>", r"\Diamond ", r"\lozenge ", r"\diamond ", "<1>", "<r1>", "dia ", "#dia : ", "<.>"]
OLDER = "thf(s, logic, $modal := [$consequence := $local, $modalities := $modal_system_K])."
S4 = "tff(s, logic, $modal == [$domains == $constant, $modalities == $modal_system_S4]).\n"


@pytest.mark.parametrize("sign", [*BOXES, *DIAMONDS, "{$dia}", "{$possible}"])
def test_each_spelling_binds_like_negation(sign):
    own = ("[]" if sign in BOXES else "~[]~") + "{}"
    assert frjlog.parse(f"{sign}p & ~{sign}(q -> p)") == frjlog.parse(f"{own.format('p')} & ~{own.format('(q -> p)')}")


@pytest.mark.parametrize(
    ("text", "means"),
    [
        ("p ⥽ q | r", "[](p -> q | r)"),
        (r"p \strictif q", "[](p -> q)"),
        ("box -> dia", "'box' -> 'dia'"),
        ("[r1] -> v", "r1 -> 'v'"),
        ("box or dia % box p\n and v", "'box' | 'dia' & 'v'"),
        ("(box p) v dia ~'v' -> boxes", "[]p | <>~'v' -> boxes"),
        ("p ->\n#box : p", "p -> []p"),
        ("# boxes are necessity\n[]p", "[]p"),
        ("begin -> end", "'begin' -> 'end'"),
        ("begin\n1: p v q\nend", "p | q"),
        ("begin\n[r1]p1 ; <r1>(~p1)\nend\n", "~([]p1 & <>~p1)"),
        ("% a\nsos(formulas).\nbox p. % b.\ndia q.\nend_of_list.", "~([]p & <>q)"),
        ("qmf(a, axiom, p). qmf(c, conjecture, #box : (p => #dia : f(a, g(b)))).", "p -> [](p -> <>'f(a,g(b))')"),
        ("tff(a, hypothesis, p). tff(b, axiom-local, q). tff(c, conjecture, [.] p).", "p & q -> []p"),
        ("thf(a, axiom, p). thf(c, conjecture, {$box} @ ({$dia} @ p)).", "p & []p -> []<>p"),
        (f"{OLDER} thf(a, axiom, $box @ p).", "~[]p"),
    ],
)  # fmt: skip
def test_what_a_text_means(text, means):
    assert frjlog.parse(text) == frjlog.parse(means)


def test_notations():
    assert frjlog.parse("CLpMp", notation="polish") == frjlog.parse("[]p -> <>p")
    assert frjlog.parse("p v q", notation="lwb") == frjlog.parse("p | q")
    for formula in map(frjlog.parse, [*modal.sample(1, 150), "[]box | <>v", "[]<>true"]):
        assert all(frjlog.parse(formula.render(each)) == formula for each in ("unicode", "ascii", "latex", "tptp"))


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        (["p -> []p"], "1:6: error: a modality needs a modal logic: give --logic with one of k, d, t"),
        (["[]p", "--logic", "lc"], "needs a modal logic"),
        (["CLpp", "--notation", "polish"], "needs a modal logic"),
        (["[1]p -> [2]p", "--logic", "k"], "several modalities"),
        (["[a]p", "--logic", "k"], "several modalities"),
        (["qmf(c, conjecture, #box(a) : p).", "--logic", "k"], "several modalities"),
        (["qmf(c, conjecture, ! [X] : #box : p(X)).", "--logic", "k"], "only propositional"),
        (["fof(c, conjecture, p(a))."], "'p' has an argument"),
        (["p ⥽ q ⥽ r", "--logic", "k"], "ambiguous without brackets"),
        (["p", "--logic", "symmetric"], "the logic of symmetric frames is not supported"),
        (["p", "--logic", "s4, linear"], "'linear' does not combine"),
        (["p", "--logic", "s4.3"], "this modal logic is not supported"),
        (["p", "--logic", "s4", "--axiom", "p | ~p"], "not for modal ones"),
        (["p", "--axiom", "[]p -> p"], "not for modal ones"),
        (["p", "--logic", "s4", "--rules", "g3ip"], "g3ip are for the logic ipl"),
        (["p", "--logic", "k", "--rules", "s4"], "s4 are for the logic s4"),
        (["p", "--logic", "s4", "--strategy", "saturate"], "give modal rules with --rules"),
        (["p", "--logic", "s4", "--format", "coq"], "cannot show a modal result"),
        (["p", "--logic", "s4", "--format", "haskell"], "no Haskell program"),
        ([S4 + "tff(c, conjecture, p).", "--logic", "k"], "logic line says s4, not k"),
        (["tff(a, axiom, p). tff(c, conjecture, [.] p).", "--logic", "t"], "1:8: error: this hypothesis is global"),
        (["usable(formulas). p. end_of_list.", "--logic", "k"], "global hypotheses"),
        (["begin\n1: p\n2: q\nend", "--logic", "k"], "frjlog batch"),
        (["begin\n1: p", "--logic", "k"], "cut short"),
    ],
)
def test_refusals(cli, arguments, error):
    code, _, err = cli("decide", *arguments)
    assert (code, error in err) == (2, True), err


@pytest.mark.parametrize("command", ["saturate", "compile", "explain"])
def test_no_command_takes_a_box_for_an_atom(cli, command):
    assert "needs a modal logic" in cli(command, "[]p -> []p").err


def test_conditions_name_the_logic():
    names = {"universal": "s5", "reflexive, symmetric, transitive": "s5", "KT": "t", "ktb": "b", "t, k4": "s4"}
    names |= {conditions: name for name, conditions in modal.LOGICS.items()}
    assert {text: frjlog.decide("p", logic=text).logic for text in names} == names


def test_habits_of_other_provers():
    assert all("is one atom" in frjlog.decide(text, logic="t").warnings[0] for text in ("Lp -> p", "LMp -> LMp"))
    assert frjlog.decide("Lemma -> 'Lp' | Mary", logic="t").warnings == ()
    result = frjlog.decide("p |- []p", logic="s4")
    assert (result.verdict, "Consequence is local" in str(result)) == ("invalid", True)
    result = frjlog.decide(S4 + "tff(a, axiom, p). tff(c, conjecture, [.] [.] p).")
    assert (result.verdict, result.logic, "local" in str(result)) == ("valid", "s4", False)


def test_batch(cli):
    Path("k.txt").write_text("benchmark formulas k.txt\nbegin\n1: p v ~p\n2: (box p)\n  -> p\n3: p v\nend\n")
    Path("list.txt").write_text("# boxes\n#box : p => p\n#dia : p\n")
    Path("q.p").write_text(
        "% Status   :      varying      cumulative   constant\n"
        "%             K   Non-Theorem  Non-Theorem  Non-Theorem\n"
        "%             T   Theorem      Theorem      Theorem\nqmf(c, conjecture, #box : p => p).\n"
    )
    rows = frjlog.batch([Path("k.txt"), Path("list.txt"), Path("q.p")], logic="t").rows
    assert [(row["problem"], row["reason"] or row["verdict"], row["expected"]) for row in rows] == [
        ("k.txt:3:1", "valid", None),
        ("k.txt:4:2", "valid", None),
        ("k.txt:6:3", "error", None),
        ("list.txt:2", "valid", None),
        ("list.txt:3", "invalid", None),
        ("q.p", "valid", "valid"),
    ]
    assert rows[2]["message"].startswith("k.txt:6:7: error: expected a formula")
    Path("own.p").write_text(S4 + "tff(c, conjecture, [.] p => p).")
    assert [cli("batch", "own.p", "-o", "rows.csv", "--resume").code for _ in range(2)] == [0, 0]
