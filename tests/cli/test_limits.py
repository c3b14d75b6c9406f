"""Limits and interruptions. Each search here would run for hours if nothing stopped it; none is timed."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import ENVIRONMENT, PIGEONS, PROGRAM, parity, process, slow, some

import frjlog

WIDE = " & ".join(f"p{i}" for i in range(60)) + " -> p0"
# A shell that runs the tests in the background has SIGINT ignored, which children inherit.
RESTORE_CTRL_C = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
linux = pytest.mark.skipif(sys.platform != "linux", reason="uses /proc, /dev/full and signals")


@pytest.mark.parametrize(
    "options",
    [["--strategy", "saturate"], ["--strategy", "goal"], ["--strategy", "clauses"], [], ["--engine", "pydatalog"]],
    ids=str,
)
def test_timeout(cli, options):
    code, out, _ = cli("decide", PIGEONS, "--timeout", "0.5", "--format", "szs", *options)
    assert (code, out.split()[3]) == (3, "Timeout")


@pytest.mark.parametrize("engine", ["compiled", "pydatalog"])
def test_timeout_inside_one_enumeration_that_concludes_nothing(cli, rule_file, engine):
    path = rule_file(".extends frj\nregular(X, C) :- goal(C), subset(X, $atoms), X != X.")
    assert (
        cli("decide", WIDE, "--rules", path, "--engine", engine, "--strategy", "saturate", "--timeout", "0.5").code == 3
    )


@pytest.mark.parametrize("engine", ["compiled", "pydatalog"])
def test_the_rule_that_blows_up_is_named(cli, rule_file, engine):
    path = rule_file(".extends frj\nrule flood: irregular(X, {}, C) :- goal(C), subset(X, $atoms).")
    code, out, _ = cli("decide", WIDE, "--rules", path, "--engine", engine, "--strategy", "saturate", "--timeout", "2")
    assert code == 3
    assert "The rule flood (" in out


@linux
def test_memory(rule_file):
    path = rule_file(".extends frj\nrule flood: irregular(X, {}, C) :- goal(C), subset(X, $atoms).")
    ran = process("saturate", WIDE, "--rules", path, "--memory", "60", "--timeout", "0", "--format", "json")
    document = json.loads(ran.stdout)
    assert (ran.returncode, document["verdict"], document["reason"], document["busiest_rule"]) == (
        3,
        "unknown",
        "memory",
        "flood",
    )


def test_a_limit_while_reading_or_writing(cli, monkeypatch):
    code, out, _ = cli("decide", "-f", "-", "--timeout", "0.01", "--format", "json", stdin="p & " * 300_000 + "p")
    assert (code, json.loads(out)["goal"], cli("verify", "-", stdin=out).code) == (3, None, 1)

    def forever(*arguments):
        while True:
            pass

    monkeypatch.setattr("frjlog.render.text.page.reasons", forever)
    code, out, _ = cli("decide", "p", "--timeout", "1")
    assert (code, out.split("\n")[0]) == (3, "unknown (timeout)")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: " " * 2**26 + "p", "larger than 64 MB"),
        (lambda: "~" * 30_000_000 + "p", "more than 500,000"),
        (lambda: "&".join(f"p{i}" for i in range(260_000)), "more than 500,000"),
    ],
    ids=range(3),
)
def test_input_past_the_limits_is_refused(tmp_path, make, message):
    (tmp_path / "f.txt").write_text(make())
    ran = process("decide", "-f", tmp_path / "f.txt", "--memory", "400", text=True)
    assert ran.returncode == 2
    assert message in ran.stderr


N = 8000
DEEP = {
    "brackets": ("(" * 200_000 + "p -> p" + ")" * 200_000, "valid"),
    "curried": (" -> ".join(f"p{i}" for i in range(N)) + " -> p0", "valid"),
    "curried, invalid": (" -> ".join(f"p{i}" for i in range(N)), "invalid"),
    "chain": ("p0 & " + " & ".join(f"(p{i} -> p{i + 1})" for i in range(N)) + f" -> p{N}", "valid"),
    "chain, invalid": (" & ".join(f"(p{i} -> p{i + 1})" for i in range(N)) + f" -> p{N}", "invalid"),
    "nested to the left": ("(" * N + "p" + "".join(f" -> p{i})" for i in range(N)), "invalid"),
    "negations": ("~" * N + "p", "invalid"),
    "cases": (" & ".join(f"(p{i} | q{i})" for i in range(3000)) + " -> r", "invalid"),
}


@pytest.mark.parametrize("name", some(DEEP, 4))
def test_deep_formulas_are_decided_printed_and_verified(name):
    text, verdict = DEEP[name]
    result = frjlog.decide(text)
    assert result.verdict == verdict
    assert frjlog.verify(result.render("json"))
    assert frjlog.parse(result.formula.render()) == result.formula
    assert all(result.render(format) for format in ("text", "svg", "dot", "html", "latex"))


def test_deep_formulas_under_saturation_and_in_gbu():
    text = "p -> " * 3000 + "p"
    for options in ({"strategy": "saturate"}, {"strategy": "saturate", "proof": "g3i"}, {"proof": "gbu"}):
        result = frjlog.decide(text, **options)
        assert result.verdict == "valid"
        assert "Theorem" in result.render("coq")


def children(pid):
    return [
        int(child) for task in Path(f"/proc/{pid}/task").iterdir() for child in (task / "children").read_text().split()
    ]


def until(condition):
    for _ in range(1200):
        with contextlib.suppress(OSError):
            if condition():
                return
        time.sleep(0.05)
    raise AssertionError("it never happened")


def alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


@linux
@pytest.mark.parametrize("how", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_an_interrupted_batch_keeps_its_rows_and_leaves_no_process(tmp_path, how):
    (tmp_path / "list.txt").write_text(f"{PIGEONS}\np\n{PIGEONS}\n")
    rows = tmp_path / "rows.jsonl"
    command = [*PROGRAM, "batch", "list.txt", "-o", rows, "--jobs", "2"]
    with subprocess.Popen(
        command, cwd=tmp_path, env=ENVIRONMENT, stderr=subprocess.PIPE, text=True, **RESTORE_CTRL_C
    ) as batch:
        until(lambda: rows.read_text().endswith("\n"))
        workers = children(batch.pid)
        batch.send_signal(getattr(signal, how))
        assert "Traceback" not in batch.stderr.read()
    assert (batch.returncode, len(workers)) == (-9 if how == "SIGKILL" else 130, 2)
    until(lambda: not any(map(alive, workers)))
    assert json.loads(rows.read_text())["problem"] == "list.txt:2"
    assert sorted(os.listdir(tmp_path)) == ["list.txt", "rows.jsonl"]


@linux
@pytest.mark.parametrize("strategy", ["goal", "clauses"])
def test_ctrl_c_during_a_search(tmp_path, strategy):
    (tmp_path / "old.json").write_text("old")
    command = [*PROGRAM, "decide", PIGEONS, "--strategy", strategy, "-o", tmp_path / "old.json"]
    with subprocess.Popen(command, env=ENVIRONMENT, stderr=subprocess.PIPE, text=True, **RESTORE_CTRL_C) as search:
        until(lambda: int(Path(f"/proc/{search.pid}/stat").read_text().split()[13]) > 150)  # Ticks of work done.
        search.send_signal(signal.SIGINT)
        assert search.stderr.read().strip() == "interrupted"
    assert (search.returncode, os.listdir(tmp_path), (tmp_path / "old.json").read_text()) == (130, ["old.json"], "old")


@slow
@linux
def test_a_cap_on_address_space(tmp_path):
    import resource

    (tmp_path / "result.json").write_text(frjlog.decide("p").render("json"))
    cap = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (400 * 2**20,) * 2)}
    assert process("verify", tmp_path / "result.json", **cap).returncode == 0
    ran = process("decide", "-f", "-", input=b"(" * 60_000_000, **cap)
    assert (ran.returncode, b"unknown (memory)" in ran.stdout + ran.stderr) == (3, True)


@linux
def test_a_closed_pipe_and_a_full_disk():
    reader, writer = os.pipe()
    os.close(reader)
    for command in (["decide", "p"], ["batch", "-"], ["--help"]):
        ran = process(*command, stdout=writer, stderr=subprocess.PIPE, input=b"p")
        assert (ran.returncode != 0, ran.stderr) == (True, b"")
    os.close(writer)
    with open("/dev/full", "wb") as full:
        for command in (["decide", "p"], ["--help"]):
            ran = process(*command, stdout=full, stderr=subprocess.PIPE, text=True)
            assert (ran.returncode, ran.stderr.count("\n"), "No space left" in ran.stderr) == (2, 1, True)


@linux
@pytest.mark.parametrize(("command", "shown"), [(["decide", "-f"], b"searching: 1 s"), (["batch"], b"batch [---")])
def test_a_long_run_shows_progress_on_a_terminal(tmp_path, command, shown):
    (tmp_path / "f.txt").write_text(PIGEONS)
    screen, terminal = os.openpty()
    assert process(*command, tmp_path / "f.txt", "--timeout", "2", stdout=subprocess.PIPE, stderr=terminal).stdout
    assert shown in os.read(screen, 10_000)
    os.close(terminal)
    os.close(screen)


@linux
def test_memory_inside_the_solver():
    ran = process("decide", PIGEONS, "--strategy", "clauses", "--memory", "18", "--timeout", "0", "--format", "szs")
    assert (ran.returncode, ran.stdout.split()[3]) == (3, b"MemoryOut")


@linux
@slow
def test_a_terminal_is_told_that_any_proof_would_do(tmp_path):
    (tmp_path / "f.txt").write_text(parity(40))
    screen, terminal = os.openpty()
    ran = process(
        "decide",
        "-f",
        tmp_path / "f.txt",
        "--timeout",
        "6",
        "--format",
        "json",
        stdout=subprocess.PIPE,
        stderr=terminal,
    )
    assert b"--proof any would answer now" in os.read(screen, 10_000)
    assert (ran.returncode, json.loads(ran.stdout)["proof"]["calculus"]) == (0, "clausal")
    os.close(terminal)
    os.close(screen)
