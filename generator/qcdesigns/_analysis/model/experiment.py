"""An experiment is one response on one scale, with the factors and blocks of its runs.

This module and `factors_in` are all of the analysis that knows the reader's `Results`.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import isinf, prod

import numpy as np

from qcdesigns._analysis.model.aliases import Aliases
from qcdesigns._analysis.model.factors import Factor, Quantity, factors_in, shows_square
from qcdesigns._analysis.model.least_squares import orthonormal, residuals_on
from qcdesigns._analysis.model.plan import Plan
from qcdesigns._analysis.model.scales import SCALES, rounding_on, whole_of
from qcdesigns._analysis.model.terms import Columns, Floats, Term, products
from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError
from qcdesigns._maths.arrays import Ints, Matrix
from qcdesigns._reading.cells.columns import Flags
from qcdesigns._reading.cells.grid import spans
from qcdesigns._reading.results import ColumnFields, Results
from qcdesigns._reading.schema import ORDER, OUTCOME

_LIMITS = constants("experiment")


@dataclass(frozen=True)
class Experiment:
    """An experiment holds the runs that are analysed. Only `table` and `plan` hold all runs."""

    table: Results
    scale: str | None
    left_out: list[int]
    """The user asked to leave out these rows."""
    done: Ints
    """These runs of the table are analysed."""
    values: Floats
    """These are the results as they were given."""
    response: Floats
    """These are the results on the scale."""
    factors: list[Factor]
    squares: list[Term]
    """The runs can show these squares."""
    plan: Plan
    levels: Matrix
    """This has a column with the settings of each factor."""
    centre: Flags
    blocks: int
    background: Floats
    """Every model has these columns: the mean, the blocks, and last one for any centre runs."""
    nuisance: Floats
    """This is an orthonormal basis of the background."""
    no_noise: bool = False
    """The user has said that the same settings always give the same result."""

    @property
    def name(self) -> str:
        return self.table.name

    @property
    def unit(self) -> str:
        return self.table.unit

    @property
    def reading_notes(self) -> list[str]:
        return self.table.notes

    @property
    def file_columns(self) -> list[ColumnFields]:
        return self.table.columns

    @cached_property
    def rows(self) -> list[int]:
        """Return each run's row, as the user finds it in the file."""
        return [self.table.rows[run] for run in self.done]

    @property
    def run_order(self) -> Floats:
        return self.table.order[self.done]

    @property
    def order_column(self) -> ColumnFields | None:
        """Return the column of the file that gives the order of the runs, if there is one."""
        return next((own for own in self.file_columns if own["role"] == ORDER.name), None)

    @property
    def rows_without_result(self) -> list[int]:
        empty = (self.table.rows[run] for run in np.flatnonzero(np.isnan(self.table.values)))
        return [row for row in empty if row not in self.left_out]

    @property
    def unused(self) -> list[tuple[str, list[float | str]]]:
        """Return the name and cells of each unused column that is no response or run order."""
        known = {c["number"] for c in self.file_columns if c["role"] in (OUTCOME.name, ORDER.name)}
        return [
            (column.name or str(column.number), [column.values[run] for run in self.done])
            for column in self.table.unused
            if column.number not in known
        ]

    @cached_property
    def centred(self) -> Floats:
        return self.response - float(self.response.mean())

    @cached_property
    def rounding(self) -> float:
        """Return the least deviation that the noise can have, since the results were rounded."""
        return rounding_on(self.scale, self.values)

    @cached_property
    def two_level(self) -> bool:
        """Tell whether every factor was planned at two levels, apart from centre runs."""
        return all(self.plan.two_level)

    @cached_property
    def aliases(self) -> Aliases:
        return Aliases(self.plan, self.done, self.squares)

    def width(self, term: Term) -> int:
        """Return the number of the term's columns."""
        return prod(self.factors[factor].columns.shape[1] for factor in term)

    def columns(self, term: Term) -> Columns:
        return products(self.factors[factor].columns for factor in term)

    def stacked(self, terms: Sequence[Term]) -> Floats:
        """Return the terms' columns side by side."""
        return np.hstack([np.empty((len(self.done), 0)), *map(self.columns, terms)])

    def names(self, term: Term) -> list[str]:
        return [self.factors[factor].name for factor in term]

    def in_own_units(self, value: float) -> float | None:
        """Undo the scale of a fitted value. Past the end of the reciprocal scale there is none."""
        own = SCALES[self.scale].undo(value) * whole_of(self.scale, self.values)
        return None if isinf(own) else own

    @property
    def centre_mean(self) -> float | None:
        """Return the mean of the centre runs on the scale, if there are any."""
        return float(self.response[self.centre].mean()) if self.centre.any() else None

    def varied(
        self,
        scale: str | None,
        *,
        rows: Sequence[int] = (),
        values: Floats | None = None,
        covariates: Floats | None = None,
        categories: Collection[int] = (),
    ) -> "Experiment":
        """Return this experiment less some `rows`, or with other `values`; see `experiment_of`."""
        table = self.table
        if values is not None:
            table = replace(table, values=np.full(len(table.rows), np.nan))
            table.values[self.done] = values
        other = experiment_of(table, scale, [*self.left_out, *rows], covariates, categories)
        return replace(other, no_noise=self.no_noise)


