"""Audits every mutant of every shipped rule set: how many are caught, how soon, and whether the cause is right.

A mutant lacks one clause or one side condition.  python benchmarks/mutants.py [FORMULAS PER AUDIT]
"""

import sys
import tempfile
from pathlib import Path
from statistics import median

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support import SHIPPED, mutants, rules

import frjlog

count = int(sys.argv[1]) if sys.argv[1:] else 1000
everything = []
with tempfile.TemporaryDirectory() as folder:
    for name in SHIPPED:
        seconds, right, path = [], 0, Path(folder, "mutant.dl")
        for title, text in mutants(name).items():
            path.write_text(text, "utf-8")
            report = frjlog.audit(path, count=count).to_dict()
            differing = set(text.split("\n")) ^ set(str(rules(name)).split("\n"))
            if report["findings"]:
                seconds.append(report["seconds"])
                right += all(
                    [edit["statement"] in differing for edit in f["cause"]] == [True] for f in report["findings"]
                )
            else:
                print(f"  not caught in {name}: {title}")
        everything += seconds
        caught = f"{len(seconds)} of {len(mutants(name))} caught, {right} with the right cause"
        print(f"{name}: {caught}, median {median(seconds):.2f} s", flush=True)
total = sum(len(mutants(name)) for name in SHIPPED)
print(f"In all: {len(everything)} of {total} caught, median {median(everything):.2f} s")
