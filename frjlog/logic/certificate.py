"""Reads a saved JSON result, trusting nothing in it, and checks its verdict."""

from typing import Any, NamedTuple, TypeVar

from .clausal import CLAUSAL, ClausalProof, Inference
from .formula import BOX, CONNECTIVES, FALSE, FALSUM, MAX_SUBFORMULAS, VAR, Builder, Formula, TooManySubformulas
from .frames import ANY, Frames
from .kripke import Model, Rejected, World
from .logics import Logic, model_for
from .proof import GBU, Instance, Proof, Step
from .verdicts import AnyProof, Countermodel, Theorem

FORMAT = 1
T = TypeVar("T")
_KINDS = {int: "a whole number", str: "a string", list: "a list", dict: "an object", bool: "true or false"}


class Malformed(Exception):
    """The document is not a result at all, as opposed to a result with a wrong certificate."""


class Certificate(NamedTuple):
    formula: Formula | None  # None if a limit came before it was read.
    verdict: str
    logic: Logic
    evidence: Model | AnyProof | None

    def check(self) -> None:
        if self.formula and isinstance(self.evidence, Model):
            Countermodel(self.formula, self.logic, self.evidence)
        elif self.formula and isinstance(self.evidence, Proof | ClausalProof):
            Theorem(self.formula, self.logic, self.evidence)
        elif self.verdict == "unknown":
            raise Rejected("the result has no verdict")
        else:
            raise Rejected(f"the result has no {'proof' if self.verdict == 'valid' else 'model'}")


def _typed(value: object, kind: type[T], place: str) -> T:
    if type(value) is not kind:  # Not isinstance: `true` must not pass for 1.
        raise Malformed(f"{place} must be {_KINDS[kind]}")
    return value


def _field(parent: dict[str, Any], key: str, kind: type[T], place: str = "") -> T:
    place = f"{place}.{key}" if place else key
    if key not in parent:
        raise Malformed(f"{place} is missing")
    return _typed(parent[key], kind, place)


def _items(parent: dict[str, Any], key: str, kind: type[T], place: str) -> list[T]:
    items = _field(parent, key, list, place)
    for i, item in enumerate(items):
        if type(item) is not kind:
            _typed(item, kind, f"{place}.{key}[{i}]")
    return items


def read_formula(document: dict[str, Any]) -> Formula | None:
    version = _field(document, "format", int)
    if version != FORMAT:
        raise Malformed(f"format {version} is unknown: this release reads format {FORMAT}")
    if document.get("verdict") == "unknown" and document.get("goal") is None:
        return None
    builder = Builder()
    for i, entry in enumerate(_field(document, "formulas", list)):
        try:
            match entry:
                case [kind] if kind == FALSE:
                    index = builder.false()
                case [kind, str(name)] if kind == VAR and name != FALSUM:
                    index = builder.var(name)
                case [kind, a, b] if kind in CONNECTIVES and all(type(x) is int and 0 <= x < i for x in (a, b)):
                    index = builder.make(kind, a, b)
                case [kind, a] if kind == BOX and type(a) is int and 0 <= a < i:
                    index = builder.box(a)
                case _:
                    raise Malformed(f"formulas[{i}] is not false, a variable, or a connective on earlier entries")
        except TooManySubformulas as error:
            raise Malformed(str(error)) from None
        if index != i:
            raise Malformed(f"formulas[{i}] repeats formulas[{index}]")
    goal = _field(document, "goal", int)
    if not 0 <= goal < len(builder.nodes):
        raise Malformed(f"goal {goal} is not an index into formulas")
    return Formula(builder.nodes, builder.names, goal)


def read_model(value: object) -> Model:
    model = _typed(value, dict, "model")
    worlds = []
    for i, world in enumerate(_items(model, "worlds", dict, "model")):
        place = f"model.worlds[{i}]"
        atoms, successors = _items(world, "atoms", str, place), _items(world, "successors", int, place)
        fallible = _typed(world.get("false", False), bool, f"{place}.false")
        worlds.append(World(frozenset(atoms + [FALSUM] * fallible), tuple(successors)))
    found = Model(worlds, _field(model, "root", int, "model"))
    for i, entry in enumerate(_items(model, "validity", dict, "model") if "validity" in model else ()):
        if not isinstance(proof := _read_proof(entry, MAX_SUBFORMULAS), ClausalProof):
            raise Malformed(f"model.validity[{i}] must be a clausal proof")
        found.validity = {**found.validity, _field(entry, "axiom", int, f"model.validity[{i}]"): proof}
    return found


def _indexes(entry: dict[str, Any], key: str, size: int, place: str) -> list[int]:
    indexes = _items(entry, key, int, place)
    if not all(0 <= f < size for f in indexes):
        raise Malformed(f"{place}.{key} holds a number that is not an index into formulas")
    return indexes


def _read_proof(value: object, size: int) -> AnyProof:
    proof = _typed(value, dict, "proof")
    calculus = _field(proof, "calculus", str, "proof")
    instances = [
        Instance(*(_field(entry, key, int, f"proof.instances[{i}]") for key in Instance._fields))
        for i, entry in enumerate(_items(proof, "instances", dict, "proof") if "instances" in proof else ())
    ]
    steps, inferences = [], []
    for i, entry in enumerate(_items(proof, "steps", dict, "proof")):
        place = f"proof.steps[{i}]"
        rule, premises = _field(entry, "rule", str, place), tuple(_items(entry, "premises", int, place))
        main = None if entry.get("main") is None else _field(entry, "main", int, place)
        if calculus == CLAUSAL:
            left, right = (_indexes(entry, side, size, place) for side in ("left", "right"))
            inferences.append(Inference(rule, frozenset([*(~f for f in left), *right]), premises, main))
            continue
        step = Step(rule, _field(entry, "right", int, place), premises, main)
        if calculus == GBU:
            left = _indexes(entry, "left", size, place)
            step = step._replace(left=frozenset(left), regular=_field(entry, "regular", bool, place))
        steps.append(step)
    return ClausalProof(inferences, instances) if calculus == CLAUSAL else Proof(calculus, steps, instances)


def _read_logic(document: dict[str, Any], table: Formula | None) -> Logic:
    try:
        frames = Frames.parse(_typed(document.get("frames", "any"), str, "frames"))
    except ValueError as error:
        raise Malformed(f"frames: {error}") from None
    minimal = _typed(document.get("minimal", False), bool, "minimal")
    if minimal and frames != ANY:
        raise Malformed("minimal logic has no frame conditions")
    axioms = []
    for i, index in enumerate(_typed(document.get("axioms", []), list, "axioms")):
        if table:
            if not 0 <= _typed(index, int, f"axioms[{i}]") < len(table):
                raise Malformed(f"axioms[{i}] is not an index into formulas")
            axioms.append(table.at(index).alone())
    return Logic(frames, tuple(axioms), minimal)


def read_certificate(value: object) -> Certificate:
    document = _typed(value, dict, "the document")
    formula = read_formula(document)
    verdict = _field(document, "verdict", str)
    if verdict not in ("valid", "invalid", "unknown"):
        raise Malformed("verdict must be valid, invalid or unknown")
    logic = _read_logic(document, formula)
    evidence: Model | AnyProof | None = None
    if verdict == "invalid" and document.get("model") is not None:
        evidence = model_for(logic, read_model(document["model"]))
        if document["model"].get("frames", named := ", ".join(logic.modal)) != named:
            raise Malformed("model.frames contradicts frames")
    elif formula and verdict == "valid" and document.get("proof") is not None:
        evidence = _read_proof(document["proof"], len(formula))
    return Certificate(formula, verdict, logic, evidence)
