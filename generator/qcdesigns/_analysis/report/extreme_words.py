"""These sentences give the highest or the lowest prediction, and whatever speaks against it."""

from qcdesigns._analysis.findings.fields import Extreme, Findings, Setting
from qcdesigns._analysis.model.terms import is_square
from qcdesigns._analysis.report.support_words import centre_text, objection_text
from qcdesigns._analysis.report.wording import (
    factors_text,
    own_spread,
    own_value,
    settings_text,
    value_text,
)
from qcdesigns._common import constants, say


def extreme_text(findings: Findings, end: Extreme, *, up: bool) -> str:
    name, objection, spread = findings["response"], end["objection"], own_spread(findings)
    text = _setting(findings, end, sure=objection is None)
    parts = [say("findings.highest" if up else "findings.lowest", name=name, prediction=text)]
    if objection:
        parts.append(objection_text(objection, name, findings["unit"], spread))
    elif end["shape"]:
        parts.append(_shape(findings, end["shape"], up=up))
    if end["instead"]:
        text = _setting(findings, end["instead"], sure=True)
        parts.append(
            say(
                "findings.highest_supported" if up else "findings.lowest_supported", prediction=text
            )
        )
    if (centre := findings["fit"]["centre_mean"]) is not None:
        gap = own_value(findings, centre) - own_value(findings, end["predicted"])
        if (gap if up else -gap) > 1e-9 * spread:
            parts.append(centre_text(value_text(findings, centre), up=up))
    return " ".join(parts)


def _setting(findings: Findings, setting: Setting, *, sure: bool) -> str:
    """Give a prediction with its settings, and with its interval if it is `sure`."""
    value = value_text(findings, setting["predicted"])
    settings = settings_text(findings, setting["settings"])
    if setting["row"] and len(setting["settings"]) >= constants("findings").many_factors:
        settings = say("findings.settings_of_row", row=setting["row"])
    if not (sure and setting["interval"]):
        return say("findings.prediction_without_interval", value=value, settings=settings)
    ends = sorted(setting["interval"], key=lambda end: own_value(findings, end))
    low, high = (value_text(findings, end) for end in ends)
    return say("findings.prediction", value=value, low=low, high=high, settings=settings)


def _shape(findings: Findings, shape: str, *, up: bool) -> str:
    name, terms = findings["response"], (own["term"] for own in findings["fit"]["estimates"])
    curved = factors_text(findings, list(filter(is_square, terms)))
    return {
        "summit": say("findings.summit" if up else "findings.hollow", name=name, factors=curved),
        "ridge": say("findings.ridge", name=name),
        "edge": say("findings.edge"),
    }[shape]
