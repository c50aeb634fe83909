"""A model fit is the least-squares fit of some terms, beside the experiment's background."""

from collections.abc import Sequence
from functools import cached_property
from math import sqrt
from typing import NamedTuple

import numpy as np

from qcdesigns._analysis.findings.fields import LackOfFit, Noise
from qcdesigns._analysis.model.distributions import critical_t, f_tail
from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.model.factors import Category
from qcdesigns._analysis.model.least_squares import fit, inverse_cholesky
from qcdesigns._analysis.model.terms import Floats, Term, factors_of, products, term_values
from qcdesigns._common import constants

_DEPENDENT = constants("experiment").dependent


class Coefficient(NamedTuple):
    """This is a column's coefficient, or the root mean square of what several add together."""

    value: float
    error: float
    """This is its standard error, in units of the noise."""
    freedom: int = 1

    @property
    def size(self) -> float:
        """Return the size that, divided by the noise's deviation, is t or the root of F."""
        return abs(self.value / self.error)

    def p(self, sigma: float, freedom: float) -> float:
        return f_tail((self.size / sigma) ** 2, self.freedom, freedom)


class ModelFit:
    def __init__(self, experiment: Experiment, terms: Sequence[Term]) -> None:
        self.experiment, self.terms, self.start = experiment, terms, experiment.background.shape[1]
        parts = list(map(experiment.columns, terms))
        ends = np.cumsum([self.start, *(part.shape[1] for part in parts)]).tolist()
        self.places = dict(zip(terms, map(range, ends, ends[1:]), strict=True))
        """These are the places of each term's columns."""
        self.columns = np.vstack([experiment.background.T, *(p.T for p in parts)], dtype=float).T
        self.fit = fit(self.columns, experiment.centred)
        self.mean = float(self.fit.coefficients[0] + experiment.response.mean())
        """This is the mean of an average block, away from the centre."""
        self.weights = self.fit.coefficients[self.start :]
        self.residuals = self.fit.residuals
        self.freedom = len(self.columns) - len(self.fit.kept)
        self.sigma = sqrt(self.residuals @ self.residuals / max(self.freedom, 1))
        self.noise = max(self.sigma, experiment.rounding)
        """Intervals and verdicts take this deviation, since rounded results cannot show less."""

    def p_of(self, estimate: Coefficient | None, *, added: bool = False) -> float:
        """Return the p-value of a term in the model, or of one that is `added` to it."""
        if estimate is None or (freedom := self.freedom - added * estimate.freedom) < 1:
            return 1.0
        left = self.sigma**2 * self.freedom - added * estimate.freedom * estimate.size**2
        least = max(self.experiment.rounding, _DEPENDENT * float(self.experiment.centred.std()))
        return estimate.p(max(sqrt(max(left, 0) / freedom), least), freedom)

    def of_places(self, places: Sequence[int]) -> Coefficient | None:
        """Estimate these columns given all others. Return None if earlier ones imply them."""
        kept = [place for place in places if place in self.fit.kept]
        if len(places) == len(kept) == 1:
            return Coefficient(float(self.fit.coefficients[kept[0]]), float(self._errors[kept[0]]))
        return self._joint(self.fit.covariance(kept), self.fit.coefficients[kept])

    def of_term(self, term: Term) -> Coefficient | None:
        return self.of_places(self.places[term])

    def if_added(self, term: Term) -> Coefficient | None:
        """Return the coefficient that a term outside the model would get if it were added."""
        columns = self.experiment.columns(term).astype(np.float64)
        shares = self.fit.root @ (self.columns.T @ columns)
        rests, fits = columns.T @ columns - shares.T @ shares, self.residuals @ columns
        if len(fits) > 1:
            return self._joint(rests, fits, _DEPENDENT * len(columns))
        if (rest := float(rests[0, 0])) <= _DEPENDENT * len(columns):
            return None
        return Coefficient(float(fits[0] / rest), 1 / sqrt(rest))

    def _joint(self, square: Floats, values: Floats, least: float = 0) -> Coefficient | None:
        """Return the coefficient of columns whose sum of squares is v' inverse(square) v."""
        kept, root = inverse_cholesky(square, np.full(len(values), least), len(values))
        runs, length = len(self.columns), float(np.linalg.norm(root @ values))
        return Coefficient(length / sqrt(runs), sqrt(len(kept) / runs), len(kept)) if kept else None

    def lack_of_fit(self, pure: Noise) -> LackOfFit | None:
        """Test what the model leaves beyond the pure error, or return None if it leaves no more."""
        if (freedom := self.freedom - int(pure["freedom"])) <= 0:
            return None
        beyond = float(self.residuals @ self.residuals) / pure["sigma"] ** 2 - pure["freedom"]
        ratio = max(beyond, 0) / freedom
        return {"freedom": freedom, "f": ratio, "p_value": f_tail(ratio, freedom, pure["freedom"])}

    def rows_at(self, settings: Floats) -> Floats:
        """Return the terms' columns for runs with these settings, one of each factor."""
        if not self.has_category:
            return term_values(np.nan_to_num(settings), self.terms)
        factors = self.experiment.factors
        own = {f: factors[f].columns_at(settings[:, f]) for f in factors_of(self.terms)}
        parts = (products(own[factor] for factor in term) for term in self.terms)
        return np.hstack([np.empty((len(settings), 0)), *parts])

    def predicted(self, settings: Floats) -> Floats:
        return self.mean + self.rows_at(settings) @ self.weights

    def interval(self, settings: Floats, *, next_run: bool = False) -> list[float] | None:
        """Return the 95% interval at these settings: of the mean, or of one more result."""
        return self.interval_of(self.rows_at(settings[None])[0], next_run=next_run)

    def interval_of(self, row: Floats, *, next_run: bool = False) -> list[float] | None:
        """Return the 95% interval where the terms' columns have these values."""
        if not self.freedom:
            return None
        point = np.append(1, row)
        value = float(self.mean + point[1:] @ self.weights)
        spread = self.reach * self.noise * sqrt(point @ self.covariance @ point + next_run)
        return [value - spread, value + spread]

    @cached_property
    def has_category(self) -> bool:
        """Tell whether a term holds a category. Other factors' settings are their columns."""
        factors = self.experiment.factors
        return any(isinstance(factors[place], Category) for place in factors_of(self.terms))

    @cached_property
    def reach(self) -> float:
        """Return how many standard errors a 95% interval reaches to each side."""
        return critical_t(max(self.freedom, 1))

    @cached_property
    def covariance(self) -> Floats:
        """Return the covariance of the mean and the weights, in units of the noise's variance."""
        return self.fit.covariance([0, *range(self.start, self.start + len(self.weights))])

    @cached_property
    def _errors(self) -> Floats:
        return np.asarray(np.sqrt(np.einsum("ij,ij->j", self.fit.root, self.fit.root)))
