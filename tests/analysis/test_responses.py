"""Each response has its own model, scale and doubts, and a formula means what it does in R."""

import numpy as np
import pandas as pd
import pytest

import qcdesigns
from experiments import strength_and_cost
from in_r import figures, r

GOALS = {"Strength": "max", "Cost": "min"}


def terms(analysis):
    return [estimate["term"] for estimate in analysis.to_dict()["fit"]["estimates"]]


@pytest.mark.parametrize(
    "formula",
    [
        "z ~ A + B",
        "log(y) ~ A + C",
        "sqrt(y) ~ A*B - A:B + C",
        "I(1/y) ~ (A + B + C)^2 - B:C",
        "y ~ A + I(A*B)",
        "y ~ A + A:A + B + I(B^2)",
        "z ~ A*(B + C)",
    ],
)
def test_a_formula_fits_what_it_fits_in_r(tmp_path, formula):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(np.indices((3, 3, 3)).reshape(3, -1).T - 1, columns=[*"ABC"])
    frame[["y", "z"]] = (20 + frame[["A", "B"]] * 3 + rng.normal(size=(27, 2))).round(3)
    fit = qcdesigns.analyze(frame, model=formula).to_dict()["fit"]
    expected = r(tmp_path, frame, f"m <- lm({formula}, d); out <- c(m$df.residual, resid(m))")
    assert [fit["freedom"], *figures(fit["residuals"], "residual")] == pytest.approx(
        expected, abs=1e-9
    )


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("Cost ~ Heat + Heat^2", "R reads A.2 as A"),
        ("Cost ~ I(Heat + Press)", "only a product"),
        ("exp(Cost) ~ Heat", "left side"),
        ("Cost + Strength ~ Heat", "left side"),
        ("Heat ~ Press", "taken for a factor"),
        ("Cost ~ Heat - 1", "always fitted"),
        ("Cost ~ Heat/Press", "no factor"),
    ],
)
def test_any_other_formula_is_refused(formula, message):
    with pytest.raises(qcdesigns.QCDesignsError, match=message):
        qcdesigns.analyze(strength_and_cost(), model=formula)


def test_a_model_and_a_scale_stay_with_their_response():
    frame = strength_and_cost()
    each = qcdesigns.analyze(frame, goal=GOALS, model="log(Strength) ~ Heat*Press").responses
    assert terms(each["Strength"]) == [["Heat"], ["Press"], ["Heat", "Press"]]
    assert sorted(terms(each["Cost"])) == [["Glue"], ["Speed"]]
    assert [own.to_dict()["scale"] for own in each.values()] == ["log", None]
    mapped = {"model": {"Strength": "Heat*Press"}, "scale": {"Strength": "log"}}
    again = qcdesigns.analyze(frame, goal=GOALS, **mapped).responses
    assert [own.to_dict() for own in again.values()] == [own.to_dict() for own in each.values()]


def test_a_model_without_a_known_name_is_for_all_responses():
    for model, noted in (("Heat", False), ("y ~ Heat", True)):
        found = qcdesigns.analyze(strength_and_cost(), goal=GOALS, model=model)
        assert [terms(own) for own in found.responses.values()] == [[["Heat"]]] * 2
        assert ("No column is named 'y'" in found.summary()) == noted


def test_a_doubt_stands_beside_the_goal_and_names_the_run():
    frame = strength_and_cost().sort_values("StdOrder", ignore_index=True)
    frame.loc[3, "Cost"] = 199.2
    lines = qcdesigns.analyze(frame, goal=GOALS).to_dict()["findings"]["Your goal"]
    (doubt,) = (line for line in lines if "doubt about Cost" in line)
    assert f"Row 4 (run {frame.RunOrder[3]} in the run order" in doubt
    assert doubt.endswith("--leave-out 4")
    assert "No factor is in the model of Cost" in lines[lines.index(doubt) - 1]


def test_a_setting_is_read_like_the_levels_of_its_factor():
    frame = strength_and_cost()
    written = frame.assign(Speed=frame.Speed.map("{:,}".format).replace("1,000", "500"))
    predicted = [
        qcdesigns.analyze(written, "Cost", predict={"Speed": speed, "Glue": "hide"}).to_dict()[
            "predictions"
        ][0]["predicted"]
        for speed in ("2,000", 2000)
    ]
    assert predicted[0] == predicted[1] == pytest.approx(3, abs=0.5)
