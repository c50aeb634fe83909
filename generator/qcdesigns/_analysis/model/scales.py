"""A response can be analysed on any of these scales. Its own has no name."""

from collections.abc import Callable
from math import exp, floor, inf, log10
from typing import NamedTuple

import numpy as np

from qcdesigns._analysis.model.terms import Floats
from qcdesigns._reading.cells.columns import Flags

_LARGEST_POWER = 700  # of e, below the largest float
_MOST_DIGITS = 8  # beyond these, the error of a float could pass for a step


class Scale(NamedTuple):
    """A scale holds a function of the results. For the logit they are divided by their whole."""

    takes: Callable[[Floats], Flags]
    apply: Callable[[Floats], Floats]
    slope: Callable[[Floats], Floats]
    """This is the function's slope, without its sign."""
    undo: Callable[[float], float]
    """This is the inverse. Past the end of the scale it gives that end: zero, or infinity."""
    direction: int = 1


SCALES: dict[str | None, Scale] = {
    None: Scale(np.isfinite, lambda y: y, np.ones_like, lambda z: z),
    "log": Scale(lambda y: y > 0, np.log, lambda y: 1 / y, lambda z: exp(min(z, _LARGEST_POWER))),
    "sqrt": Scale(lambda y: y >= 0, np.sqrt, lambda y: 0.5 / np.sqrt(y), lambda z: max(z, 0) ** 2),
    "reciprocal": Scale(
        lambda y: y > 0, lambda y: 1 / y, lambda y: y**-2, lambda z: 1 / z if z > 0 else inf, -1
    ),
    "logit": Scale(
        lambda y: (y > 0) & (y < 1),
        lambda y: np.log(y / (1 - y)),
        lambda y: 1 / (y * (1 - y)),
        lambda z: 1 / (1 + exp(min(-z, _LARGEST_POWER))),
    ),
}


def whole_of(scale: str | None, values: Floats) -> int:
    """Return what the results are divided by: 100 where the logit takes them as percentages."""
    return 100 if scale == "logit" and values.max() > 1 else 1


def scales_taking(values: Floats) -> list[str | None]:
    """List the scales on which all these results have a value."""
    return [name for name, s in SCALES.items() if s.takes(values / whole_of(name, values)).all()]


def step_of(values: Floats) -> float:
    """Return the step in which results were recorded: 1 or 5 times a power of ten, or else 0."""
    power = floor(log10(np.abs(values).max()) + 1e-9)
    for step in (times * 10.0 ** (power - n) for n in range(_MOST_DIGITS) for times in (1, 0.5)):
        if np.abs(values / step - np.round(values / step)).max() < 1e-6:
            return step
    return 0.0


def log_slopes(scale: str | None, values: Floats) -> Floats:
    """Return the log of the scale's slope at each result. A root's is taken a little above zero."""
    whole = whole_of(scale, values)
    if scale == "sqrt":
        values = np.maximum(values, values[values > 0].min() / 4)
    return np.log(SCALES[scale].slope(values / whole) / whole)


def rounding_on(scale: str | None, values: Floats) -> float:
    """Return the deviation that rounding gives results on a scale.

    Results in steps of h are off by up to h / 2, evenly, and so have a variance of h^2 / 12.
    """
    return step_of(values) * float(np.sqrt(np.exp(2 * log_slopes(scale, values)).mean() / 12))
