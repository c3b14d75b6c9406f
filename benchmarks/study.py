"""A whole set through `frjlog batch`, which starts up once, beside a release. The arguments are those of `batch`.

python benchmarks/study.py PYTHON_OF_THE_RELEASE FOLDER [--logic lc]
"""

import json
import subprocess
import sys
from time import monotonic

release, *arguments = sys.argv[1:]
BATCH = ["-P", "-m", "frjlog", "batch", "--timeout", "10", "--memory", "2048", "--format", "jsonl", *arguments]
verdicts = {}
for name, python in {"now": sys.executable, "release": release}.items():
    started = monotonic()
    lines = subprocess.run([python, *BATCH], capture_output=True, check=False).stdout.splitlines()
    seconds, rows = monotonic() - started, [json.loads(line) for line in lines]
    decided = [row for row in rows if row["certified"]]
    print(f"{name:8} {len(decided)} of {len(rows)} in {seconds:.1f} s")
    for row in decided:
        if verdicts.setdefault(row["problem"], row["verdict"]) != row["verdict"]:
            sys.exit(f"WRONG: the two differ on {row['problem']}")
