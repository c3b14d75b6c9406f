"""The page's requests as calls of the public API. protocol.ts has their shapes.

No call has a limit, for a limit needs a thread: the page ends the worker instead.
"""

import json
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import frjlog

EDITED = Path("mine.dl")  # In the worker's memory. Messages then read as they do at the command line.
Reply = dict[str, Any]


class Question(NamedTuple):
    formula: str
    logic: str
    axiom: str
    rules: str
    text: str | None


@lru_cache(4)
def load(name: str, text: str | None) -> frjlog.Rules:
    if text is None:
        return frjlog.load_rules(name)
    EDITED.write_text(text, "utf-8", "replace")
    return frjlog.load_rules(EDITED)


@lru_cache(1)
def solve(question: Question) -> frjlog.Result:
    formula, logic, axiom, name, text = question
    axioms = [axiom] if axiom.strip() else []
    return frjlog.decide(
        formula, load(name, text), logic=logic or None, axioms=axioms, proof="any", timeout=0, memory=0
    )


def check(question: Question) -> Reply:
    """What can be said while the user types."""
    reply: Reply = {"figure": None, "rules": "", "formula": ""}
    try:
        rules = load(question.rules, question.text)
        reply |= {"figure": rules.render("html", fragment=True), "rules": "\n".join(rules.warnings)}
    except frjlog.InputError as error:
        reply["rules"] = str(error)
    try:
        frjlog.parse(question.formula if question.formula.strip() else "true")
    except frjlog.InputError as error:
        reply["formula"] = str(error)
    return reply


def decide(question: Question) -> Reply:
    result = solve(question)
    return {
        "verdict": result.verdict,
        "reason": result.reason,
        "certified": result.certified,
        "warnings": "\n".join(result.warnings),
        "page": result.render("html"),
    }


def audit(question: Question, count: int, progress: Callable[[int, int], None]) -> Reply:
    found = frjlog.audit(load(question.rules, question.text), count=count, progress=progress, timeout=0, memory=0)
    formats = ["json", *["latex"] * bool(found.to_dict()["by_rule"])]
    return {
        "findings": len(found.findings),
        "inconclusive": found.inconclusive,
        "report": found.render(),
        "files": {format: found.render(format) for format in formats},
    }


def answer(text: str, progress: Callable[[int, int], None]) -> str:
    request = json.loads(text)
    question = Question(**request["question"])
    work: dict[str, Callable[[], Reply]] = {
        "check": lambda: check(question),
        "decide": lambda: decide(question),
        "export": lambda: {"text": solve(question).render(request["format"])},
        "figure": lambda: {"text": load(question.rules, question.text).render("latex")},
        "audit": lambda: audit(question, request["count"], progress),
    }
    try:
        return json.dumps({"kind": "reply", "reply": work[request["kind"]]()})
    except frjlog.InputError as error:
        return json.dumps({"kind": "refused", "message": str(error)})
    except MemoryError:
        return json.dumps({"kind": "memory"})
