"""Runs provers on a folder of problems, one process per problem, and prints a table per family. Unix only."""

import csv
import os
import re
import resource
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import repeat
from pathlib import Path
from typing import NamedTuple

import click
import families

from frjlog.lab.problems import collect
from frjlog.logic.modal.frames import LOGICS
from frjlog.render.reports.tables import aligned
from frjlog.syntax.problems import tptp

DECIDE = [sys.executable, "-P", "-m", "frjlog", "decide", "--format", "szs", "--timeout", "0", "--memory", "0"]
PROVERS = {
    "auto": [*DECIDE, "-f"],
    "goal": [*DECIDE, "--strategy", "goal", "-f"],
    "clauses": [*DECIDE, "--strategy", "clauses", "-f"],
    "saturate": [*DECIDE, "--strategy", "saturate", "-f"],
    "relevant": [*DECIDE, "--strategy", "saturate", "--rules", "frj-relevant", "-f"],
    "pydatalog": [*DECIDE, "--engine", "pydatalog", "-f"],
    "rules": [*DECIDE, "-f"],  # With --logic, the shipped rule set of that name.
    "g4ip-alone": [*DECIDE, "--rules", "g4ip", "--strategy", "goal", "-f"],
    **{f"{name}-guided": [*DECIDE, "--rules", name, "-f"] for name in ("g4ip", "g3ip", "maehara", "gbu")},
    "cadical": [sys.executable, str(Path(__file__).with_name("cadical.py"))],
    "g4ip": [sys.executable, str(Path(__file__).with_name("g4ip.py"))],
}


class Run(NamedTuple):
    problem: Path
    verdict: str | None
    seconds: float
    megabytes: float


