"""These functions write terms, figures and lists as text."""

from collections.abc import Mapping, Sequence
from math import floor, inf, isinf, log10

import numpy as np

from qcdesigns._analysis.findings.fields import Findings
from qcdesigns._analysis.model.scales import SCALES
from qcdesigns._analysis.model.terms import is_square
from qcdesigns._common import constants, say


def term_text(term: Sequence[str]) -> str:
    return f"{term[0]}\u00b2" if is_square(term) else " \u00d7 ".join(term)


def model_text(terms: Sequence[Sequence[str]]) -> str:
    return ", ".join(map(term_text, terms)) or say("wording.empty_model")


def joined(texts: Sequence[str], most: int = constants("findings").most_names) -> str:
    *others, last = texts
    if len(texts) > most:
        others, last = others[:most], say("wording.list_cut", count=len(texts) - most)
    return say("wording.list_end", others=", ".join(others), last=last) if others else last


def terms_text(terms: Sequence[Sequence[str]]) -> str:
    return joined(list(map(term_text, terms)))


def factors_text(findings: Findings, terms: Sequence[Sequence[str]]) -> str:
    """List the factors of these terms in the file's order."""
    names = {name for term in terms for name in term}
    return joined([factor["name"] for factor in findings["factors"] if factor["name"] in names])


def scale_text(scale: str | None) -> str:
    return {
        None: say("wording.own_scale"),
        "log": say("wording.log_scale"),
        "sqrt": say("wording.sqrt_scale"),
        "reciprocal": say("wording.reciprocal_scale"),
        "logit": say("wording.logit_scale"),
    }[scale]


def p_text(p: float) -> str:
    return say("wording.p_tiny") if p < 0.001 else say("wording.p", value=figure(p, 0.1))


def percent(probability: float) -> str:
    rounded = floor(100 * probability + 0.5)
    if rounded > 99:
        return say("wording.nearly_certain")
    return say("wording.nearly_impossible") if rounded < 1 else f"{rounded}%"


def share_text(share: float) -> str:
    return f"{figure(100 * share, 10)}%"


def figure(value: float, scale: float) -> str:
    """Write a value with as many decimals as show three digits of `scale`."""
    places = min(max(2 - floor(log10(scale) + 1e-9), 0), 20)
    text = f"{value * (1 + 1e-9):.{places}f}"
    return text.removeprefix("-") if not text.strip("-0.") else text


def spread_of(findings: Findings) -> float:
    return float(np.std([run["observed"] for run in findings["fit"]["residuals"]]))


def mean_of(findings: Findings) -> float:
    return float(np.mean([run["observed"] for run in findings["fit"]["residuals"]]))


def own_value(findings: Findings, value: float) -> float:
    """Turn a value on the scale into the response's own units."""
    return SCALES[findings["scale"]].undo(value) * (100 if findings["percentages"] else 1)


def value_text(findings: Findings, value: float) -> str:
    """Write a value on the scale in the response's own units, with their name."""
    own, digits = own_value(findings, value), spread_of(findings)
    if findings["scale"]:  # results that lie close together need more digits than their size
        step = abs(own_value(findings, value + digits) - own)
        digits = min(own or 1, step or inf)
    return amount(None if isinf(own) else own, digits, findings["unit"])


def own_spread(findings: Findings) -> float:
    """Return the standard deviation of the results in their own units."""
    return float(np.std([own_value(findings, r["observed"]) for r in findings["fit"]["residuals"]]))


def own_amount(value: float | None, spread: float, unit: str) -> str:
    """Write a value in own units. One far below the `spread` gets up to two digits more."""
    return amount(value, max(min(abs(value or spread), spread), spread / 100), unit)


def amount(value: float | None, digits: float, unit: str) -> str:
    return say("wording.unbounded") if value is None else f"{figure(value, digits)} {unit}".strip()


def settings_text(findings: Findings, settings: Mapping[str, str]) -> str:
    names = [factor["name"] for factor in findings["factors"] if factor["name"] in settings]
    return ", ".join(f"{name} = {settings[name]}" for name in names)


def significant(value: float, digits: int) -> str:
    return np.format_float_positional(value * (1 + 1e-13), digits, fractional=False, trim="-")


def typed(value: float) -> str:
    """Write a result as it was typed."""
    return significant(value + 0, 12)
