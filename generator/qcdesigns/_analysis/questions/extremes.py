"""The settings at which a model predicts its highest or lowest response."""

from collections.abc import Collection, Sequence

import numpy as np

from qcdesigns._analysis.findings.fields import Extreme, Setting
from qcdesigns._analysis.findings.surface import shape_at
from qcdesigns._analysis.model.model_fit import ModelFit
from qcdesigns._analysis.model.terms import Floats, Term, factors_of, term_values
from qcdesigns._analysis.questions.region import Region
from qcdesigns._analysis.questions.support import Support, row_with, settings_by_name, with_support
from qcdesigns._catalog.textbook import full_factorial
from qcdesigns._common import constants

_MOST_TRIED = constants("findings").most_tried


def extreme(support: Support, sign: int, lost: Collection[int]) -> Extreme | None:
    """The settings with the highest prediction, or the lowest if `sign` is -1.

    The `lost` factors have no effect that can be estimated, and stay midway.
    """
    model = support.model
    if not (used := [f for f in factors_of(model.terms) if f not in lost]):
        return None

    def score(rows: Floats) -> Floats:
        return sign * (model.predicted(rows) - model.mean) / (np.abs(model.weights).max() or 1)

    def described(settings: Floats) -> Setting:
        return {
            "settings": settings_by_name(model.experiment, settings),
            "row": row_with(model.experiment, settings),
            "predicted": float(model.predicted(settings[None])[0]),
            "interval": model.interval(settings),
        }

    region, settings, shape = (
        Region([model], lost),
        np.full(len(model.experiment.factors), np.nan),
        None,
    )
    if region.bounded or model.has_category:
        settings = region.best(score)
        shape = shape_at(model, region, settings, sign)
    else:
        settings[used] = _best_corner(model, sign, lost)[used]
    settings, instead = with_support([support], score, settings)
    objection = support.objection(settings)
    return {
        **described(settings),
        "shape": shape,
        "supported": objection is None,
        "objection": objection,
        "instead": None if instead is None else described(instead),
    }


def _best_corner(model: ModelFit, sign: int, lost: Collection[int]) -> Floats:
    groups = _groups(
        [kept for term in model.terms if (kept := tuple(f for f in term if f not in lost))]
    )
    levels = np.zeros((1, len(model.experiment.factors)))
    slack = 1e-9 * np.abs(model.weights).max()
    for group in groups:
        for start in range(0, len(group), _MOST_TRIED):  # a larger group is set part by part
            part = group[start : start + _MOST_TRIED]
            options = sign * _varied(levels, part, model)
            best = np.argmax(options >= options.max() - slack)
            levels[0, part] = full_factorial(len(part))[best]
    return np.asarray(levels[0])


def _varied(levels: Floats, part: list[int], model: ModelFit) -> Floats:
    """What these factors add at each of their settings, with the others as they are."""
    inside = set(part)
    places = [place for place, term in enumerate(model.terms) if not inside.isdisjoint(term)]
    used = factors_of(model.terms[place] for place in places)
    settings = np.tile(levels[:, used].astype(np.int8), (1 << len(part), 1))
    settings[:, [used.index(factor) for factor in part]] = full_factorial(len(part))
    terms = [tuple(map(used.index, model.terms[place])) for place in places]
    return term_values(settings, terms) @ model.weights[places]


def _groups(terms: Sequence[Term]) -> list[list[int]]:
    """The factors, divided so that no interaction joins two groups."""
    groups: list[set[int]] = []
    for term in terms:
        joined = {*term}.union(*(group for group in groups if not group.isdisjoint(term)))
        groups = [*(group for group in groups if group.isdisjoint(term)), joined]
    return [sorted(group) for group in groups]
