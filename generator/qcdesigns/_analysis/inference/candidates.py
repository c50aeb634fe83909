"""These functions choose the terms that a search considers, and the model from which it starts."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from qcdesigns._analysis.inference.classical import Classical
from qcdesigns._analysis.inference.evidence import log_evidence
from qcdesigns._analysis.inference.prior import log_prior_of
from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.model.least_squares import fit, residuals_on
from qcdesigns._analysis.model.terms import Columns, Floats, Term, by_term, side_by_side
from qcdesigns._analysis.model.ties import largest_places
from qcdesigns._common import constants

_SEARCH = constants("search")


class Start(NamedTuple):
    """A start is a model from which a search sets out, with an estimate of its score."""

    terms: list[Term]
    score: float
    strong: list[Term]
    """These of its terms are beyond doubt, if it is the right model."""


def screened_pairs(
    factors: Sequence[Columns],
    y: Floats,
    nuisance: Floats,
    active: list[int],
    effort: dict[str, int],
) -> list[Term]:
    """Choose among more two-factor interactions than a pool can hold.

    They are the pairs among the strongest factors, and the pairs with an `active` factor that most
    resemble what the active main effects leave. The effort's limits count columns.
    """
    matrix, widths = side_by_side(factors), np.array([part.shape[1] for part in factors])

    left = y
    if active:
        mains = side_by_side(factors[factor] for factor in active).astype(np.float64)
        left = fit(residuals_on(mains, nuisance), y).residuals
    strongest = largest_places(by_term(y @ matrix, widths), effort["suspects"]).tolist()
    ranked = np.array(list(dict.fromkeys([*active, *strongest])))
    among = sorted(ranked[np.cumsum(widths[ranked]) <= effort["suspects"]].tolist())
    parents = np.array(active or among)
    weighted = side_by_side(factors[factor] for factor in parents) * left[:, None]
    likeness = by_term(by_term(matrix.T @ weighted, widths).T, widths[parents])
    places = largest_places(likeness.ravel(), effort["screened"])
    ones, twos = parents[places // len(factors)], places % len(factors)
    count = (np.cumsum(widths[ones] * widths[twos]) <= effort["screened"]).sum()
    pairs = zip(ones[:count].tolist(), twos[:count].tolist(), strict=True)
    return [*combinations(among, 2), *(tuple(sorted({*pair})) for pair in pairs)]


def higher_terms(experiment: Experiment, tests: Classical, order: Sequence[int]) -> list[Term]:
    """Choose the interactions of three or more factors that may matter and that the runs show."""
    ranked, _ = _by_size(experiment, tests, order)
    contrasts = [term for term in ranked if len(term) > 2][: _SEARCH.higher_contrasts]
    return contrasts + experiment.aliases.visible_triples(order[: _SEARCH.triple_suspects])


def dense_start(experiment: Experiment, tests: Classical, order: Sequence[int]) -> Start | None:
    """Return the best model that is made of the largest classical contrasts.

    Many effects of one size show only when most are in, so adding one at a time misses them. The
    score is exact if the contrasts are orthogonal.
    """
    ranked, losses = _by_size(experiment, tests, order)
    y = residuals_on(experiment.centred, experiment.nuisance)
    freedom = len(y) - experiment.nuisance.shape[1]
    widths = np.array([tests.contrasts[term].freedom for term in ranked], dtype=np.intp)
    each, sizes = np.repeat(losses, widths), np.cumsum(widths)
    lefts = (tests.unexplained / (y @ y) + np.append(np.cumsum(each[::-1])[::-1], 0))[sizes]
    noises = np.maximum(lefts, constants("prior").least_unexplained) / np.maximum(
        freedom - sizes, 1
    )
    lasts = np.flatnonzero(
        (sizes <= freedom - 2) & (losses > _SEARCH.start_square * noises)
    ).tolist()
    if not (tests.joint and lasts):
        return None
    step = -(-len(lasts) // _SEARCH.start_counts)
    starts = []
    for last in sorted({*lasts[::step], *lasts[-_SEARCH.start_counts :]}):
        terms = ranked[: last + 1]
        score = log_evidence(each[None, : sizes[last]], lefts[[last]], freedom)[0]
        score -= freedom * np.log(np.linalg.norm(y))
        score += log_prior_of(experiment, terms)
        strong = int((losses[: last + 1] > _SEARCH.settled_square * noises[last]).sum())
        starts.append(Start(terms, round(float(score), 6), ranked[:strong]))
    return max(starts, key=lambda start: start.score)


def _by_size(
    experiment: Experiment, tests: Classical, order: Sequence[int]
) -> tuple[list[Term], Floats]:
    """Return the contrasts, the largest first, and their shares of the variation per column."""
    y = residuals_on(experiment.centred, experiment.nuisance)
    terms = [(f,) for f in order if (f,) in tests.contrasts] + [t for t in tests.contrasts if t[1:]]
    sizes = np.array([tests.contrasts[term].size for term in terms])
    sizes /= np.linalg.norm(y)
    places = largest_places(sizes, len(terms))
    return [terms[place] for place in places], sizes[places] ** 2
