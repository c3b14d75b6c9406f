"""The rule language: what it accepts, and how it reports the rest."""

import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import FRJ, paper, rules

import frjlog
from frjlog.solve.rulefiles import load_rules

ENGINES = ["compiled", "pydatalog"]


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("rule x: regular(G, C) :- regullar(G, C).", 26, "unknown relation 'regullar'; did you mean 'regular'?"),
        ("rule x: regular(G, C) :- regular(G, C, C).", 26, "takes 2 arguments (set, formula), not 3"),
        ("rule x: regular(C, C) :- prime(C).", 17, "'C' is a formula, and a set is needed"),
        ("rule x: regular(G, C) :- prime(C).", 17, "nothing binds the variable 'G'"),
        ("rule x: regular(_, C) :- prime(C).", 17, "nothing binds the variable '_'"),
        ("rule x: regular(G, C) :- prime(C), subset(G, G).", 17, "nothing binds the variable 'G'"),
        ("rule x: regular({}, C) :- prime(C), not left(D).", 46, "nothing binds the variable 'D'"),
        ("rule x: regular({}, C) :- prime(C), C = 1.", 41, "'1' is a number"),
        ("rule x: regular({}, C) :- prime(C), not regular({}, C).", 41, "compiled relations only"),
        ("rule x: regular($atom, C) :- prime(C).", 17, "did you mean '$atoms'?"),
        ("rule x: regular($focus, C) :- prime(C).", 17, "only in a .covers"),
        ("rule x: regular(closur({}), C) :- prime(C).", 17, "did you mean 'closure'?"),
        ("rule x: regular({} + {} & {}, C) :- prime(C).", 25, "needs brackets"),
        ("rule x: regular({}, c).", 21, "variables start with a capital"),
        ("rule x: regular({}, C) :- prime(C)", 35, "expected ',' or '.'"),
        ("rule x: regular({}, C) :- prime(C); left(C).", 35, "write a clause for each alternative"),
        ("regular({}, C), irregular({}, {}, C) :- prime(C).", 15, "a clause has one head"),
        (".output regular", 1, "leave it out"),
        ("/* so", 1, "comment is not closed"),
        ("rule x: prime(C) :- goal(C).", 9, "is built in"),
        ("rule x: regular({}, C) :- goal(C). rule x: regular({}, C) :- goal(C).", 41, "a rule named 'x' already"),
        ("world x: irregular({}, {}, C) :- prime(C).", 10, "a world needs the column 'gamma: set'"),
        (".drop imp_notn", 1, "did you mean 'imp_notin'?"),
        (".frame any", 1, "did you mean '.frames'?"),
        (".frames depth 0", 1, "bad .frames"),
        (".extends kc", 1, "only one other"),
        (".decl join(a: set)", 7, "declared already"),
        (".decl r(a: sets)", 7, "unknown type 'sets'"),
        (".covers regular(G, C) :- regular(G, C).", 26, "only conditions"),
        ("regular(G, C) <= irregular(G, G, C).", 18, "subsumed by another"),
        ("regular(" + "{} + (" * 5000 + "{}" + ")" * 5000 + ", C).", 1, "at most 2000 tokens"),
        ("regular(" + "{} + " * 100 + "{}, C).", 9, "nested at most"),
        (".refutes joim(_, _, M, _): M |- {}.", 10, "did you mean 'join'?"),
        (".refutes join(I, _, M, _): M |- I.", 33, "'I' is a number, and a set is needed"),
        (".proves join(_, _, M, _): M |- X.", 32, "nothing binds the variable 'X'"),
        (".refutes join(0, _, M, _): M |- M.", 15, "a variable of its own"),
        (".refutes join(_, _, M, _): M.", 29, "expected '|-'"),
        ('.show join(I, _, _, May) "{I} {Mai}"', 1, "did you mean 'May'?"),
        ('.show regular(G, C) "{G}" .show regular(G, C) "{C}"', 27, "there is .show for regular already"),
        ("regular(G, C) :- regular(G, C), G < G.", 33, "'G' is a set, and a number is needed"),
        ("regular(G, C) :- regular(G, C), size(G) <= G.", 33, "'size(G)' is a number, and a set is needed"),
    ],
    ids=range(41),
)
def test_each_mistake_is_shown_at_its_place(text, column, message, rule_file):
    with pytest.raises(frjlog.InputError) as error:
        frjlog.load_rules(rule_file(f".extends frj\n{text}\n"))
    first, source, caret = str(error.value).split("\n")[:3]
    assert f"mine.dl:2:{column}: error: " in first
    assert message in first
    assert source[caret.index("^") :].startswith(text[column - 1 : column + 10])


