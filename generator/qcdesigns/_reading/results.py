"""A table with one response chosen and read as numbers: all that an analysis takes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TypedDict

import numpy as np
from numpy.typing import ArrayLike

from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError
from qcdesigns._maths.arrays import Ints, Matrix
from qcdesigns._reading.cells.columns import Column, Flags
from qcdesigns._reading.cells.figures import figure, seconds
from qcdesigns._reading.cells.meaning import plain_text, shown
from qcdesigns._reading.cells.response_values import Floats, Marks, chosen_mark, read_results
from qcdesigns._reading.declare import named_columns
from qcdesigns._reading.response import chosen_response, name_of_repeats, repeat_hints
from qcdesigns._reading.schema import (
    DECLARED,
    FACTOR,
    ORDER,
    OTHER,
    OUTCOME,
    RESPONSE,
    Declarations,
)
from qcdesigns._reading.split_plots import split_plot_notes
from qcdesigns._reading.table import Factor, Table
from qcdesigns._reading.unused import Unused, is_outcome, unused_columns, unused_notes


class ColumnFields(TypedDict):
    """What a column was taken for and why, as the JSON of an analysis gives it."""

    name: str
    number: int
    role: str
    why: str
    kind: str | None
    unit: str


@dataclass(frozen=True)
class Results:
    """The runs of a table with one response. A row with repeats side by side is several runs."""

    factors: list[Factor]
    levels: Matrix
    """Each run's settings, as in the table."""
    centre: Flags
    """Which runs are centre runs."""
    rows: list[int]
    """Each run's row, as the user finds it. Repeats side by side share theirs."""
    blocks: Ints
    """Each run's block, numbered from 0."""
    order: Floats
    """Each run's place in time: by a column of the run order, or else in the file."""
    name: str
    unit: str
    values: Floats
    """Each run's result, or NaN where it has none."""
    notes: list[str]
    unused: list[Unused]
    table: Table
    sources: list[Column]
    """The response's column, or those of its repeats; none if its values were given apart."""

    @property
    def several(self) -> list[int]:
        return self.table.several

    @property
    def columns(self) -> list[ColumnFields]:
        """The schema, in which only what is analysed counts as the response."""
        fields: list[ColumnFields] = []
        for entry in self.table.schema:
            column, role, why, _, kind, unit = entry
            if column in self.sources:
                role, unit = RESPONSE, self.unit
            elif role in (RESPONSE, OUTCOME):
                role = OUTCOME if is_outcome(entry, self.table, self.sources) else OTHER
            fields.append(
                {
                    "name": column.name,
                    "number": column.number,
                    "role": role.name,
                    "why": why,
                    "kind": kind,
                    "unit": unit,
                }
            )
        return fields


def for_results(
    declarations: Declarations, response: object = None, repeat: Sequence[str] = ()
) -> Declarations:
    """The declarations with which to read a table for `results_of`."""
    if repeat and response is not None:
        raise QCDesignsError(say("results.response_and_repeats"))
    named = [response] if isinstance(response, str) else repeat
    given = response is not None and not isinstance(response, str)
    return declarations._replace(
        responses=[*declarations.responses, *named], for_analysis=True, results_given=given
    )


def results_of(
    table: Table,
    response: str | ArrayLike | None = None,
    repeat: Sequence[str] = (),
    decimal: str | None = None,
    leave_out: Sequence[int] = (),
) -> Results:
    """The runs with their results. `response` is a column's name, or a value for each run; or
    `repeat` names several columns that hold the same result again. The results of rows to
    `leave_out` need not be readable.
    """
    _require_factors(table)
    if response is None or isinstance(response, str):
        _require_unsplit(table)
        sources = _sources(table, response, repeat)
        name = name_of_repeats(sources) if sources[1:] else sources[0].name or "Response"
        cells = [text for run in zip(*map(Column.texts, sources), strict=True) for text in run]
    else:
        sources, name = [], str(getattr(response, "name", None) or "Response")
        cells = _given_cells(table, response)
    runs = np.repeat(np.arange(len(table.rows)), max(len(sources), 1))
    rows = [table.rows[run] for run in runs]
    separator = sources[0].grid.separator if sources else None
    marks = Marks(chosen_mark(decimal), _mark_elsewhere(table, sources), separator)
    headed = sources[0].unit if sources else ""
    try:
        values, unit, notes = read_results(cells, rows, name, marks, headed)
    except QCDesignsError:
        cells = ["" if row in leave_out else cell for row, cell in zip(rows, cells, strict=True)]
        values, unit, notes = read_results(cells, rows, name, marks, headed)
    unused = [
        column._replace(values=[column.values[run] for run in runs])  # type: ignore[arg-type]
        for column in unused_columns(table, sources, marks)
    ]
    blocks, order = table.blocks, _order(table, runs[~np.isnan(values)])
    notes_on_plots = split_plot_notes(table, sources, blocks, order)
    return Results(
        factors=table.factors,
        levels=table.levels[runs],
        centre=table.centre[runs],
        rows=rows,
        blocks=blocks[runs],
        order=order[runs],
        name=name,
        unit=unit if notes and unit else headed or unit,
        values=values,
        notes=[*table.notes, *notes, *_notes(table, sources, name, values), *notes_on_plots],
        unused=unused,
        table=table,
        sources=sources,
    )


