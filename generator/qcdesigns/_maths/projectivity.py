"""Projectivity: the largest p such that every p factors hold a full 2^p factorial."""

from collections.abc import Container, Iterator
from functools import reduce
from itertools import combinations
from math import ceil, comb
from typing import NamedTuple

import numpy as np

from qcdesigns._maths.aliasing import Resolution, has_complete_word
from qcdesigns._maths.arrays import Bits, Matrix, pack_columns

MAX_TABLE_WORDS = 1 << 18
MAX_SCAN_WORDS = 1 << 27
_CROWDED, _GLANCE = 16, 1 << 22
"""A scan too long to finish can only find an empty cell. With _CROWDED runs to a cell none is empty
by chance, and those that structure empties come early. Such a scan stops after _GLANCE words."""
_BRIEF = 1 << 19
_WORDS_PER_STEP = 1 << 13  # the least that one pass of the loop is charged


class Projectivity(NamedTuple):
    """A projectivity; a lower bound unless `exact`."""

    value: int
    exact: bool


def projectivity(
    matrix: Matrix,
    resolution: Resolution,
    known: int = 0,
    *,
    absent: Container[int] = (),
    brief: bool = False,
) -> Projectivity:
    """From what is `known` or the resolution guarantees, try larger projections until one fails.

    At resolution R every projection onto fewer than R factors is complete: for the shortest
    word's length r, each of the 2^r cells holds (N +- J) / 2^r runs. If `brief`,
    any scan that is too long to finish is cut short, and what is `known` may stay a lower bound.
    No word has one of the lengths that are `absent`.
    """
    runs, factors = matrix.shape
    if resolution.value is None:
        return Projectivity(factors, exact=True)
    proved = max(ceil(resolution.value) - 1, known)
    if resolution.exact and resolution.value.denominator == 1:
        return Projectivity(proved, exact=True)
    levels = np.stack([pack_columns(matrix > 0), pack_columns(matrix < 0)], axis=1)
    while proved < factors and 2 << proved <= runs:
        if (
            not (brief and known)
            and proved + 1 not in absent
            and has_complete_word(matrix, proved + 1)
        ):
            break
        complete = _all_complete(levels, proved + 1, brief=brief)
        if not complete:
            return Projectivity(proved, exact=complete is not None)
        proved += 1
    return Projectivity(proved, exact=True)


def _all_complete(levels: Bits, size: int, *, brief: bool) -> bool | None:
    """Whether every projection onto `size` factors is complete; None if the limit comes first.

    `levels[factor, level]` is the set of runs with the factor at that level.
    """
    factors, _, words = levels.shape
    cells = np.full((words, 1, 1), ~np.uint64(0))  # word, cell, set of factors
    tabled = 0
    while tabled + 1 < size and comb(factors, tabled + 1) * words << size <= MAX_TABLE_WORDS:
        cells = np.concatenate(
            [_split(cells[..., : comb(f, tabled)], levels[f]) for f in range(tabled, factors)],
            axis=2,
        )
        tabled += 1
    endless = comb(factors, size) * words << size > MAX_SCAN_WORDS
    crowded = 64 * words >= _CROWDED << size
    work, limit = 0, min(_GLANCE, MAX_SCAN_WORDS) if endless and crowded else MAX_SCAN_WORDS
    if endless and brief:
        limit = min(limit, _BRIEF)
    for split in _projections(cells, levels, tabled, size):
        if not np.bitwise_or.reduce(split, axis=0).min():
            return False
        work += max(split.size, _WORDS_PER_STEP)
        if work > limit:
            return None
    return True


def _projections(cells: Bits, levels: Bits, tabled: int, size: int) -> Iterator[Bits]:
    """Divide the cells of the sets of `tabled` factors by each set of later ones, up to `size`."""
    for first in range(tabled, len(levels) - (size - tabled) + 1):
        split = _split(cells[..., : comb(first, tabled)], levels[first])
        for others in combinations(levels[first + 1 :], size - tabled - 1):
            yield reduce(_split, others, split)


def _split(cells: Bits, levels: Bits) -> Bits:
    """Divide every cell by the two levels of one more factor."""
    return (cells[:, None] & levels.T[:, :, None, None]).reshape(len(cells), -1, cells.shape[2])
