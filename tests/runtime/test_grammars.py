import pytest

from frjlog.runtime.grammars import build_tables, grammar_files


@pytest.mark.parametrize("grammar", grammar_files(), ids=lambda grammar: grammar.stem)
def test_the_tables_match_the_grammars(grammar):
    assert grammar.with_suffix(".json").read_text("utf-8") == build_tables(grammar), (
        "run: python -m frjlog.runtime.grammars"
    )


def test_there_are_grammars():
    assert {"formula", "tptp", "grammar"} <= {grammar.stem for grammar in grammar_files()}
