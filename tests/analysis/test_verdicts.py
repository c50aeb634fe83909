"""What the verdicts and the doubts promise, on seeded experiments."""

from itertools import product

import numpy as np
import pytest

import qcdesigns
from experiments import KINDS
from qcdesigns._analysis.inference.verdicts import missable, verdicts_of
from qcdesigns._analysis.inference.weighing import weigh
from qcdesigns._analysis.model.experiment import experiment_of
from qcdesigns._analysis.report.wording import term_text
from qcdesigns._reading.from_memory import table_of
from qcdesigns._reading.results import results_of

FULL = np.array(list(product([-1, 1], repeat=4)))


def judged(y):
    """Without the doubts, which would only take time."""
    experiment = experiment_of(results_of(table_of(FULL), y))
    evidence = weigh(experiment, lambda _: None)
    return verdicts_of(experiment, evidence).clear, missable(experiment, evidence)


@pytest.mark.slow
def test_noise_is_seldom_clear_and_an_effect_of_the_missable_size_mostly_is():
    noises = np.random.default_rng(0).normal(size=(40, 16))
    found = [judged(y) for y in noises]
    assert sum(bool(clear) for clear, _ in found) <= 2
    size = np.median([size for _, size in found])
    seen = [
        sum((0,) in judged(y + s * FULL[:, 0])[0] for y in noises[:20])
        for s in (size / 2, size / 6)
    ]
    assert seen[0] >= 14
    assert seen[1] <= 6


@pytest.mark.parametrize("kind", KINDS)
def test_the_words_and_the_plots_agree_with_the_figures(kind):
    result = qcdesigns.analyze(KINDS[kind]())
    found, page = result.to_dict(), result.to_html()
    clear = [item["term"] for item in found["terms"] if item["verdict"] == "clear"]
    first = found["findings"]["What matters"][0]
    assert ("clearly depends" in first) == bool(clear) == (kind not in ("noise", "regular"))
    assert (found["missable"] is None) == bool(clear or found["either"]) == (kind != "noise")
    assert not {doubt["kind"] for doubt in found["doubts"]} & {"outlier", "scale"}
    plot = page.partition("Half-normal plot")[2].partition("</svg>")[0]
    for term in clear:
        assert term in [estimate["term"] for estimate in found["fit"]["estimates"]]
        assert f">{term_text(term)}</text>" in plot


@pytest.mark.parametrize("seed", range(4))
def test_acting_on_a_doubt_gives_what_it_said(seed):
    rng = np.random.default_rng(seed)
    y = FULL[:, :3] @ [0.9, -0.6, 0.5] + rng.normal(0, 0.08, 16)
    y = np.exp(y) if seed % 2 else y + 9 * (np.arange(16) == 5 + seed)
    found = qcdesigns.analyze(FULL, y).to_dict()
    doubt = found["doubts"][0]
    assert (doubt["rows"], doubt["scale"]) == (([], "log") if seed % 2 else ([6 + seed], None))
    assert [run["observed"] for run in found["fit"]["residuals"]] == y.tolist()
    after = qcdesigns.analyze(FULL, y, scale=doubt["scale"], leave_out=doubt["rows"]).to_dict()
    clear = [item["term"] for item in after["terms"] if item["verdict"] == "clear"]
    assert clear == doubt["terms"] == [["X1"], ["X2"], ["X3"]]


def test_curvature_is_tested_given_the_model():
    """The two text factors move together in the centre runs, which so hold their interaction."""
    factors = [("Dose", 1, 3), ("Salt", 1, 5), ("Yeast", "dry", "fresh"), ("Tin", "glass", "steel")]
    frame = qcdesigns.sheet(runs=16, factors=factors, seed=1, center_points=4).to_frame()
    frame.loc[frame.CenterPt == 0, ["Yeast", "Tin"]] = [["dry", "glass"], ["fresh", "steel"]] * 2
    yeast, tin = 2 * (frame.Yeast == "fresh") - 1, 2 * (frame.Tin == "steel") - 1
    noise = np.random.default_rng(0).normal(0, 0.3, 20)
    frame["Response"] = 20 + 3 * yeast + 2 * tin + 4 * yeast * tin + noise
    assert abs(qcdesigns.analyze(frame).to_dict()["curvature"]["difference"]) < 0.5
