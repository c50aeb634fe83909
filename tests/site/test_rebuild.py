"""A rebuild reuses what it can of the previous site, and gives the bytes of a first build."""

import gzip
import hashlib
import json
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from helpers import tree
from qcdesigns._catalog.registry import Registry
from qcdesigns._site import build, downloads, manual, reuse
from qcdesigns._site.options import BuildOptions

pytestmark = pytest.mark.slow
PACKED = "designs/qc-16-8-a/qc-16-8-a.csv.gz"


@pytest.fixture
def copy(small_site, tmp_path):
    return shutil.copytree(small_site, tmp_path / "site")


@pytest.fixture
def rebuild(few, monkeypatch):
    """Builds in this process, and returns the stages and how many files were packed."""
    stages, packed, pack = [], [], downloads._gzip
    monkeypatch.setattr(build, "worker_pool", lambda: ThreadPoolExecutor(1))
    monkeypatch.setattr(downloads, "_gzip", lambda *a, **k: packed.append(1) or pack(*a, **k))

    def run(out, **more):
        stages.clear(), packed.clear()
        options = BuildOptions(run_sizes=(12, 16), registry=few[1], **more)
        build.build_site(out, Registry.read(few[1]), options, lambda name, *_: stages.append(name))
        return set(stages), len(packed)

    return run


def test_a_changed_manual_measures_no_design(copy, tmp_path, rebuild, monkeypatch):
    source = shutil.copytree(manual.SITE_SOURCE, tmp_path / "site_src")
    with (source / "manual" / "labels.md").open("a") as page:
        page.write("\nA zymurgic line.\n")
    for module in (manual, reuse):
        monkeypatch.setattr(module, "SITE_SOURCE", source)
    stages, _ = rebuild(copy)
    assert "Designs" not in stages
    assert b"zymurgic" in (copy / "search" / "search_index.json").read_bytes()
    assert "Designs" in rebuild(tmp_path / "first")[0]
    assert tree(copy) == tree(tmp_path / "first")


def test_damaged_files_are_made_anew(copy, small_site, tmp_path, rebuild):
    (copy / PACKED).write_bytes(gzip.compress(gzip.decompress((copy / PACKED).read_bytes())))
    (copy / "designs/qc-16-9-a/qc-16-9-a.json.gz").write_bytes(b"")
    (copy / "designs/qc-16-9-a/index.html").write_text("changed")
    assert rebuild(copy)[1] == 2
    assert tree(copy) == tree(small_site)


def test_a_foreign_file_is_not_packed_in_even_if_the_manifest_lists_it(copy, small_site, rebuild):
    (copy / PACKED).write_bytes(foreign := gzip.compress(b"X1\n1\n"))
    manifest = json.loads((copy / "manifest.json").read_bytes())
    manifest["files"][PACKED] = hashlib.sha256(foreign).hexdigest()
    (copy / "manifest.json").write_text(json.dumps(manifest))
    assert rebuild(copy)[1] == 1
    assert tree(copy) == tree(small_site)


def test_other_options_keep_only_what_they_do_not_touch(copy, rebuild):
    assert rebuild(copy, site_url="https://example.org/a")[1] == 0
    assert b"example.org/a" in (copy / "designs/qc-16-8-a/index.html").read_bytes()
    files = len([*copy.glob("designs/*/*.gz")])
    assert rebuild(copy, site_url="https://example.org/a", compact=True)[1] == files
