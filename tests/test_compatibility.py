"""The two promises. Files in data/format-1 are never changed, and lines of data/interface.txt only ever added."""

import inspect
import json
import shutil

import pytest
from support import DATA, commands

import frjlog
from frjlog.cli import output

STORED = DATA / "format-1"


def parameters(name, function):
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        place = "keyword" if parameter.kind == parameter.KEYWORD_ONLY else f"position {position}"
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        yield f"{name}({parameter.name}{default}) {place}"


def interface():
    for name in frjlog.__all__:
        value = getattr(frjlog, name)
        yield f"frjlog.{name}"
        if inspect.isfunction(value):
            yield from parameters(f"frjlog.{name}", value)
            continue
        for member in sorted({*vars(value), *getattr(value, "__annotations__", ())}):
            if not member.startswith("_"):
                yield f"frjlog.{name}.{member}"
                if inspect.isfunction(getattr(value, member, None)):
                    yield from parameters(f"frjlog.{name}.{member}", getattr(value, member))
    for name, command in commands().items():
        for parameter in command.params:
            for option in parameter.opts:
                default = f" = {parameter.default}" if type(parameter.default) in (str, int) else ""
                yield f"$ frjlog {name} {option}{default}"
                yield from (f"$ frjlog {name} {option} {choice}" for choice in getattr(parameter.type, "choices", ()))


def test_the_api_and_the_flags():
    pinned, current = set((DATA / "interface.txt").read_text("utf-8").splitlines()), set(interface())
    assert sorted(pinned - current) == [], "these were released, and must keep working"
    assert sorted(current - pinned) == [], "add these to interface.txt if they are meant to be public"


def test_the_exit_codes():
    assert (output.OK, output.UNEXPECTED, output.BAD_INPUT, output.LIMIT, output.FAULTY_RULES) == (0, 1, 2, 3, 4)


@pytest.mark.parametrize(
    ("name", "accepted", "verdict", "formula"),
    [
        ("invalid", True, "invalid", "~~p -> p"),
        ("invalid-one-final", True, "invalid", "(p -> q) | (q -> p)"),
        ("valid-gbu", True, "valid", "p & (p -> q | r) -> r | q"),
        ("valid-g3i", True, "valid", "p & (p -> q | r) -> r | q"),
        ("saturated", True, "invalid", "p | ~p"),
        ("valid-not-certified", False, "valid", "p | ~p"),
        ("unknown-incomplete", False, "unknown", "p & q -> r"),
        ("unknown-unsound", False, "unknown", "p & (p -> q | r) -> q | r"),
        ("unknown-timeout", False, "unknown", None),
    ],
)
def test_stored_results_open(name, accepted, verdict, formula):
    found = frjlog.verify(STORED / f"{name}.json")
    assert (found.accepted, found.verdict, found.formula) == (accepted, verdict, formula and frjlog.parse(formula))


def keys(value, path=""):
    if isinstance(value, dict):
        return {f"{path}.{key}" for key in value}.union(*(keys(item, f"{path}.{key}") for key, item in value.items()))
    return set().union(*(keys(item, path) for item in value)) if isinstance(value, list) else set()


def test_results_keep_their_keys():
    for name, result in {
        "invalid": frjlog.decide("~~p -> p"),
        "valid-gbu": frjlog.decide("p & (p -> q | r) -> r | q"),
        "saturated": frjlog.saturate("p | ~p"),
    }.items():
        assert keys(json.loads((STORED / f"{name}.json").read_text())) <= keys(result.to_dict())


@pytest.mark.parametrize("name", ["frj.dl", "variant.dl"])
def test_stored_rule_files_run(name):
    result = frjlog.decide("(~p | ~~p) & (q -> q)", STORED / name)
    assert (result.verdict, len(result.model["worlds"])) == ("invalid", 3)


def test_stored_models_and_rows_open(cli):
    assert cli("derive", "--model", STORED / "model.json", "~~p -> p").code == 0
    for name in ("rows.jsonl", "rows.csv"):
        shutil.copy(STORED / name, name)
        code, _, summary = cli("batch", "examples/pigeons.p", "-o", name, "--resume")
        assert (code, summary.splitlines()[-1].split()[:3]) == (0, ["total", "1", "1"])
