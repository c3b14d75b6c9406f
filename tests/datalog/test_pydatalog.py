"""pyDatalog has rules of its own: compiled code that hears nothing, and resolvers that all its users share."""

import json

import pytest
from pyDatalog import pyEngine
from support import process

import frjlog


@pytest.mark.parametrize(("limit", "reason"), [(("--timeout", 0.5), "timeout"), (("--memory", 30), "memory")])
def test_limits_strike_inside_a_join(limit, reason, rule_file):
    """The join has millions of rows: it would outlast the helper's own timeout."""
    columns = ", ".join(f"{c}: formula" for c in "abcde")
    path = rule_file(
        f".extends frj\n.decl g({columns})\ng(A, B, C, D, E) :- right(A), right(B), right(C), right(D), right(E)."
    )
    formula = " | ".join(f"a{n}" for n in range(15))
    ran = process("decide", formula, "--rules", path, "--engine", "pydatalog", "--format", "json", *limit, timeout=20)
    assert (ran.returncode, json.loads(ran.stdout)["reason"]) == (3, reason)


def test_a_users_resolvers_do_not_replace_our_relations(monkeypatch):
    expected = frjlog.saturate("p | ~p").database
    for name in ["r0", "r1", "r2", "new_r0", "out0", "out1", "call", "frjlog_call"]:
        for arity in range(1, 9):
            monkeypatch.setitem(pyEngine.Python_resolvers, f"{name}/{arity}", lambda *terms: ())
    assert frjlog.saturate("p | ~p", engine="pydatalog").database == expected
