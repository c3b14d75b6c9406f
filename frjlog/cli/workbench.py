"""The commands about rule sets at work: compare, audit, explain."""

from pathlib import Path
from typing import Any

import click

from .._api import auditing, comparing, functions, inspection
from ..render.reports.comparison import TABLE_FORMATS
from ..syntax.source import InputError
from . import inputs, options
from .batching import exit_code, placed_warnings
from .output import (
    FAULTY_RULES,
    LIMIT,
    OK,
    Progress,
    check_writable,
    choose_format,
    emit,
    refuse_overwriting,
    warn,
    write_file,
    writing,
)

_REPORTS = ("text", "json")


@click.command("compare")
@click.argument("rules", nargs=-1, required=True, metavar="RULES RULES...", shell_complete=options.complete_rules)
@click.option("--formula", "formulas", multiple=True, metavar="TEXT", help="A formula; may be repeated.")
@click.option(
    "-f",
    "--file",
    "files",
    multiple=True,
    type=click.Path(path_type=Path),
    metavar="PATH",
    help="A file, list or folder; may be repeated.",
)
@options.together(
    options.notation,
    options.column,
    options.strategy("saturate"),
    options.engine,
    options.workers,
    options.limits(per=" per run"),
)
@options.together(options.output(TABLE_FORMATS), options.full, options.fragment)
@click.option("--plot", type=click.Path(path_type=Path), metavar="FILE", help="Draw a cactus plot: .png, .svg or .pdf.")
@click.option(
    "--plot-measure",
    type=click.Choice(["seconds", "derived"]),
    default="seconds",
    show_default=True,
    help="What the plot shows: time, or sequents derived.",
)
def compare_command(
    rules: tuple[str, ...],
    formulas: tuple[str, ...],
    files: tuple[Path, ...],
    format: str | None,
    output: Path | None,
    full: bool,
    fragment: bool,
    plot: Path | None,
    plot_measure: str,
    **settings: Any,
) -> int:
    """Run rule sets side by side, by default on a built-in corpus.

    \b
    Examples:
      frjlog compare frj kc lc
      frjlog compare frj frj-relevant --formula '(p -> q) -> ~q -> ~p'
    """
    format = choose_format(format, output, TABLE_FORMATS)
    refuse_overwriting(output, *files)
    if plot:
        comparing.require_plots("--plot")
        check_writable(plot)
        if plot.suffix.lower() not in (".png", ".svg", ".pdf"):
            raise InputError(f"error: --plot writes .png, .svg or .pdf, not {plot}")
    sets = [inputs.read_rules(name, output) for name in rules]
    with Progress("comparing") as progress:
        found = comparing.compare(
            sets, [*map(inputs.typed, formulas), *files] or None, progress=progress.count, **settings
        )
    rows = comparing.rows_of(found)
    warn(found.warnings)
    warn(dict.fromkeys(text for row in rows for text in (row.message, "\n".join(placed_warnings(row))) if text))
    emit(found.render(format, full=full, fragment=fragment), output, format)
    if plot:
        write_file(plot, found.plot(plot.suffix.lower()[1:], measure=plot_measure))
    return exit_code(rows)


@click.command("audit", short_help="Test a rule set, and name the edit that broke it.")
@click.argument("rules", shell_complete=options.complete_rules)
@click.option(
    "--count",
    type=click.IntRange(1),
    metavar="N",
    help=f"Formulas to try.  [default: {auditing.AUDIT_RATE} per second of --timeout, and all small ones]",
)
@click.option(
    "--logic", metavar="NAME", help="minimal, to audit rules for IPL with ⊥ as an atom.  [default: that of the rules]"
)
@click.option("--seed", type=int, default=0, show_default=True, help="The seed of the random formulas.")
@click.option(
    "--against",
    metavar="NAME|FILE",
    shell_complete=options.complete_rules,
    help="Look for a cause among the edits since these rules.  [default: those extended or copied]",
)
@options.together(
    options.strategy("saturate"),
    options.engine,
    options.workers,
    options.limits(auditing.AUDIT_SECONDS),
    options.output(auditing.AUDIT_FORMATS),
    options.fragment,
)
@click.option(
    "--certificates",
    type=click.Path(path_type=Path, file_okay=False),
    metavar="FOLDER",
    help="Save the certificate of each proof about a printed rule there, for verify.",
)
def audit_command(
    rules: str,
    against: str | None,
    format: str | None,
    output: Path | None,
    fragment: bool,
    certificates: Path | None,
    **settings: Any,
) -> int:
    """Look for a small formula on which a rule set is unsound or incomplete. Printed rules are proved sound first.

    \b
    Examples:
      frjlog audit examples/unsound-or.dl
      frjlog audit multi --count 500 --jobs 2
      frjlog audit g4ip --count 100 -o table.tex --certificates proofs
    """
    format = choose_format(format, output, auditing.AUDIT_FORMATS, fragment)
    loaded = inputs.read_rules(rules, output)
    if certificates or format == "latex":
        auditing.check_provable(loaded, "--certificates" if certificates else "an audit in LaTeX")
    if certificates:
        with writing(certificates):
            certificates.mkdir(parents=True, exist_ok=True)
    base = inputs.read_rules(against, output) if against else None
    with Progress("auditing") as progress:
        found = auditing.audit(loaded, against=base, progress=progress.count, **settings)
    emit(found.render(format, fragment=fragment), output, format)
    for name, text in auditing.certificate_files(found).items() if certificates else ():
        write_file(Path(certificates or "", name), text.encode())
    return FAULTY_RULES if found.findings else LIMIT if found.inconclusive else OK


@click.command("explain")
@options.formula
@click.argument("asked", required=False, metavar="[SEQUENT]")
@click.option("-s", "--sequent", metavar="TEXT", help="The sequent, if it is not the last argument.")
@options.together(options.rules, options.engine, options.limits(), options.output(_REPORTS), options.full)
@click.option("--strategy", type=click.Choice(["auto", "saturate"]), hidden=True, expose_value=False)
def explain_command(
    formula: str | None,
    file: str | None,
    notation: str,
    asked: str | None,
    sequent: str | None,
    rules: str,
    timeout: float,
    memory: float,
    format: str | None,
    output: Path | None,
    full: bool,
    **settings: Any,
) -> int:
    """Say why a sequent is derived for a goal, or why it is not.

    A regular sequent is typed 'A, B => C', and an irregular one 'A, B ; C, D -> E'; any other as its
    .show line or its printed rules have it. Without one, the question is whether the goal is derived.

    \b
    Examples:
      frjlog explain 'p | ~p' 'p => false'
      frjlog explain 'p | ~p' ' ; p -> ~p'
    """
    format = choose_format(format, output, _REPORTS)
    if file and asked is None and sequent is None:
        formula, asked = None, formula
    if asked is not None and sequent is not None:
        raise click.UsageError("give the sequent once")
    text = sequent if asked is None else asked
    given, loaded = inputs.read_input(formula, file, output), inputs.read_rules(rules, output)

    def work() -> tuple[inspection.Explanation, str]:
        sought = text and inputs.typed(text)
        found = inspection.explain(given, sought, loaded, notation=notation, timeout=0, memory=0, **settings)
        return found, found.render(format or "text", full=full)

    with Progress("explaining"):
        found, answer = functions.limits(timeout, memory).run(work)
    warn(found.warnings)
    emit(answer, output, format)
    return FAULTY_RULES if inspection.shows_false_step(found) else LIMIT if found.status == "unknown" else OK
