"""Which system a text is from. Only the reader of that system is imported."""

import re
from collections.abc import Iterator
from importlib import import_module

from ..reading import Entry
from ..source import Source

THEOREMS = {
    "coq": "Theorem|Lemma|Corollary|Proposition|Fact|Remark|Example|Goal",
    "lean": "theorem|lemma|example",
    "isabelle": "theorem|lemma|corollary|proposition",
}
_LINE = r"(?m)^[^\S\n]*+(?:[@#]\[[^\]\n]*+\]\s*+|(?:private|protected|Local|Global)\s++)*+"
# Lines that a file of theorems has, and a list with a theorem or a formula on each line has not.
_SURROUNDINGS = (
    r"(?:Proof|Qed|Admitted|Defined|Abort)\b\s*+[.\w]|(?:Variables?|Hypothes[ie]s|Section|Require|From|Definition|"
    r"Parameters?|Axiom|variables?|import|open|namespace|def|abbrev|theory|by|apply|exact|intros?)[^\S\n]++[\w({\[⟨]"
    r"|(?:section|begin|end|done|oops|sorry)[^\S\n]*+$|--\s|/-|\(\*"
)


def system_of(text: str) -> str | None:
    """The system whose marks the text has: a theorem's header, a signature, or signs that only one system uses."""
    if re.search(rf"(?:{_LINE[4:]}|\.\s++)(?:{THEOREMS['coq']})\b", text, re.MULTILINE):
        return "coq"
    if header := re.search(rf"{_LINE}(?:{THEOREMS['isabelle']}|example)\b", text):
        statement = re.sub(r"--\s.*", "", text[header.end() : header.end() + 10_000]).partition(":=")[0]
        return "isabelle" if re.search(r'["‹]|\\<open>', statement) else "lean"
    start = r"\A(?:\s|--[^\n]*+)*+"
    # A ? may also be what is left of a connective, in a file that was saved in the wrong encoding.
    query = r"\?\s(?=.*(?:->|[,A-Z]))(?!.*(?:\?|\b\1\b))"
    if re.search(rf"{start}([a-z_][\w']*+|\([^\w\s()]++\))\s*+(?:::(?!\s*+bool\b)|{query})", text):
        return "haskell"
    variables = re.findall(r"(?<![\w'])'[a-z]\w*+(?!')", text[:10_000])
    if re.search(r"\A\s*+(?:val\s++(?:[a-z_][\w']*+|\([^\w()]++\))|-)\s*+:", text) or len(variables) > 1:
        return "ocaml"
    if re.search(rf"{start}[^\s():]++\s++:\s", text) and re.search(r"[⊎×]|\bSet\b|:\s*+(?:∀|forall)\s*+[{{(]", text):
        return "agda"
    quoted = text.lstrip().startswith(('"', "‹")) and re.search("-->|==>|[⟶⟹]", text)
    signs = re.search(r"\\<\w+>|\[\||⟦|\A\s*+(?:⋀|!!)[\w\s']++\.", text) or ("⟷" in text and "⟹" in text)
    return "isabelle" if quoted or signs else None


def count_theorems(text: str) -> int:
    return len(re.findall(rf"{_LINE}(?:{'|'.join(THEOREMS.values())})\s++[\w\"‹:({{\[~¬∀]", text))


def is_sheet(text: str) -> bool:
    """Whether it is a file of a proof assistant, whatever its name."""
    continued = rf"{_LINE}(?:{'|'.join(THEOREMS.values())})\s[^\n]*(?:[:,>→]|:=|\bby)[^\S\n]*+$"
    return count_theorems(text) > 0 and bool(
        re.search(f"{_LINE}(?:{_SURROUNDINGS})", text) or re.search(continued, text)
    )


def entries_of(source: Source, system: str) -> Iterator[Entry]:
    """Each statement of the text. One that cannot be read has its error, and does not end the others."""
    found: Iterator[Entry] = import_module(f".{system}", __package__).entries(source)
    return found
