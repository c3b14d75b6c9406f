"""The fixed costs, beside those of a release: per process, per call and per goal. Each is a median; the two take turns.

python benchmarks/costs.py PYTHON_OF_THE_RELEASE
"""

import os
import subprocess
import sys
from itertools import islice
from statistics import median
from time import monotonic

from frjlog.lab.formulas import random_formulas
from frjlog.syntax.plain.printer import ASCII, show

TEXTS = "\n".join(show(formula, ASCII) for formula in islice(random_formulas(1, 8), 1000))
TIMED = """
import sys, time, frjlog
texts, rules = sys.stdin.read().split("\\n"), frjlog.load_rules()
formulas = [frjlog.parse(text) for text in texts]
started = time.monotonic()
assert all({})
print(time.monotonic() - started)
"""
WORK = {
    "300 calls with the default rules": "frjlog.decide(text).certified for text in texts[:300]",
    "1,000 formulas saturated": "frjlog.saturate(formula, rules).certified for formula in formulas",
    "1,000 formulas decided by saturation": "frjlog.decide(f, rules, strategy='saturate').certified for f in formulas",
    "an audit of 1,000 formulas": "[not frjlog.audit(rules, count=1000, timeout=0).findings]",
    "an audit of 10,000 formulas": "[not frjlog.audit(rules, count=10_000, timeout=0).findings]",
}
# As after an installation, the modules' bytecode is cached.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


def process(python):
    started = monotonic()
    command = [python, "-P", "-m", "frjlog", "decide", "~~p -> p"]
    subprocess.run(command, env=ENVIRONMENT, stdout=subprocess.DEVNULL, check=True)
    return monotonic() - started


def timed(work):
    command = ["-P", "-c", TIMED.format(work)]
    return lambda python: float(subprocess.check_output([python, *command], input=TEXTS.encode(), env=ENVIRONMENT))


def report(name, measure, runs):
    now, then = map(median, zip(*([measure(sys.executable), measure(sys.argv[1])] for _ in range(runs)), strict=True))
    print(f"{name:40} {now:7.3f} s {then:7.3f} s {now / then:5.2f}", flush=True)


print(f"{'':40} {'now':>9} {'release':>9} ratio")
report("a small formula, as a process", process, 51)
for name, work in WORK.items():
    report(name, timed(work), 1 if "10,000" in name else 5)
