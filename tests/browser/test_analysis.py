"""The analysis page, and the whole path from the finder to the findings."""

import io

import numpy as np
import openpyxl
from playwright.sync_api import expect

import qcdesigns
from experiments import KINDS, ambiguous, filled


def test_from_the_finder_to_the_findings(visitor, tmp_path):
    page = visitor.open("?factors=12")
    page.get_by_role("link", name="Make a run sheet").nth(1).click()
    page.wait_for_url("**/sheet/*")
    names = ["<i>Oven</i>", "=Salt", *(f"F{n}" for n in range(10))]
    visitor.ready().get_by_label("Factors, one").fill("".join(f"{n};10;20\n" for n in names))
    name, content = visitor.download(page.get_by_role("button", name="Download workbook"))

    book = openpyxl.load_workbook(io.BytesIO(content))
    noise = np.random.default_rng(0).normal(0, 0.4, book.active.max_row)
    for row in book.active.iter_rows(min_row=2):
        oven, salt = ((cell.value - 15) / 5 for cell in row[2:4])
        row[-1].value = 50 + 6 * oven + 5 * salt - 4 * oven * salt + noise[row[0].value - 1]
    book.save(tmp_path / name)

    page.get_by_role("link", name="analyse the filled sheet").click()
    page.wait_for_url("**/analyze/")
    visitor.ready().get_by_label("A CSV file").set_input_files(tmp_path / name)
    expected = qcdesigns.analyze(tmp_path / name).to_dict()
    assert expected["models"][0]["terms"] == [names[:1], names[1:2], names[:2]]
    lines = [line for own in expected["findings"].values() for line in own]
    expect(page.locator(".finding")).to_have_text([line.split(" To do so:")[0] for line in lines])
    expect(page.locator(".findings svg")).to_have_count(5)
    expect(page.locator("#results i, #choices i")).to_have_count(0)
    expect(page.get_by_role("progressbar")).to_be_hidden()


def test_correcting_the_columns_and_a_follow_up(visitor, tmp_path):
    frame, page = ambiguous().assign(Cost=np.arange(16) ** 2), visitor.open("analyze/")
    page.get_by_label("Or paste").fill(frame.to_csv(index=False, sep="\t"))
    page.get_by_role("button", name="Analyse").click()
    expect(page.locator("#results")).to_contain_text("A follow-up of 4 runs")
    _, content = visitor.download(page.get_by_role("button", name="Save CSV"))
    assert content == qcdesigns.analyze(frame, "Response").follow_up(4).to_csv()
    name, content = visitor.download(page.get_by_role("button", name="Save workbook"))
    (tmp_path / name).write_bytes(content)
    assert qcdesigns.check(tmp_path / name).runs == 20

    page.get_by_text("Open to correct them").click()
    page.get_by_role("combobox", name="B", exact=True).select_option("other")
    expect(page.locator(".finding").first).to_contain_text(
        "Response clearly depends on A, C and E."
    )
    page.get_by_role("combobox", name="Response").first.select_option(label="Cost")
    expect(page.locator(".finding").first).to_contain_text("Cost")
    page.get_by_role("combobox", name="Scale").select_option("log")
    expect(page.get_by_role("alert")).to_contain_text("Row 2: Cost is not above zero")


def opened(visitor, frame, path):
    frame.to_csv(path, index=False)
    page = visitor.open("analyze/")
    page.get_by_label("A CSV file").set_input_files(path)
    return page


def test_a_doubts_button_the_saved_report_and_printing(visitor, tmp_path):
    frame, path = KINDS["plain"](), tmp_path / "results.csv"
    frame.loc[6, "Response"] *= 10
    page = opened(visitor, frame, path)
    page.get_by_role("button", name="Analyse without row 8").click()
    expect(page.locator(".finding").first).to_contain_text("clearly depends on X2 and X5")
    expect(page.get_by_label("Rows to leave out")).to_have_value("8")
    _, content = visitor.download(page.get_by_role("button", name="Save the report"))
    assert content.decode() == qcdesigns.analyze(path, leave_out=8).to_html()

    opened(visitor, filled(qcdesigns.sheet("qc-64-44-a", seed=1), lambda x: 3 * x("X1")), path)
    hidden = "boxes => boxes.filter(box => box.scrollHeight > box.clientHeight + 1).length"
    expect(page.locator(".finding").first).to_contain_text("X1")
    assert page.locator(".findings .scroll").evaluate_all(hidden) == 1
    page.emulate_media(media="print")
    assert page.locator(".findings .scroll").evaluate_all(hidden) == 0


def test_a_doubts_button_takes_numbers_as_names(visitor, tmp_path):
    frame = KINDS["plain"]()[["X2", "X5", "Response"]].copy()
    frame.insert(0, "Machine", frame.groupby(["X2", "X5"]).cumcount() + 1)
    frame["Response"] += frame.Machine.map({1: -10, 2: 30, 3: -30, 4: 10})
    page = opened(visitor, frame, tmp_path / "results.csv")
    page.get_by_role("button", name="Analyse with the numbers of Machine as names").click()
    expect(page.locator(".finding").first).to_contain_text("clearly depends on Machine")
    expect(page.locator("#roles select").first).to_have_value("category")