def test_all_mistakes_come_at_once(rule_file, cli):
    path = rule_file(
        ".extends frj\n"
        "rule a: regular(G, C) :- regular(G, C\n"
        "rule b: regular(G, C) :- regula(G, C).\n"
        "rule c: regular(G, C) :- prime(C).\n"
        "rule d: regular(C, C) :- prime(C).\n"
    )
    for command in (["rules", "check", path], ["decide", "p", "--rules", path], ["audit", path]):
        code, out, err = cli(*command)
        assert (code, out) == (2, "")
        assert re.findall(r"mine.dl:(\d+):\d+: error", err) == ["2", "3", "4", "5"]


def test_mistakes_in_extends(rule_file):
    rule_file('.extends "mine.dl"', "other.dl")
    for text, message in (
        ('.extends "other.dl"', r"a cycle of .extends: \S*mine.dl -> \S*other.dl -> \S*mine.dl"),
        (
            '.extends "absent.dl"\nregular(G, C) :- join(_, _, G, _), prime(C).',
            r"there is no file \S*absent.dl\n.*\n.*$",
        ),
        (".extends frjj", "did you mean 'frj'"),
        ("", "every rule set needs '.decl regular"),
        (".decl regular(left: set, right: formula)", "needs the column 'gamma: set'"),
        ("%" * 2**20 + "\n", "larger than 1 MB"),
    ):
        with pytest.raises(frjlog.InputError, match=message):
            frjlog.load_rules(rule_file(text))


def test_warnings(rule_file):
    found = frjlog.load_rules(
        rule_file(".extends frj\n.decl r(a: set)\nrule x: regular(G, C) :- r(G), conjunct(C, A).")
    )
    assert ["nothing derives 'r'" in found.warnings[0], "'A' is used only once" in found.warnings[1]] == [True, True]


def test_extends_is_relative_to_the_file(tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub" / "base.dl").write_text(".extends frj\n.drop join_or")
    (tmp_path / "sub" / "middle.dl").write_text('.extends "base.dl"')
    (tmp_path / "top.dl").write_text('.extends "sub/middle.dl"')
    assert frjlog.decide("p | q", tmp_path / "top.dl").reason == "incomplete"


def database(rule_set, formula, **options):
    return frjlog.saturate(formula, rule_set, **options).database


def derived(rule_file, body, formula, engine):
    """The sets X that the body gives, each as a sorted string of atoms."""
    path = rule_file(f".decl regular(gamma: set, right: formula)\nrule r: regular(X, C) :- goal(C), {body}.")
    found = frjlog.saturate(formula, path, engine=engine).to_dict()
    return sorted("".join(sorted(found["formulas"][f][-1] for f in s["gamma"])) for s in found["database"]["regular"])


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("subset(X, $atoms), X != $atoms", ["", "a", "b"]),
        ("member(A, $atoms), {A} = X", ["a", "b"]),
        ("left_and(_, A, B), X = {A, B} ∖ {B}", ["a"]),
        ("left_and(_, A, _), subset(X, $atoms), A ∉ X, ∅ ⊆ X", ["", "b"]),
        ("member(A, $atoms), not left_and(_, A, _), X = {A} ∪ ($atoms ∩ ∅)", ["b"]),
        ("left_and(_, A, A), X = {A}", []),
        ("last_step(0), X = $primes", ["c"]),
        ("last_step(1), X = $primes", []),
        ("subset(X, $atoms), $hypotheses <= closure(X)", ["ab"]),
        ("X = $atoms, subset(X - X, X)", ["ab"]),
        (", ".join(f"member(A{i}, $primes)" for i in range(40)) + ", X = {A0, A39}", ["c"]),
        ("X = $false", [""]),
        ("subset(X, $atoms), size(X) < 2, 0 < size(X)", ["a", "b"]),
        ("subset(X, $atoms), N = size(X), 1 <= N, N ≤ N", ["a", "ab", "b"]),
        ("subset(X, $atoms), successor(1, size(X))", ["ab"]),
        ("successor(4, 5), not successor(5, _), X = $primes", ["c"]),
    ],
    ids=range(16),
)
def test_expressions_and_conditions(body, expected, engine, rule_file):
    assert derived(rule_file, body, "a & b -> c", engine) == expected


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("seed", range(3))
def test_the_order_of_literals_changes_nothing(seed, engine, rule_file):
    chance, lines = random.Random(seed), []
    for statement in load_rules("frj").program.statements[1:]:
        if hasattr(statement, "body") and statement.kind != "subsumption":
            statement = statement._replace(body=tuple(chance.sample(statement.body, len(statement.body))))
        lines.append(str(statement))
    assert database(rule_file("\n".join(lines)), paper("K"), engine=engine) == database(rules("frj"), paper("K"))


