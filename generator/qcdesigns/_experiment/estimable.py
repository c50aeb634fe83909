"""A design is found here in which the interactions that the user names can be estimated."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import inf, prod

import numpy as np

from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError
from qcdesigns._experiment.arrangement import best_columns
from qcdesigns._experiment.coded_design import CodedDesign, Term
from qcdesigns._experiment.costs import costs_of
from qcdesigns._experiment.exchanges import exchanged
from qcdesigns._experiment.hosts import Host, hosts_of, most_lines
from qcdesigns._experiment.mixed import Listed, full_factorial_of, is_mixed, settings_of
from qcdesigns._experiment.placement import Placement, placements_in
from qcdesigns._maths.arrays import Matrix

_MIXED, _PLACING = constants("mixed"), constants("placing")


def smallest_estimable(factors: Listed, named: Sequence[Term], parts: int) -> CodedDesign:
    """Find the fewest runs in which the main effects, the `named` interactions and so many blocks
    are all orthogonal, and in those the least other aliasing.
    """
    settings = [settings_of(factor[1:]) for factor in factors]
    crossed = prod(len(factor) - 1 for factor in factors) if is_mixed(factors) else inf
    # The blocks are searched for as one more factor, so that columns are left for them.
    levels = [len(set(own)) for own in settings] + ([] if parts == 1 else [2 if parts % 4 else 4])
    needed = columns_taken(settings, named) + parts
    for size, starts in _PLACING.starts.items():
        if crossed < (runs := int(size)) and parts == 1:
            return replace(full_factorial_of(factors), interactions=named)
        if runs < needed or (parts > 1 and runs % (2 * parts)):
            continue
        if sum(count > 2 for count in levels) > most_lines(runs):
            continue
        found = placements_in(_hosts(runs, levels), levels, named, starts, orthogonal=True)
        for placement in _different(found):
            codes = placement.codes[: len(factors)].T
            design = CodedDesign(placement.title, settings, codes, interactions=named)
            if design.divide(parts, spare_interactions=True) is not None:
                return design
    raise QCDesignsError(
        say("estimate.not_found" if parts == 1 else "estimate.not_found_in_blocks", runs=runs)
    )


def columns_taken(settings: Sequence[Sequence[str]], named: Sequence[Term]) -> int:
    """Count the two-level columns that the factors and the named interactions take."""
    sizes = [len(own) - 1 for own in settings]
    return sum(sizes) + sum(sizes[one] * sizes[two] for one, two in named)


def _hosts(runs: int, levels: Sequence[int]) -> Iterator[Host]:
    """Give the hosts to search. In a power of two, other arrays seldom have room for a product."""
    for number, host in enumerate(hosts_of(runs)):
        if runs.bit_count() == 1 and runs > 16 and host.title == say("mixed.array_title"):
            return
        if number != 1 or runs.bit_count() > 1 or max(levels) > 2:  # that differs only in its lines
            yield host


def _different(found: Sequence[Placement]) -> list[Placement]:
    """Keep the first few placements that differ in their host or their harm."""
    kinds: dict[tuple[int, ...], Placement] = {}
    for placement in found:
        kinds.setdefault((placement.host, placement.clashes, *placement.harm), placement)
    return [*kinds.values()][: _MIXED.most_tried_for_blocks]


def estimable_within(
    title: str, matrix: Matrix, factors: Listed, named: Sequence[Term], parts: int
) -> CodedDesign:
    """Put two-level factors on a design's columns so that the `named` interactions cost least."""
    runs, width = matrix.shape
    count = max(_PLACING.least_columns, len(factors) + len(named))
    usable = best_columns(matrix.T, count)[0] if count < width else [*range(width)]
    starts = next(own for most, *own in _PLACING.named_starts if runs * len(usable) <= most)
    found = placements_in([Host(title, matrix.T[usable], [])], [2] * len(factors), named, starts)

    def design_of(columns: Sequence[int]) -> CodedDesign:
        numbers = [usable[column] + 1 for column in columns]
        design = CodedDesign.from_signs(title, [f[1:] for f in factors], matrix, numbers)
        return replace(design, interactions=named)

    def price(columns: Sequence[int], parts: int = 1) -> tuple[float, ...]:
        design = design_of(columns)
        blocks = design.divide(parts) if parts > 1 else np.zeros(runs, dtype=np.int64)
        return (inf,) if blocks is None else costs_of(design, blocks).price

    # Equal clashes can have very different costs. Blocks are slow to find, and so come second.
    ranked = sorted(([column for (column,) in one.columns] for one in found), key=price)
    ranked = sorted([*ranked, exchanged(matrix.T[usable], named, ranked)], key=price)
    if parts == 1:
        return design_of(ranked[0])
    return design_of(min(ranked[: _MIXED.most_tried_for_blocks], key=partial(price, parts=parts)))
