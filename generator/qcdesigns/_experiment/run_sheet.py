"""A run sheet is made here from a design and a list of factors, and written as a file."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from qcdesigns._catalog.design import Design
from qcdesigns._catalog.lookup import current_designs
from qcdesigns._catalog.registry import packaged_registry
from qcdesigns._catalog.run_sizes import SITE_RUN_SIZES
from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError
from qcdesigns._experiment.alias_report import alias_lines, alias_table
from qcdesigns._experiment.aliases import aliases_of, resolution_of
from qcdesigns._experiment.blocking import block_counts
from qcdesigns._experiment.cells import csv_text, header_cell, typed_levels, workbook_levels
from qcdesigns._experiment.chosen_design import placed_design, smaller_array_lines
from qcdesigns._experiment.coded_design import CodedDesign, Term
from qcdesigns._experiment.mixed import is_mixed
from qcdesigns._experiment.plan import (
    NoBlockingError,
    Options,
    Plan,
    plan_as_is,
    plan_runs,
    require_seed,
)
from qcdesigns._experiment.sheet_report import choice_lines, resolution_line
from qcdesigns._experiment.sources import Source
from qcdesigns._frames import data_frame
from qcdesigns._maths.aliasing import Resolution
from qcdesigns._reading.factor_list.factor import ListedFactor
from qcdesigns._reading.factor_list.read import Reading
from qcdesigns._reading.own_sheet import factors_sheet, record_of
from qcdesigns._writing.workbook import Rows, workbook_bytes

if TYPE_CHECKING:
    import pandas as pd

_SHEET = constants("sheet")
_T = TypeVar("_T")


class Detection(NamedTuple):
    """It says what the runs can detect. qcdesigns/_power/report.py works it out."""

    power: float | None
    size: float | None
    text: str


Detector = Callable[[Plan, Resolution], Detection]


@dataclass(frozen=True)
class RunSheet:
    """A run sheet holds the runs of an experiment in random order. `qcdesigns.sheet` returns one.

    Printing it gives its report: the resolution, the aliases, what the blocks confound, and power.
    """

    _plan: Plan
    _source: Source | None
    """It is the two-level design whose columns were taken, if there is one."""
    units: Mapping[str, str]
    """They are the factors' units by their names, if the list gave them apart from the levels."""
    notes: Sequence[str]
    """They tell how the list and the design were read, and are the first lines of the report."""
    _detector: Detector = field(compare=False)
    _with_table: bool = False
    """It is true if the report is to hold the whole alias table."""

    def __str__(self) -> str:
        return "\n".join(self.report)

    def __repr__(self) -> str:
        return f"<RunSheet {self._summary}>"

    @property
    def factors(self) -> Sequence[ListedFactor]:
        """Each is a name and its levels: low and high, or three or four as they were listed."""
        return self._plan.factors

    @property
    def seed(self) -> int:
        return self._plan.options.seed

    @property
    def runs(self) -> int:
        return len(self._plan.runs)

    @property
    def arranged(self) -> bool:
        """It belongs with the seed: the same sheet is made again only from both."""
        return self._plan.options.arrange

    @property
    def columns(self) -> dict[str, tuple[int, ...]]:
        """They are each factor's column in the design, or its pair for three or four levels.

        Columns are numbered from 1, and negative where the factor's levels are reversed. There are
        none if the design was searched for and has no label.
        """
        return dict(zip((f.name for f in self.factors), self._plan.design.columns, strict=False))

    @property
    def _listed(self) -> Design | None:
        return self._source.design if self._source else None

    @property
    def _summary(self) -> str:
        title, seed = self._plan.design.title, say("sheet_report.seed", seed=self.seed)
        seed = say("sheet_report.arranged", seed=seed) if self.arranged else seed
        return say("sheet_report.summary", title=title, seed=seed, runs=self.runs)

    @cached_property
    def resolution(self) -> Resolution:
        """It is that of the columns that are used, with the foldover if there is one."""
        return resolution_of(self._plan.design, self._listed)

    @cached_property
    def _detection(self) -> Detection:
        return self._detector(self._plan, self.resolution)

    @property
    def power(self) -> float | None:
        """It is for the `effect` and `sigma` given, and None without them or without a t test."""
        return self._detection.power

    @property
    def detectable_effect(self) -> float | None:
        """It is the main effect with power 0.8 in standard deviations, or None without a t test."""
        return self._detection.size

    @cached_property
    def _lines(self) -> list[str]:
        """They are the report between its notes and its last lines."""
        plan, resolution = self._plan, self.resolution
        searched = plan.costs and not self._source
        return [
            *choice_lines(plan, resolution, self._source),
            *(smaller_array_lines(plan) if searched else ()),
            self._detection.text,
            resolution_line(plan, resolution),
            *alias_lines(plan, resolution),
        ]

    @cached_property
    def report(self) -> list[str]:
        more = (
            alias_table(self._plan) if self._with_table else [say("sheet_report.table_on_request")]
        )
        aliased = self.resolution.value is not None and self.resolution.value < 5
        return [*self.notes, *self._lines, *(more if aliased else ()), f"{self._summary}."]

    def aliases(self, *names: str) -> dict[tuple[str, ...], float]:
        """Give all main effects and two-factor interactions aliased with these factors' effect.

        Each has its signed strength: 1 or -1 where the two cannot be told apart. On a sheet
        with three or four levels it has no sign, and is 1 where one lies wholly within the other.
        """
        known = [factor.name for factor in self.factors]
        if len(set(names)) not in (1, 2) or not set(names) <= set(known):
            raise QCDesignsError(f"Name one or two of the sheet's factors, such as {known[0]!r}.")
        found = aliases_of(self._plan.design, tuple(sorted(map(known.index, set(names)))))
        return {tuple(known[f] for f in term): strength for term, strength in found}

    def to_csv(self, *, verbatim: bool = False) -> bytes:
        """Write the runs. Unless `verbatim`, text that looks like a formula starts with '."""
        return csv_text(self._rows(lambda levels: levels), verbatim=verbatim)

    def to_workbook(self) -> bytes:
        """Write the runs, ready to print, with sheets on how they were made and on each factor."""
        return workbook_bytes(self._workbook_sheets(), self._summary)

    def to_frame(self) -> "pd.DataFrame":
        """Give the runs as a pandas frame, with an empty column for the response."""
        header, *rows = self._rows(typed_levels)
        return data_frame(rows, header).astype({_SHEET.column_titles["response"]: float})

    def _workbook_sheets(self) -> dict[str, Rows]:
        """Put the workbook's sheets together, each under its name."""
        listed, titles, options = self._listed, _SHEET.about_titles, self._plan.options
        settings = {
            "setting": titles["value"],
            "design": self._plan.design.title,
            "sha256": listed.sha256 if listed else None,
            "seed": options.seed,
            "arrange": titles["yes" if options.arrange else "no"],
            **{key: getattr(options, key) for key in _SHEET.about_options},
            "as_is": titles["yes"] if options.as_is else None,
        }
        about = [(titles[key], str(value)) for key, value in settings.items() if value is not None]
        about += [(titles["report"], line.strip()) for line in (*self._lines, f"{self._summary}.")]
        used = {
            f.name: [*dict.fromkeys(own)]
            for f, own in zip(self.factors, self._plan.settings(), strict=True)
        }
        header, *runs = self._rows(workbook_levels)
        units = (self.units.get(str(name), "") for name in header)
        shown = [
            header_cell(str(n), unit, used.get(str(n), []))
            for n, unit in zip(header, units, strict=True)
        ]
        records = {name: record_of(own, self.units.get(name, "")) for name, own in used.items()}
        return {
            listed.label if listed else _SHEET.runs_sheet: [shown, *runs],
            _SHEET.about_sheet: about,
            **factors_sheet(records, self._plan.design.columns),
        }

    def _rows(
        self, cells_of: Callable[[Sequence[str]], Sequence[_T]]
    ) -> list[list[_T | str | int | None]]:
        """Give the header and the runs. `cells_of` makes cells of a factor's levels."""
        options, titles = self._plan.options, _SHEET.column_titles

        def marks(centre: str | int, block: str | int) -> list[str | int]:
            asked = ((options.center_points, centre), (options.blocks, block))
            return [cell for option, cell in asked if option is not None]

        own = [titles["standard"], titles["order"], *marks(titles["centre"], titles["block"])]
        rows = [[*own, *(f.name for f in self.factors), titles["response"]]]
        settings = [cells_of(levels) for levels in self._plan.settings()]
        for place, run in enumerate(self._plan.runs, 1):
            cells = (levels[c] for levels, c in zip(settings, run.codes.tolist(), strict=True))
            rows.append([run.standard, place, *marks(int(not run.centre), run.block), *cells, None])
        return rows


