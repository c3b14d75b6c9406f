"""Problems that other people wrote, where FRJLOG_PROBLEMS or a neighbouring folder has them; and our generators'."""

import csv
import os
import re
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest
from support import ENVIRONMENT, ROOT, rules, slow, some

import frjlog
from frjlog.lab.problems import collect

PROBLEMS = Path(os.environ.get("FRJLOG_PROBLEMS", ROOT.parent / "shared" / "problems"))
published = pytest.mark.skipif(not PROBLEMS.is_dir(), reason="needs the ILTP and intuitR problems")


def statuses(name):
    with open(PROBLEMS / f"{name}.tsv") as file:
        return dict(list(csv.reader(file, delimiter="\t"))[1:])


@published
@pytest.mark.parametrize("strategy", ["saturate", "auto"])
def test_iltp(strategy):
    wanted = r"LCL|SYN(?!007)|SYJ1|.*\.001" if strategy == "saturate" else r"(?!SYJ2)|.*\.00[1-5]|(?!SYJ202).*\.020"
    names = [name for name in statuses("iltp") if re.match(wanted, name)]
    assert len(names) > 40
    for name in names:
        result = frjlog.decide(PROBLEMS / "iltp" / f"{name}.p", rules("frj"), strategy=strategy)
        assert (result.verdict, result.certified) == (statuses("iltp")[name], True), name


@published
@slow
def test_a_sample_of_intuitr():
    expected, count = statuses("intuitr"), 0
    with tarfile.open(PROBLEMS / "intuitr.tar.xz") as archive:
        for member in archive:
            if re.search(r"(_2[09]|_50|\.0[35]0)\.p$", member.name):
                result = frjlog.decide(archive.extractfile(member).read().decode(), rules("frj"))
                assert (result.verdict, result.certified) == (expected[Path(member.name).stem], True), member.name
                count += 1
    assert count > 30


@pytest.mark.skipif(sys.platform == "win32", reason="the benchmark is for Unix")
def test_the_benchmark_runs_its_generators_against_g4ip(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    import families
    import g4ip

    for name, generator in (families.FAMILIES | families.EASY).items():
        text, expected = generator(4 if name in ("clauses", "nested") else 2)
        result = frjlog.decide(text)
        assert result.verdict == (expected or result.verdict) == families.verdict(g4ip.provable(result.formula._table))
    families.save(tmp_path / "wrong_1.p", frjlog.parse("p & q & r")._table, "valid")
    command = [sys.executable, ROOT / "benchmarks" / "run.py", tmp_path, "--scramble", "1", "--timeout", "100"]
    ran = subprocess.run(command, capture_output=True, text=True, env=ENVIRONMENT, check=False)
    assert (ran.returncode, ran.stdout.count("says that wrong_1 is invalid")) == (1, 4)


@published
@pytest.mark.parametrize(
    ("name", "wanted"), [("satlib", r"hole[67]|-1\.cnf|25\.cnf|flat125-4"), ("random", r"depth-00|_0049")]
)
def test_a_sample_of_clause_sets_and_random_formulas(name, wanted):
    expected, count = statuses(name), 0
    with tarfile.open(PROBLEMS / f"{name}.tar.xz") as archive:
        for member in archive:
            if re.search(wanted, member.name):
                result = frjlog.decide(archive.extractfile(member).read().decode(), rules("frj"), strategy="clauses")
                assert (result.verdict, result.certified) == (expected.get(Path(member.name).stem, "invalid"), True), (
                    member.name
                )
                count += 1
    assert count > 15


def unpacked(name, folder):
    with tarfile.open(PROBLEMS / f"{name}.tar.xz") as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            (path := folder / Path(member.name).name).write_bytes(archive.extractfile(member).read())
            yield path


@published
@pytest.mark.parametrize("size", [3, pytest.param(10, marks=slow)])
def test_lwb(size, tmp_path):
    files = [path for path in unpacked("lwb", tmp_path) if path.suffix == ".txt"]
    assert len(files) == 36
    for path in files:
        reading, _ = collect([path], "auto").problems[size - 1].read()
        result = frjlog.decide(frjlog.Formula(reading.formula), logic=path.stem.split("_")[0])
        assert result.verdict == ("valid" if path.stem.endswith("_p") else "invalid"), path.name


@published
@pytest.mark.parametrize("logic", some(["s4", "k", "d", "t", "s5"], 5))
def test_qmltp(logic, tmp_path):
    with open(PROBLEMS / "qmltp.tsv") as file:
        expected = {row["problem"]: row[logic] for row in csv.DictReader(file, delimiter="\t")}
    verdicts = {
        path.stem: frjlog.decide(path, logic=logic).verdict
        for path in unpacked("qmltp", tmp_path)
        if path.suffix == ".p"
    }
    assert (len(verdicts), [name for name in verdicts if expected[name] not in ("-", verdicts[name])]) == (178, [])


@published
@pytest.mark.parametrize("wanted", [r"(?!SYJ2|SYN007)|.*\.002", pytest.param(r".*\.0(0[3-6]|10)", marks=slow)])
def test_iltp_translated_into_s4(wanted):
    for name in (name for name in statuses("iltp") if re.match(wanted, name)):
        formula = frjlog.parse(PROBLEMS / "iltp" / f"{name}.p").to_s4()
        assert frjlog.decide(formula, logic="s4").verdict == statuses("iltp")[name], name
