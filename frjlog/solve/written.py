"""A model as a user writes one: as in JSON, but what is empty may be left out, and any collection serves as a list."""

from collections.abc import Collection, Mapping
from typing import Any

from ..logic.certificate import Malformed, read_model
from ..logic.formula import FALSUM
from ..logic.kripke import Model, Rejected
from ..logic.logics import IPL, Logic, check_model, model_for
from ..logic.modal.frames import SYMMETRIC
from ..logic.modal.kripke import ModalModel
from ..provers.frames import with_validity
from ..syntax.logics import read_logic, show_logic
from ..syntax.source import InputError


def read_written(written: Mapping[str, Any], logic: Logic | None) -> tuple[Model, Logic]:
    """Without a logic, it is a model of the modal logic that it names; or of IPL; or, if ⊥ holds, of minimal logic."""
    try:
        model = read_model(_as_json(written))
        if not isinstance(frames := written.get("frames", ""), str):
            raise Malformed("model.frames must be a string")
        if frames and logic and read_logic(frames).modal != logic.modal:
            raise Malformed(f"its frames are those of {show_logic(read_logic(frames))}, not of {show_logic(logic)}")
        fallible = any(FALSUM in world.atoms for world in model.worlds)
        logic = logic or (read_logic(frames) if frames else IPL._replace(minimal=fallible))
        model = model_for(logic, _tidied(model, logic))
        check_model(with_validity(model, logic), logic)
    except (Malformed, Rejected) as error:
        of = f" of {show_logic(logic)}" if logic and logic != IPL else ""
        raise InputError(f"error: not a Kripke model{of}: {error}") from None
    return model, logic


def _as_json(written: Mapping[str, Any]) -> dict[str, Any]:
    _check_keys(written, ("root", "worlds", "frames", "validity"), "the model")
    model: dict[str, Any] = {"root": 0} | {key: _listed(value) for key, value in written.items() if key != "validity"}
    if isinstance(worlds := model.get("worlds"), list):
        model["worlds"] = [_world(w, world) if isinstance(world, Mapping) else world for w, world in enumerate(worlds)]
    return model


def _world(w: int, written: Mapping[str, Any]) -> dict[str, Any]:
    _check_keys(written, ("atoms", "successors", "false"), f"w{w}")
    world: dict[str, Any] = {"atoms": [], "successors": []} | {key: _listed(value) for key, value in written.items()}
    if isinstance(world["atoms"], list) and FALSUM in world["atoms"]:
        raise Malformed(f"w{w} has an atom without a name")
    return world


def _check_keys(entry: Mapping[str, Any], known: Collection[str], place: str) -> None:
    for key in entry:
        if key not in known:
            raise Malformed(f"{place} has the key {key!r}; its keys are {', '.join(known)}")


def _listed(value: object) -> Any:
    if isinstance(value, set | frozenset):
        return sorted(value, key=str)
    return list(value) if isinstance(value, list | tuple | range) else value


def _tidied(model: Model, logic: Logic) -> Model:
    """With each edge once; in an order, with no loop; and with the way back, where a world is reached only by that."""
    edges = dict.fromkeys((w, v) for w, v in model.edges() if logic.modal or w != v)
    if SYMMETRIC in logic.modal and len(model.reached(model.root)) < len(model.worlds):
        edges |= dict.fromkeys((v, w) for w, v in edges)
    successors: list[list[int]] = [[] for _ in model.worlds]
    for w, v in edges:
        successors[w].append(v)
    worlds = [world._replace(successors=tuple(own)) for world, own in zip(model.worlds, successors, strict=True)]
    if not logic.modal and (cycle := max(ModalModel(worlds, model.root, ()).clusters(), key=len))[1:]:
        raise Rejected(f"w{cycle[0]} and w{cycle[1]} see each other, which in an order no two worlds do")
    return Model(worlds, model.root)
