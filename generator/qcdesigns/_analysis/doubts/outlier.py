"""This checks whether one or two results are wrong, as a slip of the pen would make them.

A wrong result is one more term of the search: the column that is 1 in its run. The models that hold
such a term are weighed against the plain analysis. The doubt's `results` give each row's value,
and its place in the run `order` if the file has one.
"""

from collections.abc import Iterator
from functools import partial
from math import log

import numpy as np

from qcdesigns._analysis.doubts.shared.inquiry import Inquiry, Stage, Suspicion, outcome_text
from qcdesigns._analysis.findings.fields import Doubt, Findings
from qcdesigns._analysis.inference.space import marks_of
from qcdesigns._analysis.inference.weighing import log_total_of
from qcdesigns._analysis.model.least_squares import fit
from qcdesigns._analysis.model.ties import largest_places
from qcdesigns._analysis.report.wording import joined, typed
from qcdesigns._common import constants, say

STAGE = Stage.RESULTS
_RULES = constants("doubts")


def check(inquiry: Inquiry) -> Iterator[Suspicion]:
    experiment, space, search = inquiry.experiment, inquiry.evidence.space, constants("search")
    if experiment.no_noise:
        return
    y, factors = experiment.centred, len(experiment.factors)
    residuals = np.abs(inquiry.verdicts.model.residuals) / np.linalg.norm(y)
    suspects = largest_places(residuals, search.suspect_runs).tolist()
    wrong, log_odds = inquiry.disturbed_by(marks_of(len(y), suspects))
    if log_odds < log(_RULES.outlier_odds):
        return
    least = log_total_of(wrong) + log(_RULES.row_share)
    runs = sorted(
        run
        for place, run in enumerate(suspects)
        if log_total_of([model for model in wrong if (factors + place,) in model.terms]) >= least
    )
    if not 0 < len(runs) <= _RULES.most_rows:
        return
    known = space.stacked([term for term in wrong[0].terms if term[0] < factors])
    errors = fit(np.hstack([marks_of(len(y), runs), known]), y).coefficients[: len(runs)]
    if np.abs(errors).min() > _RULES.least_steps * np.diff(np.unique(experiment.response)).min():
        results = [
            {
                "row": experiment.rows[run],
                "value": float(experiment.values[run]),
                "order": float(experiment.run_order[run]) if experiment.order_column else None,
            }
            for run in runs
        ]
        rows = sorted({experiment.rows[run] for run in runs})
        outcome = partial(inquiry.outcome_if, rows=rows)
        yield Suspicion(outcome, {"rows": rows, "results": results}, log_odds, final=True)


def text(findings: Findings, doubt: Doubt) -> str:
    rows = [
        f"{own['row']} ({typed(own['value'])})"
        if own["order"] is None
        else say(
            "doubts.row_and_run", row=own["row"], run=typed(own["order"]), value=typed(own["value"])
        )
        for own in doubt["results"]
    ]
    outcome = outcome_text(findings, doubt)
    return say("doubts.outlier", count=len(rows), rows=joined(rows), outcome=outcome)


def flag_text(_: Findings, doubt: Doubt) -> str:
    flag = " ".join(f"--leave-out {row}" for row in doubt["rows"])
    return say("doubts.flag_for_rows", count=len(doubt["rows"]), flag=flag)
