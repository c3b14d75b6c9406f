"""The kernel must reject what is wrong, whoever made it."""

import copy
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import countermodels, formulas, paper, refutes, rules

import frjlog


def result(formula, **options):
    return frjlog.decide(formula, rules("frj"), **options).to_dict()


def with_model(formula, *worlds, frames="any", root=0):
    model = {"root": root, "worlds": [{"atoms": list(atoms), "successors": successors} for atoms, successors in worlds]}
    return result(formula) | {"verdict": "invalid", "model": model, "frames": frames}


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (with_model("p | ~p", ("", [])), "the root forces the formula"),
        (with_model("p -> ~~p", ("p", [1]), ("", [])), "'p' holds at w0 but not at w1"),
        (with_model("p", ("", [1]), ("", [2]), ("", [1])), "cycle"),
        (with_model("p", ("", [0])), "cycle"),
        (with_model("p", ("", []), ("", [])), "does not see w1"),
        (with_model("p", ("", [-1])), "not a world"),
        (with_model("p", ("", []), root=-1), "not a world"),
        (with_model("p"), "not a world"),
        (with_model("p", ("", [1, 2]), ("", [3]), ("", [3]), ("", []), frames="linear"), "not linear"),
        (with_model("p", ("", [1, 2]), ("", []), ("", []), frames="one-final"), "more than one final"),
        (with_model("p", ("", [1]), ("", []), frames="depth 1"), "chain of 2"),
        (result("p") | {"verdict": "valid"}, "no proof"),
        (result("p -> p") | {"verdict": "invalid"}, "no model"),
        (result("p") | {"verdict": "unknown"}, "no verdict"),
    ],
)
def test_wrong_models_are_rejected_with_the_reason(document, message):
    found = frjlog.verify(document)
    assert not found
    assert message in found.message


@given(
    formulas(), st.lists(st.tuples(st.sets(st.sampled_from("pqr")), st.sets(st.integers(1, 3))), min_size=1, max_size=4)
)
def test_the_model_checker_agrees_with_the_definition(formula, drawn):
    worlds = [(sorted(atoms), sorted(v for v in later if w < v < len(drawn))) for w, (atoms, later) in enumerate(drawn)]
    worlds[0] = (worlds[0][0], list(range(1, len(worlds))))
    document = with_model(formula, *worlds)
    assert frjlog.verify(document).accepted == refutes(document)


def proof(formula, calculus, *steps):
    keys = ("rule", "right", "premises", "main", "left", "regular")
    listed = [dict(zip(keys, step, strict=False)) for step in steps]
    return result(formula) | {"verdict": "valid", "proof": {"calculus": calculus, "steps": listed}}


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (proof("p", "g3i", ("ax", 0, [])), "still needs formula 0"),
        (proof("p", "g3i"), "does not conclude"),
        (proof("p", "lk", ("ax", 0, [])), "no calculus"),
        (proof("p", "g3i", ("cut", 0, [])), "no such rule"),
        (proof("p", "g3i", ("l-false", 0, [], 0)), "another connective"),
        (proof("p", "g3i", ("l-false", 0, [])), "no main formula"),
        (proof("p -> q", "g3i", ("ax", 0, []), ("r-imp", 2, [0])), "wrong right formula"),
        (proof("p -> q", "g3i", ("r-imp", 2, [0])), "not an earlier step"),
        (proof("p -> q", "g3i", ("r-imp", 2, [])), "takes 1 premises"),
        (proof("p | q -> p", "g3i", ("ax", 0, []), ("l-or", 0, [0, 0], 2), ("r-imp", 3, [1])), "still needs formula 0"),
        # L⊃ may not use the consequent to prove the antecedent.
        (proof("(p -> p) -> p", "g3i", ("ax", 0, []), ("l-imp", 0, [0, 0], 1), ("r-imp", 2, [1])), "still needs"),
        (proof("p", "gbu", ("ax", 0, [], None, [], True)), "not on the left"),
        (proof("p -> p", "gbu", ("ax", 0, [], None, [0], True), ("r-imp-in", 1, [0], None, [], True)), "closure"),
        (
            proof("p -> p", "gbu", ("ax", 0, [], None, [0], False), ("r-imp-notin", 1, [0], None, [], True)),
            "wrong kind",
        ),
        (
            proof("p -> q", "gbu", ("ax", 1, [], None, [0, 1], True), ("r-imp-notin", 2, [0], None, [], True)),
            "wrong left",
        ),
        (proof("p -> p", "gbu", ("ax", 0, [], None, [0], True), ("r-imp", 1, [0], None, [], True)), "no such rule"),
    ],
)
def test_wrong_proofs_are_rejected_with_the_reason(document, message):
    found = frjlog.verify(document)
    assert not found
    assert message in found.message


@pytest.mark.parametrize("calculus", ["gbu", "g3i"])
def test_no_step_of_a_proof_can_be_changed_unnoticed(calculus):
    document = result(paper("E"), proof=calculus)
    assert frjlog.verify(document)
    for i, step in enumerate(document["proof"]["steps"]):
        for change in ({"right": step["right"] - 1}, {"premises": [*step["premises"], 0]}, {"rule": "r-and"}):
            tampered = copy.deepcopy(document)
            tampered["proof"]["steps"][i] |= change
            assert not frjlog.verify(tampered)


GENUINE = [
    result(formula, proof=calculus)
    for formula in ("p & (p -> q | ~p) -> q", "~~(p | ~p)", "p | ~p", "(p -> q) | (q -> p)")
    for calculus in ("gbu", "g3i")
]
JUNK = st.sampled_from(
    [
        None,
        True,
        -1,
        0,
        1,
        2,
        3,
        4,
        10**30,
        1.0,
        "",
        "valid",
        "invalid",
        "ax",
        "imp",
        "or",
        "l-or",
        "q",
        [],
        {},
        [0],
        [[]],
    ]
)


def places(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        if key not in ("derivation", "stats"):
            yield value, key
            yield from places(value[key])


@settings(max_examples=1200)
@given(
    st.sampled_from(GENUINE), st.lists(st.tuples(st.integers(0, 10**4), st.booleans(), JUNK), min_size=1, max_size=3)
)
def test_tampering_never_crashes_and_never_passes_a_false_verdict(genuine, changes):
    document = copy.deepcopy(genuine)
    for place, delete, junk in changes:
        parent, key = (found := list(places(document)))[place % len(found)]
        if delete:
            del parent[key]
        else:
            parent[key] = copy.deepcopy(junk)
    try:
        accepted = frjlog.verify(json.dumps(document)).accepted
    except frjlog.InputError:
        return
    if accepted:
        assert refutes(document) if document["verdict"] == "invalid" else not any(countermodels(document, most=3))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not JSON"),
        ("[]", "must be an object"),
        ("[" * 100_000, "nested far too deeply"),
        ('{"format": 2}', "format 2 is unknown"),
        ('{"format": true}', "format must be a whole number"),
        ('{"format": ' + "9" * 5000 + "}", "not a result"),
        ('{"format": 1, "verdict": "valid", "verdict": "invalid"}', "given twice"),
        ('{"format": 1, "formulas": [["imp", 0, 0]]}', r"formulas\[0\] is not"),
        ('{"format": 1, "formulas": [["false"], ["false"]]}', "repeats"),
        ('{"format": 1, "formulas": [["false"]], "goal": -1}', "goal -1"),
    ],
    ids=range(10),
)
def test_malformed_documents_are_refused(text, message):
    with pytest.raises(frjlog.InputError, match=message):
        frjlog.verify(text)
