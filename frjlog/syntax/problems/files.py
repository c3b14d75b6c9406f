"""What the name of a file, or its first words, say about its content."""

import re
from pathlib import Path

from ..source import plain_path

SINGLE = (".p", ".tptp", ".iltp", ".cnf", ".jtabwb")  # Such a file is one problem, however many lines it has.
SHEETS = {".v": "coq", ".lean": "lean", ".thy": "isabelle"}
TABLES = (".csv", ".tsv")
SEARCHED = (*SINGLE, *SHEETS, ".txt", ".ipl", ".lst", ".list")  # In a folder, beside the files without a suffix.
DIMACS_START = r"(?:\s*+c[^\n]*+\n)*+\s*+(p[ \t\xa0]++[a-z]*cnf)\b"
_TPTP_WORDS = ("fof", "cnf", "tff", "tcf", "thf", "qmf", "tpi", "include")
_TPTP_START = rf"(?:\s|%[^\n]*+|/\*[\s\S]*?\*/)*+(?:{'|'.join(_TPTP_WORDS)})\s*\("


def suffix_of(path: str | Path) -> str:
    return plain_path(path).suffix.lower()


def is_dimacs(text: str) -> bool:
    return "cnf" in text and re.match(DIMACS_START, text) is not None


def is_tptp(text: str) -> bool:
    # A small formula has none of the words, and compiles nothing.
    return any(word in text for word in _TPTP_WORDS) and re.match(_TPTP_START, text) is not None
