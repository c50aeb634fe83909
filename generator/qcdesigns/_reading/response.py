"""Which column holds the response, and which hold repeats of it."""

import re
from collections.abc import Sequence

from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError
from qcdesigns._reading.apply import no_design
from qcdesigns._reading.cells.columns import Column, listed
from qcdesigns._reading.cells.meaning import plain_name
from qcdesigns._reading.cells.names import matches, stem_of
from qcdesigns._reading.schema import OTHER, OUTCOME, RESPONSE
from qcdesigns._reading.table import Table

_NAMES = constants("column_names")


def likely_responses(table: Table) -> list[Column]:
    """The likeliest responses: columns named so, or else measurements, or else other outcomes."""
    every = table.with_role(RESPONSE)
    filled = [column for column in every if column.filled]
    named = [column for column in filled if column.kind in ("response", "outcome")]
    measured = [c for c in named if c.quantities or plain_name(c.name) == "response"]
    varied = [c for c in filled if 2 * len(c.counts) > c.filled and c.quantities]
    outcomes = table.with_role(OUTCOME)
    few = [column for column in filled if len(column.counts) > 3 and column.quantities]
    return measured or varied or few or named or outcomes or filled or every


def chosen_response(table: Table) -> Column:
    """The only likely response. Otherwise an error that says how to name one."""
    options = likely_responses(table)
    if len(options) == 1:
        return options[0]
    if options:
        names = ", ".join(column.name or str(column.number) for column in options)
        fault = say("results.several_responses", names=names)
        raise QCDesignsError(" ".join([fault, *repeat_hints(table, options)]))
    if len(table.rows) < constants("reading").fewest_runs:
        raise no_design()
    fault = say("results.no_response")
    if titles := [c.title for c in table.with_role(OTHER) if c.filled and not c.kind]:
        fault = say("results.no_numbers_in", fault=fault, titles=listed(titles))
    raise QCDesignsError(fault)


def repeat_hints(table: Table, wanted: Sequence[Column]) -> list[str]:
    """A sentence for each series of names like y1, y2, y3 that has one of these columns."""
    series: dict[str, list[Column]] = {}
    for column in table.with_role(RESPONSE, OUTCOME):
        if column.names and column.filled:
            series.setdefault(
                (stem_of(column.name) or _unnumbered(column.name)).lower(), []
            ).append(column)
    hints = []
    for columns in series.values():
        if len(columns) > 1 and any(column in wanted for column in columns):
            names = list(dict.fromkeys(column.name for column in columns))
            flags = " ".join(f"--repeat {for_shell(name)}" for name in names)
            hints.append(
                say("results.may_be_repeats", names=", ".join(c.name for c in columns), flags=flags)
            )
    return hints


def _unnumbered(name: str) -> str:
    return name if stem_of(name) is None else ""


def for_shell(name: str) -> str:
    """Quote a word of a command. Double quotes suit most shells, but leave some signs active."""
    if re.fullmatch("[A-Za-z0-9_.][A-Za-z0-9_.=-]*", name):
        return name
    return "'" + name.replace("'", "'\\''") + "'" if re.search(r'["$`!\\]', name) else f'"{name}"'


def name_of_repeats(columns: Sequence[Column]) -> str:
    """The name of a response in repeats: what their names share, unless it only counts them."""
    stems = {stem_of(column.name) or _unnumbered(column.name) for column in columns}
    stem = stems.pop() if len(stems) == 1 else ""
    counting = matches(_NAMES.counter, stem) or matches(_NAMES.maybe_counter, stem)
    return stem if stem and not counting else "Response"
