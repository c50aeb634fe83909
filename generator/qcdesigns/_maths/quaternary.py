"""QC designs: Gray columns of quaternary linear codes, their fractions and their lifts.

The second Gray column of g is the first Gray column of -g. So a factor is named by an element of
the group: the generator column whose first Gray column it is.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qcdesigns._maths.arrays import Ints, Matrix
from qcdesigns._maths.group import Group
from qcdesigns._maths.recipe import Shortcuts

GRAY = np.array([[1, 1], [1, -1], [-1, -1], [-1, 1]], dtype=np.int8)
"""The Gray map, equation (3)."""


@dataclass(frozen=True)
class QCRecipe:
    """What determines the matrix of a QC design.

    Each of `columns` gives two factors. The `singles` come last and give their first Gray column
    only. Each of the `branches` names one of all these and halves the design: it keeps the runs in
    which that column's first factor is +1, and drops that factor.
    """

    group: Group
    columns: tuple[int, ...]
    singles: tuple[int, ...] = ()
    branches: tuple[int, ...] = ()

    @classmethod
    def arranged(
        cls,
        group: Group,
        columns: Iterable[int],
        singles: Iterable[int] = (),
        branches: Iterable[int] = (),
    ) -> "QCRecipe":
        """The recipe with its columns sorted by last entry first.

        Neighbouring runs then share long stretches, which makes the files several times smaller.
        """

        def ordered(given: Iterable[int]) -> tuple[int, ...]:
            elements = np.fromiter(given, dtype=np.int64)
            return tuple(elements[np.lexsort(group.vectors(elements).T)].tolist())

        return cls(group, ordered(columns), ordered(singles), ordered(branches))

    @classmethod
    def of_factors(
        cls, group: Group, factors: Sequence[int] | Ints, branches: Sequence[int] | Ints = ()
    ) -> "QCRecipe":
        """The arranged recipe of a set of `elements`, with as many as possible paired."""
        held = np.zeros(group.order, dtype=np.bool_)
        held[list(factors)] = True
        seconds = held[group.negate(group.omega)]
        held[list(branches)] = True
        columns = group.omega[held[group.omega] & seconds]
        held[columns] = held[group.negate(columns)] = False
        return cls.arranged(group, columns, np.flatnonzero(held), branches)

    @property
    def linear(self) -> bool:
        """Whether the design is Z4-linear as in the paper: whole, with at most one single."""
        return not self.branches and len(self.singles) < 2

    @property
    def narrow(self) -> bool:
        """Whether it is Z4-linear or a half fraction of such a design."""
        return len(self.branches) < 2 and len(self.singles) < 2

    @property
    def runs(self) -> int:
        return self.group.order >> len(self.branches)

    @property
    def factors(self) -> int:
        return 2 * len(self.columns) + len(self.singles) - len(self.branches)

    @property
    def generator(self) -> tuple[int, ...]:
        return self.columns + self.singles

    @property
    def complement(self) -> Ints:
        """The paper's S-bar: Omega without the columns that give two factors."""
        return self.group.omega_without(self.columns)

    @cached_property
    def elements(self) -> Ints:
        """The element that names each factor, in the order of the matrix."""
        columns = np.array(self.columns, dtype=np.int64)
        pairs = np.column_stack([columns, self.group.negate(columns)]).ravel()
        return np.delete(np.append(pairs, np.array(self.singles, dtype=np.int64)), self._held)

    @property
    def _held(self) -> list[int]:
        """The places of the branching factors before they are dropped."""
        places = map(self.generator.index, self.branches)
        return [place + min(place, len(self.columns)) for place in places]

    @property
    def _kept(self) -> Ints:
        """The runs u of the whole code in which every branching factor is +1."""
        return np.flatnonzero((GRAY[self.group.codewords(self.branches), 0] == 1).all(axis=1))

    @property
    def shortcuts(self) -> Shortcuts:
        # Two columns with the same odd entries give four factors whose product is constant.
        whole = [column for column in self.columns if column not in self.branches]
        return Shortcuts(
            typical_runs=self.typical_runs,
            half_aliased_triples=None if self.branches else self.partly_aliased_triples,
            complete_word_of_four=len({c & self.group.odd_bits for c in whole}) < len(whole),
        )

    def matrix(self) -> Matrix:
        code = self.group.codewords(self.generator)
        matrix = GRAY.view(np.int16).ravel().take(code).view(np.int8)
        paired = 2 * len(self.columns)
        if self.singles:
            matrix = np.hstack([matrix[:, :paired], matrix[:, paired::2]])
        if self.branches:
            matrix = np.delete(matrix[self._kept], self._held, axis=1)
        return np.ascontiguousarray(matrix)

    def typical_runs(self) -> list[int]:
        """List one run of each class, within which the distances to all runs are alike.

        A Z4-linear design is one class. In any other, take two runs u whose odd entries stand in
        the same places. Adding their difference changes only the signs of some factors, and of no
        branching one, so it maps the design onto itself. These classes are cosets, of one size.
        """
        if self.linear:
            return [0]
        return list(np.unique(self._kept & self.group.odd_bits, return_index=True)[1].tolist())

    def partly_aliased_triples(self) -> int:
        """The sets of three factors with aliasing index 1/2, in a design that is not halved.

        Three factors are aliased exactly when they come from columns with g +- h +- k = 0
        (equation A.2), and then each choice of their Gray columns has index 1/2.
        """
        columns, weights = np.unique(self.group.normalise(self.elements), return_counts=True)
        columns = columns.astype(np.min_scalar_type(self.group.order))  # for speed
        factors_of = np.zeros(self.group.order, dtype=np.int32)
        negatives = self.group.negate(columns)
        factors_of[columns] = factors_of[negatives] = weights
        sums = (self.group.add(columns[:, None], h) for h in (columns, negatives))
        return sum(int(weights @ (factors_of.take(own) @ weights)) for own in sums) // 6

    def without(self, factor: int) -> "QCRecipe":
        return QCRecipe.of_factors(self.group, np.delete(self.elements, factor), self.branches)

    def halved(self, factor: int, level: int) -> "QCRecipe":
        """The runs with the factor at this level, without it; up to order and level coding.

        A run of that half is moved to the origin, where every factor is +1. That exchanges the
        two Gray columns of each generator column that is odd in that run.
        """
        elements = np.array([*self.branches, *self.elements])
        count = len(self.branches)
        code = self.group.codewords(elements[[*range(count), count + factor]])
        origin = int(np.argmax((GRAY[code, 0] == [*[1] * count, level]).all(axis=1)))
        odd = np.bitwise_count(elements & origin & self.group.odd_bits) % 2 == 1
        moved = np.where(odd, self.group.negate(elements), elements)
        branches = [*moved[:count], moved[count + factor]]
        return QCRecipe.of_factors(self.group, np.delete(moved[count:], factor), branches)

    def lift(self) -> "QCRecipe | None":
        """The design in twice the runs with `runs` more factors. Needs k2 >= 1.

        Entry k1 + 1 becomes quaternary and the columns that are odd there are added. A fraction
        takes a share of them, and has no lift if `_share_of` finds none.
        """
        group = Group(self.group.k1 + 1, self.group.k2 - 1)
        kept, branches = (
            group.elements(self.group.vectors(part)) for part in (self.elements, self.branches)
        )
        odd_there = group.omega[group.vectors(group.omega)[:, self.group.k1] % 2 == 1]
        added = _share_of(group, odd_there, kept, branches) if self.branches else odd_there
        if 2 * len(added) != self.runs:
            return None
        factors = np.concatenate([kept, added, group.negate(added)])
        return QCRecipe.of_factors(group, factors, branches)


def _share_of(group: Group, added: Ints, kept: Ints, branches: Ints) -> Ints:
    """Of the columns that differ by a sum of branches, and so are not orthogonal, one each.

    A kept factor c with the odd entries of a branch b would complete a word of length three with t
    and t + c - b. So the choice is closed under adding each such c, which rules out t + c - b.
    """
    sums = np.zeros(1, dtype=np.int64)
    for branch in branches.tolist():
        sums = np.concatenate([sums, group.add(sums, branch)])
    alike = kept[np.isin(kept & group.odd_bits, sums & group.odd_bits)]
    subgroup = np.zeros(1, dtype=np.int64)
    for element in (*group.add(branches, branches), *alike):
        if element not in subgroup:  # twice the element is in it already
            subgroup = np.union1d(subgroup, group.add(subgroup, element))
    side = np.zeros(group.order, dtype=np.int8)
    for column in added.tolist():
        if not side[column]:
            coset = group.add(subgroup, column)
            side[group.normalise(coset)] = 1
            side[group.normalise(group.add(coset[:, None], sums[1:]))] = -1
    chosen: Ints = added[side[added] > 0]
    return chosen
