"""The exports, through the programs that read them."""

import json
import re
import subprocess
from xml.etree import ElementTree

import pytest
from support import (
    CASES,
    DATA,
    EXAMPLES,
    HOSTILE,
    SHIPPED,
    chromium,
    coq_accepts,
    needs,
    paper,
    quoted,
    rules,
    slow,
    some,
)

import frjlog
from frjlog.render.pictures.layout import layout

ATOMS = " & ".join(map(quoted, HOSTILE))
RESULTS = {
    **{name: lambda name=name: frjlog.decide(paper(name)) for name in ("S", "T", "K", "C", "N17", "E")},
    "g3i": lambda: frjlog.decide(EXAMPLES / "pigeons.p", strategy="goal"),
    "clausal": lambda: frjlog.decide(EXAMPLES / "pigeons.p", strategy="clauses"),
    "proves": lambda: frjlog.saturate("p & q -> q | r", "inverse"),
    "false fact": lambda: frjlog.saturate("p -> q | p", DATA / "calculi" / "multi-bad-or.dl"),
    "database": lambda: frjlog.saturate(paper("E"), trace=True),
    "lc": lambda: frjlog.decide("q | (q -> p | ~p)", "lc"),
    "wide": lambda: frjlog.decide(" | ".join(f"(p{i} -> p{i + 1})" for i in range(25))),
    "unsound": lambda: frjlog.decide("p & (p -> q | r) -> q | r", EXAMPLES / "unsound-or.dl"),
    "instances": lambda: frjlog.decide("((a -> b) -> a) -> a", "classical"),
    "minimal": lambda: frjlog.decide("~p -> p -> q | ~q", logic="minimal"),
    "minimal model": lambda: frjlog.decide("~p -> p -> q", logic="minimal"),
    "proves under instances": lambda: frjlog.decide("~a | ~~a", "inverse", logic="lc"),
    "axioms": lambda: frjlog.decide("(a -> b) | (b -> a)", logic="bd3", axioms=["~'<x>' | ~~'<x>'"]),
    "hostile model": lambda: frjlog.decide(f"{ATOMS} -> z | ~z"),
    "hostile proof": lambda: frjlog.decide(f"{ATOMS} -> {quoted(HOSTILE[3])} | z"),
}
each = pytest.mark.parametrize("name", RESULTS)


def run(folder, *command):
    ran = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
    assert ran.returncode == 0, ran.stdout[-2000:] + ran.stderr
    return ran.stdout


def typeset(folder, text):
    if subprocess.run(["kpsewhich", "bussproofs.sty", "tikz.sty"], capture_output=True, check=False).returncode != 0:
        pytest.skip("needs the LaTeX packages bussproofs and tikz")
    (folder / "result.tex").write_text(text, encoding="ascii")
    log = run(folder, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "result.tex")
    assert "Overfull" not in log
    assert (folder / "result.pdf").stat().st_size > 1000


@needs("pdflatex")
@pytest.mark.parametrize("name", some(RESULTS, 3))
def test_latex(name, tmp_path):
    typeset(tmp_path, RESULTS[name]().render("latex"))


@needs("pdflatex")
def test_fragments_tables_and_labels(tmp_path, rule_file, cli):
    path = rule_file(
        '.extends frj\nworld ax_regular "\\input{x} % _ é ⊢": regular($atoms - {F}, F) :- prime(F).', "my_#.dl"
    )
    parts = [
        frjlog.decide("p | ~p", path).render("latex", fragment=True),
        frjlog.decide(paper("E")).render("latex", fragment=True),
        cli("batch", "examples/paper", "--format", "latex", "--fragment").out,
    ]
    assert "\\input" not in parts[0]
    preamble = (
        r"\documentclass{article}\usepackage[margin=2cm]{geometry}\usepackage{graphicx,tikz,bussproofs,longtable}"
    )
    typeset(tmp_path, "\n".join([preamble, r"\begin{document}", *parts, r"\end{document}"]))
    typeset(tmp_path, frjlog.compare(["frj", "kc"], [paper("S"), f"{ATOMS} -> z"], timeout=2).render("latex"))