def _require_factors(table: Table) -> None:
    names: set[str] = set()
    for column, (name, low, high) in zip(table.with_role(FACTOR), table.factors, strict=True):
        if name in names:
            raise QCDesignsError(say("results.two_factors_of_one_name", name=name))
        names.add(name)
        if low == high and column.names:
            raise QCDesignsError(say("reading.one_level", title=column.title))


def _sources(table: Table, response: str | None, repeat: Sequence[str]) -> list[Column]:
    names = repeat if response is None else [response]
    found = named_columns(table.with_role(RESPONSE), names) or [chosen_response(table)]
    return found if repeat else found[:1]


def _given_cells(table: Table, response: ArrayLike) -> list[str]:
    given, rows = np.asarray(response, dtype=object), table.rows
    if given.shape not in ((len(rows),), (len(rows), 1)):
        raise QCDesignsError(
            f"The response has shape {given.shape}, but the design has {len(rows)} runs. Give one "
            "value for each run, or a column's name."
        )
    return ["" if cell is None else str(cell) for cell in given.flat]


def _require_unsplit(table: Table) -> None:
    """Refuse 1,040 without quotes in a file of commas: it reads as 1 and a further cell."""
    if len(table.beside) < 2 or table.beside[0].column.grid.separator != ",":
        return
    before, last = (beside.column for beside in table.beside[-2:])
    if last.names or not before.names or before.number != last.number - 1:
        return
    pairs = zip(table.rows, before.texts(), last.texts(), strict=True)
    split = [(row, f"{whole},{rest}") for row, whole, rest in pairs if rest]
    if split and all(
        re.fullmatch("[^,]*[0-9],[0-9][^,]*", text) and figure(text) for _, text in split
    ):
        raise QCDesignsError(
            say("results.split_at_comma", row=split[0][0], text=shown(split[0][1]))
        )


def _mark_elsewhere(table: Table, sources: list[Column]) -> str | None:
    """The decimal mark, if the other columns of a text show just one."""
    most = constants("reading").sampled_columns
    factors, measured = table.with_role(FACTOR)[:most], table.with_role(RESPONSE)[:most]
    columns = [c for c in (*factors, *measured) if c not in sources and c.grid.separator]
    figures = (figure(plain_text(text)) for column in columns for text in set(column.texts()))
    marks = {found.decimal_mark for found in figures if found} - {None}
    return marks.pop() if len(marks) == 1 else None


def _order(table: Table, done: Ints) -> Floats:
    """Each row's place in time, by the first column that gives it for all runs that were `done`.

    A column that the user has declared goes first, and must give it.
    """
    entries = [entry for entry in table.schema if entry.role == ORDER]
    for column, _, why, *_ in sorted(entries, key=lambda entry: entry.why != DECLARED):
        places = _places_in_time(column)
        if not (unknown := done[np.isnan(places[done])]).size:
            return places
        if why == DECLARED:
            place, text = column.place(table.rows[unknown[0]]), shown(column.text(unknown[0]))
            raise QCDesignsError(say("results.no_order", place=place, text=text))
    return np.arange(1.0, len(table.rows) + 1)


def _places_in_time(column: Column) -> Floats:
    """A column's numbers, or else the ranks of its times or of its dates with the year first. Any
    other cell is NaN.
    """
    values = column.values()
    if any(isinstance(value, Decimal) for value in values):
        return np.array([v if isinstance(v, Decimal) else np.nan for v in values], np.float64)
    dated = {
        v: str(v) for v in column.counts if re.fullmatch(constants("cells").sorted_date, str(v))
    }
    timed = {v: time for v in column.counts if (time := seconds(str(v))) is not None}
    ordered = sorted(dated, key=dated.__getitem__) or sorted(timed, key=timed.__getitem__)
    ranks = {value: rank for rank, value in enumerate(ordered, 1)}
    return np.array([ranks.get(value, np.nan) for value in values], np.float64)


def _notes(table: Table, sources: list[Column], name: str, values: Floats) -> list[str]:
    notes = []
    if sources and not any(column.names for column in (*table.with_role(FACTOR), *sources)):
        notes.append(
            say("results.no_header", first=table.factors[0].name, last=table.factors[-1].name)
        )
    if set(values[~np.isnan(values)].tolist()) == {0, 1}:
        notes.append(say("results.two_valued", name=name))
    if len(sources) > 1:
        names = ", ".join(column.name or str(column.number) for column in sources)
        notes.append(say("results.repeats", names=names))
    notes += unused_notes(table, sources)
    if len(sources) == 1:
        notes += repeat_hints(table, sources)
    return notes
