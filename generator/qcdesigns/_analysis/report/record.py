"""The record says what was analysed and how, so that the analysis can be repeated."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from qcdesigns._analysis.findings.fields import Findings
from qcdesigns._analysis.model.terms import is_square
from qcdesigns._analysis.report.tables import TextTable
from qcdesigns._analysis.report.wording import settings_text, typed
from qcdesigns._common import constants, say
from qcdesigns._maths.arrays import Matrix
from qcdesigns._reading.cells.meaning import plain_name
from qcdesigns._reading.response import for_shell
from qcdesigns._reading.results import Results
from qcdesigns._reading.table import Table


class Origin(NamedTuple):
    """This is where the data came from. Data that were in memory have no file."""

    file: str | None = None
    sha256: str | None = None
    flags: Sequence[tuple[str, str]] = ()
    """These say how the table was to be read."""


def record_of(
    responses: Sequence[Findings], results: Results, origin: Origin, version: str, label: str | None
) -> dict[str, Any]:
    lines = [say("tables.record_file", file=origin.file, sha256=origin.sha256)] * bool(
        origin.sha256
    )
    lines += [say("tables.record_design", label=label)] * bool(label)
    lines.append(
        say("tables.record_version" if origin.file else "tables.record_in_memory", version=version)
    )
    flags = [*origin.flags, *_flags(responses)]
    words = (
        f"--{flag}" if value is None else f"--{flag} {for_shell(value)}" for flag, value in flags
    )
    file = origin.file or "FILE"
    command = ["qcdesigns analyze", for_shell(f"./{file}" if file[0] == "-" else file), *words]
    return {
        "title": say("tables.record_title"),
        "lines": lines,
        "command": " ".join(command),
        "data": _data(results),
    }


def _flags(responses: Sequence[Findings]) -> Iterator[tuple[str, str | None]]:
    """Yield the flags that ask for these findings."""
    last = responses[-1]
    for own in responses:
        sources = [c["name"] or str(c["number"]) for c in own["columns"] if c["role"] == "response"]
        yield from (("repeat" if sources[1:] else "response", name) for name in sources)
        if own["scale"]:
            yield "scale", own["scale"] if own["alone"] else f"{own['response']}={own['scale']}"
        if own["fit"]["chosen"]:
            terms = (estimate["term"] for estimate in own["fit"]["estimates"])
            text = " + ".join(f"I({t[0]}^2)" if is_square(t) else ":".join(t) for t in terms) or "1"
            yield "model", text if own["alone"] else f"{own['response']} ~ {text}"
    yield from (("leave-out", str(row)) for row in last["left_out"])
    yield from [("no-noise", None)] * last["no_noise"]
    for found in last["predictions"]:
        yield "predict", settings_text(last, found["settings"])
    for goal in last["optimum"]["goals"] if last["optimum"] else ():
        aim = goal["goal"] if goal["target"] is None else typed(goal["target"])
        yield "goal", aim if last["alone"] else f"{goal['response']}={aim}"


def _data(results: Results) -> TextTable:
    """Return the runs as they were read. A wide table has each row in one cell."""
    table = results.table
    columns = [[say("tables.column_row"), *map(str, table.rows)]]
    columns += [[entry.column.name, *entry.column.texts()] for entry in table.schema]
    if not results.sources:
        columns.append([results.name, *("" if np.isnan(y) else typed(y) for y in results.values)])
    rows = [list(row) for row in zip(*columns, strict=True)]
    if len(columns) > constants("findings").most_data_columns:
        rows = [[", ".join(row)] for row in rows]
    return TextTable(say("tables.data_title"), say("tables.data_caption"), rows[0], rows[1:])


def planned_runs(table: Table) -> Matrix | None:
    """Return the different runs of a two-level table in standard order, without centre runs."""
    if table.several:
        return None
    order = np.arange(len(table.rows))
    for entry in table.beside:
        if plain_name(entry.column.name) == "stdorder" and entry.column.numeric:
            order = np.argsort([float(value or 0) for value in entry.column.values()], stable=True)
    runs = {run.tobytes(): run for run in table.levels[order[~table.centre[order]]]}
    return np.array(list(runs.values()))


def has_same_columns(one: Matrix, two: Matrix) -> bool:
    """Tell whether two designs differ only in the order and the signs of their columns."""
    return sorted(map(bytes, (one == one[0]).T)) == sorted(map(bytes, (two == two[0]).T))
