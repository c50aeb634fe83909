"""Every published design, and the promise that a label keeps its matrix."""

import hashlib
import json
import subprocess

import jsonschema
import numpy as np
import pytest

import qcdesigns
from helpers import ROOT
from qcdesigns._catalog.digest import matrix_digest
from qcdesigns._catalog.labels import Label
from qcdesigns._catalog.registry import STATUSES, Registry, packaged_registry
from qcdesigns._catalog.run_sizes import RUN_SIZES, SITE_RUN_SIZES
from qcdesigns._resources import REGISTRY, SCHEMAS

QC_MAXIMUM = dict(zip(RUN_SIZES, (12, 24, 56, 112, 240, 480, 992), strict=True))
RELEASES = {
    4103: "ef9d0973b9952dea6e1c271eda03651f9cf26c9d50a676696564de66792328b3",
    4935: "a7ea3285b10a2771ccd27faf7d88393307a812aef914aa9d707b3393911c939f",
    6395: "05b4f5b79e51d530e20a1bf023a11ba62343cb0fe3b64002701894aac714c7eb",
    8194: "b67e5c887e7b7213539688c3645234dec91545dc805b93935e4d4e9b87f6d907",
}
"""For each release, the registry's length and the digest of its labels and matrix digests."""
ON_REQUEST_BITS = "736be3f41c34fa8d0144770c80f8c06fc7715d04aca6dfe318f0758a79f8d842"


def lines(content):
    return [json.loads(line) for line in content.splitlines()]


def test_lines_follow_the_schema_and_are_released():
    validator = jsonschema.Draft202012Validator(
        json.loads((SCHEMAS / "registry.schema.json").read_text())
    )
    for line in lines(REGISTRY.read_bytes()):
        validator.validate(line)
        assert "released" in line, "run `qcdesigns release`"
    assert packaged_registry().to_bytes() == REGISTRY.read_bytes()


def test_released_labels_keep_their_digests():
    pairs = [f"{entry.label} {entry.sha256}\n" for entry in packaged_registry()]
    for length, digest in RELEASES.items():
        assert hashlib.sha256("".join(pairs[:length]).encode()).hexdigest() == digest
    assert max(RELEASES) == len(pairs), "add this release to RELEASES"


def test_the_registry_only_grew_in_the_history():
    if not (ROOT / ".git").exists():
        pytest.skip("not a git checkout")
    path = REGISTRY.relative_to(ROOT).as_posix()
    commits = subprocess.check_output(
        ["git", "log", "--format=%H", "--", path], cwd=ROOT, text=True
    ).split()
    assert commits
    for commit in commits:
        for old in lines(subprocess.check_output(["git", "show", f"{commit}:{path}"], cwd=ROOT)):
            if "released" in old:
                entry = packaged_registry().get(Label.parse(old["label"]))
                assert entry.sha256 == old["sha256"]
                assert STATUSES.index(entry.status) >= STATUSES.index(old["status"])


def test_every_size_is_covered():
    sizes = {entry.label.size for entry in packaged_registry() if entry.label.family != "oa"}
    qc = {("qc", n, q) for n in RUN_SIZES for q in range(n.bit_length(), QC_MAXIMUM[n] + 1)}
    regular = {("reg", n, q) for n in (4, 8, *RUN_SIZES) for q in range(n.bit_length(), n)}
    ranges = {2048: range(1920, 1985), 4096: range(3968, 4033)}
    large = {(family, n, q) for family in ("qc", "reg") for n in ranges for q in ranges[n]}
    assert len(qc) == 1867
    assert sizes == qc | regular | large


@pytest.mark.parametrize("runs", [n for n in SITE_RUN_SIZES if n <= 512])
def test_every_published_digest(runs):
    """Those in 1024 runs are left to the build of the whole site, which refuses a wrong one."""
    labels = [label for label in qcdesigns.labels("any") if Label.parse(label).runs == runs]
    assert labels
    for design in map(qcdesigns.design, labels):
        assert matrix_digest(design.matrix) == design.sha256


@pytest.mark.slow
def test_the_designs_on_request_keep_their_matrices():
    """Their CSVs come to 8 GB. So every tenth digest is checked, and one of all their bits."""
    labels = [label for label in qcdesigns.labels() if Label.parse(label).runs > 1024]
    bits = hashlib.sha256()
    for number, design in enumerate(map(qcdesigns.design, labels)):
        bits.update(np.packbits(design.matrix < 0))
        assert number % 10 or matrix_digest(design.matrix) == design.sha256
    assert bits.hexdigest() == ON_REQUEST_BITS


@pytest.mark.parametrize("size", [(2048, 1920), (2048, 1953), (4096, 3999), (4096, 4032)])
def test_designs_on_request_have_the_guarantees_of_those_on_the_site(size):
    qc = qcdesigns.design(runs=size[0], factors=size[1])
    assert (qc.resolution, qc.wlp[:4]) == (3.5, (1, 0, 0, qc.rival.wlp[3]))
    for design in (qc, qc.rival):
        assert sum(design.wlp) * design.runs == 2**design.factors  # so the runs are distinct


def test_a_changed_recipe_is_caught(tmp_path):
    path = tmp_path / "registry.jsonl"
    path.write_bytes(REGISTRY.read_bytes().replace(b'"b":["1","2"]', b'"b":["1","12"]'))
    registry = Registry.read(path)
    with pytest.raises(qcdesigns.QCDesignsError, match="does not give the matrix"):
        qcdesigns.Design(registry.get(Label.parse("qc-64-50-a")), registry).to_csv()


@pytest.mark.parametrize("lazily", [False, True])
@pytest.mark.parametrize("damage", ["conflict", "cut short", "twice"])
def test_a_broken_line_is_named(tmp_path, damage, lazily):
    path, (first, second, *_) = tmp_path / "registry.jsonl", REGISTRY.read_bytes().splitlines(True)
    broken = {"conflict": b"<<<<<<< HEAD\n", "cut short": second[:60], "twice": first}[damage]
    path.write_bytes(first + broken)
    with pytest.raises(qcdesigns.QCDesignsError, match="Line 2 of"):
        list(Registry.read(path, lazily=lazily))


def test_reading_lazily_gives_the_same_registry():
    lazy, whole = Registry.read(REGISTRY, lazily=True), Registry.read(REGISTRY)
    assert lazy.current_entries() == whole.current_entries()
    assert [lazy.get(entry.label) for entry in whole] == list(lazy) == list(whole)


def test_revision_letters():
    letters = [
        Label("qc", 16, 5, letter).successor().revision for letter in ("a", "y", "z", "az", "zz")
    ]
    assert letters == ["b", "z", "aa", "ba", "aaa"]
