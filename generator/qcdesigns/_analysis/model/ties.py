"""These functions order figures so that rounding, which differs by machine, breaks no tie."""

import numpy as np
from numpy.typing import NDArray

from qcdesigns._analysis.model.terms import Floats

Places = NDArray[np.intp]


def largest_places(values: Floats, count: int) -> Places:
    """Return the places of the largest values. Of near ties, the earlier place comes first."""
    keys = np.rint(values * -1e6)
    if count >= len(keys):
        return keys.argsort(kind="stable")
    (places,) = (keys <= np.partition(keys, count - 1)[count - 1]).nonzero()
    return np.asarray(places[keys[places].argsort(kind="stable")[:count]])


def rounded_size(effect: float) -> float:
    """Return the absolute value to six digits, so that sizes equal but for rounding tie."""
    return float(f"{abs(effect):.6g}")
