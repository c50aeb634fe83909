"""QC designs: Gray images of quaternary linear codes, their half fractions and their lifts."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from qcdesigns._maths.arrays import Ints, Matrix
from qcdesigns._maths.group import Group

GRAY = np.array([[1, 1], [1, -1], [-1, -1], [-1, 1]], dtype=np.int8)
"""The Gray map, equation (3)."""


@dataclass(frozen=True)
class QCRecipe:
    """What determines the matrix of a QC design.

    Each of `columns` gives two factors. `odd` comes last and gives its first Gray column only.
    If `branch` names one of these columns, the design is a half fraction: the runs in which that
    column's first factor is +1, without that factor.
    """

    group: Group
    columns: tuple[int, ...]
    odd: int | None = None
    branch: int | None = None

    @classmethod
    def arranged(
        cls, group: Group, columns: Iterable[int], odd: int | None = None, branch: int | None = None
    ) -> "QCRecipe":
        """The recipe with its columns sorted by last entry first.

        Neighbouring runs then share long stretches, which makes the files several times smaller.
        """
        elements = np.fromiter(columns, dtype=np.int64)
        order = np.lexsort(group.vectors(elements).T)
        return cls(group, tuple(elements[order].tolist()), odd, branch)

    @property
    def linear(self) -> bool:
        """Whether the design is Z4-linear, that is, not a half fraction."""
        return self.branch is None

    @property
    def runs(self) -> int:
        return self.group.order if self.linear else self.group.order // 2

    @property
    def factors(self) -> int:
        return 2 * len(self.columns) + (self.odd is not None) - (not self.linear)

    @property
    def generator(self) -> tuple[int, ...]:
        return self.columns if self.odd is None else (*self.columns, self.odd)

    @property
    def complement(self) -> Ints:
        """The paper's S-bar: Omega without the columns that give two factors."""
        return np.setdiff1d(self.group.omega, self.columns)

    def matrix(self) -> Matrix:
        code = self.group.codewords(self.generator)
        matrix = GRAY.view(np.int16).ravel().take(code).view(np.int8)
        if self.odd is not None:
            matrix = matrix[:, :-1]
        if self.branch is not None:
            factor = 2 * self.generator.index(self.branch)
            matrix = np.delete(matrix[matrix[:, factor] == 1], factor, axis=1)
        return np.ascontiguousarray(matrix)

    def partly_aliased_triples(self) -> int:
        """The sets of three factors with aliasing index 1/2, in a Z4-linear design.

        Three factors are aliased exactly when they come from columns with g +- h +- k = 0
        (equation A.2), and then each choice of their Gray columns has index 1/2.
        """
        factors_of = np.zeros(self.group.order, dtype=np.int64)
        columns = np.array(self.generator, dtype=np.int64)
        weights = np.full(len(columns), 2)
        weights[len(self.columns) :] = 1
        negatives = self.group.negate(columns)
        factors_of[columns] = factors_of[negatives] = weights
        thirds = sum(factors_of[self.group.add(columns[:, None], h)] for h in (columns, negatives))
        return int(weights @ thirds @ weights) // 6

    def lift(self) -> "QCRecipe":
        """The design in twice the runs with `runs` more factors. Needs k2 >= 1.

        Entry k1 + 1 becomes quaternary and the columns that are odd there are added. A half
        fraction has room for one of each two such columns that differ by the branching column.
        """
        group = Group(self.group.k1 + 1, self.group.k2 - 1)

        def embed(element: int | None) -> int | None:
            return None if element is None else int(group.elements(self.group.vectors([element]))[0])

        added = group.omega[group.vectors(group.omega)[:, self.group.k1] % 2 == 1]
        branch = embed(self.branch)
        if branch is not None:
            position = int(np.flatnonzero(group.vectors([branch])[0] % 2)[0])
            added = added[group.vectors(added)[:, position] % 2 == 0]
        kept = group.elements(self.group.vectors(self.columns))
        return QCRecipe.arranged(group, np.concatenate([kept, added]), embed(self.odd), branch)
