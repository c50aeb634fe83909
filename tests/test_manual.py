"""The examples in the README and the manual run, and print what they show."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from helpers import ROOT, without_progress

PAGES = [ROOT / "README.md", *sorted((ROOT / "site_src" / "manual").glob("*.md"))]
EXAMPLE = re.compile(r'^```(pycon|console|text title="[^"]+")\n(.*?)^```', re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page",
    [p for p in PAGES if EXAMPLE.search(p.read_text(encoding="utf-8"))],
    ids=lambda p: p.name,
)
def test_examples(page, tmp_path, monkeypatch):
    """A page's blocks run in order in one folder; a block with a title is a file."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    names = {}
    for kind, body in EXAMPLE.findall(page.read_text(encoding="utf-8")):
        if kind == "pycon":
            test = doctest.DocTestParser().get_doctest(body, names, page.name, None, 0)
            result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(
                test, clear_globs=False
            )
            assert (result.failed, bool(result.attempted)) == (0, True)
            names = test.globs
        elif kind == "console":
            for step in re.split(r"(?m)^\$ ", body)[1:]:
                command, _, shown = step.partition("\n")
                said = subprocess.check_output(command, shell=True, stderr=subprocess.STDOUT)
                printed = without_progress(said).decode()
                assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), (
                    printed
                )
        else:
            Path(kind.split('"')[1]).write_text(body, encoding="utf-8")
