"""The two promises. Files in data/format-1 are never changed, and lines of data/interface.txt only ever added."""

import inspect
import json
import os
import shutil
import subprocess
import sys

import pytest
from support import DATA, ROOT, commands, sample

import frjlog
from frjlog.cli import output

RELEASES = ["ef06c19", pytest.param("1ca9bce", marks=pytest.mark.slow)]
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
        ("valid-clausal", True, "valid", "(p -> q) & (q -> r) -> ~r -> ~p"),
        ("valid-instances", True, "valid", "~a | ~~a"),
        ("valid-clausal-axiom", True, "valid", "a | ~a"),
        ("valid-inverse", True, "valid", "p -> p | q"),
        ("invalid-axiom", True, "invalid", "~a | ~~a"),
        ("invalid-minimal", True, "invalid", "~p -> p -> q"),
        ("unknown-false-claim", False, "unknown", "p -> q | p"),
        ("invalid-modal", True, "invalid", "[]([](p -> []p) -> p) -> p"),
        ("valid-modal", True, "valid", "[]([]p -> p) -> []p"),
        ("valid-printed", True, "valid", "~~(p | ~p)"),
    ],
)
def test_stored_results_open(name, accepted, verdict, formula):
    found = frjlog.verify(STORED / f"{name}.json")
    assert (found.accepted, found.verdict, found.formula) == (accepted, verdict, formula and frjlog.parse(formula))


def test_stored_results_keep_their_logic():
    names = ["valid-instances", "valid-clausal-axiom", "invalid-axiom", "invalid-minimal", "invalid-one-final"]
    logics = [frjlog.verify(STORED / f"{name}.json").logic for name in names]
    assert logics == ["g4", "ipl + ((p -> q) -> p) -> p", "kp", "minimal", "kc"]
    assert frjlog.verify(json.loads((STORED / "unknown-false-claim.json").read_text())["false_claim"])


def test_a_stored_proof_about_a_wide_frame_is_about_the_same_formula():
    assert "11 worlds" in frjlog.verify(STORED / "invalid-wide.json.xz").message


def keys(value, path=""):
    if isinstance(value, dict):
        return {f"{path}.{key}" for key in value}.union(*(keys(item, f"{path}.{key}") for key, item in value.items()))
    return set().union(*(keys(item, path) for item in value)) if isinstance(value, list) else set()


def test_results_keep_their_keys():
    for name, result in {
        "invalid": frjlog.decide("~~p -> p"),
        "valid-gbu": frjlog.decide("p & (p -> q | r) -> r | q"),
        "saturated": frjlog.saturate("p | ~p"),
        "valid-clausal-axiom": frjlog.decide("a | ~a", axioms="((p -> q) -> p) -> p", strategy="clauses", proof="any"),
        "invalid-minimal": frjlog.decide("~p -> p -> q", logic="minimal"),
        "unknown-false-claim": frjlog.decide("p -> q | p", STORED / "claims-unsound.dl"),
    }.items():
        assert keys(json.loads((STORED / f"{name}.json").read_text())) <= keys(result.to_dict())


@pytest.mark.parametrize("name", ["frj.dl", "variant.dl", "claims.dl"])
def test_stored_rule_files_run(name):
    result = frjlog.decide("(~p | ~~p) & (q -> q)", STORED / name)
    assert (result.verdict, len(result.model["worlds"])) == ("invalid", 3)


def test_a_stored_printed_calculus_runs():
    result = frjlog.decide("(p -> q) | (q -> p)", STORED / "printed.dl")
    assert (result.verdict, result.logic, result.by_rules) == ("valid", "lc", True)
    assert {"begin", "right_imps"} <= {step["rule"] for step in result.to_dict()["derivation"]["steps"]}


