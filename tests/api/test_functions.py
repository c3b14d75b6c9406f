import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import CASES, ENVIRONMENT, EXAMPLES, PIGEONS, ROOT, needs, rules

import frjlog


def test_it_prints_nothing_and_changes_no_setting():
    code = """
import gc, logging, signal, sys, threading, warnings

def settings():
    handlers = [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)]
    return (sys.getrecursionlimit(), sys.getswitchinterval(), gc.isenabled(), gc.get_threshold(), gc.get_freeze_count(),
            handlers, threading.active_count(), threading.stack_size(), logging.root.handlers[:], sys.unraisablehook)

before = settings()
import frjlog
frjlog.decide("p | ~p", engine="pydatalog").render("html")
frjlog.decide(sys.argv[1], timeout=0.2)
frjlog.compare(["frj", "kc"], ["p"])
frjlog.audit("frj", count=10)
assert settings() == before
"""
    ran = subprocess.run([sys.executable, "-c", code, PIGEONS], env=ENVIRONMENT, capture_output=True, check=False)
    assert (ran.returncode, ran.stdout, ran.stderr) == (0, b"", b"")


def test_threads_with_shared_rules_both_engines_and_their_own_limits():
    jobs = [(case["formula"], engine, 0) for case in CASES[5:11] + CASES[-14:] for engine in ("compiled", "pydatalog")]
    jobs[3:3] = [(PIGEONS, "compiled", 0.3), (PIGEONS, "pydatalog", 0.6)]
    shared = frjlog.load_rules("frj")

    def work(job, rule_set=shared):
        result = frjlog.saturate(job[0], rule_set, engine=job[1], timeout=job[2])
        return result.verdict, result.reason, result.database

    with ThreadPoolExecutor(6) as pool:
        together = list(pool.map(work, jobs))
    assert together == [work(job, rules("frj")) for job in jobs]
    assert [reason for _, reason, _ in together].count("timeout") == 2


@pytest.mark.parametrize(
    "call",
    [
        lambda: frjlog.decide("p &"),
        lambda: frjlog.decide("p", "absent"),
        lambda: frjlog.decide("p", engine="clingo"),
        lambda: frjlog.decide("p", timeout=-1),
        lambda: frjlog.decide("p").render("pdf"),
        lambda: frjlog.parse("p").render("lean"),
        lambda: frjlog.compare(["frj"]),
        lambda: frjlog.compare(["frj", "kc"], []),
    ],
)
def test_bad_input_raises_one_kind_of_error(call):
    with pytest.raises(frjlog.InputError, match="error: "):
        call()


def test_a_proof_that_fails_the_checker_is_never_a_verdict(monkeypatch):
    from frjlog.logic.kripke import Rejected
    from frjlog.logic.proof import Proof, Step

    monkeypatch.setattr(
        "frjlog.provers.backward.search.expand", lambda goal, *_: Proof("g3i", [Step("ax", goal.formula.root)])
    )
    with pytest.raises(Rejected):
        frjlog.decide("p -> p", strategy="goal")


@needs("nbclient", "ipykernel")
def test_the_notebook_runs(monkeypatch):
    import nbformat
    from nbclient import NotebookClient

    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    notebook = nbformat.read(EXAMPLES / "tour.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": str(EXAMPLES)}}).execute()
    shown = {cell.id: cell.outputs[0].data for cell in notebook.cells if cell.cell_type == "code"}
    assert (shown["interpolant"]["text/latex"], shown["forces"]["text/plain"][-6:]) == (r"$q \lor r$", "False)")
    for name, text in {
        "decide": "<svg",
        "verify": "accepted",
        "fork": "<svg",
        "classify": "holds in kc",
        "cluster": "reflexive, transitive",
        "slip": "R→",
        "audit": "unsound",
        "explain": "not derivable",
        "compare": "2 disagreements",
    }.items():
        assert text in shown[name]["text/html"], name
