"""The evidence of a model says how well it fits: it is its Bayes factor against no effect at all.

Take the background out of the response and the columns, which leaves n degrees of freedom. Give
the noise's deviation s the prior 1/s, and the k coefficients Zellner's g-prior, which is normal
with g times the covariance of their estimates. Both integrals are closed, and give

    (1 + g)^((n - k)/2) (1 + g u)^(-n/2),    where u = 1 - R^2.

Given g, the noise's variance is estimated by (1 + g u) / (n (1 + g)) of the sum of squares. A term
without which R^2 would lose d then has the squared t-ratio t^2 = d n g / (1 + g u), after
shrinking by g / (1 + g).

A normal prior puts most weight on effects of nothing, so it hardly minds idle terms. The moment
prior is the normal one times the squared effect, scaled to mean 1. Changing a prior by a factor
multiplies the Bayes factor by that factor's posterior mean, here (1 + t^2) / (1 + g). Taking these
means term by term is an approximation, and so is the further factor for faint terms.

That prior expects effects of like size. In many real experiments a large effect stands beside
several small ones. A second prior is for these: the normal one divided by sqrt(1 + t^2 / a^2),
which gives each tenfold range of sizes above a about the same weight. Its mean under the normal
prior is close to asinh(x) / x, with x = sqrt(pi g / 2) / a. The two Bayes factors are averaged.

Last, g is unknown. The Bayes factor is averaged over a ladder of scales with weights g^(-1/2).
A term of several columns counts as so many terms, which share its loss equally.
_common/constants/prior.toml has each constant with its reason.
"""

from math import log

import numpy as np

from qcdesigns._analysis.model.terms import Floats
from qcdesigns._common import constants
from qcdesigns._maths.arrays import Ints

_PRIOR = constants("prior")
_G = _PRIOR.least_scale * float(_PRIOR.scale_step) ** np.arange(_PRIOR.scales)
_G_WEIGHTS = np.log(_G**-0.5 / (_G**-0.5).sum())
_BELOW_ONE = np.where(_G[0] < _G, 1 - _PRIOR.at_zero, 0)[:, None] * _PRIOR.faint**3
_LARGE_SHARES = ((1 - _PRIOR.small_share) / (1 + _G))[:, None]
_SPANS = np.sqrt(np.pi * _G / 2) / _PRIOR.modest
_UNLIKE_SCALES = (_PRIOR.modest * _SPANS / np.arcsinh(_SPANS))[:, None]
LEAST_COLUMN_COST = float(np.log1p(_G[0])) / 2
"""Under the normal prior, a column that explains nothing costs at least this log evidence."""


def log_normal_evidence(columns: int, unexplained: float, freedom: int) -> float:
    """Return a model's log Bayes factor under the normal prior alone."""
    return float(np.logaddexp.reduce(_log_fits(columns, unexplained, freedom) + _G_WEIGHTS))


def _log_fits(columns: int | Ints, unexplained: float | Floats, freedom: int) -> Floats:
    """Return the normal prior's log Bayes factor at each g."""
    logs = (freedom - columns) / 2 * np.log1p(_G) - freedom / 2 * np.log1p(_G * unexplained)
    return np.asarray(logs)


def above_rounding(unexplained: Floats, floor: float) -> Floats:
    """Return the u that models count with, if rounding alone would leave the share `floor`.

    A model that leaves less has fitted the rounding. Its likelihood is highest at the least noise
    that can be, and is there that of u = floor exp(u / floor - 1).
    """
    floor = max(floor, _PRIOR.least_unexplained)
    least = floor * np.exp(np.minimum(unexplained / floor, 1) - 1)
    return np.asarray(np.maximum(unexplained, least))


def log_evidence(
    losses: Floats, unexplained: Floats, freedom: int, *, settled: bool = False
) -> Floats:
    """Return the log Bayes factors of models, each with its u and a row of d filled with NaN.

    With `settled`, many large effects are in the background, and the rest are taken to be alike.
    """
    present = ~np.isnan(losses)
    share, sizes = np.maximum(unexplained, _PRIOR.least_unexplained)[:, None], present.sum(axis=1)
    logs = _log_fits(sizes[:, None], share, freedom).T
    # The squared t-ratios have a row for each g, and a column for each term of each model.
    squares = np.repeat((freedom * _G / (1 + _G * share)).T, sizes, axis=1)
    squares *= np.maximum(losses[present], 0)
    faint = 1 - _BELOW_ONE / (_PRIOR.faint**3 + squares * squares * squares)
    like = _PRIOR.small_share + _LARGE_SHARES * (1 + squares)
    unlike = _UNLIKE_SCALES / np.sqrt(_PRIOR.modest**2 + squares)
    both = [
        _sums_of_stretches(np.log(prior * faint), sizes) + log(weight)
        for prior, weight in ((like, 1 - _PRIOR.unlike_share), (unlike, _PRIOR.unlike_share))
    ]
    logs += (both[0] if settled else np.logaddexp(*both)) + _G_WEIGHTS[:, None]
    logs = logs[_PRIOR.settled_scale if settled else 0 :]
    top = logs.max(axis=0)
    return np.asarray(top + np.log(np.exp(logs - top).sum(axis=0)))


def _sums_of_stretches(values: Floats, sizes: Ints) -> Floats:
    """Cut each row into stretches of these sizes, which may be 0, and return their sums."""
    sums, filled = np.zeros((len(values), len(sizes))), sizes > 0
    sums[:, filled] = np.add.reduceat(values, (sizes.cumsum() - sizes)[filled], axis=1)
    return sums
