"""Models as values, against Kripke semantics by brute force; and the commands that became functions."""

import json
import random
from itertools import chain, combinations, product
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, forces, formulas, pigeons, sample

import frjlog
from frjlog import InputError, Model, parse


def closure(successors, reflexive=True):
    seen = [{*own, *[w] * reflexive} for w, own in enumerate(successors)]
    for _ in successors:
        seen = [own.union(*(seen[v] for v in own)) for own in seen]
    return seen


def frame(successors, logic=None, root=0):
    return Model({"root": root, "worlds": [{"successors": own} for own in successors]}, logic=logic)


@st.composite
def orders(draw, most):
    """The successors of a rooted poset, whose root is 0."""
    size = draw(st.integers(1, most))
    below = [draw(st.sets(st.integers(0, w - 1), min_size=1, max_size=2)) if w else () for w in range(size)]
    return [[v for v in range(size) if w in below[v]] for w in range(size)]


@st.composite
def relations(draw, most):
    order = draw(orders(most))
    return [[*own, *draw(st.sets(st.integers(0, len(order) - 1), max_size=1))] for own in order]


def subsets(items):
    return map(set, chain.from_iterable(combinations(items, n) for n in range(len(items) + 1)))


def is_reduct_of_a_part(small, large):
    """Both are relations, as the set that each world sees. `small` has the root 0."""

    def extends(image, rest):
        if not rest:
            return 0 in image.values()
        w = rest[0]
        for value in range(len(small)):
            tried = image | {w: value}
            ready = (u for u in tried if large[u] <= tried.keys())
            if all({tried[v] for v in large[u]} == small[tried[u]] for u in ready) and extends(tried, rest[1:]):
                return True
        return False

    return any(extends({}, sorted({w} | large[w], key=lambda v: len(large[v]))) for w in range(len(large)))


@settings(max_examples=150)
@given(orders(5), orders(7))
def test_a_frame_refutes_a_jankov_formula_iff_that_frame_is_a_reduct_of_a_part(small, large):
    assert frame(large).validates(frame(small).jankov()) != is_reduct_of_a_part(closure(small), closure(large))


def test_so_too_for_larger_frames_and_their_numbering_does_not_matter():
    rng, outcomes = random.Random(1), set()
    for _ in range(25):
        size = rng.randint(6, 8)
        below = [rng.sample(range(w), min(w, rng.randint(1, 2))) for w in range(size)]
        small = [[v for v in range(size) if w in below[v]] for w in range(size)]
        large = [[*own, *[size] * (rng.random() < 0.3 or not w)] for w, own in enumerate(small)] + [[]]
        backwards = frame([[size - 1 - v for v in own] for own in reversed(small)], root=size - 1)
        outcomes.add(expected := is_reduct_of_a_part(closure(small), closure(large)))
        assert frame(large).validates(backwards.jankov()) != expected
        assert not frame(small).validates(backwards.jankov())
    assert outcomes == {True, False}


@settings(max_examples=60)
@given(relations(3), relations(4), st.sampled_from(["k4", "s4"]))
def test_so_too_for_transitive_modal_frames(small, large, logic):
    expected = is_reduct_of_a_part(closure(small, logic == "s4"), closure(large, logic == "s4"))
    assert frame(large, logic).validates(frame(small, logic).jankov()) != expected


@given(orders(4), formulas("pq", 6))
def test_forces_and_validates_are_those_of_the_definition(successors, text):
    above, document = closure(successors), frjlog.decide(text).to_dict()
    upsets = [s for s in subsets(range(len(above))) if all(above[w] <= s for w in s)]
    everywhere = True
    for n, (p, q) in enumerate(product(upsets, repeat=2)):
        atoms = [{"p"} if w in p else set() for w in range(len(above))]
        atoms = [own | {"q"} if w in q else own for w, own in enumerate(atoms)]
        truth = [forces(document["formulas"], document["goal"], w, above, atoms) for w in range(len(above))]
        everywhere &= all(truth)
        if n % 7 == 1:
            model = Model({"worlds": [{"atoms": a, "successors": s} for a, s in zip(atoms, successors, strict=True)]})
            assert [model.forces(w, text) for w in model.worlds] == truth
    assert frame(successors).validates(text) == everywhere


@given(relations(4))
def test_modal_axioms_are_valid_on_the_frames_that_textbooks_say(successors):
    sees, own = list(map(set, successors)), frame(successors, "k")
    steps = [(w, v) for w in own.worlds for v in sees[w]]
    assert {text: own.validates(text) for text in ("[]p -> p", "[]p -> <>p", "[]p -> [][]p", "p -> []<>p")} == {
        "[]p -> p": all(w in sees[w] for w in own.worlds),
        "[]p -> <>p": all(sees),
        "[]p -> [][]p": all(sees[v] <= sees[w] for w, v in steps),
        "p -> []<>p": all(w in sees[v] for w, v in steps),
    }


def test_a_wide_frame_goes_to_the_solver():
    fan = frame([range(1, 41), *[[]] * 40])
    assert fan.validates("p | (p -> q | ~q)")
    assert not fan.validates("(~p -> q | r) -> (~p -> q) | (~p -> r)")


