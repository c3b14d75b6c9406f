"""Audits every mutant of every shipped rule set: how many are caught, how soon, and whether the cause is right.

A mutant lacks one clause or one side condition, and has harmless edits beside.

python benchmarks/mutants.py [FORMULAS PER AUDIT]
"""

import sys
import tempfile
from pathlib import Path
from statistics import median

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from mutation import causes_are_the_mutation, harmlessly_edited, mutants
from support import SHIPPED

import frjlog

count = int(sys.argv[1]) if sys.argv[1:] else 1000
everything = []
with tempfile.TemporaryDirectory() as folder:
    for name in SHIPPED:
        seconds, right, path = [], 0, Path(folder, "mutant.dl")
        for title, text in mutants(name).items():
            path.write_text(harmlessly_edited(text), "utf-8")
            report = frjlog.audit(path, count=count).to_dict()
            if report["findings"]:
                seconds.append(report["seconds"])
                right += causes_are_the_mutation(report["findings"], name, text)
            else:
                print(f"  not caught in {name}: {title}")
        everything += seconds
        caught = f"{len(seconds)} of {len(mutants(name))} caught, {right} with the right cause"
        print(f"{name}: {caught}, median {median(seconds):.2f} s", flush=True)
total = sum(len(mutants(name)) for name in SHIPPED)
print(f"In all: {len(everything)} of {total} caught, median {median(everything):.2f} s")
