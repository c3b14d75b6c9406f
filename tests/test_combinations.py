"""Options that work alone also work together: in any mixture there is a clear refusal, or a result in every format."""

import random

import pytest
from support import DATA, SHIPPED, rules, slow

import frjlog

BROKEN = sorted(path for path in (DATA / "calculi").glob("*.dl") if path.stem != "cross-product")
FORMULAS = ["p", "true", "p | ~p", "~p | ~~p", "(p -> q) | (q -> p)", "~p -> p -> q", "~~(p | ~p)", "~~p -> p"]
OPTIONS = {
    "engine": ["pydatalog"],
    "subsumption": ["forward", "after"],
    "strategy": ["saturate", "goal", "clauses"],
    "proof": ["any", "gbu", "g3i"],
    "axioms": [["~p | ~~p"], ["p"], ["p -> p"], ["~~p -> p"]],
    **{flag: [True] for flag in ("raw_model", "fewest_worlds", "trace", "profile")},
}
LOGICS = [None, None, None, "lc", "kc", "ht", "minimal", "kp", "classical", "bw2", "bd2"]
FORMATS = ["text", "json", "szs", "latex", "dot", "svg", "html", "coq"]


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=slow) for seed in range(1, 3))])
def test_options_combine(seed):
    chance, verdicts = random.Random(seed), {}
    for _ in range(250):
        formula, name = chance.choice(FORMULAS), chance.choice(chance.choice([SHIPPED, BROKEN, ["frj", "inverse"]]))
        options = {option: chance.choice(values) for option, values in OPTIONS.items() if chance.random() < 0.2}
        options["logic"] = chance.choice(LOGICS)
        try:
            result = frjlog.decide(formula, rules(name), timeout=1, **options)
        except frjlog.InputError:
            continue
        case = (formula, name, options)
        assert name not in SHIPPED or result.reason not in ("unsound", "incomplete"), case
        assert all(result.render(format, full=chance.random() < 0.5) for format in FORMATS), case
        assert bool(frjlog.verify(result)) == result.certified, case
        if result.verdict != "unknown":
            assert verdicts.setdefault((formula, result.logic), result.verdict) == result.verdict, case
    assert len(verdicts) > 40
