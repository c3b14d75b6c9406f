"""A result in the JSON format, which `verify` reads back."""

import json
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ...frj.builtins import VOCABULARY
from ...frj.derivation import Sequent, Unprovable
from ...logic.certificate import FORMAT
from ...logic.clausal import Inference
from ...logic.formula import FALSE, FALSUM, VAR, Builder, Formula
from ...logic.kripke import Model
from ...logic.logics import Logic
from ...logic.proof import GBU, Instance, Step
from ...logic.verdicts import AnyProof, Countermodel, Theorem
from ...solve.answers import INVALID, LIMITS, NO_MODEL, VALID, AnyLine, AnySequent, FalseClaim, Refuted
from ...solve.solution import Remarks, Solution
from ...syntax.logics import show_logic
from ..summary import alone
from ..text.page import sorted_sequents

if TYPE_CHECKING:
    from ...sequents.rules import Sequent as PrintedSequent

Json = dict[str, Any]
# A derivation spells out a set in each step, so it can be quadratic in the formula. The model is the certificate.
MOST_ENTRIES = 2_000_000


def formulas(formula: Formula) -> list[list[Any]]:
    return [
        [kind] if kind == FALSE else [kind, formula.names[f]] if kind == VAR else [kind, a, b][: 3 - (b < 0)]
        for f, (kind, a, b) in enumerate(formula.nodes)
    ]


def model(model: Model) -> Json:
    worlds = [
        {"atoms": sorted(w.atoms - {FALSUM}), "successors": list(w.successors)}
        | ({"false": True} if FALSUM in w.atoms else {})
        for w in model.worlds
    ]
    validity = [{"axiom": n, **proof(own)} for n, own in model.validity.items()]
    further = {"frames": ", ".join(model.conditions), "validity": validity}
    return {"root": model.root, "worlds": worlds} | {key: value for key, value in further.items() if value}


def _printed(sequent: "PrintedSequent") -> Json:
    kind, zones = sequent.kind, list(map(sorted, sequent.zones))
    entry: Json = {"left": sorted(sequent.left), "right": sorted(sequent.right)}
    entry |= {"arrow": kind.tag} if kind.tag else {}
    return entry | ({"zones": {"left": zones[: kind.left], "right": zones[kind.left :]}} if zones[2:] else {})


def sequent(sequent: AnySequent) -> Json:
    if not isinstance(sequent, Sequent):
        return _printed(sequent)
    name, values = sequent.relation.name, sequent.values()
    entry: Json = {column: values.pop(column, None) for column in VOCABULARY.columns.get(name, ())} or {
        "relation": name
    }
    return entry | {"columns": values} if values else entry


def _claim(mark: str) -> Json:
    return {"claim": mark} if mark else {}


def steps(lines: Sequence[AnyLine]) -> list[Json]:
    return [
        {"rule": line.clause.title, **sequent(line.sequent), "premises": list(line.premises)} | _claim(line.mark)
        for line in lines
    ]


def is_huge(lines: Sequence[AnyLine]) -> bool:
    return sum(line.sequent.size() for line in lines) > MOST_ENTRIES


def _step(step: Step | Inference, calculus: str) -> Json:
    sides = (
        dict(zip(("left", "right"), step.sides(), strict=True))
        if isinstance(step, Inference)
        else {"right": step.right}
    )
    entry: Json = {"rule": step.rule, **sides, "premises": list(step.premises)}
    if step.main is not None:
        entry["main"] = step.main
    if isinstance(step, Step) and calculus == GBU:
        entry |= {"left": sorted(step.left), "regular": step.regular}
    return entry


def _instances(instances: Sequence[Instance]) -> Json:
    return {"instances": [instance._asdict() for instance in instances]} if instances else {}


def proof(proof: AnyProof) -> Json:
    steps = [_step(step, proof.calculus) for step in proof.steps]
    return {"calculus": proof.calculus, **_instances(proof.instances), "steps": steps}


def certificate(evidence: Theorem | Countermodel) -> Json:
    """All that `verify` reads, and no more."""
    verdict = (
        {"verdict": VALID, "proof": proof(evidence.proof)}
        if isinstance(evidence, Theorem)
        else {"verdict": INVALID, "model": model(evidence.model)}
    )
    return {"format": FORMAT, **_question(evidence.logic, evidence.formula), **verdict}


