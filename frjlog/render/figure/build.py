"""What the figure of a rule set holds, and in which order."""

from collections.abc import Sequence

from ...datalog.program import CLUSTER, FOCUS, MAKING, WORLD, Claim, Clause, Literal, Program
from ...frj.ruleset import REFUTES, RuleSet
from ...syntax.logics import show_logic
from ...syntax.plain.printer import UNICODE
from . import printed
from .notation import Notation
from .styles import Figure, Html, Latex, Rule, Style

FIGURE_FORMATS = ("latex", "html")
_CONSTANTS = {
    "$atoms": "the left atoms",
    "$implications": "the left implications",
    "$primes": "the right subformulas that are atoms or ⊥",
    "$hypotheses": "the antecedents of G, down to its last consequent",
    "$boxes": "the subformulas that are boxes",
    "$false": "the set of ⊥, or the empty set if G has none",
}


def render_figure(rules: RuleSet, format: str, fragment: bool) -> str:
    style = Latex() if format == "latex" else Html()
    return style.page(_figure(rules, style), fragment)


def _figure(rules: RuleSet, style: Style) -> Figure:
    program = rules.program
    clauses = [statement for statement in program.statements if isinstance(statement, Clause)]

    def inferences(*kinds: str) -> list[Rule]:
        return [_rule(style, program, clause) for clause in clauses if clause.kind in kinds]

    def lines(*kinds: str) -> list[str]:
        return [_line(style, program, clause) for clause in clauses if clause.kind in kinds]

    sections = [
        ("", inferences("rule", *MAKING), lines("require")),
        ("Helpers", inferences("helper"), []),
        ("Claims", [], [_claim(style, program, claim) for claim in program.claims.values()]),
        ("Subsumption and evaluation", [], lines("subsumption", "covers")),
    ]
    logic = show_logic(rules.logic, UNICODE)
    title = rules.name if logic in ("ipl", rules.name) else f"{rules.name}, for {logic}"
    if program.printed:
        figures = [printed.inference(style, statement) for statement in program.printed]
        return Figure(title, printed.legend(style, program.printed), [("", figures, [])])
    return Figure(title, _legend(style, program, clauses), [section for section in sections if any(section[1:])])


def _legend(style: Style, program: Program, clauses: Sequence[Clause]) -> list[str]:
    text, constant = str(program).replace("prime(", "$primes"), Notation(style, program).constant
    legend = ["Every formula is a subformula of the goal G: a left or a right one, as its rule needs it."]
    if any(clause.kind == "world" for clause in clauses):
        legend[0] += " A rule with a boxed label makes a world."
    if any(clause.kind == CLUSTER for clause in clauses):
        legend[0] += " A double box makes a cluster."
    meanings = {
        name: constant(name) + style.words(f": {meaning}. ") for name, meaning in _CONSTANTS.items() if name in text
    }
    both = style.bar(style.name("Γ")) + style.words(": both. ") if "$atoms + $implications" in text else ""
    lines = [
        meanings.pop("$atoms", "") + meanings.pop("$implications", "") + both + meanings.pop("$primes", ""),
        *meanings.values(),
    ]
    return [*map(style.words, legend), *filter(None, lines)]


def _parts(notation: Notation, program: Program, body: Sequence[Literal]) -> tuple[list[str], list[str]]:
    """Premises, and side conditions."""
    premises = [notation.fact(part) for part in body if part.name in program.relations]
    others = (part for part in body if part.name not in program.relations)
    conditions = [notation.absorbed[part] if part in notation.absorbed else notation.condition(part) for part in others]
    return premises, list(filter(None, conditions))


def _rule(style: Style, program: Program, clause: Clause) -> Rule:
    notation = Notation(style, program, clause)
    premises, conditions = _parts(notation, program, clause.body)
    label = style.words(clause.label or clause.name) if clause.name else ""
    for _ in range({WORLD: 1, CLUSTER: 2}.get(clause.kind, 0)):
        label = style.box(label)
    return Rule(premises, notation.fact(clause.head), label, conditions)


def _line(style: Style, program: Program, clause: Clause) -> str:
    notation = Notation(style, program, clause)
    premises, conditions = _parts(notation, program, clause.body)
    head, joined = f"({notation.fact(clause.head)})", style.words(" and ").join(conditions)
    if clause.kind == "require":
        return style.words("Every ") + head + style.words(" must have ") + joined
    if clause.kind == "subsumption":
        statement = f"{head}{style.sign(' ⊑ ')}({premises[0]})"
    else:
        statement = head + style.sign(" ▷ ") + notation.constant(FOCUS)
    return statement + (style.words("  if ") + joined) * bool(joined)


def _claim(style: Style, program: Program, claim: Claim) -> str:
    relation = program.relations[claim.head.name]
    notation = Notation(
        style, program, types={arg.name: kind for arg, kind in zip(claim.head.args, relation.types, strict=True)}
    )
    start, middle = (
        ("some world forces all of ", " and none of ")
        if claim.kind == REFUTES
        else ("every world that forces all of ", " forces some of ")
    )
    sides = notation.term(claim.left) + style.words(middle) + notation.term(claim.right)
    return f"({notation.fact(claim.head)}){style.words(f' says that {start}')}{sides}"
