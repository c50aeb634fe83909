"""What every construction offers, whatever its family."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple, Protocol

from qcdesigns._maths.aliasing import ThreeFactorSets
from qcdesigns._maths.arrays import Ints, Matrix


class Shortcuts(NamedTuple):
    """What a construction guarantees. Each fact spares a scan of the matrix."""

    typical_runs: Callable[[], Sequence[int]] | None = None
    """Gives runs from which the distances to all runs are distributed as those between all."""
    complete_words: bool = False
    """Every aliasing index is 0 or 1."""
    half_aliased_triples: Callable[[], int] | None = None
    """Counts the aliased sets of three factors, where all of them have index 1/2."""
    complete_word_of_four: bool = False
    """Some four factors have a constant product."""
    triples: Callable[[], tuple[ThreeFactorSets, Fraction]] | None = None
    """Gives what `three_factor_scan` would."""
    distances: Callable[[], Ints] | None = None
    """Gives what `distance_counts` would."""
    ceiling_of_four: Callable[[], int] | None = None
    """Gives a value that |J| exceeds in no set of three or four factors."""


class Recipe(Protocol):
    """What determines the matrix of a design."""

    @property
    def runs(self) -> int: ...

    @property
    def factors(self) -> int: ...

    @property
    def shortcuts(self) -> Shortcuts: ...

    def matrix(self) -> Matrix: ...

    def __hash__(self) -> int: ...
