"""A contender is a model of about the best one's size and fit. rivals.py gives the rules."""

from collections.abc import Callable, Sequence
from functools import cache
from math import exp, inf, log

from qcdesigns._analysis.inference.crowds import score_as_crowd
from qcdesigns._analysis.inference.model_search import Scored
from qcdesigns._analysis.inference.prior import log_prior_of
from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.model.terms import Term
from qcdesigns._common import constants

_RULES, _LEVEL = constants("verdicts"), constants("classical").level
_ROUNDING = constants("prior").least_unexplained


def contenders(
    experiment: Experiment,
    found: Sequence[Scored],
    in_full: Callable[[Sequence[Term]], tuple[Term, ...]],
    plausible: Callable[[Sequence[Term]], bool],
) -> list[tuple[Term, ...]]:
    """List the plausible models of about the best one's size and fit that replace a term of it."""
    first, left, width = found[0], _left_by_first(found), cache(experiment.width)
    least, joins = first.score + log(_LEVEL), _joins(first.terms)
    keeps_up = _keeps_up(experiment, found, in_full)
    turns = _RULES.rival_work // (len(first.terms) + 1)
    kept, probable = [], [in_full(first.terms)]
    for model in _fitting_as_well(experiment, found):
        ahead, simpler = model.score >= least, _joins(model.terms) < joins
        if not ((ahead or simpler or turns) and plausible(terms := in_full(model.terms))):
            continue
        if not ahead and turns:
            ahead, turns = keeps_up(model), turns - 1
        if ahead:
            probable.append(terms)
        if ahead or simpler:
            same = len(model.terms) == len(first.terms)
            kept.append((terms, same and abs(model.unexplained - left) <= _ROUNDING))

    def size(terms: Sequence[Term]) -> tuple[int, int]:
        return sum(map(width, terms)), sum(map(len, terms))

    columns, letters = min(map(size, probable), key=sum)
    sizes = ((terms, same, *size(terms)) for terms, same in kept)
    return [
        terms for terms, same, own, named in sizes if same or own <= columns or named <= letters + 1
    ]


def _keeps_up(
    experiment: Experiment,
    found: Sequence[Scored],
    in_full: Callable[[Sequence[Term]], tuple[Term, ...]],
) -> Callable[[Scored], bool]:
    """Return the test of whether a model is 1/20 as probable as the first, without handicaps."""
    best, share, left = in_full(found[0].terms), found[0].crowd_share, _left_by_first(found)
    prior, top = log_prior_of(experiment, best), score_as_crowd(experiment, best) if share else 0

    def test(model: Scored) -> bool:
        terms = in_full(model.terms)
        tied = len(terms) <= len(best) + 1 and model.unexplained <= left + _ROUNDING
        if not share:
            return tied
        as_crowd = log(share) + score_as_crowd(experiment, terms) - top
        as_crowd += tied * max(prior - log_prior_of(experiment, terms), 0)
        return bool(round(tied * (1 - share) + exp(min(as_crowd, 0)), 6) >= _LEVEL)

    return test


def _left_by_first(found: Sequence[Scored]) -> float:
    """Return 1 - R^2 of the first model for which it is known."""
    return next((model.unexplained for model in found if model.unexplained < inf), inf)


def _joins(terms: Sequence[Term]) -> int:
    """Count the multiplication signs of a model that is written out."""
    return sum(map(len, terms)) - len(terms)


def _fitting_as_well(experiment: Experiment, found: Sequence[Scored]) -> list[Scored]:
    """List the models that fit as well as the first, with other terms in place of some."""
    best, freedom = set(found[0].terms), len(experiment.done) - experiment.nuisance.shape[1]
    left = _left_by_first(found)
    logs = (spared * log(freedom) - 2 * log(_LEVEL) for spared in range(len(best) + 1))
    limits = [left * exp(allowance / freedom) for allowance in logs]
    return [
        model
        for model in found[1:]
        if model.unexplained <= limits[max(len(best) - len(model.terms), 0)]
        if not (best.issubset(model.terms) or best.issuperset(model.terms))
    ]
