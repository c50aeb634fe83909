"""What a model predicts at the user's settings."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from qcdesigns._analysis.findings.fields import Prediction
from qcdesigns._analysis.model.factors import Factor
from qcdesigns._analysis.model.model_fit import ModelFit
from qcdesigns._analysis.model.scales import SCALES
from qcdesigns._analysis.model.terms import Floats, factors_of
from qcdesigns._analysis.questions.formula import place_of, spellings
from qcdesigns._analysis.questions.support import Support, interpolated, outside
from qcdesigns._analysis.report.wording import joined
from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError

Settings = str | Mapping[str, object]


def settings_in(given: Settings, model: ModelFit) -> tuple[dict[str, str], Floats]:
    """The user's settings as texts under the factors' own names, and as a number for each."""
    factors = model.experiment.factors
    texts, settings = dict[str, str](), np.full(len(factors), np.nan)
    for name, value in _pairs(given, factors) if isinstance(given, str) else given.items():
        factor = factors[place := place_of(str(name), factors)]
        if factor.name in texts:
            raise QCDesignsError(say("questions.set_twice", name=factor.name))
        texts[factor.name] = str(value).strip()
        settings[place] = factor.setting(texts[factor.name])
        if abs(settings[place]) > constants("questions").furthest:
            raise QCDesignsError(
                say("questions.too_far", name=factor.name, text=texts[factor.name])
            )
    if unset := [factors[f] for f in factors_of(model.terms) if factors[f].name not in texts]:
        raise QCDesignsError(
            say(
                "questions.unset",
                response=model.experiment.table.name,
                names=joined([factor.name for factor in unset]),
                example=f"{unset[0].name}={unset[0].high}",
            )
        )
    return texts, settings


def prediction(support: Support, texts: dict[str, str], settings: Floats) -> Prediction:
    """The predicted result at these settings, with its intervals and whether it is supported."""
    model, experiment, objection = support.model, support.experiment, support.objection(settings)

    def own(ends: list[float] | None) -> list[float | None] | None:
        ordered = (ends or [])[:: SCALES[experiment.scale].direction]
        return [experiment.in_own_units(end) for end in ordered] or None

    return {
        "settings": texts,
        "predicted": experiment.in_own_units(float(model.predicted(settings[None])[0])),
        "interval": own(model.interval(settings)),
        "next_run": own(model.interval(settings, next_run=True)),
        "outside": outside(experiment, settings),
        "between": bool(interpolated(experiment, settings)),
        "supported": objection is None,
        "objection": objection,
    }


def _pairs(text: str, factors: Sequence[Factor]) -> list[tuple[str, str]]:
    """The names and values in a text like "A=1, B=2". The longest name that fits is taken."""
    names = "|".join(map(re.escape, sorted(spellings(factors), key=len, reverse=True)))
    pattern = constants("questions").setting.replace("NAME", names)
    found = list(re.finditer(pattern, text, re.IGNORECASE | re.DOTALL))
    if not found or found[0].start():
        raise QCDesignsError(say("questions.bad_settings", text=text))
    return [(match[1], match[2]) for match in found]
