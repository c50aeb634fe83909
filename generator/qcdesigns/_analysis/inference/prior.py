"""The prior says how plausible a model is before the results are seen.

Only counts matter. A model with k of the q main effects has the weight w(k) / C(q, k): the weight
of its size, shared among the models of that size. Given those, each kind of interaction has room
for r terms. Having none of them has weight 1, and having n has f g^(n - 1), shared among the
C(r, n) choices; f is the odds of a first and g of each further one. Dividing by the sum over n,
1 + f (1 - g^r) / (1 - g), keeps w(k) the weight of k main effects whatever their interactions.

A wrong result enters as one more kind of term: the column that is 1 in its run and 0 elsewhere.
The search numbers these after the factors.

_common/constants/prior.toml has each constant with its reason.
"""

from collections.abc import Iterable
from functools import cache
from math import comb, inf, lgamma, log

from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.model.terms import Term
from qcdesigns._common import constants

Counts = tuple[int, ...]
"""These are the numbers of a model's terms of each kind."""
MAIN, ORPHAN, WEAK, STRONG, STRONG_TRIPLE, OTHER_TRIPLE, HIGHER, SQUARE, WRONG = range(9)
"""The kinds are main effects; pairs with none, one and both of their factors among those; triples
with all of theirs, and others; interactions of more factors; squares; and wrong results."""
_PRIOR = constants("prior")


def kind_of(term: Term, active: set[int], factors: int) -> int:
    if len(term) == 1:
        return MAIN if term[0] < factors else WRONG
    if len(term) == 2:
        return SQUARE if term[0] == term[1] else ORPHAN + (term[0] in active) + (term[1] in active)
    if len(term) == 3:
        return STRONG_TRIPLE if active.issuperset(term) else OTHER_TRIPLE
    return HIGHER


class TermCounter:
    """A counter counts the terms of each kind in a model, and in the models next to it."""

    def __init__(self, terms: Iterable[Term], factors: int) -> None:
        self.terms, self.factors = set(terms), factors
        self.active = {term[0] for term in self.terms if len(term) == 1}
        self.interactions: dict[int, list[Term]] = {}
        """These are the model's interactions, under each of their factors."""
        counts = [0] * (WRONG + 1)
        for term in self.terms:
            counts[kind_of(term, self.active, factors)] += 1
            for factor in term if len(term) > 1 else ():
                self.interactions.setdefault(factor, []).append(term)
        self.counts: Counts = tuple(counts)

    def toggled(self, term: Term) -> Counts:
        """Return the counts without the term if the model has it, and else with it."""
        counts = list(self.counts)
        counts[kind_of(term, self.active, self.factors)] += -1 if term in self.terms else 1
        for other in self.interactions.get(term[0], ()) if len(term) == 1 else ():
            counts[kind_of(other, self.active, self.factors)] -= 1
            counts[kind_of(other, self.active ^ {term[0]}, self.factors)] += 1
        return tuple(counts)


def log_prior_of(experiment: Experiment, terms: Iterable[Term]) -> float:
    """Return the log prior of the experiment's model with these terms."""
    factors, runs = len(experiment.factors), len(experiment.done)
    return log_prior(TermCounter(terms, factors).counts, factors, runs, len(experiment.squares))


@cache
def log_prior(counts: Counts, factors: int, runs: int, squares: int = 0) -> float:
    """Return a model's log prior, up to a constant. The runs can show so many `squares`."""
    active, idle = counts[MAIN], factors - counts[MAIN]
    wrong = _log_weight(counts[WRONG], runs, _PRIOR.wrong_odds, _PRIOR.further_wrong)
    if not any(counts[:WRONG]):
        return log(_PRIOR.nothing) + wrong
    if idle < 0:
        return -inf
    size = max(active, 0.5) ** 2 * _PRIOR.more_mains**active
    if active:
        size += _PRIOR.any_size / factors
    curved = (squares, _PRIOR.square_odds, _PRIOR.further_square)
    kinds = zip(counts[ORPHAN:WRONG], [*_kinds(active, idle), curved], strict=True)
    interactions = sum(_log_weight(count, *kind) for count, kind in kinds)
    return log(size) - log_choices(factors, active) + interactions + wrong


@cache
def _kinds(active: int, idle: int) -> list[tuple[int, float, float]]:
    """Return for each kind of interaction its room, and the odds of a first and a further one."""
    factors, weak = active + idle, _PRIOR.weak_odds / max(active, 2) ** 2
    widened = max(weak, min(weak * idle / _PRIOR.few_idle, _PRIOR.most_weak))
    return [
        (comb(idle, 2), _PRIOR.orphan_odds, _PRIOR.further_orphan),
        (active * idle, widened, min(weak, _PRIOR.further_weak)),
        (comb(active, 2), _PRIOR.strong_odds, _PRIOR.further_strong),
        (comb(active, 3), _PRIOR.triple_odds, _PRIOR.further_higher),
        (_capped(comb(factors, 3) - comb(active, 3)), _PRIOR.rare_odds, _PRIOR.further_higher),
        (
            _capped(sum(comb(factors, size) for size in range(4, 13))),
            _PRIOR.rare_odds,
            _PRIOR.further_higher,
        ),
    ]


def _capped(room: int) -> int:
    return min(room, int(_PRIOR.most_room))


@cache
def _log_weight(count: int, room: int, first: float, further: float) -> float:
    total = -log(1 + first * (1 - further**room) / (1 - further))
    if count:
        total += log(first) + (count - 1) * log(further) - log_choices(room, count)
    return total


def log_choices(room: int, count: int) -> float:
    return lgamma(room + 1) - lgamma(count + 1) - lgamma(room - count + 1) if count <= room else inf
