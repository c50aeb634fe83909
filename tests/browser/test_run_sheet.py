"""The run sheet's page: each control reaches the computation, which tests/corpus compares."""

import io
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest
from playwright.sync_api import expect

import qcdesigns
from helpers import output, refusal, run
from printed import assert_every_run_is_printed, workbook_as_pdf
from sheet_samples import FACTORS, LONG, PASTED, WITH_UNITS
from surroundings import DESIGNS


@pytest.fixture
def fill(visitor, tmp_path):
    """Fills in the form, and returns the command that should make the same sheet."""

    def filling(text, seed=7):
        visitor.open("designs/qc-16-8-a/").get_by_role("link", name="Make a run sheet").last.click()
        visitor.page.wait_for_url("**/sheet/*")
        page = visitor.ready()
        page.get_by_label("Factors, one to a line").fill(text)
        page.get_by_label("Seed").fill(str(seed))
        page.get_by_label("Replicates").fill("2")
        path = tmp_path / "factors.txt"
        path.write_text(text, encoding="utf-8")
        return [
            "sheet",
            "qc-16-8-a",
            "--seed",
            seed,
            "--arrange",
            "--replicates",
            2,
            "--factors",
            path,
        ]

    return filling


def test_the_csv_is_the_same(visitor, fill):
    command, page = fill(PASTED, 2**64 - 1), visitor.page
    assert visitor.download(page.get_by_role("button", name="Download CSV"))[1] == output(*command)
    page.get_by_role("checkbox", name="formula").check()
    assert visitor.download(page.get_by_role("button", name="Download CSV"))[1] == output(
        *command, "--verbatim"
    )


def test_the_workbook_is_the_same_and_reads_back(visitor, fill, tmp_path):
    command, page = fill(PASTED), visitor.page
    name, content = visitor.download(page.get_by_role("button", name="Download workbook"))
    ours, theirs = (
        [
            [(cell.value, cell.data_type) for cell in row]
            for row in openpyxl.load_workbook(io.BytesIO(book)).active
        ]
        for book in (content, output(*command, "--format", "xlsx"))
    )
    assert ours == theirs
    (tmp_path / name).write_bytes(content)
    result = qcdesigns.check(tmp_path / name)
    assert name == "qc-16-8-a-seed-7-arranged.xlsx"
    assert result.wlp == qcdesigns.design("qc-16-8-a").wlp
    expect(page.locator("#results th").nth(5)).to_have_text(FACTORS[3][0])
    expect(page.locator("#results b")).to_have_count(0)


def test_an_error_in_the_list_is_shown(visitor, fill):
    message = refusal(*fill("A,1,2\nB,1")).removeprefix("qcdesigns: ").strip()
    visitor.page.get_by_role("button", name="Download CSV").click()
    expect(visitor.page.get_by_role("alert")).to_have_text(message)


def test_a_doubtful_list_is_shown_and_waits_for_a_yes(visitor, fill):
    command, page, saved = fill("Buffer, PBS, Tris\nTime, 5, 10"), visitor.page, []
    page.on("download", lambda _: saved.append(True))
    download = page.get_by_role("button", name="Download CSV")
    download.dblclick(delay=100)
    expect(page.locator("#results td")).to_have_text(["Buffer", "PBS", "Tris", "Time", "5", "10"])
    assert visitor.download(page.get_by_role("button", name="Yes"))[1] == output(*command)
    page.get_by_label("Factors, one to a line").fill("Buffer, PBS, MOPS\nTime, 5, 10")
    download.click()
    expect(page.get_by_role("button", name="Yes")).to_be_visible()
    assert b"MOPS" in visitor.download(download)[1]
    assert len(saved) == 2


def ask(page, design, factors="", **options):
    """Fills in the form, and returns the command's flags for the same options."""
    page.get_by_text("blocks, centre runs").first.click()
    if isinstance(design, str):
        page.get_by_label("Design", exact=True).fill(design)
    else:
        page.get_by_label("Your own design").set_input_files(design)
    page.get_by_label("Factors, one to a line").fill(factors)
    flags = ["--arrange"] * (isinstance(design, str) and "=" not in design)
    for name, value in {"seed": 5, **options}.items():
        page.locator(f"#sheet [name={name}]").fill(str(value))
        flags += [f"--{name}".replace("centres", "center-points"), value]
    return flags


BREAD = "oven heat 180 225\nsalt 0,5 1\ntin glass steel\nrest 30 60\negg 1 2\n"


