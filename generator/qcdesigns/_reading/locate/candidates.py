"""The tables that a text or a sheet could mean."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError
from qcdesigns._reading.apply import read_table
from qcdesigns._reading.cells.grid import Grid, Row, left_out_note
from qcdesigns._reading.formats.text_rows import packed_form, split_lines, unpack_runs
from qcdesigns._reading.formats.workbooks import Sheet
from qcdesigns._reading.locate.header import Header, find_header
from qcdesigns._reading.locate.layouts import laid_across, lists_factors
from qcdesigns._reading.locate.like_rows import has_even_levels, with_several_levels
from qcdesigns._reading.locate.place import Place
from qcdesigns._reading.locate.sheet_rows import sheet_stretch, unfolded
from qcdesigns._reading.locate.stretch import Stretch
from qcdesigns._reading.locate.treatments import Labels, labelled_stretches
from qcdesigns._reading.locate.two_level_rows import find_stretches, stretch_of_all_rows
from qcdesigns._reading.own_sheet import FACTORS_SHEET, FactorRecords, own_columns, read_records
from qcdesigns._reading.schema import Declarations
from qcdesigns._reading.table import Table

_READING = constants("reading")


class Reading(NamedTuple):
    """A table that a file could mean."""

    grid: Grid
    stretch: Stretch
    labels: Labels | None = None
    notes: Sequence[str] = ()
    sheet: str | None = None
    """The name of its sheet, if the workbook has several."""
    spaced: Sequence[str] | None = None
    """The lines of a text whose cells are separated by blanks."""
    header: Header | None = None
    """The header of our own run sheet. Any other is looked for."""
    records: FactorRecords = MappingProxyType({})

    def table(self, declarations: Declarations) -> Table:
        """The table, with the notes on how it was found."""
        grid, stretch = self.grid, self.stretch
        header = self.header or find_header(grid, stretch, None if grid.turned else self.spaced)
        place = Place(grid, stretch.rows, header, stretch.columns, self.labels)
        table = read_table(place, declarations, self.records)
        return replace(table, notes=[*self.notes, *table.notes])

    @property
    def span(self) -> str:
        first, last = (self.grid.numbers[row] for row in self.stretch.rows[[0, -1]])
        return f"{first}-{last}"


class Search(NamedTuple):
    """What the user has said that helps to find the table."""

    rows: range | None = None
    upright: bool = False
    """Whether columns were named as those of the factors."""
    kept: bool = False
    """Whether some factors were named, which may then have any values."""
    several: bool = False
    """Whether factors may have more than two levels."""


def text_readings(lines: list[str], declared: str | None, search: Search) -> list[Reading]:
    """The tables in a text, split at the separator under which a sample holds the largest."""
    if own := _own_sheet_in(lines, declared, search):
        return own
    rows = search.rows
    sample = lines if rows is None else lines[max(rows.start - 1, 0) : rows.stop - 1]
    if (size := sum(map(len, sample))) > _READING.sample_characters:
        sample = [line for line in sample if line.strip(' \t,;"')]
        count = max(12, len(sample) * _READING.sample_characters // size)
        sample = sample[max(len(sample) - count, 0) // 2 :][:count]
    separators = [
        separator
        for separator in declared or _READING.separators
        if separator in (declared, " ") or sum(separator in line for line in sample) > 1
    ]
    separator, packed = _best_separator(sample, separators, search)
    split = split_lines(lines, separator)
    grid = Grid(unpack_runs(split, *packed) if packed else split, separator=separator)
    found = _readings_in(grid, search)
    _require_runs(grid, found)
    return [reading._replace(spaced=lines if separator == " " else None) for reading in found]


def _best_separator(
    sample: list[str], separators: list[str], search: Search
) -> tuple[str, tuple[int, int] | None]:
    """The separator under which the lines score best, and the form of their packed runs."""
    first, *others = separators
    splits = {s: _best_split(partial(split_lines, sample, s), search) for s in others}
    if not any(score for score, _ in splits.values()):  # the first then wins whatever its score
        with suppress(QCDesignsError):
            if packed_form(split_lines(sample, first)) is None:
                return first, None
    splits = {first: _best_split(partial(split_lines, sample, first), search)} | splits
    best = max(splits, key=lambda s: splits[s][0] / (_READING.spaced_lead if s == " " else 1))
    return best, splits[best][1]


def _own_sheet_in(lines: list[str], declared: str | None, search: Search) -> list[Reading]:
    """Our run sheet, split at the first separator under which its header shows."""
    top = [line for line in lines[: _READING.spare_rows] if "order" in line[:200].lower()]
    for separator in (
        s for s in declared or _READING.sheet_separators if any(s in line for line in top)
    ):
        with suppress(QCDesignsError):  # it is met again in the search for any table
            if any(own_columns(cells) for _, cells in unfolded(split_lines(top, separator))):
                grid = Grid(unfolded(split_lines(lines, separator)), separator=separator)
                return _own_sheet(grid, search)
    return []


def _own_sheet(grid: Grid, search: Search) -> list[Reading]:
    found = sheet_stretch(grid, search.rows)
    return [Reading(grid, found[0], header=found[1])] if found else []


def _best_split(
    split: Callable[[], Iterable[Row]], search: Search
) -> tuple[float, tuple[int, int] | None]:
    """How well the rows score as a table, and the form of their packed runs if unpacking scores
    better.
    """

    def score(rows: Iterable[Row]) -> float:
        anywhere = search._replace(rows=None, upright=False)
        return max((r.stretch.score for r in _readings_in(Grid(rows), anywhere)), default=0)

    with suppress(QCDesignsError):  # it is met again if no separator does better
        plain, form = score(split()), packed_form(split())
        unpacked = score(unpack_runs(split(), *form)) if form else 0
        return (unpacked, form) if unpacked > _READING.packed_lead * plain else (plain, None)
    return 0, None


def sheet_readings(sheets: Sequence[Sheet], search: Search, notes: list[str]) -> list[Reading]:
    """The tables in a workbook's sheets, the largest first."""
    readings, faults = [], []
    records = next((read_records(s.rows()) for s in sheets if s.name == FACTORS_SHEET), {})
    for sheet in (sheet for sheet in sheets if not (records and sheet.name == FACTORS_SHEET)):
        try:
            _, packed = _best_split(lambda: islice(sheet.rows(), 100), search)  # noqa: B023
            grid = Grid(unpack_runs(sheet.rows(), *packed) if packed else unfolded(sheet.rows()))
        except QCDesignsError as error:
            faults.append(error)
            notes.append(say("reading.sheet_too_large", sheet=sheet.name))
            continue
        try:
            if not (found := _own_sheet(grid, search)):
                found = _readings_in(grid, search)
                _require_runs(grid, found)
        except QCDesignsError as error:
            faults.append(error)
            continue
        name = sheet.name if len(sheets) > 1 else None
        readings += [
            reading._replace(sheet=name, records=records)
            for reading in found[: _READING.most_tables]
        ]
    if faults and not readings:
        raise faults[0]
    return sorted(readings, key=lambda reading: -reading.stretch.score)


