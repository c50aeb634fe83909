"""Designs with more factors in the same runs, whose first columns may have a higher resolution.

The catalog ranks most designs by aberration, and least aberration can cost resolution. Leaving
columns unused never lowers a design's resolution, so a wider design can be the stronger choice.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypedDict

from qcdesigns._catalog.families import FAMILIES
from qcdesigns._catalog.labels import Label
from qcdesigns._catalog.registry import Entry, Registry
from qcdesigns._maths.arrays import Pattern
from qcdesigns._maths.measures import Measures
from qcdesigns._maths.orthogonal import Kept


class Wider(TypedDict):
    """A design with more factors than were asked for, as the finder's files name it."""

    label: str
    resolution: float


class FirstColumns(NamedTuple):
    """The first columns of a wider design, measured as a design of their own."""

    label: str
    """The label of the wider design."""
    resolution: Fraction
    wlp: Pattern


class WiderDesigns:
    """Looks through a registry for wider designs, and measures each no further than it must."""

    def __init__(self, registry: Registry, known: Mapping[str, Fraction] | None = None) -> None:
        """`known` gives resolutions by label. With it, no other design is considered."""
        self._known = known
        self._at_most: dict[Label, Fraction] = {}
        """These bounds on resolutions have been found so far."""
        self._by_runs: dict[int, list[Entry]] = {}
        for entry in sorted(registry, key=lambda entry: entry.label.factors):
            self._by_runs.setdefault(entry.label.runs, []).append(entry)
        self._current = {entry.label for entry in registry.current_entries()}

    def stronger(
        self, runs: int, factors: int, than: Fraction, families: Iterable[str] = FAMILIES
    ) -> Iterator[tuple[Entry, Fraction]]:
        """Each current wider design whose resolution is above `than` and above that of all
        narrower ones, with that resolution.
        """
        for entry in self._candidates(runs, factors, than):
            if entry.label.family in families and (resolution := self._above(entry, than)):
                yield entry, resolution
                than = resolution

    def for_finder(
        self, runs: int, factors: int, than: Fraction, families: Iterable[str]
    ) -> Iterator[Wider]:
        """The `stronger` designs as JSON values."""
        for entry, resolution in self.stronger(runs, factors, than, families):
            yield {"label": str(entry.label), "resolution": float(resolution)}

    def strongest(self, runs: int, factors: int, than: Fraction) -> Entry | None:
        """The narrowest of the wider designs of highest resolution, if that is above `than`."""
        found = list(self.stronger(runs, factors, than))
        return found[-1][0] if found else None

    def none_reaches(self, runs: int, factors: int, resolution: Fraction) -> bool:
        """Whether the first columns of every wider design are proved to have a lower resolution."""
        return all(
            any(ceiling < resolution for ceiling in columns.resolution_ceilings())
            for columns in (_first_columns(entry, factors) for entry in self._wider(runs, factors))
        )

    def _wider(self, runs: int, factors: int) -> list[Entry]:
        return self._by_runs.get(runs, [])[self._first_wider(runs, factors) :]

    def _first_wider(self, runs: int, factors: int) -> int:
        return bisect_right(self._by_runs.get(runs, []), factors, key=lambda e: e.label.factors)

    def _candidates(self, runs: int, factors: int, than: Fraction) -> Iterator[Entry]:
        """The current wider designs. Of known ones, the narrowest of each kind above `than`."""
        if self._known is None:
            return (entry for entry in self._wider(runs, factors) if entry.label in self._current)
        start, places = self._first_wider(runs, factors), list[int]()
        for (resolution, _), alike in self._kinds[runs].items():
            if alike[-1] >= start and resolution > than:
                places.append(alike[bisect_left(alike, start)])
        return (self._by_runs[runs][place] for place in sorted(places))

    @cached_property
    def _kinds(self) -> dict[int, dict[tuple[Fraction, str], list[int]]]:
        """For each run size, the places of its current designs by known resolution and family."""
        kinds: dict[int, dict[tuple[Fraction, str], list[int]]] = defaultdict(dict)
        for runs, entries in self._by_runs.items():
            for place, label in enumerate(entry.label for entry in entries):
                if label in self._current and (resolution := (self._known or {}).get(str(label))):
                    kinds[runs].setdefault((resolution, label.family), []).append(place)
        return kinds

    def _above(self, entry: Entry, than: Fraction) -> Fraction | None:
        """The design's resolution, unless one of the bounds on it shows that it is no higher."""
        if self._known is not None:
            resolution = self._known.get(str(entry.label), than)
            return resolution if resolution > than else None
        if entry.label in self._at_most and self._at_most[entry.label] <= than:
            return None
        design = Measures(entry.recipe)
        for ceiling in design.resolution_ceilings():
            if ceiling <= than:
                self._at_most[entry.label] = ceiling
                return None
        return design.listed_resolution


def first_columns(entry: Entry, factors: int) -> FirstColumns:
    """The figures of the first columns of a design."""
    columns = _first_columns(entry, factors)
    resolution = columns.listed_resolution
    if not columns.resolution.exact:  # the whole design's is then the better lower bound
        resolution = max(resolution, Measures(entry.recipe).listed_resolution)
    return FirstColumns(str(entry.label), resolution, columns.pattern)


def _first_columns(entry: Entry, factors: int) -> Measures:
    return Measures(Kept(entry.recipe, tuple(range(factors))))
