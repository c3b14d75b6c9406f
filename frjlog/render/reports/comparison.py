"""The tables of `batch` and `compare`."""

import io
import re
from collections.abc import Iterator, Sequence

from ...lab.batch import Row, Summary, summarise
from ...lab.compare import Comparison, Databases
from ...runtime.budget import Miss
from ...syntax.plain.printer import ASCII, Printer, show
from ...syntax.source import not_one_of, printable
from ..latex import tex
from ..sequents import Sequents, plural
from ..text.page import sorted_sequents
from . import tables

TABLE_FORMATS = ("text", "csv", "jsonl", "latex")
PLOT_MEASURES = {"seconds": "seconds", "derived": "sequents derived"}
_MEASURES = ("derived", "kept", "subsumed", "rounds", "worlds", "height", "seconds")
_BACKWARDS = ("visited", "steps")  # Shown if some rules are searched backwards.
_MOST_SEQUENTS = 40


def _verdict(row: Row) -> str:
    return row.status + "*" * (not row.reason and not row.certified) + "+" * bool(row.note and not row.reason)


def _footnote(rows: Sequence[Row]) -> list[str]:
    notes = dict.fromkeys(f"+ {printable(row.note)}" for row in rows if row.note and not row.reason)
    return ["* not certified: rests on saturation alone"] * any("*" in _verdict(row) for row in rows) + list(notes)


def _logics(rows: Sequence[Row]) -> list[str]:
    return [
        f"Logic: {printable(logic)}" for logic in dict.fromkeys(row.logic for row in rows) if logic and logic != "ipl"
    ]


def batch_header(format: str) -> str:
    return tables.csv_line(Row._fields) if format == "csv" else ""


def batch_line(row: Row, format: str) -> str:
    if format in ("csv", "jsonl"):
        return tables.csv_line(row) if format == "csv" else tables.json_line(Row._fields, row)
    # A file is known by its name, but a line of one is not.
    shown = row.formula and len(row.formula) <= 100 and re.search(r":[0-9]+(?::|$)", row.problem)
    note = (
        f"  {printable(row.formula or '')}" * bool(shown) + f"  MISMATCH: the header says {row.expected}" * row.mismatch
    )
    return f"{_verdict(row):10} {row.seconds:8.3f} s  {printable(row.problem)}{note}\n"


def batch_summary(rows: Sequence[Row]) -> str:
    return "\n".join([*_logics(rows), *_footnote(rows), *tables.aligned(Summary._fields, summarise(rows)), ""])


def batch_table(rows: Sequence[Row], format: str, fragment: bool) -> str:
    if format == "latex":
        body = tables.latex(
            ("problem", "verdict", "expected", "seconds"),
            [(r.problem, _verdict(r), r.expected, r.seconds) for r in rows],
        )
        body += [*map(tex.escape, _logics(rows) + _footnote(rows)), *tables.latex(Summary._fields, summarise(rows))]
        return tex.document(body, ["longtable"], fragment)
    lines = batch_header(format) + "".join(batch_line(row, format) for row in rows)
    return f"{lines}\n{batch_summary(rows)}" if format == "text" else lines


def _measures(comparison: Comparison) -> tuple[str, ...]:
    return _BACKWARDS * any(row.visited for entry in comparison.entries for row in entry.rows) + _MEASURES


def totals(comparison: Comparison) -> list[list[object]]:
    table: list[list[object]] = []
    measures = _measures(comparison)
    for i, name in enumerate(comparison.names):
        rows = [entry.rows[i] for entry in comparison.entries]
        verdicts = [
            sum(row.verdict == verdict and bool(row.by_rules) for row in rows) for verdict in ("valid", "invalid")
        ]
        unknown = sum(row.verdict == "unknown" for row in rows)
        verdicts += [unknown, len(rows) - unknown - sum(verdicts)]
        table.append([name, *verdicts, *(sum(getattr(row, measure) or 0 for row in rows) for measure in measures)])
    return table


def _per_formula(comparison: Comparison) -> list[list[object]]:
    measures = _measures(comparison)
    return [
        [
            "" if i else row.problem,
            row.rules,
            _verdict(row),
            row.by_rules,
            *(getattr(row, measure) for measure in measures),
        ]
        for entry in comparison.entries
        for i, row in enumerate(entry.rows)
    ]


def _disagreements(comparison: Comparison) -> Iterator[str]:
    entries = [entry for entry in comparison.entries if entry.disagreement]
    count = plural(len(entries), "disagreement") if entries else "No disagreement"
    yield f"{count} on {plural(len(comparison.entries), 'formula')}."
    for entry in entries:
        answers = ", ".join(f"{row.rules} {_verdict(row)}" for row in entry.rows)
        yield printable(
            f"  {entry.rows[0].problem}: {answers}" + (f"; shrunk: {show(entry.shrunk)}" if entry.shrunk else "")
        )


