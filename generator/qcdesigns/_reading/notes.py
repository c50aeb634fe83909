"""What the user is told of how a table was read."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

import numpy as np

from qcdesigns._common import constants, say
from qcdesigns._reading.cells.columns import Column, listed
from qcdesigns._reading.cells.grid import left_out_note, spans
from qcdesigns._reading.cells.meaning import shown
from qcdesigns._reading.cells.names import may_name_things
from qcdesigns._reading.coding import Coding
from qcdesigns._reading.locate.place import Place
from qcdesigns._reading.schema import BLOCK, WHOLE_PLOT, Schema


def left_out_notes(place: Place) -> Iterator[str]:
    """A note on the rows that are neither runs nor the header, if there are any."""
    taken = {*place.runs.tolist(), *place.header.rows}
    skipped = [number for index, number in enumerate(place.grid.numbers) if index not in taken]
    if skipped and place.grid.turned:
        yield say("reading.columns_left_out", count=len(skipped), columns=spans(skipped))
    elif skipped:
        yield left_out_note(skipped)


def schema_notes(
    schema: Schema, codings: Mapping[Column, Coding], strays: Sequence[str]
) -> Iterator[str]:
    """Notes on what the columns were taken for, on the `strays`, and on the centre runs."""
    yield from dict.fromkeys(_role_notes(schema))
    for column in [column for column in codings if column.with_units][:1]:
        text = shown(column.grid.texts[next(iter(column.with_units))])
        yield say("reading.unit_in_some_cells", text=text, title=column.title)
    yield from _several_level_notes(codings)
    yield from strays
    if not schema.declarations.for_analysis:  # an analysis says more of this itself
        yield from _confounding_notes(schema, codings)
    if schema.centre.any():
        rows = [row for row, flag in zip(schema.place.rows, schema.centre, strict=True) if flag]
        yield say("reading.centre_runs", count=len(rows), rows=spans(rows))


def _role_notes(schema: Schema) -> Iterator[str]:
    for column, role, _, note, *_ in schema:
        if note:
            yield note
        elif role in (BLOCK, WHOLE_PLOT) and (groups := len(column.counts)) > 1:
            yield say("reading.in_groups", groups=groups, role=role.name, title=column.title)


def _several_level_notes(codings: Mapping[Column, Coding]) -> Iterator[str]:
    """Say which factors have more than two levels, and how each was taken."""
    categories, numbers, measured, names = [], [], [], []
    for column, (*_, notation, settings) in codings.items():
        if settings is None:
            continue
        title = say("several.with_levels", title=column.title, levels=len(settings.values))
        if not notation:
            categories.append(title)
        elif settings.measured:
            measured.append(title)
        else:
            numbers.append(title)
            names += [column] if _may_be_names(column) else []
    if categories:
        yield say("several.categories", titles=listed(categories))
    if numbers:
        yield say("several.numbers", titles=listed(numbers))
    if measured:
        yield say("several.measured", titles=listed(measured))
    if names:
        titles = listed([column.title for column in names])
        yield say("several.may_be_names", titles=titles, number=names[0].number)


def _may_be_names(column: Column) -> bool:
    """Whether its numbers count on by one, or are whole under a name like Machine."""
    whole = [int(v) for v in column.counts if isinstance(v, Decimal) and v >= 0 and v == int(v)]
    if not len(column.counts) == len(whole) <= constants("reading").most_levels:
        return False
    return may_name_things(column.name, whole)


def _confounding_notes(schema: Schema, codings: Mapping[Column, Coding]) -> Iterator[str]:
    """Name the factors that never change within a block, and those that are unevenly spread."""
    for block in (column for column in schema.with_role(BLOCK) if len(column.counts) > 1):
        groups = [block.holds(value) & ~schema.centre for value in block.counts]
        sizes = [int(runs.sum()) for runs in groups]
        fully, partly = list[str](), list[str]()
        for column, own in codings.items():
            sums = [int(own.coded[runs].sum(dtype=np.int64)) for runs in groups]
            if any(
                total * sum(sizes) != sum(sums) * size
                for total, size in zip(sums, sizes, strict=True)
            ):
                (fully if [*map(abs, sums)] == sizes else partly).append(
                    column.name or column.title
                )
        if fully:
            yield say(
                "reading.confounded", names=listed(fully), count=len(fully), title=block.title
            )
        if partly:
            yield say(
                "reading.partly_confounded",
                names=listed(partly),
                count=len(partly),
                title=block.title,
            )