def test_a_wide_proof_is_split_and_long_formulas_are_named():
    text = frjlog.decide(EXAMPLES / "pigeons.p").render("latex")
    assert text.count(r"\DisplayProof") > 3
    assert "F_{1}" in text.split("Abbreviations")[1]


def texts(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


@needs("dot")
@each
def test_dot(name, tmp_path):
    result = RESULTS[name]()
    (tmp_path / "result.dot").write_text(result.render("dot"), encoding="utf-8")
    drawn = json.loads(run(tmp_path, "dot", "-Tjson0", "result.dot"))["objects"]
    if result.model:
        heights = [float(node["pos"].split(",")[1]) for node in drawn]
        assert (len(drawn), heights[0]) == (len(result.model["worlds"]), min(heights))
    if name == "hostile model":
        words = " ".join(texts(run(tmp_path, "dot", "-Tsvg", "result.dot")))
        assert all(atom in words for atom in HOSTILE)


@each
def test_svg(name):
    result = RESULTS[name]()
    svg = result.render("svg")
    assert "<script" not in svg
    assert texts(svg)
    if name == "hostile model":
        assert all(atom in " ".join(texts(svg)) for atom in HOSTILE)


def test_boxes_do_not_overlap_and_successors_are_higher():
    successors = [world["successors"] for world in frjlog.decide(paper("N17")).model["worlds"]]
    order = frjlog.decide(paper("N17"))._solution.model.upwards()
    sizes = [(1 + n % 3, 1 + n % 2) for n in range(len(successors))]
    centres = layout(successors, order, sizes, (1, 1)).centres
    for a, (x, y) in enumerate(centres):
        assert all(centres[b][1] > y for b in successors[a])
        for b, (u, v) in enumerate(centres[:a]):
            assert abs(x - u) > (sizes[a][0] + sizes[b][0]) / 2 or abs(y - v) > (sizes[a][1] + sizes[b][1]) / 2


@needs("coqc")
@pytest.mark.parametrize("strategy", ["auto", "goal"])
def test_coq_accepts_every_proof_without_axioms(strategy, tmp_path):
    valid = [case["formula"] for case in CASES if case["least_height"]["any"] is None]
    valid += [EXAMPLES / "pigeons.p", f"{ATOMS} & hyp0 & Part1 & S & conj -> fun | z", "true", "p & p <-> p | p"]
    valid += ["p0 & " + " & ".join(f"(p{i} -> p{i + 1})" for i in range(300)) + " -> p300"]
    modules = [
        f"Module M{i}.\n{frjlog.decide(f, rules('frj'), strategy=strategy).render('coq')}End M{i}."
        for i, f in enumerate(valid)
    ]
    (tmp_path / "proofs.v").write_text("\n".join([*modules, frjlog.decide("p").render("coq")]), encoding="ascii")
    assert run(tmp_path, "coqc", "proofs.v").count("Closed under the global context") == len(valid)


def test_the_coq_theorem_states_the_formula():
    assert "Theorem goal : (p /\\ q) -> (~ ~ p \\/ False)." in frjlog.decide("p & q -> ~~p | false").render("coq")


@pytest.fixture
def browse(tmp_path):
    from playwright.sync_api import sync_playwright

    trouble = []
    with sync_playwright() as playwright:
        page = chromium(playwright).new_page()
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("request", lambda request: request.url.startswith("file:") or trouble.append(request))

        def show(result):
            (tmp_path / "result.html").write_text(result.render("html"), encoding="utf-8")
            page.goto((tmp_path / "result.html").as_uri())
            return page

        yield show
    assert trouble == []


@needs("chromium", "playwright")
@slow
def test_the_html_page(browse):
    page = browse(frjlog.decide("p | ~p"))
    assert page.locator("#forced .yes").all_inner_texts() == []
    page.click('[data-world="1"]')
    assert page.locator("#forced .yes").all_inner_texts() == ["⊩ p ∨ ¬p", "⊩ p"]
    assert "p ⇒ ⊥, by Ax⇒" in page.inner_text("#origin")

    page = browse(frjlog.Model({"root": 1, "worlds": [{"atoms": HOSTILE}, {"successors": [0]}]}))
    assert (page.inner_text("#world h2"), page.locator("#forced .no").count()) == ("World w1", len(HOSTILE))

    page = browse(frjlog.decide(paper("E")))
    assert page.locator("#figure .inference").count() == 13
    page.click("#unfold")
    assert page.locator("#tree .rule:visible").count() == 13
    page.click("#fold")
    assert page.locator("#tree .rule:visible").count() == 1
    page.click("#tree summary")
    assert page.locator("#tree .rule:visible").count() == 2

    for name, make in RESULTS.items():
        page = browse(make())
        assert page.locator("script").count() == 2
        assert page.inner_text("#goal")
        if "hostile" in name:
            assert all(atom in page.inner_text("body") for atom in HOSTILE)


@needs("pdflatex")
def test_the_figure_of_every_shipped_rule_set_and_of_hostile_names(tmp_path, rule_file):
    hostile = rule_file(
        '.extends multi\n.show seq(M, G, D) "\\input{{x}} <b>{G}$ & {D}_"\n.decl é_1(a: number)\n'
        "rule a_b \"}\\end{document}<script>\": é_1(N_é') :- successor(N_é', 3), not right_and(_, _, _), $false = {}.",
        "my_#.dl",
    )
    stored = frjlog.load_rules(DATA / "format-1" / "variant.dl")
    figures = [each.render(fragment=True) for each in [*map(rules, SHIPPED), stored, frjlog.load_rules(hostile)]]
    preamble = rules("frj").render().partition("\\begin{document}")[0]
    typeset(tmp_path, "\n".join([preamble, r"\begin{document}", *figures, r"\end{document}"]))
    assert "\\input" not in figures[-1]
    assert "<script" not in frjlog.load_rules(hostile)._repr_html_()


def test_the_figure_has_the_papers_rules():
    text = re.sub(r"<[^>]+>", "", rules("frj")._repr_html_()).replace("&emsp;", " ")
    assert "Σ1 ; Θ1 → A  Σ2 ; Θ2 → BΣ1, Σ2 ; Θ1 ∩ Θ2 → A ∨ B∨Σ1 ⊆ Σ2 ∪ Θ2Σ2 ⊆ Σ1 ∪ Θ1" in text
    assert text.index("⋈∨") < text.index("Helpers") < text.index("join(0, 0, ∅, Γ)")


@needs("pdflatex")
def test_greek_and_accented_letters_are_set_as_letters(tmp_path):
    formula = "α1 & αβ & é & çağ_2 & Straße & 𝒜 & 'ø ω' -> false"
    text = frjlog.decide(formula).render("latex")
    assert (r"\unichar{0" in text, r"\alpha_{1}" in text, r"\mathit{\alpha \beta }" in text) == (False, True, True)
    assert frjlog.parse(frjlog.parse(formula).render("latex")) == frjlog.parse(formula)
    typeset(tmp_path, text)


@needs("coqc")
def test_coq_accepts_large_proofs_whose_text_is_linear(tmp_path):
    def chain(n, sign="&"):
        return f"p0 {sign} " + f" {sign} ".join(f"(p{i} -> p{i + 1} | false)" for i in range(n)) + f" -> p{n}"

    shared = "p"
    for n in range(14):
        shared = f"({shared} <-> q{n})"
    texts = [
        frjlog.decide(chain(70)).render("coq"),
        frjlog.decide(chain(60, "->"), strategy="clauses", proof="any").render("coq"),
        frjlog.decide(chain(70).replace("p0 &", "~~p0 &"), logic="classical").render("coq"),
        frjlog.decide(chain(70).replace("| false", "& false") + " & false", logic="minimal").render("coq"),
        frjlog.decide(f"{shared} & ({chain(60)}) -> {shared}").render("coq"),
        frjlog.decide("false -> " + "~" * 300 + "false").render("coq"),
    ]
    assert all("Module Steps0" in text for text in texts)
    assert coq_accepts(tmp_path, texts)
    assert len(frjlog.decide(chain(600)).render("coq")) < 12 * len(texts[0])
