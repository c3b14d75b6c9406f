"""The median time of a whole process on a small formula, beside a bare Python and an earlier release.

python benchmarks/startup.py [PYTHON OF THE RELEASE]
"""

import os
import subprocess
import sys
from statistics import median
from time import monotonic

DECIDE = ["-P", "-m", "frjlog", "decide", "~~p -> p"]
commands = {"python": [sys.executable, "-c", "pass"], "frjlog": [sys.executable, *DECIDE]}
if sys.argv[1:]:
    commands["release"] = [sys.argv[1], *DECIDE]
# As after an installation, the modules' bytecode is cached.
environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
times = {name: [] for name in commands}
for _ in range(51):
    for name, command in commands.items():
        started = monotonic()
        subprocess.run(command, env=environment, stdout=subprocess.DEVNULL, check=True)
        times[name].append(monotonic() - started)
for name, seconds in times.items():
    print(f"{name:8} {median(seconds):.3f} s")
