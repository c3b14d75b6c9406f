"""Deciding by instances, against Kripke semantics by brute force and against the textbooks."""

import json

import pytest
from support import coq_accepts, countermodels, interesting, needs, refutes, rules, sample, some

import frjlog
from frjlog.logic.verdicts import Theorem
from frjlog.provers.instances.rounds import by_instances
from frjlog.provers.semantics import least_countermodel
from frjlog.runtime.budget import Meter
from frjlog.syntax.logics import read_logic
from frjlog.syntax.parser import parse

DUMMETT, JANKOV, PEIRCE = "(p -> q) | (q -> p)", "~p | ~~p", "((p -> q) -> p) -> p"
KP, SCOTT = "(~p -> q | r) -> (~p -> q) | (~p -> r)", "((~~p -> p) -> p | ~p) -> ~p | ~~p"
SEPARATING = [
    DUMMETT, JANKOV, PEIRCE, SCOTT, "q | (q -> p | ~p)", "p | (p -> q) | ~q", "~p -> p -> q", "~~(~~p -> p)",
    "~(p & q) | ~(p & ~q) | ~(~p & q)", "(~q -> p) -> ((p -> q) -> p) -> p", "~p | ~~p | (~~p -> p)",
    f"(({SCOTT}) -> (~~p -> p) | ~~p) | (q | (q -> ({SCOTT})))", "q | (q -> p & q | (p -> r | ~r))",
]  # fmt: skip
FRAMES = [
    "linear", "one-final", "depth 1", "depth 2", "depth 3", "width 2", "linear, depth 2", "linear, depth 3",
    "one-final, depth 3", "one-final, width 2", "width 2, depth 2", "width 2, depth 3, one-final",
]  # fmt: skip


def agrees(text, seen, **options):
    document = frjlog.decide(text, rules("frj"), **options).to_dict()
    assert document["certified"], text
    assert frjlog.verify(document), text
    smallest = next(countermodels(document, options.get("logic", "any").replace("minimal", "any")), None)
    if document["verdict"] == "valid":
        assert smallest is None, text
    else:
        assert refutes(document), text
        assert smallest is not None or len(document["model"]["worlds"]) > 4, text
    seen.add((document["verdict"], "instances" in document.get("proof", ())))


@pytest.mark.parametrize("frames", some(FRAMES, 2))
def test_frame_classes_against_brute_force(frames):
    seen = set()
    for n, text in enumerate([*SEPARATING, *interesting(FRAMES.index(frames) % 3, 40)]):
        agrees(text, seen, logic=frames, strategy=("auto", "goal")[n % 2], proof=(None, "gbu", "g3i")[n % 3])
    assert seen == {("valid", True), ("valid", False), ("invalid", False)}


@pytest.mark.parametrize(
    ("logic", "axiom"),
    [
        ("any", PEIRCE), ("any", SCOTT), ("any", "p | (p -> q) | ~q"), ("any", "~(p & q) -> ~p | ~q"),
        ("depth 2", DUMMETT), ("width 2", SCOTT), ("minimal", "p -> p"), ("minimal", "false -> p"),
        ("minimal", "p | ~p"), ("minimal", DUMMETT), ("minimal", PEIRCE),
    ],
)  # fmt: skip
def test_schemes_against_brute_force(logic, axiom):
    seen = set()
    for text in [*SEPARATING, *interesting(0, 40)[::2]]:
        agrees(text, seen, logic=logic, axioms=[axiom])
    assert {verdict for verdict, _ in seen} == {"valid", "invalid"}


@pytest.mark.parametrize("name", ["lc", "kc", "bd2", "g4", "one-final, depth 3"])
def test_instances_agree_with_types_on_larger_formulas(name):
    logic, texts, verdicts = read_logic(name), sample(3, 400, 9), []
    for a, b in zip(texts[::2], texts[1::2], strict=True):
        formula = parse(f"~~({a}) -> ({a}) | (({b}) -> ({a})) | ~q | (p -> q)")
        verdicts.append(isinstance(next(by_instances(formula, logic, Meter())), Theorem))
        assert verdicts[-1] == (least_countermodel(formula, logic.frames, Meter()) is None)
    assert min(verdicts.count(True), verdicts.count(False)) >= 2


@pytest.mark.parametrize(
    ("formula", "question", "verdict"),
    [
        (JANKOV, {"axioms": [DUMMETT]}, "valid"),
        (DUMMETT, {"axioms": [JANKOV]}, "invalid"),
        ("p | ~p", {"axioms": [PEIRCE]}, "valid"),
        (KP, {"axioms": [JANKOV]}, "valid"),
        (SCOTT, {"axioms": [JANKOV]}, "valid"),
        (JANKOV, {"axioms": [KP]}, "invalid"),
        (SCOTT, {"logic": "kp"}, "invalid"),
        (KP, {"logic": "scott"}, "invalid"),
        ("p | (p -> q) | ~q", {"logic": "ht"}, "valid"),
        ("p | (p -> q) | ~q", {"logic": "g4"}, "invalid"),
        ("~p -> p -> q", {"logic": "minimal"}, "invalid"),
        ("~p -> p -> ~q", {"logic": "minimal"}, "valid"),
        ("q", {"axioms": "p"}, "valid"),
        ("q", {"axioms": "false"}, "valid"),
        ("q", {"axioms": "true"}, "invalid"),
    ],
    ids=str,
)
@pytest.mark.parametrize("options", [{}, {"strategy": "saturate"}, {"strategy": "goal", "proof": "gbu"}], ids=str)
def test_textbook_facts(formula, question, verdict, options):
    result = frjlog.decide(formula, rules("frj"), **question, **options)
    assert (result.verdict, result.certified, result.formula) == (verdict, True, frjlog.parse(formula))
    assert frjlog.verify(result.render("json")).formula == result.formula


