import json

import pytest
from support import EXAMPLES, refutes, rules

import frjlog
from frjlog.frj.rulefiles import load_rules
from frjlog.lab.formulas import small_formulas
from frjlog.syntax.printer import ASCII, show

PROGRAM = load_rules("frj").program


def mutants():
    """frj.dl without one clause, or without one side condition."""
    statements = list(PROGRAM.statements[1:])
    for i, clause in enumerate(statements):
        if clause in PROGRAM.clauses or clause in PROGRAM.subsumptions:
            title = clause.name or f"{'subsumption ' * (clause.kind == 'subsumption')}{clause.head}"
            yield f"no {title}", statements[:i] + statements[i + 1 :]
            for literal in clause.body:
                # An equation that binds a variable is a definition, and the file is refused without it.
                if literal.op != "atom" and str(literal.args[0]) != "G":
                    changed = clause._replace(body=tuple(part for part in clause.body if part is not literal))
                    yield f"{title} without {literal}", [*statements[:i], changed, *statements[i + 1 :]]


MUTANTS = {name: "\n".join(map(str, statements)) for name, statements in mutants()}
_PRUNING = "Subsumption only prunes: without it more sequents are derived, and all of them by the same rules."
HARMLESS = {
    "join(J, U, Must, May - Imps) without Must & Imps = {}": (
        "Σ holds only subformulas of its sequent's right formula, and antecedents are folded parts first. So the step "
        "for X comes before any that can put X → Y into Must, and that later step's own condition then finds the clash."
    ),
    "no subsumption regular(G1, C)": _PRUNING,
    "no subsumption irregular(S, T1, C)": _PRUNING,
    "no subsumption join(I, U, Must1, May1)": _PRUNING,
}


@pytest.mark.parametrize("name", MUTANTS)
def test_every_mutant_is_caught(name, rule_file):
    findings = frjlog.audit(rule_file(MUTANTS[name]), timeout=0, count=8000 if name in HARMLESS else None).findings
    if name in HARMLESS:
        assert not findings
        return
    assert findings
    for finding in findings:
        assert finding["kind"] == ("incomplete" if name.startswith(("no ", "subsumption")) else "unsound")
        assert frjlog.parse(finding["formula"]).size <= 14
        assert refutes(finding["result"]) == (finding["kind"] == "incomplete")
    if not name.startswith(("no ", "join(", "subsumption")):
        assert name.split()[0] in [finding["rule"] for finding in findings]


@pytest.mark.parametrize("name", ["frj", "frj-relevant", "frj-unrestricted", "classical", "bd2", "bd3", "kc", "lc"])
def test_no_shipped_rule_set_has_a_finding(name):
    report = frjlog.audit(rules(name), timeout=0, count=8500)
    assert (report.findings, report.to_dict()["tried"]) == ([], 8500)
    assert "no proof" in str(report)


def test_small_formulas_are_all_there_once_up_to_renaming():
    texts = [show(formula, ASCII) for formula in small_formulas(2)]
    # With n leaves there are Bell(n + 1) ways to label them with ⊥ or an atom.
    assert len(texts) == len(set(texts)) == 2 + 3 * 5 + 2 * 9 * 15


def test_an_unsound_rule_is_named(cli):
    code, out, _ = cli("audit", "examples/unsound-or.dl", "--format", "json")
    finding = json.loads(out)["findings"][0]
    assert (code, finding["kind"], finding["rule"]) == (4, "unsound", "or_regular")
    assert frjlog.decide(finding["formula"], EXAMPLES / "unsound-or.dl", strategy="saturate").reason == "unsound"


def test_the_lost_step_of_the_parent_is_shown(rule_file):
    report = frjlog.audit(rule_file(".extends frj\n.drop and_irregular"))
    assert (report.findings[0]["kind"], report.findings[0]["rule"]) == ("incomplete", "and_irregular")
    assert "by and_irregular (rules/frj.dl:" in str(report)
    assert "can no longer be made" in str(report)


def test_rules_that_never_fire_are_listed(rule_file):
    path = rule_file(".extends frj\nrule idle: regular(G, C) :- regular(G, C), G != G.")
    assert frjlog.audit(path, count=1500).to_dict()["never_fired"] == ["idle"]


def test_rules_that_never_finish_are_not_passed(rule_file, cli, monkeypatch):
    monkeypatch.setattr("frjlog.lab.audit._WORK", 10)
    code, out, _ = cli("audit", "frj", "--count", "20")
    assert code == 3
    assert "the rules did not finish" in out
