import json
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import CASES, FRJ, countermodels, formulas, height, paper, refutes, rules, sample, some

import frjlog
from frjlog.frj.enumerators import Enumerators
from frjlog.goal.bitsets import subsets
from frjlog.goal.numbering import Goal
from frjlog.syntax.parser import parse


@pytest.mark.parametrize("seed", some(range(4), 4))
def test_the_strategies_agree_and_goal_never_gets_stuck(seed):
    for text in sample(seed, 500, 10 + 4 * seed):
        forwards, backwards = (frjlog.decide(text, rules("frj"), strategy=s, timeout=0) for s in ("saturate", "goal"))
        assert (backwards.verdict, backwards.certified) == (forwards.verdict, True), text
        assert "stuck" not in backwards.to_dict(), text


@pytest.mark.parametrize("name", ["frj", "frj-relevant"])
def test_goal_on_large_random_formulas(name):
    texts = sample(7, 800, 25)
    verdicts = []
    for a, b, c, d in zip(*[iter(texts)] * 4, strict=True):
        document = frjlog.decide(
            f"(({a}) <-> ({b})) & ~~({c}) -> ({d}) | ~({a})", rules(name), strategy="goal"
        ).to_dict()
        assert frjlog.verify(document)
        assert "stuck" not in document
        verdicts.append(document["verdict"])
    assert min(verdicts.count("valid"), verdicts.count("invalid")) > 20


@pytest.mark.parametrize("strategy", ["saturate", "goal"])
@pytest.mark.parametrize("calculus", ["gbu", "g3i", None])
def test_either_proof_after_either_strategy(strategy, calculus):
    for case in CASES:
        if case["least_height"]["any"] is None:
            result = frjlog.decide(case["formula"], rules("frj"), strategy=strategy, proof=calculus)
            assert result.proof["calculus"] == (calculus or {"saturate": "gbu", "goal": "g3i"}[strategy])
            assert frjlog.verify(result)


LARGE = " & ".join(f"(p{a} -> p{b})" for a, b in combinations(range(14), 2)) + " -> p0 | ~p0"


def test_auto_changes_to_goal_on_a_large_formula():
    small, large = (frjlog.decide(formula).to_dict() for formula in (paper("N17"), LARGE))
    assert (small["stats"]["strategy"], small["least_height"]) == ("saturate", True)
    assert (large["stats"]["strategy"], large["verdict"]) == ("goal", "invalid")


def test_auto_goes_back_to_saturation_when_goal_is_stuck(rule_file, monkeypatch):
    monkeypatch.setattr("frjlog.solve.forward.strategies.AUTO_BUDGET", 0)
    path = rule_file(FRJ.replace("$focus <= closure(G)", "$focus = {}, G = {}"))
    assert frjlog.decide(paper("K"), path, strategy="goal").reason == "incomplete"
    document = frjlog.decide(paper("K"), path).to_dict()
    assert (document["verdict"], document["stats"]["strategy"]) == ("invalid", "saturate")


def test_goal_reports_the_sequent_that_it_could_not_refute(rule_file):
    result = frjlog.decide("q -> p | ~p", rule_file(".extends frj\n.drop imp_notin"), strategy="goal")
    assert "irregular sequent  q → ¬p" in str(result)


def test_goal_runs_the_users_rules(rule_file):
    path = rule_file(".extends frj\nworld ax_regular: regular($atoms + $implications, F) :- prime(F).")
    assert frjlog.decide("p -> q | ~p -> r", path, strategy="goal").reason == "unsound"
    assert frjlog.decide("q -> r", path, strategy="goal").verdict == "invalid"
    assert frjlog.decide("(p -> q) -> (q -> p) -> p", path, strategy="goal").reason == "unsound"


@pytest.mark.parametrize("options", [{"rules": "lc"}, {"engine": "pydatalog"}])
def test_goal_is_refused_where_it_cannot_run(options):
    with pytest.raises(frjlog.InputError, match="use --strategy saturate"):
        frjlog.decide("p", strategy="goal", **options)


