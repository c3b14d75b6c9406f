"""What the audit says of every mutant of the shipped printed calculi: all sound, that rule unsound, or it cannot tell.

python benchmarks/printed_mutants.py
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from mutation import audited_mutants
from support import PRINTED

WORDS = {True: "proved sound", False: "named as unsound", None: "cannot tell"}
total = Counter()
with tempfile.TemporaryDirectory() as folder:
    for name in PRINTED:
        counts = Counter()
        for rule, loaded, sound, _ in audited_mutants(name, Path(folder)):
            assert all(value for other, value in sound.items() if other != rule), "another rule was blamed"
            counts[sound[rule]] += 1
            if sound[rule] is None:
                print("  cannot tell:", next(line for line in str(loaded).split("\n") if f" {rule} " in line))
        total += counts
        print(f"{name}: " + ", ".join(f"{counts[value]} {words}" for value, words in WORDS.items()), flush=True)
print("In all: " + ", ".join(f"{total[value]} {words}" for value, words in WORDS.items()))
