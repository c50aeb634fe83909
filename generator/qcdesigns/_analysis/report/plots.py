"""These functions make the plots of the findings."""

import re
from collections.abc import Iterator
from itertools import pairwise

from qcdesigns._analysis.findings.fields import Findings, Profile
from qcdesigns._analysis.inference.shares import leading_factors, ranked_factors
from qcdesigns._analysis.report.contours import contours
from qcdesigns._analysis.report.drawing import (
    Axis,
    Bar,
    Bars,
    Key,
    Line,
    Mark,
    Plot,
    Tick,
    labelled,
    place,
    response_text,
)
from qcdesigns._analysis.report.size_plots import half_normal, pareto
from qcdesigns._analysis.report.wording import percent, share_text, term_text
from qcdesigns._common import constants, say

_SHOWN = constants("findings")


def charts(findings: Findings) -> list[Bars]:
    return [_shares(findings)] if findings["no_noise"] else [*pareto(findings), _chances(findings)]


def plots(findings: Findings) -> list[Plot]:
    name = response_text(findings)
    every = [
        *contours(findings, name),
        *(() if findings["no_noise"] else half_normal(findings)),
        _residuals(findings, name),
        *_effects(findings, name),
    ]
    return list(map(_fitting, every))


def _fitting(plot: Plot) -> Plot:
    """Shorten the texts that would run into each other, or off the plot."""
    room = max(_SHOWN.axis_letters // max(len(plot.x_ticks), 1), 3)
    named = not all(re.fullmatch("[-0-9.]+", tick.text) for tick in plot.x_ticks)
    return plot._replace(
        x_title=_cut(plot.x_title, _SHOWN.axis_letters),
        x_ticks=[Tick(at, _cut(text, room) if named else text) for at, text in plot.x_ticks],
        labels=[own._replace(text=_cut(own.text, _SHOWN.label_letters)) for own in plot.labels],
    )


def _cut(text: str, most: int) -> str:
    """Leave out the middle of a long text, since names often differ only at one end."""
    tail = (most - 1) // 2
    return text if len(text) <= most else f"{text[: most - 1 - tail]}\u2026{text[-tail:]}"


def _shares(findings: Findings) -> Bars:
    shares = [factor["share"] for factor in findings["factors"]]
    leading, shown = leading_factors(shares), ranked_factors(shares)[: _SHOWN.most_labels]
    names, longest = [factor["name"] for factor in findings["factors"]], max(*shares, 1e-9)
    bars = [
        Bar(names[f], place(shares[f] / longest), share_text(shares[f]), f in leading)
        for f in shown
    ]
    parts = [say("plots.shares_caption", name=response_text(findings))]
    parts += [say("plots.only_the_largest", count=len(shown))] * (len(shown) < len(shares))
    return Bars(say("plots.shares_title"), " ".join(parts), bars)


def _chances(findings: Findings) -> Bars:
    ranked = sorted(findings["factors"], key=lambda factor: -round(factor["probability"], 6))
    bars = [Bar(f["name"], place(f["probability"]), percent(f["probability"])) for f in ranked]
    caption = say("plots.chances_of_all")
    if len(bars) > _SHOWN.most_bars:
        caption = say("plots.chances_of_leading", count=_SHOWN.most_bars)
    return Bars(say("plots.chances_title"), caption, bars[: _SHOWN.most_bars])


def _effects(findings: Findings, name: str) -> Iterator[Plot]:
    """Yield a plot of what the model predicts along each leading term, all on one scale."""
    profiles = findings["fit"]["profiles"]
    values = [value for profile in profiles for own in profile["values"] for value in own]
    y = Axis([findings["fit"]["mean"], *values], upward=True)
    return (_profile(profile, y, name) for profile in profiles)


def _profile(profile: Profile, y: Axis, name: str) -> Plot:
    """Plot a profile. Two lines are told apart by a key, and more by labels."""
    term, levels, beside = profile["term"], profile["levels"], profile["beside"]
    places = [place((index + 0.5) / len(levels)) for index in range(len(levels))]
    traces = [
        [Mark(x, y.at(value), index % 2 > 0) for x, value in zip(places, own, strict=True)]
        for index, own in enumerate(profile["values"])
    ]
    keys = [f"{term[-1]} = {level}" for level in beside]
    named = [(level, trace[-1]) for level, trace in zip(beside, traces, strict=False) if keys[2:]]
    return Plot(
        say(
            "plots.interaction_title" if beside else "plots.main_effect_title", term=term_text(term)
        ),
        say("plots.effect_caption", name=name),
        term[0],
        list(map(Tick, places, levels))[:: len(levels) // 2 if profile["joined"] else 1],
        y.ticks,
        [] if profile["joined"] else [point for trace in traces for point in trace],
        [Line(*ends) for trace in traces for ends in pairwise(trace)],
        labelled(sorted(named, key=lambda pair: -pair[1].y), _SHOWN.plot_height),
        Key(*keys) if len(keys) == 2 else None,
    )


def _residuals(findings: Findings, name: str) -> Plot:
    runs = findings["fit"]["residuals"]
    largest = max(*(abs(run["residual"]) for run in runs), 1e-9 * abs(runs[0]["observed"]))
    x = Axis([0, *(run["order"] for run in runs)], upward=False)
    y = Axis([-largest, largest], upward=True)
    doubted = {row for doubt in findings["doubts"] for row in doubt["rows"]}
    points = [Mark(x.at(r["order"]), y.at(r["residual"]), r["row"] in doubted) for r in runs]
    named = [
        (say("plots.row", row=run["row"]), point)
        for run, point in zip(runs, points, strict=True)
        if point.second
    ]
    caption = say("plots.residuals_caption", name=name)
    return Plot(
        say("plots.residuals_title"),
        f"{caption} {say('plots.residuals_doubted')}" if named else caption,
        say("plots.residuals_axis"),
        x.ticks,
        y.ticks,
        points,
        [Line(Mark(0, y.at(0)), Mark(100, y.at(0)))],
        labelled(sorted(named, key=lambda pair: -pair[1].y), _SHOWN.plot_height),
    )
