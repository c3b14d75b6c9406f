"""The sequent that `explain` is asked about, as values for the columns of a relation."""

from collections.abc import Container

from ...datalog.program import SET, Literal, Show, Term
from ...frj.builtins import IRREGULAR, REGULAR
from ...frj.ruleset import RuleSet
from ...goal.bitsets import bitset
from ...goal.numbering import Goal
from ...logic.formula import VAR
from ...syntax.plain.sequent import Field, Part, parse_sequent, parse_shown
from ...syntax.source import InputError, Misread, Source, printable

Asked = tuple[str, dict[str, int]]
"""A relation, and the value of each column that was given."""


def notation(rules: RuleSet, name: str) -> Show:
    """The relation's `.show`, or else the plain form in which its facts are listed."""
    relation = rules.program.relations[name]
    head = Literal(
        "atom", name, tuple(Term("var", column, (), relation.place) for column in relation.columns), relation.place
    )
    columns = (
        f"{c} = {'{{' * (kind == SET)}{{{c}}}{'}}' * (kind == SET)}"
        for c, kind in zip(relation.columns, relation.types, strict=True)
    )
    return rules.program.shows.get(name) or Show(head, f"{name}({', '.join(columns)})", relation.place)


def goal_sequent(goal: Goal, rules: RuleSet) -> Asked:
    """The least that decides the goal, as far as the claim names plain columns."""
    name = next(
        (name for name in rules.claims if any(c.head.name == name for c in rules.program.clauses)),
        next(iter(rules.claims)),
    )
    if (claim := rules.program.claims.get(name)) is None:
        return name, {"gamma": 0, "right": goal.root}
    right = (
        {claim.right.args[0].name: goal.root}
        if claim.right.op == "set" and claim.right.args
        else {claim.right.name: 1 << goal.root}
    )
    values = {claim.left.name: 0} | right
    columns = zip(rules.program.relations[name].columns, claim.head.args, strict=True)
    return name, {column: values[arg.name] for column, arg in columns if arg.name in values}


def typed_sequent(goal: Goal, rules: RuleSet, text: str) -> Asked:
    source, table = Source("<sequent>", text.replace("\n", " ")), goal.formula
    known: dict[object, int] = {table.names.get(f, node): f for f, node in enumerate(table.nodes)}

    def identifier(part: Part, side: Container[int], what: str) -> int:
        offset, formula = part
        image = [-1] * (len(formula) + 1)
        for f, (kind, a, b) in enumerate(formula.nodes):
            image[f] = known.get(formula.names[f] if kind == VAR else (kind, image[a], image[b]), -2)
        if image[formula.root] < 0 or goal.identifier[image[formula.root]] not in side:
            raise source.error(offset, f"this is not {what} of the goal; frjlog compile lists them")
        return goal.identifier[image[formula.root]]

    def value(field: Field) -> int:
        if isinstance(field, int):
            return field
        if isinstance(field, list):
            return bitset([value(part) for part in field])
        return identifier(field, range(goal.size), "a subformula")

    own = [name for name in rules.sequents if name in rules.program.shows or name not in (REGULAR, IRREGULAR)]
    for name in own:
        show, relation = notation(rules, name), rules.program.relations[name]
        pieces, positions = show.pieces(), [arg.name for arg in show.head.args]
        columns = [positions.index(variable) for variable in pieces[1::2]]
        readings = parse_shown(text, pieces[::2], [relation.types[i] for i in columns])
        if len(readings) > 1:
            raise source.error(0, "this can be read in several ways; put its formulas in brackets")
        if readings:
            return name, {
                relation.columns[i]: value(field)
                for i, field in zip(columns, readings[0], strict=True)
                if field is not None
            }
    forms = " or ".join(printable(notation(rules, name).template) for name in own)
    try:
        typed = parse_sequent(text)
    except Misread as error:
        raise source.error(error.offset, f"{error.cause}; the rules also have {forms}") if own else error from None
    name = REGULAR if len(typed.left) == 1 else IRREGULAR
    if name not in rules.program.relations:
        raise InputError(
            f"error: {rules.name} has no {name} sequents" + f"; write {forms}, with _ for any value" * bool(own)
        )
    sets = [bitset([identifier(part, goal.left, "a left subformula") for part in side]) for side in typed.left]
    wanted = dict(zip(("gamma",) if name == REGULAR else ("sigma", "theta"), sets, strict=True))
    return name, wanted | {"right": identifier(typed.right, goal.right, "a right subformula")}
