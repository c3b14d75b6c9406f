"""Users' text as inert LaTeX, and the frame of a document."""

import re

from ...syntax.plain import atoms, letters

MATH = {
    "⇒": r"\Rightarrow", "→": r"\rightarrow", "↔": r"\leftrightarrow", "∧": r"\land", "∨": r"\lor", "⊃": r"\supset",
    "∈": r"\in", "∉": r"\notin", "⋈": r"\bowtie", "¬": r"\neg", "⊥": r"\bot", "⊤": r"\top", "⊢": r"\vdash",
    "∪": r"\cup", "∩": r"\cap", "⊆": r"\subseteq", "…": r"\ldots", "<": "<", ">": ">", "|": "|", "=": "=",
    "↑": r"\uparrow", "↓": r"\downarrow", "⊬": r"\not\vdash", "⊣": r"\dashv", "⊨": r"\models", "⊭": r"\not\models",
    "⇏": r"\not\Rightarrow", "⟹": r"\Longrightarrow", "⟶": r"\longrightarrow", "≤": r"\leq",
    "□": r"\Box", "◇": r"\Diamond",
    "≠": r"\neq", "∅": r"\emptyset", "∖": r"\setminus", "·": r"\cdot", "[": "[", "]": "]", "{": r"\{", "}": r"\}",
}  # fmt: skip
_MACROS = r"""\providecommand{\unichar}[1]{[U+#1]}
\providecommand{\frjfit}[1]{{\sbox0{#1}\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi}}"""


def _character(match: re.Match[str]) -> str:
    character = match[0]
    if character in MATH:
        return f"${{{MATH[character]}}}$"
    if character in "%&#$":
        return "\\" + character
    if accented := letters.latin(character):
        return f"{{{accented}}}"
    spelled = atoms.latex(character)
    return (spelled if spelled.startswith(r"\texttt") else f"${spelled}$") + r"\allowbreak{}"


def escape(text: str) -> str:
    """For text mode."""
    return re.sub(r"[^A-Za-z0-9 .,;:()+/'-]", _character, text).replace("--", "-{}-").replace("/", r"/\allowbreak{}")


def document(body: list[str], packages: list[str], fragment: bool, landscape: bool = False) -> str:
    text = "\n".join([_MACROS, *body])
    needed = ", ".join(["graphicx", *packages, *["amssymb"] * bool(re.search(r"\\(?:Box|Diamond)\b", text))])
    if fragment:
        return f"% Needs \\usepackage{{{needed}}}\n{text}\n"
    return (
        f"\\documentclass[a4paper]{{article}}\n\\usepackage[margin=2cm{',landscape' * landscape}]{{geometry}}\n"
        f"\\usepackage{{{needed}}}\n\\setlength{{\\parindent}}{{0pt}}\n\\begin{{document}}\n{text}\n\\end{{document}}\n"
    )
