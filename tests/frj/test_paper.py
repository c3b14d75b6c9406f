"""The paper's examples, and the cases that a literal reading of its rules gave."""

import pytest
from support import CASES, EXAMPLES, height, paper, refutes, rules, some

import frjlog


def text(table, f):
    kind, *parts = table[f]
    if kind in ("var", "false"):
        return parts[0] if parts else "false"
    if kind == "imp" and table[parts[1]] == ["false"]:
        return "~" + text(table, parts[0])
    symbol = {"imp": "->", "and": "&", "or": "|"}[kind]
    return f"({text(table, parts[0])} {symbol} {text(table, parts[1])})"


def check_case(case, **options):
    document = frjlog.saturate(case["formula"], rules("frj"), raw_model=True, **options).to_dict()
    table = document["formulas"]
    for name, columns in (("regular", ["gamma"]), ("irregular", ["sigma", "theta"])):
        rows = [
            [*(sorted(text(table, f) for f in s[c]) for c in columns), text(table, s["right"])]
            for s in document["database"][name]
        ]
        assert sorted(rows) == sorted(case[name])
    assert frjlog.verify(document)
    assert (height(document["model"]) if "model" in document else None) == case["least_height"]["any"]
    assert document["least_height"] == ("model" in document)


@pytest.mark.parametrize("subsumption", ["full", "forward", "after"])
@pytest.mark.parametrize("engine", ["compiled", "pydatalog"])
@pytest.mark.parametrize("part", some(range(3), 3))
def test_databases_and_least_heights(engine, subsumption, part):
    small = engine == "pydatalog" and subsumption != "full"
    for case in CASES[part::3]:
        if not small or len(case["regular"]) <= 12:
            check_case(case, engine=engine, subsumption=subsumption)


@pytest.mark.parametrize("raw", [False, True])
@pytest.mark.parametrize(
    ("name", "worlds", "least"), [("S", 4, 2), ("T", 5, 2), ("K", 4, 1), ("C", 5, 1), ("N17", 9, 4)]
)
def test_countermodels(name, worlds, least, raw):
    result = frjlog.decide(paper(name), raw_model=raw)
    assert result.least_height
    assert refutes(result.to_dict())
    assert height(result.model) == least
    assert len(result.model["worlds"]) <= worlds


def test_the_model_of_t_is_not_a_tree():
    model = frjlog.decide(paper("T")).model
    assert sum(len(world["successors"]) for world in model["worlds"]) >= len(model["worlds"])


def test_e():
    result = frjlog.saturate(paper("E"))
    assert (len(result.database["regular"]), len(result.database["irregular"])) == (36, 9)
    assert result.proof["calculus"] == "gbu"
    assert [step["rule"] for step in result.proof["steps"]].count("l-imp") == 3


def test_a_join_has_all_its_premises_and_helpers_are_hidden():
    steps = frjlog.decide(paper("T")).to_dict()["derivation"]["steps"]
    assert max(len(step["premises"]) for step in steps if step["rule"] == "join_or") == 4
    assert all("gamma" in step or "sigma" in step for step in steps)


DROPPED = {
    "imp_notin": "p | ~p",
    "join_or": "p | q",
    "join_at": "~p -> q",
    "or": "(p | q) | r",
    "imp_in_irregular": "~~p -> q",
    "and_regular": "p & q",
    "and_irregular": "(p & q) | r",
}


@pytest.mark.parametrize("options", [{}, {"engine": "pydatalog"}, {"strategy": "goal"}], ids=str)
@pytest.mark.parametrize(("rule", "formula"), DROPPED.items())
def test_a_dropped_rule_is_noticed(rule, formula, options, rule_file):
    result = frjlog.decide(formula, rule_file(f".extends frj\n.drop {rule}"), **options)
    assert (result.verdict, result.reason, result.certified) == ("unknown", "incomplete", False)
    assert refutes(result.to_dict())
    assert ("No rule refutes" in str(result)) == ("strategy" in options)


@pytest.mark.parametrize("engine", ["compiled", "pydatalog"])
def test_the_unsound_or_rule(engine):
    result = frjlog.decide("p & (p -> q1 | q2) -> q1 | q2", EXAMPLES / "unsound-or.dl", engine=engine)
    document = result.to_dict()
    assert (result.verdict, result.reason) == ("unknown", "unsound")
    assert document["derivation"]["steps"][document["false_step"]]["rule"] == "or_regular"
