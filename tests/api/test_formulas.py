"""Formulas as values, and interpolants."""

import copy
import json
import operator
import pickle
from functools import reduce

import pytest
from hypothesis import given, settings
from support import countermodels, formulas, pigeons, sample

import frjlog
from frjlog import InputError, parse
from frjlog.provers.maehara import interpolant_of

p, q, r = frjlog.atoms("p q, r")


@pytest.mark.parametrize(
    ("built", "text"),
    [
        (~p & q | r, "(~p & q) | r"),
        (p | q & ~~r, "p | (q & ~~r)"),
        ((p & q).implies(r).implies("false"), "~(p & q -> r)"),
        (p.iff(q | r), "p <-> q | r"),
        (p.box().diamond().implies(p.diamond().box()), "<>[]p -> []<>p"),
        ((p | q).substitute({"p": q, q: "~p"}), "q | ~p"),
        ((p | q).substitute({"r": p}), "p | q"),
        (parse("'a b' -> p").substitute({"a b": r}), "r -> p"),
    ],
)
def test_built_formulas_are_the_parsed_ones(built, text):
    assert (built, hash(built), built.atoms, built.size) == (f := parse(text), hash(f), f.atoms, f.size)
    assert built != ~built


@given(formulas(), formulas("qs", 3), formulas("p", 3))
def test_substitution_is_that_of_the_text(text, for_p, for_q):
    expected = text.translate({ord("p"): f"({for_p})", ord("q"): f"({for_q})"})
    assert parse(text).substitute({"p": parse(for_p), "q": for_q}) == parse(expected)


def test_subformulas_come_once_and_parts_first():
    assert parse("~p -> ~p | q").subformulas == tuple(map(parse, ["p", "false", "~p", "q", "~p | q", "~p -> ~p | q"]))


@pytest.mark.parametrize(
    ("attempt", "kind", "message"),
    [
        (lambda: p >> q, TypeError, ">>"),
        (lambda: p & "q", TypeError, "&"),
        (lambda: p.implies(1), TypeError, "not int"),
        (lambda: frjlog.atoms(" "), InputError, "at least one"),
        (lambda: frjlog.atoms("p false"), InputError, "'false' is not an atom"),
        (lambda: frjlog.atoms("p&q"), InputError, "is not an atom"),
        (lambda: p.substitute({"p | q": r}), InputError, "is not an atom"),
        (lambda: p.substitute({"p": q, p: r}), InputError, "two values"),
        (lambda: frjlog.decide(p.box()), InputError, "modal logic"),
        (lambda: frjlog.interpolant(p.box(), p), InputError, "modality"),
    ],
)
def test_what_is_refused(attempt, kind, message):
    with pytest.raises(kind, match=message):
        attempt()


def test_deep_and_shared_formulas():
    deep = reduce(operator.or_, [p, q] * 10_000)
    assert pickle.loads(pickle.dumps(deep)) == copy.deepcopy(deep) == parse(" | ".join(["p", "q"] * 10_000))
    doubled = reduce(lambda f, _: f & f, range(200), p)
    assert (doubled.size, doubled._repr_latex_(), frjlog.decide(doubled.implies(p)).verdict) == (201, None, "valid")


def test_a_formula_is_typeset_unless_its_atoms_are_odd():
    assert (~p).implies(q)._repr_latex_() == r"$\neg p \to q$"
    assert parse("'$<b>' | p")._repr_latex_() is None


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        ("p & (p -> q)", "(q -> r) -> r", "q"),
        ("p & ~p", "q", "false"),
        ("p", "q -> q", "true"),
        ("(p | q) & (p -> a) & (q -> b)", "(a -> z) -> (b -> z) -> z", "a | b"),
        ("((a -> p) -> b) & (c -> p)", "(a -> c & z) -> b | z", "(a -> c) -> b"),
        ("~~x & (x -> p)", "~p -> y", "~~p"),
        ("~~p", "p", None),
    ],
)
def test_interpolants_that_are_unique_up_to_equivalence(a, b, expected):
    assert frjlog.interpolant(a, b) == (expected and parse(expected))


def check_interpolant(a, b, found):
    assert {*found.atoms} <= {*a.atoms} & {*b.atoms}
    for implication in (a.implies(found), found.implies(b)):
        document = frjlog.decide(implication).to_dict()
        assert document["verdict"] == "valid"
        assert not any(True for _ in countermodels(document, most=2))


def hidden(middle, one, other):
    """An A and a B between which a formula with hidden atoms lies."""
    x, y = frjlog.atoms("x y")
    return one.iff(x) & middle.substitute({"r": x}), y.iff(one).implies(middle.substitute({"r": y}) | other)


@settings(max_examples=60)
@given(formulas("pqr", 6), formulas("pq", 3), formulas("pz", 2))
def test_an_interpolant_has_only_shared_atoms_and_lies_between(middle, one, other):
    a, b = hidden(*map(parse, (middle, one, other)))
    check_interpolant(a, b, frjlog.interpolant(a, b))


@pytest.mark.parametrize("strategy", ["saturate", "goal"])
def test_what_is_read_from_a_proof_interpolates_before_it_is_simplified(strategy):
    texts, checked = sample(5, 500, 5), 0
    for first, second in zip(texts, reversed(texts), strict=True):
        a, b = parse(first).substitute({"r": "x", "s": "p"}), parse(second).substitute({"r": "y", "s": "q"})
        theorem = frjlog.decide(a.implies(b), strategy=strategy, proof="g3i")._solution.theorem
        if theorem:
            check_interpolant(a, b, frjlog.Formula(interpolant_of(theorem.formula, theorem.proof)))
            checked += 1
    assert checked > 100


def test_a_long_chain_is_interpolated_and_a_limit_is_no_answer():
    def chain(name, start, end):
        atoms = [start, *frjlog.atoms(" ".join(f"{name}{i}" for i in range(1500))), end]
        return reduce(operator.and_, map(frjlog.Formula.implies, atoms, atoms[1:]))

    assert frjlog.interpolant(p & chain("a", p, q), chain("b", q, r).implies(r)) == q
    with pytest.raises(TimeoutError):
        frjlog.interpolant("true", pigeons(12), timeout=0.2)


def test_the_command(cli):
    code, out, _ = cli("interpolate", "p & (p -> q)", "(q -> r) -> r", "--format", "json")
    document = json.loads(out)
    assert (code, document["interpolant"]) == (0, "q")
    checked = [frjlog.verify(each) for each in document["certificates"]]
    assert [each.formula for each in checked if each] == [parse("p & (p -> q) -> q"), parse("q -> (q -> r) -> r")]
    code, out, _ = cli("interpolate", "~~p", "p", "--expect", "valid")
    assert (code, out.splitlines()[1], "└─ w1  p" in out) == (1, "invalid: ¬¬p → p", True)
    assert frjlog.verify(cli("interpolate", "~~p", "p", "--format", "json").out).verdict == "invalid"
    assert cli("interpolate", "p", "q |").err.startswith("<B>:1:4: error")
    assert cli("interpolate", "true", pigeons(12), "--timeout", "0.2").code == 3
