"""Array and number types, and the bit-packed form of a design's columns."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.int8]
"""A design: one row per run, one column per factor, entries 1 and -1."""
Ints = NDArray[np.int64]
Bits = NDArray[np.uint64]
Exact = int | Fraction
Pattern = tuple[Exact, ...]
"""A wordlength pattern: index k holds A_k."""


def exact(numerator: int, denominator: int) -> Exact:
    """The quotient, as an int when it is whole."""
    whole, remainder = divmod(numerator, denominator)
    return Fraction(numerator, denominator) if remainder else whole


def pack_columns(flags: NDArray[np.bool_]) -> Bits:
    """One row of 64-bit words for each column of `flags`, padded with zero bits."""
    runs, factors = flags.shape
    padded = np.zeros((factors, -(-runs // 64) * 64), dtype=np.bool_)
    padded[:, :runs] = flags.T
    return np.packbits(padded, axis=1).view(np.uint64)