def make_sheet(
    source: Source | None,
    reading: Reading,
    named: Sequence[Term],
    options: Options,
    detector: Detector,
    *,
    with_table: bool = False,
) -> RunSheet:
    """Make the sheet on the source's columns, or else on the smallest design for the list.

    `named` are the interactions that are to be estimated.
    """
    factors = reading.factors
    require_seed(options.seed)
    if options.as_is and not (source and source.table):
        raise QCDesignsError(say("sheet.as_is_without_file"))
    if options.as_is and options != Options(options.seed, as_is=True):
        raise QCDesignsError(say("sheet.as_is_with_options"))
    if not (source or named or is_mixed(factors)):
        source = Source.smallest(len(factors))
    design, notes = placed_design(source, factors, named, options), source.notes if source else []
    if source and source.table and options.as_is:
        plan = plan_as_is(design, factors, options.seed, source.table.levels, source.table.blocks)
    else:
        plan = _plan_or_advice(design, factors, options)
        notes = [*notes, *(source.left_out_notes() if source else ())]
    units = {**(source.units if source else {}), **reading.units}
    units = {f.name: units[f.name] for f in factors if f.name in units}
    return RunSheet(plan, source, units, [*notes, *reading.all_notes], detector, with_table)


def _plan_or_advice(design: CodedDesign, factors: Sequence[ListedFactor], options: Options) -> Plan:
    """Plan the runs. If they do not divide into the blocks, the error names a design that does."""
    try:
        return plan_runs(design, factors, options)
    except NoBlockingError as error:
        blocks = options.blocks or 1
        label = design.two_level and _nearest_blocked(len(design.codes), len(factors), blocks)
        nearest = say("sheet.other_design_for_blocks", blocks=blocks, label=label) if label else ""
        raise QCDesignsError(f"{error} {nearest}".rstrip()) from error


def _nearest_blocked(runs: int, factors: int, blocks: int) -> str | None:
    """Find the smallest design of the catalog, from `runs` up, that takes so many blocks."""
    sizes = [size for size in SITE_RUN_SIZES if size >= runs and not size % blocks]
    designs = (d for size in sizes for d in current_designs(packaged_registry(), size, factors))
    return next((design.label for design in designs if blocks in block_counts(design.matrix)), None)
