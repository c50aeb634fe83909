"""The command `sheet` writes a run sheet and reports on it."""

from contextlib import nullcontext
from pathlib import Path

import click

import qcdesigns
from qcdesigns._cli import arguments
from qcdesigns._cli.design_arguments import family_option, named_design, size_of
from qcdesigns._cli.terminal import choose_format, emit, late_progress, note, require_unwritten
from qcdesigns._common import say
from qcdesigns._errors import QCDesignsError


@click.command()
@click.argument("words", nargs=-1, metavar="[RUNS FACTORS | LABEL]")
@click.option("--design", type=arguments.PATH, metavar="FILE", help="Your own design instead.")
@click.option("--generators", metavar="TEXT", help='Or a textbook\'s, such as "D=AB E=-AC".')
@click.option(
    "--factors",
    type=arguments.PATH,
    metavar="FILE",
    help="CSV or workbook of names, each with two to four levels. Alone, it chooses the design.",
)
@click.option(
    "--arrange",
    is_flag=True,
    help="Give the first factors the best columns, and draw the signs. Advised for any new sheet.",
)
@click.option("--estimate", metavar="TEXT", help='Interactions to estimate, as in "A:B, C:D".')
@click.option("--seed", type=int, help="By default one is drawn and printed.")
@click.option("--replicates", default=1, help="How often each run is made.")
@click.option("--blocks", type=int, metavar="B", help="Equal blocks, such as days or plates.")
@click.option(
    "--center-points", "--centre-points", type=int, metavar="K", help="Centre runs in all."
)
@click.option("--fold", metavar="all|FACTOR", help="Add the runs with these levels reversed.")
@click.option("--as-is", is_flag=True, help="Keep the design file's blocks and centre runs.")
@click.option("--aliases", is_flag=True, help="List every alias in the report.")
@arguments.effect_option
@arguments.sigma_option
@family_option
@click.option("--format", "file_format", metavar="csv|xlsx", help="By default from FILE, or csv.")
@arguments.output_option
@click.option("--verbatim", is_flag=True, help="In a CSV, put no ' before text like a formula.")
@click.option("--force", is_flag=True, help="Replace an existing output file.")
@arguments.encoding_option
@arguments.sheet_option
def sheet(
    words: tuple[str, ...],
    design: Path | None,
    generators: str | None,
    factors: Path | None,
    arrange: bool,
    estimate: str | None,
    seed: int | None,
    replicates: int,
    blocks: int | None,
    center_points: int | None,
    fold: str | None,
    as_is: bool,
    aliases: bool,
    effect: str | None,
    sigma: str | None,
    family: str | None,
    file_format: str | None,
    output: Path | None,
    verbatim: bool,
    force: bool,
    encoding: str | None,
    sheet_name: str | None,
) -> None:
    """Write a randomised run sheet, and report its aliases and its power."""
    from qcdesigns._experiment.levels import looks_like_formula
    from qcdesigns._experiment.sources import Source

    chosen = choose_format(file_format, output, ("csv", "xlsx"))
    require_unwritten(output, force=force)
    ways = [bool(words), design is not None, generators is not None].count(True)
    if ways > 1 or not (ways or factors):
        raise QCDesignsError(
            "Give the design in one way: runs and factors, as in 16 8; a label; --design FILE; "
            "or --generators. Or give only --factors FILE, and it is chosen."
        )
    size = size_of(words)
    full = Source.full(*size) if size else None
    source = full or (named_design(words, family) if words else design)
    with nullcontext() if ways else late_progress(say("mixed.searching")):
        plan = qcdesigns.sheet(
            source,
            factors,
            family=None if words else family,
            generators=generators,
            seed=seed,
            replicates=replicates,
            blocks=blocks,
            center_points=center_points,
            fold=fold,
            encoding=encoding,
            sheet_name=sheet_name,
            effect=effect,
            sigma=sigma,
            arrange=arrange,
            estimate=estimate,
            as_is=as_is,
            aliases=aliases,
        )
    report = plan.report[len(plan.notes) :]
    for line in plan.notes:  # how the list was read comes before anything that is written
        note(line)
    emit(plan.to_csv(verbatim=verbatim) if chosen == "csv" else plan.to_workbook(), output)
    texts = (text for factor in plan.factors for text in factor)
    if chosen == "csv" and not verbatim and any(map(looks_like_formula, texts)):
        note(say("sheet.formulas_marked"))
    if chosen == "csv" and plan.units:
        note(say("sheet.units_left_out"))
    note("\n".join(report))
