import subprocess
from pathlib import Path

import pytest
from support import PIGEONS, needs, rules

import frjlog
from frjlog.lab.classify import INCLUDES, included
from frjlog.logic.frames import Frames, scheme_of
from frjlog.syntax.logics import read_logic
from frjlog.syntax.plain.printer import ASCII, show


def axioms_of(name):
    """Over minimal logic."""
    logic = read_logic(name)
    schemes = [*logic.axioms, *(scheme_of(Frames.parse(condition)) for condition in logic.frames.conditions())]
    return ["p -> p" if logic.minimal else "false -> p", *(show(scheme, ASCII) for scheme in schemes)]


@pytest.mark.parametrize("name", INCLUDES)
def test_the_inclusions_are_just_those_that_can_be_certified(name):
    for other in INCLUDES:
        results = [frjlog.decide(axiom, rules("frj"), logic=other) for axiom in axioms_of(name)]
        assert all(result.certified for result in results)
        assert all(result.verdict == "valid" for result in results) == (name == other or name in included(other)), other


@pytest.mark.parametrize(
    ("formula", "weakest"),
    [
        ("p", []),
        ("p -> p", ["minimal"]),
        ("~p | ~~p", ["kc"]),
        ("p | (p -> q) | ~q", ["ht"]),
        ("~p | ~~p | q | (q -> r | ~r)", ["kc", "bd2"]),
    ],
)
def test_each_entry_is_certified_or_follows_from_one_that_is(formula, weakest):
    document = frjlog.classify(formula).to_dict()
    entries = {entry["logic"]: entry for entry in document["logics"]}
    assert document["weakest"] == weakest
    for name, entry in entries.items():
        found = frjlog.verify(entries[entry["follows_from"] or name]["result"])
        assert (found.accepted, found.logic) == (True, entry["follows_from"] or name)
        assert entry["verdict"] == found.verdict == frjlog.decide(formula, rules("frj"), logic=name).verdict


def test_what_is_not_decided_in_time_is_unknown(cli):
    code, out, _ = cli("classify", PIGEONS, "--timeout", "1")
    assert (code, out.count("unknown  timeout")) == (3, len(INCLUDES))


@needs("dot", "pdflatex")
def test_the_pictures(cli):
    for extension in ("svg", "dot", "tex"):
        assert cli("classify", "~p | ~~p", "-o", f"logics.{extension}").code == 0
    assert Path("logics.svg").read_text().count("#cdeccf") == 5
    for command in (["dot", "-Tplain", "logics.dot"], ["pdflatex", "-halt-on-error", "logics.tex"]):
        assert subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL, check=False).returncode == 0
