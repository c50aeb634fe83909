"""An experiment's table with further runs below it."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import TypeVar

import numpy as np

from qcdesigns._common import constants, say
from qcdesigns._experiment.cells import header_cell, workbook_levels
from qcdesigns._reading.cells.columns import Column
from qcdesigns._reading.cells.figures import figure
from qcdesigns._reading.cells.meaning import level, plain_name, plain_text
from qcdesigns._reading.own_sheet import FactorRecord, FactorRecords, factors_sheet
from qcdesigns._reading.results import Results
from qcdesigns._reading.schema import BLOCK, FACTOR, LABELS, ORDER, RESPONSE, ColumnSchema
from qcdesigns._reading.table import Table
from qcdesigns._writing.workbook import Rows

_T = TypeVar("_T")


def extended_rows(
    results: Results, added: Sequence[Sequence[str]], points: Sequence[str], left_out: Sequence[int]
) -> list[list[str]]:
    """The table's header and runs, then the added runs as one more block.

    `points` is what a column CenterPt holds for each. A table that stands beside it is left out.
    The results of the rows `left_out` move to a last column, so that they do not return unmarked.
    """
    table, count, written = results.table, len(added), _with_decimal_mark(results.table)
    moved: dict[int, list[str]] = {table.rows.index(row): [] for row in left_out}
    # Factors that were read from treatment labels take the place of those.
    labels = table.with_role(LABELS)
    columns: list[tuple[int, list[str]]] = []
    for factor, source, *texts in zip(table.factors, table.with_role(FACTOR), *added, strict=True):
        place = labels[0] if labels and source.grid is not labels[0].grid else source
        columns.append(
            (
                place.number,
                [factor.name, *source.texts(), *(written(text, source) for text in texts)],
            )
        )
    first = min(number for number, _ in columns)
    for beside in (b for b in table.beside if b.role != LABELS and b.column not in table.apart):
        name = beside.column.name or ("Response" if beside.role == RESPONSE else "")
        settled = (written(text, beside.column) for text in _settled(beside.column, results))
        cells = [name, *settled, *_continued(beside, points)]
        if beside.role == RESPONSE:
            _move(cells, moved)
        columns.append((beside.column.number, cells))
    if not table.with_role(BLOCK):
        columns.append((first - 1, ["Block", *"1" * len(table.rows), *"2" * count]))
    if _need_marks(table, added, points):
        marks = ["0" if centre else "1" for centre in table.centre]
        columns.append((first - 1, [constants("sheet").column_titles["centre"], *marks, *points]))
    if not results.sources:
        given = ["" if np.isnan(value) else repr(value) for value in results.values.tolist()]
        columns.append((1 << 30, [results.name, *given, *[""] * count]))
        _move(columns[-1][1], moved)
    if moved:
        notes = [say("next_runs.note_column"), *[""] * (len(table.rows) + count)]
        for run, own in moved.items():
            notes[run + 1] = say("next_runs.left_out_cell", results=", ".join(own))
        columns.append((1 << 31, notes))
    ordered = (cells for _, cells in sorted(columns, key=lambda column: column[0]))
    return [list(row) for row in zip(*ordered, strict=True)]


def _move(cells: list[str], moved: dict[int, list[str]]) -> None:
    """Empty a response's cells in these runs, and note what they held. The header comes first."""
    for run, own in moved.items():
        if cells[run + 1]:
            own.append(f"{cells[0]} {cells[run + 1]}")
        cells[run + 1] = ""


def separator_of(table: Table) -> str | None:
    """The separator of the file that was read. A workbook has none."""
    return table.beside[0].column.grid.separator if table.beside else ","


def _with_decimal_mark(table: Table) -> Callable[[str, Column], str]:
    """A function that writes a column's new numbers with a comma, if the file has that mark."""
    columns = table.with_role(FACTOR, RESPONSE)
    marks = {f.decimal_mark for c in columns for t in {*c.texts()} if (f := figure(plain_text(t)))}
    comma = "." not in marks and ("," in marks or separator_of(table) == ";")

    def written(text: str, column: Column) -> str:
        new = comma and re.fullmatch(r"-?[0-9]+\.[0-9]+", text)
        return text.replace(".", ",") if new and "." not in "".join(column.texts()) else text

    return written


def _need_marks(table: Table, added: Sequence[Sequence[str]], points: Sequence[str]) -> bool:
    """Whether CenterPt must be added: with one numeric factor, nothing else marks axial runs."""
    if table.several or any(beside.column.kind == "centre" for beside in table.beside):
        return False
    each = zip(table.factors, *added, strict=True)
    halved = sum(bool({*texts} - {factor.low, factor.high}) for factor, *texts in each)
    return halved == 1 and str(constants("several").axial_mark) in points


def _settled(column: Column, results: Results) -> list[str]:
    """The column's cells, with any result like 4,507 rewritten so that it has only one reading."""
    if column not in results.sources:
        return column.texts()
    values = results.values[results.sources.index(column) :: len(results.sources)]
    cells = []
    for text, value in zip(column.texts(), values.tolist(), strict=True):
        found = figure(plain_text(text))
        if found and found.doubtful_mark and (found.doubtful_mark == "," or value != found.value()):
            cells.append(plain_text(text).replace(found.digits, f"{abs(value):.15g}"))
        else:
            cells.append(text)
    return cells


def _continued(beside: ColumnSchema, points: Sequence[str]) -> list[str]:
    """What a column that is no factor holds in the added runs: mostly nothing."""
    count = len(points)
    numbers = [value for value in map(level, beside.column.texts()) if isinstance(value, Decimal)]
    after = int(max(numbers, default=len(set(beside.column.texts())))) + 1
    if beside.role == BLOCK:
        return [str(max(after, 2))] * count
    if beside.role == ORDER or plain_name(beside.column.name) in ("stdorder", "run"):
        return [str(after + index) for index in range(count)]
    return list(points) if beside.column.kind == "centre" else [""] * count


def records_of(table: Table) -> FactorRecords:
    """The kind and the unit of each factor of our run sheet. Another table records none."""
    factors = [entry for entry in table.schema if entry.role == FACTOR]
    if not any(entry.column.sheet_factor for entry in factors):
        return {}
    return {e.column.name: FactorRecord(e.kind or "text", e.unit) for e in factors}


def workbook_sheets(rows: Sequence[Sequence[str]], records: FactorRecords) -> dict[str, Rows]:
    """The sheets of a workbook with these runs, each under its name."""
    header = [
        header_cell(name, records[name].unit if name in records else "", [*filter(None, cells)])
        for name, *cells in zip(*rows, strict=True)
    ]
    runs = typed_runs(rows[1:], workbook_levels)
    return {constants("sheet").runs_sheet: [header, *runs], **factors_sheet(records)}


def typed_runs(
    runs: Sequence[Sequence[str]], cells_of: Callable[[Sequence[str]], Sequence[_T]]
) -> list[list[_T | None]]:
    """The runs with None for an empty cell. `cells_of` makes cells of a column's texts."""
    columns = []
    for cells in zip(*runs, strict=True):
        texts = [*dict.fromkeys(filter(None, cells))]
        columns.append(map(dict(zip(texts, cells_of(texts), strict=True)).get, cells))
    return [list(run) for run in zip(*columns, strict=True)]
