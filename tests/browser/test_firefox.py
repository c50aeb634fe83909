"""An experiment in Firefox, from the finder to the findings, against Python's answers.

Playwright needs a Firefox of its own making, so Puppeteer drives the installed one in firefox.js.
"""

import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd

import qcdesigns

FACTORS = [("Oven (°C)", 180, 220), *((f"F{n}", "a", "b") for n in range(11))]


def test_from_the_finder_to_the_findings(home, tmp_path):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    assert program, "Firefox is not on PATH: run `make test`, or install it"
    label = qcdesigns.find(len(FACTORS), family="any")[0].label
    sheet = qcdesigns.sheet(label, FACTORS, arrange=True, seed=7)
    frame, saved, results = sheet.to_frame(), tmp_path / "saved", tmp_path / "results.xlsx"
    oven, switch = (frame["Oven (°C)"] - 200) / 20, np.where(frame.F3 == "b", 1, -1)
    noise = np.random.default_rng(0).normal(0, 0.4, len(frame))
    response = (50 + 6 * oven + 5 * switch - 4 * oven * switch + noise).round(1)
    frame.assign(Response=response).to_excel(results, index=False)
    saved.mkdir()

    given = {"program": program, "home": home, "folder": saved, "results": results, "seed": 7}
    given |= {"factors": [", ".join(map(str, factor)) for factor in FACTORS], "patience": 60_000}
    command = ["node", Path(__file__).with_name("firefox.js"), json.dumps(given, default=str)]
    said = json.loads(subprocess.check_output(command))

    assert said["faults"] == []
    assert label in said["choices"][0]
    assert [path.read_bytes() for path in saved.glob("*.csv")] == [sheet.to_csv()]
    pd.testing.assert_frame_equal(pd.read_excel(*saved.glob("*.xlsx"), engine="openpyxl"), frame)
    findings = qcdesigns.analyze(results).to_dict()["findings"]
    lines = [line.split(" To do so:")[0] for own in findings.values() for line in own]
    assert lines[0] == "Response clearly depends on Oven (°C) and F3."
    assert said["findings"] == lines
