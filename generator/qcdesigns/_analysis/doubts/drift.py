"""This checks whether the results drift over the run order, and hide or mimic an effect by that.

A drift is one more term of the search: the run order itself. Beforehand it is as likely as a wrong
result in any run. The doubt gives the `number` of the `column` that holds the order.
"""

from collections.abc import Iterator
from math import log

from qcdesigns._analysis.doubts.shared.inquiry import Inquiry, Stage, Suspicion, outcome_text
from qcdesigns._analysis.findings.fields import Doubt, Findings
from qcdesigns._common import say
from qcdesigns._reading.response import for_shell

STAGE = Stage.RESULTS


def check(inquiry: Inquiry) -> Iterator[Suspicion]:
    experiment, order = inquiry.experiment, inquiry.experiment.run_order
    if (column := experiment.order_column) is None or experiment.no_noise or not order.std() > 0:
        return
    trend = ((order - order.mean()) / order.std())[:, None]
    if (log_odds := inquiry.disturbed_by(trend)[1] + log(len(order))) <= 0:
        return
    outcome = inquiry.outcome_if(covariates=trend)
    if inquiry.matters(outcome, log_odds):
        fields = {"column": column["name"], "number": column["number"]}
        yield Suspicion(lambda: outcome, fields, log_odds)


def text(findings: Findings, doubt: Doubt) -> str:
    return say("doubts.drift", name=findings["response"], outcome=outcome_text(findings, doubt))


def flag_text(_: Findings, doubt: Doubt) -> str:
    return say("doubts.flag", flag=f"--keep {for_shell(doubt['column'] or str(doubt['number']))}")
