"""Settings that miss their targets by a little change the findings by a little."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

import qcdesigns
from both import assert_same, in_python


def with_centre(label, runs):
    x = qcdesigns.design(label).matrix
    return np.vstack([x, 0 * x[:runs]])


def three_levels():
    """This is a regular fraction of seven factors in 27 runs."""
    words = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1), (1, 1, 0), (1, 2, 0), (1, 0, 1)]
    return np.array(list(product(range(3), repeat=3))) @ np.transpose(words) % 3 - 1


DESIGNS = {
    "most factors active": (lambda: with_centre("oa-20-19-a", 0), 14),
    "most active, with centre runs": (lambda: with_centre("oa-20-19-a", 3), 14),
    "aliased pairs": (lambda: with_centre("reg-16-8-a", 0), 3),
    "aliased pairs, with centre runs": (lambda: with_centre("reg-16-8-a", 4), 3),
    "three levels": (three_levels, 3),
}
MISSES = {
    "one": [(0, 230, 228)],
    "one of an idle factor": [(-1, 230, 233)],
    "three": [(0, 230, 228), (1, 200, 201), (2, 230, 231.5)],
}
"""Each miss is a factor, its target and the setting that was recorded."""


def frames(design, misses):
    """Return the experiment as it was planned, and with the misses."""
    make, active = DESIGNS[design]
    x, rng = make(), np.random.default_rng(0)
    sizes = rng.uniform(8, 13, active) * rng.choice([-1, 1], active) / len(x) ** 0.5
    y = 50 + x[:, :active] @ sizes + rng.normal(size=len(x))
    planned = pd.DataFrame(215 + 15.0 * x).add_prefix("F")
    recorded = planned.copy()
    for factor, target, setting in MISSES[misses]:
        recorded.iloc[rng.choice(np.flatnonzero(planned.iloc[:, factor] == target)), factor] = (
            setting
        )
    return planned.assign(Response=y.round(2)), recorded.assign(Response=y.round(2))


def outline(found):
    """Return what must not change: the clear terms with their aliases, and the classical table."""
    clear = {
        (*item["term"],): sorted(item["aliases"])
        for item in found["terms"]
        if item["verdict"] == "clear"
    }
    return clear, len(found["contrasts"]), found["noise"]["source"]


@pytest.mark.parametrize("misses", MISSES)
@pytest.mark.parametrize("design", DESIGNS)
def test_the_same_terms_are_clear_with_the_same_aliases(design, misses):
    planned, recorded = (qcdesigns.analyze(frame).to_dict() for frame in frames(design, misses))
    assert outline(recorded) == outline(planned)
    assert outline(recorded)[0].keys() == {(f"F{f}",) for f in range(DESIGNS[design][1])}


def test_an_effect_is_estimated_at_the_recorded_settings():
    frame = frames("aliased pairs", "three")[1]
    frame["Response"] = 0.2 * frame.F0 - 0.1 * frame.F1
    effects = qcdesigns.analyze(frame).to_dict()["effects"]
    assert [item["effect"] for item in effects[:3]] == pytest.approx([6, -3, 0], abs=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("design", DESIGNS)
def test_javascript_gives_the_same(design, in_node, tmp_path):
    frames(design, "three")[1].to_csv(tmp_path / "results.csv", index=False)
    given = {"path": str(tmp_path / "results.csv")}
    assert_same(in_node("analysis", given), in_python("analysis", given))


def composite(factors, distance, centre_runs):
    star = [sign * distance * row for row in np.identity(factors) for sign in (-1, 1)]
    return np.vstack([*product((-1, 1), repeat=factors), *star, np.zeros((centre_runs, factors))])


@pytest.mark.slow
@pytest.mark.parametrize("size", [(2, 1.4, 3), (2, 1.4, 5), (2, 1, 3), (3, 1.68, 4)])
@pytest.mark.parametrize("seed", range(4))
def test_a_small_composite_keeps_its_factors_with_a_miss_in_each(size, seed, in_node, tmp_path):
    x, rng = composite(*size), np.random.default_rng(seed)
    y = 50 + 3 * x[:, 0] + 2 * x[:, 1] - 2 * x[:, 0] ** 2 + rng.normal(0, 0.3, len(x))
    frame = pd.DataFrame(215 + 15 * x).add_prefix("F")
    for factor in range(size[0]):
        frame.iloc[rng.integers(len(x)), factor] += rng.choice([-2, -1, 1, 2])
    frame.assign(Yield=y).round(2).to_csv(tmp_path / "results.csv", index=False)
    given = {"path": str(tmp_path / "results.csv")}
    found = qcdesigns.analyze(given["path"]).to_dict()
    assert [factor["name"] for factor in found["factors"]] == list(frame)
    assert {("F0",), ("F1",), ("F0", "F0")} <= outline(found)[0].keys()
    assert_same(in_node("analysis", given), in_python("analysis", given))
