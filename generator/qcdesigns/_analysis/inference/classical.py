"""The classical table gives each contrast with its standard error, as a textbook would.

The table is one least-squares fit: of the main effects, the squares that the runs can show, and the
interactions that are orthogonal to them in the plan. A design with more than two levels has its
two-factor interactions even if they are not orthogonal, provided that all can be fitted, and its
three-factor interactions only if runs are repeated. The noise comes from the first of these:

1. Repeated runs.
2. What the fit leaves. Where a two-level design cannot be split wholly into contrasts, or has lost
   runs, the interactions of the highest orders are left out until that is enough.
3. Lenth's method, which takes the smaller contrasts for noise.
"""

from collections.abc import Iterator
from itertools import combinations, compress, islice
from math import comb, sqrt
from typing import NamedTuple

import numpy as np

from qcdesigns._analysis.findings.fields import Noise
from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.model.least_squares import fit, irrational_weight
from qcdesigns._analysis.model.model_fit import Coefficient, ModelFit
from qcdesigns._analysis.model.terms import (
    Columns,
    Floats,
    Term,
    in_order,
    side_by_side,
    term_columns,
    term_values,
)
from qcdesigns._common import constants

_LIMITS, _TESTS = constants("experiment"), constants("classical")
_BATCH = 512  # terms whose columns are formed at a time


class Classical(NamedTuple):
    contrasts: dict[Term, Coefficient]
    """These are the main effects that can be estimated, and then the squares and interactions."""
    noise: Noise | None
    unexplained: float
    """This is the sum of squares that all contrasts together leave."""
    joint: bool
    """This is False if the main effects cannot be estimated together, so each is fitted alone."""
    left_by_mains: tuple[float, int]
    """This is the sum of squares that the main effects leave, with its degrees of freedom."""
    shares: list[float]
    """These are the main effects' shares of the whole variation, each given the others."""

    @property
    def repeated(self) -> bool:
        return self.noise is not None and self.noise["source"] == "pure error"

    @property
    def exact(self) -> bool:
        """Tell whether the noise is estimated apart from the contrasts, so that tests are exact."""
        return self.noise is not None and self.noise["source"] != "Lenth"

    def test(self, estimate: Coefficient | None) -> tuple[float | None, float | None]:
        """Return the estimate's standard error and its p-value."""
        if estimate is None or self.noise is None:
            return None, None
        sigma = self.noise["sigma"]
        return estimate.error * sigma, estimate.p(sigma, self.noise["freedom"])


def classical(experiment: Experiment, order: list[int]) -> Classical:
    """Make the table. `order` lists the factors in an order that does not depend on the file's."""
    mains: list[Term] = [(factor,) for factor in range(len(order))]
    empty, model = ModelFit(experiment, []), ModelFit(experiment, mains)
    alone = {term: estimate for term in mains if (estimate := empty.if_added(term))}
    left_by_mains = float(model.residuals @ model.residuals), model.freedom
    contrasts, noise = _estimates(model), pure_error(experiment)
    size = float(np.abs(experiment.centred).max())
    joint, total = contrasts.keys() >= alone.keys(), float(experiment.centred @ experiment.centred)
    estimates = map((contrasts if joint else alone).get, mains)
    shares = [own.freedom * own.size**2 / total if own else 0.0 for own in estimates]
    if not joint:
        noise = noise or _lenth([estimate.size for estimate in alone.values()], size)
        return Classical(alone, noise, left_by_mains[0], joint, left_by_mains, shares)
    highest = len(order) if experiment.two_level else 3 if noise else 2
    if further := [*experiment.squares, *_interactions(experiment, order, highest)]:
        model = _fullest(experiment, mains + further, repeated=noise is not None)
        contrasts = _estimates(model)
    if model.freedom and model.sigma > _LIMITS.dependent * size:
        noise = noise or {"source": "residuals", "sigma": model.sigma, "freedom": model.freedom}
    columns = (model.of_places([place]) for places in model.places.values() for place in places)
    noise = noise or _lenth([estimate.size for estimate in columns if estimate], size)
    return Classical(
        contrasts, noise, float(model.residuals @ model.residuals), joint, left_by_mains, shares
    )