@given(formulas(leaves=6), st.data())
def test_ps1_and_ps2_against_all_subsets(text, data):
    goal = Goal(parse(text))
    s, t = (data.draw(st.integers(0, 2**goal.size - 1)) for _ in "st")
    enumerators = Enumerators(goal, lambda work: None)

    def holds(formulas):
        return goal.formula.in_closure(goal.formula.root, goal.indexes(formulas))

    supports = [x for x in subsets(t) if holds(s & ~t | x)]
    minimal = [x for x in supports if not any(y != x and y | x == x for y in supports)]
    assert sorted(enumerators.minimal_support(goal.root, s & ~t, t)) == sorted(minimal)
    avoiding = [x for x in subsets(s) if not holds(x)]
    maximal = [x for x in avoiding if not any(y != x and y | x == y for y in avoiding)]
    assert sorted(enumerators.maximal_avoiding(goal.root, s)) == sorted(maximal)


INVALID = [case["formula"] for case in CASES if case["least_height"]["any"]]


@pytest.mark.parametrize("strategy", ["saturate", "goal"])
def test_shrinking_never_adds_worlds_or_height(strategy):
    saved = 0
    for formula in INVALID:
        raw, small = (frjlog.decide(formula, rules("frj"), strategy=strategy, raw_model=flag) for flag in (True, False))
        assert refutes(small.to_dict())
        assert height(small.model) <= height(raw.model)
        assert len(small.model["worlds"]) <= len(raw.model["worlds"])
        saved += len(raw.model["worlds"]) - len(small.model["worlds"])
    assert saved > 0


@pytest.mark.parametrize("name", ["frj", "kc", "lc", "bd2"])
def test_fewest_worlds_against_brute_force(name):
    for formula in [text for text in INVALID if len(frjlog.parse(text).atoms) <= 2][:25]:
        document = frjlog.decide(formula, rules(name), fewest_worlds=True).to_dict()
        if document["verdict"] == "invalid":
            fewest = min((size for size, _ in countermodels(document, document["frames"])), default=5)
            assert (min(len(document["model"]["worlds"]), 5), document["fewest_worlds"]) == (fewest, True)
            assert frjlog.verify(document)


def test_c_has_three_worlds(monkeypatch):
    result = frjlog.decide(paper("C"), fewest_worlds=True)
    assert "3 worlds, height 1 (the least possible). No countermodel has fewer worlds." in str(result)
    monkeypatch.setattr("frjlog.provers.fewest._BUDGET", 10)
    assert "Not proved to have the fewest worlds" in str(frjlog.decide(paper("C"), fewest_worlds=True))


def test_derive_gives_a_derivation_no_higher_than_the_model(cli):
    for formula in INVALID:
        saved = frjlog.decide(formula, rules("frj")).to_dict()
        code, out, _ = cli("derive", "--model", "-", "--raw-model", "--format", "json", stdin=json.dumps(saved))
        derived = json.loads(out)
        assert (code, derived["derivation"]["steps"][-1]["right"]) == (0, saved["goal"])
        assert height(derived["model"]) == height(saved["model"])


def test_derive_from_a_bare_model(cli, rule_file):
    model = json.dumps(
        {"root": 1, "worlds": [{"atoms": ["p", "z"], "successors": []}, {"atoms": [], "successors": [0]}]}
    )
    assert "⋈∨" in cli("derive", "--model", "-", "p | ~p", stdin=model).out
    for arguments, code, message in (
        (["~~p"], 2, "no countermodel: the root forces the formula"),
        ([], 2, "give the formula too"),
        (["p | ~p", "--rules", rule_file(".extends frj\n.drop join_or")], 4, "No rule refutes"),
    ):
        ran = cli("derive", "--model", "-", *arguments, stdin=model)
        assert ran.code == code
        assert message in ran.out + ran.err
