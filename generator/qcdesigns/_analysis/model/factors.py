"""Each kind of factor turns its settings into contrast columns, and into text and back.

A setting is a number: -1 and 1 at the low and the high level, or the place of a category. NaN
stands for the average over the levels.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from qcdesigns._analysis.model.least_squares import fit
from qcdesigns._analysis.model.terms import Columns, Floats
from qcdesigns._analysis.report.wording import figure, joined, typed
from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError
from qcdesigns._maths.arrays import Ints
from qcdesigns._reading.cells.level_kinds import Notation
from qcdesigns._reading.cells.meaning import plain_text
from qcdesigns._reading.cells.spelling import nearest
from qcdesigns._reading.coding import Coding
from qcdesigns._reading.results import Results

_RULES = constants("factors")


class Ruler(NamedTuple):
    """A ruler turns a setting into the factor's own units."""

    middle: float
    half: float
    notation: Notation


@dataclass(frozen=True)
class Factor:
    """This is a factor of two levels, perhaps with a centre, and the base of the other kinds."""

    name: str
    low: str
    high: str
    levels: list[str]
    settings: Columns
    """These are its settings in each run."""
    ruler: Ruler | None = None
    """This is None unless its levels are numbers."""
    planned: Sequence[float] = (-1, 1)
    """These are the settings that the experiment was planned to have, in ascending order."""

    @cached_property
    def columns(self) -> Columns:
        return self.settings[:, None]

    def columns_at(self, settings: Floats) -> Floats:
        return np.nan_to_num(settings)[:, None]

    @property
    def choices(self) -> Sequence[float]:
        """Return the settings that further runs may have."""
        return (1, -1)

    @property
    def curves(self) -> bool:
        """Tell whether the runs can show the factor's square."""
        return False

    @property
    def span(self) -> tuple[float, float]:
        """Return the settings between which the factor has been tried."""
        return min(float(self.settings.min()), -1), max(float(self.settings.max()), 1)

    @property
    def middle(self) -> float:
        """Return the setting halfway between two levels, or of more the one nearest to that."""
        return self.nearest_planned(0) if len(self.planned) > 2 else 0

    def nearest_planned(self, setting: float) -> float:
        """The planned level that lies nearest to a setting, or the lower of two as near."""
        return min(self.planned, key=lambda level: round(abs(level - setting), 9))

    def text(self, setting: float) -> str:
        if abs(setting) == 1 or self.ruler is None:
            return self.high if setting > 0 else self.low
        middle, half, notation = self.ruler
        for level in self.levels:  # a level that was tried keeps its spelling
            if abs(self.setting(level) - setting) < 1e-9:
                return level
        return notation.text_of(typed(float(figure(middle + setting * half, half / 3))))

    def setting(self, text: str) -> float:
        """Return the setting of a level as the user types it."""
        if (place := _place_of(text, [self.low, self.high])) is not None:
            return 2 * place - 1
        if self.ruler:
            middle, half, notation = self.ruler
            if (value := notation.number_of(text)) is not None:
                return round((value - middle) / half, 12)
            raise QCDesignsError(
                say("questions.not_a_quantity", text=text, name=self.name, example=self.high)
            )
        raise self._no_such_level(text)

    def _no_such_level(self, text: str) -> QCDesignsError:
        levels = joined(nearest(text, self.levels, len(self.levels)))
        return QCDesignsError(
            say("questions.no_such_level", name=self.name, text=text, levels=levels)
        )


class Quantity(Factor):
    """A quantity has more than two numeric settings, which are used as they were recorded."""

    @cached_property
    def curves(self) -> bool:
        return shows_square(self.settings)

    def as_category(self) -> "Category":
        """Return the same factor with each of its numbers taken as a name."""
        settings, places = np.unique(self.settings, return_inverse=True)
        levels = list(map(self.text, settings.tolist()))
        return Category(self.name, levels[0], levels[-1], levels, places.astype(float))


class Category(Factor):
    """A category has named levels. Its columns compare each level with those before it.

    These are Helmert's contrasts. They sum to zero over the levels, are orthogonal there, and have
    mean square 1 as a two-level factor's column has.
    """

    @cached_property
    def columns(self) -> Floats:
        return self.columns_at(self.settings.astype(np.float64))

    def columns_at(self, settings: Floats) -> Floats:
        count, places = len(self.levels), settings[:, None]
        later = np.arange(1, max(count, 2))
        contrasts = later * (places == later) - 1.0 * (places < later)
        return np.asarray(contrasts * np.sqrt(count / (later * (later + 1))))

    @property
    def choices(self) -> Sequence[float]:
        return range(len(self.levels))

    def text(self, setting: float) -> str:
        return self.levels[int(setting)]

    def setting(self, text: str) -> float:
        if (place := _place_of(text, self.levels)) is None:
            raise self._no_such_level(text)
        return place


def factors_in(table: Results, runs: Ints) -> list[Factor]:
    """Return the factors as these runs have them. A category loses a level that has no run."""
    found, settings = list[Factor](), table.levels[runs]
    for place, ((name, *_), coding) in enumerate(
        zip(table.factors, table.table.codings, strict=True)
    ):
        own, ruler = settings[:, place], _ruler_of(coding)
        if coding.settings is None:
            found.append(Factor(name, coding.low, coding.high, coding.levels, own, ruler))
        elif ruler:
            numbers = coding.settings.numbers
            usual = [numbers[p] for p in coding.settings.usual] or numbers
            planned = [round((number - ruler.middle) / ruler.half, 12) for number in usual]
            found.append(
                Quantity(name, coding.low, coding.high, coding.levels, own, ruler, planned)
            )
        else:
            kept, places = np.unique(own, return_inverse=True)
            levels = [coding.levels[int(index)] for index in kept] or coding.levels
            found.append(Category(name, levels[0], levels[-1], levels, places.astype(float)))
    return found


def _ruler_of(coding: Coding) -> Ruler | None:
    if coding.notation is None:
        return None
    low, high = (
        coding.notation.values[coding.levels.index(end)] for end in (coding.low, coding.high)
    )
    return Ruler((low + high) / 2, (high - low) / 2, coding.notation) if low < high else None


def shows_square(settings: Columns) -> bool:
    """Tell whether runs at these coded settings can show a bend in the response.

    They cannot if they only scatter around two levels, or if one run alone lies elsewhere. A run
    whose setting no other shares may have been made off target, so it counts at the nearest whole
    setting.
    """
    x = settings.astype(np.float64)
    _, groups, counts = np.unique(x, return_inverse=True, return_counts=True)
    x = np.where(counts[groups] > 1, x, np.sign(x) * np.floor(np.abs(x) + 0.5))
    bend = fit(np.column_stack([np.ones(len(x)), x]), x * x).residuals ** 2
    return bool(bend.mean() > _RULES.least_bend and bend.max() < _RULES.lone_run * bend.sum())


def _place_of(text: str, levels: Sequence[str]) -> int | None:
    folded = [plain_text(level).lower() for level in levels]
    if text in levels:
        return levels.index(text)
    return folded.index(wanted) if (wanted := plain_text(text).lower()) in folded else None
