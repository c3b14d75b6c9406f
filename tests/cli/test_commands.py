import json
import os
import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ENVIRONMENT, FRJ, ROOT, SHIPPED, paper, process

import frjlog
from frjlog.cli.deciding import decide_command
from frjlog.cli.plain import decide_settings
from frjlog.solve import prepared
from frjlog.solve.options import Options
from frjlog.solve.prepared.__main__ import prepare
from frjlog.solve.rulefiles import load_afresh


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["decide", "p", "--expect", "invalid"], 0, "invalid: p"),
        (["decide", "p", "--expect", "valid"], 1, "expected valid"),
        (["decide", "p &"], 2, "<formula>:1:4"),
        (["decide"], 2, "give a formula"),
        (["decide", "p", "-f", "x"], 2, "not both"),
        (["decide", "-f", "absent.p"], 2, "absent.p: error: cannot read"),
        (["decide", "-f", "examples"], 2, "cannot read"),
        (["decide", "examples/pigeons.p"], 2, "read it with -f"),
        (["decide", "p", "--rules", "fjr"], 2, "did you mean 'frj'"),
        (["decide", "p", "--timeout", "-1"], 2, "--timeout"),
        (["decide", "p", "--timeout", "nan"], 2, "timeout must be"),
        (["decide", "p", "-o", "out.pdf"], 2, "use --format"),
        (["decide", "p", "-o", "absent/out.json"], 2, "folder does not exist"),
        (["decide", "p & q -> r", "--rules", "examples/no-closure.dl"], 4, "incomplete"),
        (["decide", "p & q -> r", "--rules", "examples/no-closure.dl", "--format", "szs"], 4, "SZS status GaveUp"),
        (["decide", "-f", "examples/pigeons.p", "--format", "szs"], 0, "% SZS status Theorem for pigeons\n"),
        (["decide", "p", "--format", "szs"], 0, "SZS status CounterSatisfiable"),
        (["verify", "examples/pigeons.p"], 2, "not JSON"),
        (["batch", "absent"], 2, "no such file"),
        (["batch", "examples", "--resume"], 2, "--resume needs"),
        (["compare", "frj"], 2, "two rule sets"),
        (["compare", "frj", "kc", "--formula", "p q"], 2, "<formula>:1:3"),
        (["compare", "frj", "kc", "--plot", "x.doc"], 2, "--plot"),
        (["rules", "new", ""], 2, "needs a name"),
        (
            ["explain", "p | ~p", "--rules", "classical"],
            0,
            "but for the condition .frames depth 1  (rules/classical.dl:5)",
        ),
        (["decide", "p10 & p2 -> q"], 0, "w0  p2 p10\n"),
        (["prove"], 2, "No such command"),
        (["--version"], 0, "frjlog 1."),
        (["completion", "zsh"], 0, "_FRJLOG_COMPLETE"),
    ],
    ids=str,
)
def test_exit_codes_and_messages(cli, arguments, code, message):
    ran = cli(*arguments)
    assert ran.code == code
    assert message in (ran.err if code in (1, 2) else ran.out)


def test_verify_accepts_then_rejects(cli):
    assert cli("decide", "-f", "-", "-o", "r.json", stdin="p | ~p") == (0, "", "")
    assert cli("verify", "r.json")[:2] == (0, "accepted: invalid: p ∨ ¬p\nCountermodel, checked: 2 worlds, height 1\n")
    assert cli("verify", "r.json", "--expect", "valid").code == 1
    code, out, _ = cli("verify", "-", "--format", "json", stdin=Path("r.json").read_text().replace('["p"]', "[]"))
    assert (code, json.loads(out)["accepted"]) == (1, False)


@pytest.mark.parametrize(
    ("extension", "start"),
    [
        ("txt", "valid"),
        ("json", "{"),
        ("szs", "%"),
        ("tex", "\\doc"),
        ("dot", "digraph"),
        ("svg", "<svg"),
        ("html", "<!"),
        ("v", "Sec"),
    ],
)
def test_the_extension_names_the_format(cli, extension, start):
    cli("decide", "p -> p", "-o", f"my result.{extension}")
    assert Path(f"my result.{extension}").read_text("utf-8").startswith(start)


def test_no_file_is_lost_or_half_written(cli, monkeypatch):
    Path("f.txt").write_text("p")
    for command in (["decide", "-f", "f.txt"], ["batch", "f.txt"], ["decide", "p &"]):
        assert cli(*command, "-o", "f.txt").code == 2

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert cli("decide", "q", "-o", "f.txt") == (2, "", "error: cannot write f.txt: No space left on device\n")
    assert (sorted(os.listdir()), Path("f.txt").read_text()) == (["examples", "f.txt"], "p")


def test_a_missing_extra_gives_the_command_that_installs_it(cli, monkeypatch):
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    assert "pip install matplotlib" in cli("compare", "frj", "kc", "--plot", "x.png").err


