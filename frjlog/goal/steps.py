"""Lists of proof steps, as the provers put them together."""

from collections.abc import Sequence

from ..logic.proof import Step


def leading_to(steps: Sequence[Step], last: int) -> list[Step]:
    """The step `last`, after those that it rests on."""
    used = {last}
    for i in range(last, -1, -1):
        used.update(steps[i].premises if i in used else ())
    new = {old: i for i, old in enumerate(sorted(used))}
    return [steps[old]._replace(premises=tuple(new[p] for p in steps[old].premises)) for old in new]
