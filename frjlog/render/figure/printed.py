"""Printed rules in a figure: as they were typed, in mathematical signs."""

import re

from ...datalog.program import Printed
from ...logic.formula import BOX, IMP
from ...sequents import rules
from ...sequents.rules import Condition, Item, Pattern, Premise, Term
from ...syntax.plain.printer import UNICODE, Printer
from .notation import SIGNS
from .styles import Rule, Style


class _Writer:
    def __init__(self, style: Style, rule: rules.Rule) -> None:
        self._style, self._rule = style, rule
        symbols = UNICODE.symbols | {IMP: f" {rule.signs.implication} "}
        notation = UNICODE._replace(
            symbols={kind: style.sign(sign) for kind, sign in symbols.items()}, atom=self._letter
        )
        self._formula = Printer(rule.table, notation)

    def _letter(self, name: str, _: bool = False) -> str:
        stem, digits, primes = found.groups() if (found := re.fullmatch(r"(.)([0-9]*)('*)", name)) else (name, "", "")
        return (self._style.index(self._style.name(stem), digits) if digits else self._style.name(stem)) + primes

    def _item(self, item: Item) -> str:
        if isinstance(item, int):
            return self._formula(item)
        return self._style.sign("□" if item.modality == BOX else "◇") * bool(item.modality) + self._letter(item.name)

    def sequent(self, pattern: Pattern) -> str:
        style, kind = self._style, pattern.kind
        zones = [style.sign(", ").join(map(self._item, zone)) for zone in pattern.zones]
        left, right = (
            style.sign(" ; ").join(zone or style.sign("·") * (len(side) > 1) for zone in side)
            for side in (zones[: kind.left], zones[kind.left :])
        )
        arrow = style.sign(f" {self._rule.signs.arrow} ")
        if kind.tag:
            arrow = (
                style.sign(" ")
                + style.index(style.sign(self._rule.signs.arrow), style.name(kind.tag))
                + style.sign(" ")
            )
        return left + arrow + right

    def premise(self, premise: Premise) -> str:
        style, each = self._style, premise.each
        if each is None:
            return self.sequent(premise.pattern)
        each_one = self._formula(each.shape) + style.sign(" ∈ ") + self._letter(each.context)
        return style.index(style.sign("{") + self.sequent(premise.pattern) + style.sign("}"), each_one)

    def _term(self, term: Term) -> str:
        style, args = self._style, list(map(self._term, term.args))
        match term.op:
            case "formula":
                return self._formula(int(term.value))
            case "context":
                return self._letter(str(term.value))
            case "set":
                return style.sign("{") + style.sign(", ").join(args) + style.sign("}") if args else style.sign("∅")
            case "number" | "constant":
                return style.words(str(term.value).lstrip("$"))
            case "closure" | "size":
                return (
                    f"{style.name('Cl')}({args[0]})"
                    if term.op == "closure"
                    else style.sign("|") + args[0] + style.sign("|")
                )
        parts = (f"({text})" if arg.op in SIGNS else text for arg, text in zip(term.args, args, strict=True))
        return style.sign(SIGNS[term.op]).join(parts)

    def condition(self, condition: Condition) -> str:
        op, args = condition.op, list(map(self._term, condition.args))
        if op.endswith("prime"):
            return args[0] + self._style.words(f" is {op}")
        numbers = op == "<=" and condition.args[0].op in ("number", "size")
        return self._style.sign(SIGNS["≤" if numbers else op]).join(args)


def inference(style: Style, statement: Printed) -> Rule:
    rule = rules.rule_of(statement)
    writer = _Writer(style, rule)
    premises, conditions = list(map(writer.premise, rule.premises)), list(map(writer.condition, rule.conditions))
    return Rule(premises, writer.sequent(rule.conclusion), style.words(statement.label or statement.name), conditions)


def legend(style: Style, statements: list[Printed]) -> list[str]:
    all_rules = list(map(rules.rule_of, statements))
    atomic = sorted({rule.table.names[x] for rule in all_rules for x in rule.table.names if rule.is_atomic(x)})
    lines = ["Sides are sets." + f" Atoms: {', '.join(atomic)}." * bool(atomic)]
    for name in dict.fromkeys(name for rule in all_rules for name in rule.shapes()):
        lines.append(
            f"Premises in braces: {name} has all formulas of that shape; in the premise for each, it has the others."
        )
    return list(map(style.words, lines))
