"""The Pareto plot and the half-normal plot compare the sizes of all effects."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qcdesigns._analysis.findings.fields import Findings
from qcdesigns._analysis.model.distributions import critical_t
from qcdesigns._analysis.model.ties import rounded_size
from qcdesigns._analysis.report.drawing import (
    Axis,
    Bar,
    Bars,
    Line,
    Mark,
    Plot,
    labelled,
    place,
    response_text,
)
from qcdesigns._analysis.report.wording import figure, term_text, terms_text
from qcdesigns._common import constants, say

_SHOWN = constants("findings")


class _Size(NamedTuple):
    name: str
    size: float
    error: float
    clear: bool


def _sizes(findings: Findings) -> list[_Size]:
    """List the contrasts under the listed terms' names, and the listed terms that have none."""
    listed = {(*(item["contrast"] or ()),): item for item in findings["terms"]}
    every, noise = [*findings["effects"], *findings["contrasts"]], findings["noise"]
    errors = [e["standard_error"] for e in every if e["standard_error"]]
    usual, sizes = float(np.median(errors or [1])), []
    for effect in every:
        item, size, p = listed.get((*effect["term"],)), effect["effect"], effect["p_value"]
        if size is None and noise and p is not None:  # that of one column with the same p-value
            size = usual * critical_t(noise["freedom"], p)
        if size is not None:
            name = term_text(item["term"] if item else effect["term"])
            clear = item is not None and item["verdict"] == "clear"
            sizes.append(_Size(name, abs(size), effect["standard_error"] or usual, clear))
    return sizes + [
        _Size(term_text(item["term"]), abs(item["effect"]), usual, item["verdict"] == "clear")
        for item in findings["terms"]
        if not item["contrast"] and item["effect"] is not None
    ]


def _caption(findings: Findings, text: str, named: int, most: int) -> str:
    parts = [text]
    if added := [
        item["term"] for item in findings["terms"] if not item["contrast"] and item["effect"]
    ]:
        parts.append(say("plots.from_the_model", terms=terms_text(added)))
    if named > most:
        parts.append(say("plots.only_the_largest", count=most))
    return " ".join(parts)


def pareto(findings: Findings) -> Iterator[Bars]:
    sizes, noise = _sizes(findings), findings["noise"]
    sizes.sort(key=lambda size: -rounded_size(size.size / size.error))
    limit = critical_t(noise["freedom"]) if noise else 0
    if not (sizes and (longest := max(sizes[0].size / sizes[0].error, limit))):
        return
    text = say(
        "plots.pareto_caption" if noise else "plots.pareto_without_noise",
        name=response_text(findings),
    )
    digits = 10 if noise else longest
    bars = [
        Bar(name, place(size / error / longest), figure(size / error, digits), clear)
        for name, size, error, clear in sizes[: _SHOWN.most_bars]
    ]
    caption = _caption(findings, text, len(sizes), _SHOWN.most_bars)
    yield Bars(say("plots.pareto_title"), caption, bars, place(limit / longest) if noise else None)


def half_normal(findings: Findings) -> Iterator[Plot]:
    sizes = sorted(_sizes(findings), key=lambda size: rounded_size(size.size))
    if not sizes:
        return
    shares = [0.5 + (rank + 0.5) / (2 * len(sizes)) for rank in range(len(sizes))]
    scores = [4.91 * (p**0.14 - (1 - p) ** 0.14) for p in shares]  # within 1% of the normal's
    largest = sizes[-1].size
    x, y = Axis([0, *scores], upward=False), Axis([0, largest], upward=True)
    points = [Mark(x.at(at), y.at(s.size), s.clear) for at, s in zip(scores, sizes, strict=True)]
    clear = [(size.name, point) for size, point in zip(sizes, points, strict=True) if size.clear]
    named = clear[-_SHOWN.most_labels :]
    height = max(_SHOWN.plot_height, _SHOWN.label_height * (len(named) + 3))
    middle = max(len(sizes) - len(clear), 1) // 2
    slope = sizes[middle].size / scores[middle]
    if findings["noise"] and findings["noise"]["source"] != "Lenth":
        slope = float(np.median([size.error for size in sizes]))
    end = min(scores[-1], largest / slope) if slope else scores[-1]
    text = say("plots.half_normal_caption", name=response_text(findings))
    yield Plot(
        say("plots.half_normal_title"),
        _caption(findings, text, len(clear), _SHOWN.most_labels),
        say("plots.half_normal_axis"),
        x.ticks,
        y.ticks,
        points,
        [Line(Mark(x.at(0), y.at(0)), Mark(x.at(end), y.at(slope * end)))],
        labelled(named, height),
        height=height,
    )
