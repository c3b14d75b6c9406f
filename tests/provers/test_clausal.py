"""The clausal prover, its turns with the backward search, and what it relies on in python-sat."""

import json
import os
import resource
from collections import Counter
from itertools import combinations, pairwise
from types import SimpleNamespace

import pytest
from support import (
    CASES,
    coq_accepts,
    interesting,
    needs,
    paper,
    parity,
    pigeons,
    process,
    refutes,
    rules,
    sample,
    some,
)

import frjlog
from frjlog.provers.clausal.cadical import Cadical
from frjlog.runtime.trampoline import run


def test_the_solver_numbers_clauses_and_writes_lrat_as_expected():
    solver = Cadical([[1, 2, -5], [-1, 3], [-2, 3], [-3, 4, -6]], 8)
    assert not run(solver.solve([7, 5, 6, -4]))
    assert solver.core([7, 5, 6, -4]) == [5, 6, -4]
    assert run(solver.derive([5, 6, -4])) == 9
    number = solver.add([-5, 8])
    *_, unit, added = (line.split() for line in solver.lines() if b" d " not in line)
    assert (unit[1:3], added[1:]) == ([b"-9", b"0"], [b"-5", b"8", b"0", number, b"0"])
    assert solver.add([7, -9]) is None
    assert run(solver.solve([5]))
    assert {5, 8, 3} <= set(solver.model())


@pytest.mark.parametrize("seed", some(range(4), 4))
def test_the_two_provers_agree(seed):
    texts, verdicts = sample(20 + seed, 1000, 8 + 6 * seed), Counter()
    for a, b in pairwise(texts[:601]):
        text = (a, f"~~({a}) -> ({a}) | ({b})", f"(({a}) <-> ({b})) -> ({b}) | ~({a})")[len(a) % 3]
        logic = (None, None, "minimal")[len(b) % 3]
        backward, clausal = (
            frjlog.decide(text, rules("frj"), strategy=s, logic=logic, timeout=0) for s in ("goal", "clauses")
        )
        assert (clausal.verdict, clausal.certified) == (backward.verdict, True), text
        verdicts[clausal.verdict] += 1
    assert min(verdicts.values()) > 50


@pytest.mark.parametrize("logic", ["lc", "kc", "ht", "bw2", "scott"])
def test_it_serves_the_other_logics(logic):
    for text in [*interesting(1, 40), "~p | ~~p", "(p -> q) | (q -> p)", "((~~p -> p) -> p | ~p) -> ~p | ~~p"]:
        result = frjlog.decide(text, rules("frj"), logic=logic, strategy="clauses")
        assert frjlog.verify(result).verdict == frjlog.decide(text, rules("frj"), logic=logic).verdict
        assert frjlog.verify(result), text
    assert (result.verdict, len(result.instances) > 0) == (("invalid", False) if logic == "bw2" else ("valid", True))


def test_its_countermodels_are_derived_by_the_users_rules(rule_file):
    document = frjlog.decide(paper("K"), strategy="clauses").to_dict()
    assert (document["by_rules"], document["derivation"]["steps"][-1]["right"]) == (True, document["goal"])
    result = frjlog.decide(paper("K"), rule_file(".extends frj\n.drop join_or"), strategy="clauses")
    assert (result.reason, refutes(result.to_dict())) == ("incomplete", True)


def test_rules_that_miss_its_model_are_incomplete_under_auto_too(rule_file, monkeypatch):
    monkeypatch.setattr("frjlog.provers.turns.FIRST_TURN", -(10**9))
    monkeypatch.setattr("frjlog.provers.turns._spent", lambda prover, budget: not hasattr(prover, "_solver"))
    path = rule_file(".extends frj\n.drop imp_in_regular")
    assert frjlog.decide(parity(60, odd=False), path, timeout=2).reason == "incomplete"


