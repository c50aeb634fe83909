"""The settings that best meet a goal for each response.

A response's desirability (Derringer and Suich 1980) runs in a straight line from 0, at the worst
that its model predicts in the region, to 1 at the best. The compromise has the highest geometric
mean of them.
"""

from collections.abc import Collection, Sequence
from math import log1p

import numpy as np

from qcdesigns._analysis.findings.fields import Compromise, Goal, Optimum
from qcdesigns._analysis.model.scales import SCALES, whole_of
from qcdesigns._analysis.model.terms import Floats
from qcdesigns._analysis.questions.region import Region
from qcdesigns._analysis.questions.support import (
    Support,
    interpolated,
    settings_by_name,
    with_support,
)
from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError
from qcdesigns._reading.cells.figures import figure
from qcdesigns._reading.cells.meaning import plain_text

_RULES = constants("questions")


class _Aim:
    """One response's goal on the scale of its model, turned so that higher means more of the
    response.
    """

    def __init__(self, support: Support, text: str, region: Region) -> None:
        self.support, self.model, experiment = support, support.model, support.experiment
        self.scale, self.spread = SCALES[experiment.scale], float(experiment.response.std())
        self.goal, self.target = _goal_in(text, experiment.name, float(experiment.values.mean()))
        self.lowest, self.highest = (self._end(region, sign) for sign in (-1, 1))
        wanted = np.inf if self.goal == "max" else -np.inf
        if self.target is not None:
            share = np.array([self.target / whole_of(experiment.scale, experiment.values)])
            wanted = np.inf if share[0] > 0 else -np.inf
            if self.scale.takes(share)[0]:
                wanted = self.scale.direction * float(self.scale.apply(share)[0])
        self.best = min(max(wanted, self.lowest), self.highest)

    def _end(self, region: Region, sign: int) -> float:
        found = region.best(lambda rows: sign * (self.value(rows) - self.model.mean) / self.spread)
        return float(self.value(found[None])[0])

    def value(self, rows: Floats) -> Floats:
        return self.scale.direction * self.model.predicted(rows)

    def desirability(self, rows: Floats) -> Floats:
        worst = max(self.best - self.lowest, self.highest - self.best, 1e-6 * self.spread)
        return np.asarray(np.maximum(1 - np.abs(self.value(rows) - self.best) / worst, 0))

    def own(self, value: float) -> float | None:
        return self.model.experiment.in_own_units(self.scale.direction * value)

    def described(self, region: Region, settings: Floats) -> Goal:
        alone = self.value(region.best(self.desirability)[None])[0]
        centre = self.model.experiment.centre_mean
        return {
            "response": self.model.experiment.name,
            "unit": self.model.experiment.unit,
            "goal": self.goal,
            "target": self.target,
            "lowest": self.own(self.lowest),
            "highest": self.own(self.highest),
            "best_alone": self.own(float(alone)),
            "desirability": float(self.desirability(settings[None])[0]),
            "spread": float(self.model.experiment.values.std()),
            "objection": self.support.objection(settings),
            "doubts": [],
            "centre": None if centre is None else self.model.experiment.in_own_units(centre),
        }


def optimum(goals: Sequence[tuple[Support, str]], lost: Collection[int]) -> Optimum:
    models = [support.model for support, _ in goals]
    region, experiment = Region(models, lost), models[0].experiment
    for model in models:
        if [f.levels for f in model.experiment.factors] != [f.levels for f in region.factors]:
            raise QCDesignsError(say("questions.other_levels", name=model.experiment.name))
    aims = [_Aim(support, text, region) for support, text in goals]

    def score(rows: Floats) -> Floats:
        logs = [np.log(aim.desirability(rows) + _RULES.least_desirability) for aim in aims]
        return np.asarray(np.exp(np.mean(logs, axis=0)))

    def described(settings: Floats) -> Compromise:
        values = {
            aim.model.experiment.name: aim.own(float(aim.value(settings[None])[0])) for aim in aims
        }
        return {"settings": settings_by_name(experiment, settings), "predicted": values}

    settings, instead = with_support([aim.support for aim in aims], score, region.best(score))
    reached = [aim.described(region, settings) for aim in aims]
    return {
        **described(settings),
        "goals": reached,
        "between": interpolated(experiment, settings),
        "supported": not any(goal["objection"] for goal in reached),
        "instead": None if instead is None else described(instead),
    }


def _goal_in(text: str, name: str, mean: float) -> tuple[str, float | None]:
    """Read a goal. A target like 2,000 is taken in the reading that is nearer to the results."""
    word = plain_text(text).lower()
    if word in _RULES.highest_words or word in _RULES.lowest_words:
        return "max" if word in _RULES.highest_words else "min", None
    if (found := figure(word)) is None or not np.isfinite(found.value()):
        raise QCDesignsError(say("questions.bad_goal", text=text, name=name))
    readings = (found.value(), found.value(found.doubtful_mark or ""))
    return "target", min(readings, key=lambda value: abs(log1p(abs(value)) - log1p(abs(mean))))