def _require_runs(grid: Grid, found: list[Reading]) -> None:
    short = all(len(reading.stretch.rows) < _READING.fewest_runs for reading in found)
    if short and lists_factors(grid):
        raise QCDesignsError(say("reading.list_of_factors"))


def _readings_in(grid: Grid, search: Search) -> list[Reading]:
    """The tables in a grid. They have a row for each run, unless the runs are laid across."""
    part, inside = grid, list(range(len(grid)))
    if search.rows is not None:
        inside = [index for index, number in enumerate(grid.numbers) if number in search.rows]
        if len(inside) < 2:
            raise QCDesignsError(say("reading.too_few_rows_chosen"))
        part = Grid(Row(grid.numbers[index], grid.cells(index)) for index in inside)
    found = _readings_by_row(part, whole=search.rows is not None)
    across = None if search.upright else laid_across(part, found[0].stretch.score if found else 0)
    if across and (turned := _readings_by_row(across.grid, whole=False)):
        others = [number for number in grid.numbers if number not in across.rows]
        notes = [say("reading.laid_across"), *([left_out_note(others)] if others else [])]
        return [
            reading._replace(notes=notes)
            for reading in _with_whole_table(across.grid, turned, search._replace(rows=None))
        ]
    found = _with_whole_table(part, found, search)
    if part is grid:
        return found
    return [
        r._replace(grid=grid, stretch=replace(r.stretch, rows=np.array(inside)[r.stretch.rows]))
        for r in found
    ]


def _with_whole_table(grid: Grid, found: list[Reading], search: Search) -> list[Reading]:
    """The readings, with a table of several levels in place of those that are only parts of it."""
    if found and found[0].labels:
        return found
    stretches, whole = [reading.stretch for reading in found], search.rows is not None
    wider = with_several_levels(grid, stretches, whole=whole, kept=search.kept)
    # Where two levels are wanted, only a plain case of more outweighs a two-level table.
    sure = search.several or not found or has_even_levels(grid, wider[0])
    return [Reading(grid, stretch) for stretch in wider] if sure else found


def _readings_by_row(grid: Grid, *, whole: bool) -> list[Reading]:
    """The tables with a row for each run, by their columns of levels or by treatment labels.

    `whole` joins all stretches of rows that fit.
    """
    stretches = [stretch_of_all_rows(grid)] if whole else find_stretches(grid)
    labelled = sorted(labelled_stretches(grid), key=lambda found: -found[0].score)
    if not labelled or labelled[0][0].score < _READING.layout_lead * (
        stretches[0].score if stretches else 0
    ):
        return [Reading(grid, stretch) for stretch in stretches]
    if whole:
        rows = np.sort(np.concatenate([stretch.rows for stretch, _ in labelled]))
        return [Reading(grid, replace(labelled[0][0], rows=rows), labelled[0][1])]
    return [Reading(grid, stretch, labels) for stretch, labels in labelled]
