"""The last step of reading a table: coding its factors as the schema says."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from qcdesigns._common import constants, say
from qcdesigns._reading.cells.columns import Column
from qcdesigns._reading.cells.grid import spans
from qcdesigns._reading.coding import Coding, coding, two_level_coding
from qcdesigns._reading.declare import declared_schema
from qcdesigns._reading.formats.limits import require_size
from qcdesigns._reading.infer.added_runs import added_runs
from qcdesigns._reading.infer.balance import has_many_categories, has_several_levels
from qcdesigns._reading.infer.rules import guess_roles
from qcdesigns._reading.infer.several_values import too_many_factors
from qcdesigns._reading.locate.place import Place
from qcdesigns._reading.mixtures import require_no_mixture
from qcdesigns._reading.notes import left_out_notes, schema_notes
from qcdesigns._reading.own_sheet import FactorRecords
from qcdesigns._reading.schema import FACTOR, OTHER, Declarations, OtherTable, Schema
from qcdesigns._reading.slips import stray_notes, too_many_categories
from qcdesigns._reading.table import Factor, Table


def read_table(place: Place, declarations: Declarations, records: FactorRecords) -> Table:
    """The table at this place: declared, guessed and applied."""
    require_size(len(place.runs), 0)
    notes = [*left_out_notes(place), *place.header.notes]
    schema = declared_schema(place, declarations, records)
    two_level = not declarations.all_factors and not declarations.for_analysis
    if two_level and (added := added_runs(schema.possible_factors)):
        names = ", ".join(column.name or column.title for column in added.columns)
        aside = place._replace(runs=place.runs[added.runs]).rows
        notes.append(say("reading.added_runs", count=len(aside), names=names, rows=spans(aside)))
        schema = declared_schema(
            place._replace(runs=place.runs[~added.runs]), declarations, records
        )
    guess_roles(schema)
    return _applied(schema, notes)


def no_design() -> OtherTable:
    return OtherTable(say("reading.no_design"))


def _applied(schema: Schema, notes: list[str]) -> Table:
    said, rows, sources = schema.declarations, schema.place.rows, schema.with_role(FACTOR)
    if said.for_analysis:
        require_no_mixture(schema.possible_factors, sources)
    if not sources:
        raise _no_factors(schema)
    require_size(0, len(sources))
    codings = dict(_codings(schema))
    strays = list(stray_notes(codings, rows, schema.added | schema.centre, said.keep))
    for column, own in codings.items():
        entry = schema.by_column[column]
        unit = entry.unit or (own.notation.unit if own.notation else "") or column.unit
        schema.by_column[column] = entry._replace(kind=own.kind, unit=unit)
    return Table(
        np.ascontiguousarray(np.array([own.coded for own in codings.values()]).T),
        [
            Factor(column.name or f"X{number}", own.low, own.high)
            for number, (column, own) in enumerate(codings.items(), 1)
        ],
        list(codings.values()),
        rows,
        [e for e in schema if e.role == FACTOR or e.column.filled or e.column.names],
        [*notes, *schema_notes(schema, codings, strays)],
        list(_apart(schema)),
    )


def _codings(schema: Schema) -> Iterator[tuple[Column, Coding]]:
    """Each factor's coding. Only an analysis takes more than two levels."""
    code = coding if schema.declarations.for_analysis else two_level_coding
    rows, several = schema.place.rows, 0
    for column in schema.with_role(FACTOR):
        own = code(column, schema.by_column[column].kind, schema.centre, rows)
        if (several := several + bool(own.settings)) > constants("several").most_columns:
            raise too_many_factors()
        yield column, own


def _no_factors(schema: Schema) -> OtherTable:
    """The error for a table without factors. A column of too many levels is the likelier cause."""
    columns, rows, analysis = (
        schema.possible_factors,
        schema.place.rows,
        schema.declarations.for_analysis,
    )
    for column in (column for column in columns if column.kind is None):
        if analysis and has_many_categories(column):
            return OtherTable(str(too_many_categories(column)))
        if not analysis and has_several_levels(column.counts, len(rows)):
            two_level_coding(
                column, None, np.zeros_like(schema.centre), rows
            )  # names its third level
    runs = analysis and len(rows) >= constants("reading").fewest_runs
    return OtherTable(say("results.no_factors")) if runs and columns[1:] else no_design()


def _apart(schema: Schema) -> Iterator[Column]:
    """The columns, between empty ones, that play no part and are more than one of remarks."""
    place = schema.place
    for _, group in groupby(enumerate(schema), key=lambda item: item[1].column.number - item[0]):
        entries = [entry for _, entry in group]
        if place.grid.turned or any(entry.role != OTHER for entry in entries):
            continue
        panel = [entry.column for entry in entries]
        ragged = len(panel) > 1 and all(column.filled < len(column.codes) for column in panel)
        if ragged or any(map(place.is_of_another_table, panel)):
            yield from panel