def test_which_proof_comes():
    hard = parity(36)
    first, second = (frjlog.decide(hard, proof="any").to_dict() for _ in range(2))
    assert (first["proof"], first["stats"]["strategy"], first["proof"]["calculus"]) == (
        second["proof"],
        "clauses",
        "clausal",
    )
    assert frjlog.decide(hard, proof="g3i", timeout=1.5).reason == "timeout"
    for options, calculus in (({}, "clausal"), ({"proof": "g3i"}, "g3i"), ({"proof": "gbu"}, "gbu")):
        assert frjlog.decide(pigeons(3), strategy="clauses", **options).proof["calculus"] == calculus


def test_by_default_programs_get_g3i_and_people_the_first_proof(cli, monkeypatch):
    monkeypatch.setattr("frjlog.provers.turns.FIRST_TURN", 0)
    monkeypatch.setattr("frjlog.provers.turns._PER_SUBFORMULA", 0)
    monkeypatch.setattr(
        "frjlog.provers.turns._spent", lambda prover, budget: not hasattr(prover, "_solver") and budget < 1e9
    )
    assert frjlog.decide(pigeons(5)).proof["calculus"] == "g3i"
    assert json.loads(cli("decide", pigeons(5), "--format", "json").out)["proof"]["calculus"] == "g3i"
    assert "Clausal proof" in cli("decide", pigeons(5)).out


@pytest.mark.parametrize(("odd", "verdict"), [(True, "valid"), (False, "invalid")])
def test_clause_sets_under_implications(odd, verdict):
    clauses = frjlog.parse(parity(40, odd)).render("ascii").removeprefix("~")
    assert frjlog.decide(f"(({clauses} -> z) -> y) -> y", proof="any").verdict == verdict


VALID = [case["formula"] for case in CASES if case["least_height"]["any"] is None]


def tamperings(document):
    steps = document["proof"]["steps"]
    for n, step in enumerate(steps):
        changes = [{side: [f for f in step[side] if f != gone]} for side in ("left", "right") for gone in step[side]]
        changes += [{"premises": [n, *step["premises"]]}] * (step["rule"] == "units")
        changes += [{"premises": []}] * (bool(step["premises"]) and set(step["left"]).isdisjoint(step["right"]))
        for change in changes:
            yield (
                change,
                document | {"proof": {"calculus": "clausal", "steps": [*steps[:n], step | change, *steps[n + 1 :]]}},
            )


def test_tampered_steps_are_rejected():
    tried = Counter()
    for text in VALID[::3]:
        for change, document in tamperings(frjlog.decide(text, rules("frj"), strategy="clauses").to_dict()):
            accepted = frjlog.verify(document).accepted
            assert not (accepted and "premises" in change)
            tried[accepted] += 1
    # The few that pass drop a literal that the step did not need.
    assert tried[False] > 20 * tried[True] + 200


def test_no_proof_passes_for_a_formula_that_is_not_valid():
    tried = 0
    for text in VALID:
        document = frjlog.decide(text, rules("frj"), strategy="clauses").to_dict()
        for f, entry in enumerate(document["formulas"]):
            for kind in {"and", "or", "imp"} - {entry[0]} if len(entry) == 3 else ():
                table = [*document["formulas"][:f], [kind, *entry[1:]], *document["formulas"][f + 1 :]]
                if table.count(table[f]) == 1 and (found := frjlog.verify(document | {"formulas": table})):
                    assert frjlog.decide(found.formula, rules("frj")).verdict == "valid"
                tried += 1
    assert tried > 300


def forged(text, *steps, **more):
    listed = [dict(zip(("rule", "left", "right", "premises", "main"), step, strict=False)) for step in steps]
    return frjlog.decide(text).to_dict() | {
        "verdict": "valid",
        "proof": {"calculus": "clausal", "steps": listed},
        **more,
    }


