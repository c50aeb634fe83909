"""One inverse gives the fit of a model, and of each neighbour that has one term more or less.

Let the columns and the response have length 1. Let V be the inverse of the model's correlations,
and w = V f its coefficients, where f holds the columns' correlations with the response. Then
1 - R^2 = 1 - w'f. Without the term whose columns are J, R^2 loses w_J' inverse(V_JJ) w_J.

Dropping a term and adding one are the same update, with a matrix A, a square S and a vector e:

- To drop the columns I, take A = V_I, S = V_II and e = w_I.
- To add columns whose correlations with the model's are C, take A = C'V, S = 1 - C'VC, which is
  what the model leaves of them, and e = f_new - C'w, their correlations with the residuals.

R^2 then falls or rises by e' inverse(S) e, w turns into w - A' inverse(S) e, and V falls or rises
by A' inverse(S) A. For a term of one column, S is a number.
"""

from collections.abc import Sequence

import numpy as np

from qcdesigns._analysis.inference.pool import Pool
from qcdesigns._analysis.model.terms import Floats
from qcdesigns._analysis.model.ties import Places
from qcdesigns._common import constants

_DEPENDENT = constants("experiment").dependent


class Neighbours:
    """This is a model of a pool's terms, fitted so that its neighbours cost little."""

    def __init__(self, pool: Pool, state: Sequence[int]) -> None:
        self.pool, self.state, self.columns = pool, list(state), pool.columns_of(state)
        self.rows, fits = pool.rows(self.columns), pool.fits.take(self.columns)
        self.root = np.linalg.inv(np.linalg.cholesky(self.rows.take(self.columns, axis=1)))
        self.inverse = self.root.T @ self.root
        self.weights = self.inverse @ fits
        self.unexplained = float(1 - self.weights @ fits)
        self.rests = pool.fits - self.weights @ self.rows
        """This is each column's correlation with the residuals."""

    def gains(self) -> Floats:
        """Return what each term would add to R^2, or NaN if it cannot be estimated in the model."""
        pool, across = self.pool, self.root @ self.rows
        room = pool.lengths - np.einsum("ij,ij->j", across, across)
        room[room <= _DEPENDENT] = np.nan
        gains = self.rests**2 / room
        gains = gains[pool.starts] if pool.wide else gains
        for places in pool.wide:
            own = _columns_from(pool.starts[places], pool.widths[places[0]])
            squares = np.identity(own.shape[1]) - across.T[own] @ across.T[own].mT
            gains[places] = (_whitened(squares, self.rests[own, None]) ** 2).sum(axis=(1, 2))
        return np.asarray(gains)

    def toggled(self, places: Sequence[int | None]) -> tuple[Floats, Floats]:
        """Fit the model with each of these terms dropped or added; None leaves it as it is.

        Return for each a row of losses, filled with NaN, and 1 - R^2. A column's loss is its equal
        share of what R^2 would lose without its term.
        """
        return self._toggled_terms(places) if self.pool.wide else self._toggled_columns(places)

    def _toggled_columns(self, places: Sequence[int | None]) -> tuple[Floats, Floats]:
        """This is the fast path for terms of one column, where S is a number."""
        size, known = len(self.state), np.array([-1 if p is None else p for p in places])
        dropped = known[:, None] == self.state
        adds = (known >= 0) & ~dropped.any(axis=1)
        links = np.where(adds[:, None], self.rows.T[known], dropped)
        along = links @ self.inverse
        squares = (adds | (known < 0)) - np.vecdot(along, links)  # -S for a term that is dropped
        squares[np.where(adds, squares, np.abs(squares)) <= _DEPENDENT] = np.nan
        values = np.where(adds, self.rests[known], -links @ self.weights)
        steps = values / squares
        spreads = self.inverse.diagonal() + along**2 / squares[:, None]
        spreads[dropped] = np.nan
        losses = np.empty((len(places), size + 1))
        losses[:, :size] = (self.weights - steps[:, None] * along) ** 2 / spreads
        losses[:, size] = np.where(adds, steps * values, np.nan)
        return losses, self.unexplained - steps * values

    def _toggled_terms(self, places: Sequence[int | None]) -> tuple[Floats, Floats]:
        pool, size = self.pool, len(self.columns)
        known = [place or 0 for place in places]
        widths = pool.widths[known] * [place is not None for place in places]
        depth = max(int(widths.max()), 1)
        # The terms are padded to one width, with columns that change nothing.
        real = np.arange(depth) < widths[:, None]
        columns = np.where(real, _columns_from(pool.starts[known], depth), -1)
        picks = columns[:, :, None] == self.columns
        dropped = picks.any(axis=1)
        adds = real & ~dropped.any(axis=1, keepdims=True)
        links = np.where(adds[:, :, None], self.rows.T[columns], picks)
        along, signs = links @ self.inverse, np.where(adds[:, 0], 1.0, -1.0)
        squares = np.identity(depth) * (adds | ~real)[:, None] - signs[:, None, None] * (
            along @ links.mT
        )
        values = np.where(adds, self.rests[columns], links @ self.weights)
        both = _whitened(squares, np.concatenate([values[:, :, None], along], axis=2))
        steps, shifts = both[:, :, :1], both[:, :, 1:]
        weights, changes = self.weights - (steps * shifts).sum(axis=1), (steps**2).sum(axis=(1, 2))
        spreads = self.inverse.diagonal() + signs[:, None] * (shifts**2).sum(axis=1)
        losses = np.empty((len(places), size + depth))
        losses[:, :size] = weights**2 / np.where(dropped, np.nan, spreads)
        losses[:, size:] = np.where(adds, (changes / np.maximum(widths, 1))[:, None], np.nan)
        for own in self._wide_terms():
            parts = shifts[:, :, own].swapaxes(1, 2)
            blocks = self.inverse[own[:, :, None], own[:, None]]
            blocks = blocks + signs[:, None, None, None] * (parts.mT @ parts)
            blocks[dropped[:, own[:, 0]]] = np.nan
            losses[:, own] = (_whitened(blocks, weights[:, own, None]) ** 2).mean(axis=2)
        return losses, self.unexplained - signs * changes

    def _wide_terms(self) -> list[Places]:
        """Return for each width above 1 the places in the model of its terms' columns."""
        if len(self.columns) == len(self.state):
            return []
        widths = self.pool.widths[self.state]
        starts = np.cumsum(widths) - widths
        return [_columns_from(starts[widths == width], width) for width in {*widths.tolist()} - {1}]


def _columns_from(starts: Places, width: int) -> Places:
    return starts[:, None] + np.arange(width)


def _whitened(squares: Floats, vectors: Floats) -> Floats:
    """Return inverse(L) B for stacks of squares LL' and matrices B, or NaN where L is singular."""
    depth, both = squares.shape[-1], np.concatenate([squares, vectors], axis=-1)
    for i in range(depth):
        row = both[..., i : i + 1, :]
        pivot = row[..., i : i + 1]
        row /= np.sqrt(np.where(pivot > _DEPENDENT, pivot, np.nan))
        if i + 1 < depth:
            both[..., i + 1 :, :] -= row[..., i + 1 : depth].mT * row
    return both[..., depth:]
