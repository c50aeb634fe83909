"""The commands that give a design: find, get and construct."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

import click
import orjson

import qcdesigns
from qcdesigns._api.catalog import limits
from qcdesigns._catalog.choice import Step, name_of, real_steps
from qcdesigns._catalog.digest import csv_bytes
from qcdesigns._catalog.families import ANY, FAMILIES, QC
from qcdesigns._catalog.finder import better_array, find_designs
from qcdesigns._catalog.numbers import show_resolution
from qcdesigns._catalog.registry import packaged_registry
from qcdesigns._catalog.revisions import gain
from qcdesigns._cli import arguments
from qcdesigns._cli.design_arguments import design_words, family_option, named_design
from qcdesigns._cli.step_text import indented, step_lines
from qcdesigns._cli.terminal import choose_format, emit, emit_json, note, require_unwritten
from qcdesigns._errors import NotInCatalogError, QCDesignsError
from qcdesigns._power.aim import aim_of
from qcdesigns._writing.writers import OAPACKAGE_COLUMN_LIMIT, WRITERS

_force_option = click.option("--force", is_flag=True, help="Replace a file that is no design.")


@click.command()
@click.argument("factors", type=int)
@click.option("--max-runs", type=int, metavar="N", help="The most runs you can afford.")
@click.option("--min-resolution", metavar="R", help="The least resolution, such as 3.5 or IV.")
@click.option("--family", metavar="|".join((*FAMILIES, ANY)), help="By default QC and regular.")
@arguments.effect_option
@arguments.sigma_option
@click.option("--power", metavar="P", help="The chance of detecting that effect; by default 0.8.")
@arguments.json_option
def find(
    factors: int,
    max_runs: int | None,
    min_resolution: str | None,
    family: str | None,
    effect: str | None,
    sigma: str | None,
    power: str | None,
    as_json: bool,
) -> None:
    """Find the smallest design that qualifies, then the larger ones.

    With --effect and --sigma, find the design and replicates that detect that effect in the fewest
    runs. For factors with three or four levels, use sheet --factors FILE.
    """
    registry, asked = packaged_registry(), limits(factors, max_runs, min_resolution)
    if aim := aim_of(effect, sigma, power):
        from qcdesigns._cli.powered import find_with_power

        find_with_power(*asked, family, aim, as_json=as_json)
        return

    def remark(first: Step | None) -> str:
        array = None if family else better_array(registry, *asked, first)
        if array is None:
            return ""
        return (
            f"With --family any there is {array.label}: {array.runs} runs, resolution "
            f"{show_resolution(array.resolution)}."
        )

    try:
        steps = find_designs(registry, *asked, family)
    except NotInCatalogError as error:
        raise NotInCatalogError(f"{error} {remark(None)}".strip()) from error
    if as_json:
        emit_json(steps)
    else:
        emit("\n".join(_found_lines(steps, remark(steps[0]))))


def _found_lines(steps: list[Step], remark: str) -> Iterator[str]:
    first, real = steps[0], real_steps(steps)
    for step in (first, *real):
        yield from step_lines(step, f"{step['runs']} runs", first=step is first)
    if rest := [step for step in steps[1:] if step not in real]:
        yield "Other sizes:"
        yield indented(", ".join(map(name_of, rest)))
    yield ""
    if remark:
        yield remark
    if first["label"]:
        yield f"Next: qcdesigns get {first['label']} -o design.csv"
        yield f"For a run sheet: qcdesigns sheet {first['label']} --arrange -o runs.csv"
    for full in (step for step in steps if not step["label"]):
        size = f"{full['runs']} {full['factors']}"
        yield f"The full factorial: qcdesigns sheet {size} --arrange -o runs.csv"


@click.command()
@design_words
@family_option
@click.option(
    "--format", "file_format", metavar="|".join(WRITERS), help="By default from FILE, or csv."
)
@arguments.output_option
@_force_option
def get(
    words: tuple[str, ...],
    family: str | None,
    file_format: str | None,
    output: Path | None,
    force: bool,
) -> None:
    """Write a design, such as 128 103 or qc-128-103-a."""
    chosen = choose_format(file_format, output, tuple(WRITERS))
    design = named_design(words, family)
    require_unwritten(output, force=force, unless=_holds_only_a_design)
    if design.family != QC.key and family is None and len(words) == 2:
        kind = FAMILIES[design.family].noun
        note(f"No QC design has this size; this is the {kind} {design.label}.")
    if design.superseded_by:
        current = qcdesigns.design(design.superseded_by)
        note(f"{design.label} is superseded by {current.label}, which has {gain(design, current)}.")
    if chosen == "oa" and design.factors >= OAPACKAGE_COLUMN_LIMIT:
        note(
            f"Warning: oapackage misreads this format from {OAPACKAGE_COLUMN_LIMIT} columns up. "
            "Read the CSV with numpy instead, and recode it to 0 and 1: "
            "oapackage.array_link((design + 1) // 2)."
        )
    emit(WRITERS[chosen](design), output)


@click.command()
@click.argument("words", nargs=-1, required=True, metavar="GENERATOR | FILE")
@arguments.output_option
@_force_option
def construct(words: tuple[str, ...], output: Path | None, force: bool) -> None:
    """Write the matrix of a printed generator, as CSV.

    Give its text, such as "Z4^2: 01 11 12 odd=10" or "D=AB, E=-AC", or a file that holds that or
    a record.
    """
    from qcdesigns._reading.formats.unpacking import read_text

    choose_format(None, output, ("csv",))
    require_unwritten(output, force=force, unless=_holds_only_a_design)
    text = " ".join(words)
    if len(words) == 1 and (os.path.isfile(text) or not re.search(r"=|:(?![\\/])", text)):  # noqa: PTH113
        text = read_text(Path(text))
    try:
        generator = orjson.loads(text) if text.lstrip().startswith("{") else text
    except orjson.JSONDecodeError as error:
        raise QCDesignsError(f"The record is not valid JSON ({error}). Get it again.") from error
    emit(csv_bytes(qcdesigns.construct(generator)), output)


def _holds_only_a_design(path: Path) -> bool:
    """Tell whether a file is a table in which every column is a factor with the levels -1 and 1."""
    with path.open("rb") as stream:  # our own CSV is known at a glance
        header = stream.readline(1 << 16)
        all_high = b"1," * header.count(b",") + b"1\n"
        if re.fullmatch(rb"X1(,X[0-9]+)*\n", header) and all(
            line.replace(b"-1", b"1") == all_high for line in stream
        ):
            return True
    from qcdesigns._reading.from_file import read_design

    try:
        table = read_design(path)
    except QCDesignsError:
        return False
    coded = all({low, high} <= {"-1", "0", "1"} for _, low, high in table.factors)
    return coded and not table.beside and table.rows[0] <= 3
