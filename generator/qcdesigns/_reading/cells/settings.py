"""The settings at which a column's runs were made, however many they are."""

from bisect import bisect_right
from collections.abc import Mapping
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from qcdesigns._common import constants
from qcdesigns._maths.arrays import Ints
from qcdesigns._reading.cells.columns import Column
from qcdesigns._reading.cells.figures import figure
from qcdesigns._reading.cells.level_kinds import notation_of, unit_of
from qcdesigns._reading.cells.meaning import Level, in_order, plain_text

_RULES, _MOST_LEVELS = constants("several"), constants("reading").most_levels


class Settings(NamedTuple):
    """The settings of a column, and which of them each run has."""

    values: list[Level]
    """The settings in order. Where a setting was noted as measured, this is its median."""
    runs: Ints
    """Each run's place among them; -1 for an empty cell, or for a word among numbers."""
    amounts: dict[Level, float] | None
    """The number of each value in the column, ascending; None for categories."""
    measured: bool = False
    """Whether the cells scatter around the settings, as when those were noted as measured."""

    def counts(self, part: Ints | slice = slice(None)) -> list[int]:
        return list(np.bincount(self.runs[part] + 1, minlength=len(self.values) + 1)[1:].tolist())

    @property
    def targets(self) -> list[int]:
        """For each setting its own place, or that of the setting which its one run just missed.

        Only a few runs can have missed. Of two single runs, that with a mirror image is on target.
        """
        numbers, counts = self.numbers, self.counts()
        targets, misses = list(range(len(counts))), few_runs(len(self.runs))
        for upper in sorted(range(1, len(numbers)), key=lambda i: numbers[i] - numbers[i - 1]):
            gap, ends = numbers[upper] - numbers[upper - 1], numbers[0] + numbers[-1]
            if not misses or gap > _RULES.pair_spread * (numbers[-1] - numbers[0]):
                break
            off, on = sorted(
                (upper - 1, upper), key=lambda i: (counts[i], ends - numbers[i] in numbers)
            )
            if counts[off] == 1 and targets.count(off) == 1 and targets[on] == on:
                targets[off], misses = on, misses - 1
        return targets

    def on_target(self) -> "Settings":
        """The settings with each run that just missed counted at its target."""
        kept, places = np.unique(self.targets, return_inverse=True)
        runs = np.append(places, -1)[self.runs]
        return self._replace(values=[self.values[place] for place in kept], runs=runs)

    @property
    def _aimed_counts(self) -> list[int]:
        return list(np.bincount(self.targets, self.counts(), len(self.values)).astype(int).tolist())

    @property
    def usual(self) -> list[int]:
        """The places of the settings that are repeated; none unless they cover nearly all runs."""
        counts = self._aimed_counts
        used = [place for place, count in enumerate(counts) if count > 1]
        return used if len(used) > 1 and counts.count(1) <= most_lone(len(self.runs)) else []

    @property
    def factorial_levels(self) -> tuple[int, int]:
        """The places of the low and the high level: the outermost, but for axial and lone runs."""
        counts = self._aimed_counts
        used = self.usual or range(len(counts))
        sizes = [counts[place] for place in used]
        if len(used) > 4 and 2 * sizes[0] <= sizes[1] and 2 * sizes[-1] <= sizes[-2]:
            used = used[1:-1]
        return used[0], used[-1]

    @property
    def numbers(self) -> list[float]:
        """The number of each setting; empty if they are categories."""
        return [self.amounts[value] for value in self.values] if self.amounts else []


def settings_of(column: Column, *, as_names: bool = False, as_planned: bool = False) -> Settings:
    """The column's settings. `as_names` takes numbers for categories too.

    `as_planned` counts a few runs that are off target at the setting that they missed.
    """
    amounts = None if as_names else amounts_of(column)
    if amounts is None:
        values = in_order(column.counts)
        return Settings(values, _places(column, {v: i for i, v in enumerate(values)}), None)
    values, counts = list(amounts), [column.counts[value] for value in amounts]
    starts = gathered({amounts[value]: column.counts[value] for value in values})
    groups = [range(*ends) for ends in pairwise([*starts, len(values)])]
    # A few runs beside a setting that the others hit exactly were made off target.
    beside = sum(sum(counts[i] for i in group) - max(counts[i] for i in group) for group in groups)
    exact = column.sheet_factor and counts.count(1) <= most_lone(len(column.codes))
    few = beside <= few_runs(len(column.codes))
    if exact or (few and not (as_planned and beside > 1)) or min(counts) == max(counts) > 1:
        found = Settings(values, _places(column, {v: i for i, v in enumerate(values)}), amounts)
        return found.on_target() if as_planned else found
    medians = []
    for group in groups:
        totals = list(accumulate(counts[i] for i in group))
        medians.append(values[group[bisect_right(totals, (totals[-1] - 1) // 2)]])
    places = {values[i]: place for place, group in enumerate(groups) for i in group}
    return Settings(medians, _places(column, places), amounts, measured=not few)


def few_runs(runs: int) -> int:
    """How many runs may be lost, mistyped or off target, and leave a design what it is."""
    return max(1, runs // int(_RULES.runs_per_mishap))


def most_lone(runs: int) -> int:
    """How many settings may stand once: two axial ones, slips, and one that lost its twin."""
    return 3 + few_runs(runs)


def _places(column: Column, places: Mapping[Level, int]) -> Ints:
    codes, runs = np.unique(column.codes, return_inverse=True)
    return np.array([places.get(column.meaning[code], -1) for code in codes.tolist()])[runs]


def amounts_of(column: Column) -> dict[Level, float] | None:
    """The number of each value, ascending; None unless all cells but at most one hold numbers."""
    texts = _numbers_among(column)
    others = column.filled - sum(column.counts[value] for value in texts)
    notation = notation_of(texts.values(), column.grid.separator) if others < 2 else None
    if notation is None or len(texts) < 2:
        return None
    return dict(sorted(zip(texts, notation.values, strict=True), key=lambda pair: pair[1]))


def _numbers_among(column: Column) -> dict[Level, str]:
    """The column's levels that are figures of its commonest unit, each with its text."""
    units: dict[str, dict[Level, str]] = {"": {}}
    for value, text in column.level_texts.items():
        found = figure(plain_text(text))
        if found or value in ("-", "+"):
            units.setdefault(unit_of(found) if found else "", {})[value] = text
    return max(units.values(), key=len)


def gathered(counts: Mapping[float, int]) -> list[int]:
    """Where each of a few tight groups starts among the ascending numbers; or nowhere.

    Two groups may be single runs, as axial runs are.
    """
    numbers, total = sorted(counts), sum(counts.values())
    widest = sorted(range(1, len(numbers)), key=lambda i: numbers[i - 1] - numbers[i])
    for cuts, last in enumerate(widest[: _MOST_LEVELS - 1], 1):
        starts = [0, *sorted(widest[:cuts])]
        groups = [numbers[start:stop] for start, stop in pairwise([*starts, len(numbers)])]
        spread = max(group[-1] - group[0] for group in groups)
        lone = sum(len(group) == 1 == counts[group[0]] for group in groups)
        large = total >= _RULES.runs_per_setting * len(groups)
        tight = spread <= (_RULES.setting_spread if large else _RULES.pair_spread) * (
            numbers[last] - numbers[last - 1]
        )
        if tight and lone <= min(2, len(groups) - 2):
            return starts
    return []


def is_halfway(low: float, middle: float, high: float) -> bool:
    """Whether a number lies in the middle of two others, allowing for its having been rounded."""
    return bool(abs(2 * middle - low - high) <= _RULES.off_middle * (high - low))
