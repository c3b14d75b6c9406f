"""The playground in Chromium. Every test also fails on a script error, or on a request to another host."""

import json
import os
import threading
import zlib
from base64 import urlsafe_b64encode
from itertools import cycle
from pathlib import Path
from urllib.parse import urlencode
from xml.etree import ElementTree

import pytest
from support import DATA, ROOT, chromium, coq_accepts, needs, pigeons, sample

import frjlog
from playground import build

pytestmark = [
    pytest.mark.slow,
    needs("chromium", "playwright", "npm"),
    pytest.mark.skipif(
        not build.MODULES.exists() and not os.environ.get("FRJLOG_TEST_ALL"), reason="run playground/build.py first"
    ),
]
SLIP = '.extends maehara\nrule right_imp "R→":\n  Γ, A ⇒ B, Δ\n  ---\n  Γ ⇒ A → B, Δ\n'
MARKUP = '</script><img src="x" onerror="window.hit=1">'


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """In a subfolder, on a host that does not know the type of .wasm files."""
    root = tmp_path_factory.mktemp("host")
    (root / "a" / "paper").mkdir(parents=True)
    build.build(root / "a" / "paper")
    with pytest.MonkeyPatch.context() as patch, build.server(root, 0) as server:
        patch.setattr(build.Handler, "extensions_map", {".wasm": "application/octet-stream"})
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield "http://{}:{}/a/paper/".format(*server.server_address)
        server.shutdown()


class Playground:
    def __init__(self, context, site):
        from playwright.sync_api import expect

        expect.set_options(timeout=90_000)
        self.context, self.site, self.page, self.expect = context, site, context.new_page(), expect
        self.result = self.page.frame_locator("#result iframe")
        self.figure = self.page.frame_locator("#figure iframe").locator("body")

    def open(self, text=None, **parts):
        if text is not None:
            parts["text"] = urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")
        self.page.goto(f"{self.site}#{urlencode(parts)}")

    def editor(self, name):
        return self.page.locator(f"#{name} .cm-content")

    def type(self, name, text):
        self.editor(name).press("Control+a")
        self.page.keyboard.insert_text(text)

    def decide(self, formula):
        self.type("formula", formula)
        self.page.keyboard.press("Enter")

    def shows(self, selector, text):
        self.expect(self.page.locator(selector)).to_contain_text(text)

    def says(self, text):
        self.expect(self.page.locator("#decide-status")).to_have_text(text)

    def download(self, selector):
        with self.page.expect_download() as started:
            self.page.click(selector)
        return started.value.suggested_filename, Path(started.value.path()).read_text("utf-8")


@pytest.fixture
def play(site):
    from playwright.sync_api import sync_playwright

    requests, errors = [], []
    with sync_playwright() as playwright:
        context = chromium(playwright).new_context(permissions=["clipboard-read", "clipboard-write"])
        context.on("request", lambda request: requests.append(request.url))
        context.on("weberror", lambda error: errors.append(error.error))
        context.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))
        yield Playground(context, site)
    assert any(url.endswith(".whl") for url in requests), "the worker's requests must be seen too"
    assert ([url for url in requests if not url.startswith((site, "blob:", "data:"))], errors) == ([], [])


def test_a_model_to_click_a_proof_tree_and_other_logics(play):
    play.open(formula="p | ~p")
    play.says("invalid, certified")
    play.result.locator('[data-world="1"]').click()
    play.expect(play.result.locator("#forced .yes")).to_have_text(["⊩ p ∨ ¬p", "⊩ p"])
    play.page.select_option("#logic", "classical")
    play.expect(play.page.locator(".stale #decide-status")).to_be_visible()
    play.page.click("#decide")
    play.says("valid, certified")
    play.expect(play.result.locator("#figure > .inference > .conclusion")).to_contain_text("p ∨ ¬p")
    play.page.select_option("#logic", "s4")
    play.decide("<>[]p -> []<>p")
    play.expect(play.result.locator("#notes")).to_contain_text("Logic: s4")
    play.says("invalid, certified")
    play.page.select_option("#logic", "")
    play.type("axiom", "(p -> q) | (q -> p)")
    play.decide("~a | ~~a")
    play.says("valid, certified")


def test_errors_are_marked_where_they_are(play):
    play.open(formula="p")
    play.type("formula", "'𝔭𝔮' & | q")
    play.expect(play.page.locator("#formula .cm-lintRange-error")).to_have_text("|")
    play.shows("#formula-messages", "<formula>:1:8: error")
    play.type("formula", "p -> p")
    play.expect(play.page.locator("#formula-messages")).to_be_hidden()
    play.type("rules", ".extends frj\nrule r: regular(G, C) :- regulr(G, C).")
    play.expect(play.page.locator("#rules .cm-lintRange-error").first).to_have_text("regulr")
    play.page.click("#decide")
    play.says("There is an error, where it is marked.")
    play.page.click("#reset")
    play.type("axiom", "p | )")
    play.page.click("#decide")
    play.expect(play.page.locator("#axiom .cm-lintRange-error")).to_have_text(")")