@pytest.mark.parametrize("engine", ENGINES)
def test_names_and_labels_mean_nothing(engine, rule_file, tmp_path):
    text = re.sub(r'^(rule|world) (\w+) ".*"', r'''\1 exec_\2 "'); open('x', 'w'); ('"''', FRJ, flags=re.M)
    text = text.replace("join(", "__import__(").replace("Must", "None").replace("May", "Γ'")
    assert database(rule_file(text), paper("S"), engine=engine) == database(rules("frj"), paper("S"))
    assert frjlog.decide(paper("S"), rule_file(text), strategy="goal").certified


def test_columns_go_by_name(rule_file):
    def swap(match):
        return f"{match[1]}regular({match[3]}, {match[2]})"

    path = rule_file(re.sub(r"(\W)regular\(([^,()]+), ([^,()]+)\)", swap, FRJ))
    assert database(path, paper("T")) == database(rules("frj"), paper("T"))
    assert frjlog.decide(paper("T"), path, strategy="goal").verdict == "invalid"


def test_other_relations_may_use_the_standard_column_names_freely(rule_file):
    path = rule_file(
        ".extends frj\n.decl odd(gamma: number, right: set)\nrule a: odd(999, $atoms + $primes).\n"
        "world b: regular({}, C) :- odd(_, _), goal(C)."
    )
    result = frjlog.saturate("p & q & r -> r", path)
    assert result.reason == "unsound"
    assert "odd(gamma = 999, right = {p, q, r})" in str(result)


TOKENS = re.findall(r"\.?\w+|:-|<=|\S", str(rules("frj")))


@settings(max_examples=150)
@given(st.lists(st.tuples(st.integers(0, 10**4), st.sampled_from(["", *sorted(set(TOKENS))])), min_size=1, max_size=2))
def test_a_damaged_file_is_refused_or_gives_no_wrong_verdict(tmp_path_factory, edits):
    pieces = re.split(r"(\W)", str(rules("frj")))
    for place, token in edits:
        pieces[place % len(pieces)] = token
    path = tmp_path_factory.getbasetemp() / "damaged.dl"
    path.write_text("".join(pieces), encoding="utf-8")
    try:
        damaged = frjlog.load_rules(path)
    except frjlog.InputError as error:
        assert "error: " in str(error)
    else:
        assert frjlog.decide("~p | ~~p", damaged).verdict != "valid"
        assert frjlog.decide("~~(p | ~p)", damaged).verdict != "invalid"


@pytest.mark.parametrize("engine", ENGINES)
def test_a_stored_file_keeps_its_own_size_and_successor(engine, rule_file):
    path = rule_file(
        ".decl regular(gamma: set, right: formula)\n.decl size(n: number)\n.decl successor(s: set)\n"
        "size(7). successor($atoms) :- size(7).\nrule r: regular(X, C) :- goal(C), successor(X)."
    )
    assert database(path, "a -> c", engine=engine)["regular"] == [{"gamma": [0], "right": 2}]


def test_souffles_comments_and_negation(rule_file):
    ours = ".extends frj\nrule r: regular({}, C) :- prime(C), not left(C), C != C."
    theirs = "// a\n.extends frj // b\n/* c.\n */ rule r: regular({}, C) :- prime(C), !left(C), /**/ C != C. // d"
    assert str(frjlog.load_rules(rule_file(theirs))) == str(frjlog.load_rules(rule_file(ours)))
