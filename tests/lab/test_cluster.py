"""A real Dask scheduler and real workers, on loopback. The workers run in another folder, and see no file of ours."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from support import ENVIRONMENT, EXAMPLES, PIGEONS, PROGRAM, ROOT, needs, process, sample, slow

import frjlog

pytestmark = needs("distributed")
DASK = [sys.executable, "-m", "dask"]


def free_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


def until(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


class Cluster:
    def __init__(self, folder):
        from distributed import Client

        self.folder, self.address, self.processes = folder, free_address(), []
        quiet = ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        self.scheduler = self.start("scheduler", "--host", self.address, *quiet)
        self.options = [self.address, "--host", "127.0.0.1", "--nthreads", "1", *quiet]
        self.client = Client(self.address, timeout=60, set_as_default=False)

    def start(self, *arguments, **environment):
        options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "start_new_session": True}
        self.processes.append(
            subprocess.Popen([*DASK, *arguments], cwd=self.folder, env=ENVIRONMENT | environment, **options)
        )
        return self.processes[-1]

    def add_workers(self, count, nanny="--no-nanny", **environment):
        wanted = len(self.client.nthreads()) + count
        workers = [self.start("worker", *self.options, nanny, **environment) for _ in range(count)]
        self.client.wait_for_workers(wanted, timeout=60)
        return workers

    def tasks(self):
        return self.client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks))

    def close(self):
        with suppress(Exception):
            self.client.close(timeout=2)
        for each in self.processes:
            with suppress(ProcessLookupError):
                os.killpg(each.pid, signal.SIGKILL)
            each.wait()


@contextmanager
def started(folders):
    cluster = Cluster(folders.mktemp("cluster"))
    try:
        yield cluster
    finally:
        cluster.close()


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    with started(tmp_path_factory) as cluster:
        cluster.add_workers(2)
        yield cluster


@pytest.fixture
def own(tmp_path_factory):
    with started(tmp_path_factory) as cluster:
        yield cluster


def timeless(rows):
    return [row | {"seconds": 0} for row in rows]


def test_rows_are_those_of_a_local_run(shared, cli, monkeypatch):
    for name, text in {
        "set/a.p": "include('more/a.ax', [x]). fof(c, conjecture, a).",
        "set/more/a.ax": "% include('none').\ninclude('b.ax').",
        "library/b.ax": "fof(x, axiom, a).",
        "set/b.p": "include('lost.ax').",
        "set/c.p": "include('c.p').",
        "set/list.txt": 'p |\nF -> p\nlemma "A --> A"',
        "mine.dl": '.extends "base.dl"',
        "base.dl": ".extends frj-relevant",
    }.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)
    monkeypatch.setenv("TPTP", "library")
    local = frjlog.batch([Path("set"), "p &", frjlog.parse("q")], "mine.dl").rows
    assert [row["reason"] or row["verdict"] for row in local] == [
        *("valid", "error", "error", "error", "invalid", "valid", "error", "invalid")
    ]
    remote = frjlog.batch([Path("set"), "p &", frjlog.parse("q")], "mine.dl", scheduler=shared.client)
    assert timeless(remote.rows) == timeless(local)
    ran = process(
        "batch",
        "set",
        "--rules",
        "mine.dl",
        "--scheduler",
        shared.address,
        "--format",
        "jsonl",
        env=ENVIRONMENT | {"TPTP": "library"},
    )
    assert (ran.returncode, timeless(map(json.loads, ran.stdout.splitlines()))) == (2, timeless(local[:6]))


@slow
def test_compare_and_audit(shared):
    local = timeless(frjlog.compare(["frj", "kc"]).rows)
    assert timeless(frjlog.compare(["frj", "kc"], scheduler=shared.address).rows) == local
    assert timeless(frjlog.compare(["frj", "kc"], executor=shared.client).rows) == local
    for rules in (EXAMPLES / "unsound-or.dl", "multi"):
        here, there = (frjlog.audit(rules, count=70, timeout=0, scheduler=s).to_dict() for s in (None, shared.client))
        assert there | {"seconds": 0} == here | {"seconds": 0}


def test_limits_hold_per_problem(shared):
    for limits, reason in (({"timeout": 0.5}, "timeout"), ({"memory": 5}, "memory")):
        rows = frjlog.batch([PIGEONS, "p -> p", "p"], scheduler=shared.client, **limits).rows
        assert [row["reason"] for row in rows] == [reason, None, None]


def test_ctrl_c_cancels_and_resume_goes_on(shared, tmp_path):
    problems, rows = tmp_path / "list.txt", tmp_path / "rows.jsonl"
    problems.write_text("\n".join(["p", *[PIGEONS] * 20]))
    command = ["batch", problems, "-o", rows, "--resume", "--timeout", "0", "--scheduler", shared.address]
    with subprocess.Popen([*PROGRAM, *command], env=ENVIRONMENT, stderr=subprocess.PIPE, text=True) as running:
        until(lambda: rows.exists() and rows.read_text())
        running.send_signal(signal.SIGINT)
        assert (running.communicate(timeout=60)[1].strip(), running.returncode) == ("interrupted", 130)
    until(lambda: shared.tasks() == 0)
    problems.write_text("p -> p\n" * 21)
    # This ends only if the searches without a limit were stopped.
    assert process(*command).returncode == 0
    assert [json.loads(line)["verdict"] for line in rows.read_text().splitlines()] == ["invalid", *["valid"] * 20]


def test_a_lost_worker_costs_no_row(own):
    victim, _ = own.add_workers(2)
    formulas = sample(1, 120)
    rows = frjlog.batch(formulas, scheduler=own.client, progress=lambda done, _: done == 20 and victim.kill()).rows
    assert (len(own.client.nthreads()), timeless(rows)) == (1, timeless(frjlog.batch(formulas).rows))


@slow
def test_a_problem_that_kills_its_workers_costs_one_row(own):
    """As the system does when memory runs out. Dask suspects every task that such a worker held."""
    (own.folder / "deadly.py").write_text(
        "import os, zlib\nfrom frjlog.runtime.cluster import runs\n"
        "runs.call = lambda *a: os._exit(1) if b'deadly' in zlib.decompress(a[-1]) else type(runs).call(runs, *a)\n"
    )
    own.client.run_on_scheduler(lambda dask_scheduler: setattr(dask_scheduler, "allowed_failures", 0))
    own.add_workers(1, "--nanny", DASK_DISTRIBUTED__WORKER__PRELOAD='["deadly.py"]')
    rows = frjlog.batch(["p", "deadly", "q", "r", "s"], scheduler=own.client).rows
    assert [row["reason"] for row in rows] == [None, "crash", None, None, None]
    assert "workers that ran it died" in rows[1]["message"]


def test_no_scheduler_and_no_file_is_lost(cli, monkeypatch):
    monkeypatch.setattr("frjlog.runtime.cluster.CONNECTING", 0.3)
    Path("rows.csv").write_text("kept")
    for address in (free_address(), "nonsense://", ""):
        with pytest.raises(frjlog.InputError, match="cannot reach a Dask scheduler"):
            frjlog.batch("p", scheduler=address)
    ran = process("batch", "examples/pigeons.p", "-o", "rows.csv", "--scheduler", "nonsense://x")
    assert (ran.returncode, len(ran.stderr.splitlines()), Path("rows.csv").read_text()) == (2, 1, "kept")
    with pytest.raises(frjlog.InputError, match="cannot be combined"):
        frjlog.audit("frj", jobs=2, scheduler="x")


def test_no_workers_or_another_version(own, monkeypatch):
    monkeypatch.setattr("frjlog.runtime.cluster.CONNECTING", 0.3)
    monkeypatch.setattr("frjlog.runtime.cluster.RETURNING", 2)
    with pytest.raises(frjlog.InputError, match=f"no workers.*dask worker {own.address}"):
        frjlog.audit("frj", scheduler=own.client)
    monkeypatch.setattr("frjlog.runtime.cluster.CONNECTING", 2)
    (own.folder / "old" / "frjlog").mkdir(parents=True)
    (own.folder / "old" / "frjlog" / "__init__.py").write_text("__version__ = '1.0.0'")
    (old,) = own.add_workers(1, PYTHONPATH="old")
    with pytest.raises(frjlog.InputError, match=r"the worker tcp://\S+ has frjlog 1\.0\.0, but this is"):
        frjlog.batch("p", scheduler=own.client)
    for package, found in (("python", "Python"), ("distributed", "Dask")):

        def pretend(dask_worker, package=package):
            dask_worker.handlers["versions"] = lambda: {"packages": {package: "4.0.1"}}

        own.client.run(pretend)
        with pytest.raises(frjlog.InputError, match=rf"the worker tcp://\S+ has {found} 4\.0\.1, but this is"):
            frjlog.batch("p", scheduler=own.client)
    old.send_signal(signal.SIGSTOP)
    with pytest.raises(frjlog.InputError, match=r"the worker tcp://\S+ has not answered for 2 s"):
        frjlog.batch("p", scheduler=own.client)
    old.kill()
    until(lambda: not own.client.nthreads())
    (last,) = own.add_workers(1)
    with pytest.raises(frjlog.InputError, match="no workers"):
        frjlog.batch(["p", *[PIGEONS] * 5], scheduler=own.client, progress=lambda *_: last.kill())


@slow
def test_a_late_worker_with_other_code_and_a_lost_scheduler_end_the_run(own):
    shutil.copytree(ROOT / "frjlog", own.folder / "edited" / "frjlog")
    (own.folder / "edited" / "frjlog" / "more.py").write_text("# An edit.")
    own.add_workers(1)
    late = []
    with pytest.raises(frjlog.InputError, match="joined during the run has frjlog"):
        frjlog.batch(
            ["p", *[PIGEONS] * 30],
            scheduler=own.client,
            progress=lambda done, _: done == 1 and late.extend(own.add_workers(1, PYTHONPATH="edited")),
        )
    late[0].kill()
    until(lambda: len(own.client.nthreads()) == 1)
    with pytest.raises(frjlog.InputError, match=r"connection to the Dask scheduler .* was lost"):
        frjlog.batch(["p", *[PIGEONS] * 5], scheduler=own.address, progress=lambda *_: own.scheduler.kill())