def test_every_shipped_file_is_highlighted_and_drawn_and_every_example_answers(play):
    play.open()
    for path in sorted((ROOT / "rules").glob("*.dl")):
        play.page.select_option("#rule-set", path.stem)
        play.shows("#rules .token-comment >> nth=0", path.read_text("utf-8").splitlines()[0])
        play.expect(play.page.locator("#rules .token-keyword").first).to_be_attached()
        play.expect(play.figure.locator("h3")).to_contain_text(path.stem)
    answers = []
    for example in play.page.locator("#examples button").all():
        play.page.evaluate("document.getElementById('decide-status').textContent = ''")
        example.click()
        play.page.wait_for_selector("#decide-status:text-matches('valid|unknown')")
        answers.append(play.page.inner_text("#decide-status").removesuffix(", certified"))
    no, yes = "invalid", "valid"
    assert answers == [
        no,
        no,
        no,
        no,
        yes,
        no,
        yes,
        yes,
        no,
        yes,
        yes,
        yes,
        "unknown (unsound)",
        "unknown (incomplete)",
    ]


def test_an_edited_calculus_decides_is_audited_and_goes_into_a_link(play):
    play.open(rules="maehara")
    play.type("rules", SLIP)
    play.page.select_option("#rule-set", "g4ip")
    play.page.select_option("#rule-set", "maehara")  # The edit has waited.
    play.expect(play.figure).to_contain_text("mine.dl")
    play.page.click("#audit")
    play.shows("#audit-status", "1 finding")
    play.shows("#report", "The rule right_imp has an instance")
    assert json.loads(play.download("#audit-downloads >> text=JSON")[1])["findings"][0]["rule"] == "right_imp"
    assert "tabular" in play.download("#audit-downloads >> text=LaTeX")[1]
    assert play.download("#save-rules") == ("mine.dl", SLIP)
    assert r"\frac" in play.download("#save-figure")[1]

    play.page.select_option("#logic", "kc")
    play.type("formula", "p & q -> ¬¬q")
    play.page.click("#copy-link")
    play.shows("#copied", "Copied")
    link = play.page.evaluate("navigator.clipboard.readText()")
    play.page.click("text=Anti-Scott")
    play.says("invalid, certified")
    play.page.go_back()
    play.shows("#formula", "p & q -> ¬¬q")
    reader = Playground(play.context, play.site)
    reader.page.goto(link)
    reader.expect(reader.result.locator("#tree-name")).to_have_text("Derivation in mine.dl")
    assert (reader.page.input_value("#logic"), reader.download("#save-rules")[1]) == ("kc", SLIP)


def test_a_stored_link_opens(play):
    play.page.goto(play.site + (DATA / "format-1" / "link.txt").read_text().strip())
    play.says("valid, certified")
    play.expect(play.figure).to_contain_text("Mine")
    play.shows("#formula", "p & q -> ¬¬q")
    play.shows("#axiom", "(p -> q) | (q -> p)")
    assert play.page.input_value("#logic") == "kc"


@needs("coqc")
def test_results_download(play, tmp_path):
    text = "(p -> q) -> ~q -> ~p"
    play.open(formula=text)
    files = dict(play.download(f"#downloads >> text={label}") for label in ("LaTeX", "SVG", "JSON", "Coq"))
    assert files["result.tex"] == frjlog.decide(text).render("latex")
    assert ElementTree.fromstring(files["result.svg"]).tag.endswith("svg")
    assert frjlog.verify(files["result.json"]).accepted
    coq_accepts(tmp_path, [files["result.v"]])
    play.open(formula="[]p -> p", logic="t")
    play.expect(play.result.locator("#notes")).to_contain_text("Logic: t")
    play.page.click("#downloads >> text=Coq")
    play.shows("#download-problem", "cannot show a modal result")


def test_a_search_and_an_audit_are_stopped_and_the_prover_comes_back(play):
    play.open(formula="p")
    play.says("invalid, certified")
    play.decide(pigeons(13))
    play.page.wait_for_timeout(500)
    play.page.click("#decide-stop")
    play.says("unknown: stopped")
    play.page.select_option("#count", "10000")
    play.page.click("#audit")
    play.page.wait_for_selector("#audit-progress[value]")
    play.page.keyboard.press("Escape")
    play.shows("#audit-status", "of 10,000 formulas")
    assert play.page.inner_text("#audit-status").startswith("unknown: stopped, after")
    play.decide("p -> p")
    play.says("valid, certified")
    assert len(play.page.workers) == 1


def test_a_link_runs_under_the_limits(play):
    play.open()
    play.page.select_option("#limit", "5")
    play.open(formula=pigeons(13))
    play.says("unknown (timeout): the limit of 5 s was reached")
    play.page.select_option("#limit", "600")
    # Each fact is a set as wide as the goal, and there is one for each subset of its atoms.
    greedy = ".decl regular(gamma: set, right: formula)\nworld all: regular(S, C) :- prime(C), subset(S, $atoms)."
    play.open(greedy, formula=f"{' & '.join(f'p{i}' for i in range(12_000))} -> q | r")
    play.shows("#decide-status", "unknown (memory)")
    play.open(formula="p -> p")
    play.says("valid, certified")