@pytest.mark.parametrize(
    ("design", "factors", "options"),
    [
        ("reg-16-15-a", BREAD, {"blocks": 2, "replicates": 3, "centres": 1}),
        ("qc-64-21-a", "", {"blocks": 16, "replicates": 2}),
        ("8 3", "oven;salt;tin\n180;2;a\n220;4;b\n", {"centres": 3}),
        ("D=AB, E=-AC", BREAD, {"fold": "rest"}),
        ("", BREAD, {}),
        ("", BREAD, {"estimate": "salt:tin, rest:egg", "blocks": 2}),
        ("oa-12-11-a", BREAD, {"estimate": "salt:tin"}),
        ("", BREAD + "flour  wheat  rye  spelt\n", {"blocks": 2}),
    ],
)
def test_options_give_the_same_sheet_and_report(visitor, tmp_path, design, factors, options):
    page, path = visitor.open("sheet/"), tmp_path / "factors.txt"
    path.write_text(factors)
    words = ["--generators", design] if "=" in design else design.split()
    flags = ask(page, design, factors, **options)
    if factors:
        flags += ["--factors", path]
    theirs = run("sheet", *words, *flags)
    assert visitor.download(page.get_by_role("button", name="Download CSV"))[1] == theirs.stdout
    lines = page.locator("#results .notice, .report p").all_text_contents()
    assert lines == [line for line in theirs.stderr.decode().splitlines() if line[:2] != "--"]


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_a_design_from_a_file(visitor, tmp_path, extension):
    page, path = visitor.open("sheet/"), tmp_path / f"mine.{extension}"
    made = qcdesigns.sheet(DESIGNS[5], FACTORS[:7], seed=1)
    path.write_bytes(made.to_csv() if extension == "csv" else made.to_workbook())
    flags = ask(page, path, blocks=2)
    _, content = visitor.download(page.get_by_role("button", name="Download CSV"))
    assert content == output("sheet", "--design", path, *flags)


@pytest.mark.parametrize(
    ("design", "options"),
    [("reg-16-15-a", {"blocks": 2}), ("qc-16-12-a", {"blocks": 3}), ("I=ABCD", {})],
)
def test_options_give_the_same_errors(visitor, design, options):
    page = visitor.open("sheet/")
    words = ["--generators", design] if "=" in design else [design]
    message = refusal("sheet", *words, *ask(page, design, **options))
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("alert")).to_have_text(message.removeprefix("qcdesigns: ").strip())


def test_long_levels_and_odd_characters_in_the_workbook(visitor):
    page = visitor.open("sheet/")
    ask(page, "qc-16-5-a", "".join("\t".join(factor) + "\n" for factor in LONG), centres=2)
    _, content = visitor.download(page.get_by_role("button", name="Download workbook"))
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for name in archive.namelist():
            ElementTree.fromstring(archive.read(name))
    python = qcdesigns.sheet("qc-16-5-a", LONG, seed=5, center_points=2, arrange=True).to_workbook()
    ours, theirs = (openpyxl.load_workbook(io.BytesIO(book)) for book in (content, python))
    assert [(s.title, list(s.values)) for s in ours] == [(s.title, list(s.values)) for s in theirs]
    assert ours.active.column_dimensions["G"].width > len(LONG[3][1])


def test_results_in_a_design_file_are_said_to_be_left_out(visitor, site):
    page = visitor.open("sheet/")
    ask(page, site / "examples" / "bread.csv")
    page.get_by_role("button", name="Preview").click()
    expect(page.locator("#results")).to_contain_text("leaves out the results in column 15 (Height")


def test_the_way_to_more_levels(visitor):
    expect(visitor.open("designs/qc-16-12-a/").get_by_text("Four-level factors 3")).to_be_visible()
    visitor.open("?factors=12").get_by_role("link", name="List your factors").click()
    visitor.page.wait_for_url("**/sheet/")
    page = visitor.ready()
    page.get_by_label("Factors, one to a line").fill("Supplier,Acme,Birch,Cole\nTime,5,10")
    page.get_by_role("button", name="Preview").click()
    expect(page.locator("#results")).to_contain_text("6 of 6 runs")


