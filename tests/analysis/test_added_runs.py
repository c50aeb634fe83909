"""Added runs answer the question that was asked, in a file like the last one."""

import io

import pandas as pd
import pytest

import qcdesigns
from experiments import BENDING_FACTORS, strength_and_cost, with_bend


def analysed(sheet):
    return qcdesigns.analyze(with_bend(pd.read_csv(io.BytesIO(sheet.to_csv()))))


def clear_squares(analysis):
    clear = (item["term"] for item in analysis.to_dict()["terms"] if item["verdict"] == "clear")
    return [term[0] for term in clear if term[1:] == term[:1]]


@pytest.fixture(scope="module")
def first():
    return analysed(qcdesigns.sheet(runs=16, factors=BENDING_FACTORS, center_points=4, seed=3))


def test_axial_runs_find_a_bend_without_a_slope(first):
    assert first.axial().added == 2 * 4 + 3
    assert clear_squares(analysed(first.axial())) == ["Speed"]


def test_the_advised_follow_up_separates_two_squares(first):
    fewer = first.axial(factors="Temp, Time")
    assert fewer.added == 2 * 2 + 3
    second = analysed(fewer)
    assert clear_squares(second) == []
    assert "--follow-up 4" in second.summary()
    assert clear_squares(analysed(second.follow_up(4))) == ["Speed"]


def test_the_next_file_keeps_the_marks_and_what_was_left_out(tmp_path):
    frame, path = strength_and_cost().replace({"Press": {6: 6.5}}), tmp_path / "first.csv"
    frame.loc[3, "Strength"] = 412.5
    frame.to_csv(path, sep=";", decimal=",", index=False)
    sheet = qcdesigns.analyze(path, "Strength", leave_out=5).follow_up(4)
    assert b"." not in sheet.to_csv()
    both = pd.read_csv(io.BytesIO(sheet.to_csv()), sep=";", decimal=",")
    assert set(both.Press) == {2, 6.5}
    assert both.Cost.dropna().equals(frame.Cost.drop(3))
    assert both.Note.dropna().to_dict() == {3: "left out: Strength 412,5, Cost 12,61"}
    assert "row 5" in sheet.notes[0]
    path.write_bytes(sheet.to_csv())
    assert qcdesigns.analyze(path, "Strength").to_dict()["runs"] == 15


def test_the_next_file_says_that_other_sheets_stay_behind(tmp_path):
    strength_and_cost().to_excel(tmp_path / "first.xlsx", index=False)
    (note,) = qcdesigns.analyze(tmp_path / "first.xlsx", "Cost").follow_up(4).notes
    assert "Other sheets such as About" in note
