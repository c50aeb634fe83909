"""The classical results against R."""

import json

import numpy as np
import pytest

import qcdesigns
from experiments import KINDS, filled
from in_r import figures, r
from qcdesigns._analysis.model.distributions import critical_t, p_value

pytestmark = pytest.mark.slow  # R is a system package


@pytest.mark.parametrize("kind", ["centre runs", "replicated in blocks"])
def test_effects_pure_error_and_curvature(tmp_path, kind):
    frame = KINDS[kind]()
    found = qcdesigns.analyze(frame).to_dict()
    names, centre = figures(found["factors"], "name"), found["curvature"]
    script = f"""
    names <- c({", ".join(map(json.dumps, names))}); d[names] <- lapply(d[names], code)
    cells <- lm(Response ~ factor(Block) + factor(do.call(paste, d[names])), d)
    terms <- c("factor(Block)", {'"I(1 - CenterPt)", ' * bool(centre)}names)
    m <- lm(reformulate(terms, "Response"), d)
    b <- coef(m)[-(1:2)]; se <- sqrt(diag(summary(m)$cov.unscaled))[-(1:2)] * sigma(cells)
    out <- c(b, se, 2 * pt(-abs(b / se), df.residual(cells)), df.residual(cells))"""
    halves = [
        {"b": e["effect"] / 2, "se": e["standard_error"] / 2, "p": e["p_value"]}
        for e in found["effects"]
    ]
    if centre:
        halves.insert(
            0, {"b": centre["difference"], "se": centre["standard_error"], "p": centre["p_value"]}
        )
    ours = [*figures(halves, "b", "se", "p"), found["noise"]["freedom"]]
    assert ours == pytest.approx(r(tmp_path, frame, script), rel=1e-8)
    assert found["noise"]["source"] == "pure error"


def test_the_best_model_its_residuals_and_its_prediction_with_lost_runs(tmp_path):
    frame = KINDS["lost runs"]()
    found = qcdesigns.analyze(frame, log=True).to_dict()
    fit = found["fit"]
    assert found["models"][0]["terms"] == [["X2"], ["X5"], ["X2", "X5"]]
    script = """
    m <- lm(log(Response) ~ X2 * X5, d); all <- lm(log(Response) ~ . - StdOrder - RunOrder, d)
    out <- c(2 * coef(summary(m))[-1, 1:2], resid(m), 2 * coef(all)[-1],
             predict(m, data.frame(X2 = 1, X5 = -1), interval = "confidence"))"""
    assert fit["highest"]["settings"] == {"X2": "1", "X5": "-1"}
    ours = [
        *figures(fit["estimates"], "effect", "standard_error"),
        *figures(fit["residuals"], "residual"),
        *figures(found["effects"], "effect"),
        fit["highest"]["predicted"],
        *fit["highest"]["interval"],
    ]
    assert ours == pytest.approx(r(tmp_path, frame, script), rel=1e-8)


def test_lenths_method_takes_every_contrast_of_a_full_factorial(tmp_path):
    frame = filled(qcdesigns.sheet(runs=16, factors=4, seed=1), lambda x: 3 * x("X1"))
    found = qcdesigns.analyze(frame).to_dict()
    script = """
    e <- 2 * coef(lm(Response ~ X1 * X2 * X3 * X4, d))[-1]
    pse <- 1.5 * median(abs(e)[abs(e) < 2.5 * 1.5 * median(abs(e))])
    out <- c(rep(pse, 4), 2 * pt(-abs(e[1:4] / pse), 5))"""
    ours = figures(found["effects"], "standard_error", "p_value")
    assert ours == pytest.approx(r(tmp_path, frame, script), rel=1e-8)
    assert len(found["contrasts"]) == 11


def test_students_distribution(tmp_path):
    cases = [(t, df) for t in (0, 0.01, 1, 2.5, 40) for df in (1, 7 / 3, 30, 1000)]
    script = f"out <- c({', '.join(f'2 * pt(-{t}, {df})' for t, df in cases)}, qt(0.975, c(1, 12)))"
    ours = [*(p_value(*case) for case in cases), critical_t(1), critical_t(12)]
    assert np.allclose(ours, r(tmp_path, KINDS["plain"](), script), rtol=1e-9, atol=0)


@pytest.mark.parametrize(("label", "lost"), [("oa-12-6-a", []), ("reg-16-7-a", [6])])
def test_spare_runs_give_the_noise_as_in_a_regression_on_the_main_effects(tmp_path, label, lost):
    frame = filled(qcdesigns.sheet(label, seed=1), lambda x: 3 * x("X1") + x("X1") * x("X2"))
    frame.loc[lost, "Response"] = np.nan
    found = qcdesigns.analyze(frame).to_dict()
    script = """
    b <- coef(summary(lm(Response ~ . - StdOrder - RunOrder, d)))[-1, ]
    out <- c(2 * b[, 1:2], b[, 4])"""
    ours = figures(found["effects"], "effect", "standard_error", "p_value")
    assert ours == pytest.approx(r(tmp_path, frame, script), rel=1e-8)
    assert found["noise"]["source"] == "residuals"


def test_a_levels_average_is_its_average_beside_a_curve():
    frame = KINDS["three levels"]()
    (means,) = qcdesigns.analyze(frame).to_dict()["means"]
    wanted = frame.groupby("Supplier").Response.mean().tolist()
    assert figures(means["levels"], "mean", "average") == pytest.approx(2 * wanted)
