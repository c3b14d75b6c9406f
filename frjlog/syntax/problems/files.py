"""What the name of a file says about its content."""

from pathlib import Path

from ..source import plain_path

SINGLE = (".p", ".tptp", ".iltp", ".cnf", ".jtabwb")  # Such a file is one problem, however many lines it has.
SHEETS = {".v": "coq", ".lean": "lean", ".thy": "isabelle"}
TABLES = (".csv", ".tsv")
SEARCHED = (*SINGLE, *SHEETS, ".txt", ".ipl", ".lst", ".list")  # In a folder, beside the files without a suffix.


def suffix_of(path: str | Path) -> str:
    return plain_path(path).suffix.lower()
