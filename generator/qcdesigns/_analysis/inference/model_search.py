"""The search looks for the most probable models.

A model's score is its log prior plus its log evidence, and its probability is its share of
exp(score) among the models met. There are far too many to score all, and adding the best term
again and again is misled by partial aliasing: an interaction is first explained by the main
effects that it mimics. So the search keeps the best models of every size, and moves between sizes
in both directions until those stop changing.

neighbours.py fits the models. _common/constants/search.toml has each limit with its reason.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from heapq import nlargest, nsmallest
from itertools import product
from math import inf
from typing import NamedTuple

import numpy as np

from qcdesigns._analysis.inference.evidence import LEAST_COLUMN_COST, above_rounding, log_evidence
from qcdesigns._analysis.inference.neighbours import Neighbours
from qcdesigns._analysis.inference.pool import Pool
from qcdesigns._analysis.inference.prior import (
    MAIN,
    ORPHAN,
    SQUARE,
    STRONG,
    STRONG_TRIPLE,
    WEAK,
    WRONG,
    Counts,
    TermCounter,
    kind_of,
    log_prior,
)
from qcdesigns._analysis.model.terms import Floats, Term, is_square
from qcdesigns._analysis.model.ties import Places, largest_places
from qcdesigns._common import constants

State = tuple[int, ...]
"""A state is a model, given by its terms' ascending places in the pool."""
_SEARCH = constants("search")
_NEEDS_NO_OTHER = np.isin(range(WRONG + 1), (MAIN, STRONG, SQUARE, WRONG))


class Scored(NamedTuple):
    terms: tuple[Term, ...]
    score: float
    unexplained: float = inf
    """This is 1 - R^2, where it is known."""
    crowd_share: float = 0
    """This share of exp(score) comes from a crowd (see crowds.py)."""


@cache
def _priors_with_more(counts: Counts, factors: int, runs: int, squares: int) -> Floats:
    """Return the log prior with one more term, for each kind of term."""
    more = ((*counts[:kind], count + 1, *counts[kind + 1 :]) for kind, count in enumerate(counts))
    return np.array([log_prior(own, factors, runs, squares) for own in more])


def _padded(parts: Sequence[Floats]) -> Floats:
    """Stack the rows of these matrices, and fill the shorter ones with NaN."""
    rows, top = np.full((sum(map(len, parts)), max(part.shape[1] for part in parts)), np.nan), 0
    for part in parts:
        rows[top : (top := top + len(part)), : part.shape[1]] = part
    return rows


