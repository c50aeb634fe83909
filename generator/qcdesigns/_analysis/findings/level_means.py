"""These functions give the mean at each level of a category, and say which levels differ."""

from collections.abc import Iterator
from math import comb, sqrt

import numpy as np

from qcdesigns._analysis.findings.fields import LevelMean, Means
from qcdesigns._analysis.inference.verdicts import Verdicts
from qcdesigns._analysis.model.distributions import critical_t
from qcdesigns._analysis.model.factors import Category
from qcdesigns._analysis.model.model_fit import ModelFit
from qcdesigns._analysis.model.scales import SCALES
from qcdesigns._analysis.model.terms import in_order
from qcdesigns._common import constants


def level_means(verdicts: Verdicts) -> Iterator[Means]:
    """Yield each listed category's means: what the model gives if every run had that level."""
    experiment = verdicts.model.experiment
    for term in (item.term for item in verdicts.listed if len(item.term) == 1):
        if isinstance(factor := experiment.factors[term[0]], Category):
            model = ModelFit(experiment, in_order({*verdicts.model.terms, term}))
            yield {"factor": factor.name, "levels": _of_levels(model, term[0])}


def _of_levels(model: ModelFit, place: int) -> list[LevelMean]:
    """Return each level's mean. Pairs of levels are compared by t, with Bonferroni's correction."""
    factor, upward = model.experiment.factors[place], SCALES[model.experiment.scale].direction
    settings = np.array([own.settings for own in model.experiment.factors], dtype=float).T
    places, results = factor.settings, model.experiment.response
    rows = np.empty((len(factor.levels), len(model.weights)))
    for one in range(len(rows)):
        settings[:, place] = one
        rows[one] = model.rows_at(settings).mean(axis=0)
    means = model.mean + rows @ model.weights
    level = constants("classical").level / comb(len(rows), 2)
    reach = critical_t(model.freedom, level) * model.noise if model.freedom else np.inf

    def is_above(one: int, two: int) -> bool:
        gap = rows[one] - rows[two]
        error = sqrt(gap @ model.covariance[1:, 1:] @ gap)
        return bool(error and upward * (means[one] - means[two]) > reach * error)

    return [
        {
            "level": name,
            "mean": float(means[one]),
            "interval": model.interval_of(rows[one]),
            "average": float(results[places == one].mean()),
            "above": [other for two, other in enumerate(factor.levels) if is_above(one, two)],
        }
        for one, name in enumerate(factor.levels)
    ]
