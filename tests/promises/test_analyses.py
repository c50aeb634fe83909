"""An analysis keeps its fields and classical effects, and an old follow-up can be finished.

Sentences, probabilities and the runs that a follow-up chooses may improve.
"""

import json
import shlex

import jsonschema
import openpyxl
import pytest

import qcdesigns
from both import assert_holds
from helpers import csv_rows, output
from promises.releases import WITH_ANALYSIS, WITH_LEVELS, load

RECORDED = load(WITH_ANALYSIS / "analyses.json")
BREAD = WITH_ANALYSIS / "bread.csv"
FOLLOW_UP = csv_rows((WITH_ANALYSIS / "follow-up.csv").read_bytes())
HEIGHTS = [108, 86, 111, 115]
"""For the four added runs: what the first sixteen predict, and 10 more for the new block."""


def assert_fields(found):
    jsonschema.validate(found, load(WITH_ANALYSIS / "analysis.schema.json"))


@pytest.mark.parametrize("name", RECORDED["fields"])
def test_the_fields_and_the_classical_effects(name):
    found = json.loads(output("analyze", WITH_ANALYSIS / name, "--json"))
    assert_fields(found)
    assert_holds(found, RECORDED["fields"][name])
    effects = {":".join(e["term"]): e["effect"] for e in found["effects"] + found["contrasts"]}
    recorded = RECORDED["effects"][name]
    assert {term: effects[term] for term in recorded} == pytest.approx(recorded, abs=1e-6)


def test_the_fields_of_a_logarithm():
    found = qcdesigns.analyze(BREAD, "Height (mm)", log=True).to_dict()
    assert_fields(found)
    assert found["log"] is True


def test_the_frames_keep_their_index_and_columns():
    analysis = qcdesigns.analyze(BREAD)
    for name, (index, *columns) in RECORDED["frames"].items():
        frame = getattr(analysis, name)
        assert (frame.index.name, list(frame.columns[: len(columns)])) == (index, columns)


def filled(path, folder, results=HEIGHTS):
    """A copy with the results of the added runs typed in."""
    copy = folder / path.name
    if path.suffix == ".csv":
        lines = path.read_bytes().splitlines()
        last = slice(-len(results), None)
        lines[last] = [b"%b%d" % pair for pair in zip(lines[last], results, strict=True)]
        copy.write_bytes(b"\n".join(lines))
        return copy
    book = openpyxl.load_workbook(path)
    for row, result in zip(list(book.active.rows)[-len(results) :], results, strict=True):
        row[-1].value = result
    book.save(copy)
    return copy


@pytest.mark.parametrize("name", ["follow-up.csv", "follow-up.xlsx"])
def test_a_follow_up_opens_whole_and_is_analysed_once_filled(name, tmp_path):
    opened = qcdesigns.check(WITH_ANALYSIS / name)
    assert (opened.runs, opened.factors) == (20, 12)
    found = qcdesigns.analyze(filled(WITH_ANALYSIS / name, tmp_path)).to_dict()
    assert (found["runs"], found["blocks"], found["response"]) == (20, 2, "Height (mm)")
    assert [factor["name"] for factor in found["factors"]] == FOLLOW_UP[0][3:-1]
    observed = {run["row"]: run["observed"] for run in found["fit"]["residuals"]}
    heights = [*(int(row[-1]) for row in FOLLOW_UP[1:17]), *HEIGHTS]
    assert [observed[row] for row in sorted(observed)] == heights
    assert ["Water (%)", "Proof (min)"] in found["models"][0]["terms"]


def test_a_follow_up_is_still_the_runs_made_and_then_an_empty_block():
    rows = csv_rows(qcdesigns.analyze(BREAD).follow_up(4).to_csv())
    assert rows[:17] == FOLLOW_UP[:17]
    assert [[*row[:3], row[-1]] for row in rows[17:]] == [[*row[:3], ""] for row in FOLLOW_UP[17:]]


def paths_in(value, path=""):
    """The place of every field, with [] for the items of a list."""
    if isinstance(value, dict):
        for name, part in value.items():
            yield f"{path}.{name}"
            yield from paths_in(part, f"{path}.{name}")
    elif isinstance(value, list):
        for item in value:
            yield from paths_in(item, f"{path}[]")


@pytest.mark.parametrize(("command", "recorded"), load(WITH_LEVELS / "analyses.json").items())
def test_the_fields_of_models_predictions_goals_and_categories(command, recorded):
    found = json.loads(output("analyze", *shlex.split(command), "--json", cwd=WITH_LEVELS))
    # After a lost run, the classical table may hold no interaction.
    emptied = ".contrasts[]" if "--leave-out" in command and not found["contrasts"] else "none"
    assert {p for p in recorded["paths"] if not p.startswith(emptied)} <= set(paths_in(found))
    assert_holds(found, recorded["values"])


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
@pytest.mark.parametrize(("name", "empty"), [("levels", 32), ("axial", 7), ("fold", 8)])
def test_a_sheet_of_more_levels_or_added_runs_is_analysed_whole(name, empty, extension, tmp_path):
    header, *rows = csv_rows((WITH_LEVELS / f"{name}.csv").read_bytes())
    results = [50 + 7 * run % 11 for run in range(empty)]
    found = qcdesigns.analyze(filled(WITH_LEVELS / f"{name}.{extension}", tmp_path, results))
    found = found.to_dict()
    assert (found["runs"], found["blocks"]) == (len(rows), 2)
    assert {factor["name"]: set(factor["levels"]) for factor in found["factors"]} == {
        header[place]: {row[place] for row in rows}
        for place in range(header.index("Block") + 1, len(header) - 1)
    }


def test_of_a_scale_or_a_model_that_is_given_twice_the_last_counts():
    twice = "--scale", "sqrt", "--scale", "log", "--model", "Sugar", "--model", "Salt"
    found = json.loads(output("analyze", BREAD, *twice, "--json"))
    once = json.loads(output("analyze", BREAD, *twice[2:4], *twice[6:], "--json"))
    assert (found["scale"], found["fit"]) == ("log", once["fit"])
    assert [note.partition(". ")[2] for note in found["notes"] if note not in once["notes"]] == [
        "The last, 'log', is used.",
        "The last, 'Salt', is used.",
    ]
