"""The files of other modal provers: LWB's, InToHyLo's and KSP's. What is no formula is overwritten with blanks."""

import re
from collections.abc import Iterator

from ..plain.reader import read_plain
from ..reading import Reading
from ..source import InputError, Source, blanks

_BEGIN = r"\A(?:\s|%[^\n]*+|benchmark formulas[^\n]*+)*+begin(?![\w'])"
_END = r"(?<![\w'])end\.?\s*+\Z"
_NUMBER = r"(?<!\S)([0-9]+)[^\S\n]*:"
_LISTS = r"\A(?:\s|%[^\n]*+|(?:set|clear)\([^)]*\)\s*\.)*+(?:sos|usable)\s*\("
_LIST = r"(?s)(\s*+(sos|usable)\s*+\(\s*+(\w+)\s*+\)\s*+\.)(.*?)end_of_list\s*+\.|\S"


def is_framed(text: str) -> bool:
    """Whether it is one of these files. No formula is."""
    return bool(re.match(rf"{_BEGIN}\s++(?!(?:and|or|v)\s|<[-=])[\w(~\[<]", text) or re.match(_LISTS, text))


def is_numbered(text: str) -> bool:
    return re.match(rf"{_BEGIN}\s++{_NUMBER}", text) is not None


def _body(source: Source) -> str:
    begin, end = re.match(_BEGIN, source.text), re.search(_END, source.text[-200:])
    assert begin
    if not end:
        raise source.error(len(source.text.rstrip()), "there is no `end`; the file may be cut short")
    return blanks(begin[0]) + source.text[begin.end() : len(source.text) - len(end[0])]


def numbered(source: Source) -> Iterator[tuple[str, Source]]:
    """The formulas of an LWB file, each with its number."""
    text = re.sub(r"%[^\n]*", "", _body(source))
    labels, line, counted = list(re.finditer(_NUMBER, text)), source.first_line, 0
    for label, end in zip(labels, [*(label.start() for label in labels[1:]), len(text)], strict=True):
        line, counted = line + text.count("\n", counted, label.start()), label.start()
        indent = label.end() - text.rfind("\n", 0, label.start()) - 1
        yield label[1], Source(source.name, " " * indent + text[label.end() : end], line)


def read_framed(source: Source) -> Reading:
    """Without numbers they ask for satisfiability, so the goal is that the formulas imply ⊥."""
    if is_numbered(source.text):
        (_, first), *others = numbered(source)
        if others:
            place = f"{source.name}:{others[0][1].first_line}"
            raise InputError(f"{place}: error: a second formula; frjlog batch decides each one of a file")
        return read_plain(first, [], lwb=True)
    text, stop = (_listed(source), ".") if re.match(_LISTS, source.text) else (_body(source), ";")
    hypotheses = re.sub(r"%[^\n]*", "", text).rstrip().removesuffix(stop).replace(stop, ",")
    return read_plain(source._replace(text=f"{hypotheses} |-"), [])._replace(conjecture=False, local=False)


def _listed(source: Source) -> str:
    text = re.sub(r"%[^\n]*+|\b(?:set|clear)\([^)]*\)\s*\.", lambda found: blanks(found[0]), source.text)
    pieces, position = [], 0
    for found in re.finditer(_LIST, text):
        if not found[1]:
            raise source.error(found.start(), "expected a list, as in  sos(formulas). p. end_of_list.")
        if found[4].strip() and (found[2], found[3]) != ("sos", "formulas"):
            what = "clauses are not read" if found[3] != "formulas" else "global hypotheses are not supported here"
            raise source.error(found.start(2), f"{what}; only sos(formulas) is")
        pieces += [blanks(text[position : found.end(1)]), found[4]]
        position = found.end(4)
    return "".join(pieces)
