"""The workbench says nothing false: about steps, causes, reasons and what an audit covered."""

import json
import re
from pathlib import Path

import pytest
from support import DATA, ROOT, rules, sample, slow

import frjlog
from frjlog.datalog.program import Clause, Term
from frjlog.frj.fsearch import FSearch
from frjlog.frj.ruleset import RuleSet
from frjlog.goal.numbering import Goal
from frjlog.render.sequents import Sequents
from frjlog.runtime.budget import Meter
from frjlog.solve.calculi import calculus_of
from frjlog.solve.judgement import JUDGEMENTS
from frjlog.solve.options import Options
from frjlog.syntax.parser import parse
from frjlog.syntax.plain.printer import Printer

CALCULI = DATA / "calculi"


def test_the_table_of_judgements_in_the_manual_is_the_codes():
    manual = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    rows = re.findall(r"^\| ([^|]+) \| `(\w+)` \| `(\w+)` \| `(\w+)` \|$", manual, re.M)
    assert rows == [(said.value, *(kind.__name__ for kind in kinds)) for said, kinds in JUDGEMENTS.items()]


def test_a_false_step_is_a_fault_even_under_the_right_verdict(cli, rule_file):
    refuting = rule_file(".extends frj\nworld ax_regular: regular($atoms + $implications, F) :- prime(F).")
    for text, path, rule in (
        ("p -> q -> p & q", CALCULI / "false-step.dl", "right_and"),
        ("p -> q | ~p -> r", refuting, "ax_regular"),
    ):
        code, out, _ = cli("decide", text, "--rules", path)
        assert (code, "judges the goal rightly" in out, f"by {rule} (" in out) == (4, True, True), out
    assert cli("explain", "p -> q -> p & q", "--rules", CALCULI / "false-step.dl").code == 4
    assert cli("saturate", "p -> q -> p & q", "--rules", CALCULI / "false-step.dl").code == 4


def test_steps_that_the_budget_did_not_reach_are_marked(monkeypatch):
    monkeypatch.setattr("frjlog.solve.forward.blame.CLAIM_BUDGET", 0)
    result = frjlog.decide("p -> q -> p & q", CALCULI / "false-step.dl")
    assert {step.get("claim") for step in result.to_dict()["derivation"]["steps"]} == {"untested"}
    assert all("untested" in result.render(format) for format in ("text", "latex", "html"))


def test_the_cause_is_the_drop_and_not_the_rule_that_is_right(rule_file):
    (finding,) = frjlog.audit(CALCULI / "half-a-rule.dl").findings
    assert [(edit["drop"]["line"], edit["drop"]["statement"]) for edit in finding["cause"]] == [
        (3, ".drop and_regular")
    ]
    (finding,) = frjlog.audit(rule_file(str(frjlog.load_rules(CALCULI / "half-a-rule.dl")))).findings
    assert [(edit["line"], edit["statement"].split()[1]) for edit in finding["cause"]] == [(None, "and_regular")]


def test_that_no_model_can_be_read_is_no_false_step(cli):
    for command in (["audit"], ["decide", "p | ~p", "--rules"]):
        code, out, _ = cli(*command, CALCULI / "no-world.dl")
        assert (code, "no-model" in out, "false step" in out or "unsound" in out) == (4, True, False)


def test_an_audit_that_did_not_finish_the_small_formulas_is_inconclusive(cli):
    code, out, _ = cli("audit", "frj", "--timeout", "0.2")
    assert (code, out.startswith("Inconclusive")) == (3, True)


@slow
def test_the_fault_of_a_slow_calculus_is_found():
    (finding,) = frjlog.audit(CALCULI / "slow-and-unsound.dl", timeout=0).findings
    assert (finding["kind"], finding["rule"]) == ("unsound", "left_and_or")


