"""The design of a run sheet is chosen here, and the factors are placed on its columns."""

from collections.abc import Sequence
from math import gcd

from qcdesigns._catalog.lookup import current_designs
from qcdesigns._catalog.registry import packaged_registry
from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError
from qcdesigns._experiment.arrangement import arranged
from qcdesigns._experiment.coded_design import CodedDesign, Term
from qcdesigns._experiment.costs import costs_of
from qcdesigns._experiment.estimable import columns_taken, estimable_within, smallest_estimable
from qcdesigns._experiment.mixed import is_mixed, mixed_within, smallest_mixed
from qcdesigns._experiment.plan import Options, Plan
from qcdesigns._experiment.sources import Source
from qcdesigns._reading.factor_list.factor import ListedFactor

_PLACING = constants("placing")


def placed_design(
    source: Source | None, factors: Sequence[ListedFactor], named: Sequence[Term], options: Options
) -> CodedDesign:
    """Put the factors on the source's columns, or without one on those of a searched design."""
    blocks = max(options.blocks or 1, 1)
    parts = blocks // gcd(blocks, options.replicates) if options.fold is None else 1
    if mixed := is_mixed(factors):
        _require_no_two_level_options(factors, options, named_design=bool(source and named))
    if source is None:
        design = (
            smallest_estimable(factors, named, parts) if named else smallest_mixed(factors, parts)
        )
    elif named:
        design = estimable_within(source.title, source.matrix, factors, named, parts)
    elif mixed:
        design = mixed_within(source.title, source.matrix, factors)
    else:
        levels, columns = [factor.levels for factor in factors], source.columns_for(factors)
        design = CodedDesign.from_signs(source.title, levels, source.matrix, columns)
    if not options.arrange:
        return design
    # Beside a pair of columns, only those of an orthogonal design are sure to be free.
    spare = source is not None and not named and not (mixed and source.table)
    return arranged(design, options.seed, source.matrix if source and spare else None)


def _require_no_two_level_options(
    factors: Sequence[ListedFactor], options: Options, *, named_design: bool
) -> None:
    """Refuse what a list with more than two levels cannot have."""
    name = next(factor.name for factor in factors if len(factor.levels) > 2)
    if options.center_points:
        raise QCDesignsError(say("mixed.no_centre_runs", name=name))
    if options.fold is not None:
        raise QCDesignsError(say("mixed.no_foldover", name=name))
    if named_design:
        raise QCDesignsError(say("estimate.named_design_of_two_levels", name=name))
    if options.as_is:
        raise QCDesignsError(say("sheet.as_is_of_two_levels", name=name))


def smaller_array_lines(plan: Plan) -> list[str]:
    """Name a design of the catalog with fewer runs that can estimate the interactions at a cost.

    It must take the same blocks. A foldover would double its runs too, and only lower its costs.
    """
    design, factors, folded = plan.design, plan.factors, plan.options.fold is not None
    parts = int(plan.parts.max()) + 1
    if not design.two_level or (folded and parts > 1):
        return []
    first = (columns_taken(design.settings, design.interactions) + parts - 1 | 3) + 1
    sizes = [
        runs for runs in range(first, len(design.codes) >> folded, 4) if not runs % (2 * parts)
    ]
    for runs in sizes[: _PLACING.smaller_sizes]:
        for other in current_designs(packaged_registry(), runs, len(factors))[:1]:
            placed = estimable_within(
                other.label, other.matrix, factors, design.interactions, parts
            )
            if (blocks := placed.divide(parts)) is None:
                continue
            costs = costs_of(placed, blocks)
            if (cost := max(*costs.mains, *costs.interactions)) <= _PLACING.dearest_named:
                label, size = other.label, runs << folded
                return [say("estimate.smaller_array", label=label, runs=size, cost=f"{cost:.2f}")]
    return []
