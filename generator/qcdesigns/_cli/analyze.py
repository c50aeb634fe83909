"""The command that analyses an experiment."""

from pathlib import Path
from typing import Any

import click

import qcdesigns
from qcdesigns._cli import arguments
from qcdesigns._cli.terminal import (
    choose_format,
    emit,
    emit_json,
    late_progress,
    note,
    require_unwritten,
)
from qcdesigns._errors import QCDesignsError


@click.command()
@click.argument("file", type=arguments.PATH)
@click.option(
    "--response", metavar="COLUMN", multiple=True, help="Needed if several could be it. Repeatable."
)
@click.option(
    "--repeat", multiple=True, metavar="COLUMN", help="One of several that repeat a row's result."
)
@click.option("--category", multiple=True, metavar="COLUMN", help="Its numbers are only names.")
@click.option("--block", multiple=True, metavar="COLUMN", help="It holds blocks, such as days.")
@click.option("--order", metavar="COLUMN", help="It holds the order in which the runs were made.")
@click.option(
    "--whole-plot", multiple=True, metavar="COLUMN", help="It holds a split plot's plots."
)
@click.option("--decimal", metavar="point|comma", help="The decimal mark, for results like 1.040.")
@click.option(
    "--scale",
    multiple=True,
    metavar="[COLUMN=]log|sqrt|reciprocal|logit",
    help="Analyse it on this scale.",
)
@click.option("--log", is_flag=True, help="Short for --scale log.")
@click.option("--no-noise", is_flag=True, help="For a simulator: rank factors by their shares.")
@click.option("--leave-out", type=int, multiple=True, metavar="ROW", help="Analyse without it.")
@click.option(
    "--model",
    multiple=True,
    metavar='"[COLUMN ~] A + C + A:C"',
    help="Fit these terms, with an ANOVA table.",
)
@click.option("--predict", multiple=True, metavar='"A=0.5, C=-1"', help="At these settings.")
@click.option("--goal", multiple=True, metavar="COLUMN=max|min|VALUE", help="Find settings for it.")
@arguments.json_option
@click.option("--report", type=arguments.PATH, metavar="FILE.html", help="Write it with its plots.")
@click.option("--follow-up", type=int, metavar="RUNS", help="Add runs that separate the models.")
@click.option("--fold", metavar="all|FACTOR", help="Add the runs with these levels reversed.")
@click.option("--axial", is_flag=True, help="Add axial and centre runs, for a curved response.")
@click.option("--axial-factors", metavar='"A, B"', help="Only these get axial runs.")
@click.option("--distance", type=float, metavar="1", help="Of axial runs, in half-ranges.")
@click.option("-o", "--output", type=arguments.PATH, metavar="FILE", help="The next run sheet.")
@click.option("--force", is_flag=True, help="Replace a file that may hold results.")
@arguments.table_options
@arguments.encoding_option
@arguments.sheet_option
def analyze(
    file: Path,
    response: tuple[str, ...],
    as_json: bool,
    report: Path | None,
    follow_up: int | None,
    fold: str | None,
    axial: bool,
    axial_factors: str | None,
    distance: float | None,
    output: Path | None,
    force: bool,
    **options: Any,
) -> None:
    """Find which factors matter, how sure that is, and what to run next.

    FILE is a run sheet with its results, or any table of factors and results.
    """
    if (follow_up is not None) + (fold is not None) + axial != (output is not None):
        raise QCDesignsError(
            "-o FILE and one of --follow-up RUNS, --fold and --axial go together. For a page, use "
            "--report."
        )
    if distance is not None and not axial:
        raise QCDesignsError("--distance is that of axial runs. Add --axial.")
    if axial_factors is not None and not axial:
        raise QCDesignsError("--axial-factors are those of axial runs. Add --axial.")
    if as_json and str(output) == "-":
        raise QCDesignsError("The JSON and the run sheet cannot both be printed. Give -o a file.")
    chosen = choose_format(None, output, ("csv", "xlsx"))
    require_unwritten(output, force=force)
    if report is not None and report.suffix.lower() not in (".html", ".htm"):
        raise QCDesignsError(f"The report is a web page. Name it {report.stem}.html.")
    own_input = report is not None and report.exists() and file.exists() and report.samefile(file)
    require_unwritten(report, force=force, unless=None if own_input else _is_report)
    with late_progress("Reading the results") as progress:
        names = list(dict.fromkeys(reversed(response)))[::-1]
        result = qcdesigns.analyze(file, names or None, progress=progress, **options)
    if output is not None:
        if follow_up is not None:
            sheet = result.follow_up(follow_up)
        else:
            far = 1 if distance is None else distance
            sheet = result.axial(far, axial_factors or ()) if fold is None else result.fold(fold)
        emit(sheet.to_csv() if chosen == "csv" else sheet.to_workbook(), output)
        place = "The sheet" if str(output) == "-" else output
        note(
            f"{place} holds your runs, then {sheet.added} more as a new block. Fill in their "
            "results, and analyse that file."
        )
        for line in sheet.notes:
            note(line)
    if report is not None:
        emit(result.to_html().encode(), report)
    if as_json:
        emit_json(result.to_dict())
    elif str(output) != "-":
        emit(result.summary())


def _is_report(path: Path) -> bool:
    with path.open("rb") as stream:
        start = stream.read(1 << 12)
    return start.startswith(b"<!doctype html>") and b"<title>Findings for " in start
