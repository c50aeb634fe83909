"""A pool holds the candidate terms of a search, as columns from which the nuisance is taken out.

A term's columns are orthonormal, so their inner products with the others are correlations. A term
of which the nuisance leaves nothing has one column of zeros.
"""

from collections.abc import Sequence

import numpy as np

from qcdesigns._analysis.model.least_squares import inverse_cholesky, orthonormal, residuals_on
from qcdesigns._analysis.model.terms import (
    Columns,
    Floats,
    Term,
    is_square,
    side_by_side,
    term_columns,
    term_values,
)
from qcdesigns._common import constants
from qcdesigns._maths.arrays import Matrix, pack_columns

_DEPENDENT = constants("experiment").dependent
_BATCH = 512  # terms whose columns are formed at a time


class Pool:
    """A pool gives the correlations of its terms' columns with each other and with the response."""

    def __init__(
        self, factors: Sequence[Columns], y: Floats, nuisance: Floats, terms: list[Term]
    ) -> None:
        """`y` has length 1. The nuisance has orthonormal columns, and is orthogonal to `y`."""
        self.terms, self.places = terms, {term: place for place, term in enumerate(terms)}
        self.runs, self.freedom = len(y), len(y) - nuisance.shape[1]
        signs = None if any(map(is_square, terms)) else _as_signs(factors)
        self._columns = (
            _FloatColumns(factors, y, nuisance, terms)
            if signs is None
            else _SignColumns(signs, y, nuisance, terms)
        )
        self.widths = self._columns.widths
        self.starts = np.cumsum(self.widths) - self.widths
        """Each term's columns begin at this place."""
        self.wide = [
            np.flatnonzero(self.widths == width) for width in {*self.widths.tolist()} - {1}
        ]
        """These are the places of the terms of several columns, grouped by their width."""
        self.fits = self._columns.fits
        """This is each column's correlation with `y`."""
        self.lengths = self._columns.lengths
        """This is 1 for each column, or 0 for a column of zeros."""
        self._rows: dict[int, Floats] = {}
        self._aliases: dict[int, list[int]] = {}

    def columns_of(self, places: Sequence[int]) -> list[int]:
        """List the columns of the terms at these places."""
        if not self.wide:
            return list(places)
        starts, widths = self.starts[list(places)].tolist(), self.widths[list(places)].tolist()
        return [
            start + i for start, width in zip(starts, widths, strict=True) for i in range(width)
        ]

    def rows(self, columns: Sequence[int]) -> Floats:
        """Return a row for each of these columns, with its correlations with all columns."""
        for column in columns:
            if column not in self._rows:
                self._rows[column] = self._columns.row(column)
        rows = np.array([self._rows[column] for column in columns])
        return rows.reshape(len(columns), len(self.fits))

    def estimable(self, places: Sequence[int], most: int) -> list[int]:
        """Keep the terms that can be estimated beside those before them, in `most` columns."""
        columns = self.columns_of(places)
        square, least = self.rows(columns)[:, columns], np.full(len(columns), _DEPENDENT)
        kept = {columns[index] for index in inverse_cholesky(square, least, most)[0]}
        return [place for place in places if kept.issuperset(self.columns_of([place]))]

    def aliases(self, place: int) -> list[int]:
        """List the terms whose columns span the same space as this term's, itself among them."""
        if place not in self._aliases:
            width, rows = self.widths[place], self.rows(self.columns_of([place]))
            shared = np.add.reduceat((rows**2).sum(axis=0), self.starts)
            alike = (shared > width - _DEPENDENT) & (self.widths == width)
            self._aliases[place] = np.flatnonzero(alike).tolist()
        return self._aliases[place]


class _FloatColumns:
    """These are the columns of any terms. A square is taken apart from its factor's line."""

    def __init__(
        self, factors: Sequence[Columns], y: Floats, nuisance: Floats, terms: list[Term]
    ) -> None:
        bases: dict[Term, Floats] = {}
        for start in range(0, len(terms), _BATCH):
            batch = terms[start : start + _BATCH]
            parts = [term_columns(factors, term) for term in batch]
            rests = residuals_on(side_by_side(parts).astype(np.float64), nuisance)
            ends = np.cumsum([part.shape[1] for part in parts])
            for term, rest in zip(batch, np.hsplit(rests, ends[:-1]), strict=True):
                basis = orthonormal(
                    residuals_on(rest, bases[term[:1]]) if is_square(term) else rest
                )
                bases[term] = basis if basis.size else np.zeros((len(y), 1))
        self.widths = np.array([basis.shape[1] for basis in bases.values()])
        self._matrix = side_by_side(bases.values())
        self.lengths: Floats = np.asarray(self._matrix.any(axis=0), dtype=np.float64)
        self.fits: Floats = y @ self._matrix

    def row(self, column: int) -> Floats:
        return np.asarray(self._matrix[:, column] @ self._matrix)


class _SignColumns:
    """This is the fast path for columns of -1, 0 and 1, whose inner products are counts of bits."""

    def __init__(self, signs: Matrix, y: Floats, nuisance: Floats, terms: list[Term]) -> None:
        batches = (term_values(signs, terms[i : i + _BATCH]) for i in range(0, len(terms), _BATCH))
        parts = [
            (pack_columns(x < 0), pack_columns(x != 0), x.T @ nuisance, y @ x) for x in batches
        ]
        self._signs, self._filled, self._shares, fits = map(
            np.concatenate, zip(*parts, strict=True)
        )
        squares = np.bitwise_count(self._filled).sum(axis=1) - (self._shares**2).sum(axis=1)
        self.lengths: Floats = (squares > _DEPENDENT * len(y)).astype(np.float64)
        self._scales = self.lengths / np.sqrt(np.maximum(squares, _DEPENDENT))
        self.widths = np.ones(len(terms), dtype=np.intp)
        self.fits: Floats = fits * self._scales

    def row(self, column: int) -> Floats:
        both = self._filled & self._filled[column]
        unlike = np.bitwise_count((self._signs ^ self._signs[column]) & both)
        products = np.bitwise_count(both).sum(axis=1) - 2.0 * unlike.sum(axis=1)
        products -= self._shares @ self._shares[column]
        return np.asarray(products * self._scales * self._scales[column])


def _as_signs(factors: Sequence[Columns]) -> Matrix | None:
    """Return the factors as one matrix, if each is one column of -1, 0 and 1."""
    matrix = side_by_side(factors)
    signs = np.sign(matrix).astype(np.int8, copy=False)
    return signs if matrix.shape[1] == len(factors) and (signs == matrix).all() else None
