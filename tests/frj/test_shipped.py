"""Every shipped rule set against Kripke semantics."""

import pytest
from support import CASES, REFUTING, SHIPPED, countermodels, height, interesting, refutes, rules, some

import frjlog
from frjlog.logic.frames import Frames
from frjlog.logic.logics import Logic, check_countermodel
from frjlog.provers.semantics import least_countermodel
from frjlog.runtime.budget import Meter
from frjlog.syntax.parser import parse


def least_height(case, frames):
    shape, _, depth = frames.partition("depth ")
    least = case["least_height"][shape.strip(", ") or "any"]
    return None if depth and least is not None and least >= int(depth) else least


@pytest.mark.parametrize("name", SHIPPED)
def test_it_is_listed_as_tested(name):
    rule_set = rules(name)._rules
    assert rule_set.tested, f"once the other tests pass, put into rules/tested.txt: {rule_set.checksum} {name}"
    assert not rules(name).warnings


@pytest.mark.parametrize("engine", some(["compiled", "pydatalog"], 2))
@pytest.mark.parametrize("name", SHIPPED)
def test_the_cases(name, engine):
    for case in CASES if engine == "compiled" else [case for case in CASES if len(case["regular"]) <= 8][::3]:
        result = frjlog.decide(case["formula"], rules(name), engine=engine, strategy="saturate")
        least = least_height(case, rules(name).frames)
        assert (result.verdict, result.certified, result.by_rules) == (
            "valid" if least is None else "invalid",
            True,
            True,
        )
        assert name not in REFUTING or (result.model and height(result.model)) == least


@pytest.mark.parametrize("frames", ["any", "linear", "one-final", "depth 1", "depth 2"])
def test_the_reference_on_the_cases(frames):
    for case in CASES:
        formula = parse(case["formula"])
        model = least_countermodel(formula, Frames.parse(frames), Meter())
        assert (model and model.height()) == least_height(case, frames)
        if model:
            check_countermodel(formula, model, Logic(Frames.parse(frames)))


@pytest.mark.parametrize("name", some(SHIPPED, 3))
def test_brute_force(name):
    for text in interesting(SHIPPED.index(name), 60):
        document = frjlog.decide(text, rules(name)).to_dict()
        lowest = min((found for _, found in countermodels(document, document["frames"])), default=None)
        if document["verdict"] == "valid":
            assert lowest is None, text
        else:
            assert refutes(document), text
            # Brute force sees four worlds, and a larger model may be lower.
            if name in REFUTING and (len(document["model"]["worlds"]) <= 4 or lowest is not None):
                assert height(document["model"]) <= lowest, text


@pytest.mark.parametrize(
    ("formula", "name", "verdict"),
    [
        ("(p -> q) | (q -> p)", "lc", "valid"),
        ("(p -> q) | (q -> p)", "kc", "invalid"),
        ("~p | ~~p", "lc", "valid"),
        ("~p | ~~p", "kc", "valid"),
        ("q | (q -> p | ~p)", "bd2", "valid"),
        ("q | (q -> p | ~p)", "bd3", "invalid"),
    ],
)
def test_axioms_of_the_logics(formula, name, verdict):
    result = frjlog.decide(formula, name)
    assert (result.verdict, result.certified, result.by_rules, bool(result.instances)) == (
        verdict,
        True,
        True,
        verdict == "valid",
    )


def test_the_frame_class_is_checked(rule_file):
    result = frjlog.decide("~p | ~~p", rule_file(".extends frj\n.frames linear"))
    assert result.reason == "unsound"
    assert "not linear" in str(result)


def test_incompleteness_is_noticed_on_other_frames(rule_file):
    result = frjlog.decide("(p -> q) | (q -> p)", rule_file(".extends kc\n.drop join_or"))
    assert result.reason == "incomplete"
    assert frjlog.verify(result.to_dict() | {"verdict": "invalid"})


def test_edited_rules_are_not_trusted_with_least_height(rule_file):
    # Here conjunctions are refuted only through their first conjunct, which needs a higher model than the second.
    path = rule_file(".extends frj\nrule and_regular: regular(G, C) :- right_and(C, A, _), regular(G, A).")
    missed, found = (
        frjlog.decide(formula, path, raw_model=True) for formula in ("(p | ~p) & q", "(p | ~p) & (p -> p)")
    )
    assert (height(missed.model), height(found.model)) == (1, 1)
    assert (missed.least_height, found.least_height) == (False, True)
    assert "Classically valid" not in str(missed)


def test_relevance_derives_fewer_sequents_and_no_restrictions_more():
    derived = [
        frjlog.saturate("(p & q -> r) -> (p | q -> r) | ~r", name).to_dict()["stats"]["derived"]
        for name in ("frj-relevant", "frj", "frj-unrestricted")
    ]
    assert derived[0] < derived[1] < derived[2]
