"""Seconds to read a file of 1,000 lemmas and one of 10,000, for Coq and for Lean.

python benchmarks/sheets.py
"""

import tempfile
from pathlib import Path
from time import monotonic

from frjlog.lab.problems import collect

FILES = {
    "v": (
        "Variables A B : Prop.\nHypothesis h : A.\n",
        "Definition d{0} (X : Prop) := ~ X.\nLemma l{0} : d{0} B -> A.\nProof. tauto. Qed.\n",
    ),
    "lean": (
        "variable (A B : Prop) (h : A)\n",
        "def d{0} (X : Prop) := ¬X\ntheorem l{0} : d{0} B → A := by\n  tauto\n",
    ),
}

with tempfile.TemporaryDirectory() as folder:
    for suffix, (start, lemma) in FILES.items():
        seconds = []
        for count in (10, 1000, 10_000):  # The first only loads the reader.
            (path := Path(folder, f"sheet.{suffix}")).write_text(
                start + "".join(map(lemma.format, range(count))), "utf-8"
            )
            started = monotonic()
            assert sum(problem.read()[0].name != "" for problem in collect([path], "auto").problems) == count
            seconds.append(monotonic() - started)
        print(f"{suffix:5} {seconds[1]:.2f} s  {seconds[2]:.2f} s  ratio {seconds[2] / seconds[1]:.1f}")
