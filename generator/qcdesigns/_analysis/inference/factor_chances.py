"""These functions give the probability that each factor is active, alone or in an interaction.

The models hold only effects that can be seen. A factor that a model leaves out may still be active
in three ways, and the largest chance counts:

- Its effect is too small to show. The more factors are active, the likelier that is.
- Nothing is clear because all factors are active, with sizes that look like noise. Only the runs
  that the main effects leave over can speak against that.
- The main effects that are not listed together account for most of the variation. Then no factor
  is called idle, whatever those runs say: interactions may fill them. Each gets that share of the
  largest lift, which leaves room to keep them in order.

_common/constants/prior.toml has each constant with its reason.
"""

from math import log

import numpy as np

from qcdesigns._analysis.inference.evidence import log_normal_evidence
from qcdesigns._analysis.inference.verdicts import Verdicts
from qcdesigns._analysis.inference.weighing import Evidence
from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.model.least_squares import residuals_on
from qcdesigns._analysis.model.terms import factors_of
from qcdesigns._common import constants

_PRIOR = constants("prior")


def factor_chances(experiment: Experiment, evidence: Evidence, verdicts: Verdicts) -> list[float]:
    """Return each factor's probability of being active."""
    seen = [0.0] * len(experiment.factors)
    for terms, probability in evidence.models:
        for factor in factors_of(terms):
            seen[factor] = min(seen[factor] + probability, 1.0)
    for term in (item.term for item in verdicts.listed):
        for factor in term:
            seen[factor] = max(seen[factor], verdicts.chances.get(term, 0))
    usual, weight = _PRIOR.usual_rate, _PRIOR.usual_weight
    rate = min((sum(seen) + usual * weight) / (len(seen) + weight), usual)
    unseen = rate * _PRIOR.too_small / (rate * _PRIOR.too_small + 1 - rate)
    if (share := unlisted_share(evidence, verdicts)) > 1 / 2:
        unseen = max(unseen, share * _PRIOR.most_lifted)
    if not verdicts.clear:
        unseen = max(unseen, _all_active(experiment, evidence))
    return [max(own, min(own + (1 - own) * unseen, _PRIOR.most_lifted)) for own in seen]


def unlisted_share(evidence: Evidence, verdicts: Verdicts) -> float:
    """Return the share of the variation that the main effects of unlisted factors account for."""
    listed, y = set(factors_of(i.term for i in verdicts.listed)), verdicts.model.experiment.centred
    share = sum(own for factor, own in enumerate(evidence.classical.shares) if factor not in listed)
    left = evidence.best.residuals
    return round(min(share, float(left @ left / (y @ y))), 9)


def _all_active(experiment: Experiment, evidence: Evidence) -> float:
    """Return the probability that all factors are active, against the search's models."""
    y = residuals_on(experiment.centred, experiment.nuisance)
    freedom, squares = len(y) - experiment.nuisance.shape[1], float(y @ y)
    left, spare = evidence.classical.left_by_mains
    score = log(_PRIOR.hidden_crowd) - freedom / 2 * log(squares)
    score += log_normal_evidence(freedom - spare, left / squares, freedom)
    return float(np.exp(score - np.logaddexp(score, evidence.log_total)))
