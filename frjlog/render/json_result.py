"""A result in the JSON format, which `verify` reads back."""

import json
from collections.abc import Sequence
from typing import Any

from ..frj.builtins import VOCABULARY
from ..frj.derivation import Line, Sequent
from ..logic.certificate import FORMAT
from ..logic.formula import FALSE, VAR, Formula
from ..logic.kripke import Model
from ..logic.proof import GBU, Proof, Step
from ..solve.outcome import LIMITS, Outcome
from .text import sorted_sequents

Json = dict[str, Any]
# A derivation spells out a set in each step, so it can be quadratic in the formula. The model is the certificate.
MOST_ENTRIES = 2_000_000


def formulas(formula: Formula) -> list[list[Any]]:
    return [
        [kind] if kind == FALSE else [kind, formula.names[f]] if kind == VAR else [kind, a, b]
        for f, (kind, a, b) in enumerate(formula.nodes)
    ]


def model(model: Model) -> Json:
    return {
        "root": model.root,
        "worlds": [{"atoms": sorted(w.atoms), "successors": list(w.successors)} for w in model.worlds],
    }


def sequent(sequent: Sequent) -> Json:
    name, values = sequent.relation.name, sequent.values()
    entry: Json = {column: values.pop(column) for column in VOCABULARY.columns.get(name, ())} or {"relation": name}
    return entry | {"columns": values} if values else entry


def steps(lines: Sequence[Line]) -> list[Json]:
    return [{"rule": line.clause.title, **sequent(line.sequent), "premises": list(line.premises)} for line in lines]


def is_huge(lines: Sequence[Line]) -> bool:
    return sum(line.sequent.size() for line in lines) > MOST_ENTRIES


def _step(step: Step, calculus: str) -> Json:
    entry: Json = {"rule": step.rule, "right": step.right, "premises": list(step.premises)}
    if step.main is not None:
        entry["main"] = step.main
    return entry | {"left": sorted(step.left), "regular": step.regular} if calculus == GBU else entry


def proof(proof: Proof) -> Json:
    return {"calculus": proof.calculus, "steps": [_step(step, proof.calculus) for step in proof.steps]}


def database(relations: dict[str, list[Sequent]]) -> Json:
    listed = {name: [sequent(s) for s in sorted_sequents(sequents)] for name, sequents in relations.items()}
    return {"regular": [], "irregular": []} | listed


def stats(outcome: Outcome) -> Json:
    return {
        "strategy": outcome.strategy,
        "engine": outcome.options.engine,
        **outcome.counts,
        "seconds": round(outcome.seconds, 4),
    }


def document(outcome: Outcome, full: bool = False) -> Json:
    formula = outcome.formula
    result: Json = {"format": FORMAT, "verdict": outcome.verdict}
    if outcome.reason:
        result["reason"] = outcome.reason
    result |= {
        "certified": outcome.certified,
        "least_height": outcome.least_height,
        "rules": outcome.rules.name,
        "frames": str(outcome.rules.frames),
        "formulas": formulas(formula) if formula else [],
        "goal": formula.root if formula else None,
    }
    if outcome.model:
        result["model"] = model(outcome.model)
    if outcome.fewest_worlds is not None:
        result["fewest_worlds"] = outcome.fewest_worlds
    if outcome.derivation and (full or not is_huge(outcome.derivation)):
        result["derivation"] = {"steps": steps(outcome.derivation)}
    elif outcome.derivation:
        result["derivation_omitted"] = len(outcome.derivation)
    if outcome.proof:
        result["proof"] = proof(outcome.proof)
    if outcome.blame:
        result["false_step"] = outcome.blame.line
    if outcome.stuck:
        result["stuck"] = outcome.stuck._asdict()
    if outcome.reason in LIMITS and (busiest := outcome.busiest()):
        result["busiest_rule"] = busiest[0].title
    if outcome.database is not None:
        result["database"] = database(outcome.database)
    if outcome.options.trace:
        result["trace"] = [steps(lines) for lines in outcome.trace]
    if outcome.options.profile:
        result["profile"] = [
            {
                "rule": c.title,
                "attempts": t.attempts,
                "conclusions": t.conclusions,
                "kept": t.kept,
                "seconds": round(t.seconds, 6),
            }
            for c, t in outcome.profile()
        ]
    return result | {"stats": stats(outcome)}


def dumps(document: Json) -> str:
    """One key to a line. Long lists go in slices, between which a limit can stop the writing."""

    def encode(value: Any) -> str:
        if isinstance(value, dict):
            return "{" + ", ".join(f"{json.dumps(key)}: {encode(item)}" for key, item in value.items()) + "}"
        if isinstance(value, list):
            return "[" + ", ".join(json.dumps(value[i : i + 500])[1:-1] for i in range(0, len(value), 500)) + "]"
        return json.dumps(value)

    return "{" + ",\n ".join(f"{json.dumps(key)}: {encode(value)}" for key, value in document.items()) + "}\n"
