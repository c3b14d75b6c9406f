"""Random formulas through every prover and logic. Each certificate is verified from JSON, and all verdicts compared.

Each formula goes through the three strategies in IPL. The slower ways take turns: one further way to decide IPL, and
one other logic in every way that it can be decided. With --every, each formula goes through them all.
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from time import monotonic

import click
import g4ip

import frjlog
from frjlog.frj.ruleset import shipped_names
from frjlog.lab.classify import INCLUDES, included
from frjlog.lab.formulas import random_formulas
from frjlog.logic.frames import Frames
from frjlog.provers.semantics import has_types, least_countermodel
from frjlog.runtime.budget import Meter
from frjlog.syntax.logics import read_logic
from frjlog.syntax.plain.printer import ASCII, show

STRATEGIES = [{"strategy": name} for name in ("saturate", "goal", "clauses")]
FURTHER = [{"engine": "pydatalog"}, {"subsumption": "forward"}, {"proof": "gbu", "strategy": "goal"}]
FURTHER += [{"rules": name, "strategy": "saturate"} for name in ("frj-relevant", "multi", "inverse")]
LOGICS = [name for name in INCLUDES if name != "ipl"]
PART = 660  # Formulas to a task: a multiple of the number of turns.
rules = cache(frjlog.load_rules)


def formulas(seed, count):
    """Mostly classical tautologies: on the others, all logics agree at once."""
    for n, formula in enumerate(random_formulas(seed, 16)):
        if n % 40 == 0 or least_countermodel(formula, Frames(depth=1), Meter()) is None:
            yield formula
            if not (count := count - 1):
                return


def ways(logic):
    return [{"logic": logic}, {"logic": logic, "strategy": "clauses"}, *[{"rules": logic}] * (logic in shipped_names())]


def soak(every, timeout, seed, count):
    counts, faults, texts = Counter(), [], set()
    for n, formula in enumerate(formulas(seed, count)):
        text = show(formula, ASCII)
        texts.add(text)
        logics = LOGICS if every else [LOGICS[n % len(LOGICS)]]
        questions = [("ipl", way) for way in STRATEGIES + (FURTHER if every else [FURTHER[n % len(FURTHER)]])]
        questions += [(logic, way) for logic in logics for way in ways(logic)]
        verdicts = {("ipl", "valid" if g4ip.provable(formula) else "invalid")}
        for logic in logics:
            if has_types(read := read_logic(logic)) and not read.minimal:
                verdicts.add((logic, "invalid" if least_countermodel(formula, read.frames, Meter()) else "valid"))
        for logic, way in questions:
            result = frjlog.decide(
                text, **{"proof": "any", **way, "rules": rules(way.get("rules", "frj"))}, timeout=timeout
            )
            counts[logic, result.reason or result.verdict] += 1
            if result.reason in ("timeout", "budget"):
                continue
            verdicts.add((logic, result.verdict))
            checked = frjlog.verify(result.render("json"))
            if not checked or (checked.formula, checked.logic) != (frjlog.parse(text), logic):
                faults.append(f"{text}: {way}: {result.reason or checked.message}")
        for logic, verdict in verdicts:
            if verdict == "invalid" and any((weaker, "valid") in verdicts for weaker in {logic, *included(logic)}):
                faults.append(f"{text}: the verdicts clash: {sorted(verdicts)}")
    return counts, faults, texts


@click.command(help=__doc__)
@click.option("--count", default=100_000, show_default=True)
@click.option("--seed", default=0, show_default=True)
@click.option("--jobs", default=1, show_default=True)
@click.option("--timeout", default=2.0, show_default=True, help="Seconds per run.")
@click.option("--every", is_flag=True)
def main(count, seed, jobs, timeout, every):
    starts, started = range(0, count, PART), monotonic()
    counts, faults, texts = Counter(), [], set()
    with ProcessPoolExecutor(jobs) as pool:
        seeds, sizes = (f"soak/{seed}/{start}" for start in starts), (min(PART, count - start) for start in starts)
        for more, found, seen in pool.map(partial(soak, every, timeout), seeds, sizes):
            counts, faults, texts = counts + more, faults + found, texts | seen
            print(*found, sep="\n", end="\n" * bool(found), flush=True)
    for logic in INCLUDES:
        print(
            f"{logic:10}", ", ".join(f"{n:,} {answer}" for (name, answer), n in sorted(counts.items()) if name == logic)
        )
    totals = f"{count:,} formulas ({len(texts):,} distinct), {counts.total():,} runs"
    print(f"{totals}, {len(faults)} faults, {monotonic() - started:.0f} s")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
