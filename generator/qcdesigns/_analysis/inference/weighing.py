"""The evidence of an experiment is its classical tests and the probabilities of its models."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import takewhile
from math import exp
from typing import NamedTuple

import numpy as np

from qcdesigns._analysis.inference.candidates import dense_start, higher_terms
from qcdesigns._analysis.inference.classical import Classical, classical
from qcdesigns._analysis.inference.model_search import Scored
from qcdesigns._analysis.inference.rivals import Model, Rival, on_equal_terms, rivals_of
from qcdesigns._analysis.inference.space import Report, Space
from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.model.model_fit import ModelFit
from qcdesigns._analysis.model.terms import Term
from qcdesigns._common import constants

_SEARCH = constants("search")


class Evidence(NamedTuple):
    """The evidence is all that the verdicts and the doubts are drawn from."""

    classical: Classical
    models: list[Model]
    """These are all models that the search kept, the most probable first."""
    best: ModelFit
    """This is the fit of the most probable model."""
    rivals: list[Rival]
    further_rivals: list[ModelFit]
    """These dispute no other terms, so they are not named. They count for predictions."""
    space: Space
    """Its factors are in the order of `factors_by_strength`, and it starts from the best model."""
    log_total: float
    """This is the log of the sum of exp(score) over the models."""


def weigh(experiment: Experiment, report: Report) -> Evidence:
    """Gather the evidence. A model that is too large to search has its strongest terms settled."""
    order = factors_by_strength(experiment)
    tests, places = classical(experiment, order), np.argsort(order).tolist()

    @cache
    def in_search(term: Term) -> Term:
        return tuple(sorted(places[factor] for factor in term))

    @cache
    def in_file(term: Term) -> Term:
        return tuple(sorted(order[factor] for factor in term))

    def renumbered(terms: Sequence[Term], *, back: bool = False) -> tuple[Term, ...]:
        return tuple(sorted(sorted(map(in_file if back else in_search, terms)), key=len))

    further = renumbered([*experiment.squares, *higher_terms(experiment, tests, order)])
    factors = [experiment.factors[factor].columns.copy(order="F") for factor in order]
    as_planned = experiment.plan.at(experiment.done)
    planned = [as_planned[factor] for factor in order] if experiment.plan.off_target else []

    def mimicked_by(mains: Sequence[int], most: int) -> list[Term]:
        pairs = experiment.aliases.mimicked_by([order[factor] for factor in mains], most)
        return sorted(map(in_search, pairs))

    space = Space(factors, experiment.nuisance, further, planned, mimicked_by)

    def search(space: Space) -> list[Scored]:
        y, rounding = experiment.centred, experiment.rounding
        return space.search(y, _SEARCH.thorough, None, report, rounding=rounding)

    start = dense_start(experiment, tests, order)
    size = sum(map(experiment.width, start.terms)) if start else 0
    if start and size <= _SEARCH.largest:
        space = replace(space, starts=[renumbered(start.terms)])
    found = search(space) if size <= 2 * _SEARCH.largest else []
    if start and size > _SEARCH.largest and (not found or start.score > found[0].score):
        space = space.settling(renumbered(start.strong))
        found = search(space)
    log_total = log_total_of(found)

    def in_full(terms: Sequence[Term]) -> tuple[Term, ...]:
        return renumbered([*space.settled, *terms], back=True)

    kept = takewhile(lambda model: model.score > found[0].score - _SEARCH.window, found)
    models = [Model(in_full(terms), exp(score - log_total)) for terms, score, *_ in kept]
    best = ModelFit(experiment, models[0].terms)
    rivals, others = rivals_of(best, models, found, in_full)
    space = replace(space, starts=[found[0].terms])
    return Evidence(tests, on_equal_terms(models, rivals), best, rivals, others, space, log_total)


def log_total_of(models: Sequence[Scored]) -> float:
    """Return the log of the sum of exp(score) over these models."""
    return float(np.logaddexp.reduce([model.score for model in models], initial=-np.inf))


def factors_by_strength(experiment: Experiment) -> list[int]:
    """Order the factors by what the data say of them, so that the file's order breaks no tie."""
    y = experiment.centred / np.abs(experiment.centred).max()
    powers, factors = np.array([y, y * y, y * y * y]), experiment.factors
    sizes = np.round([np.sqrt(((powers @ f.columns) ** 2).mean(axis=1)) for f in factors], 6)
    return sorted(range(len(factors)), key=lambda f: (*(-sizes[f]).tolist(), factors[f].name))
