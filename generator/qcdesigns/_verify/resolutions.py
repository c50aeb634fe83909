"""The fraction in a resolution, on which an orthogonal array's place in the catalog rests."""

from fractions import Fraction
from itertools import combinations
from math import comb

import numpy as np
from numpy.typing import NDArray

_WORK = 1 << 29  # multiplications for one design


def has_resolution(matrix: NDArray[np.float32], resolution: Fraction) -> bool:
    """Whether the strongest aliasing is what the resolution says.

    Where the sets are too many, only whether those of the last few factors stay within it. The
    columns are orthogonal, so a sum over all runs is twice that over the half in which the product
    of the other factors is 1.
    """
    (runs, factors), length = matrix.shape, int(resolution)
    claimed: Fraction = (length + 1 - resolution) * runs
    whole = comb(factors, length) * runs * length <= _WORK
    largest = work = 0
    for rest in combinations(range(factors - 1, 1, -1), length - 2):
        half = matrix[matrix[:, rest].prod(axis=1) > 0, : rest[-1]]
        sums = half.T @ half
        np.fill_diagonal(sums, 0)
        largest = max(largest, 2 * int(max(sums.max(), -sums.min())))
        work += runs * sums.size
        if work > _WORK and not whole:
            return bool(largest <= claimed)
    return bool(largest == claimed)
