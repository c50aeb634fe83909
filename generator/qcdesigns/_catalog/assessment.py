"""Anyone's design: its figures, and how it stands against the catalog."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from qcdesigns._catalog.comparison import verdict_of
from qcdesigns._catalog.design import Design
from qcdesigns._catalog.families import OA, chosen_families
from qcdesigns._catalog.holdings import Holdings
from qcdesigns._catalog.labels import Size
from qcdesigns._catalog.lookup import current_designs
from qcdesigns._catalog.record import LEADING_TERMS, summary
from qcdesigns._catalog.registry import Registry
from qcdesigns._catalog.run_sizes import RUN_SIZES
from qcdesigns._catalog.wider import FirstColumns
from qcdesigns._format_version import FORMAT_VERSION
from qcdesigns._maths.aliasing import Resolution, generalized_resolution
from qcdesigns._maths.arrays import Matrix, Pattern
from qcdesigns._maths.measures import count_distinct_runs
from qcdesigns._maths.pattern import first_difference, wordlength_pattern
from qcdesigns._maths.projectivity import Projectivity, projectivity


@dataclass(frozen=True)
class Assessment:
    """What `qcdesigns.check` found. A measure that is not `_exact` is a lower bound."""

    runs: int
    factors: int
    balanced: bool
    """Every factor is at each level equally often."""
    orthogonal: bool
    """Every two columns have inner product zero."""
    distinct_runs: int
    wlp: Pattern = field(repr=False)
    resolution: Fraction | None
    """None for a full factorial."""
    resolution_exact: bool
    projectivity: int
    projectivity_exact: bool
    label: str | None
    """The catalog entry that this is, apart from run order, level coding and replication."""
    match: str | None = field(repr=False)
    """How it matches that entry: "identical", "rearranged" or "replicated"."""
    rivals: tuple[Design, ...] = field(repr=False)
    """The current QC and regular designs of this size; if none, of the next run size with any."""
    notes: tuple[str, ...] = field(repr=False)
    """What was left out of the file, or assumed about it."""
    center_points: int = field(default=0, repr=False)
    """The centre runs, which are set aside and not counted in `runs`."""
    oa_rival: Design | None = field(default=None, repr=False)
    """The current design of this size in the family "oa"."""
    wider: FirstColumns | None = field(default=None, repr=False)
    """The first columns of a wider design in the same runs, if they have a higher resolution than
    any design of this size."""
    beats: tuple[str, ...] = field(default=(), repr=False)
    """Those of "resolution", "aberration" and "projectivity" in which the design is proved to be
    better than all that the catalog has at its size."""

    def to_dict(self) -> dict[str, Any]:
        """What `qcdesigns check --json` prints."""
        fields = {"format_version": FORMAT_VERSION, **vars(self)}
        return fields | {
            "wlp": [str(term) for term in self.wlp],
            "resolution": None if self.resolution is None else float(self.resolution),
            "resolution_fraction": None if self.resolution is None else str(self.resolution),
            "rivals": [self._against(rival) for rival in self.rivals],
            "oa_rival": self.oa_rival and self._against(self.oa_rival),
            "notes": list(self.notes),
            "wider": self.wider and _first_columns(self.wider),
            "beats": list(self.beats),
        }

    def _against(self, rival: Design) -> dict[str, Any]:
        return {
            **summary(rival),
            "verdict": verdict_of(self.wlp, rival.wlp),
            "first_difference": first_difference(self.wlp, rival.wlp),
        }


def _first_columns(wider: FirstColumns) -> dict[str, Any]:
    return {
        "label": wider.label,
        "resolution": float(wider.resolution),
        "resolution_fraction": str(wider.resolution),
        "wlp_head": [str(term) for term in wider.wlp[:LEADING_TERMS]],
    }


def assess(
    matrix: Matrix, notes: list[str], registry: Registry, centre_runs: int = 0
) -> Assessment:
    runs, factors = matrix.shape
    pattern = wordlength_pattern(matrix)
    distinct = count_distinct_runs(matrix)
    candidates = (
        Design(entry, registry)
        for entry in registry
        if entry.label.factors == factors
        and entry.label.runs >= distinct
        and runs % entry.label.runs == 0
    )
    found = [(design, match) for design in candidates if (match := _match(matrix, design.matrix))]
    known, match = min(found, key=lambda pair: pair[1] != "identical", default=(None, None))
    if known is None or not any(pattern[1:]):
        resolution = generalized_resolution(matrix, pattern)
        projections = projectivity(matrix, resolution)
    else:  # its recipe gives exact figures where a scan could give only bounds
        resolution = Resolution(known.resolution, exact=True)
        projections = Projectivity(known.projectivity, known.projectivity_exact)
    array = registry.current(Size(OA.key, runs, factors))
    held = Holdings(registry, runs, factors)
    return Assessment(
        runs,
        factors,
        not pattern[1],
        not any(pattern[2:3]),
        distinct,
        pattern,
        *resolution,
        *projections,
        None if known is None else known.label,
        match,
        _rivals(registry, runs, factors),
        tuple(notes),
        centre_runs,
        None if array is None else Design(array, registry),
        held.wider,
        held.beaten_by(pattern, resolution, projections),
    )


def _rivals(registry: Registry, runs: int, factors: int) -> tuple[Design, ...]:
    for size in (runs, *(larger for larger in RUN_SIZES if larger > runs)):
        if designs := current_designs(registry, size, factors, chosen_families(None)):
            return tuple(designs)
    return ()


def _match(matrix: Matrix, known: Matrix) -> str | None:
    """Whether the runs are the known ones, each equally often, after some factors' levels swap."""
    if np.array_equal(matrix, known):
        return "identical"
    counts, wanted = Counter(_as_integers(matrix)), Counter(_as_integers(known))
    anchor, times = next(iter(wanted)), len(matrix) // len(known)
    for image in counts:
        if all(wanted[run ^ image ^ anchor] * times == count for run, count in counts.items()):
            return "rearranged" if times == 1 else "replicated"
    return None


def _as_integers(matrix: Matrix) -> list[int]:
    return [int.from_bytes(row.tobytes()) for row in np.packbits(matrix > 0, axis=1)]
