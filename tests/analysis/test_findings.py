"""From a filled sheet to its findings, as a user meets them."""

import io
import json
import re

import numpy as np
import pandas as pd
import pytest

import qcdesigns
from experiments import KINDS, ambiguous, ambiguous_truth
from helpers import ROOT, output, refusal
from qcdesigns._reading.cells.response_values import read_results


def best(result):
    return result.to_dict()["models"][0]


def test_the_finding_is_in_the_users_words():
    result = qcdesigns.analyze(KINDS["centre runs"]().rename(columns={"Response": "Rise"}))
    text = " ".join(repr(result).split())
    assert "Rise clearly depends on Oven and Tin." in text
    assert re.search(
        r"moving Oven from 180 to 220 raises Rise by (9|10)\.\d+ when Tin is glass", text
    )
    assert "with Oven = 220, Tin =" in text
    assert "centre runs lie above" in text
    assert result.factors.probability.round().tolist() == [1, 0, 1, 0]
    assert result.effects.effect["Oven"] == pytest.approx(6, abs=1)
    assert (len(result.residuals), result.models.terms[0]) == (24, "Oven, Tin, Oven \u00d7 Tin")


def test_more_factors_than_runs():
    found = qcdesigns.analyze(KINDS["supersaturated"]()).to_dict()
    assert len(found["factors"]) > found["runs"]
    assert found["models"][0]["terms"] == [["F1"], ["F6"]]
    assert "cannot estimate all main effects together" in found["notes"][-1]


def test_aliased_interactions_are_named_together_and_a_follow_up_settles_them():
    for seed in range(3):
        first = qcdesigns.analyze(ambiguous(seed))
        found = first.to_dict()
        one, two = found["models"][:2]
        assert one["probability"] == pytest.approx(two["probability"])
        assert {tuple(one["terms"][-1]), tuple(two["terms"][-1])} == {("A", "B"), ("C", "E")}
        assert [item["verdict"] for item in found["terms"][:3]] == ["clear", "clear", "possible"]
        assert "A follow-up of 4 runs" in found["findings"]["What to run next"][0]
        assert len(found["fit"]["estimates"][-1]["aliases"]) == 2

        both = pd.read_csv(io.BytesIO(first.follow_up(4).to_csv()))
        assert both.Block.tolist() == [1] * 16 + [2] * 4
        assert both.RunOrder.tolist() == list(range(1, 21))
        noise = np.random.default_rng(seed).normal(0, 0.7, 20)
        both["Response"] = both.Response.fillna(57 + ambiguous_truth(both.get) + noise)
        after = qcdesigns.analyze(both).to_dict()
        assert after["models"][0]["terms"] == [["A"], ["C"], ["C", "E"]]
        assert ["A", "B"] not in [term for terms in after["either"] for term in terms]
        assert sum(m["probability"] for m in after["models"] if ["A", "B"] in m["terms"]) < 0.01


def test_the_command(tmp_path):
    path, sheet = tmp_path / "results.csv", tmp_path / "next.xlsx"
    frame = (
        KINDS["lost runs"]()
        .rename(columns={"X2": "<b>Oven</b>"})
        .assign(Crust=np.arange(32) ** 1.5)
    )
    frame.rename(columns={"Response": "Rise"}).to_csv(path, sep=";", decimal=",", index=False)
    assert "Rise, Crust. Choose with --response" in refusal("analyze", path)
    options = ["--report", tmp_path / "r.html", "--follow-up", 3, "-o", sheet]
    found = json.loads(output("analyze", path, "--response", "rise", "--json", *options))
    assert (found["response"], found["runs"]) == ("Rise", 30)
    assert found["models"][0]["terms"][-1] == ["<b>Oven</b>", "X5"]
    assert "for want of a result: rows 5, 19." in found["notes"][-1]
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert page.count("<svg") == 5
    assert not re.search("<b>|<script|src=|href=", page)
    again = qcdesigns.analyze(sheet, "Rise").to_dict()
    assert again["models"] == found["models"]
    assert "may hold results" in refusal("analyze", path, "--response", "rise", *options)


def test_a_sheet_of_the_first_release_and_the_sites_example():
    frame = pd.read_csv(ROOT / "tests" / "promises" / "v1" / "sheet.csv", dtype=str)
    frame["Response"] = 9 * (frame.Temperature == "20") + np.random.default_rng(0).normal(size=16)
    assert best(qcdesigns.analyze(frame))["terms"] == [["Temperature"]]
    terms = best(qcdesigns.analyze(ROOT / "site_src" / "examples" / "bread.csv"))["terms"]
    assert terms == [["Water (%)"], ["Proof (min)"], ["Water (%)", "Proof (min)"]]


def test_results_without_noise():
    x = qcdesigns.design("qc-16-12-a").matrix
    result = qcdesigns.analyze(x, 5 + 2 * x[:, 3])
    assert best(result)["terms"] == [["X4"]]
    assert "nan" not in result.to_html() + json.dumps(result.to_dict(), allow_nan=False)
    assert len(result.follow_up(2).to_frame()) == 18


@pytest.mark.parametrize(
    ("cells", "values", "unit"),
    [
        (["1,5", "\u22122", "1e3", "-", "NA", "#DIV/0!"], [1.5, -2, 1000, *[np.nan] * 3], ""),
        (["1,234.5", "1.234,5", "1 234", "1'234'567"], [1234.5, 1234.5, 1234, 1234567], ""),
        (["12%", "7.5 %"], [12, 7.5], "%"),
        (["2.5-", "(3)", "4"], [-2.5, -3, 4], ""),
        (["5,123", "4,9"], [5.123, 4.9], ""),
    ],
)
def test_results_as_they_are_typed(cells, values, unit):
    found = read_results(cells, range(len(cells)), "y")
    assert (found[0].tolist(), found[1]) == (pytest.approx(values, nan_ok=True), unit)


@pytest.mark.parametrize(
    ("response", "options", "message"),
    [
        ([5] * 8, {}, "the same in every run"),
        ([1, 2, 3, *[None] * 5], {}, "a result in 3 of 8 runs"),
        ([1, 2, "<0.1", 4, 5, 6, 7, 9], {}, 'Row 3: Response holds "<0.1"'),
        (["1 g", "2 kg", *range(6)], {}, "Row 2"),
        (["800", "5k", *range(6)], {}, "Row 2"),
        (["987", "1,234", *range(6)], {}, "decimals or thousands"),
        ([*range(7), np.inf], {}, "Row 8"),
        (range(8), {"log": True}, "Row 1: Response is not above zero"),
        (range(7), {}, "the design has 8 runs"),
        ("Yield", {}, "no column 'Yield'"),
        (None, {}, "No column holds a response"),
    ],
)
def test_bad_responses(response, options, message):
    with pytest.raises(qcdesigns.QCDesignsError, match=message):
        qcdesigns.analyze(qcdesigns.construct("D=ABC"), response, **options)
