"""Wide frames: the solver's word on them, and the kernel's check of it."""

import copy
import random

import pytest
from support import refutes, rules, sample

import frjlog
from frjlog.lab.audit.corpus import rooted_frames
from frjlog.logic.clausal import ClausalProof, check_clausal
from frjlog.logic.formula import FALSUM
from frjlog.logic.kripke import Model, World
from frjlog.logic.schemes import falsifying, upsets, validity
from frjlog.provers import frames
from frjlog.runtime.budget import Meter
from frjlog.syntax.parser import parse

WEAK = "(~p -> ~q | ~r) -> (~p -> ~q) | (~p -> ~r)"
THREE = "(~a -> ~b | ~c | ~d) -> (~a -> ~b) | (~a -> ~c) | (~a -> ~d)"


@pytest.fixture(scope="module")
def wide():
    return frjlog.decide(THREE, axioms=[WEAK]).to_dict()


def test_the_solver_agrees_with_trying_every_valuation(monkeypatch):
    monkeypatch.setattr(frames, "_FEW", 0)
    chance, outcomes = random.Random(0), set()
    schemes = [parse(text) for text in [WEAK, "~p | ~~p", *(f"~~({t}) -> ({t})" for t in sample(2, 12, 6))]]
    for frame in rooted_frames():
        fallible = chance.choice([0, 0, chance.choice(upsets(frame))])
        frame = Model(
            [World(frozenset([FALSUM] * (fallible >> w & 1)), own.successors) for w, own in enumerate(frame.worlds)]
        )
        for scheme in chance.sample(schemes, 5):
            found = frames.examine(scheme, frame, Meter())
            outcomes.add(type(found))
            assert isinstance(found, dict) == (falsifying(scheme, frame, upsets(frame)) is not None)
            if isinstance(found, dict):
                assert set(found.values()) <= set(upsets(frame))
                assert falsifying(scheme, frame, list(found.values())) is not None
            else:
                check_clausal(validity(scheme, frame), found)
    assert outcomes == {dict, ClausalProof}


def test_the_weak_axiom_of_kreisel_and_putnam_does_not_give_its_next_form(wide):
    assert (wide["verdict"], len(wide["model"]["worlds"]), refutes(wide)) == ("invalid", 11, True)
    assert ([entry["axiom"] for entry in wide["model"]["validity"]], bool(frjlog.verify(wide))) == ([0], True)


def test_a_proof_about_another_frame_or_with_a_gap_is_rejected(wide):
    other = copy.deepcopy(wide)
    root, *worlds = other["model"]["worlds"]
    root["successors"] = [w for w, world in enumerate(worlds, 1) if not world["successors"] or w in root["successors"]]
    next(world for world in worlds if len(world["successors"]) == 2 and "a" not in world["atoms"])["successors"].pop()
    assert not frjlog.verify(other)
    assumed = {"rule": "given", "left": [], "right": [0], "premises": []}
    for change in ({"steps": []}, {"steps": [assumed], "instances": [{"scheme": 0, "instance": 0}]}):
        other = copy.deepcopy(wide)
        other["model"]["validity"][0] |= change
        assert "validates axiom 1 fails" in frjlog.verify(other).message


@pytest.mark.parametrize(
    ("logic", "text", "verdict"),
    [
        ("bw2", " | ".join(f"(a{i} -> b{i}) | (b{i} -> a{i})" for i in range(9)), "invalid"),
        ("kp", " | ".join(f"(p{i} -> {' | '.join(f'p{j}' for j in range(6) if j != i)})" for i in range(6)), "invalid"),
        ("kp", "(~a -> ~b | ~c | ~d | ~e) -> (~a -> ~b) | (~a -> ~c) | (~a -> ~d) | (~a -> ~e)", "valid"),
    ],
)
def test_wide_formulas(logic, text, verdict):
    result = frjlog.decide(text, rules("frj"), logic=logic)
    assert (result.verdict, bool(frjlog.verify(result))) == (verdict, True)
