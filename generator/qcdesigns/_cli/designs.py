"""The commands that give a design: find, get and construct."""

import textwrap
from pathlib import Path
from typing import Annotated

import orjson
import typer

import qcdesigns
from qcdesigns._catalog.digest import csv_bytes
from qcdesigns._cli.arguments import DesignWords, Family, named_design
from qcdesigns._cli.terminal import AsJson, Output, choose_format, emit, emit_json, note
from qcdesigns._errors import QCDesignsError
from qcdesigns._formats.writers import OAPACKAGE_COLUMN_LIMIT, WRITERS


def find(
    factors: Annotated[int, typer.Argument(metavar="FACTORS", help="How many factors you have.")],
    max_runs: Annotated[int | None, typer.Option(metavar="N", help="The most runs.")] = None,
    min_resolution: Annotated[
        str | None, typer.Option(metavar="R", help="The least resolution, such as 3.5 or IV.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Find the smallest design that qualifies, then the larger ones."""
    found = qcdesigns.find(factors, max_runs=max_runs, min_resolution=min_resolution)
    if as_json:
        emit_json([choice.to_dict() for choice in found])
        return
    lines = []
    for choice in found:
        first = choice is found[0]
        lines.append(
            f"{'Recommended' if first else 'Larger'}: {choice.label}, {choice.runs} runs, "
            f"resolution {float(choice.resolution):g} ({choice.status})"
        )
        text = choice.why if first else f"{choice.buys} {choice.why}"
        lines += textwrap.wrap(text, 88, initial_indent="  ", subsequent_indent="  ")
    emit("\n".join([*lines, "", f"Next: qcdesigns get {found[0].label} -o design.csv"]))


def get(
    words: DesignWords,
    family: Family = None,
    file_format: Annotated[
        str | None,
        typer.Option("--format", metavar="|".join(WRITERS), help="By default from FILE, or csv."),
    ] = None,
    output: Output = None,
) -> None:
    """Write a design of the catalog."""
    chosen = choose_format(file_format, output, tuple(WRITERS))
    design = named_design(words, family)
    if design.family == "reg" and family is None and len(words) == 2:
        note(f"No QC design has this size; this is the regular design {design.label}.")
    if design.superseded_by:
        note(f"{design.label} is superseded by {design.superseded_by}.")
    if chosen == "oa" and design.factors >= OAPACKAGE_COLUMN_LIMIT:
        note(
            f"Warning: oapackage misreads this format from {OAPACKAGE_COLUMN_LIMIT} columns up. "
            "Load the CSV with numpy and pass it to oapackage.array_link instead."
        )
    emit(WRITERS[chosen](design), output)


def construct(
    words: Annotated[
        list[str],
        typer.Argument(metavar="GENERATOR | FILE", help="Such as 'Z4^2: 01 11 12 odd=10'."),
    ],
    output: Output = None,
) -> None:
    """Write as CSV the matrix of a printed generator, or of the one in a text file or record."""
    from qcdesigns._formats.unpacking import read_text

    choose_format(None, output, ("csv",))
    text = " ".join(words)
    if len(words) == 1 and not text.upper().lstrip("\"'` ").startswith(
        ("Z4^", "Z2^", "Z4 ", "Z4:")
    ):
        text = read_text(Path(text))
    try:
        generator = orjson.loads(text) if text.lstrip().startswith("{") else text
    except orjson.JSONDecodeError as error:
        raise QCDesignsError(f"The record is not valid JSON ({error}). Get it again.") from error
    emit(csv_bytes(qcdesigns.construct(generator)), output)
