import csv
import json
import os
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import PIGEONS, rules

from frjlog.lab.batch import Task, run_batch
from frjlog.lab.problems import collect, family
from frjlog.runtime.isolation import Crashed, IsolatedExecutor
from frjlog.solve.options import Options


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "set").mkdir()
    for name, text in {
        "a_10.p": "% Status (intuit.) : Non-Theorem\n% Status : Theorem\nfof(g, conjecture, p | ~p).",
        "a_9.p": "fof(g, conjecture, p => p).",
        "list.txt": "# two\np\n\n~~(p | ~p)\n",
        "LICENSE": "Not a formula",
    }.items():
        (tmp_path / "set" / name).write_text(text)
    return "set"


def rows(text):
    return [json.loads(line) for line in text.splitlines()]


def test_files_folders_and_lists(cli, folder):
    code, out, err = cli("batch", folder, "--format", "jsonl", "--jobs", "2")
    assert [(row["problem"], row["verdict"], row["certified"], row["expected"]) for row in rows(out)] == [
        ("set/a_9.p", "valid", True, None),
        ("set/a_10.p", "invalid", True, "invalid"),
        ("set/list.txt:2", "invalid", True, None),
        ("set/list.txt:4", "valid", True, None),
    ]
    assert (code, [line.split()[:4] for line in err.splitlines()[2:]]) == (
        0,
        [["a", "2", "1", "1"], ["list", "2", "1", "1"], ["total", "4", "2", "2"]],
    )


def test_a_mismatch_gives_exit_1_but_only_in_ipl(cli, folder):
    assert cli("batch", folder, "--rules", "classical").code == 0
    Path("set/a_11.p").write_text("% Status (intuit.) : Theorem\nfof(g, conjecture, p).")
    code, out, _ = cli("batch", folder)
    assert code == 1
    assert "a_11.p  MISMATCH" in out


def test_bad_input_and_a_limit_each_cost_one_row(cli):
    code, out, err = cli(
        "batch", "-", "--format", "jsonl", "--strategy", "saturate", "--timeout", "1", stdin=f"p &\n{PIGEONS}\np"
    )
    assert (code, [row["reason"] for row in rows(out)]) == (2, ["error", "timeout", None])
    assert "<stdin>:1:4: error" in err


@pytest.mark.parametrize("name", ["rows.jsonl", "rows.csv"])
def test_resume_keeps_rows_and_drops_a_torn_one(cli, folder, name):
    cli("batch", folder, "-o", name)
    lines = Path(name).read_text().splitlines(keepends=True)
    Path(name).write_text("".join(lines[:-2]) + lines[-2][:25])
    Path("set/a_9.p").write_text("fof(g, conjecture, p).")  # Its row must not be made again.
    assert cli("batch", folder, "-o", name, "--resume").code == 0
    resumed = Path(name).read_text().splitlines(keepends=True)
    assert (len(resumed), resumed[:-2]) == (len(lines), lines[:-2])


def test_resume_leaves_a_foreign_file_alone(cli, folder):
    for text in ("my data\n", "my data", '{"problem": 1, "family": "", "rules": "frj"}\n'):
        Path("rows.jsonl").write_text(text)
        assert cli("batch", folder, "-o", "rows.jsonl", "--resume").code == 2
        assert Path("rows.jsonl").read_text() == text
    Path("rows.csv").write_text("my,heading\n")
    assert (cli("batch", folder, "-o", "rows.csv", "--resume").code, Path("rows.csv").read_text()) == (
        2,
        "my,heading\n",
    )
    cli("batch", folder, "-o", "rows.jsonl")
    assert "for the rules frj, not lc" in cli("batch", folder, "-o", "rows.jsonl", "--resume", "--rules", "lc").err


def test_csv_cells_cannot_start_a_spreadsheet_formula(cli):
    Path('=1+1,"x".p').write_text("fof(g, conjecture, p).")
    for _ in range(2):
        cli("batch", '=1+1,"x".p', "-o", "rows.csv", "--resume")
        assert [row["problem"] for row in csv.DictReader(Path("rows.csv").read_text().splitlines())] == ['\'=1+1,"x".p']


def test_a_crash_or_a_hang_costs_one_call():
    with IsolatedExecutor(2, patience=3) as executor:
        futures = [executor.submit(*call) for call in ((os._exit, 7), (time.sleep, 100), (int, "x"), (abs, -1))]
        assert [type(future.exception()) for future in futures[:3]] == [Crashed, TimeoutError, Crashed]
        assert futures[3].result() == 1


def test_any_executor_can_be_plugged_in(tmp_path, folder):
    class Flaky(ThreadPoolExecutor):
        def submit(self, function, task):
            return super().submit(function if task.problem.family == "a" else lambda task: 1 / 0, task)

    tasks = [
        Task(problem, rules("frj")._rules, Options(), 0, 0) for problem in collect([tmp_path / folder], "auto").problems
    ]
    with Flaky() as executor:
        assert [row.status for _, row in sorted(run_batch(tasks, executor))] == ["valid", "invalid", "crash", "crash"]


def test_families():
    names = ["SYJ201+1.003.p", "LCL181+1.p", "nishimura2_29.p", "K.txt"]
    assert [family(Path(name)) for name in names] == ["SYJ201", "LCL", "nishimura2", "K"]


def test_other_provers_files_and_those_passed_over(cli, folder):
    for name, text in {
        "b.jtabwb": "%---\n% Status : unprovable\n%---\n(p |\n ~p)\n%---",
        "c.txt": "% Status: provable\n(p =>\n p)",
        "d.ILTP": "fof(a, conjecture,\n p).",
        "e.cnf": "p cnf 1 2\n1 0\n-1 0",
        "f.txt": "Lemma a (A : Prop) :\n  A -> A.\nProof. auto. Qed.",
        "x.md": "p",
        "y.md": "p",
    }.items():
        Path(folder, name).write_text(text)
    code, out, err = cli("batch", folder, "--format", "jsonl")
    assert [(row["verdict"], row["expected"]) for row in rows(out)[2:7]] == [
        ("invalid", "invalid"),
        ("valid", "valid"),
        ("invalid", None),
        ("valid", None),
        ("valid", None),
    ]
    assert (code, err.splitlines()[0]) == (
        0,
        "set: warning: passed over 3 files (*.md, LICENSE); name a file to have it read",
    )


@pytest.mark.parametrize("output", ["rows.csv", "rows.jsonl"])
def test_any_file_name_survives_resuming(cli, output, monkeypatch):
    os.mkdir("set")
    names = [f"set/a{odd}b.p" for odd in ("\r", "\n", "\r\n", '"', "\x85", "\u2028", "\udce9")]
    for name in names:
        Path(name).write_text("p")
    assert cli("batch", "set", "-o", output).code == 0
    before = Path(output).read_bytes()
    if output == "rows.csv":
        with open(output, newline="", encoding="utf-8") as file:
            assert {row["problem"] for row in csv.DictReader(file)} > set(names[:-1])
        Path(output).write_bytes(before + b'"set/c\nut')
    monkeypatch.setattr("frjlog.lab.batch.run_task", None)
    assert cli("batch", "set", "-o", output, "--resume").code == 0
    assert Path(output).read_bytes() == before
