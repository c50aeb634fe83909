"""Main effects and two-factor interactions may be aliased with each other, or with the blocks.

The functions that work by contrasts take any number of levels. For two levels, those that work by
signs compute the same much faster.
"""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from qcdesigns._catalog.design import Design
from qcdesigns._experiment.blocking import confounding
from qcdesigns._experiment.coded_design import CodedDesign, Term
from qcdesigns._experiment.contrasts import (
    Effects,
    block_effect,
    interactions,
    overlaps,
    pair_overlaps,
)
from qcdesigns._maths.aliasing import Resolution, generalized_resolution
from qcdesigns._maths.arrays import Ints
from qcdesigns._maths.pattern import wordlength_pattern

Alias = tuple[Term, float]
"""An alias is a term that is not orthogonal to a given one, and its strength. The strength's square
is the share of the smaller effect that lies within the other. It has a sign only for two levels."""


def aliases_of(design: CodedDesign, term: Term) -> list[Alias]:
    """List the main effects and interactions that are aliased with a term, the strongest first."""
    return (aliases_by_signs if design.two_level else aliases_by_contrasts)(design, term)


def unaliased_interactions(design: CodedDesign) -> list[Term]:
    """List the interactions that are aliased with no main effect and no other interaction.

    Let M be the sum of x x' over the contrasts x of all those effects, each of squared length N.
    A contrast c of an unaliased one has M c = N c. The first entry of that equation is checked for
    all pairs at once, and only those that pass are looked at one by one.
    """
    mains = design.mains
    shares = mains.summed((mains.rows * mains.rows[:, :1]).astype(np.int64))
    total = shares.sum(axis=0)
    excess = total + (total**2 - (shares**2).sum(axis=0)) // 2
    excess[0] -= len(excess)
    firsts = mains.rows[np.cumsum(mains.sizes) - mains.sizes].astype(np.float64)
    passed = np.argwhere(np.triu((firsts * excess) @ firsts.T == 0, 1)).tolist()
    return [(one, two) for one, two in passed if not aliases_of(design, (one, two))]


def confounded_with_blocks(design: CodedDesign, blocks: Ints) -> tuple[Ints, Ints]:
    """List the pairs of factors whose interaction the blocks confound: fully, and in part."""
    return (confounded_by_signs if design.two_level else confounded_by_contrasts)(design, blocks)


def resolution_of(design: CodedDesign, listed: Design | None) -> Resolution:
    """Give the generalized resolution, or with more than two levels a lower bound of 3 or 4.

    `listed` is the catalog's design whose columns were taken, if there is one.
    """
    if design.two_level:
        if listed and design.codes.shape == listed.matrix.shape and any(listed.wlp[1:]):
            return Resolution(listed.resolution, exact=True)
        return generalized_resolution(design.signs, wordlength_pattern(design.signs))
    if design.full_factorial:
        return Resolution(None, exact=True)
    aliased = any(aliases_of(design, (factor,)) for factor in range(len(design.settings)))
    return Resolution(Fraction(3 if aliased else 4), exact=False)


def aliases_by_contrasts(design: CodedDesign, term: Term) -> list[Alias]:
    """Find a term's aliases from the overlaps of contrasts, for any numbers of levels."""
    if design.crossed:
        return []
    mains = design.mains
    kept = np.isin(np.repeat(np.arange(len(mains.sizes)), mains.sizes), term)
    own = Effects(mains.rows[kept], mains.weights[kept], mains.sizes[[*term]])
    own = interactions(own) if term[1:] else own
    shared = np.diag(overlaps(own, mains)[0]) + pair_overlaps(own, mains)
    sizes = np.outer(mains.sizes, mains.sizes)
    np.fill_diagonal(sizes, mains.sizes)
    return _strongest_first(np.sqrt(shared / np.minimum(sizes, own.sizes)), term, len(design.codes))


def aliases_by_signs(design: CodedDesign, term: Term) -> list[Alias]:
    """Find a term's aliases from the inner products of two-level columns."""
    columns = design.signs.astype(np.float32)
    weighted = columns * columns[:, term].prod(axis=1, keepdims=True)
    products = np.triu(weighted.T @ columns, 1) + np.diag(weighted.sum(axis=0))
    return _strongest_first(products, term, len(columns))


def confounded_by_contrasts(design: CodedDesign, blocks: Ints) -> tuple[Ints, Ints]:
    """Find what the blocks of an orthogonal design confound, for any numbers of levels."""
    mains = design.mains
    shared = pair_overlaps(block_effect(blocks), mains) * blocks.any()
    fully = shared == np.outer(mains.sizes, mains.sizes) * len(blocks) ** 2
    return np.argwhere(fully), np.argwhere((shared > 0) & ~fully)


def confounded_by_signs(design: CodedDesign, blocks: Ints) -> tuple[Ints, Ints]:
    """Find what the blocks confound, from the two-level columns' products within each block."""
    between, fully = confounding(design.signs, blocks)
    return np.argwhere(fully), np.argwhere((between > 0) & ~fully)


def _strongest_first(table: NDArray[np.floating], own: Term, runs: int) -> list[Alias]:
    """List aliases from N times their strengths: main effects on the diagonal, pairs above it."""
    table[own[0], own[-1]] = 0
    firsts, seconds = np.nonzero(table)
    values = table[firsts, seconds].astype(np.float64) / runs
    order = np.lexsort((firsts != seconds, -np.abs(values)))
    found = zip(*(part[order].tolist() for part in (firsts, seconds, values)), strict=True)
    return [((a,) if a == b else (a, b), value) for a, b, value in found]