def _question(logic: Logic, table: Formula | None) -> Json:
    """The logic and the formula, with one table for all that the document speaks of."""
    goal, axioms = table.root if table else None, []
    if logic.axioms:
        builder = Builder(table)
        axioms = [builder.add(axiom) for axiom in logic.axioms]
        table = builder.table(0)
    return {
        "logic": show_logic(logic),
        "frames": str(logic.frames),
        "axioms": axioms,
        **({"minimal": True} if logic.minimal else {}),
        "formulas": formulas(table) if table else [],
        "goal": goal,
    }


def database(remarks: Remarks) -> Json:
    def entry(fact: Sequent) -> Json:
        return sequent(fact) | _claim(remarks.marks.get(fact.key, ""))

    listed = {name: list(map(entry, sorted_sequents(sequents))) for name, sequents in (remarks.database or {}).items()}
    return {"regular": [], "irregular": []} | listed


def stats(solution: Solution) -> Json:
    return {
        "strategy": solution.statistics.strategy,
        "engine": solution.options.engine,
        **solution.statistics.counts,
        "seconds": round(solution.statistics.seconds, 4),
    }


def document(solution: Solution, full: bool = False) -> Json:
    result: Json = {"format": FORMAT, "verdict": solution.verdict}
    if solution.reason:
        result["reason"] = solution.reason
    result |= {
        "certified": solution.certified,
        "least_height": solution.least_height,
        "rules": solution.rules.name,
        "by_rules": solution.by_rules,
        **_question(solution.logic, solution.table),
    }
    if solution.model:
        result["model"] = model(solution.model)
    if isinstance(solution.answer, Refuted) and solution.answer.fewest_worlds is not None:
        result["fewest_worlds"] = solution.answer.fewest_worlds
    if (solution.derivation or solution.verdict == INVALID) and (full or not is_huge(solution.derivation)):
        result["derivation"] = {"steps": steps(solution.derivation)}
    elif solution.derivation:
        result["derivation_omitted"] = len(solution.derivation)
    if not solution.proof:
        result |= _instances(solution.instances)
    else:
        result["proof"] = proof(solution.proof)
    if warnings := solution.warnings:
        result["warnings"] = list(warnings)
    if solution.blame:
        result["unread_step" if solution.reason == NO_MODEL else "false_step"] = solution.blame.line
    if isinstance(solution.blame, FalseClaim) and not isinstance(evidence := solution.blame.evidence, Unprovable):
        result["false_claim"] = certificate(evidence)
    if solution.remarks.notes:
        result["notes"] = list(solution.remarks.notes)
    if solution.remarks.stuck:
        result["stuck"] = solution.remarks.stuck._asdict()
    if solution.remarks.missing:
        result["missing"] = alone(solution.remarks.missing)[0]
    if solution.reason in LIMITS and (busiest := solution.statistics.busiest()):
        result["busiest_rule"] = busiest[0].title
    if solution.remarks.database is not None:
        result["database"] = database(solution.remarks)
    if solution.options.trace:
        result["trace"] = [steps(lines) for lines in solution.remarks.trace]
    if solution.options.profile:
        result["profile"] = [
            {
                "rule": c.title,
                "attempts": t.attempts,
                "conclusions": t.conclusions,
                "kept": t.kept,
                "seconds": round(t.seconds, 6),
            }
            for c, t in solution.statistics.profile()
        ]
    return result | {"stats": stats(solution)}


def dumps(document: Json) -> str:
    """One key to a line. Long lists go in slices, between which a limit can stop the writing."""

    def encode(value: Any) -> str:
        if isinstance(value, dict):
            return "{" + ", ".join(f"{json.dumps(key)}: {encode(item)}" for key, item in value.items()) + "}"
        if isinstance(value, list):
            return "[" + ", ".join(json.dumps(value[i : i + 500])[1:-1] for i in range(0, len(value), 500)) + "]"
        return json.dumps(value)

    return "{" + ",\n ".join(f"{json.dumps(key)}: {encode(value)}" for key, value in document.items()) + "}\n"
