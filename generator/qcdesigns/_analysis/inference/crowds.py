"""A crowd is the many main effects of about one size that show where most factors are active.

Little is then left to show the noise. What gives a crowd away is a gap: its effects are large, and
the rest far smaller. The priors of evidence.py allow any size, and make too little of that. So
there is one more kind of experiment: k of the q main effects and squares are active, and in
standard errors each is +m or -m, give or take a share c of m. The effect of a category has no sign,
so each of its columns gets a normal prior with the same mean square, m^2 + (c m)^2.

Given the signs, the coefficients are thus normal, with the means u and the diagonal covariance D
in units of the noise's deviation. Let their columns have the correlations G with each other and f
with the response, which has n degrees of freedom. With H = G + inverse(D), p = inverse(D) u, and t
the reciprocal of the noise's deviation, the coefficients integrate out and leave the density

    t^n exp(-A t^2 / 2 + B t - C / 2) / sqrt(det(H) det(D)),    where
    A = 1 - f' inverse(H) f,    B = p' inverse(H) f,    C = p'u - p' inverse(H) p.

Each sign has the prior 1/2, and only those of the estimates count. Laplace's method integrates the
density over log t: its peak is where A t^2 - B t = n, and the curvature there is A t^2 + n. No
effect at all is the case A = 1, B = C = 0.

Only the k largest estimates can show a gap, so nothing is searched, and one Cholesky factor of H
serves every k.

Crowds hold no interactions. So four main effects that together mimic one would beat it merely
because their sizes have the narrower prior. Where a crowd is compared with a rival, both get that
prior, by `score_as_crowd`.

_common/constants/prior.toml has each constant with its reason.
"""

from collections import defaultdict
from collections.abc import Sequence
from math import expm1, inf, log

import numpy as np

from qcdesigns._analysis.inference.model_search import Scored
from qcdesigns._analysis.inference.pool import Pool
from qcdesigns._analysis.inference.prior import log_choices, log_prior_of
from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.model.least_squares import inverse_cholesky, residuals_on
from qcdesigns._analysis.model.terms import Floats, Term, by_term, in_order, is_square
from qcdesigns._analysis.model.ties import largest_places
from qcdesigns._common import constants
from qcdesigns._maths.arrays import Ints

_PRIOR, _SEARCH = constants("prior"), constants("search")
_SIZES = _PRIOR.least_even * _PRIOR.even_step ** np.arange(_PRIOR.even_sizes)


def with_crowds(found: list[Scored], pool: Pool, factors: int) -> list[Scored]:
    """Return the models that a search found together with the crowds, the best first.

    A crowd says which main effects and squares are active, and leaves the rest to the search: its
    weight is shared among the models with just those, in proportion to their own.
    """
    members = [place for place, t in enumerate(pool.terms) if place < factors or is_square(t)]
    least = found[0].score - _SEARCH.window
    if not (crowds := [crowd for crowd in _crowds(pool, members) if crowd.score > least]):
        return found
    scores, lefts = {m.terms: m.score for m in found}, {m.terms: m.unexplained for m in found}
    by_members, eligible = defaultdict(list), {pool.terms[place] for place in members}
    for terms in scores:
        by_members[tuple(term for term in terms if term in eligible)].append(terms)
    before = dict(scores)
    for crowd, score, *_ in crowds:
        if alike := by_members[crowd]:
            gain = np.logaddexp(0, score - np.logaddexp.reduce([scores[terms] for terms in alike]))
            scores |= {terms: round(float(scores[terms] + gain), 6) for terms in alike}
        else:
            scores[crowd] = round(score, 6)
    kept = (
        Scored(terms, score, lefts.get(terms, inf), -expm1(before.get(terms, -inf) - score))
        for terms, score in scores.items()
    )
    return sorted(kept, key=lambda model: -model.score)


def score_as_crowd(experiment: Experiment, terms: Sequence[Term]) -> float:
    """Return any model's log prior plus its log evidence if its effects are of about one size."""
    y, factors = residuals_on(experiment.centred, experiment.nuisance), experiment.factors
    lines = {term[:1] for term in terms if is_square(term)}
    parts, needed = [factor.columns for factor in factors], list(in_order({*terms, *lines}))
    pool = Pool(parts, y / np.linalg.norm(y), experiment.nuisance, needed)
    places = [pool.places[term] for term in terms]
    columns = pool.columns_of(places)
    square, fits = pool.rows(columns)[:, columns], pool.fits[columns]
    _, root = inverse_cholesky(square, np.zeros(len(fits)), len(fits))
    signs = _signs(root @ fits @ root, pool.widths[places])
    prior = log_prior_of(experiment, terms)
    return prior + float(log_crowd_evidence(square, fits, signs, pool.freedom)[-1])


def _signs(weights: Floats, widths: Ints) -> Floats:
    """Return the sign of each column's weight, or 0 in a term of several columns."""
    return np.asarray(np.where(weights < 0, -1, 1) * np.repeat(widths == 1, widths))


def _crowds(pool: Pool, members: Sequence[int]) -> list[Scored]:
    """Score each crowd of half or more of the members, provided that all can be estimated."""
    count, columns, widths = len(members), pool.columns_of(members), pool.widths[members]
    if count < _PRIOR.least_crowd or len(columns) > 2 * _SEARCH.largest:
        return []
    square, least = pool.rows(columns)[:, columns], constants("experiment").dependent
    kept, root = inverse_cholesky(square, np.full(len(columns), least), len(columns))
    if len(kept) < pool.lengths[columns].sum():
        return []
    weights = root @ pool.fits[columns] @ root
    ranked = [members[index] for index in largest_places(by_term(weights, widths), count)]
    signs = _signs(weights, widths)
    order, half = np.searchsorted(columns, pool.columns_of(ranked)), (count + 1) // 2
    fits, ends = pool.fits[columns][order], np.cumsum(pool.widths[ranked])
    evidence = log_crowd_evidence(square[order][:, order], fits, signs[order], pool.freedom)
    prior = log(_PRIOR.even_crowd / (count - half + 1))
    return [
        Scored(
            tuple(pool.terms[place] for place in sorted(ranked[:size])),
            prior - log_choices(count, size) + float(evidence[ends[size - 1] - 1]),
        )
        for size in range(max(half, _PRIOR.least_crowd), count + 1)
        if ends[size - 1] <= min(pool.freedom - 2, len(kept))
    ]


def log_crowd_evidence(square: Floats, fits: Floats, signs: Floats, freedom: int) -> Floats:
    """Return the log Bayes factor of the crowd of the first column, the first two, and so on.

    `square` is G and `fits` is f. A category's columns have the sign 0.
    """
    logs = []
    for size in _SIZES:
        variances = size**2 * (_PRIOR.even_spread**2 + (signs == 0))
        pulls = size * signs / variances
        lower = np.linalg.cholesky(square + np.diag(1 / variances))
        f, p = np.linalg.solve(lower, np.column_stack([fits, pulls])).T
        a, b = 1 - np.cumsum(f * f), np.cumsum(f * p)
        costs = (
            size * signs * pulls
            - p * p
            + np.log(lower.diagonal() ** 2 * variances * 4 ** abs(signs))
        )
        peak = (b + np.sqrt(b * b + 4 * a * freedom)) / (2 * a)
        width = np.log((a * peak * peak + freedom) / (2 * freedom))
        logs.append(
            (freedom * np.log(peak * peak / freedom) + b * peak - np.cumsum(costs) - width) / 2
        )
    weights = np.log(1 / _SIZES / (1 / _SIZES).sum())
    return np.asarray(np.logaddexp.reduce(np.array(logs) + weights[:, None]))
