"""Each term gets one verdict, which follows from its probability.

Aliases count as one contrast, whose probability is that of the models that hold any of them. Those
models expect effects of like size, and can miss a small one that an exact test finds. So a test on
repeated runs or on residuals gives a probability too, and the larger counts: a p-value is a Bayes
factor of at most 1 / (-e p log p) (Sellke, Bayarri and Berger 2001), and one contrast is expected
to be active among those of up to the term's order. The p-value is the larger of that in the table
and that beside the best model, or an interaction's echoes would pass.

Lenth's test is misled where the smallest contrasts are tiny by chance, so it only confirms a term
that the search finds more likely active than not. Its p-value is multiplied by the number of those
contrasts (Bonferroni). It must then still pass, and gives a probability by the same bound at even
odds. It cannot tell the term from those that are partly aliased with it, so the models that have
one of these in its place keep their share.

A term is *clear* if it is probable enough, no rival disputes it, and no term that is not clear is
more probable. Any other that passes its test is *possible* if it is more likely active than not. If
it passes at a level that few idle terms reach, it need only be more probable than a factor can be
without any sign of an effect. A term that is as probable as a first clear one is possible too, and
so is a disputed term if every rival holds it or an alias.
_common/constants/verdicts.toml has each limit with its reason.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations
from math import e, log
from typing import NamedTuple

import numpy as np

from qcdesigns._analysis.inference.shares import leading_factors
from qcdesigns._analysis.inference.weighing import Evidence
from qcdesigns._analysis.model.distributions import critical_t
from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.model.model_fit import Coefficient, ModelFit
from qcdesigns._analysis.model.terms import Term, factors_of, in_order, is_square
from qcdesigns._analysis.model.ties import rounded_size
from qcdesigns._common import constants

_RULES, _LEVEL = constants("verdicts"), constants("classical").level
_LIFT = constants("prior").most_lifted


class Listed(NamedTuple):
    term: Term
    clear: bool
    weight: float
    """This is the term's coefficient in the model, or what it would be if it were added."""
    probability: float
    contrast: Term | None
    """This is the classical contrast that has the same column."""


class Verdicts(NamedTuple):
    listed: list[Listed]
    """These are the clear terms and then the possible ones, the strongest first."""
    model: ModelFit
    """This is the most probable model, with every clear term and without those that do not show."""
    chances: dict[Term, float]
    """This is the probability of each term that the search met, without that of its aliases."""

    @property
    def clear(self) -> list[Term]:
        return [item.term for item in self.listed if item.clear]


def verdicts_of(experiment: Experiment, evidence: Evidence) -> Verdicts:
    judge = _Judge(experiment, evidence)
    sure = judge.sure()
    chances = {key: judge.probability(key) for key in (*sure, *judge.possible())}
    bar = max((round(p, 6) for key, p in chances.items() if key not in sure), default=0)
    clear = [key for key in sure if round(chances[key], 6) >= bar]
    kept = [t for key, t in judge.in_best.items() if key in chances or key in judge.contested]
    parents = {(factor,) for factor in factors_of(kept)}
    kept = [term for term in judge.best.terms if term in kept or term in parents]
    model = judge.best if len(kept) == len(judge.best.terms) else ModelFit(experiment, kept)
    if experiment.no_noise:
        leading = leading_factors(evidence.classical.shares)
        model = ModelFit(experiment, in_order((factor,) for factor in leading))
    model = _with_whole_surface(_with(model, list(map(judge.named, clear))))
    terms, listed = {judge.key(term): term for term in model.terms}, []
    for key, chance in chances.items():
        term = terms.get(key) or judge.named(key)
        if estimate := model.of_term(term) if key in terms else model.if_added(term):
            listed.append(
                Listed(term, key in clear, estimate.value, chance, judge.contrasts.get(key))
            )
    listed.sort(
        key=lambda item: (not item.clear, -rounded_size(item.weight), len(item.term), item.term)
    )
    return Verdicts(listed, model, judge.chances)