def test_further_questions_get_the_answers_of_python(visitor, tmp_path):
    frame, path = KINDS["centre runs"](), tmp_path / "results.csv"
    frame["Result 2"] = (9 + frame.Oven / 20 + np.sin(np.arange(24)) / 5).round(2)
    page = opened(visitor, frame, path)
    for title in ("Fit my own model", "What will I get", "Which settings meet"):
        page.get_by_text(title).click()

    def expect_answers(*response, **options):
        each = qcdesigns.analyze(path, [*response], **options).responses.values()
        found = [own.to_dict()["findings"] for own in each]
        titles = ("Your model", "Predictions", "Your goal")
        lines = [line for title in titles for own in found for line in own.get(title, [])]
        expect(page.locator(".answer")).to_have_text(lines)

    page.get_by_role("checkbox", name="Salt", exact=True).check()
    model = "Response ~ Oven + Salt + Tin + Oven:Tin"
    expect_answers("Response", model=model)
    page.get_by_label("Or write them").fill("Oven + Tim")
    page.get_by_role("button", name="Fit", exact=True).click()
    expect(page.get_by_role("alert")).to_contain_text("The nearest names are Tin")
    page.get_by_label("Goal for Response").select_option("target")
    page.get_by_label("Target of Response").fill("60")
    page.get_by_label("Goal for Result 2").select_option("min")
    page.get_by_role("button", name="Find settings").click()
    goal = {"Response": 60, "Result 2": "min"}
    expect_answers(*goal, model=model, goal=goal)
    page.get_by_role("textbox", name="Oven", exact=True).fill("230")
    page.get_by_role("button", name="Predict").click()
    expect_answers(*goal, model=model, goal=goal, predict="Oven=230, Salt=1.5, Tin=glass")

    page.get_by_label("Runs to add").select_option("axial")
    _, content = visitor.download(page.get_by_role("button", name="Save CSV"))
    assert content == qcdesigns.analyze(path, "Response", model=model).axial().to_csv()


def test_numbers_as_names(visitor, tmp_path):
    frame = KINDS["three levels"]().replace({"Supplier": {"Acme": "1", "Birch": "2", "Cole": "3"}})
    page = opened(visitor, frame, tmp_path / "results.csv")
    expect(page.locator("#results")).to_contain_text("were taken as amounts")
    page.get_by_text("Open to correct them").click()
    page.locator("#roles").get_by_label("Supplier").select_option(label="factor, numbers as names")
    expect(page.locator("#results")).to_contain_text("3 is above 1 and 2")


def test_repeats_the_decimal_mark_and_a_column_that_stops_the_reading(visitor):
    page = visitor.open("analyze/")
    rows = [
        f"{n % 2};{n // 2 % 2};{n // 4};{'odd' if n == 3 else 'ab'[n in (0, 5, 6)]};"
        f"{1 + 5 * (n % 2)}.{n}15;{1 + 5 * (n % 2)}.{7 - n}25"
        for n in range(8)
    ]
    page.get_by_label("Or paste").fill("\n".join(["P;Q;R;Tag;Mass 1;Mass 2", *rows]))
    page.get_by_role("button", name="Analyse").click()
    expect(page.get_by_role("alert")).to_contain_text("(Tag) holds 'odd', a third level")
    page.get_by_text("Open to correct them").click()
    page.get_by_role("combobox", name="Tag").last.select_option("other")
    expect(page.locator("#results")).to_contain_text("tick them under Repeats")
    for name in ("Mass 1", "Mass 2"):
        page.get_by_role("checkbox", name=name).check()
    expect(page.locator("#results")).to_contain_text("Mass 1, Mass 2 were taken as repeats")
    expect(page.locator(".finding").first).to_contain_text("Mass clearly depends on P")
    expect(page.locator("#results")).to_contain_text("was taken to mark decimals")
    page.get_by_label("Decimal mark").select_option("comma")
    expect(page.locator("#results")).to_contain_text("5000")


def test_the_example_and_bad_input(visitor, tmp_path):
    page = visitor.open("analyze/")
    page.get_by_role("button", name="Try an example").click()
    expect(page.locator(".finding").first).to_contain_text("depends on Water (%) and Proof (min)")
    for content, message in (
        (b"PK\x03\x04 cut short", "damaged"),
        (b"one\ntwo\nthree\n", "no table"),
        ("Доза,y\n".encode("cp1251"), "not UTF-8"),
        (qcdesigns.sheet("qc-16-8-a").to_csv(), "a result in 0 of 16 runs"),
    ):
        (tmp_path / message).write_bytes(content)
        page.get_by_label("A CSV file").set_input_files(tmp_path / message)
        expect(page.get_by_role("alert")).to_contain_text(message)


def test_a_file_chosen_while_the_page_loads_is_analysed(visitor, tmp_path):
    ambiguous().to_csv(tmp_path / "results.csv", index=False)
    page = visitor.page

    def choose_first(route):
        page.get_by_label("A CSV file").set_input_files(tmp_path / "results.csv")
        route.continue_()

    page.route("**/analysis-form.js", choose_first)
    expect(visitor.open("analyze/").locator("#results")).to_contain_text("What matters")
