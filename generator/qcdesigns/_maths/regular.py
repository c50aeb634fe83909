"""Regular designs, and the complementary reduction of their minimum aberration problem."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qcdesigns._maths.arrays import Matrix
from qcdesigns._maths.recipe import Shortcuts


@dataclass(frozen=True)
class RegularRecipe:
    """A regular design by Yates numbers: column 5 is the product of basic columns 1 and 4.

    The first run has every factor at +1, and basic column 1 changes slowest.
    """

    runs: int
    columns: tuple[int, ...]

    @property
    def factors(self) -> int:
        return len(self.columns)

    @property
    def shortcuts(self) -> Shortcuts:
        return Shortcuts(typical_runs=lambda: [0], complete_words=True)

    def matrix(self) -> Matrix:
        columns = np.array(self.columns, dtype=np.int64)
        matrix = np.ones((1, len(columns)), dtype=np.int8)
        for bit in reversed(range(self.runs.bit_length() - 1)):
            signs = (1 - 2 * ((columns >> bit) & 1)).astype(np.int8)
            matrix = np.concatenate([matrix, matrix * signs])
        return matrix

    def generators(self) -> dict[int, list[int]]:
        """For each factor that is a product of earlier ones, those basic factors; all from 0."""
        basic: dict[int, list[int]] = {0: []}
        products = {}
        for factor, column in enumerate(self.columns):
            if column in basic:
                products[factor] = basic[column]
            else:
                basic |= {other ^ column: [*word, factor] for other, word in basic.items()}
        return products

    def without(self, factor: int) -> "RegularRecipe":
        return RegularRecipe(self.runs, self.columns[:factor] + self.columns[factor + 1 :])

    def halved(self, factor: int, level: int) -> "RegularRecipe":
        """The runs with the factor at one level, without it. Both halves are the same design."""
        held = self.columns[factor]
        low = (held & -held) - 1  # the bits below the basic column that is eliminated
        columns = (c ^ held if c & low + 1 else c for c in self.without(factor).columns)
        return RegularRecipe(self.runs // 2, tuple(c & low | c >> 1 & ~low for c in columns))

    def lift(self) -> "RegularRecipe":
        """The design in twice the runs with Yates columns `runs` to 2 `runs` - 1 added."""
        return RegularRecipe(2 * self.runs, (*self.columns, *range(self.runs, 2 * self.runs)))

    def lift_to(self, runs: int) -> "RegularRecipe":
        return self if self.runs == runs else self.lift().lift_to(runs)


def reduced_size(runs: int, factors: int) -> tuple[int, int]:
    """The size at which the complementary reduction ends.

    With at least N/2 factors, a regular minimum aberration design in N runs is the lift of one
    with N/2 fewer factors in N/2 runs.
    """
    while runs > 1 and factors >= runs // 2:
        runs //= 2
        factors -= runs
    return runs, factors


def independent_columns(runs: int, factors: int) -> RegularRecipe:
    """The design without words, for at most log2(runs) factors."""
    return RegularRecipe(runs, tuple(1 << bit for bit in range(factors)))


def regular_recipe_of(matrix: Matrix) -> RegularRecipe | None:
    """The regular design that an orthogonal array with distinct runs is, up to the order of its
    runs and factors and the coding of its levels. None if it is not regular.
    """
    changes = np.packbits(matrix != matrix[0], axis=0)
    columns = [int.from_bytes(column.tobytes()) for column in changes.T]
    products = {0}
    for column in columns:
        if column not in products:
            products |= {product ^ column for product in products}
        if len(products) > len(matrix):
            return None
    distinct = len(np.unique(matrix, axis=0)) == len(matrix) == len(products)
    return RegularRecipe(len(matrix), in_own_basis(columns)) if distinct else None


def in_own_basis(columns: Sequence[int]) -> tuple[int, ...]:
    """The same regular design with its first independent columns as 1, 2, 4, ..."""
    coordinates = {0: 0}
    for column in columns:
        if column not in coordinates:
            unit = len(coordinates)
            coordinates |= {x ^ column: image | unit for x, image in coordinates.items()}
    return tuple(sorted(coordinates[column] for column in columns))