def test_text_from_a_link_stays_text(play):
    play.open(
        f'% {MARKUP}\n.extends frj\nworld r "<img src=x>": regular({{}}, C) :- prime(C).', formula=f"'{MARKUP}' | p"
    )
    play.expect(play.result.locator("#goal")).to_contain_text(MARKUP)
    play.expect(play.figure).to_contain_text("<img src=x>")
    assert not any(frame.locator("img[src]").count() or frame.evaluate("window.hit") for frame in play.page.frames)
    for fragment, selector, message in [
        (urlencode({"formula": "p", "logic": MARKUP}), "#decide-status", "there is no logic '</script><img"),
        (urlencode({"rules": MARKUP}), "#notice", f'no shipped rule set is named "{MARKUP}"'),
        ("rules=__proto__", "#notice", "__proto__"),
        ("formula=p&q", "#notice", "& is written %26"),
        ("formula=p&formula=q", "#notice", "twice"),
        ("text=eJzTS60oSc1LKVZ", "#notice", "damaged or cut short"),
    ]:
        play.page.goto(f"{play.site}#{fragment}")
        play.shows(selector, message)
        assert play.page.locator("img[src]").count() == 0
    play.open(" " * 2**24)
    play.shows("#notice", "larger than 1 MB")


def test_by_keyboard_alone_while_the_prover_loads(play):
    held = []
    play.context.route("**/*.whl", lambda route: held.append(route))
    play.open()
    page, reached = play.page, []
    for _ in range(40):
        page.keyboard.press("Tab")
        reached.append(page.evaluate("document.activeElement.ariaLabel || document.activeElement.id"))
        if reached[-1] == "Formula":
            page.keyboard.type("~~p -> p\n")
            break
    play.says("Searching…")
    for _ in range(12):
        page.keyboard.press("Tab")
        reached.append(page.evaluate("document.activeElement.ariaLabel || document.activeElement.id"))
    assert {"logic", "decide", "decide-stop", "copy-link", "Shipped rule set", "Rule file", "audit"} <= {*reached}
    play.shows("#state", "Loading")
    play.context.unroute("**/*.whl")  # This lets the held requests go on.
    play.says("invalid, certified")
    play.result.locator('[data-world="0"]').focus()
    page.keyboard.press("Tab")
    play.expect(play.result.locator("#world h2")).to_have_text("World w1")


def test_a_prover_that_cannot_be_loaded_says_so_and_is_tried_again(play):
    play.context.route("**/*.wasm", lambda route: route.fulfill(status=404))
    play.open(formula="p")
    play.shows("#decide-status", "status 404")
    play.context.unroute("**/*.wasm")
    play.page.click("#decide")
    play.says("invalid, certified")


@pytest.mark.parametrize(("scheme", "ground"), [("light", "rgb(255, 255, 255)"), ("dark", "rgb(21, 23, 30)")])
def test_on_a_narrow_screen_in_light_and_dark(play, scheme, ground):
    play.page.set_viewport_size({"width": 320, "height": 640})
    play.page.emulate_media(color_scheme=scheme)
    play.open()
    play.page.click("text=Nishimura 17")
    play.says("invalid, certified")
    play.expect(play.figure).to_contain_text("Helpers")
    assert play.page.evaluate("document.documentElement.scrollWidth") == 320
    for body in (play.page.locator("body"), play.result.locator("body")):
        play.expect(body).to_have_css("background-color", ground)


def test_verdicts_are_the_command_lines_and_certificates_pass(play, cli):
    ways = [{}, {}, {"rules": "g4ip"}, {"logic": "lc"}, {"logic": "kp"}, {"logic": "minimal"}, {"logic": "s4"}]
    texts = [*sample(11, 194, 16), *map(pigeons, range(2, 8))]
    seen = set()
    for text, way in zip(texts, cycle(ways), strict=False):
        way = way if len(text) < 300 else {}
        text = frjlog.parse(text).to_s4().render("ascii") if way.get("logic") == "s4" else text
        play.page.evaluate("document.getElementById('decide-status')?.replaceChildren()")
        play.open(formula=text, **way)
        options = [part for key, value in way.items() for part in (f"--{key}", value)]
        expected = json.loads(cli("decide", text, *options, "--format", "json", "--proof", "any").out)
        play.says(f"{expected['verdict']}, certified")
        found = json.loads(play.download("#downloads >> text=JSON")[1])
        checked = frjlog.verify(found)
        assert (checked.accepted, checked.verdict, checked.formula) == (True, expected["verdict"], frjlog.parse(text))
        assert checked.logic == expected["logic"]
        seen.add(found["proof"]["calculus"] if "proof" in found else "model")
    assert (len(texts), seen) == (200, {"model", "gbu", "g3i", "clausal"})
