"""This checks whether the results fit a model better on another scale, such as the logarithm.

Each scale is searched anew. Its density is brought back to that of the results by its Jacobian, as
Box and Cox (1964) do, and weighed against the plain analysis.
"""

import re
from collections.abc import Iterator
from functools import partial
from math import log

import numpy as np

from qcdesigns._analysis.doubts.shared.inquiry import Inquiry, Stage, Suspicion, outcome_text
from qcdesigns._analysis.findings.fields import Doubt, Findings
from qcdesigns._analysis.inference.weighing import log_total_of
from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.model.least_squares import residuals_on
from qcdesigns._analysis.model.scales import (
    SCALES,
    log_slopes,
    rounding_on,
    scales_taking,
    whole_of,
)
from qcdesigns._analysis.report.wording import scale_text
from qcdesigns._common import constants, say
from qcdesigns._reading.response import for_shell

STAGE = Stage.RESULTS
_RULES = constants("doubts")


def check(inquiry: Inquiry) -> Iterator[Suspicion]:
    experiment, space = inquiry.experiment, inquiry.evidence.space
    values, odds = experiment.values, dict[str | None, float]()
    share = 1 - space.nuisance.shape[1] / len(values)
    for scale in scales_taking(values):
        logs = log_slopes(scale, values) - log_slopes(experiment.scale, values)
        y = SCALES[scale].apply(values / whole_of(scale, values))
        y = y - y.mean()
        left = residuals_on(y, space.nuisance)
        if np.ptp(logs) >= log(_RULES.least_stretch) and left @ left > 1e-12 * (y @ y):
            found = space.search(y, constants("search").quick, rounding=rounding_on(scale, values))
            total = log_total_of(found) + share * logs.sum()
            odds[scale] = total - inquiry.evidence.log_total + log(_prior_odds(experiment, scale))
    best = max(odds, key=lambda scale: round(odds[scale], 6), default=None)
    likely = odds and odds[best] > log(_RULES.scale_odds)
    if likely and inquiry.matters(inquiry.outcome_on(best), odds[best]):
        yield Suspicion(partial(inquiry.outcome_on, best), {"scale": best}, odds[best])


def text(findings: Findings, doubt: Doubt) -> str:
    scale, outcome = scale_text(doubt["scale"]), outcome_text(findings, doubt)
    return say("doubts.scale", name=findings["response"], scale=scale, outcome=outcome)


def flag_text(findings: Findings, doubt: Doubt) -> str:
    if doubt["scale"] is None:
        return say("doubts.flag_for_own_scale")
    scale = doubt["scale"] if findings["alone"] else f"{findings['response']}={doubt['scale']}"
    return say("doubts.flag", flag=f"--scale {for_shell(scale)}")


def _prior_odds(experiment: Experiment, scale: str | None) -> float:
    """Return a scale's prior odds. The logit's are lower if the results only may be percentages."""
    named = re.search(
        _RULES.percentage_names, f"{experiment.name} {experiment.unit}", re.IGNORECASE
    )
    guessed = whole_of(scale, experiment.values) > 1 and not named
    return float(_RULES.scale_priors["percent" if guessed else scale or "own"])