def experiment_of(
    table: Results,
    scale: str | None = None,
    leave_out: Sequence[int] = (),
    covariates: Floats | None = None,
    categories: Collection[int] = (),
) -> Experiment:
    """Choose the runs and the scale of a table, or refuse it if it cannot be analysed.

    The `covariates` join the background, and have a row for each run that is kept. The numbers of
    the factors at the places `categories` are taken as names.
    """
    name, runs = table.name, len(table.rows)
    if runs > _LIMITS.most_runs:
        raise QCDesignsError(say("experiment.too_many_runs", most=f"{_LIMITS.most_runs:,}"))
    if scale not in SCALES:
        raise QCDesignsError(say("experiment.unknown_scale", scale=scale))
    for row in leave_out:
        if row not in table.rows:
            raise QCDesignsError(
                say("experiment.no_such_row", row=row, rows=spans(sorted({*table.rows})))
            )
    done = np.flatnonzero(~np.isnan(table.values) & ~np.isin(table.rows, leave_out))
    levels, centre, labels = table.levels[done], table.centre[done], table.blocks[done]
    blocks = list(dict.fromkeys(labels.tolist()))
    # The blocks' columns are centred, so that the mean is that of an average block.
    columns = [np.ones(len(done)), *((labels == block) - 1 / len(blocks) for block in blocks[1:])]
    if covariates is not None:
        columns += list(covariates.T)
    background = np.column_stack([*columns, centre] if centre.any() else columns)
    nuisance = orthonormal(background)
    if len(done) < max(_LIMITS.fewest_results, nuisance.shape[1] + 2):
        raise QCDesignsError(
            say("experiment.too_few_results", name=name, done=len(done), runs=runs)
        )
    values = table.values[done]
    response = _on_scale(table, done, scale)
    _require_variation(name, response - response[0], nuisance)
    factors = _factors(table, done, categories)
    curved = [place for place, factor in enumerate(factors) if _curves(factor, centre)]
    planned = factors if len(done) == runs else _factors(table, np.arange(runs), categories)
    return Experiment(
        table,
        scale,
        sorted({*leave_out}),
        done,
        values,
        response,
        factors,
        [(place, place) for place in curved],
        Plan(planned, table.centre, curved),
        levels,
        centre,
        len(blocks),
        background,
        nuisance,
    )


def _factors(table: Results, runs: Ints, categories: Collection[int]) -> list[Factor]:
    return [
        factor.as_category() if place in categories and isinstance(factor, Quantity) else factor
        for place, factor in enumerate(factors_in(table, runs))
    ]


def _curves(factor: Factor, centre: Flags) -> bool:
    """Tell whether the runs show the factor's square, beside the centre runs' own mean."""
    groups = (factor.settings[runs] for runs in (~centre, centre) if runs.any())
    return factor.curves and any(map(shows_square, groups))


def _on_scale(table: Results, done: Ints, scale: str | None) -> Floats:
    name, values = table.name, table.values[done] / whole_of(scale, table.values[done])
    if (taken := SCALES[scale].takes(values)).all():
        return SCALES[scale].apply(values)
    row = table.rows[done[np.argmin(taken)]]
    refusals = {
        "log": say("experiment.no_logarithm", row=row, name=name),
        "sqrt": say("experiment.no_root", row=row, name=name),
        "reciprocal": say("experiment.no_reciprocal", row=row, name=name),
        "logit": say("experiment.no_logit", row=row, name=name),
    }
    raise QCDesignsError(refusals[str(scale)])


def _require_variation(name: str, y: Floats, nuisance: Floats) -> None:
    left = residuals_on(y, nuisance)
    if left @ left <= _LIMITS.dependent**2 * (y @ y):
        raise QCDesignsError(
            say("experiment.constant_in_blocks" if y.any() else "experiment.constant", name=name)
        )
