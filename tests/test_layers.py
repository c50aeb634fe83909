"""Imports point against the flow of data."""

import ast

import pytest

from helpers import ROOT

MAY_IMPORT = {
    "_maths": set(),
    "_catalog": {"_maths"},
    "_formats": {"_maths", "_catalog"},
    "_api": {"_maths", "_catalog", "_formats"},
    "_site": {"_maths", "_catalog", "_formats"},
    "_search": {"_maths", "_catalog"},
    "_verify": set(),
}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_below(layer):
    imported = set()
    for path in (ROOT / "generator" / "qcdesigns" / layer).glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("qcdesigns."):
                imported.add(node.module.split(".")[1])
    assert imported
    assert imported & {*MAY_IMPORT, "_cli"} <= {layer, *MAY_IMPORT[layer]}
