import random

import pytest
from hypothesis import given, settings
from support import FRJ, formulas, paper, rules

import frjlog
from frjlog.datalog.database import Database, metered_resources
from frjlog.datalog.program import Builtins
from frjlog.runtime.budget import Meter


@pytest.fixture(scope="module")
def scanned(tmp_path_factory):
    """FRJ(G) with its subsumptions worded so that the fast index does not take them."""
    text = FRJ
    for condition in ("G1 <= G2", "T1 <= T2", "May1 <= May2"):
        assert condition in text
        text = text.replace(condition, condition.replace("<=", "-") + " = {}")
    path = tmp_path_factory.mktemp("rules") / "scanned.dl"
    path.write_text(text, encoding="utf-8")
    return frjlog.load_rules(path)


@given(formulas(leaves=10))
def test_the_fast_subsumption_index_agrees_with_the_plain_one(scanned, formula):
    fast, plain = (frjlog.saturate(formula, rule_set, trace=True).to_dict() for rule_set in (rules("frj"), scanned))
    assert (fast["database"], fast["trace"]) == (plain["database"], plain["trace"])


@settings(max_examples=25)
@given(formulas())
def test_the_engines_agree(formula):
    compiled, pydatalog = (
        frjlog.saturate(formula, rules("frj"), engine=engine) for engine in ("compiled", "pydatalog")
    )
    assert (compiled.verdict, compiled.database) == (pydatalog.verdict, pydatalog.database)
    assert pydatalog.certified


def test_pydatalog_does_the_joins(monkeypatch):
    from pyDatalog import pyEngine

    real = pyEngine.assert_
    # With its clauses but none of its facts, pyDatalog has nothing to join.
    monkeypatch.setattr(pyEngine, "assert_", lambda clause: real(clause) if clause.body else clause)
    assert frjlog.saturate("p | ~p", engine="pydatalog").database == {"regular": [], "irregular": []}


def test_the_users_own_pydatalog_facts_are_left_alone():
    from pyDatalog import pyDatalog

    pyDatalog.clear()
    pyDatalog.assert_fact("r0", 1)
    assert frjlog.decide("p | ~p", engine="pydatalog").verdict == "invalid"
    assert pyDatalog.ask("r0(X)").answers == [(1,)]


def test_the_subsumption_modes_differ_in_what_they_keep():
    full, forward, after = (frjlog.saturate(paper("K"), subsumption=mode) for mode in ("full", "forward", "after"))
    assert full.database == forward.database == after.database
    assert full.to_dict()["stats"]["kept"] < forward.to_dict()["stats"]["kept"] < after.to_dict()["stats"]["kept"]


def test_of_two_facts_that_subsume_each_other_the_older_stays(rule_file):
    path = rule_file(
        ".decl regular(gamma: set, right: formula)\nregular(_, C) <= regular(_, C).\n"
        "rule older: regular({}, C) :- goal(C).\nrule newer: regular($atoms, C) :- regular(_, C)."
    )
    assert frjlog.saturate("p -> q", path).database["regular"] == [{"gamma": [], "right": 2}]


def test_the_subsumption_index_against_comparing_all_pairs(rule_file):
    path = rule_file(
        ".extends frj\n.decl r(k: number, a: set, b: set, c: set)\nr(0, {}, {}, {}).\n"
        "r(K, A1, B1, C1) <= r(K, A2, B2, C2) :- A1 <= A2, B2 <= B1, C1 <= C2."
    )
    program, meter, chance = frjlog.load_rules(path)._rules.program, Meter(), random.Random(0)
    builtins = Builtins(lambda name: (), {}, {}, 6, {})
    database, kept = Database(program, metered_resources(builtins, meter), meter), []

    def below(x, y):
        return x[0] == y[0] and not (x[1] & ~y[1] or y[2] & ~x[2] or x[3] & ~y[3])

    for _ in range(1500):
        row = (chance.randrange(2), *(chance.getrandbits(6) for _ in "abc"))
        subsumer = next((old for old in kept if below(row, old)), None)
        assert getattr(database.subsumer("r", row), "row", None) == subsumer
        kept = kept if subsumer else [*(old for old in kept if not below(old, row)), row]
        database.add(row, program.clauses[-1], ())
    assert [fact.row for fact in database.facts["r"]] == kept
    assert len(kept) > 100
