"""A factor has contrast columns, and a term's columns are the products of its factors'."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from qcdesigns._maths.arrays import Matrix

Floats = NDArray[np.float64]
Columns = Floats | Matrix
"""This matrix has a row for each run. It may be of small integers if it holds only -1, 0 and 1."""
Term = tuple[int, ...]
"""A term is its factors' places, in ascending order. A square names its factor twice."""


def in_order(terms: Iterable[Iterable[int]]) -> tuple[Term, ...]:
    """Sort the terms as a model is written, with the main effects first."""
    return tuple(sorted((tuple(sorted(term)) for term in terms), key=lambda t: (len(t), t)))


def factors_of(terms: Iterable[Term]) -> list[int]:
    return sorted({factor for term in terms for factor in term})


def is_square(term: Sequence[object]) -> bool:
    return len(term) == 2 and term[0] == term[1]


def products(parts: Iterable[Columns]) -> Columns:
    """Return every product of one column of each part. The last part's columns change fastest."""
    columns, *others = parts
    for other in others:
        columns = (columns[:, :, None] * other[:, None, :]).reshape(len(columns), -1)
    return columns


def term_columns(factors: Sequence[Columns], term: Term) -> Columns:
    """Return a term's columns, given those of every factor."""
    return products(factors[factor] for factor in term)


def side_by_side(parts: Iterable[Columns]) -> Columns:
    """Join matrices into one whose columns each lie together in memory."""
    return np.asarray(np.vstack([part.T for part in parts]).T)


def by_term(values: Floats, widths: NDArray[np.intp]) -> Floats:
    """Turn a value or a row for each column into the root mean square over each term's columns."""
    sums = np.add.reduceat(values**2, np.cumsum(widths) - widths)
    return np.asarray(np.sqrt(sums.T / widths).T)


def term_values(levels: Columns, terms: Sequence[Term]) -> Floats:
    """Return a column for each term. This is the fast path where every factor is one column."""
    size = max(map(len, terms), default=0)
    places = np.array([(*term, *(-1,) * (size - len(term))) for term in terms], dtype=np.intp)
    rows, values = levels.T, np.ones((len(terms), len(levels)), dtype=levels.dtype)
    for factors in places.T:
        part = rows[factors]
        part[factors < 0] = 1
        values *= part
    return values.T.astype(np.float64, copy=False)
