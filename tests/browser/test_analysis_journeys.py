"""A second response, a second round of runs and a second day on the analysis page."""

import html
import io
import re
import shlex

import pandas as pd
import pypdf
from playwright.sync_api import expect

import qcdesigns
from experiments import BENDING_FACTORS, KINDS, strength_and_cost, with_bend
from helpers import output

GOALS = {"Strength": "max", "Cost": "min"}


def opened(visitor, frame, path, **options):
    frame.to_csv(path, index=False, **options)
    page = visitor.open("analyze/")
    page.get_by_label("A CSV file").set_input_files(path)
    return page


def unfold(page):
    for title in ("Fit my own model", "What will I get", "Which settings meet"):
        page.get_by_text(title).click()


def ask_for_both_goals(page):
    page.get_by_label("Goal for Cost").select_option("min")
    page.get_by_role("button", name="Find settings").click()
    expect(page.locator("form[name=goal] + div")).to_contain_text("Cost")


def expect_answers(page, path, *responses, **options):
    each = qcdesigns.analyze(path, [*responses] or None, **options).responses.values()
    found = [own.to_dict()["findings"] for own in each]
    titles = ("Your model", "Predictions", "Your goal")
    lines = [line for title in titles for own in found for line in own.get(title, [])]
    expect(page.locator(".answer")).to_have_text([line.split(" To do so")[0] for line in lines])


def test_two_responses_keep_their_own_choices_up_to_the_report(visitor, tmp_path):
    path = tmp_path / "glue.csv"
    page = opened(visitor, strength_and_cost(), path)
    unfold(page)
    page.get_by_role("textbox", name="Heat", exact=True).fill("130")
    page.get_by_role("checkbox", name="Heat \u00d7 Press", exact=True).check()
    options = {"model": "Strength ~ Heat + Press + Heat:Press"}
    expect_answers(page, path, "Strength", **options)
    ask_for_both_goals(page)
    options["goal"] = GOALS
    expect_answers(page, path, **options)
    page.get_by_role("textbox", name="Speed", exact=True).fill("2000")
    page.get_by_role("button", name="Predict").click()
    options["predict"] = "Heat=130, Press=6, Speed=2000, Glue=hide"
    expect_answers(page, path, **options)
    page.get_by_role("button", name="Find settings").click()
    page.get_by_role("combobox", name="Scale").select_option("log")
    page.get_by_label("Rows to leave out").fill("7")
    page.get_by_label("Rows to leave out").press("Tab")
    options |= {"scale": "Strength=log", "leave_out": 7}
    expect_answers(page, path, **options)

    page.get_by_role("button", name="Analyse", exact=True).click()
    expect_answers(page, path, **options)
    page.get_by_role("link", name="Analysing results").last.click()
    page.wait_for_url("**/manual/analysis/")
    page.go_back()
    expect_answers(page, path, **options)
    expect(page.get_by_label("Rows to leave out")).to_have_value("7")

    name, report = visitor.download(page.get_by_role("button", name="Save the report"))
    assert name == "glue-report.html"
    (command,) = re.findall(r">qcdesigns (analyze [^<]*)<", report.decode())
    output(*shlex.split(html.unescape(command)), "--report", name, cwd=tmp_path)
    assert (tmp_path / name).read_bytes() == report
    page.set_content(report.decode())
    first, *others = (own.extract_text() for own in pypdf.PdfReader(io.BytesIO(page.pdf())).pages)
    assert "clearly depends on" in first
    assert "StdOrder" in others[-1]


def test_a_doubt_beside_the_goal_has_its_button(visitor, tmp_path):
    frame, path = strength_and_cost(), tmp_path / "glue.csv"
    frame.loc[3, "Cost"] = 199.2
    page = opened(visitor, frame, path)
    unfold(page)
    ask_for_both_goals(page)
    goal = page.locator("form[name=goal] + div")
    expect(goal).to_contain_text("That rests on a doubt about Cost. Row 5")
    goal.get_by_role("button", name="Analyse without row 5").click()
    expect_answers(page, path, goal=GOALS, leave_out=5)


