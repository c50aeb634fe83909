"""Aliases are terms whose columns span the same space, so that the runs cannot tell them apart.

Each term gets a key that it shares with its aliases, and with no other term:

- A term of one column that takes two values has a bit for each run, set where the run differs from
  the first. Centre runs are left out. The key of a product of such columns is the exclusive or of
  their keys, so the aliases among two-level factors are found without forming any column.
- Any other term has a negative key, made from the length of an arbitrary vector's projection on the
  term's columns.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import reduce
from itertools import combinations
from operator import xor

import numpy as np

from qcdesigns._analysis.model.least_squares import irrational_weight, orthonormal
from qcdesigns._analysis.model.plan import Plan
from qcdesigns._analysis.model.terms import Columns, Term, in_order, term_columns
from qcdesigns._common import constants
from qcdesigns._maths.arrays import Ints, pack_columns

_MOST_ACTIVE = constants("findings").most_names


class Aliases:
    """This is an index of the main effects, squares and two-factor interactions by their keys."""

    def __init__(self, plan: Plan, runs: Ints, squares: Sequence[Term]) -> None:
        """Only the plan's `runs` count."""
        self._factors, self._centre = plan.at(runs), plan.centre[runs]
        self._probe = np.sin(1e3 * irrational_weight(range(len(runs))))
        self._keys: dict[Term, int] = {}
        places, corners = range(len(plan.factors)), ~self._centre
        self._bits = {f: _bits_of(self._factors[f][corners]) for f in places if plan.two_level[f]}
        self._having: dict[int, list[int]] = defaultdict(list)
        """These are the two-level factors of each key."""
        for factor, key in self._bits.items():
            self._having[key].append(factor)
        self._others: dict[int, list[Term]] = defaultdict(list)
        """These are the terms of each key that hold a factor of more levels."""
        several = [f for f in places if f not in self._bits]
        further = {tuple(sorted({one, two})) for one in several for two in places}
        for term in (*further, *squares):
            self._others[self.key(term)].append(term)

    def key(self, term: Term) -> int:
        """Return the number that the term shares with its aliases."""
        if all(factor in self._bits for factor in term):
            return reduce(xor, (self._bits[factor] for factor in term))
        if term not in self._keys:
            self._keys[term] = self._key_of_columns(term_columns(self._factors, term))
        return self._keys[term]

    def of(self, term: Term, active: Collection[int]) -> list[Term]:
        """List the term's aliases, the shortest first, and of those the ones with active factors.

        They are main effects, squares and pairs. A term of three or more factors also gets the
        triples of two-level factors of which one is active.
        """
        key = self.key(term)
        found = self._indexed(key)
        for third in sorted(active)[:_MOST_ACTIVE] if len(term) > 2 else ():
            pairs = self._pairs(key ^ self._bits[third]) if third in self._bits else []
            found += in_order((*pair, third) for pair in pairs if third not in pair)
        others = set(found) - {term}
        return sorted(others, key=lambda t: (len(t), sum(f not in active for f in t), t))

    def visible_triples(self, factors: Collection[int]) -> list[Term]:
        """List the triples of two-level factors whose only alias, if any, is a pair of others.

        A triple with a factor of more levels can mimic many terms without being an alias of any.
        """

        def visible(triple: Term) -> bool:
            aliases = self._indexed(key := self.key(triple))
            apart = all(len(alias) == 2 and {*alias}.isdisjoint(triple) for alias in aliases)
            return bool(key) and len(aliases) < 2 and apart

        return list(filter(visible, combinations(sorted(self._bits.keys() & factors), 3)))

    def mimicked_by(self, factors: Sequence[int], most: int) -> list[Term]:
        """List the pairs whose column is half a signed sum of four of these factors' columns.

        The four then have a constant product, and in each run that half sum goes with the majority
        of any three. Only the `most` sets of four that stand closest in the list are tried.
        """
        keys = [self._bits[factor] for factor in factors if factor in self._bits]
        places = {key: place for place, key in enumerate(keys)}
        fours = sorted(
            (last - a, a, b, c)
            for a, b, c in combinations(range(len(keys)), 3)
            if (last := places.get(keys[a] ^ keys[b] ^ keys[c], 0)) > c
        )
        sums = (key for _, *three in fours[:most] for key in _majorities(*(keys[i] for i in three)))
        return [pair for key in dict.fromkeys(sums) for pair in self._pairs(key)]

    def _indexed(self, key: int) -> list[Term]:
        mains = ((factor,) for factor in self._having.get(key, ()))
        return [*mains, *self._pairs(key), *self._others.get(key, ())]

    def _pairs(self, key: int) -> list[Term]:
        return [
            (one, two)
            for one, part in self._bits.items()
            for two in self._having.get(key ^ part, ())
            if one < two
        ]

    def _key_of_columns(self, columns: Columns) -> int:
        corners, centre = columns[~self._centre], columns[self._centre]
        if columns.shape[1] == 1 and len(np.unique(corners)) < 3 and len(np.unique(centre)) < 2:
            return _bits_of(corners)
        projection = self._probe @ orthonormal(columns - columns.mean(axis=0))
        return -round(1e8 * float(np.linalg.norm(projection)))


def _majorities(a: int, b: int, c: int) -> list[int]:
    """Return the keys of the majority of three columns, as they are and with each one negated."""
    signed = (a, b, c), (~a, b, c), (a, ~b, c), (a, b, ~c)
    return [x & y | x & z | y & z for x, y, z in signed]


def _bits_of(column: Columns) -> int:
    return int.from_bytes(pack_columns(column != column[:1]).tobytes(), "little")