@pytest.mark.parametrize(
    ("document", "message"),
    [
        # Classical R⊃, with a second formula on the right, would prove p ∨ ¬p.
        (
            forged(
                "p | ~p",
                ("def", [0], [3], [], 3),
                ("r-imp", [], [2, 3], [0], 2),
                ("def", [2], [3], [], 3),
                ("units", [], [3], [1, 2]),
            ),
            "a formula too many",
        ),
        (forged("p -> q", ("given", [], [1], [])), "neither a hypothesis"),
        (forged("p -> q", ("given", [], [], [])), "neither a hypothesis"),
        (forged("p -> q", ("given", [], [0], [])), "does not conclude"),
        (forged("p", ("units", [], [0], [0])), "not an earlier step"),
        (forged("p", ("units", [], [0], [-1])), "not an earlier step"),
        (forged("p", ("units", [], [0], [])), "no conflict"),
        (forged("p", ("def", [], [0], [], 0)), "no such clause"),
        (forged("p", ("cut", [], [0], [])), "no such rule"),
        (forged("p"), "does not conclude"),
        (
            forged("p | q -> p", ("given", [], [2], []), ("def", [2], [0, 1], [], 2), ("units", [], [0], [1, 0])),
            "more than one literal",
        ),
        (
            forged(
                "false -> p", ("given", [], [0], []), ("def", [0], [], [], 0), ("units", [], [], [0, 1]), minimal=True
            ),
            "no such clause",
        ),
    ],
)
def test_forged_proofs_are_rejected(document, message):
    found = frjlog.verify(document)
    assert not found
    assert message in found.message


@needs("coqc")
def test_coq_accepts_clausal_proofs(tmp_path):
    questions = [(text, None) for text in [*VALID, pigeons(4), parity(8), "p -> p", "false -> q", "p & p <-> p | p"]]
    questions += [("~p | ~~p", "lc"), ("~p -> p -> ~q", "minimal"), ("((a -> b) -> a) -> a", "classical")]
    texts = [
        frjlog.decide(text, rules("frj"), logic=logic, strategy="clauses").render("coq") for text, logic in questions
    ]
    assert coq_accepts(tmp_path, texts)


def test_a_trace_that_cannot_be_written_leaves_the_other_prover_to_answer():
    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1024, 1024))

    ran = process("decide", pigeons(5), "--strategy", "clauses", preexec_fn=small_files, text=True)
    assert (ran.returncode, ran.stdout[:5], "its trace could not be written" in ran.stdout) == (0, "valid", True)


@pytest.mark.parametrize(
    ("name", "value", "why"),
    [
        ("frjlog.provers.clausal.trace.MOST_BYTES", 10, "grew beyond"),
        ("pysolvers.cadical195_tracepr", None, "did not work as expected"),
        ("frjlog.provers.clausal.trace.Trace.lines", lambda *_: [b"7 7"], "did not work as expected"),
    ],
)
def test_a_solver_that_fails_costs_no_verdict(monkeypatch, name, value, why):
    monkeypatch.setattr(name, value)
    document = frjlog.decide(pigeons(4), strategy="clauses").to_dict()
    assert (document["verdict"], document["proof"]["calculus"], why in document["notes"][0]) == ("valid", "g3i", True)


def test_a_solver_closes_its_stream():
    solver = Cadical([[1, 2]], 2)
    descriptor, library, stream = solver._trace.descriptor, solver._trace._library, solver._trace._stream
    closed, close = [], library.fclose
    solver._trace._library = SimpleNamespace(fclose=lambda stream: closed.append(stream) or close(stream))
    del solver
    assert closed == [stream]
    with pytest.raises(OSError, match="Bad file descriptor"):
        os.fstat(descriptor)


def test_slices_shrink_when_conflicts_are_dear(monkeypatch):
    holes = [[9 * p + h + 1 for h in range(9)] for p in range(10)]
    solver = Cadical([*holes, *([-a, -b] for hole in zip(*holes, strict=True) for a, b in combinations(hole, 2))], 90)
    assert (solver.glance([]), solver._conflicts) == (False, 2000)
    monkeypatch.setattr("frjlog.provers.clausal.cadical._SLICE", 100)
    assert (solver.glance([]), solver._conflicts < 20) == (False, True)
