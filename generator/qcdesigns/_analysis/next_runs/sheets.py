"""An experiment's table with further runs: a follow-up, a foldover or axial runs."""

from collections.abc import Sequence
from typing import NamedTuple

from qcdesigns._analysis.analysis import Study
from qcdesigns._analysis.findings.fields import Findings
from qcdesigns._analysis.model.factors import Factor
from qcdesigns._analysis.model.terms import Floats
from qcdesigns._analysis.next_runs.axial import axial_runs
from qcdesigns._analysis.next_runs.extended_table import extended_rows, records_of, separator_of
from qcdesigns._analysis.next_runs.folding import mirrored_runs
from qcdesigns._analysis.next_runs.follow_up import added_runs
from qcdesigns._analysis.questions.formula import names_in
from qcdesigns._common import constants, say
from qcdesigns._experiment.shuffle import shuffled
from qcdesigns._reading.cells.grid import spans
from qcdesigns._reading.own_sheet import FactorRecords


class Extended(NamedTuple):
    """A table with further runs."""

    rows: list[list[str]]
    """The header, the runs that were made, and then the added ones."""
    added: int
    records: FactorRecords
    """What a workbook of it records of each factor."""
    separator: str
    """That of the file that was read, for a CSV."""
    notes: list[str]
    """They say what it changes or leaves out."""


def with_follow_up(study: Study, runs: int) -> Extended:
    experiment = study.experiment
    return _extended(study, experiment.factors, added_runs(experiment, study.evidence.models, runs))


def with_fold(study: Study, factor: str) -> Extended:
    factors, runs = mirrored_runs(study.experiment, factor)
    return _extended(study, factors, _in_random_order(runs))


def with_axial(
    study: Study, findings: Findings, distance: float, varied: str | Sequence[str]
) -> Extended:
    factors = study.experiment.factors
    names = names_in(varied, factors) if isinstance(varied, str) else varied
    planned = axial_runs(study.experiment, findings, distance, names)
    runs, centre = _in_random_order(planned), planned[-1]
    return _extended(study, factors, runs, ["-1" if (run != centre).any() else "0" for run in runs])


def _in_random_order(runs: Floats) -> Floats:
    return runs[[place - 1 for place in shuffled(len(runs), constants("follow_up").order_seed)]]


def _extended(
    study: Study, factors: Sequence[Factor], runs: Floats, points: Sequence[str] = ()
) -> Extended:
    texts = [
        [f.text(value) for f, value in zip(factors, run, strict=True)] for run in runs.tolist()
    ]
    results, left_out = study.experiment.table, study.experiment.left_out
    rows = extended_rows(results, texts, points or ["1"] * len(texts), left_out)
    table, separator = results.table, separator_of(results.table)
    notes = (
        [say("next_runs.left_out", count=len(left_out), rows=spans(left_out))] if left_out else []
    )
    if separator is None or table.apart or table.rows != list(range(2, len(table.rows) + 2)):
        notes.append(say("next_runs.only_the_table"))
    kept = separator if separator in constants("follow_up").separators else ","
    return Extended(rows, len(texts), records_of(table), str(kept), notes)