def test_a_mistyped_result_is_left_out_and_then_corrected(visitor, tmp_path):
    frame, path = strength_and_cost().drop(columns="Cost"), tmp_path / "glue.csv"
    mistyped = frame.astype({"Strength": str})
    mistyped.loc[4, "Strength"] = "64.1o"
    page = opened(visitor, mistyped, path)
    expect(page.get_by_role("alert")).to_contain_text("64.1o")
    page.get_by_label("Rows to leave out").fill("6")
    page.get_by_label("Rows to leave out").press("Tab")
    expect(page.locator(".finding").first).to_contain_text("clearly depends on Heat and Press")
    frame.to_csv(path, index=False)
    page.get_by_role("button", name="Analyse", exact=True).click()
    expect(page.get_by_role("alert")).to_contain_text("glue.csv has changed since you chose it")
    page.get_by_label("A CSV file").set_input_files(path)
    expect(page.locator(".finding").first).to_contain_text("clearly depends on Heat and Press")
    expect(page.get_by_label("Rows to leave out")).to_have_value("6")


def test_a_setting_with_a_thousands_mark(visitor, tmp_path):
    frame, path = strength_and_cost().drop(columns="Strength"), tmp_path / "glue.csv"
    frame["Speed"] = frame.Speed.map({1000: "500", 3000: "3,000"})
    page = opened(visitor, frame, path)
    unfold(page)
    page.get_by_role("textbox", name="Speed", exact=True).fill("2,000")
    page.get_by_role("button", name="Predict").click()
    expect_answers(page, path, predict={"Speed": "2,000", "Glue": "hide"})
    expect(page.locator(".answer")).to_contain_text("Cost is 3.0")


def test_a_second_round_of_runs(visitor, tmp_path):
    frame, path = KINDS["centre runs"](), tmp_path / "bread.csv"
    marks = {"sep": ";", "decimal": ","}
    page = opened(visitor, frame, path, **marks)
    page.get_by_label("Rows to leave out").fill("3")
    page.get_by_label("Rows to leave out").press("Tab")
    expect(page.locator("#results")).to_contain_text(re.compile("[Ll]eft out"))
    if not page.get_by_label("Runs to add").is_visible():
        page.get_by_text("Add runs:").click()
    page.get_by_label("Runs to add").select_option("axial")
    page.get_by_label("Only these factors").fill("Oven, Salt")
    _, content = visitor.download(page.get_by_role("button", name="Save CSV"))
    assert content == qcdesigns.analyze(path, leave_out=3).axial(factors="Oven, Salt").to_csv()
    expect(page.locator("#results")).to_contain_text("has moved to the column Note")

    both = pd.read_csv(io.BytesIO(content), **marks)
    added = both[len(frame) :]
    both.loc[added.index, "Response"] = (
        60 + (added.Oven - 200) * 0.15 - 4 * ((added.Salt - 1) * 2) ** 2 + added.index % 3 / 4
    )
    both.to_csv(tmp_path / "next.csv", index=False, **marks)
    page.get_by_label("A CSV file").set_input_files(tmp_path / "next.csv")
    expect(page.locator("#results")).to_contain_text("Response is curved in Salt")
    expect(page.get_by_label("Rows to leave out")).to_have_value("")


def test_the_advised_follow_up_separates_two_squares(visitor, tmp_path):
    sheet = qcdesigns.sheet(runs=16, factors=BENDING_FACTORS, center_points=4, seed=3)
    first = qcdesigns.analyze(with_bend(pd.read_csv(io.BytesIO(sheet.to_csv()))))
    second = with_bend(pd.read_csv(io.BytesIO(first.axial(factors="Temp, Time").to_csv())))
    page = opened(visitor, second, tmp_path / "second.csv")
    expect(page.locator("#results")).to_contain_text("A follow-up of 4 runs")
    _, content = visitor.download(page.get_by_role("button", name="Save CSV"))
    assert content == qcdesigns.analyze(tmp_path / "second.csv").follow_up(4).to_csv()
    with_bend(pd.read_csv(io.BytesIO(content))).to_csv(tmp_path / "third.csv", index=False)
    page.get_by_label("A CSV file").set_input_files(tmp_path / "third.csv")
    expect(page.locator("#results")).to_contain_text("Response is curved in Speed")
