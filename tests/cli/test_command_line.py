import io
import json
import subprocess
import sys

import numpy as np
import pytest

import qcdesigns
from helpers import PROGRAM, output, refusal

DESIGN = qcdesigns.design("qc-64-50-a")


def test_a_design_on_request():
    record = json.loads(output("get", 2048, 1951, "--format", "json"))
    assert (record["status"], len(record["b_columns"]), record["regular"]["label"]) == (
        "theorem",
        16,
        "reg-2048-1951-a",
    )
    assert list(map(str, qcdesigns.wlp(record["matrix"]))) == record["wlp"]


def test_a_closed_pipe_ends_quietly():
    with subprocess.Popen(
        [*PROGRAM, "get", "1024", "992"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        assert process.stdout.read(3) == b"X1,"
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


def modules_after(code):
    """Return the modules that a new process holds after running this code."""
    code += "\nimport sys; print(*sys.modules, file=sys.stderr)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    return set(done.stderr.split())


def modules_of(*words):
    return modules_after(
        f"from qcdesigns._cli.main import app; app({list(words)!r}, standalone_mode=False)"
    )


def test_a_command_imports_only_what_it_needs(tmp_path):
    heavy, results = {"mkdocs", "jinja2", "numba", "pandas", "xlsxwriter"}, tmp_path / "results.csv"
    results.write_text("A,B,Y\n-1,-1,3.1\n1,-1,5.3\n-1,1,2.8\n1,1,5.5\n")
    get, analyze = modules_of("get", "16", "8"), modules_of("analyze", str(results))
    assert not (get | analyze) & heavy
    assert "qcdesigns._catalog.families" in get - analyze
    assert "qcdesigns._analysis" in analyze - get


@pytest.mark.parametrize("module", qcdesigns._MODULES)
def test_each_public_name_can_be_the_first_that_is_used(module):
    name = qcdesigns._MODULES[module][0]
    assert f"qcdesigns.{module}" in modules_after(f"from qcdesigns import {name}")


def test_the_package_shows_its_public_names_and_no_others():
    names = sorted(name for names in qcdesigns._MODULES.values() for name in names)
    assert names == sorted(qcdesigns.__all__) == [n for n in dir(qcdesigns) if n[0] != "_"]
    with pytest.raises(AttributeError, match="no attribute 'analyse'"):
        _ = qcdesigns.analyse


def test_check_reads_standard_input():
    report = output("check", "-", input=b"-+-\n+--\n--+\n+++\n+++\n").decode()
    assert "5 runs, 3 factors" in report
    assert "4 of 5" in report
    assert "A1=3/25" in report


def test_construct(tmp_path):
    assert output("construct", DESIGN.generator_text) == DESIGN.to_csv()
    assert output("construct", *DESIGN.generator_text.split()) == DESIGN.to_csv()
    output("get", DESIGN.label, "-o", tmp_path / "record.json")
    matrix = np.loadtxt(
        io.BytesIO(output("construct", tmp_path / "record.json")), delimiter=",", skiprows=1
    )
    assert np.array_equal(matrix, DESIGN.matrix)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("get 128", "runs and factors"),
        ("get 128 many", "whole numbers"),
        ("get qc-128", "not a label"),
        ("get 64 61 --family qc", "reg-64-61-a"),
        ("get 64 50 --format pdf", "csv, json, xlsx, oa"),
        ("get 64 50 -o design.csv.gz", "Cannot write a .gz"),
        ("get 64 50 -o absent/design.csv", "does not exist"),
        ("get 64 50 -o .", "is a folder"),
        ("find 0", "at least 1"),
        ("find 1", "needs no design"),
        ("find 9 --family pb", "'oa' or 'any'"),
        ("find 200 --family oa --max-runs 128", "will do is 204"),
        ("find 3 --family qc", "no QC design for 3"),
        ("get 128 20 --family oa", "The nearest is"),
        ("analyze a.csv --json --follow-up 4 -o -", "cannot both"),
        ("find 4033", "split the experiment"),
        ("find 103 --max-runs 64", "will do is 128"),
        ("find 103 --min-resolution nan", "give a number"),
        ("check absent.csv", "Cannot read absent.csv"),
        ("sheet 16 8 --replicates 0", "from 1 to 100"),
        ("sheet 16 8 --seed -1", "seed must be"),
        ("build --runs 101", "choose from 4, 8, 12"),
        ("build --site-url example.org", "https://"),
        ("build --runs 16 --paper-only", "No design"),
        ("build --out .", "current folder"),
        ("verify .", "qcdesigns build"),
        ("search --factors 9-3", "such as 40-60"),
        ("prove qc-1024-300-a", "no enumeration"),
    ],
)
def test_bad_input_is_explained_and_writes_nothing(tmp_path, arguments, message):
    assert message in refusal(*arguments.split(), cwd=tmp_path)
    assert not list(tmp_path.iterdir())


def test_the_help_lists_a_users_commands_first():
    _, users, maintainers = output("--help").decode().split("\nCommands")
    assert users.split()[1] == "find"
    assert "\n  analyze " in users
    assert "\n  build " in maintainers