def _only(comparison: Comparison, full: bool) -> Iterator[str]:
    found, names = comparison.databases, list(map(printable, comparison.names))
    if isinstance(found, Miss):
        yield "\nThe databases cannot be compared: a saturation did not end within the limits."
    if not isinstance(found, Databases):
        return
    everything = [sequent for side in found.only for sequent in side]
    if not found.compared:
        yield "\nThe databases cannot be compared: they have no sequent relation in common."
    elif not everything:
        which = f" in {printable(', '.join(found.compared))}" * any(found.apart)
        yield f"\nThe compact saturated databases have the same sequents{which}."
    else:
        writer = Sequents(Printer(everything[0].goal.formula, width=44))
        for name, side in zip(names, found.only, strict=True):
            yield f"\n{'Only' if len(names) == 2 else 'Not in all, but'} in {name}: {plural(len(side), 'sequent')}"
            ordered = [
                s for kind in found.compared for s in sorted_sequents(s for s in side if s.relation.name == kind)
            ]
            yield from (f"  {writer.sequent(sequent)}" for sequent in ordered[: None if full else _MOST_SEQUENTS])
            if len(side) > _MOST_SEQUENTS and not full:
                yield "  … --full shows all"
        yield from (f"where {name} = {text}" for name, text in writer.printer.legend())
    if found.projected:
        yield "Further columns of regular and irregular sequents were not compared."
    for name, apart in zip(names, found.apart, strict=True):
        if apart:
            yield f"Not compared, in {name}: " + ", ".join(f"{n:,} {printable(kind)}" for kind, n in apart.items())


def records(comparison: Comparison) -> list[dict[str, object]]:
    return [
        # Scripts may count columns, so those that release 1.0 lacked come last.
        dict.fromkeys(Row._fields[: Row._fields.index("logic")])
        | {"disagreement": entry.disagreement, "shrunk": entry.shrunk and show(entry.shrunk, ASCII)}
        | row._asdict()
        for entry in comparison.entries
        for row in entry.rows
    ]


def compare_table(comparison: Comparison, format: str, full: bool, fragment: bool) -> str:
    rows = [row for entry in comparison.entries for row in entry.rows]
    each = ("formula", "rules", "verdict", "by_rules", *_measures(comparison)), _per_formula(comparison)
    total = ("total", "valid", "invalid", "unknown", "not by rules", *_measures(comparison)), totals(comparison)
    if format == "text":
        lines = [*_disagreements(comparison), "", *tables.aligned(*each), *_footnote(rows), "", *tables.aligned(*total)]
        return "\n".join([*lines, *_only(comparison, full), ""])
    if format == "latex":
        body = [tex.escape(line) + r"\par" for line in _disagreements(comparison)]
        body += [*tables.latex(*each), *map(tex.escape, _footnote(rows)), *tables.latex(*total)]
        return tex.document(body, ["longtable"], fragment, landscape=True)
    found = records(comparison)
    if format == "csv":
        return tables.csv_line(list(found[0])) + "".join(tables.csv_line(list(record.values())) for record in found)
    if format == "jsonl":
        return "".join(tables.json_line(list(record), list(record.values())) for record in found)
    raise not_one_of("format", format, TABLE_FORMATS)


def cactus(comparison: Comparison, format: str, measure: str) -> bytes:
    """For each rule set, how many formulas it decides by itself within so many seconds or derived sequents each."""
    from matplotlib.figure import Figure  # Not pyplot, which has global state.
    from matplotlib.ticker import MaxNLocator

    figure = Figure(figsize=(6.4, 4.2), layout="constrained")
    axes = figure.subplots()
    curves = []
    for i in range(len(comparison.names)):
        rows = [entry.rows[i] for entry in comparison.entries if entry.rows[i].by_rules]
        times = sorted(
            max(row.seconds, 1e-4) if measure == "seconds" else row.visited or row.derived or 1 for row in rows
        )
        curves += axes.plot(range(1, len(times) + 1), times, marker="os^vDx"[i % 6], markersize=4)
    axes.set(xlabel=f"formulas decided, of {len(comparison.entries)}", ylabel=f"{PLOT_MEASURES[measure]} per formula")
    if any(len(curve.get_xydata()) for curve in curves):  # type: ignore[arg-type]
        axes.set_yscale("log")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(alpha=0.3)
    axes.legend(curves, [printable(name).replace("$", r"\$") for name in comparison.names])
    data = io.BytesIO()
    figure.savefig(data, format=format, dpi=150)
    return data.getvalue()
