"""The browser's run sheet against the command's."""

import io

import openpyxl
import pytest
from playwright.sync_api import expect

import qcdesigns
from helpers import output, refusal
from sheet_samples import FACTORS, PASTED

TYPED = 'Plan\nFactor;Unit;Low;High\n"a;""b""";K;1,5;2,5\n' + "".join(
    f"F{n};;-1;1\n" for n in range(7)
)


@pytest.fixture
def fill(visitor, tmp_path):
    """Fills in the form, and returns the command that should make the same sheet."""

    def filling(text, seed=7, replicates=2):
        visitor.open("designs/qc-16-8-a/").get_by_role("link", name="Make a run sheet").last.click()
        visitor.page.wait_for_url("**/sheet/*")
        page = visitor.ready()
        page.get_by_label("Factors, one to a line").fill(text)
        page.get_by_label("Seed").fill(str(seed))
        page.get_by_label("Replicates").fill(str(replicates))
        path = tmp_path / "factors.txt"
        path.write_text(text, encoding="utf-8")
        return [
            "sheet",
            "qc-16-8-a",
            "--seed",
            seed,
            "--replicates",
            replicates,
            *["--factors", path] * bool(text),
        ]

    return filling


@pytest.mark.parametrize(
    ("text", "seed"),
    [(PASTED, 7), (TYPED, 2**64 - 1), ("\n".join("ABCDEFGH"), 0), ("", 123456)],
    ids=range(4),
)
def test_the_csv_is_the_same(visitor, fill, text, seed):
    command, page = fill(text, seed), visitor.page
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
    assert (result.label, result.match) == ("qc-16-8-a", "replicated")
    expect(page.locator("#results th").nth(5)).to_have_text(FACTORS[3][0])
    expect(page.locator("#results b")).to_have_count(0)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("A,1,2", {}),
        ("A,1,2\nB,1", {}),
        ("A\na", {}),
        ("A,1,1", {}),
        ("A,1,2,3", {}),
        ("", {"replicates": 0}),
        ("", {"seed": 2**64}),
    ],
)
def test_errors_are_the_same(visitor, fill, text, options):
    message = refusal(*fill(text, **options)).removeprefix("qcdesigns: ").strip()
    visitor.page.get_by_role("button", name="Download CSV").click()
    expect(visitor.page.get_by_role("alert")).to_have_text(message)