class Search:
    """A search scores the models of a pool, whose first terms are the main effects.

    If runs were off target, `plan` holds the same terms as they were planned, and a model must be
    estimable there too. Otherwise two aliases with huge opposite effects could explain away the
    result of such a run. The `settled` terms are in the nuisance: they count for the prior, but
    are in no state. Rounding alone would leave the share `floor` of the variation unexplained.
    """

    def __init__(
        self,
        pool: Pool,
        plan: Pool | None,
        factors: int,
        settled: Sequence[Term],
        effort: dict[str, int],
        report: Callable[[float], None],
        *,
        floor: float = 0,
    ) -> None:
        self.pool, self.plan, self.factors, self.freedom = pool, plan, factors, pool.freedom
        self.settled, self.effort, self.report, self.floor = list(settled), effort, report, floor
        self.firsts, self.seconds = np.array([(t[0], t[-1]) for t in pool.terms]).T.copy()
        self.named = self.seconds.max() + 1
        """The terms name so many factors and suspect runs."""
        triples = {place: term for place, term in enumerate(pool.terms) if len(term) == 3}
        self.triple_places = np.array(list(triples), dtype=np.intp)
        self.triples = np.array(list(triples.values()), dtype=np.intp).reshape(-1, 3).T
        self.kinds = np.array([kind_of(term, set(), factors) for term in pool.terms])
        """These are the terms' kinds in a model without main effects."""
        self.is_pair = self.kinds == ORPHAN
        self.squares = sum(map(is_square, pool.terms))
        self.scores: dict[State, float] = {}
        self.beams: dict[tuple[int, bool], dict[float, tuple[float, State]]] = defaultdict(dict)
        """A beam holds the models of one size, split by whether all pairs are among active factors.

        Of models that fit alike it has only the likeliest, or aliases would crowd out all others.
        """
        self.fits: dict[State, tuple[float, float]] = {}
        """This holds each model's log evidence and its 1 - R^2."""
        self.expanded: set[State] = set()
        self.work = 0
        self.largest = min(max(self.freedom - 2, 1), _SEARCH.largest)
        """A model has at most so many columns."""

    def run(self, starts: Iterable[Sequence[Term]]) -> list[Scored]:
        """Search from these models and the empty one, and return the models met, the best first."""
        self._expand([(), *map(self._state_of, starts)], _SEARCH.added)
        most = min(max(2 * self.effort["always"], self.freedom // 2), self.effort["first_pass"])
        self._sweep(range(1, min(most, self.largest)), 1)
        while self._sweep(self._sizes(), self.effort["width"]):
            pass
        summed: set[State] = set()
        for _ in range(2):
            for state in [s for s in self._best(self.effort["summed"]) if s not in summed]:
                summed.add(state)
                self._expand([state], _SEARCH.added_last)
                self._exchange_aliases(state)
        states = sorted(sorted(self.scores), key=self.scores.__getitem__, reverse=True)
        term_at = self.pool.terms.__getitem__
        return [
            Scored(tuple(map(term_at, s)), self.scores[s], self.fits[s][1])
            for s in states[: _SEARCH.most_kept // (len(self.settled) + 1)]
        ]

    def _state_of(self, terms: Sequence[Term]) -> State:
        """Return the model of those terms that can be estimated beside the ones before them."""
        places = [self.pool.places[term] for term in terms]
        for pool in filter(None, (self.pool, self.plan)):
            places = pool.estimable(places, self.largest)
        return tuple(sorted(places))

    def _expand(self, states: Iterable[State], added: int) -> None:
        """Score each model, those with one term less, and the most promising with one term more.

        The evidence of all is computed at once, which takes little longer than that of one.
        """
        new: dict[State, Counts] = {}
        fits = [fit for state in states if (fit := self._fit_neighbours(state, added, new))]
        if not fits:
            return
        losses, shares = zip(*fits, strict=True)
        left = above_rounding(np.concatenate(shares), self.floor)
        evidence = log_evidence(_padded(losses), left, self.freedom, settled=bool(self.settled))
        for item, value, share in zip(new.items(), evidence.tolist(), left.tolist(), strict=True):
            self._score(*item, value, share)

    def _fit_neighbours(
        self, state: State, added: int, new: dict[State, Counts]
    ) -> tuple[Floats, Floats] | None:
        """Enter in `new` the neighbours that were not met, and return their losses and 1 - R^2."""
        model, counter = Neighbours(self.pool, state), TermCounter(self._terms(state), self.factors)
        self.expanded.add(state)
        self.work += len(model.columns) ** 2
        moves: dict[int | None, State] = {None: state}
        moves |= {place: state[:i] + state[i + 1 :] for i, place in enumerate(state)}
        moves |= {p: tuple(sorted((*state, p))) for p in self._promising(model, counter, added)}
        places = [p for p, found in moves.items() if found not in self.scores and found not in new]
        for p in places:
            new[moves[p]] = counter.counts if p is None else counter.toggled(self.pool.terms[p])
        return model.toggled(places) if places else None

    def _promising(self, model: Neighbours, counter: TermCounter, count: int) -> list[int]:
        """Choose terms to add by a rough score: the best, and the best that need no other."""
        size, widths = len(model.columns), self.pool.widths
        if size >= self.largest:
            return []
        promise, plain = self._priors(counter)
        after = np.maximum(model.unexplained - model.gains(), 1e-9)
        promise += np.log(after) * ((size - self.freedom) / 2)
        promise[np.isnan(after)] = -np.inf
        if self.pool.wide:
            promise -= LEAST_COLUMN_COST * (widths - 1)
            promise[widths > self.largest - size] = -np.inf
        if self.plan:
            promise[np.isnan(Neighbours(self.plan, model.state).gains())] = -np.inf
        best = np.append(
            largest_places(promise, count), plain[largest_places(promise[plain], count)]
        )
        return sorted(set(best[promise[best] > -np.inf].tolist()))

    def _sizes(self) -> list[int]:
        """List the sizes of model that a sweep visits: upwards, and then down again."""
        best = len(self._best(1)[0])
        most = min(self.largest, max(best + self.effort["beyond"], self.effort["always"]))
        up = [n for n in range(1, most + 1) if not _SEARCH.small < n < best - _SEARCH.below]
        return up + up[-2::-1]

    def _best(self, count: int) -> list[State]:
        least = nlargest(count, self.scores.values())[-1]
        ranked = sorted((-score, state) for state, score in self.scores.items() if score >= least)
        return [state for _, state in ranked[:count]]

    def _sweep(self, sizes: Iterable[int], width: int) -> bool:
        """Expand the best models of each of these sizes, and tell whether any of them was new."""
        before = len(self.expanded)
        for size, strong in product(sizes, (True, False)):
            best = nsmallest(width, self.beams[size, strong].values())
            due = (state for _, state in best if state not in self.expanded and self._spent() < 1)
            self._expand(due, _SEARCH.added)
            self.report(min(self._spent(), 1))
        return len(self.expanded) > before

    def _spent(self) -> float:
        return max(len(self.expanded) / self.effort["expansions"], self.work / self.effort["work"])

    def _priors(self, counter: TermCounter) -> tuple[Floats, Places]:
        """Return the log prior with each term added, and the terms that need no other."""
        active = np.zeros(self.named, dtype=np.intp)
        active[list(counter.active)] = 1
        kinds = self.kinds + (active.take(self.firsts) + active.take(self.seconds)) * self.is_pair
        kinds[self.triple_places[active[self.triples].all(axis=0)]] = STRONG_TRIPLE
        by_kind = _priors_with_more(counter.counts, self.factors, self.pool.runs, self.squares)
        priors = by_kind.take(kinds)
        for factor in counter.interactions.keys() - counter.active:
            priors[factor] = self._log_prior(counter.toggled((factor,)))
        return priors, _NEEDS_NO_OTHER.take(kinds).nonzero()[0]

    def _terms(self, state: State) -> list[Term]:
        return self.settled + [self.pool.terms[place] for place in state]

    def _log_prior(self, counts: Counts) -> float:
        return log_prior(counts, self.factors, self.pool.runs, self.squares)

    def _exchange_aliases(self, state: State) -> None:
        """Score the models that have an alias in place of one term, and so fit just as well."""
        for place in state:
            aliases = self.pool.aliases(place)
            if aliases == [place]:
                continue
            rest = tuple(other for other in state if other != place)
            counter = TermCounter(self._terms(rest), self.factors)
            for other in aliases:
                if (found := tuple(sorted((*rest, other)))) not in self.scores:
                    self._score(found, counter.toggled(self.pool.terms[other]), *self.fits[state])

    def _score(self, state: State, counts: Counts, evidence: float, unexplained: float) -> None:
        self.scores[state] = score = round(self._log_prior(counts) + evidence, 6)
        self.fits[state] = evidence, unexplained
        beam, fit = self.beams[len(state), not (counts[ORPHAN] or counts[WEAK])], round(evidence, 5)
        if fit not in beam or (-score, state) < beam[fit]:
            beam[fit] = -score, state