def test_random_formulas_come_early(rule_file):
    edit = "rule or: irregular({}, T1 & T2, C) :- right_or(C, A, B), irregular({}, T1, A), irregular({}, T2, B)."
    (finding,) = frjlog.audit(rule_file(f".extends frj\n{edit}"), count=1000, timeout=0).findings
    assert (finding["kind"], finding["rule"]) == ("incomplete", "or")


def test_calculi_for_minimal_logic(cli, rule_file):
    without = rule_file(".extends inverse\n.drop left_false")
    assert [f["formula"] for f in frjlog.audit(without, count=32).findings] == ["false -> p"]
    assert frjlog.audit(without, count=32, logic="minimal").findings == []
    declared = rule_file(".extends inverse\n.frames minimal\n.drop left_false", "minimal.dl")
    report = json.loads(cli("audit", declared, "--count", "32", "--format", "json").out)
    assert (report["logic"], report["findings"]) == ("minimal", [])
    assert frjlog.decide("~p -> p -> q", declared).verdict == "invalid"
    assert cli("audit", "frj", "--logic", "lc").code == 2


def gives(rule_set, goal, asked, without=None, given=None):
    """Whether the sequent is derived once a rule lacks one condition, or once a premise is given."""
    statements = list(rule_set.program.statements)
    if without:
        rule, part = without
        body = tuple(literal for literal in rule.body if str(literal) != part)
        statements = [rule._replace(body=body) if isinstance(s, Clause) and s == rule else s for s in statements]
    program = type(rule_set.program)(rule_set.program.vocabulary, statements)
    if given:  # As an axiom. Every value is a number to the engine.
        like = next(clause for clause in program.clauses if clause.head.name == given.relation.name)
        values = tuple(Term("number", str(value), (), like.place) for value in given.row)
        program.clauses.append(like._replace(kind="rule", head=like.head._replace(args=values), body=()))
    state = FSearch(goal, RuleSet("mended", rule_set.loaded._replace(program=program)), Meter())
    state.conclusion(whole=True)
    return state.database.has(*asked.key)


@pytest.mark.parametrize("name", ["frj", "inverse", "multi"])
def test_each_reason_of_explain_is_true(name):
    rule_set, tested = rules(name)._rules, {True: 0, False: 0}
    for text in sample(3, 14, 5):
        goal, calculus = Goal(parse(text)), calculus_of(rule_set, Options())
        listed = frjlog.saturate(text, rules(name))._solution.remarks.database
        for sequent in [s for group in listed.values() for s in group][:6]:
            for other in goal.right[-2:]:
                *rest, _ = sequent.row
                row = (*rest, other if sequent.relation.types[-1] == "formula" else 1 << other)
                found = calculus.explanation(goal, Sequents(Printer(goal.formula)).sequent(sequent._replace(row=row)))
                for obstacle in found.obstacles:
                    assert not gives(rule_set, goal, found.asked)
                    if obstacle.missing:
                        assert gives(rule_set, goal, found.asked, given=obstacle.missing), (text, obstacle.part)
                    elif not re.match(r"\w+(\(| = )", obstacle.part):  # Those bind a variable.
                        assert gives(rule_set, goal, found.asked, (obstacle.rule, obstacle.part)), (text, obstacle.part)
                    tested[bool(obstacle.missing)] += 1
    assert min(tested.values()) > 0 or tested[True] > 10


def test_verify_rejects_a_logic_that_contradicts_the_frames():
    document = frjlog.decide("~p | ~~p", logic="lc").to_dict()
    accepted = [frjlog.verify(document | {"logic": name}).accepted for name in ("lc", "linear", "ipl", "kc", "x")]
    assert accepted == [True, True, False, False, False]


def test_the_limits_of_verify_hold_on_padded_json(cli):
    padded = frjlog.decide("p").render("json")[:-2] + ', "pad": [' + "[]," * 3_000_000 + "[]]}"
    Path("padded.json").write_text(padded)
    assert cli("verify", "padded.json", "--memory", "40").code == 3
