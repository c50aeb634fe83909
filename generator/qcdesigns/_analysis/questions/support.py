"""The runs support a prediction unless one of these objections holds. The first is given.

- `outside`: a factor is set beyond the range that was tried.
- `pair`: no run has two of the factors at these levels, or on these sides of their middles.
- `rivals`: a rival of the best model predicts a mean outside the best model's interval.
- `curved`: a factor is set between its levels, and the centre runs show a curve.
- `far`: it lies more than the results' standard deviation beyond all of them.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import combinations

import numpy as np

from qcdesigns._analysis.findings.fields import Objection
from qcdesigns._analysis.inference.anova import centre_source
from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.model.factors import Category, Factor
from qcdesigns._analysis.model.model_fit import ModelFit
from qcdesigns._analysis.model.terms import Floats, factors_of
from qcdesigns._analysis.model.ties import largest_places
from qcdesigns._common import constants
from qcdesigns._reading.cells.columns import Flags

_LEVEL, _SHOWN = constants("classical").level, constants("findings")


class Support:
    """This judges the predictions of a model. `accounts` are the best model and its rivals."""

    def __init__(self, model: ModelFit, accounts: Sequence[ModelFit]) -> None:
        self.model, self.accounts, self.experiment = model, accounts, model.experiment

    def objection(self, settings: Floats) -> Objection | None:
        """Return why the runs cannot back the prediction at these settings, or None if they can."""
        experiment, y = self.experiment, self.experiment.response
        if names := outside(experiment, settings):
            return self._objection("outside", names)
        if pair := self._untried_pair(settings):
            levels = [experiment.factors[f].text(settings[f]) for f in pair]
            return self._objection("pair", experiment.names(pair), levels)
        if (other := self._rival_prediction(settings)) is not None:
            return self._objection("rivals", value=other)
        if (names := interpolated(experiment, settings)) and self._is_curved:
            return self._objection("curved", names)
        value = float(self.model.predicted(settings[None])[0])
        nearest = float(np.clip(value, y.min(), y.max()))
        far = abs(value - nearest) > y.std() * (1 + 1e-9)
        return self._objection("far", value=nearest) if far else None

    def _objection(
        self,
        kind: str,
        names: Sequence[str] = (),
        levels: Sequence[str] = (),
        value: float | None = None,
    ) -> Objection:
        own = None if value is None else self.experiment.in_own_units(value)
        return {"kind": kind, "factors": [*names], "levels": [*levels], "value": own}

    @cached_property
    def _is_curved(self) -> bool:
        row = centre_source(self.model)
        return row is not None and row["p_value"] is not None and row["p_value"] < _LEVEL

    def _untried_pair(self, settings: Floats) -> tuple[int, int] | None:
        runs = {
            place: int.from_bytes(np.packbits(flags).tobytes())
            for place, factor in enumerate(self.experiment.factors)
            if not np.isnan(settings[place]) and (flags := _like(factor, settings[place])).any()
        }
        return next(((a, b) for a, b in combinations(runs, 2) if not runs[a] & runs[b]), None)

    def _rival_prediction(self, settings: Floats) -> float | None:
        """Return the account's prediction that is furthest from the model's, if they disagree."""
        ends = self.accounts[0].interval(settings) if self.accounts[1:] else None
        if ends is None:
            return None
        own, *values = (float(m.predicted(settings[None])[0]) for m in (self.model, *self.accounts))
        spread = float(self.experiment.response.std())
        if all(ends[0] - 1e-6 * spread <= value <= ends[1] + 1e-6 * spread for value in values):
            return None
        return max(values, key=lambda value: round(abs(value - own) / spread, 6))


def _like(factor: Factor, setting: float) -> Flags:
    """Mark the runs at this level of a category, or on this side of any other factor's middle."""
    if isinstance(factor, Category):
        return np.asarray(factor.settings == setting)
    return np.asarray(factor.settings * setting > 0)


def outside(experiment: Experiment, settings: Floats) -> list[str]:
    """List the factors that are set beyond the range that was tried."""
    pairs = zip(experiment.factors, settings.tolist(), strict=True)
    return [f.name for f, x in pairs if f.ruler and (x < f.span[0] - 1e-9 or x > f.span[1] + 1e-9)]


def interpolated(experiment: Experiment, settings: Floats) -> list[str]:
    """List the numeric factors that are set between levels where the runs cannot show a bend."""
    pairs = zip(experiment.factors, settings.tolist(), strict=True)
    return [f.name for f, setting in pairs if f.ruler and not f.curves and abs(setting) < 1]


def with_support(
    supports: Sequence[Support], score: Callable[[Floats], Floats], settings: Floats
) -> tuple[Floats, Floats | None]:
    """Return the best settings, and the best that are supported if those are not.

    Settings that only leave the factors of rival models open are completed.
    """
    if not any(support.objection(settings) for support in supports):
        return settings, None
    instead, given = _best_supported(supports, score), ~np.isnan(settings)
    if instead is not None and (instead[given] == settings[given]).all():
        return instead, None
    return settings, instead


def _best_supported(
    supports: Sequence[Support], score: Callable[[Floats], Floats]
) -> Floats | None:
    """Return the supported settings with the highest score that a search finds, if there are any.

    It starts from the best run. With few factors, it then changes one at a time while that helps.
    The factors of rival models are set too, since the prediction may depend on them.
    """
    experiment = supports[0].experiment
    models = (model for own in supports for model in (own.model, *own.accounts[1:]))
    places, factors = factors_of(t for model in models for t in model.terms), experiment.factors
    rows = np.full((int((~experiment.centre).sum()), len(factors)), np.nan)
    for place in places:
        rows[:, place] = factors[place].settings[~experiment.centre]
    best, least = None, -np.inf
    while True:
        scores = score(rows)
        better = (
            i for i in largest_places(scores, _SHOWN.most_settings) if scores[i] > least + 1e-6
        )
        found = next((i for i in better if not any(s.objection(rows[i]) for s in supports)), None)
        if found is None:
            return best
        best, least = rows[found], scores[found]
        if len(places) > _SHOWN.most_tried:
            return np.asarray(best)
        moves = [(place, choice) for place in places for choice in factors[place].choices]
        rows = np.tile(best, (len(moves), 1))
        for row, (place, choice) in zip(rows, moves, strict=True):
            row[place] = choice


def row_with(experiment: Experiment, settings: Floats) -> int | None:
    """Return the row of the first run that has each setting that is given, if there is one."""
    pairs = zip(experiment.factors, settings.tolist(), strict=True)
    runs = np.flatnonzero(np.all([f.settings == x for f, x in pairs if not np.isnan(x)], axis=0))
    return experiment.rows[runs[0]] if len(runs) else None


def settings_by_name(experiment: Experiment, settings: Floats) -> dict[str, str]:
    """Write each setting that is given as a text, under its factor's name."""
    pairs = zip(experiment.factors, settings.tolist(), strict=True)
    return {factor.name: factor.text(x) for factor, x in pairs if not np.isnan(x)}
