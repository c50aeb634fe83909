"""The report repeats its analysis, and no command destroys results unasked."""

import hashlib
import html
import os
import re
import resource
import shlex
from importlib.metadata import version

import click
import pytest

import qcdesigns
from experiments import plain, strength_and_cost
from helpers import output, refusal
from qcdesigns._cli.main import main


def test_the_command_in_a_report_gives_that_report(tmp_path):
    path = tmp_path / "Bob's $glue.csv"
    strength_and_cost().rename(columns={"Cost": "Cost (€)"}).to_csv(path, index=False)
    flags = shlex.split(
        "--goal Strength=55 --goal 'Cost (€)=min' --model 'log(Strength) ~ Heat*Press' "
        "--leave-out 4 --predict 'Heat=130, Press=3, Speed=2000, Glue=hide'"
    )
    output("analyze", path, *flags, "--report", tmp_path / "one.html")
    report = (tmp_path / "one.html").read_text(encoding="utf-8")
    (command,) = re.findall(r">qcdesigns (analyze [^<]*)<", report)
    output(*shlex.split(html.unescape(command)), "--report", "two.html", cwd=tmp_path)
    assert (tmp_path / "two.html").read_text(encoding="utf-8") == report
    assert hashlib.sha256(path.read_bytes()).hexdigest() in report
    assert f"qcdesigns {version('qcdesigns')}" in report


def test_a_report_names_only_a_design_that_is_ours():
    frame = plain("qc-16-12-a", arrange=True)
    assert "The design is qc-16-12-a." in qcdesigns.analyze(frame).to_html()
    frame.loc[0, "X1"] *= -1
    assert "The design is" not in qcdesigns.analyze(frame).to_html()


@pytest.mark.parametrize("name", ["d.csv", "d.xlsx", "d.json", "d.oa"])
def test_a_design_replaces_a_design(tmp_path, name):
    output("get", "qc-16-12-a", "-o", tmp_path / name)
    before = (tmp_path / name).read_bytes()
    output("get", "qc-16-8-a", "-o", tmp_path / name)
    assert (tmp_path / name).read_bytes() != before


@pytest.mark.parametrize("command", [("get", "qc-16-8-a"), ("construct", "D=AB")])
def test_a_design_replaces_results_only_by_force(tmp_path, command):
    frame, path = plain("qc-16-8-a"), tmp_path / "results.csv"
    for kept in (frame, frame.iloc[:, 2:]):
        kept.to_csv(path, index=False)
        before = path.read_bytes()
        assert "--force" in refusal(*command, "-o", path)
        assert path.read_bytes() == before
    output(*command, "-o", path, "--force")
    assert path.read_bytes() == output(*command)


def test_a_report_replaces_only_a_report(tmp_path):
    data, report = tmp_path / "results.html", tmp_path / "report.html"
    plain("qc-16-8-a").to_csv(data, index=False)
    before = data.read_bytes()
    assert "--force" in refusal("analyze", data, "--report", data)
    assert data.read_bytes() == before
    output("analyze", data, "--report", report)
    output("analyze", data, "--report", report, "--log")
    assert "--scale log" in report.read_text(encoding="utf-8")


def test_a_failed_workbook_leaves_nothing_behind(tmp_path):
    message = refusal(
        *("get", "qc-128-103-a", "-o", tmp_path / "d.xlsx"),
        env={**os.environ, "TMPDIR": str(tmp_path)},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)),
    )
    assert "Cannot put the workbook together" in message
    assert list(tmp_path.iterdir()) == []


def test_redirected_output_keeps_its_letters(tmp_path):
    plain("qc-16-8-a").rename(columns={"X2": "ΔT"}).to_csv(tmp_path / "r.csv", index=False)
    windows = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    assert "ΔT" in output("analyze", tmp_path / "r.csv", env=windows).decode()


def test_arguments_are_not_expanded_as_paths_on_windows(tmp_path, monkeypatch, capsys):
    plain("qc-16-8-a").to_csv(tmp_path / "r.csv", index=False)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "X2 and X5").touch()
    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.setattr(click.core, "os", type("Windows", (), {**vars(os), "name": "nt"}))
    monkeypatch.setattr("sys.argv", ["qcdesigns", "analyze", "r.csv", "--model", "X2*X5"])
    with pytest.raises(SystemExit, match="0"):
        main()
    assert "fitted with X2, X5 and X2 \u00d7 X5" in capsys.readouterr().out


@pytest.mark.parametrize("results", [("11", "1", "-11", "111"), ("1,1", "1,11", "1,-1", "1,111")])
def test_results_written_in_ones_are_not_taken_for_a_design(results, tmp_path):
    runs = zip(("1,1", "1,-1", "-1,1", "-1,-1"), results, strict=True)
    text = "X1,X2,X3\n" + "".join(f"{levels},{result}\n" for levels, result in runs)
    (path := tmp_path / "results.csv").write_text(text)
    assert "--force" in refusal("get", 16, 9, "-o", path)
    assert path.read_text() == text
