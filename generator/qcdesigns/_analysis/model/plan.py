"""The plan of an experiment is its design as it was meant to be run.

Effects are estimated from the runs that have a result, at their recorded settings. But a setting
of 228 for 230 makes every relation between the terms inexact, and yet does next to nothing to tell
two aliases apart. So it is the plan that says which terms are aliases, which can share a model, and
which are orthogonal.
"""

from collections.abc import Collection, Sequence

import numpy as np

from qcdesigns._analysis.model.factors import Factor, Quantity
from qcdesigns._analysis.model.terms import Columns
from qcdesigns._common import constants
from qcdesigns._maths.arrays import Ints
from qcdesigns._reading.cells.columns import Flags


class Plan:
    """A plan holds each factor's contrast columns over all runs, with or without a result."""

    def __init__(self, factors: Sequence[Factor], centre: Flags, curved: Collection[int]) -> None:
        """The `curved` factors are those whose square the runs can show."""
        self.centre, self.factors = centre, list[Columns]()
        self.two_level: list[bool] = []
        """This tells of each factor whether it is -1 or 1 in every run but the centre runs."""
        self.off_target = False
        """This tells whether any recorded setting differs from the planned one."""
        for place, factor in enumerate(factors):
            columns, two_level = factor.columns, factor.columns.shape[1] == 1
            if isinstance(factor, Quantity):
                two_level = place not in curved and _has_two_sides(columns[~centre])
                columns = np.sign(columns) * ~centre[:, None] if two_level else _aimed_at(factor)
                self.off_target |= not np.allclose(columns, factor.columns, rtol=0, atol=1e-9)
            self.factors.append(columns)
            self.two_level.append(two_level)

    def at(self, runs: Ints) -> list[Columns]:
        """Return each factor's columns in these runs, which are in ascending order."""
        if len(runs) == len(self.centre):
            return self.factors
        return [columns[runs] for columns in self.factors]


def _aimed_at(factor: Quantity) -> Columns:
    """Return the factor's column with each setting that is near a planned one moved there."""
    recorded, runs = np.unique(factor.settings, return_inverse=True)
    nearest = np.array([factor.nearest_planned(setting) for setting in recorded.tolist()])
    reach = constants("several").setting_spread * np.diff(factor.planned).min()
    return np.where(np.abs(recorded - nearest) <= reach, nearest, recorded)[runs, None]


def _has_two_sides(settings: Columns) -> bool:
    """Tell whether about as many runs are low as high, and none is in the middle.

    A third level that lies close to another, as 5 does among 1, 5 and 100, gives the signs a mean
    of 1/3. Two levels give 0, and the limit is halfway.
    """
    return bool(settings.size and settings.all() and 6 * abs(np.sign(settings).mean()) < 1)