def test_a_proof_keeps_only_the_instances_that_it_uses():
    result = frjlog.decide("(a -> b) | ~c | ~~c | ~d & ~b", logic="kc")
    assert result.instances == (frjlog.parse("~c | ~~c"),)
    assert frjlog.decide("a -> a", logic="kc").instances == ()


def test_the_users_rules_run_under_the_instances(rule_file):
    # The goal alone needs no ⋈At, but the final world above the negations in the instances does.
    broken = rule_file(".extends frj\n.drop join_at")
    assert frjlog.decide(DUMMETT, broken).verdict == "invalid"
    for engine in ("compiled", "pydatalog"):
        result = frjlog.decide(DUMMETT, broken, logic="kc", engine=engine)
        assert (result.verdict, result.reason, len(result.to_dict()["instances"])) == ("unknown", "incomplete", 2)


@pytest.mark.parametrize("name", ["kc", "lc", "bd2", "bd3", "classical"])
def test_rule_sets_for_other_logics_reach_large_formulas(name):
    hypotheses = " & ".join(f"(a{i} -> a{i + 1} | b{i})" for i in range(40))
    for conclusion, verdict in (
        (SCOTT if name != "bd3" else "r | (r -> q | (q -> p | ~p))", "valid"),
        ("b0", "invalid"),
    ):
        result = frjlog.decide(f"{hypotheses} -> ({conclusion})", name)
        assert (result.verdict, result.certified) == (verdict, True)
        assert ("it was decided by instances" in str(result)) == (not result.by_rules)


def test_a_search_that_does_not_end_is_unknown(cli, monkeypatch):
    cycle = " | ".join(f"(p{i} -> p{(i + 1) % 60})" for i in range(60))
    code, out, _ = cli("decide", cycle, "--logic", "kp", "--timeout", "0.5", "--format", "json")
    assert (code, json.loads(out)["reason"], json.loads(out)["logic"]) == (3, "timeout", "kp")
    monkeypatch.setattr("frjlog.logic.formula.MAX_SUBFORMULAS", 9)
    assert frjlog.decide("~a | ~~a", logic="lc").reason == "budget"


@pytest.mark.parametrize("logic", ["width 2", "linear, depth 3", "minimal", "scott"])
def test_fewest_worlds_stays_in_the_logic(logic):
    for text in SEPARATING:
        document = frjlog.decide(text, rules("frj"), logic=logic, fewest_worlds=True).to_dict()
        if document["verdict"] == "invalid":
            fewest = min((size for size, _ in countermodels(document, document["frames"])), default=5)
            assert (min(len(document["model"]["worlds"]), 5), document["fewest_worlds"]) == (fewest, True)


@needs("coqc")
def test_coq_takes_the_schemes_as_hypotheses(tmp_path):
    questions = [
        (JANKOV, {"axioms": [DUMMETT]}),
        ("q | ~q", {"axioms": ["(('fun' -> hyp1) -> 'fun') -> 'fun'"]}),
        (KP, {"logic": "bw2", "proof": "gbu"}),
        ("q | (q -> p | ~p) & (~p | ~~p)", {"logic": "ht"}),
        ("~p -> p -> ~q", {"logic": "minimal"}),
        ("~p -> p -> q", {"logic": "minimal", "axioms": ["false -> p"]}),
        ("q", {"axioms": ["false"]}),
    ]
    texts = [frjlog.decide(formula, **question).render("coq") for formula, question in questions]
    assert "Theorem goal : (forall p q : Prop, (p -> q) \\/ (q -> p)) ->\n  (~ p \\/ ~ ~ p)." in texts[0]
    assert "False" not in texts[4]
    assert coq_accepts(tmp_path, texts)


@pytest.mark.parametrize("format", ["text", "json", "szs", "latex", "dot", "svg", "html", "coq"])
def test_every_format_shows_the_logic_and_the_instances(format):
    for formula in ("~a | ~~a", DUMMETT):
        text = frjlog.decide(formula, logic="kc").render(format)
        assert ('"logic": "kc"' if format == "json" else "Logic: kc") in text
        assert "instance" in text


def test_sequents_beside_a_proof_speak_of_instances_that_it_dropped():
    formula = "(a -> b) | (b -> a)"
    derived = frjlog.decide(formula, "inverse", logic="classical")
    traced = frjlog.decide(formula, logic="classical", strategy="saturate", trace=True)
    assert all(frjlog.verify(result) and list(map(str, result.instances)) == ["a ∨ ¬a"] for result in (derived, traced))
    assert "· ⊢ b ∨ ¬b → a ∨ ¬a → (a → b) ∨ (b → a)" in str(derived)
    assert "· ; b, ¬a, ¬b → a" in str(traced)
