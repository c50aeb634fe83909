"""The pages and downloads of one size: the unit of work that a build gives to its workers."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from qcdesigns._catalog.comparison import Comparison
from qcdesigns._catalog.design import Design
from qcdesigns._catalog.families import ANY, FAMILIES, QC, REGULAR, chosen_families
from qcdesigns._catalog.labels import Label, Size
from qcdesigns._catalog.record import LEADING_TERMS, Summary, record_fields, summary
from qcdesigns._catalog.registry import Registry
from qcdesigns._catalog.revisions import gain, last_proved
from qcdesigns._catalog.run_sizes import BETWEEN_RUN_SIZES, is_on_request
from qcdesigns._catalog.rungs import Rung, noise_remark, rung
from qcdesigns._errors import QCDesignsError
from qcdesigns._experiment.blocking import block_counts
from qcdesigns._experiment.gray_pairs import four_level_factors
from qcdesigns._maths.measures import count_distinct_runs
from qcdesigns._site.charts import comparison_bars
from qcdesigns._site.downloads import write_downloads
from qcdesigns._site.options import BuildOptions
from qcdesigns._site.rendering import render, write_page
from qcdesigns._site.reuse import PreviousSite
from qcdesigns._site.rows import SizeRow
from qcdesigns._writing.citations import citations

_SNIPPETS = ("python", "r", "matlab", "julia")
_EXCHANGED_RUNS = 128  # beyond, looking for blocks would take longer than all the rest of a page
_read_registry = cache(Registry.read)


@dataclass(frozen=True)
class BuiltSize:
    summaries: list[Summary]
    row: SizeRow
    rungs: dict[str | None, Rung]
    """For the finder's `family`, None and "any", where that has a design of this size."""
    file_sizes: dict[str, dict[str, int]]
    """For each label, the bytes of its files by extension."""


def build_size(
    options: BuildOptions,
    docs: Path,
    files: Path,
    labels: list[Label],
    previous: PreviousSite | None = None,
) -> BuiltSize:
    """Write every revision of every family's design of one size."""
    registry = _read_registry(options.registry)
    designs = [Design(entry, registry) for entry in map(registry.get, labels) if entry]
    latest = {design.family: design for design in designs if design.superseded_by is None}
    current = {family: latest[family] for family in FAMILIES if family in latest}
    if QC.key in current and REGULAR.key not in current:
        raise QCDesignsError(
            f"{labels[0]} has no regular rival in the registry. Run `qcdesigns search` to find one."
        )
    for design in designs:  # so that no design's figures are computed twice
        design.rival = current.get(FAMILIES[design.family].rival or "")
    stored, file_sizes = not is_on_request(labels[0].runs), {}
    for design in designs:
        family = FAMILIES[design.family]
        fields = record_fields(design, None if stored else LEADING_TERMS)
        file_sizes[design.label] = write_downloads(
            design, fields, files, compact=options.compact, previous=previous
        )
        comparison = Comparison.of(design)
        revisions = [other for other in designs if other.family == design.family]
        earlier = revisions[: revisions.index(design)]
        sides = list((current | {design.family: design}).values())
        write_page(
            docs,
            f"designs/{design.label}/index",
            "design.md",
            d=fields,
            url=options.site_url and f"{options.site_url}designs/{design.label}/",
            design=design,
            family=family,
            current=current[design.family],
            earlier=earlier,
            blocks=block_counts(design.matrix, exchanges=design.runs <= _EXCHANGED_RUNS)
            if stored
            else None,
            four_level=four_level_factors(design) if family is QC and stored else None,
            noise=noise_remark(design.runs, design.factors),
            distinct_runs=count_distinct_runs(design.matrix)
            if family.may_repeat_runs
            else design.runs,
            gain=gain,
            proved=last_proved(design, earlier),
            sizes=file_sizes[design.label],
            comparison=comparison,
            sides=sides,
            bars=comparison_bars(sides),
            literature=(fields.get("regular") or fields).get("literature"),
            lengths=_lengths_shown(design, comparison),
            neighbours=_neighbours(options, registry, Label.parse(design.label).size),
            snippets={name: render(f"texts/{name}.txt", d=fields) for name in _SNIPPETS},
            citations=citations(design, options.site_url),
        )
    rungs = {
        choice: rung(among)
        for choice in (None, ANY)
        if (among := [current[key] for key in chosen_families(choice) if key in current])
    }
    row = SizeRow.of(list(current.values()))
    built = BuiltSize(list(map(summary, designs)), row, rungs, file_sizes)
    for design in designs:  # rivals hold each other, and so would keep their matrices for long
        design.rival = None
    return built


def _lengths_shown(design: Design, comparison: Comparison | None) -> list[int]:
    lengths = set(range(3, min(LEADING_TERMS, design.factors + 1)))
    lengths.add(min(int(design.resolution), design.factors))
    if comparison is not None and comparison.first_difference is not None:
        lengths.add(comparison.first_difference)
    return sorted(lengths)


def _neighbours(options: BuildOptions, registry: Registry, size: Size) -> dict[str, Label]:
    family, runs, factors = size
    nearby = {"One factor fewer": (runs, factors - 1), "One factor more": (runs, factors + 1)}
    if runs in BETWEEN_RUN_SIZES:
        nearby |= {"Four runs fewer": (runs - 4, factors), "Four runs more": (runs + 4, factors)}
    nearby |= {"Half the runs": (runs // 2, factors), "Twice the runs": (runs * 2, factors)}
    found = {name: registry.of_size(*near, [family, *FAMILIES]) for name, near in nearby.items()}
    return {name: e[0].label for name, e in found.items() if e and options.includes(e[0].label)}
