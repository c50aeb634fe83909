"""The exact wordlength pattern, by the MacWilliams transform of the distances between runs."""

from collections.abc import Sequence
from operator import add

import numpy as np

from qcdesigns._maths.arrays import Ints, Matrix, Pattern, exact, pack_columns

_BLOCK_RUNS = 256


def wordlength_pattern(matrix: Matrix) -> Pattern:
    """A_0, ..., A_q of equation (1), for any two-level design."""
    return macwilliams(distance_counts(matrix))


def linear_pattern(matrix: Matrix) -> Pattern:
    """The pattern of a regular or Z4-linear design, from its row sums: equations (8) and (15)."""
    return macwilliams(distances_from(matrix, [0]))


def distances_from(matrix: Matrix, runs: Sequence[int]) -> Ints:
    """Count, for each d, the pairs of one of these runs and any run that differ in d factors."""
    words = pack_columns(matrix.T < 0).T.copy()
    distances = np.bitwise_count(words[:, runs, None] ^ words[:, None]).sum(axis=0, dtype=np.int32)
    return np.bincount(distances.ravel(), minlength=matrix.shape[1] + 1)


def distance_counts(matrix: Matrix) -> Ints:
    """For each d, the number of ordered pairs of runs that differ in d factors.

    Only the blocks of the Gram matrix on and below its diagonal are formed. Its entries are
    whole numbers of at most q, which float32 holds exactly up to 2^24.
    """
    runs, factors = matrix.shape
    rows = matrix.astype(np.float32) if factors < 1 << 23 else matrix.astype(np.float64)
    counts = np.zeros(2 * factors + 1, dtype=np.int64)
    for start in range(0, runs, _BLOCK_RUNS):
        block = rows[start : start + _BLOCK_RUNS]
        for weight, others in ((1, block), (2, rows[:start])):
            doubled = factors - block @ others.T
            counts += weight * np.bincount(doubled.astype(np.intp).ravel(), minlength=len(counts))
    return counts[::2]


def macwilliams(counts: Ints, terms: int | None = None) -> Pattern:
    """A_k as the mean of the Krawtchouk polynomial K_k over the distances: all, or the first terms.

    The three-term recurrence runs to q/2 only, because K_(q-k)(d) = (-1)^d K_k(d).
    """
    factors = len(counts) - 1
    half = factors // 2 if terms is None else min(factors // 2, terms)
    common = int(np.gcd.reduce(counts))
    sums = [[0] * (half + 1), [0] * (half + 1)]  # over even and over odd distances
    for distance in np.flatnonzero(counts).tolist():
        slope = factors - 2 * distance
        previous, current = 0, int(counts[distance]) // common
        values = [current]
        for k in range(half):
            previous, current = current, (slope * current - (factors - k + 1) * previous) // (k + 1)
            values.append(current)
        sums[distance % 2] = list(map(add, sums[distance % 2], values))
    low = [even + odd for even, odd in zip(*sums, strict=True)]
    high = [even - odd for even, odd in zip(*sums, strict=True)][: factors - half]
    return tuple(exact(total, low[0]) for total in (low + high[::-1])[:terms])


def shortest_word(pattern: Pattern) -> int | None:
    """The paper's r: the least k >= 1 with A_k > 0. None for a full factorial."""
    return next((k for k in range(1, len(pattern)) if pattern[k]), None)


def first_difference(first: Pattern, second: Pattern) -> int | None:
    """The least k at which two patterns differ."""
    return next((k for k, (a, b) in enumerate(zip(first, second, strict=True)) if a != b), None)
