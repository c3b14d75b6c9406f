"""No rule file can bring about a wrong verdict, and no answer can be built without its evidence."""

from functools import cache, reduce

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mutation import mutants
from support import SHIPPED, countermodels, rules, sample, some

import frjlog
from frjlog.logic.kripke import Model, Rejected, World
from frjlog.logic.logics import IPL
from frjlog.logic.proof import Proof, Step
from frjlog.logic.verdicts import Countermodel, Theorem
from frjlog.provers.instances.rounds import by_instances
from frjlog.runtime.budget import Meter, Miss, within
from frjlog.solve.answers import Unrefuted
from frjlog.syntax.parser import parse

EMPTY = ".decl regular(gamma: set, right: formula)"


def bounded_depth(n):
    """A chain of n + 1 worlds refutes it, and no shorter one."""
    return reduce(lambda b, k: f"(p{k} | (p{k} -> {b}))", range(1, n + 1), "false")


@cache
def refutable(frames):
    """Formulas that brute force refutes on these frames, the highest countermodels first."""
    texts = [*map(bounded_depth, (1, 2)), "(p -> q) | (q -> p)", "~p | ~~p", *sample(9, 60, 8)]
    documents = {text: frjlog.decide(text).to_dict() for text in texts}
    return [text for text, document in documents.items() if any(countermodels(document, frames, 3))]


@pytest.mark.parametrize("name", some(SHIPPED, 6))
def test_no_mutant_calls_a_refutable_formula_valid(name, rule_file, monkeypatch):
    frames = rules(name).frames
    texts = [f".frames {frames}\n{EMPTY}", *mutants(name).values()]
    load = cache(lambda i: frjlog.load_rules(rule_file(texts[i])))

    def check(mutant, text, padding, budget):
        monkeypatch.setattr("frjlog.solve.evidence.REFERENCE_BUDGET", budget)
        monkeypatch.setattr(
            "frjlog.provers.instances.rounds.by_instances", lambda f, logic, _: by_instances(f, logic, Meter(budget))
        )
        # Neither fresh hypotheses nor a conjunct make a refutable formula valid. The conjunct is valid in some of the
        # logics only, so the first countermodel in IPL may well lie outside the frames.
        formula = " & ".join(["true", *(f"a{i}" for i in range(padding))]) + f" -> (~z | ~~z) & ({text})"
        result = frjlog.decide(formula, load(mutant), timeout=0.5 if padding < 20 else 0.05)
        assert result.verdict != "valid", (texts[mutant], formula)
        assert result.certified == (result.verdict == "invalid")

    for mutant in range(len(texts)):
        check(mutant, refutable(frames)[0], 0, 0)
    given(
        st.integers(0, len(texts) - 1),
        st.sampled_from(refutable(frames)),
        st.sampled_from([0, 0, 1, 2, 40]),
        st.sampled_from([0, 50, 2000, 10**6]),
    )(settings(max_examples=30)(check))()


@pytest.mark.parametrize(
    ("text", "formula"),
    [
        (".extends classical\n.drop imp_in_regular", " & ".join(f"a{i}" for i in range(16)) + " -> (p | ~p) & q"),
        (".extends lc\n.drop below", f"((p -> q) | (q -> p)) & {bounded_depth(7)}"),
    ],
    ids=["classical", "lc"],
)
def test_no_verdict_by_default(cli, rule_file, text, formula):
    code, out, _ = cli("decide", formula, "--rules", rule_file(text), "--strategy", "saturate", "--format", "szs")
    assert (code, out.split()[3]) == (4, "GaveUp")
    assert "is incomplete" in out


def test_only_unedited_rules_are_believed_when_the_certificate_does_not_come(cli, rule_file, monkeypatch):
    def forever(*arguments):
        while True:
            pass

    edited = rule_file(".extends classical\n.drop or")
    for prover, reason in ((forever, "timeout"), (lambda formula, logic, meter: Meter(0).charge(1), "budget")):
        monkeypatch.setattr("frjlog.provers.instances.rounds.by_instances", prover)
        code, out, _ = cli("decide", "p | ~p", "--rules", "classical", "--format", "szs", "--timeout", "1")
        assert (code, out.splitlines()[0]) == (0, "% SZS status GaveUp for formula : valid, but not certified")
        code, out, _ = cli("decide", "p | ~p", "--rules", edited, "--timeout", "1")
        assert (code, out.splitlines()[0]) == (3, f"unknown ({reason}): p ∨ ¬p")


def test_evidence_is_checked_as_it_is_built(rule_file):
    with pytest.raises(Rejected, match="still needs"):
        Theorem(parse("p"), IPL, Proof("g3i", [Step("ax", 0)]))
    countermodel = Countermodel(parse("p"), IPL, Model([World(frozenset(), ())]))
    with pytest.raises(Rejected, match="the root forces"):
        Countermodel(parse("~p"), IPL, countermodel.model)
    with pytest.raises(AttributeError, match="cannot be changed"):
        countermodel.formula = parse("~p")
    with pytest.raises(ValueError, match="no reason for a verdict"):
        Unrefuted(frjlog.load_rules(rule_file(EMPTY))._rules)


def test_a_bounded_search_has_three_answers():
    searches = (lambda meter: 0, lambda meter: None, lambda meter: meter.charge(11))
    assert [within(10, search) for search in searches] == [0, Miss.NONE, Miss.OUT_OF_BUDGET]
    with pytest.raises(TypeError, match="three answers"):
        bool(Miss.OUT_OF_BUDGET)