def measure(prover, path, timeout, memory):
    """The limits are enforced from outside, in the same way for every prover."""
    started = time.monotonic()
    process = subprocess.Popen([*PROVERS[prover], path], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    if hasattr(resource, "prlimit"):  # Address space is more than memory in use: this only protects the machine.
        resource.prlimit(process.pid, resource.RLIMIT_AS, (3 * memory * 2**20,) * 2)
    timer = threading.Timer(timeout, os.kill, (process.pid, 9))
    timer.start()
    with process.stdout:
        output = process.stdout.read()
    timer.cancel()
    _, process.returncode, usage = os.wait4(process.pid, 0)
    seconds, megabytes = time.monotonic() - started, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    status = re.match(r"% SZS status (Theorem|Unsatisfiable|CounterSatisfiable|Satisfiable)", output)
    solved = status and "not certified" not in output and seconds <= timeout and megabytes <= memory
    return Run(
        path,
        ("valid" if status[1] in ("Theorem", "Unsatisfiable") else "invalid") if solved else None,
        seconds,
        megabytes,
    )


def run_family(provers, paths, timeout, memory, patience):
    """The provers take turns on each problem, so that a busy machine slows all alike."""
    solved, misses = {prover: [] for prover in provers}, dict.fromkeys(provers, 0)
    for path in paths:
        for prover in provers:
            if not misses[prover] == patience > 0:
                run = measure(prover, path, timeout, memory)
                misses[prover] = 0 if run.verdict else misses[prover] + 1
                solved[prover] += [run] if run.verdict else []
    return solved


def ratio(runs, earlier):
    """Of the times, on the problems that both solved."""
    seconds = {run.problem: run.seconds for run in earlier}
    pairs = [(run.seconds, seconds[run.problem]) for run in runs if run.problem in seconds]
    return sum(new for new, _ in pairs) / sum(old for _, old in pairs) if pairs else None


def read_statuses(file, logic):
    """From the second column, or from that of the logic."""
    header, *rows = csv.reader(file, delimiter="\t")
    column = header.index(logic) if logic in header else 1
    return {row[0]: row[column] for row in (header, *rows) if row[column] in ("valid", "invalid")}


def alone(problem, folder, expected):
    """A formula of an LWB file, in a file of its own. Those of the files named _p are valid."""
    name = f"{problem.family}.{int(problem.name.rpartition(':')[2]):02}"
    expected[name] = "valid" if problem.family.endswith("_p") else "invalid"
    (path := Path(folder, f"{name}.txt")).write_text(f"begin\n1: {problem.given.text}\nend\n")
    return path


def cells(runs):
    return len(runs), sum(run.seconds for run in runs) + 0.0, round(max((run.megabytes for run in runs), default=0))


@click.command(help=__doc__ + " Without a folder, it generates the standard families.")
@click.argument("folder", required=False, type=click.Path(exists=True, path_type=Path))
@click.option("--provers", default="auto,goal,saturate,g4ip", show_default=True, help=f"Of {', '.join(PROVERS)}.")
@click.option("--timeout", default=10.0, show_default=True, help="Seconds per problem.")
@click.option("--memory", default=2048, show_default=True, help="Megabytes per problem.")
@click.option("--jobs", default=1, show_default=True)
@click.option("--patience", default=2, show_default=True, help="Misses in a row that end a family; 0 runs all.")
@click.option("--statuses", type=click.File(), help="A table of problem names and verdicts, separated by tabs.")
@click.option("--scramble", type=int, metavar="SEED", help="Rename atoms, and reorder conjuncts and disjuncts.")
@click.option("--scaling", is_flag=True, help="Generate easy families at the sizes 1, 2,000 and 20,000.")
@click.option("--release", metavar="PYTHON", help="Also run the first prover as this Python has it installed.")
@click.option("--logic", metavar="NAME", help="Decide in this logic. The provers must then agree with each other.")
@click.option("--match", default="", metavar="REGEX", help="Only the problems in whose names this is found.")
@click.option("--rewrite", type=click.Choice(families.REWRITES), help="Save as TPTP, or hide under implications.")
def main(folder, provers, timeout, memory, jobs, patience, statuses, scramble, scaling, release, logic, match, rewrite):
    provers = provers.split(",")
    if unknown := set(provers) - set(PROVERS):
        raise click.BadParameter(f"there is no prover {min(unknown)}")
    if logic:
        PROVERS["rules"] = [*DECIDE, "--rules", logic, "-f"]
        for prover in set(provers) - {"rules"}:
            PROVERS[prover] = [*PROVERS[prover][:-1], "--logic", logic, "-f"]
    if release:
        PROVERS["release"] = [release, *PROVERS[provers[0]][1:]]
        provers.append("release")
    with tempfile.TemporaryDirectory() as generated, tempfile.TemporaryDirectory() as scrambled:
        # In other processes, because a child's peak memory is at least its parent's.
        with ProcessPoolExecutor(jobs) as pool:
            if folder is None:
                folder = generated
                pool.submit(families.generate, folder, scaling).result()
            if scramble is not None or rewrite:
                paths = [problem.given for problem in collect([folder], "auto").problems]
                change, how = (families.rewrite, rewrite) if rewrite else (families.scramble, scramble)
                list(pool.map(change, paths, repeat(scrambled), repeat(how)))
                folder = scrambled
        groups, expected = {}, read_statuses(statuses, logic) if statuses else {}
        for problem in collect([folder], "auto").problems:
            if re.search(match, problem.name):
                path = problem.given if isinstance(problem.given, Path) else alone(problem, scrambled, expected)
                groups.setdefault(problem.family, []).append(path)
        with ThreadPoolExecutor(jobs) as pool:
            futures = {
                name: pool.submit(run_family, provers, paths, timeout, memory, patience)
                for name, paths in groups.items()
            }
        solved = {(name, prover): runs for name, future in futures.items() for prover, runs in future.result().items()}
        wrong, compared = [], set()
        for (_, prover), runs in solved.items():
            for run in runs:
                # Where nothing gives the verdict, the provers must agree with each other.
                name, header = run.problem.stem, tptp.status(run.problem.read_text("utf-8", "replace"))
                if logic and logic not in LOGICS and name not in compared:  # Only "valid" carries over from IPL.
                    compared.add(name)
                    expected[name] = "valid" if expected.get(name, header) == "valid" else run.verdict
                if run.verdict != expected.setdefault(name, header or run.verdict):
                    wrong.append(f"WRONG: {prover} says that {name} is {run.verdict}")
    solved |= {("total", prover): [run for name in groups for run in solved[name, prover]] for prover in provers}
    sizes = {name: len(paths) for name, paths in groups.items()} | {"total": sum(map(len, groups.values()))}
    header = ["family", "problems", *(column for prover in provers for column in (prover, "s", "MB"))]
    rows = [[name, size, *(c for p in provers for c in cells(solved[name, p]))] for name, size in sizes.items()]
    if release:
        header.append("ratio")
        rows = [[*row, ratio(solved[row[0], provers[0]], solved[row[0], "release"])] for row in rows]
    print("\n".join([*aligned(header, rows), *(wrong or ["No wrong verdict."])]))
    print(f"Per prover: problems solved in {timeout:g} s and {memory} MB, their total time, and their peak memory.")
    sys.exit(bool(wrong))


if __name__ == "__main__":
    main()
