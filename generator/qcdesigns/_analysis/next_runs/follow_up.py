"""Further runs, chosen so that the leading models predict different results for them."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from qcdesigns._analysis.inference.rivals import Model
from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.model.model_fit import ModelFit
from qcdesigns._analysis.model.terms import Floats, factors_of, is_square
from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError
from qcdesigns._experiment.shuffle import shuffled

_FOLLOW_UP = constants("follow_up")


def added_runs(experiment: Experiment, models: Sequence[Model], runs: int) -> Floats:
    """Levels are exchanged one at a time, from a few fixed starts, while the separation grows."""
    fewest, most = _FOLLOW_UP.fewest_runs, _FOLLOW_UP.most_runs
    if not fewest <= runs <= most:
        raise QCDesignsError(say("experiment.follow_up_size", fewest=fewest, most=most))
    leading, factors = models[: _FOLLOW_UP.leading], len(experiment.factors)
    fits = [ModelFit(experiment, model.terms) for model in leading]
    chances = np.array([model.probability for model in leading])
    least = _FOLLOW_UP.least_noise * experiment.response.std()
    noises = np.maximum([fit.sigma for fit in fits], least)
    involved = factors_of(term for model in leading for term in model.terms)
    # Runs at the ends alone cannot tell one square from another.
    curved = factors_of(term for model in leading for term in model.terms if is_square(term))
    choices, results = [list(factor.choices) for factor in experiment.factors], []
    for factor in curved:
        choices[factor].append(experiment.factors[factor].middle)
    for start in range(_FOLLOW_UP.starts if runs <= _FOLLOW_UP.few_runs else 1):
        columns = [shuffled(runs, start * factors + factor) for factor in range(factors)]
        drawn = zip(choices, columns, strict=True)
        levels = np.array([[own[n % len(own)] for n in column] for own, column in drawn], float).T
        best = _separation(levels, fits, chances, noises)
        for _ in range(_FOLLOW_UP.passes):
            before = best
            for run, factor in product(range(runs), involved):
                for other in [c for c in choices[factor] if c != levels[run, factor]]:
                    held, levels[run, factor] = levels[run, factor], other
                    value = _separation(levels, fits, chances, noises)
                    if value > best * (1 + 1e-6) + 1e-12:
                        best = value
                    else:
                        levels[run, factor] = held
            if best == before:
                break
        results.append((best, levels))
    top = max(value for value, _ in results)
    return next(levels for value, levels in results if value >= top * (1 - 1e-6))


def _separation(levels: Floats, fits: list[ModelFit], chances: Floats, noises: Floats) -> float:
    """Over pairs of models: if one is true, how badly the other would fit the added runs.

    The other may refit its coefficients, and the new block has a mean of its own. The logarithm
    makes it worth more to part one more pair than to part one pair further.
    """
    columns = [fit.rows_at(levels) for fit in fits]
    predicted = np.array([x @ fit.weights for x, fit in zip(columns, fits, strict=True)])
    spreads = [x @ fit.covariance[1:, 1:] @ x.T for x, fit in zip(columns, fits, strict=True)]
    inverses = np.linalg.inv(np.identity(len(levels)) + np.array(spreads))
    gaps = predicted[None] - predicted[:, None]
    weighted = gaps @ inverses
    misfits = (weighted * gaps).sum(2) - weighted.sum(2) ** 2 / inverses.sum((1, 2))[:, None]
    return float(chances @ np.log1p(np.maximum(misfits, 0) / noises**2) @ chances)
