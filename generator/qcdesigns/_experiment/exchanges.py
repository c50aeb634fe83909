"""Exchanges of columns lower the variances of main effects and named interactions."""

from collections.abc import Sequence
from itertools import cycle, product

import numpy as np

from qcdesigns._common import constants
from qcdesigns._experiment.coded_design import Term
from qcdesigns._maths.arrays import Matrix

_PLACING = constants("placing")


def exchanged(columns: Matrix, named: Sequence[Term], starts: Sequence[list[int]]) -> list[int]:
    """Give a factor another column, whose owner gets its own, while that lowers the variances.

    `columns` has a row for each column, and a start has each factor's. The starts are improved in
    turn, until all effects are orthogonal or the trials are used up.
    """
    (width, runs), terms = columns.shape, len(starts[0]) + len(named)
    trials = min(_PLACING.most_exchanges, _PLACING.exchange_work // (terms**2 * (runs + terms)))
    ones, twos = np.array(named).T
    signs, ridge = columns.astype(np.float64), _PLACING.ridge * np.identity(terms)

    def excess(taken: list[int]) -> float:
        """Sum the variances, less those of orthogonal effects."""
        mains = signs[taken]
        model = np.concatenate([mains, mains[ones] * mains[twos]])
        model -= model.sum(axis=1, keepdims=True) / runs
        total = np.linalg.inv(model @ model.T / runs + ridge).trace()
        return round(float(total - terms / (1 + _PLACING.ridge)), 5)

    best, least = starts[0], excess(starts[0])
    for start in starts:
        taken, own, idle = start, excess(start), 0
        moves = cycle(product(range(len(taken)), range(width)))
        while idle < len(taken) * width and trials > 0 and least > 0:
            (factor, new), idle = next(moves), idle + 1
            if new in taken[: factor + 1]:
                continue
            swap, trials = {new: taken[factor], taken[factor]: new}, trials - 1
            moved = [swap.get(column, column) for column in taken]
            if (cost := excess(moved)) < own:
                taken, own, idle = moved, cost, 0
            if own < least:
                best, least = taken, own
    return best