def test_a_searched_design_is_the_same_and_too_long_a_list_is_refused(visitor, tmp_path):
    page, path = visitor.open("sheet/"), tmp_path / "factors.txt"
    path.write_text("Oven: a, b, c, d\n" + "".join(f"F{f}: 1, 2\n" for f in range(14)))
    page.get_by_label("Seed").fill("3")
    page.get_by_label("Factors, one to a line").fill(path.read_text())
    _, content = visitor.download(page.get_by_role("button", name="Download CSV"))
    assert content == output("sheet", "--factors", path, "--seed", 3, "--arrange")
    page.get_by_label("Factors, one to a line").fill("".join(f"F{f}: a, b, c\n" for f in range(42)))
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("alert")).to_contain_text("at most 128 runs")


def test_an_old_address_gives_its_old_sheet(visitor):
    page = visitor.open("sheet/?design=qc-64-56-a&seed=4")
    expect(page.get_by_label("Arrange")).not_to_be_checked()
    name, content = visitor.download(page.get_by_role("button", name="Download CSV"))
    assert (name, content) == ("qc-64-56-a-seed-4.csv", output("sheet", "qc-64-56-a", "--seed", 4))
    expect(page.locator(".report")).to_contain_text("badly placed")


def test_the_page_and_its_workbook_print_every_run(visitor, tmp_path):
    page, path = visitor.open("sheet/"), tmp_path / "factors.csv"
    path.write_text(WITH_UNITS, encoding="utf-8")
    ask(page, "qc-16-11-a", WITH_UNITS, replicates=3)
    page.evaluate("window.print = () => (document.title = 'printed')")
    page.get_by_role("button", name="Print").click()
    expect(page).to_have_title("printed")
    sheet = qcdesigns.sheet("qc-16-11-a", path, replicates=3, arrange=True, seed=5)
    _, content = visitor.download(page.get_by_role("button", name="Download workbook"))
    for pdf in (page.pdf(prefer_css_page_size=True), workbook_as_pdf(content, tmp_path)):
        assert_every_run_is_printed(pdf, sheet, ["(\u00b0C)", '(in")'])
    page.get_by_text("Every alias, and the interactions").click()
    expect(page.locator("#results details")).to_contain_text("by 1/2 with")


def test_a_reload_and_back_keep_the_form(visitor):
    page = visitor.open("sheet/")
    ask(page, "", BREAD, blocks=2, seed=77)
    page.get_by_label("Arrange").uncheck()
    first = visitor.download(page.get_by_role("button", name="Download CSV"))
    page.reload()
    visitor.ready().get_by_role("link", name="find a label").click()
    page.wait_for_url(lambda url: "sheet" not in url)
    page.go_back()
    assert visitor.download(visitor.ready().get_by_role("button", name="Download CSV")) == first
    assert page.url == visitor.home + "sheet/"


def test_a_files_blocks_are_kept_on_request_and_the_file_can_be_removed(visitor, tmp_path):
    page, path = visitor.open("sheet/"), tmp_path / "mine.csv"
    path.write_bytes(qcdesigns.sheet(runs=16, factors=4, blocks=2, center_points=4).to_csv())
    page.set_viewport_size({"width": 400, "height": 500})
    flags = ask(page, path)
    page.get_by_role("button", name="Preview").click()
    expect(page.locator("#results")).to_contain_text("leaves out the file's 2 blocks and 4 centre")
    bar, first = (page.locator(s).first.bounding_box() for s in ("header", "#results .notice"))
    assert first["y"] >= bar["y"] + bar["height"]
    page.get_by_label("Keep its blocks").check()
    _, content = visitor.download(page.get_by_role("button", name="Download CSV"))
    assert content == output("sheet", "--design", path, "--as-is", *flags)
    page.get_by_role("button", name="Remove the file").click()
    page.get_by_label("Factors, one to a line").fill(BREAD)
    page.get_by_role("button", name="Preview").click()
    expect(page.locator("#results")).to_contain_text("reg-8-5-a, seed 5, arranged")


def test_a_file_chosen_while_the_page_loads_keeps_its_columns(visitor, tmp_path):
    (tmp_path / "design.csv").write_text("A,B\n-1,-1\n1,-1\n-1,1\n1,1\n")
    page = visitor.page

    def choose_first(route):
        page.locator("input[name=file]").set_input_files(tmp_path / "design.csv")
        route.continue_()

    page.route("**/sheet-form.js", choose_first)
    expect(visitor.open("sheet/").locator("#file-choices")).to_be_visible()
    expect(page.get_by_label("Arrange")).not_to_be_checked()
