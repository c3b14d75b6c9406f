"""A rule set as edits of another, and the rule sets in between."""

import re
from collections.abc import Collection
from contextlib import suppress
from difflib import SequenceMatcher
from itertools import product
from typing import NamedTuple

from ...datalog.loader import assemble
from ...datalog.program import Claim, Clause, Directive, Place, Printed, ProgramError, Show, Statement
from ...frj.builtins import VOCABULARY
from ...frj.ruleset import RuleSet, shipped_names
from ...solve.rulefiles import ancestors_of, load_rules
from ...syntax.source import InputError


class Edit(NamedTuple):
    """A statement was changed, added (there is no `base`), or is missing (there is no `own`)."""

    own: Statement | None
    base: Statement | None
    drop: Directive | None = None  # That removes the base's rule.

    @property
    def written(self) -> Statement | None:
        """What the reader must undo in the file, if anything stands there."""
        return self.own or self.drop

    def position(self) -> tuple[bool, int]:
        return self.written is None, self.written.place.offset if self.written else 0


def meaning(statement: Statement) -> str:
    """Its text, but for what changes no fact: names of rules and variables, and labels."""
    if isinstance(statement, Clause):
        text = statement.kind + str(statement._replace(name="", label=""))
    elif isinstance(statement, Printed):
        return statement.text
    elif isinstance(statement, Claim):
        text = str(statement)
    else:
        return str(statement)
    names: dict[str, str] = {}
    return re.sub(r"(?<![\w$])[A-Z][\w']*(?![\w'(])", lambda name: names.setdefault(name[0], f"V{len(names)}"), text)


def _subject(statement: Statement) -> tuple[str, str]:
    """Only statements of one subject can be versions of each other."""
    if isinstance(statement, Clause):
        return "clause" if statement.kind in ("rule", "world", "helper") else statement.kind, statement.head.name
    return type(statement).__name__, statement.head.name if isinstance(statement, Claim | Show) else statement.name


class Difference:
    def __init__(self, rules: RuleSet, base: RuleSet) -> None:
        self.rules, self.base = rules, base
        added, missing = list(rules.program.statements), list(base.program.statements)
        texts = {id(statement): meaning(statement) for statement in added + missing}
        for own in list(added):
            twin = next((other for other in missing if texts[id(other)] == texts[id(own)]), None)
            if twin is not None:
                added.remove(own)
                missing.remove(twin)

        def likeness(pair: tuple[Statement, Statement]) -> float:
            own, other = pair
            if (
                isinstance(own, Clause | Printed)
                and type(own) is type(other)
                and own.name
                and own.name == getattr(other, "name", "")
            ):
                return 2
            if _subject(own) != _subject(other):
                return 0
            if not isinstance(own, Clause):
                return 1  # There is only one such statement, so this is its new version.
            if own.name or getattr(other, "name", ""):
                return 0  # The old rule's absence and the new rule are two edits: either may be the fault.
            return SequenceMatcher(None, texts[id(own)], texts[id(other)], autojunk=False).ratio()

        self.edits: list[Edit] = []
        for score, own, other in sorted(
            ((likeness(pair), *pair) for pair in product(added, missing)), key=lambda entry: -entry[0]
        ):
            if score > 0.5 and own in added and other in missing:
                added.remove(own)
                missing.remove(other)
                self.edits.append(Edit(own, other))
        self.edits += [
            *(Edit(own, None) for own in added),
            *(Edit(None, other, rules.loaded.drops.get(getattr(other, "name", ""))) for other in missing),
        ]

    def undoing(self, edits: Collection[Edit]) -> RuleSet | None:
        """The user's rules without these edits, if that is still a rule set, and still modal or still not."""
        versions = {id(edit.own): edit.base for edit in edits if edit.own is not None}
        statements = [versions.get(id(statement), statement) for statement in self.rules.program.statements]
        statements += [edit.base for edit in edits if edit.own is None]
        loaded = self.rules.loaded
        program = assemble(VOCABULARY, [s for s in statements if s is not None], Place(loaded.files[0], 0))
        try:
            rules = RuleSet(self.rules.name, loaded._replace(program=program)) if program else None
        except ProgramError:  # An axiom beside modal frames.
            return None
        return rules if rules and bool(rules.logic.modal) == bool(self.rules.logic.modal) else None


def differences(rules: RuleSet, against: RuleSet | None) -> list[Difference]:
    """From the bases that the rules may have been made from, the likeliest first."""
    if against:
        return [Difference(rules, against)]
    copied = []
    if not rules.tested and not any(file.name.startswith("rules/") for file in rules.loaded.files[1:]):
        texts = set(map(meaning, rules.program.statements))
        for name in shipped_names():
            with suppress(InputError):  # That one may have been edited too.
                base = load_rules(name)
                # Calculi for different logics have many rules in common without being copies.
                share = sum(meaning(s) in texts for s in base.program.statements) / len(base.program.statements)
                if share >= (0.5 if base.logic == rules.logic else 0.8):
                    copied.append(Difference(rules, base))
    copied.sort(key=lambda difference: len(difference.edits))
    return [d for d in [*(Difference(rules, base) for base in ancestors_of(rules)), *copied] if d.edits]
