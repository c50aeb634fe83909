"""Arranging gives the factors listed first the columns that alias each other least, with signs.

sheet-method.md has the definition, which stays the same in every release.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from qcdesigns._common import constants
from qcdesigns._experiment.coded_design import CodedDesign
from qcdesigns._experiment.shuffle import WORD, shuffled, splitmix64
from qcdesigns._experiment.word_counts import FOURS, THREES, WordCounts
from qcdesigns._maths.arrays import Ints, Matrix

_PLACING = constants("placing")


def arranged(design: CodedDesign, seed: int, source: Matrix | None) -> CodedDesign:
    """Move the two-level factors that are in no named interaction, and draw every factor's sign.

    They may take any column of `source` that is orthogonal to the other factors. Without it, they
    change places among themselves.
    """
    if design.crossed:
        return design
    named = {factor for term in design.interactions for factor in term}
    free = [f for f, levels in enumerate(design.settings) if len(levels) == 2 and f not in named]
    fixed = design.columns_of(sorted(set(range(len(design.settings))) - set(free)))
    if source is None:
        pool = design.columns_of(free)
        numbers = [design.columns[factor] for factor in free] if design.columns else []
    else:
        usable = np.flatnonzero(~(fixed.astype(np.float32) @ source).any(axis=0))
        pool, numbers = source.T[usable], [(int(column) + 1,) for column in usable]
    chosen = best_columns(np.vstack([fixed, pool]), len(free), len(fixed))[0]
    codes, columns = design.codes.copy(), list(design.columns)
    codes[:, free] = pool[[place - len(fixed) for place in chosen]].T > 0
    for factor, place in zip(free, chosen, strict=True) if numbers else ():
        columns[factor] = numbers[place - len(fixed)]
    return _with_drawn_signs(replace(design, codes=codes, columns=columns), seed)


def best_columns(columns: Matrix, count: int, fixed: int = 0) -> tuple[list[int], Ints]:
    """Choose `count` columns in order, after the first `fixed` ones, which are taken already.

    `columns` has a row for each. Beside the choice stand N^2 A3 and N^2 A4, as far as they are
    counted, of its first none, one, two and so on.
    """
    small = columns.shape[1] <= _PLACING.small_runs
    sizes = [min(size, count) for size in _PLACING.first_factors]
    whole = [count] if fixed + count < len(columns) else []

    def rank(found: tuple[list[int], Ints]) -> tuple[bool, list[list[int]]]:
        return bool(found[1][sizes[0]].any()), found[1][[*whole, *sizes]].tolist()

    starts = range(_PLACING.small_starts if small else _PLACING.large_starts)
    return min((_one_by_one(columns, count, fixed, start) for start in starts), key=rank)


def _one_by_one(columns: Matrix, count: int, fixed: int, start: int) -> tuple[list[int], Ints]:
    """Take the column with the least A3 and then A4, again and again.

    In most designs the columns that differ between the first and the middle run form a foldover,
    which has no word of length 3. Odd starts use those up first.
    """
    free = np.arange(fixed, len(columns))
    if start > 1:
        free = free[np.array(shuffled(len(free), start), dtype=np.intp) - 1]
    outside = (columns[:, 0] == columns[:, columns.shape[1] // 2]) & bool(start % 2)
    counts, taken, words = WordCounts(columns), [*range(fixed)], [[0, 0]]
    for _ in range(count):
        harms = counts.beside(taken)
        best = int(np.lexsort((harms[free, FOURS], harms[free, THREES], outside[free]))[0])
        taken.append(int(free[best]))
        words.append(harms[free[best], [THREES, FOURS]].tolist())
        free = np.delete(free, best)
    return taken[fixed:], np.cumsum(words, axis=0)


def words_among(columns: Matrix) -> list[int]:
    """Give N^2 A3 and N^2 A4 of a few columns."""
    return list(_one_by_one(columns, len(columns), 0, 0)[1][-1].tolist())


def _with_drawn_signs(design: CodedDesign, seed: int) -> CodedDesign:
    """Reverse the levels of some factors, so that no run is nearly all high or all low."""
    tops = np.array([len(levels) - 1 for levels in design.settings], dtype=np.int8)
    bits = (word >> 63 for word in splitmix64(WORD - 1 - seed))
    draws = np.array([[*islice(bits, len(tops))] for _ in range(_PLACING.sign_draws)])
    highs = np.where(2 * design.codes > tops, 1, -1).astype(np.float32)
    extremes = np.abs(highs @ (1 - 2 * draws).T.astype(np.float32)).max(axis=0)
    reverse = draws[int(extremes.argmin())].astype(np.bool_)
    return replace(
        design,
        codes=np.where(reverse, tops - design.codes, design.codes),
        columns=[_signed(own, reverse[f]) for f, own in enumerate(design.columns)],
    )


def _signed(columns: Sequence[int], reverse: bool) -> tuple[int, ...]:
    return tuple(-column if reverse else column for column in columns)