def _with(model: ModelFit, terms: list[Term]) -> ModelFit:
    """Add those of the terms to a model that it lacks and can estimate."""
    for term in terms:
        if term not in model.places and model.freedom > 1 and model.if_added(term):
            model = ModelFit(model.experiment, in_order([*model.terms, term]))
    return model


def _with_whole_surface(model: ModelFit) -> ModelFit:
    """Add the main effects and pairs of the factors with squares, which place the summit."""
    curved = [term[0] for term in model.terms if is_square(term)]
    return _with(model, [*((factor,) for factor in curved), *combinations(curved, 2)])


def _chance_by_test(p: float, *, against: float) -> float:
    """Return the most that a p-value makes of prior odds of one against so many."""
    return 1 / (1 - against * e * p * log(p))


class _Judge:
    """A judge decides on each contrast, which it knows by the key that its aliases share."""

    def __init__(self, experiment: Experiment, evidence: Evidence) -> None:
        self.tests, self.best, self.rivals = evidence.classical, evidence.best, evidence.rivals
        self.key, self.models = experiment.aliases.key, evidence.models
        self.in_best = {self.key(term): term for term in self.best.terms}
        self.chances: dict[Term, float] = defaultdict(float)
        for terms, probability in evidence.models:
            for term in terms:
                self.chances[term] += probability
        self.chances = {term: min(chance, 1.0) for term, chance in self.chances.items()}
        self.shares: dict[int, float] = {}
        self.likeliest: dict[int, Term] = {}
        for term in sorted(self.chances, key=lambda term: -round(self.chances[term], 6)):
            key = self.key(term)
            self.shares[key] = min(self.shares.get(key, 0) + self.chances[term], 1.0)
            self.likeliest.setdefault(key, term)
        self.contrasts = {self.key(term): term for term in reversed(self.tests.contrasts)}
        sides = (term for rival in self.rivals for term in (*rival.disputed, *rival.instead))
        self.contested = set(map(self.key, sides))
        for key, chance in self._by_exact_tests() if self.tests.exact else self._by_lenth():
            if (gain := chance - self.shares.get(key, 0)) > 0:  # its aliases keep their part
                term = self.named(key)
                self.shares[key], self.chances[term] = chance, self.chances.get(term, 0) + gain

    def named(self, key: int) -> Term:
        return self.in_best.get(key) or self.likeliest.get(key) or self.contrasts[key]

    def probability(self, key: int) -> float:
        """Return the probability of a term or an alias. Against a rival, the odds are even."""
        return min(self.shares[key], 1 / 2) if key in self.contested else self.shares[key]

    def sure(self) -> list[int]:
        """List the undisputed contrasts that are probable enough, if one passes a higher limit."""
        found = [
            key
            for key, share in self.shares.items()
            if share >= _RULES.further_probability and key not in self.contested
            if self._p_in_model(key) * self.best.freedom <= _RULES.level_in_model
            or key not in self.in_best
        ]
        first = self.rivals or any(self.shares[key] >= _RULES.first_probability for key in found)
        return found if first else []

    def possible(self) -> list[int]:
        """List the possible contrasts. Beside rivals, none is less likely active than not."""
        held = [set(map(self.key, rival.model.terms)) for rival in self.rivals]
        found = [k for k in self.in_best if k in self.contested and all(k in own for own in held)]
        shares = {k: round(p, 6) for k, p in self.shares.items() if k not in self.contested}
        likely, sure = [k for k, p in shares.items() if p > 1 / 2], _RULES.first_probability
        found += [k for k in likely if self.shares[k] >= sure or self._passes(k, _LEVEL)]
        if self.rivals:
            return found
        others = {*self.in_best, *self.contrasts} - {*found}
        level = min(_LEVEL, _RULES.false_possible / max(len(others), 1))
        return found + [
            k for k, p in shares.items() if _LIFT < p <= 1 / 2 and self._passes(k, level)
        ]

    def _passes(self, key: int, level: float) -> bool:
        """Tell whether a contrast passes its test beside the best model, or on pure error."""
        on_repeats = self.tests.repeated and self._p_in_table(key) <= level
        return on_repeats or self._p_in_model(key) <= level

    def _significant(self) -> Iterator[tuple[int, float, int]]:
        """Yield the undisputed contrasts that pass both tests, each with its p-value in the table.

        The last figure is the number of contrasts of up to its order.
        """
        orders = Counter(map(len, self.contrasts.values()))
        for key, term in self.contrasts.items():
            p = 1 if key in self.contested else max(self._p_in_table(key), 1e-300)
            if p < _LEVEL and self._p_in_model(key) < _LEVEL:
                yield key, p, sum(count for order, count in orders.items() if order <= len(term))

    def _by_exact_tests(self) -> Iterator[tuple[int, float]]:
        """Yield the probabilities that tests on repeated runs or on residuals give.

        Repeats that were not set up anew agree too well. So where the best model lacks fit beside
        them, a p-value is no smaller than on that model's residuals.
        """
        noise = self.tests.noise
        misfit = self.best.lack_of_fit(noise) if noise and self.tests.repeated else None
        doubted = misfit and misfit["p_value"] < constants("doubts").lack_of_fit_level
        for key, p, peers in self._significant():
            yield (
                key,
                _chance_by_test(max(p, self._p_in_model(key)) if doubted else p, against=peers),
            )

    def _by_lenth(self) -> Iterator[tuple[int, float]]:
        """Yield the probabilities of the contrasts that Lenth's test confirms."""
        for key, p, peers in self._significant():
            if round(self.shares.get(key, 0), 6) > 1 / 2 and peers * p < _LEVEL:
                yield key, _chance_by_test(peers * p, against=1) * (1 - self._share_of_mimics(key))

    def _share_of_mimics(self, key: int) -> float:
        """Return the probability that partly aliased terms stand in a contrast's place."""
        columns, own = self.best.experiment.columns, {t for t in self.chances if self.key(t) == key}
        without = [model for model in self.models if own.isdisjoint(model.terms)]
        centred = columns(self.named(key)) - columns(self.named(key)).mean(axis=0)
        mimics = {
            term
            for term in {term for model in without for term in model.terms}
            if self.key(term) not in self.in_best
            if np.abs(centred.T @ columns(term)).max() > constants("experiment").orthogonal
        }
        return sum(model.probability for model in without if not mimics.isdisjoint(model.terms))

    def _estimate(self, key: int) -> Coefficient | None:
        term = self.named(key)
        return self.best.of_term(term) if key in self.in_best else self.best.if_added(term)

    def _p_in_model(self, key: int) -> float:
        """Return a contrast's p-value on what the best model leaves."""
        return self.best.p_of(self._estimate(key), added=key not in self.in_best)

    def _p_in_table(self, key: int) -> float:
        """Return the larger p-value on the table's noise: in it, or beside the best model."""
        if (noise := self.tests.noise) is None or key not in self.contrasts:
            return 1.0
        sigma, freedom = max(noise["sigma"], self.best.experiment.rounding), noise["freedom"]
        if (p := self.tests.contrasts[self.contrasts[key]].p(sigma, freedom)) > _LEVEL:
            return p
        return max(p, beside.p(sigma, freedom)) if (beside := self._estimate(key)) else 1.0


def missable(experiment: Experiment, evidence: Evidence) -> float | None:
    """Return the size of a main effect that may well have been missed, if all else is noise."""
    tests, empty = evidence.classical, ModelFit(experiment, [])
    errors = [estimate.error for term, estimate in tests.contrasts.items() if len(term) == 1]
    noises: list[tuple[float, float]] = [(empty.sigma, max(empty.freedom - 1, 1))]
    if tests.noise and tests.exact:
        noises.append((tests.noise["sigma"], tests.noise["freedom"]))
    if not errors:
        return None
    level = _RULES.missed_level / len(tests.contrasts)
    sizes = (
        sigma * (critical_t(freedom, level) + _RULES.power_margin) for sigma, freedom in noises
    )
    return float(2 * np.median(errors) * min(sizes))
