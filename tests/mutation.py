"""Rule sets with one fault each, and whether an audit names it."""

import re

from support import SHIPPED, rules

import frjlog


def mutants(name):
    """The texts of a shipped rule set without one clause, or without one side condition, by what they lack."""
    program = rules(name)._rules.program
    lines, found = str(program).split("\n"), {}
    for i, clause in enumerate(program.statements):
        if getattr(clause, "kind", "") in ("rule", "world", "helper", "subsumption"):
            title = clause.name or f"{'subsumption ' * (clause.kind == 'subsumption')}{clause.head}"
            title += "'" * sum(key.rstrip("'") == f"no {title}" for key in found)
            found[f"no {title}"] = "\n".join(lines[:i] + lines[i + 1 :])
            for literal in clause.body:
                # An equation that binds a variable is a definition, and the file is refused without it.
                if literal.op != "atom" and not (literal.op == "=" and literal.args[0].op == "var"):
                    changed = clause._replace(body=tuple(part for part in clause.body if part is not literal))
                    found[f"{title} without {literal}"] = "\n".join([*lines[:i], str(changed), *lines[i + 1 :]])
    return found


def harmlessly_edited(text):
    """New labels and names of variables, a rule that repeats another with a true condition, and an idle relation."""
    lines = [
        re.sub(r"\b(G|S|T)\b", r"\1Z", line).replace(' "', ' "*') if line[0] != "." else line
        for line in text.split("\n")
    ]
    repeated = next(line for line in reversed(lines) if line.startswith("rule "))
    extra = [re.sub(r"^rule (\w+)(.*)\.$", r"rule again\2, $atoms <= $atoms.", repeated)] if ":-" in repeated else []
    # A repetition of the mutated rule would be a second cause.
    original = {
        re.sub(r"\b(G|S|T)\b", r"\1Z", line).replace(' "', ' "*')
        for name in SHIPPED
        for line in str(rules(name)).split("\n")
    }
    return "\n".join([*lines, *extra * (repeated in original), ".decl idle(a: formula)", "idle(A) :- goal(A)."])


def _unedited(statement):
    return statement.replace('"*', '"').replace("Z", "")


def causes_are_the_mutation(findings, name, text):
    """Each finding blames the one statement in which the mutant differs from the shipped rules, and nothing else."""
    original, lines = str(rules(name)).split("\n"), text.split("\n")
    changed = [{"line": n, "statement": line} for n, line in enumerate(lines, 1) if line not in original]
    missing = [{"line": None, "statement": line} for line in original if line not in lines]
    causes = [
        [{"line": edit["line"], "statement": _unedited(edit["statement"])} for edit in finding["cause"]]
        for finding in findings
    ]
    return causes == [changed or missing] * len(findings)


_SWAPS = {"A": "B", "B": "A", "C": "A", "D": "B", "p": "A", "∧": "∨", "∨": "∧", "→": "∧", "⊃": "∨", "⊥": "⊤", "□": ""}


def printed_mutants(name):
    """For each rule: with one sign or letter changed, or without one formula, context, premise or condition.

    Each is the name of the rule and the text of a file, which need not be well formed.
    """
    for rule in rules(name)._rules.program.printed:
        text = rule.text
        changed = [
            text[: m.start()] + _SWAPS[m[0]] + text[m.end() :] for m in re.finditer(f"[{''.join(_SWAPS)}]", text)
        ]
        for part in (r"[^ ,:][^,⇒:]*?, ", r", [^,⇒]*?(?= ⇒|  |$)", r"(?:^|(?<=    ))\S.*?    ", r"  if .*"):
            changed += [text[: m.start()] + text[m.end() :] for m in re.finditer(part, text)]
        changed += [text[: m.end()] + ", Δ" + text[m.end() :] for m in re.finditer(r"⇒ [AB](?=    )", text)]
        for each in dict.fromkeys(changed):
            yield rule.name, f".extends {name}\n{rule._replace(text=each)}"


def audited_mutants(name, folder):
    """For each mutant that is a rule file: its rule's name, the rules, and what the audit says of each rule."""
    for rule, text in printed_mutants(name):
        (folder / "mutant.dl").write_text(text, "utf-8")
        try:
            loaded = frjlog.load_rules(folder / "mutant.dl")
        except frjlog.InputError:
            continue
        report = frjlog.audit(loaded, count=1, timeout=0).to_dict()
        yield rule, loaded, {entry["rule"]: entry["sound"] for entry in report["by_rule"]}, report["findings"]
