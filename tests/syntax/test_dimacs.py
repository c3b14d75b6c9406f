import json
from pathlib import Path

import pytest

import frjlog


@pytest.mark.parametrize(
    ("text", "meaning", "warning"),
    [
        ("c two clauses\np cnf 2 2\n1 -2 0\n2\n0\n%\n0\n", "(x1 | ~x2) & x2 -> false", None),
        ("\nc\n  p  cnf\t7 2\r\n+7 0 -07\r\nc between\r\n 1 0", "x7 & (~x7 | x1) -> false", None),
        ("p cnf 1 2\n1 0\n0\n", "x1 & false -> false", None),
        ("p cnf 0 0\n", "false", None),
        ("p cnf 2 3\n1 2 0\n", "x1 | x2 -> false", ":1:9: warning: the header says 3 clauses, but there are 1"),
        ("p cnf 1 1\n1 2 0\n", "x1 | x2 -> false", ":1:7: warning: the header says 1 variables, but the largest is 2"),
        ("p cnf 2 1\n1 2", "x1 | x2 -> false", ":2:4: warning: the last clause has no closing 0"),
    ],
)
def test_clause_sets(text, meaning, warning):
    result = frjlog.decide(text)
    assert result.formula == frjlog.parse(meaning)
    assert [warning in found for found in result.warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p cnf 2\nx", ":1:1: error: the header must be"),
        ("p wcnf 2 1 9\n9 1 0", "other kinds of DIMACS"),
        ("p cnf 2 1\ne 1 0\n1 0", ":2:1: error: expected a literal"),
        ("p cnf 2 1\n1 2.0 0", ":2:3: error: expected a literal"),
        ("p cnf 2 1\n1 0\n%\n2 0", ":4:1: error: text after the %"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(frjlog.InputError, match=message):
        frjlog.parse(text)


def test_warnings_reach_standard_error_and_rows(cli):
    Path("a.cnf").write_text("p cnf 1 3\n1 0\n-1 0\n")
    assert "a.cnf:1:9: warning" in cli("decide", "-f", "a.cnf").err
    code, out, err = cli("batch", ".", "--format", "jsonl")
    row = json.loads(out)
    assert (code, row["verdict"], "3 clauses" in row["warning"], "3 clauses" in err) == (0, "valid", True, True)