def _fullest(experiment: Experiment, terms: list[Term], *, repeated: bool) -> ModelFit:
    """Fit the terms. With two levels, leave out the highest orders if the noise needs them."""
    model, lost = ModelFit(experiment, terms), len(experiment.done) < len(experiment.plan.centre)
    if not experiment.two_level or not (model.freedom or lost):
        return model
    for size in sorted({*map(len, terms)}, reverse=True)[1:]:
        whole = not lost or len(terms) < len({*repeats_of(experiment)}) - experiment.centre.any()
        if whole and (repeated or model.freedom >= _TESTS.fewest_freedom):
            break
        model = ModelFit(experiment, terms := [term for term in terms if len(term) <= size])
    return model


def _estimates(model: ModelFit) -> dict[Term, Coefficient]:
    return {term: estimate for term in model.terms if (estimate := model.of_term(term))}


def _interactions(experiment: Experiment, order: list[int], highest: int) -> Iterator[Term]:
    """Yield the table's interactions of up to `highest` factors, the lowest orders first."""
    corners = np.flatnonzero(~experiment.plan.centre)
    if len(order) + 1 >= len(corners):
        return
    factors = experiment.plan.at(corners)
    taken, mixed, count = list[Term](), np.ones(len(corners)), 0

    def take(term: Term, columns: Columns) -> None:
        nonlocal count
        taken.append(term)
        for column in columns.T:
            mixed[:] += column * irrational_weight(count := count + 1)

    for term in (*((factor,) for factor in order), *experiment.squares):
        take(term, term_columns(factors, term))
    budget = _TESTS.most_words
    for size in range(2, highest + 1):
        whole = not experiment.two_level and _all_fit(experiment, taken, size)
        terms = list(islice(combinations(order, size), budget))
        if experiment.two_level and terms:  # most fail against the terms so far, and all at once
            terms = list(compress(terms, _are_orthogonal(mixed, side_by_side(factors), terms)))
        for term in terms:
            columns = term_columns(factors, term := tuple(sorted(term)))
            if whole or np.abs(mixed @ columns).max() < _LIMITS.orthogonal:
                take(term, columns)
                yield term
        budget = max(budget - comb(len(order), size), 0)


def _are_orthogonal(vector: Floats, factors: Columns, terms: list[Term]) -> Iterator[bool]:
    """Tell of each product of two-level factors whether it is orthogonal to a vector."""
    for start in range(0, len(terms), _BATCH):
        products = vector @ term_values(factors, terms[start : start + _BATCH])
        yield from np.abs(products) < _LIMITS.orthogonal


def _all_fit(experiment: Experiment, taken: list[Term], size: int) -> bool:
    """Tell whether all interactions of so many factors can be estimated beside those `taken`."""
    runs = len(experiment.done)
    terms = in_order(islice(combinations(range(len(experiment.factors)), size), runs))
    if sum(map(experiment.width, terms)) >= runs:
        return False
    model = ModelFit(experiment, [*taken, *terms])
    return all(model.fit.kept.issuperset(model.places[term]) for term in terms)


def repeats_of(experiment: Experiment) -> list[int]:
    """Return for each run a number that it shares with the runs of the same settings."""
    settings: dict[bytes, int] = {}
    return [settings.setdefault((run + 0).tobytes(), len(settings)) for run in experiment.levels]


def pure_error(experiment: Experiment) -> Noise | None:
    """Estimate the noise from runs with the same settings, allowing for their blocks."""
    groups = repeats_of(experiment)
    y, counts = experiment.centred, np.bincount(groups)
    both = np.column_stack([experiment.background, y])
    means = np.array([np.bincount(groups, column) / counts for column in both.T]).T
    within = both - means[groups]
    left = fit(within[:, :-1], within[:, -1])
    freedom, squares = len(y) - len(counts) - len(left.kept), left.residuals @ left.residuals
    if not freedom or squares <= _LIMITS.dependent**2 * (y @ y):
        return None
    return {"source": "pure error", "sigma": sqrt(squares / freedom), "freedom": freedom}


def _lenth(scaled: list[float], size: float) -> Noise | None:
    """Estimate the noise by Lenth's method, which takes the smaller contrasts to be idle."""
    sizes, nothing = np.abs(scaled), _LIMITS.dependent * size
    if len(sizes) < _TESTS.contrasts_per_freedom or np.median(sizes) <= nothing:
        return None
    cut = _TESTS.lenth_cut * _TESTS.lenth_factor * np.median(sizes) * (1 - 1e-9)
    sigma = _TESTS.lenth_factor * float(np.median(sizes[sizes < cut]))
    if sigma <= nothing:
        return None
    return {"source": "Lenth", "sigma": sigma, "freedom": len(sizes) / _TESTS.contrasts_per_freedom}
