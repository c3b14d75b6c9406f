"""A loaded rule file, and what the search needs to know about it."""

import os
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from ..datalog.program import Clause, Directive, Loaded, Printed, Problem, ProgramError
from ..syntax.logics import read_axiom, with_axioms
from ..syntax.source import InputError
from .builtins import IRREGULAR, REGULAR, read_frames

REFUTES, PROVES = "refutes", "proves"
_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the rules inside the package. In a checkout they lie beside it, where users edit them.
SHIPPED = _PACKAGE / "rules" if (_PACKAGE / "rules" / "frj.dl").exists() else _PACKAGE.parent / "rules"


def shipped_names() -> list[str]:
    return sorted(
        (name[:-3] for name in os.listdir(SHIPPED) if name.endswith(".dl")),
        key=lambda name: (not name.startswith("frj"), name),
    )


class RuleSet:
    def __init__(self, name: str, loaded: Loaded) -> None:
        self.name = name
        self.loaded = loaded
        self.program = loaded.program
        self.clauses: Sequence[Clause | Printed] = self.program.printed or self.program.clauses
        framed = read_frames(", ".join(self.program.arguments("frames")) or "any")
        try:
            self.logic = with_axioms(framed, map(read_axiom, self.program.arguments("axiom")))
        except InputError as error:
            line = next(s for s in self.program.statements if isinstance(s, Directive) and s.name == "axiom")
            raise ProgramError([Problem(line.place, str(error).removeprefix("error: "))]) from None
        concluded = {
            REGULAR,
            IRREGULAR,
            *self.program.claims,
            *(clause.head.name for clause in self.program.clauses if clause.name),
        }
        self.sequents = [name for name in self.program.relations if name in concluded]  # The others are helpers.
        # For each relation with a claim, its kind. That of `regular` goes without saying.
        self.claims = {REGULAR: REFUTES} if REGULAR in self.program.relations else {}
        self.claims |= {name: claim.kind for name, claim in self.program.claims.items()}
        self.derived = {clause.head.name for clause in self.program.clauses}
        made = set(map(self.claims.get, self.derived))
        self.can_refute, self.can_prove = REFUTES in made, PROVES in made or bool(self.program.printed)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RuleSet) and (self.name, self.loaded.files) == (other.name, other.loaded.files)

    def __hash__(self) -> int:
        return hash((self.name, *self.loaded.files))

    def column(self, relation: str, name: str) -> int:
        return self.program.relations[relation].columns.index(name)

    @cached_property
    def basic(self) -> bool:
        """Whether the rules are for IPL or for minimal logic, and so serve for any extension by axioms too."""
        return self.logic == self.logic.base

    @cached_property
    def goal_directed(self) -> bool:
        """Whether the goal strategy can run this rule set."""
        refuting = self.claims.get(REGULAR) == REFUTES
        return self.basic and refuting and any(clause.head.name == REGULAR for clause in self.program.covers)

    @cached_property
    def checksum(self) -> str:
        """Of the statements alone: comments and layout do not count. It need only notice an edit."""
        import zlib

        text = str(self.program).encode(errors="replace")
        return f"{zlib.crc32(text):08x}{zlib.adler32(text):08x}"

    @cached_property
    def tested(self) -> bool:
        """Whether these are, unedited, rules that our tests found complete and to give least heights."""
        return self.checksum in (SHIPPED / "tested.txt").read_text("utf-8").split()
