"""This checks whether a clear factor was changed less than half as often as a random order would.

Its runs then share whatever else changed meanwhile, and its test counts them as independent. The
doubt names the `factors`, and how many `changes` each had. It needs a column with the run order.
"""

from collections.abc import Iterator

import numpy as np

from qcdesigns._analysis.doubts.shared.inquiry import Inquiry, Stage, Suspicion
from qcdesigns._analysis.findings.fields import Doubt, Findings
from qcdesigns._analysis.report.wording import joined
from qcdesigns._common import say

STAGE = Stage.FIT


def check(inquiry: Inquiry) -> Iterator[Suspicion]:
    experiment, found = inquiry.experiment, {}
    if experiment.order_column is None or experiment.no_noise:
        return
    # Repeats that stand side by side are one row, which was set up once.
    firsts = np.unique(experiment.rows, return_index=True)[1]
    runs = firsts[np.argsort(experiment.run_order[firsts], stable=True)]
    for factor in sorted(term[0] for term in inquiry.verdicts.clear if len(term) == 1):
        settings = experiment.factors[factor].settings[runs]
        counts, changes = (
            np.unique(settings, return_counts=True)[1],
            np.count_nonzero(np.diff(settings)),
        )
        if 2 * changes * len(runs) < len(runs) ** 2 - counts @ counts:
            found[experiment.factors[factor].name] = int(changes)
    if found:
        yield Suspicion(
            lambda: inquiry.outcome, {"factors": [*found], "changes": [*found.values()]}
        )


def text(_: Findings, doubt: Doubt) -> str:
    pairs = zip(doubt["factors"], doubt["changes"], strict=True)
    texts = [say("doubts.changes", factor=factor, count=count) for factor, count in pairs]
    return say("doubts.few_changes", count=len(texts), factors=joined(texts))
