"""Every kind of doubt is in both languages, in the manual and in the corpus."""

import re
from itertools import product

import numpy as np
import pandas as pd
import pytest

import qcdesigns
from helpers import ROOT
from qcdesigns._analysis.doubts.shared.kinds import KINDS


def test_javascript_lists_the_same_kinds():
    listing = (ROOT / "site_src/js/compute/analysis/doubts/shared/kinds.js").read_text("utf-8")
    files = dict(re.findall(r'export \* as (\w+) from "\.\./(.+)\.js"', listing))
    assert files == {kind: kind.replace("_", "-") for kind in KINDS}


@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_is_in_the_manual_and_has_a_case(kind):
    assert f"\n| `{kind}` |" in (ROOT / "site_src/manual/analysis.md").read_text("utf-8")
    cases = (ROOT / "tests/corpus/cases/analysis").glob("*.toml")
    assert any(f'kind = "{kind}"' in case.read_text("utf-8") for case in cases)


def machines(name, numbers, shifts):
    runs = list(product(numbers, [60, 80], ["glass", "steel"], ["dry", "wet"]))
    frame = pd.DataFrame(runs, columns=[name, "Heat", "Vat", "Mix"])
    noise = np.random.default_rng(1).normal(size=len(frame))
    return frame.assign(Y=40 + frame[name].map(dict(zip(numbers, shifts, strict=True))) + noise)


@pytest.mark.parametrize(
    ("name", "numbers"), [("Rig", (1, 2, 3, 4)), ("Machine", (10, 20, 30, 40))]
)
def test_taking_numbers_as_names_gives_what_the_doubt_said(name, numbers):
    """These shifts have neither a slope nor a square."""
    frame = machines(name, numbers, [-2, 6, -6, 2])
    doubt = qcdesigns.analyze(frame).to_dict()["doubts"][0]
    assert (doubt["kind"], doubt["factors"]) == ("category", [name])
    after = qcdesigns.analyze(frame, category=[name]).to_dict()
    clear = [item["term"] for item in after["terms"] if item["verdict"] == "clear"]
    assert clear == doubt["terms"] == [[name]]
    assert not after["doubts"]


@pytest.mark.parametrize(
    ("name", "numbers", "shifts"),
    [
        ("Machine", (1, 2, 3, 4), [0, 0, 0, 0]),  # nothing acts
        ("Machine", (1, 2, 3, 4), [0, 3, 6, 9]),  # it is clear already
        ("Dose", (10, 20, 30, 40), [-2, 6, -6, 2]),  # these can only be amounts
    ],
)
def test_numbers_are_not_doubted_without_cause(name, numbers, shifts):
    doubts = qcdesigns.analyze(machines(name, numbers, shifts)).to_dict()["doubts"]
    assert "category" not in [doubt["kind"] for doubt in doubts]
