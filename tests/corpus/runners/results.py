"""A file of results, with the reading options of `analyze`: all that an analysis is handed.

`extended` is the file with one more run, at every factor's high level.
"""

from pathlib import Path

from corpus.runners.table import declarations_of, described, span
from qcdesigns._analysis.next_runs.extended_table import extended_rows
from qcdesigns._reading.from_file import read_design
from qcdesigns._reading.results import for_results, results_of


def plain(values):
    return [None if value != value else value for value in values]


def run(given):
    response, repeat = given.get("response"), given.get("repeat", ())
    declarations = for_results(declarations_of(given), response, repeat)
    table = read_design(Path(given["path"]), declarations, rows=span(given, "rows"))
    results = results_of(table, response, repeat, given.get("decimal"))
    added = [[factor.high for factor in results.factors]]
    return described(results, table.codings) | {
        "columns": results.columns,
        "name": results.name,
        "unit": results.unit,
        "values": plain(results.values.tolist()),
        "blocks": results.blocks.tolist(),
        "order": plain(results.order.tolist()),
        "unused": [one._asdict() | {"values": plain(one.values)} for one in results.unused],
        "centre": int(results.centre.sum()),
        "notes": results.notes,
        "extended": list(map(",".join, extended_rows(results, added, ["1"], []))),
    }
