"""Every figure of a constructed design, each by the fastest route that its recipe allows."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from qcdesigns._maths.aliasing import (
    Resolution,
    ThreeFactorSets,
    generalized_resolution,
    largest_j,
    largest_j_of_four,
    resolution_by_scan,
    three_factor_scan,
)
from qcdesigns._maths.arrays import Exact, Ints, Matrix, Pattern
from qcdesigns._maths.pattern import (
    distance_counts,
    distances_from,
    macwilliams,
    shortest_word,
)
from qcdesigns._maths.projectivity import Projectivity, projectivity
from qcdesigns._maths.recipe import Recipe

_PATIENT_RUNS = 128  # beyond, the catalog has too many designs for a long look at projectivity
_FIRST_FACTORS = (16, 48)
"""The strongest aliasing of a design often shows among so many of its first factors."""


@dataclass(frozen=True)
class Measures:
    """The figures of a recipe whose design is an orthogonal array, computed on first use."""

    recipe: Recipe

    @cached_property
    def matrix(self) -> Matrix:
        matrix = self.recipe.matrix()
        matrix.flags.writeable = False
        return matrix

    @cached_property
    def distances(self) -> Ints:
        """As `distance_counts` gives them."""
        shortcuts = self.recipe.shortcuts
        if shortcuts.typical_runs:
            runs = shortcuts.typical_runs()
            return distances_from(self.matrix, runs) * (self.recipe.runs // len(runs))
        return shortcuts.distances() if shortcuts.distances else distance_counts(self.matrix)

    @cached_property
    def pattern(self) -> Pattern:
        return macwilliams(self.distances)

    @cached_property
    def triples(self) -> tuple[ThreeFactorSets, Fraction]:
        """As `three_factor_scan` gives them."""
        factors, shortcuts = self.recipe.factors, self.recipe.shortcuts
        if not any(self.pattern[3:4]):
            return ThreeFactorSets.among(factors, 0, 0), Fraction(0)
        if shortcuts.complete_words:
            return ThreeFactorSets.among(factors, int(self.pattern[3]), 0), Fraction(1)
        if shortcuts.half_aliased_triples is not None:
            partly = shortcuts.half_aliased_triples()
            return ThreeFactorSets.among(factors, 0, partly), Fraction(1, 2)
        return shortcuts.triples() if shortcuts.triples else three_factor_scan(self.matrix)

    @property
    def three_factor_sets(self) -> ThreeFactorSets:
        return self.triples[0]

    @cached_property
    def resolution(self) -> Resolution:
        length = shortest_word(self.pattern)
        if length == 3:
            return Resolution(4 - self.triples[1], exact=True)
        if length is not None and self.recipe.shortcuts.complete_words:
            return Resolution(Fraction(length), exact=True)
        ceiling = self.recipe.shortcuts.ceiling_of_four
        if length == 4 and ceiling and (largest := largest_j_of_four(self.matrix, ceiling())):
            return Resolution(5 - Fraction(largest, self.recipe.runs), exact=True)
        return generalized_resolution(self.matrix, self.pattern)

    @property
    def listed_resolution(self) -> Fraction:
        """A number even where nothing is aliased: then one more than the factors."""
        return self.resolution.value or Fraction(self.recipe.factors + 1)

    def resolution_ceilings(self) -> Iterator[Fraction]:
        """Values that the resolution does not exceed, the cheapest to find first.

        The last is the resolution itself, if that can be found exactly.
        """
        runs, factors, shortcuts = self.recipe.runs, self.recipe.factors, self.recipe.shortcuts
        if 2 * factors > runs:  # by Rao's bound, some three factors are aliased
            if shortcuts.complete_words:
                yield Fraction(3)
            yield Fraction(7, 2) if shortcuts.half_aliased_triples else 4 - Fraction(1, runs)
        elif shortcuts.complete_word_of_four or (
            shortcuts.complete_words and factors * (factors + 1) >= 2 * runs  # likewise some four
        ):
            yield Fraction(4)
        for count in (count for count in _FIRST_FACTORS if count < factors):
            if ceiling := resolution_by_scan(self.matrix[:, :count]):
                yield ceiling
        if self.resolution.exact:
            yield self.listed_resolution

    def resolution_exceeds(self, value: Exact) -> bool:
        """Often settled by the sets that hold the last factor, which spares the scan of all."""
        if shortest_word(self.pattern) == 3:
            columns = self.matrix.astype(np.float32)
            largest = np.abs((columns * columns[:, -1:]).T @ columns).max()
            if 4 - Fraction(int(largest), len(columns)) <= value:
                return False
        return (self.resolution.value or value) > value

    @cached_property
    def projectivity(self) -> Projectivity:
        if 3 < (self.resolution.value or 0) < 4 and self.recipe.shortcuts.complete_word_of_four:
            return Projectivity(3, exact=True)
        known, brief = self._guaranteed_projectivity(), self.recipe.runs > _PATIENT_RUNS
        absent = [
            k for k in range(self.recipe.runs.bit_length()) if not any(self.pattern[k : k + 1])
        ]
        return projectivity(self.matrix, self.resolution, known, absent=absent, brief=brief)

    def _guaranteed_projectivity(self) -> int:
        """With r the shortest word's length, each cell of r + 1 factors holds a share of N plus or
        minus their r + 2 values of J. So none is empty if those add up to less than N.
        """
        length, runs = shortest_word(self.pattern), self.recipe.runs
        if length is None or length == self.recipe.factors or not self.resolution.exact:
            return 0
        room = runs - (length + 1) * runs * (length + 1 - self.listed_resolution)
        if room <= 0 or not self.pattern[length + 1]:
            return length + 1 if room > 0 else 0
        if length > 3:
            largest = largest_j(self.matrix, length + 1)
        elif (
            not (ceiling := self.recipe.shortcuts.ceiling_of_four) or (largest := ceiling()) >= room
        ):
            largest = largest_j_of_four(self.matrix, int(room))
        return length + 1 if (largest or runs) < room else 0

    @cached_property
    def distinct_runs(self) -> int:
        return count_distinct_runs(self.matrix)


def count_distinct_runs(matrix: Matrix) -> int:
    return len({row.tobytes() for row in np.packbits(matrix > 0, axis=1)})
