"""Texts that a release misread or could not read. A case has a text, perhaps a file name, and one expectation."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from support import lines_of

import frjlog


def shape(formula):
    """The same for formulas that differ only in the names of their atoms."""
    return list(frjlog.parse(formula)._table.nodes if isinstance(formula, str) else formula._table.nodes)


@pytest.mark.parametrize(
    "case", lines_of("misread.jsonl") + lines_of("files-and-types.jsonl"), ids=lambda case: case["text"][:30]
)
def test_cases(case, tmp_path):
    if "rows" in case:
        (path := tmp_path / case["file"]).write_text(case["text"], "utf-8")
        with ThreadPoolExecutor(1) as executor:
            rows = frjlog.batch(path, executor=executor).rows
        assert [frjlog.parse(row["formula"]) for row in rows] == list(map(frjlog.parse, case["rows"]))
    elif "means" in case:
        result = frjlog.decide(case["text"])
        assert (shape(result.formula), result.warnings) == (shape(case["means"]), ())
    elif "refused" in case:
        with pytest.raises(frjlog.InputError) as error:
            frjlog.parse(case["text"])
        assert case["refused"] in str(error.value).partition("\n")[0]
    else:
        (warning,) = frjlog.decide(case["text"]).warnings
        assert case["doubtful"] in warning.partition("\n")[0]