def test_a_console_without_unicode():
    ascii_only = ENVIRONMENT | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONIOENCODING": ""}
    ran = process("decide", "α ∨ ¬α", "--full", env=ascii_only)
    assert ran.stdout.decode("ascii").startswith("invalid: \\u03b1 | ~\\u03b1\n")
    assert "α" in process("decide", "α", "--format", "svg", env=ascii_only).stdout.decode()
    for command in ("explain", "decide"):
        assert process(command, "--help", env=ascii_only).returncode == 0


@pytest.mark.parametrize("options", [[], ["--strategy", "goal"], ["--engine", "pydatalog"], ["--rules", "lc"]], ids=str)
def test_output_is_the_same_from_run_to_run(options):
    outputs = {
        process(
            "decide", "-f", paper(name), "--full", "--trace", *options, env=ENVIRONMENT | {"PYTHONHASHSEED": seed}
        ).stdout
        for name in ("K", "E")
        for seed in "12"
    }
    assert len(outputs) == 2


def test_editing_the_shipped_file_changes_the_answer(tmp_path):
    for folder in ("frjlog", "rules"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    path = tmp_path / "rules" / "frj.dl"
    path.write_text(path.read_text("utf-8").replace("Must + S1 + S2 <= G", "G != G"), "utf-8")
    ran = process("decide", "p | q", cwd=tmp_path, env=ENVIRONMENT | {"PYTHONPATH": str(tmp_path)})
    assert ran.returncode == 4
    assert b"incomplete" in ran.stdout


def test_deciding_imports_nothing_heavy():
    code = "import sys; from frjlog.cli.program import run; run(['decide', 'p']); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], env=ENVIRONMENT, capture_output=True, check=True
    ).stdout.split()
    heavy = b"pyDatalog matplotlib pysat pysolvers lark pickle subprocess frjlog.render.latex frjlog.provers.backward"
    assert not set(heavy.split()) & set(loaded)


def test_completion_offers_rule_sets():
    asking = {"_FRJLOG_COMPLETE": "bash_complete", "COMP_WORDS": "frjlog decide --rules b", "COMP_CWORD": "3"}
    assert process(env=ENVIRONMENT | asking).stdout.split() == [b"plain,bd2", b"plain,bd3"]


@pytest.mark.skipif(sys.platform != "linux", reason="uses /dev/stdout")
def test_writing_to_standard_output_by_name_keeps_what_it_holds(tmp_path):
    (tmp_path / "log").write_text("earlier\n")
    with open(tmp_path / "log", "a") as log:
        process("decide", "p", "-o", "/dev/stdout", stdout=log)
    assert (tmp_path / "log").read_text("utf-8").startswith("earlier\ninvalid: p\n")


def test_a_plain_command_is_read_as_click_reads_it():
    chance, plain = random.Random(0), 0
    pieces = ["p", "-f a.p", "--file -", "--logic lc", "--rules -x", "--format szs", "--format x", "--timeout 1.5",
              "--timeout -1", "--memory 0", "--memory nan", "--proof g3i", "--expect valid", "--strategy goal",
              "--notation lwb", "--full", "-h", "--", "--logic", "--format=json", "-fa.p", "-"]  # fmt: skip
    for _ in range(3000):
        words = " ".join(chance.choices(pieces, k=chance.randint(1, 3))).split()
        if settings := decide_settings(["decide", *words]):
            assert Options()._asdict() | settings | decide_command.make_context("decide", words).params == (
                Options()._asdict() | settings
            )
            plain += 1
    assert plain > 100


def test_a_small_formula_loads_neither_click_nor_the_rule_language():
    loaded = process("decide", "~~p -> p", env=ENVIRONMENT | {"PYTHONPROFILEIMPORTTIME": "1"}).stderr.decode()
    heavy = ["click", "pysolvers", "dataclasses", "datalog.parser", "datalog.codegen", "sequents.rules", "modal.kripke"]
    assert ("datalog.saturation" in loaded, [name for name in heavy if name in loaded]) == (True, [])


@pytest.mark.parametrize("name", [*SHIPPED, "s4", "g3ip"])
def test_the_prepared_rule_sets_are_current(name):
    path = Path(prepared.FOLDER, f"{name}.json")
    assert (path.read_text() if path.exists() else None) == prepare(name), "run python -m frjlog.solve.prepared"
    assert str(frjlog.load_rules(name)) == str(load_afresh(name, prepared=False).program)


def test_an_edited_shipped_file_is_never_answered_from_a_copy(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "rules", tmp_path / "rules")
    monkeypatch.setattr("frjlog.solve.rulefiles.SHIPPED", tmp_path / "rules")
    monkeypatch.setattr("frjlog.solve.rulefiles._shipped", {})
    assert [frjlog.decide("~~(p | ~p)", name).verdict for name in ("frj", "bd3")] == ["valid"] * 2
    (tmp_path / "rules" / "frj.dl").write_text(FRJ.replace("S2 <= S1 + T1", "S2 <= S2 + T1"), "utf-8")
    assert [frjlog.decide("~~(p | ~p)", name).reason for name in ("frj", "bd3")] == ["unsound"] * 2
