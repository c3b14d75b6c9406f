"""What is left of the clauses under some assumptions, seen as choices that exclude each other."""

import random
from collections.abc import Sequence

from ...goal.bitsets import bitset, members
from ..clausal.flat import Flat

Reasons = dict[int, Flat | None]
"""Literals that hold, each with the clause that gives it, oldest first. A literal is `f`, or `~f` if f fails."""

Crowd = list[tuple[Flat, dict[int, int]]]
"""Clauses, each with its open literals by their resource. There are fewer resources than clauses."""

_MOST_OPTIONS, _MOVES = 2000, 20_000


def literals(flat: Flat) -> list[int]:
    return [*(~f for f in flat.left), *flat.right]


class Choices:
    def __init__(self, flats: Sequence[Flat], assumptions: Sequence[int]) -> None:
        self._watching: dict[int, list[Flat]] = {}  # The clauses that a literal shortens.
        for flat in flats:
            for literal in literals(flat):
                self._watching.setdefault(~literal, []).append(flat)
        self.given: Reasons = {}
        self.given = self.implied(assumptions)
        self._clauses: list[tuple[Flat, list[int]]] = []  # With the numbers of their options. They share none.
        self._options: dict[int, int] = {}
        for flat in flats:
            left = list(dict.fromkeys(x for x in literals(flat) if ~x not in self.given))
            fresh = all(x >= 0 and x not in self.given and x not in self._options for x in left)
            if fresh and 2 < len(left) <= _MOST_OPTIONS - len(self._options):
                self._clauses.append((flat, [self._options.setdefault(x, len(self._options)) for x in left]))
        # For each option, those that it excludes by unit propagation or that exclude it, as a bitset.
        self._conflicts = [0] * len(self._options)
        for x, n in self._options.items():
            for other in (self._options[~y] for y in self.implied([x]) if ~y in self._options):
                self._conflicts[n] |= 1 << other
                self._conflicts[other] |= 1 << n

    def implied(self, assumed: Sequence[int]) -> Reasons:
        """By unit propagation, beyond what is given. It goes on after a conflict."""
        given, found, todo = self.given, Reasons.fromkeys(assumed), list(assumed)
        for literal in todo:
            for flat in self._watching.get(literal, ()):
                left = {x for x in literals(flat) if ~x not in given and ~x not in found}
                if len(left) == 1 and (x := left.pop()) not in given and x not in found:
                    found[x] = flat
                    todo.append(x)
        return found

    def _resources(self) -> list[dict[int, int]]:
        """For each clause, its options by their resource. Those of one resource all exclude each other."""
        admitted: list[int] = []  # For each resource, the options that could still join it.
        found = []
        for _, options in self._clauses:
            own: dict[int, int] = {}
            for n in options:
                resource = next((r for r, room in enumerate(admitted) if room >> n & 1 and r not in own), len(admitted))
                admitted += [-1] * (resource == len(admitted))
                admitted[resource] &= self._conflicts[n]
                own[resource] = n
            found.append(own)
        return found

    def crowd(self) -> Crowd | None:
        """By augmenting paths. Where there is none, the clauses that the search met are a crowd."""
        resources, formulas = self._resources(), list(self._options)
        holder: dict[int, int] = {}
        for first in range(len(resources)):
            met, wanting = [first], dict[int, int]()
            for clause in met:
                new = [r for r in resources[clause] if r not in wanting]
                wanting |= dict.fromkeys(new, clause)
                if (free := next((r for r in new if r not in holder), None)) is not None:
                    break
                met += map(holder.__getitem__, new)
            else:
                return [(self._clauses[c][0], {r: formulas[n] for r, n in resources[c].items()}) for c in sorted(met)]
            held = {clause: r for r, clause in holder.items()}
            while free is not None:
                holder[free] = wanting[free]
                free = held.get(wanting[free])
        return None

    def guess(self) -> list[int]:
        """An option of each clause, with no conflict between them, if moving the conflicts around finds that."""
        chance, conflicts, formulas = random.Random(0), self._conflicts, list(self._options)
        choice = [options[0] for _, options in self._clauses]
        chosen = bitset(choice)
        for _ in range(_MOVES // (1 + len(self._options) // 100)):
            if not (clashing := [c for c, n in enumerate(choice) if conflicts[n] & chosen]):
                return [formulas[n] for n in members(chosen)]
            c = chance.choice(clashing)
            chosen ^= 1 << choice[c]
            choice[c] = min(self._clauses[c][1], key=lambda n: ((conflicts[n] & chosen).bit_count(), chance.random()))
            chosen |= 1 << choice[c]
        return []
