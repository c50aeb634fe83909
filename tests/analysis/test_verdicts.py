"""What the verdicts and the doubts promise, on seeded experiments."""

from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest

import qcdesigns
from both import assert_same, in_python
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


@pytest.fixture
def in_both(in_node, tmp_path):
    def findings(x, y):
        names = [f"X{factor + 1}" for factor in range(x.shape[1])]
        pd.DataFrame(x, columns=names).assign(Y=y).to_csv(tmp_path / "results.csv", index=False)
        given = {"path": str(tmp_path / "results.csv")}
        assert_same(in_node("analysis", given), found := in_python("analysis", given))
        return found["result"]

    return findings


@pytest.mark.parametrize(("seed", "verdict"), [(63, "clear"), (78, "possible")])
def test_lenth_confirms_a_modest_effect_unless_interactions_mimic_it(in_both, seed, verdict):
    """The search alone leaves X10 in doubt both times. With seed 78, two interactions fit too."""
    x = qcdesigns.design("qc-16-12-a").matrix
    found = in_both(x, x[:, [1, 4, 9]] @ [18, 2, -2] + np.random.default_rng(seed).normal(size=16))
    searched = sum(model["probability"] for model in found["models"] if ["X10"] in model["terms"])
    (item,) = (item for item in found["terms"] if item["term"] == ["X10"])
    assert 0.4 < searched < 0.68
    assert item["p_value"] < 0.05 / 12
    assert item["verdict"] == verdict


def test_an_improbable_term_is_not_listed_for_its_test_alone(in_both):
    """One of twelve small contrasts passes its test, as will often happen by chance."""
    terms = [term for size in range(1, 5) for term in combinations(range(4), size)]
    weights = [5, -4, 3, 0.1, -0.2, 0.3, 0.1, -0.1, 0.2, -0.3, 0.2, 0.1, -0.2, 0.85, 0.1]
    found = in_both(FULL, np.column_stack([FULL[:, t].prod(axis=1) for t in terms]) @ weights)
    assert [e["term"] for e in found["contrasts"] if e["p_value"] < 0.05] == [["X2", "X3", "X4"]]
    assert [item["term"] for item in found["terms"]] == [["X1"], ["X2"], ["X3"]]
    assert "No other factor" not in found["findings"]["Best settings"][-1]


def test_a_lack_of_fit_names_the_terms_that_only_the_repeats_find(in_both):
    """Every contrast is a little off, as when repeats are readings of one run."""
    rng, x = np.random.default_rng(1), np.vstack([FULL, FULL[:6]])
    runs = 9 * FULL[:, 0] + rng.normal(size=16)
    found = in_both(x, np.append(runs, runs[:6]) + rng.normal(0, 0.25, 22))
    listed = [item["term"] for item in found["terms"]]
    tests = sorted(found["effects"] + found["contrasts"], key=lambda effect: effect["p_value"])
    others = [e["term"] for e in tests if e["p_value"] < 0.05 and e["term"] not in listed]
    assert f"also finds {term_text(others[0])}" in found["findings"]["Doubts"][0]
    assert "No other factor" not in found["findings"]["Best settings"][-1]


def test_a_test_gives_a_factor_no_credit_for_its_aliases(in_both):
    """Lenth's test shows that a column acts, and not whether as a factor or as an interaction."""
    x, rng = qcdesigns.design("reg-32-20-a").matrix, np.random.default_rng(12)
    a, b, c, d = x.T[rng.permutation(20)[:4]]
    found = in_both(x, 2 * (a + b - c + d + a * b + c * d) + rng.normal(size=32))
    (item,) = (item for item in found["terms"] if item["term"] == ["X15"])
    assert item["probability"] > 0.99
    assert item["aliases"]
    holding = (m for m in found["models"] if any("X15" in term for term in m["terms"]))
    searched = sum(model["probability"] for model in holding)
    assert searched <= found["factors"][14]["probability"] + 1e-9 < 0.99


def test_factors_that_are_kept_from_being_idle_stay_in_order():
    """In 64 runs, 44 idle factors account for most of the noise."""
    x = qcdesigns.design("qc-64-44-a").matrix
    y = 0.5 * x[:, 0] + np.random.default_rng(0).normal(size=64)
    found = qcdesigns.analyze(x, y).to_dict()
    chances = sorted(factor["probability"] for factor in found["factors"])
    assert found["shares"]["unlisted"] > 0.5
    assert 0.1 < chances[0] < chances[30] <= 0.2
