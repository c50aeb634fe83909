"""A rival of the best model has other terms in place of some of its own, and fits as well.

In a QC design an interaction is often half the sum of four main effects, and in a regular design it
is a single one. Different models then fit alike, and only the prior would choose among them. That
is too little to call a term clear. A model is a rival if all of this holds:

- It fits as well. The results are at least 1/20 as likely under it, which is the level of a test.
  A smaller model gets Schwarz's allowance for each term that it spares.
- It is plausible. Of interactions with a factor that has no main effect, and of interactions of
  three or more factors, it has no more than the best model, whose main effects count only if they
  are more likely active than not. It has fewer interactions than the best model, or else is at
  least 1/20 as probable (Occam's window, Madigan and Raftery 1994), where two handicaps are taken
  away. A model with at most one term more and no larger residuals ties with the best, since only
  the prior could put it behind. And for the share of the best model's probability that comes from
  a crowd, both are weighed as crowds (see crowds.py), so the effects' sizes can break a tie.
- It is of about the same size as the smallest probable model that fits as well. It has no more
  columns; or it names at most one factor more when written out, so that two main effects count as
  much as one interaction. Or else it has just as many terms as the best model, and the same fit.
- It needs each of its own terms, and does not need some of the best model's. Those are *disputed*.
- One side of the dispute is sure: the models with a term of either are as probable as a clear term.

A model with an alias in place of a term is the simplest rival. Each rival is given the probability
of the best model, and the models that are nearest to it rise in proportion.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import chain, combinations, islice, product
from operator import le
from typing import NamedTuple

from qcdesigns._analysis.inference.contenders import contenders
from qcdesigns._analysis.inference.model_search import Scored
from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.model.model_fit import ModelFit
from qcdesigns._analysis.model.terms import Term, factors_of, in_order
from qcdesigns._common import constants

_RULES, _SHOWN, _LEVEL = constants("verdicts"), constants("findings"), constants("classical").level


class Model(NamedTuple):
    """A model is a set of terms, with the probability that just those are active."""

    terms: tuple[Term, ...]
    probability: float


class Rival(NamedTuple):
    model: ModelFit
    disputed: list[Term]
    """It does without these terms of the best model."""
    instead: list[Term]
    """It has these in their place."""


def rivals_of(
    best: ModelFit,
    models: Sequence[Model],
    found: Sequence[Scored],
    in_full: Callable[[Sequence[Term]], tuple[Term, ...]],
) -> tuple[list[Rival], list[ModelFit]]:
    """Return the rivals that are worth naming, and the further ones that dispute nothing new.

    `found` holds all models that the search met, and `in_full` gives their terms as in `models`.
    """
    experiment, rivals, further = best.experiment, list[Rival](), list[ModelFit]()
    strict, disputed, offered = _LEVEL / len(experiment.factors), set[Term](), set[Term]()

    key, met = cache(experiment.aliases.key), {term for model in models for term in model.terms}

    def chance(terms: Sequence[Term]) -> float:
        """Return the probability of any of these terms or their aliases."""
        keys = set(map(key, terms))
        alike = {term for term in met if key(term) in keys}
        return sum(model.probability for model in models if not alike.isdisjoint(model.terms))

    def adds(lost: Sequence[Term], new: Sequence[Term]) -> bool:
        other = offered.isdisjoint(new) and len(rivals) <= _SHOWN.most_rivals
        return other or not disputed.issuperset(lost)

    def spared(model: ModelFit, terms: Sequence[Term]) -> list[Term]:
        return [term for term in terms if model.p_of(model.if_added(term), added=True) > strict]

    parents = factors_of(term for term in best.terms if term[1:])
    weak = {(factor,) for factor in parents if round(chance([(factor,)]), 6) <= 1 / 2}
    most = _rare([term for term in best.terms if term not in weak])

    def plausible(terms: Sequence[Term]) -> bool:
        return all(map(le, _rare(terms), most))

    tried = chain(
        _with_whole_triples(experiment, best.terms),
        contenders(experiment, found, in_full, plausible),
        filter(plausible, _with_aliases(experiment, best.terms)),
    )
    for terms in islice(tried, _RULES.rival_work // (len(best.terms) + 1)):
        other, new = ModelFit(experiment, terms), [t for t in terms if t not in best.places]
        if any(other.p_of(other.of_term(term)) > strict for term in new):
            continue
        lost, new = spared(other, [t for t in best.terms if t not in terms]), spared(best, new)
        if not (lost and new):
            continue
        if adds(lost, new) and chance(lost + new) >= _RULES.first_probability:
            rivals.append(Rival(other, lost, new))
            disputed.update(lost)
            offered.update(new)
        elif disputed.issuperset(lost):
            further.append(other)
    return rivals, further


def _rare(terms: Sequence[Term]) -> tuple[int, int, int]:
    """Count the interactions with no active factor, with an idle one, and of three or more."""
    active = {term[0] for term in terms if len(term) == 1}
    pairs = [term for term in terms if len({*term}) > 1]
    orphans, weak = sum(map(active.isdisjoint, pairs)), sum(not active >= {*t} for t in pairs)
    return orphans, weak, sum(len(term) > 2 for term in pairs)


def _with_aliases(experiment: Experiment, best: Sequence[Term]) -> Iterator[tuple[Term, ...]]:
    """Yield the best model with an alias for one interaction, which a screening may have missed.

    A few aliases of each come first, in case there is no time for all.
    """
    active, few = {term[0] for term in best if len(term) == 1}, _SHOWN.most_rivals + 1
    interactions = [term for term in best if term[1:]][: _SHOWN.most_names]
    aliases = {term: experiment.aliases.of(term, active) for term in interactions}
    for part, term in product((slice(few), slice(few, None)), interactions):
        for alias in aliases[term][part]:
            yield in_order(alias if own == term else own for own in best)


def _with_whole_triples(experiment: Experiment, best: Sequence[Term]) -> Iterator[tuple[Term, ...]]:
    """Yield the best model with all interactions of three of its factors in place of aliases.

    An interaction of three factors is plausible beside all three of their pairs, as when something
    happens only if all three are on. Its alias is then a main effect that the model does not need.
    """
    key, mains = experiment.aliases.key, [term[0] for term in best if len(term) == 1]
    keys = set(map(key, best))
    for triple in combinations(mains[: _SHOWN.most_names], 3):
        own = {key(term): term for term in (triple, *combinations(triple, 2))}
        if len(own) == 4 and keys.issuperset(own) and triple not in best:
            yield in_order(own.get(key(term), term) for term in best)


def on_equal_terms(models: Sequence[Model], rivals: Sequence[Rival]) -> list[Model]:
    """Give each rival the best model's probability, and raise the models nearest to it alike."""
    if not rivals:
        return list(models)
    top, weights = models[0].probability, dict(models)
    leaders = [models[0].terms, *(tuple(rival.model.terms) for rival in rivals)]
    gains, sets = [top / weights.get(terms, top) for terms in leaders], list(map(set, leaders))
    for terms, probability in models:
        distances = [len(own.symmetric_difference(terms)) for own in sets]
        weights[terms] = min(probability * gains[distances.index(min(distances))], top)
    weights = dict.fromkeys(leaders, top) | {t: w for t, w in weights.items() if t not in leaders}
    ranked, total = (
        sorted(weights, key=lambda t: -round(weights[t] / top, 9)),
        sum(weights.values()),
    )
    return [Model(terms, weights[terms] / total) for terms in ranked]
