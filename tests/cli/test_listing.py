"""`list` and `cite`, and the releases that they name."""

import csv
import hashlib
import io
import json
import subprocess
import zipfile
from dataclasses import replace
from fractions import Fraction
from importlib.metadata import version

import pytest
import yaml

import qcdesigns
from helpers import PROGRAM, ROOT, output, refusal
from qcdesigns._catalog.labels import Label
from qcdesigns._catalog.registry import packaged_registry
from qcdesigns._catalog.releases import release_named, this_release

COMMITS = {"1.0.0": "530fc8e", "1.1.0": "3315631", "1.2.0": "4a32403"}


def listed(*options):
    return list(csv.DictReader(io.StringIO(output("list", *options).decode())))


def test_the_figures_are_those_of_the_matrices():
    rows = listed("--runs", 16, "--runs", "12,24")
    sizes = {label.rpartition("-")[0] for label in qcdesigns.labels("any")}
    assert len(rows) == sum(size.split("-")[1] in ("12", "16", "24") for size in sizes)
    for row in rows:
        design = qcdesigns.design(row["label"])
        pattern = [*qcdesigns.wlp(design.matrix), *[0] * 8]
        assert [Fraction(row[f"A{k}"]) for k in range(3, 9)] == pattern[3:9]
        assert Fraction(row["resolution"]) == design.resolution
        assert int(row["projectivity"]) == qcdesigns.projectivity(design.matrix).value
        assert (row["sha256"], design.superseded_by) == (design.sha256, None)


def test_a_long_list_is_measured_in_workers_and_keeps_its_order():
    options = {"runs": 4096, "factors": "4000-4006", "family": "reg"}
    flags = [f"--{name}={value}" for name, value in options.items()]
    assert output("list", *flags).decode() == qcdesigns.listing(**options)


def test_an_earlier_release():
    size = "--runs", 256, "--factors", 19, "--family", "qc"
    assert [row["label"] for row in listed(*size)] == ["qc-256-19-b"]
    assert [row["label"] for row in listed(*size, "--release", "v1.0")] == ["qc-256-19-a"]
    assert "release 1.0.0" in qcdesigns.listing(runs=16, release="1.0.0", format="markdown")


@pytest.mark.parametrize("name", COMMITS)
def test_a_release_has_the_labels_and_statuses_of_its_commit(name):
    if not (ROOT / ".git").exists():
        pytest.skip("not a git checkout")
    show = ["git", "show", f"{COMMITS[name]}:catalog/registry.jsonl"]
    then = map(json.loads, subprocess.check_output(show, cwd=ROOT).splitlines())
    assert [(str(e.label), e.status) for e in release_named(name).registry] == [
        (line["label"], line["status"]) for line in then
    ], "keep each former status in catalog/releases.toml"


def test_a_former_status_is_kept():
    release = replace(release_named("1.0.0"), statuses={"reg-16-9-a": "best-found"})
    assert release.registry.get(Label("reg", 16, 9)).status == "best-found"


def test_this_release_is_the_package():
    cff = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert this_release().version == version("qcdesigns") == cff["version"]
    assert this_release().labels == len(list(packaged_registry()))


def test_the_zip(tmp_path):
    output("list", "--runs", 16, "-o", tmp_path / "designs.zip")
    assert (tmp_path / "designs.zip").read_bytes() == qcdesigns.listing(runs=16, format="zip")
    piped = output("list", "--runs", 16, "--format", "zip", input=b"")
    with (tmp_path / "appended.zip").open("ab") as stream:
        subprocess.run([*PROGRAM, "list", "--runs=16", "--format=zip"], stdout=stream, check=True)
    assert (tmp_path / "appended.zip").read_bytes() == piped
    with zipfile.ZipFile(io.BytesIO(piped)) as archive:
        sums = [line.split("  ") for line in archive.read("SHA256SUMS").decode().splitlines()]
        assert [name for _, name in sums] == archive.namelist()[:-1]
        for digest, name in sums:
            assert hashlib.sha256(archive.read(name)).hexdigest() == digest
    assert sums == [[row["sha256"], f"{row['label']}.csv"] for row in listed("--runs", 16)]


@pytest.mark.slow
def test_the_latex_compiles_alone_and_in_a_manuscript(tmp_path):
    """The pages have short and long figures, fractions and lower bounds."""
    output("list", "--runs", "24,200,4096", "--factors", "4-3969", "-o", tmp_path / "table.tex")
    manuscript = (
        r"\documentclass{article}\begin{document}\input{table}\typeout{After}\end{document}"
    )
    (tmp_path / "paper.tex").write_text(manuscript)
    for name in ("table", "paper"):
        command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", name]
        subprocess.run(command, cwd=tmp_path, check=True)
        log = (tmp_path / f"{name}.log").read_text()
        assert f"Output written on {name}.pdf" in log
        assert "Overfull" not in log
        assert "too large" not in log
        assert ("After" in log.split()) == (name == "paper")


@pytest.mark.parametrize("name", ["a.csv", "a.tex", "a.md", "a.zip"])
def test_a_list_replaces_a_list_but_no_other_file(tmp_path, name):
    path = tmp_path / name
    for runs in (8, 4):
        output("list", "--runs", runs, "-o", path)
    assert b"reg-4-3-a" in path.read_bytes()
    path.write_text("Run,Yield\n1,5\n")
    assert "--force" in refusal("list", "--runs", 4, "-o", path)
    assert path.read_text() == "Run,Yield\n1,5\n"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--runs 17", "choose from 4, 8, 12"),
        ("--factors 9-3", "give a count or a range"),
        ("--runs 16 --factors 20", "Choose from 5 to 15"),
        ("--runs 12 --family qc", "no QC design in 12 runs"),
        ("--family oa --release 1.0.0", "Release 1.0.0 has no orthogonal array"),
        ("--release 0.9", "Choose 1.0.0, 1.1.0"),
        ("--format pdf", "csv, latex, markdown, zip"),
        ("-o list.xlsx", ".csv or .tex or .md or .zip"),
    ],
)
def test_a_list_that_cannot_be_made(tmp_path, options, message):
    assert message in refusal("list", *options.split(), cwd=tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("style", ["text", "bibtex", "ris"])
def test_citations_name_the_release_and_no_address(style):
    design = qcdesigns.design("qc-2048-1950-a")
    for label in (None, design.label):
        text = output("cite", *filter(None, [label]), "--format", style).decode()
        assert text == qcdesigns.cite(label, format=style)
        assert this_release().version in text
        assert (design.sha256 in text) == bool(label)
        assert "http" not in text
