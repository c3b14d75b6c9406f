"""Keeps coqc's time near linear on a large proof.

When a section ends, each of its definitions and lemmas becomes a function of every variable that it rests on. With
many atoms that takes cubic time. So they rest on one variable, a tree whose leaves are the atoms.
"""

from collections.abc import Sequence

_MOST_BINDERS = 50
_TREE = [
    "Inductive Tree0 := Leaf0 (_ : Prop) | Fork0 (_ _ : Tree0).",
    "Definition left0 t := match t with Fork0 l _ => l | _ => t end.",
    "Definition right0 t := match t with Fork0 _ r => r | _ => t end.",
    "Definition value0 t := match t with Leaf0 p => p | _ => False end.",
]


def over_one_variable(atoms: Sequence[str], lines: Sequence[str]) -> tuple[list[str], str]:
    """A module with these lines, the last of which prove `main0`; and that lemma for variables named as the atoms."""
    definitions = []

    def tree(leaves: Sequence[str], path: str) -> str:
        if len(leaves) == 1:
            definitions.append(f"Definition {leaves[0]} := value0 {path}.")
            return f"(Steps0.Leaf0 {leaves[0]})"
        half = len(leaves) // 2
        return f"(Steps0.Fork0 {tree(leaves[:half], f'(left0 {path})')}\n{tree(leaves[half:], f'(right0 {path})')})"

    argument = tree(atoms, "atoms0") if atoms else ""
    module = ["Module Steps0.", *_TREE, "Section Frjlog.", "Variable atoms0 : Tree0.", *definitions, *lines]
    return [*module, "End Frjlog.", "End Steps0.", ""], f"Steps0.main0 {argument}"


def lemma(name: str, binders: Sequence[tuple[str, str]], conclusion: str, term: str) -> list[str]:
    """`Qed` is slow after a long list of binders, but not after as many arrows."""
    if len(binders) > _MOST_BINDERS:
        statement = (
            " : "
            + "".join(f"forall {v} : Prop, " if kind == "Prop" else f"({kind}) -> " for v, kind in binders)
            + f"({conclusion})"
        )
        term = f"fun {' '.join(variable for variable, _ in binders)} =>\n{term}"
    else:
        statement = "".join(f" ({variable} : {kind})" for variable, kind in binders) + f" : {conclusion}"
    return ["", f"Lemma {name}{statement}.", "Proof.", f"exact ({term}).", "Qed."]
