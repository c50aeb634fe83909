"""The runs of a design are divided here into equal blocks, with every factor balanced in each.

Number the runs from 0. In a regular or QC design a good block contrast is a Walsh function of that
number, and the contrasts of one blocking form a subspace. The runs of the first block form its
dual, so either can be searched for.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from qcdesigns._common import constants
from qcdesigns._experiment.block_search import searched_blocks
from qcdesigns._maths.arrays import Ints, Matrix, pack_columns
from qcdesigns._maths.hadamard import walsh_spectrum

_SEARCH = constants("blocking")
_PRIME: int = _SEARCH.prime


def divide(matrix: Matrix, blocks: int) -> Ints | None:
    """Give each run a block, numbered from 0 as they first occur, or None if none is found.

    Of the divisions found it is the one that confounds the fewest two-factor interactions.
    """
    runs = len(matrix)
    if blocks == 1:
        return np.zeros(runs, dtype=np.int64)
    if runs % (2 * blocks):
        return None
    options = []
    if runs.bit_count() == 1:
        # Sorting gives a regular design a linear order, however its runs came.
        for order in (np.arange(runs), np.lexsort(matrix.T[::-1])):
            options += [
                labels[np.argsort(order)] for labels in _walsh_blocks(matrix[order], blocks)
            ]
    if not options:
        options = [*_consecutive_blocks(matrix, blocks), *searched_blocks(matrix, blocks)]

    def harm(labels: tuple[int, ...]) -> tuple[int, int]:
        between, _ = confounding(matrix, np.array(labels))
        return int(np.count_nonzero(between)), int(between.sum())

    distinct = dict.fromkeys(map(_renumbered, options))
    return np.array(min(distinct, key=harm)) if distinct else None


def confounding(matrix: Matrix, labels: Ints) -> tuple[Ints, NDArray[np.bool_]]:
    """Give N^2 times the between-block variance of each interaction i < j, and if it is all."""
    columns, count = matrix.astype(np.float32), int(labels.max()) + 1
    parts = (columns[labels == label] for label in range(count))
    squares = count * sum(np.square(part.T @ part, dtype=np.float64) for part in parts)
    between = np.triu(squares - np.square(columns.T @ columns, dtype=np.float64), 1)
    return between.astype(np.int64), (between > 0) & (squares == len(matrix) ** 2)


def _renumbered(labels: Ints) -> tuple[int, ...]:
    """Number the blocks from 0 in the order in which they first occur."""
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels.tolist()))}
    return tuple(numbers[label] for label in labels.tolist())


def block_counts(matrix: Matrix, *, exchanges: bool = True) -> list[int]:
    """List the numbers of blocks that `divide` is sure to find. `exchanges` are slow."""
    runs, factors = matrix.shape
    if runs.bit_count() == 1:
        most = _most_blocks(_unbalancing_contrasts(matrix).tobytes())
        return [1 << bits for bits in range(1, most.bit_length())]
    counts = (n for n in range(2, min(runs // 2, runs - factors) + 1) if runs % (2 * n) == 0)
    return [
        n
        for n in counts
        if _consecutive_blocks(matrix, n) or (exchanges and searched_blocks(matrix, n, quick=True))
    ]


@lru_cache(maxsize=32)  # designs that differ by a factor often have the same contrasts
def _most_blocks(unbalancing: bytes) -> int:
    """Return the most blocks that are found without any of the marked Walsh functions."""
    marks = np.frombuffer(unbalancing, dtype=np.int64)
    spaces = _subspaces(_walsh(marks)[None], _SEARCH.narrow_beam)
    return next((len(marks) >> len(basis) for sums, basis in spaces if not sums[0]), 1)


def _consecutive_blocks(matrix: Matrix, blocks: int) -> list[Ints]:
    """Cut the runs into blocks in their given order, if that balances every factor."""
    balanced = not matrix.reshape(blocks, -1, matrix.shape[1]).sum(axis=1, dtype=np.int64).any()
    return [np.arange(len(matrix)) * blocks // len(matrix)] if balanced else []


def _walsh_blocks(matrix: Matrix, blocks: int) -> Iterator[Ints]:
    """Find balanced divisions that confound little of two factors, and then of three."""
    (runs, factors), numbers = matrix.shape, np.arange(len(matrix))
    counts = [_unbalancing_contrasts(matrix)]
    if runs * factors**2 <= _SEARCH.most_counted:
        firsts, seconds = np.triu_indices(factors, 1)
        counts.append(
            np.count_nonzero(walsh_spectrum(matrix[:, firsts] * matrix[:, seconds]), axis=1)
        )
    # A row sums over a subspace as its transform does over the dual one.
    powers = _inner_powers(matrix)
    by_contrast = np.array([*counts, *map(_walsh, powers)])
    by_difference = np.array([*map(_walsh, counts), *powers])

    def basis(table: Ints, width: int, size: int) -> tuple[int, ...]:
        found = (pair for pair in _subspaces(table, width) if 1 << len(pair[1]) == size)
        sums, steps = next(found)
        return () if sums[0] else steps

    if contrasts := basis(by_contrast, _SEARCH.wide_beam, blocks):
        signs = np.bitwise_count(numbers[:, None] & contrasts).astype(np.int64) & 1
        yield signs @ (1 << np.arange(len(contrasts)))
    for table, width in (
        (by_difference, _SEARCH.wide_beam),
        (by_difference[:1], _SEARCH.narrow_beam),
    ):
        leaders = numbers
        for step in (steps := basis(table, width, runs // blocks)):
            leaders = np.minimum(leaders, leaders ^ step)
        if steps:
            yield leaders


def _subspaces(table: Ints, width: int) -> Iterator[tuple[tuple[int, ...], tuple[int, ...]]]:
    """Find, for each dimension from 1, a subspace over which the rows of `table` have small sums.

    The first row counts most. It is a beam search, in which each state holds the table summed over
    the cosets of its subspace.
    """
    numbers = np.arange(table.shape[1])
    beam: list[tuple[Ints, tuple[int, ...]]] = [(table, ())]
    while 1 << len(beam[0][1]) < len(numbers):
        parts = []
        for index, (sums, basis) in enumerate(beam):
            pivots = sum(1 << (step.bit_length() - 1) for step in basis)
            steps = np.flatnonzero(numbers & pivots == 0)[1:]
            parts.append(np.vstack([sums[:, :1] + sums[:, steps], 0 * steps + index, steps]))
        candidates = np.hstack(parts)
        # The candidates stand in the order of their last two rows, which a stable sort keeps.
        tried = np.lexsort(candidates[-3::-1])[: _SEARCH.tried_per_kept * width]
        ranked = candidates[:, tried].T.tolist()
        *least, index, step = ranked[0]
        yield tuple(least), (*beam[index][1], step)
        kept: dict[int, tuple[Ints, tuple[int, ...]]] = {}
        for *_, index, step in ranked:
            sums = beam[index][0] + beam[index][0].take(numbers ^ step, axis=1)
            kept.setdefault(_signature(sums), (sums, (*beam[index][1], step)))
            if len(kept) == width:
                break
        beam = list(kept.values())


def _signature(sums: Ints) -> int:
    """Hash a state of the search, so that states which mirror each other get the same value."""
    mixed = _residues(sums[0] + 1)
    for row in sums[1:]:
        mixed = _residues(mixed * mixed + row + 1)
    return int(_residues(mixed * _residues(mixed * mixed)).sum() + mixed[0]) % _PRIME


def _residues(values: Ints) -> Ints:
    """Reduce modulo the prime. numpy divides several times faster than it takes a remainder."""
    return values - values // _PRIME * _PRIME


def _unbalancing_contrasts(matrix: Matrix) -> Ints:
    """Mark with 1 each Walsh function that is not orthogonal to every factor."""
    return np.asarray((walsh_spectrum(matrix) != 0).any(axis=1), dtype=np.int64)


def _walsh(values: Ints) -> Ints:
    """Give the Walsh-Hadamard transform of the values."""
    for _ in range(len(values).bit_length() - 1):
        values = np.concatenate([values[::2] + values[1::2], values[::2] - values[1::2]])
    return values


def _inner_powers(matrix: Matrix) -> Ints:
    """Sum, for each d, the squares and the cubes of the inner products of runs u and u xor d."""
    (runs, factors), bits = matrix.shape, pack_columns(matrix.T < 0)
    numbers, powers = np.arange(runs), np.zeros((2, runs), dtype=np.int64)
    for step in range(runs):
        inner = factors - 2 * np.bitwise_count(bits ^ bits[numbers ^ step]).sum(1, dtype=np.int64)
        powers[:, step] = inner @ inner, (inner * inner) @ inner
    return powers
