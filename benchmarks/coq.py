"""The seconds that coqc takes to check exported proofs, beside those exported by an earlier release.

python benchmarks/coq.py [PYTHON OF THE RELEASE]
"""

import subprocess
import sys
import tempfile
from itertools import product
from pathlib import Path
from time import monotonic

import families

from frjlog.render.reports.tables import aligned

TIMEOUT = 30
EXPORTS = {"g3i": [sys.executable, "--proof", "g3i"], "clausal": [sys.executable, "--strategy", "clauses"]}
if sys.argv[1:]:
    EXPORTS["release"] = [sys.argv[1], "--proof", "g3i"]


def seconds(text, python, *options):
    """None if coqc runs out of time."""
    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder, "proof.v")
        decide = [python, "-P", "-m", "frjlog", "decide", "-f", "-", "--expect", "valid", *options, "-o", proof]
        subprocess.run(decide, input=text, text=True, capture_output=True, check=True)
        started = monotonic()
        try:
            subprocess.run(["coqc", proof], cwd=folder, stdout=subprocess.DEVNULL, timeout=TIMEOUT, check=True)
        except subprocess.TimeoutExpired:
            return None
        return monotonic() - started


rows = []
for family, size in product((families.chain, families.conjunction), (400, 1500, 3000)):
    text, _ = family(size, valid=True)
    rows.append([family.__name__, size, *(seconds(text, *export) for export in EXPORTS.values())])
print("\n".join(aligned(["family", "size", *EXPORTS], rows)))
print(f"A dash is no answer in {TIMEOUT} s.")
