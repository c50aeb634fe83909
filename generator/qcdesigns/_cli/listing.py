"""The commands that take the catalog away: list and cite."""

import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryFile
from typing import TypeVar

import click

import qcdesigns
from qcdesigns._api import listings
from qcdesigns._catalog.families import ANY, FAMILIES
from qcdesigns._catalog.record import Summary
from qcdesigns._catalog.registry import Entry
from qcdesigns._catalog.run_sizes import ALL_RUN_SIZES
from qcdesigns._cli import arguments
from qcdesigns._cli.design_arguments import named_design
from qcdesigns._cli.terminal import (
    choose_format,
    emit,
    late_progress,
    note,
    output_stream,
    require_unwritten,
)
from qcdesigns._writing.citations import CITATION_STYLES

_MANY_ENTRIES = 100_000_000
"""Matrix entries in all, from which starting a process for each core pays."""
_Item = TypeVar("_Item")


@click.command("list")
@arguments.runs_option
@click.option("--factors", metavar="A-B", help="Only these factor counts, such as 20 or 20-40.")
@click.option("--family", metavar="|".join((*FAMILIES, ANY)), help="By default every family.")
@click.option("--release", metavar="VERSION", help="As the catalog stood then, such as 1.0.0.")
@click.option(
    "--format",
    "file_format",
    metavar="|".join(listings.LIST_FORMATS),
    help="By default from FILE, or csv.",
)
@arguments.output_option
@click.option("--force", is_flag=True, help="Replace a file that is not such a list.")
def list_designs(
    runs: tuple[str, ...],
    factors: str | None,
    family: str | None,
    release: str | None,
    file_format: str | None,
    output: Path | None,
    force: bool,
) -> None:
    """Write a table of the current designs, or a zip of them with checksums."""
    from qcdesigns._writing.archives import write_zip
    from qcdesigns._writing.tables import TABLE_WRITERS

    chosen = choose_format(file_format, output, listings.LIST_FORMATS)
    require_unwritten(output, force=force or _is_list(output))
    sizes = arguments.run_sizes(runs, ALL_RUN_SIZES) if runs else None
    counts = None if factors is None else listings.factor_counts(factors, "--factors")
    version, entries = listings.chosen_entries(sizes, counts, family, release)
    if chosen == "zip":
        # A zip is written with seeks, which `>>` would turn into appends.
        with output_stream(output) as stream, TemporaryFile() as packed:
            write_zip(packed, _with_progress("Packing", listings.csv_files(entries), entries))
            packed.seek(0)
            shutil.copyfileobj(packed, stream)
    else:
        emit(TABLE_WRITERS[chosen](_summaries(entries), version).encode(), output)
    if drafts := [str(entry.label) for entry in entries if not entry.released]:
        note(f"Drafts among them, which must not be cited: {', '.join(drafts)}.")


@click.command()
@click.argument("words", nargs=-1, metavar="[LABEL]")
@click.option(
    "--format",
    "file_format",
    metavar="|".join(CITATION_STYLES),
    help="By default text.",
)
def cite(words: tuple[str, ...], file_format: str | None) -> None:
    """Print the citation of a design, or without a label that of the whole catalog."""
    chosen = choose_format(file_format, None, CITATION_STYLES)
    design = named_design(words, None) if words else None
    emit(qcdesigns.cite(design.label if design else None, format=chosen).encode())
    if design and design.superseded_by:
        note(f"{design.label} is superseded by {design.superseded_by}. Its citation still holds.")


def _summaries(entries: Sequence[Entry]) -> list[Summary]:
    from qcdesigns._workers import worker_pool

    with ExitStack() as stack:
        if sum(map(_matrix_entries, entries)) < _MANY_ENTRIES:
            found: Iterable[Summary] = map(listings.summary_of, entries)
        else:
            pool = stack.enter_context(worker_pool())
            found = pool.map(listings.summary_of, entries, chunksize=16)
        return list(_with_progress("Measuring", found, entries))


def _with_progress(stage: str, items: Iterable[_Item], entries: Sequence[Entry]) -> Iterator[_Item]:
    """The items, one for each entry. The bar goes by the size of the matrices."""
    done, total = 0, sum(map(_matrix_entries, entries))
    with late_progress(f"{stage} {len(entries):,} designs") as report:
        for item, entry in zip(items, entries, strict=True):
            yield item
            done += _matrix_entries(entry)
            report(f"{stage} {len(entries):,} designs", done / total)


def _matrix_entries(entry: Entry) -> int:
    return entry.label.runs * entry.label.factors


def _is_list(path: Path | None) -> bool:
    """Whether this command wrote the file, so that replacing it loses nothing."""
    import zipfile

    from qcdesigns._writing.archives import CHECKSUMS
    from qcdesigns._writing.tables import TABLE_WRITERS

    if path is None or not path.is_file():
        return False
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            return archive.namelist()[-1:] == [CHECKSUMS]
    with path.open("rb") as stream:
        first = stream.readline(1000).decode(errors="replace")
    return any(
        write([], "").splitlines(keepends=True)[0] == first for write in TABLE_WRITERS.values()
    )
