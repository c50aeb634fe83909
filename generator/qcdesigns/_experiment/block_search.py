"""A design without a linear structure is divided into blocks by exchanging runs (a tabu search).

Summed over the pairs of runs within blocks, inner products measure the factors' imbalance, and
their squares the confounding of interactions.
"""

import numpy as np

from qcdesigns._common import constants
from qcdesigns._experiment.shuffle import shuffled
from qcdesigns._maths.arrays import Ints, Matrix

_SEARCH = constants("blocking")
_BARRED = 1 << 60  # the cost of a move that is not allowed


def searched_blocks(matrix: Matrix, blocks: int, *, quick: bool = False) -> list[Ints]:
    """Give the best division found, if any. A `quick` search is the start of the whole one."""
    runs, factors = matrix.shape
    if runs > _SEARCH.exchange_most_runs:
        return []
    inner, numbers = (matrix @ matrix.T.astype(np.float64)).astype(np.int64), np.arange(runs)
    weights = inner * (inner + 4 * factors)  # balance comes first, but a walk may leave it
    pairs = np.diag(weights)[:, None] + np.diag(weights) - 2 * weights
    best: tuple[int, Ints] | None = None
    steps = min(_SEARCH.exchange_most_steps, _SEARCH.exchange_work // runs**2)
    for start in range(1 if quick else steps // _SEARCH.exchange_restart_steps):
        labels = np.array(shuffled(runs, start)) % blocks
        free_from = np.zeros(runs, dtype=np.int64)
        members = np.equal.outer(labels, np.arange(blocks)).astype(np.int64)
        sums, totals = weights @ members, matrix.T @ members
        for step in range(_SEARCH.exchange_restart_steps):
            own = sums[numbers, labels]
            if not totals.any() and (best is None or own.sum() < best[0]):
                best = int(own.sum()), labels.copy()
                if quick:
                    break
            to_block = sums - own[:, None]
            to_block[numbers, labels] = to_block[free_from > step] = _BARRED
            moving = to_block.take(labels, axis=1)
            changes = moving + moving.T + pairs
            one, two = divmod(int(changes.argmin()), runs)
            if changes[one, two] > _BARRED // 2:
                continue
            for run, other in ((one, two), (two, one)):
                sums[:, labels[run]] += weights[other] - weights[run]
                totals[:, labels[run]] += matrix[other] - matrix[run]
                free_from[run] = step + 2 + (step + run) % (2 + runs // 8)
            labels[[one, two]] = labels[[two, one]]
    return [] if best is None else [best[1]]
