"""The kernel's checks of frames, schemes and instances."""

from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import _fails, _frames, forces, formulas, meets, rules

import frjlog
from frjlog.logic.frames import Frames, frames_of, largest_antichain, scheme_of
from frjlog.logic.kripke import Model, World
from frjlog.logic.schemes import falsifying, substitution, upsets
from frjlog.render.json import result as json_result
from frjlog.syntax.parser import parse

DUMMETT = "(p -> q) | (q -> p)"


def frame(above):
    return Model([World(frozenset(), tuple(sorted(seen - {w}))) for w, seen in enumerate(above)])


def test_the_largest_antichain_of_every_frame_of_up_to_six_worlds():
    for _, above, _ in _frames(6):
        found = largest_antichain(frame(above).above())
        assert not any(v in above[w] for w, v in combinations(found, 2))
        assert meets(f"width {len(found)}", above, 0)


@pytest.mark.parametrize("text", ["linear", "one-final", "width 2", "depth 1", "depth 2", "depth 3"])
def test_each_scheme_is_valid_on_just_the_frames_of_its_condition(text):
    scheme = scheme_of(Frames.parse(text))
    assert frames_of(scheme) == Frames.parse(text)
    for height, above, _ in _frames(5):
        assert (falsifying(scheme, frame(above), upsets(frame(above))) is None) == meets(text, above, height)


def test_what_conditions_imply_holds_on_every_small_frame():
    conditions = ["linear", "one-final", "width 2", "width 3", "depth 1", "depth 2", "depth 3"]
    for chosen in combinations(conditions, 2):
        frames = Frames.parse(", ".join(chosen))
        for height, above, _ in _frames(5):
            assert all(meets(c, above, height) for c in chosen) == all(
                meets(c, above, height) for c in frames.conditions()
            )


def test_the_scheme_for_short_chains_bounds_the_worlds():
    for _, above, _ in _frames(4):
        valuation = falsifying(scheme_of(Frames(width=1, depth=3)), frame(above), upsets(frame(above)))
        assert (valuation is None) == (len(above) <= 3)


@given(formulas(), st.sampled_from(_frames(4)), st.sampled_from([4, 2**18]))
def test_validity_on_a_frame_agrees_with_the_definition(text, drawn, lanes):
    (_, above, sets), scheme = drawn, parse(text)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("frjlog.logic.schemes._LANES", lanes)
        valuation = falsifying(scheme, frame(above), upsets(frame(above)))
    table = json_result.formulas(scheme)
    assert (valuation is not None) == _fails(table, scheme.root, above, sets, set())
    if valuation is not None:
        atoms = [{scheme.names[a] for a, worlds in valuation.items() if worlds >> w & 1} for w in range(len(above))]
        assert not forces(table, scheme.root, 0, above, atoms)


def changed(formula, change, **question):
    document = frjlog.decide(formula, rules("frj"), **question).to_dict()
    assert frjlog.verify(document)
    proof = document.get("proof", {})
    if "instance" in change or "scheme" in change:
        return document | {"proof": proof | {"instances": [entry | change for entry in proof["instances"]]}}
    return document | ({"proof": proof | change} if "instances" in change else change)


@pytest.mark.parametrize(
    ("formula", "question", "change", "message"),
    [
        ("~a | ~~a", {"logic": "lc"}, {"instance": 4}, "no instance of the scheme"),
        ("~a | ~~a", {"logic": "lc"}, {"instance": 99}, "not in the table"),
        ("~a | ~~a", {"logic": "lc"}, {"scheme": -1}, "not in the table"),
        ("~a | ~~a", {"logic": "lc"}, {"scheme": 0}, "not one of the logic's"),
        ("~a | ~~a", {"logic": "lc"}, {"instances": []}, "still needs"),
        ("~a | ~~a", {"logic": "lc", "proof": "gbu"}, {"instances": []}, "still needs"),
        ("~a | ~~a", {"logic": "lc"}, {"frames": "width 2"}, "not one of the logic's"),
        ("~a | ~~a", {"logic": "lc"}, {"frames": "one-final"}, "not one of the logic's"),
        ("a | (a -> b | ~b)", {"logic": "bd2"}, {"frames": "depth 3"}, "not one of the logic's"),
        ("a | (a -> b | ~b)", {"logic": "ht"}, {"frames": "linear"}, "not one of the logic's"),
        ("~a | ~~a", {"axioms": [DUMMETT]}, {"axioms": []}, "not one of the logic's"),
        ("~a | ~~a", {"axioms": [DUMMETT]}, {"axioms": [4]}, "not one of the logic's"),
        ("~a -> a -> b", {}, {"minimal": True}, "minimal logic has no such rule"),
        ("~a -> a -> b", {"logic": "minimal"}, {"minimal": False}, "w0 forces ⊥"),
        ("~a | ~~a", {}, {"axioms": [4]}, "does not validate axiom 1"),
        ("((a -> b) -> a) -> a", {}, {"axioms": [4]}, "does not validate axiom 1"),
        ("(a -> b | c) | (b -> a | c) | (c -> a | b)", {}, {"frames": "width 2"}, "3 incomparable worlds"),
        ("a | (a -> b | ~b)", {"logic": "lc"}, {"frames": "linear, depth 2"}, "chain of 3"),
    ],
)
def test_certificates_for_another_logic_are_rejected(formula, question, change, message):
    found = frjlog.verify(changed(formula, change, **question))
    assert not found
    assert message in found.message


def test_an_atom_of_a_scheme_stands_for_one_formula():
    table = parse(f"({DUMMETT}) & ((a -> b) | (b -> c))")
    assert substitution(table, *table.nodes[table.root][1:]) is None


@pytest.mark.parametrize(
    "change",
    [{"axioms": [99]}, {"axioms": [True]}, {"axioms": 3}, {"minimal": 1}, {"minimal": True}, {"instances": [{}]}],
    ids=str,
)
def test_a_malformed_logic_is_bad_input(change):
    with pytest.raises(frjlog.InputError, match="not a result"):
        frjlog.verify(changed("~a | ~~a", change, logic="lc"))


def test_verify_names_the_logic_that_it_checked():
    found = frjlog.verify(changed("~a | ~~a", {"logic": "any + (a -> b) | (b -> a)"}, axioms=[DUMMETT]))
    assert (found.logic, str(found).splitlines()[-1]) == (f"ipl + {DUMMETT}", "Logic: ipl + (p → q) ∨ (q → p)")