def test_stored_models_and_rows_open(cli):
    cluster = frjlog.Model(json.loads((STORED / "invalid-modal.json").read_text())["model"])
    assert (cluster.validates("[]p -> [][]p"), cluster.forces(0, "[]<>p & []<>~p")) == (True, True)
    assert cli("derive", "--model", STORED / "model.json", "~~p -> p").code == 0
    for name in ("rows.jsonl", "rows.csv", "rows-logic.csv"):
        shutil.copy(STORED / name, name)
        logic = ["--logic", "lc"] * ("logic" in name)
        code, _, summary = cli("batch", "examples/pigeons.p", "-o", name, "--resume", *logic)
        assert (code, summary.splitlines()[-1].split()[:3]) == (0, ["total", "1", "1"])


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    """A released commit, unpacked. It runs on lark, which the tests have."""
    folder = tmp_path_factory.mktemp("release")
    archive = shutil.which("git") and subprocess.run(
        ["git", "archive", request.param], cwd=ROOT, capture_output=True, check=False
    )
    if not archive or archive.returncode:
        pytest.skip("needs the history of the repository")
    subprocess.run(["tar", "x"], input=archive.stdout, cwd=folder, check=True)
    return folder


def test_nothing_pinned_by_a_release_was_changed(release):
    data = release / "tests" / "data"
    assert set((data / "interface.txt").read_text("utf-8").splitlines()) <= set(interface())
    assert all(path.read_bytes() == (STORED / path.name).read_bytes() for path in (data / "format-1").iterdir())


SCRIPT = """
import json, os, sys, frjlog
assert frjlog.__file__.startswith(os.getcwd()), "this is not the release"
print(json.dumps([frjlog.decide(text, rules, **options).to_dict() for text, rules, options in json.load(sys.stdin)]))
"""


def test_what_a_release_stores_opens_and_its_rule_files_mean_the_same(release):
    files = [*sorted((release / "rules").glob("*.dl")), *sorted((release / "examples").glob("*.dl"))]
    texts = ["~~(p | ~p)", "~p | ~~p", "p & p -> q", *sample(7, 6, 7)]
    questions = [(text, str(file), {}) for file in files for text in texts]
    questions += [(text, "frj", options) for text in texts for options in ({"strategy": "goal"}, {"proof": "g3i"})]
    ran = subprocess.run(
        [sys.executable, "-c", SCRIPT],
        input=json.dumps(questions),
        cwd=release,
        env=os.environ | {"PYTHONPATH": str(release)},
        capture_output=True,
        text=True,
        check=True,
    )
    for (text, rules, options), stored in zip(questions, json.loads(ran.stdout), strict=True):
        assert frjlog.verify(stored).accepted == stored["certified"]
        now = frjlog.decide(text, rules, **options).to_dict()
        assert keys(stored) <= keys(now)
        same = ["verdict", "reason", "frames", "model", "derivation", *["formulas", "proof"] * stored["certified"]]
        assert [now.get(key) for key in same] == [stored.get(key) for key in same], (text, rules)


@pytest.mark.parametrize(
    "command",
    [
        "decide p --expect valid --format json",
        "decide p& --format json",
        "decide ~~(p|~p) --rules examples/unsound-or.dl --strategy saturate --format json",
        "saturate p|~p --format json --trace --profile",
        "compile p|~p --format json",
        "explain p->p --format json",
        "verify tests/data/format-1/valid-gbu.json --format json",
        "audit examples/no-closure.dl --strategy goal --format json",
        "audit frj --count 60 --format json",
        "batch examples/pigeons.p --format jsonl",
        "compare frj kc --formula ~p|~~p --format jsonl",
        "rules list --format json",
    ],
)
def test_a_script_for_a_release_gets_its_exit_code_and_its_keys(release, command):
    def run(path):
        program = [sys.executable, "-P", "-m", "frjlog", *command.split()]
        ran = subprocess.run(
            program, cwd=release, env=os.environ | {"PYTHONPATH": str(path)}, capture_output=True, check=False
        )
        return ran.returncode, keys(json.JSONDecoder().raw_decode(ran.stdout.decode() or "0")[0])

    (then, old_keys), (now, new_keys) = run(release), run(ROOT)
    assert (now, old_keys - new_keys) == (then, set())
