"""The paper's definitions, written plainly. Every fast path is tested against them."""

from fractions import Fraction
from itertools import combinations, product

import numpy as np

GRAY = {0: (1, 1), 1: (1, -1), 2: (-1, -1), 3: (-1, 1)}


def indices(matrix, size):
    """The aliasing index of every set of `size` columns."""
    matrix = np.asarray(matrix, dtype=int)
    return [
        Fraction(abs(int(matrix[:, list(columns)].prod(axis=1).sum())), len(matrix))
        for columns in combinations(range(matrix.shape[1]), size)
    ]


def pattern(matrix):
    return tuple(sum(rho**2 for rho in indices(matrix, k)) for k in range(len(matrix[0]) + 1))


def resolution(matrix):
    for size in range(1, len(matrix[0]) + 1):
        if largest := max(indices(matrix, size)):
            return size + 1 - largest
    return None


def projectivity(matrix):
    factors = len(matrix[0])
    for size in range(1, factors + 1):
        for columns in combinations(range(factors), size):
            if len({run.tobytes() for run in matrix[:, list(columns)]}) < 2**size:
                return size - 1
    return factors


def three_factor_sets(matrix):
    found = indices(matrix, 3)
    return found.count(1), sum(0 < rho < 1 for rho in found), found.count(0)


def runs_of(k1, k2):
    return list(product(*[range(4)] * k1, *[range(2)] * k2))


def omega(k1, k2):
    vectors = product(*[range(4)] * k1, *[(0, 2)] * k2)
    return [g for g in vectors if next((entry for entry in g if entry % 2), 0) == 1]


def gray_image(k1, k2, columns):
    """Equations (2) and (3)."""
    rows = [[x for g in columns for x in GRAY[int(np.dot(u, g)) % 4]] for u in runs_of(k1, k2)]
    return np.array(rows, dtype=int)


def column_row_sums(k1, k2):
    """What each column of Omega adds to the row sums, and its first factor alone."""
    image = gray_image(k1, k2, omega(k1, k2)).astype(np.int8)
    return (image[:, ::2] + image[:, 1::2]).T, image[:, ::2].T


def all_subset_sums(rows):
    """The sum and the size of every subset of the rows."""
    sums, sizes = np.zeros((1, rows.shape[1]), dtype=np.int8), np.zeros(1, dtype=int)
    for row in rows:
        sums, sizes = np.concatenate([sums, sums + row]), np.concatenate([sizes, sizes + 1])
    return sums, sizes


def least_by_moments(row_sums):
    """Of many designs' row sums, those that minimise m_3, m_4, ... in turn, sorted."""
    for power in range(3, 12):
        table = np.arange(-128, 128, dtype=np.int64) ** power
        moments = sum(table[column.astype(np.intp) + 128] for column in row_sums.T)
        # Wrapped sums still give true differences, which are small among near ties.
        row_sums = row_sums[moments - moments[0] == (moments - moments[0]).min()]
    return {tuple(sorted(sums)) for sums in row_sums.tolist()}