@pytest.mark.parametrize("logic", ["ipl", "minimal", "kp", "k", "b", "s4", "kd45", "s5", "gl"])
def test_the_model_of_a_result_is_read_in_its_own_logic(logic):
    modal = logic not in ("ipl", "minimal", "kp")
    texts = ["<>p -> []p", "[](p | q) -> []p | []q"] if modal else ["~p -> p -> q", *sample(3, 20)]
    results = [result for text in texts if (result := frjlog.decide(text, logic=logic)).model]
    assert results
    for result in results:
        model = Model(result.model)
        assert not model.forces(model.root, result.formula)
        assert not model.validates(result.formula)
        assert Model(json.loads(model.render("json"))) == model


@pytest.mark.parametrize(
    ("worlds", "logic", "message"),
    [
        ([{"atoms": ["p"], "successors": [1]}, {}], None, "'p' holds at w0 but not at w1"),
        ([{"successors": [1]}, {"successors": [5]}], None, "w1 has the successor 5"),
        ([{"successors": [1]}, {"successors": [2]}, {"successors": [1]}], None, "w1 and w2 see each other"),
        ([{}, {}], None, "from the root to w1"),
        ([{"succesors": []}], None, "w0 has the key 'succesors'"),
        ([{"successors": [1]}, {"atoms": "pq"}], None, r"worlds\[1\].atoms must be a list"),
        ([{"successors": [True]}, {}], None, r"worlds\[0\].successors\[0\] must be a whole number"),
        ([{"atoms": [""]}], None, "w0 has an atom without a name"),
        ([], None, "the root 0 is not a world"),
        ([{"false": True}], "ipl", "w0 forces ⊥"),
        ([{"successors": [1, 2]}, {}, {}], "lc", "of lc"),
        ([{"successors": [1]}, {}], "d", "w1 sees no world"),
        ([{"successors": [0]}], "gl", "cycle, at w0"),
    ],
)
def test_what_is_no_model_is_refused_with_the_world_at_fault(worlds, logic, message):
    with pytest.raises(InputError, match=message):
        Model({"root": 0, "worlds": worlds}, logic=logic)


def test_questions_that_make_no_sense_are_refused():
    point, modal = frame([[0]]), frjlog.decide("[]p", logic="t")
    for attempt, message in [
        (lambda: point.forces(-1, "p"), "no world -1"),
        (lambda: point.forces(0, "[]p"), "not modal"),
        (lambda: Model(frjlog.decide("p -> p").model), "there is no model"),
        (lambda: Model(modal.model, logic="ipl"), "those of t, not of ipl"),
        (Model(modal.model).jankov, "transitive"),
        (lambda: frjlog.derive("p", Model(modal.model)), "the model is modal"),
        (lambda: frjlog.verify(modal.to_dict() | {"model": modal.model | {"frames": "modal"}}), "contradicts"),
    ]:
        with pytest.raises(InputError, match=message):
            attempt()


@pytest.mark.parametrize("logic", [None, "k", "b", "s4", "s5"])
def test_every_format_shows_a_model_whose_root_is_not_the_first(logic):
    model = Model({"root": 1, "worlds": [{"atoms": {"<b>"}}, {"successors": (0,)}]}, logic=logic)
    assert str(model).splitlines()[0].startswith("Kripke model: 2 worlds")
    for picture in (model.render("svg"), model._repr_html_()):
        assert "'<b>'" in "".join(ElementTree.fromstring(picture).itertext())
    assert all("<b>" not in model.render(format) for format in ("html", "svg"))
    assert "tikzpicture" in model.render("latex")
    assert "w0 [label=" in model.render("dot")


def test_the_functions_do_what_the_commands_do(cli):
    found = frjlog.explain("p | ~p", "=> false")
    assert (found.status, found.render()) == ("subsumed", cli("explain", "p | ~p", "=> false").out)
    assert found.to_dict() == json.loads(cli("explain", "p | ~p", "=> false", "--format", "json").out)
    assert frjlog.explain(pigeons(9), timeout=0.1).to_dict() == {"format": 1, "status": "unknown", "reason": "timeout"}

    result = frjlog.decide("~p | ~~p")
    shown = cli("derive", "--model", "-", stdin=result.render("json")).out
    derived = [
        frjlog.derive(model=result),
        *(frjlog.derive(result.formula, m) for m in (result.model, Model(result.model))),
    ]
    assert [each.render() for each in derived] == [shown] * 3


def test_rules_from_text():
    text = (ROOT / "examples" / "no-closure.dl").read_text("utf-8")
    rules = frjlog.load_rules(text="\ufeff" + text.replace("\n", "\r\n"))
    assert frjlog.decide(parse("p & q -> r"), rules, strategy="saturate").reason == "incomplete"
    assert frjlog.audit(rules).findings[0]["cause"][0]["file"] == "<rules>"
    with pytest.raises(InputError, match=r"<rules>:2:1: error: unknown directive"):
        frjlog.load_rules(text=".extends frj\n.frame linear")
    with pytest.raises(InputError, match="not both"):
        frjlog.load_rules("kc", text=text)
    with pytest.raises(InputError, match=r"load_rules\(text="):
        frjlog.load_rules(text)
