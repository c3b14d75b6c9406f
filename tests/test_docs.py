"""The examples of the manual and of `--help` run, and print what they are shown to print."""

import doctest
import os
import re
import shlex
import subprocess

import pytest
from support import ENVIRONMENT, PROGRAM, ROOT, commands, paper, some

import frjlog

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
pytestmark = pytest.mark.skipif(os.name != "posix", reason="the examples are for a POSIX shell")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def having(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pytest.fixture
def shell(tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")

    def run(script):
        function = f'frjlog() {{ {shlex.join(PROGRAM)} "$@"; }}\n'
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
        return subprocess.run(["bash", "-c", function + script], cwd=tmp_path, env=ENVIRONMENT, check=False, **options)

    return run


@having("console")
def test_console_examples(page, shell, tmp_path):
    if page.name == "tutorial.md":  # It must work outside a clone.
        (tmp_path / "examples").unlink()
    for block in blocks(page, "console"):
        for example in re.split(r"^\$ ", block, flags=re.M)[1:]:
            command, shown = re.match(r"([^\n]*<<'EOF'\n.*?\nEOF|[^\n]*)\n(.*)", example, re.S).groups()
            printed = shell(command).stdout
            assert doctest.OutputChecker().check_output(shown, printed, FLAGS), f"{command}\n{printed}"


@having("pycon")
def test_python_examples(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    test = doctest.DocTestParser().get_doctest("".join(blocks(page, "pycon")), {}, page.name, None, 0)
    assert doctest.DocTestRunner(optionflags=FLAGS).run(test).failed == 0


@having("prolog")
def test_rule_examples(page, rule_file):
    for block in blocks(page, "prolog"):
        assert frjlog.load_rules(rule_file(block)).warnings == ()


@having("json")
def test_json_examples(page):
    assert all(frjlog.verify(block) for block in blocks(page, "json"))


@pytest.mark.parametrize("name", some(commands(), 4))
def test_each_help_has_an_example_that_works(name, shell):
    examples = re.findall(r"^ {4}(frjlog .*|eval .*)$", shell(f"frjlog {name} --help").stdout, re.M)
    assert examples
    for example in examples:
        ran = shell(example)
        assert ran.returncode == (4 if "unsound" in example else 0), ran.stdout


def test_every_option_is_in_the_manual():
    pages = ("commands.md", "workbench.md", "installation.md")
    manual = "".join((ROOT / "docs" / page).read_text("utf-8") for page in pages)
    options = {option for command in commands().values() for parameter in command.params for option in parameter.opts}
    assert [option for option in options if option.startswith("--") and option not in manual] == []


def test_every_public_name_is_in_the_manual():
    manual = (ROOT / "docs" / "python-api.md").read_text("utf-8")
    classes = [value for name in frjlog.__all__ if isinstance(value := getattr(frjlog, name), type)]
    members = {name for each in classes for name in vars(each) if not name.startswith("_")}
    assert [name for name in (*frjlog.__all__, *members) if not re.search(rf"`{name}\b", manual)] == []


def prose(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text("utf-8"))


def test_links_lead_somewhere():
    reached = {PAGES[0]}
    for page in PAGES:
        for file, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", prose(page)):
            reached.add(target := (page.parent / file).resolve() if file else page)
            assert target.exists(), file
            headings = re.findall(r"(?m)^#+ (.*)", prose(target)) if anchor else []
            assert not anchor or anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings], page
    assert set(PAGES) <= reached


def test_the_pictures_are_current():
    assert (ROOT / "docs" / "frj.tex").read_text("utf-8") == frjlog.load_rules("frj").render(), "redo frj.png too"
    assert (ROOT / "docs" / "logics.svg").read_text("utf-8") == frjlog.classify("~p | ~~p").render("svg")
    assert (ROOT / "docs" / "anti-scott.svg").read_text("utf-8") == frjlog.decide(paper("T")).render("svg")
