"""`verify` names the file, even if the manifest was rewritten to hide the change."""

import gzip
import json
import shutil
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import qcdesigns
from helpers import SITE_URL, read_record, refusal
from qcdesigns._files import file_digest
from qcdesigns._manifest import MANIFEST, files_in, read_manifest, write_manifest
from qcdesigns._verify.designs import check_design
from qcdesigns._verify.links import broken_links
from qcdesigns._verify.resolutions import has_resolution

LABEL = "qc-16-10-a"
STEM = f"designs/{LABEL}/{LABEL}"


def edit_record(change, label=LABEL):
    def edit(site):
        record = read_record(site, label)
        change(record)
        (site / f"designs/{label}/{label}.json.gz").write_bytes(
            gzip.compress(json.dumps(record).encode())
        )

    return edit


def edit_file(name, change):
    return lambda site: (site / name).write_bytes(change((site / name).read_bytes()))


def flip(csv):
    return csv.replace(b"\n1,", b"\n-1,", 1)


def drop_entry(content):
    catalog = json.loads(content)
    catalog["designs"] = [design for design in catalog["designs"] if design["label"] != LABEL]
    return json.dumps(catalog).encode()


DAMAGE = {
    "entry of the CSV": (f"{STEM}.csv:", edit_file(f"{STEM}.csv", flip)),
    "entry of the packed CSV": (
        f"{STEM}.csv.gz:",
        edit_file(f"{STEM}.csv.gz", lambda c: gzip.compress(flip(gzip.decompress(c)))),
    ),
    "entry of the record": (
        f"{STEM}.json.gz: its matrix",
        edit_record(lambda r: r["matrix"][3].__setitem__(2, -r["matrix"][3][2])),
    ),
    "last term": (
        f"{STEM}.json.gz: its wordlength",
        edit_record(lambda r: r["wlp"].__setitem__(-1, "7")),
    ),
    "verdict": (
        f"{STEM}.json.gz: its verdict",
        edit_record(lambda r: r["regular"].update(verdict="less")),
    ),
    "generator": (
        f"{STEM}.json.gz: its generator",
        edit_record(lambda r: r["generator"].reverse()),
    ),
    "steps": (
        "oa-12-9-a.json.gz: its generator",
        edit_record(lambda r: r["steps"][-1]["columns"].reverse(), "oa-12-9-a"),
    ),
    "fraction": (
        "oa-12-9-a.json.gz: its resolution is not",
        edit_record(lambda r: r.update(resolution=3.75, resolution_fraction="15/4"), "oa-12-9-a"),
    ),
    "bound": (
        f"{STEM}.json.gz: its certificate",
        edit_record(lambda r: r.update(meets_bound=True, certificate={"3": "1"})),
    ),
    "successor": ("but is no better", edit_record(lambda r: r.update(superseded_by=LABEL))),
    "missing field": (f"{STEM}.json.gz:", edit_record(lambda r: r.pop("wlp"))),
    "cut record": (f"{STEM}.json.gz: unreadable", edit_file(f"{STEM}.json.gz", lambda c: c[:50])),
    "missing CSV": (f"{STEM}.csv: missing", lambda site: (site / f"{STEM}.csv").unlink()),
    "missing archive": (
        "qc-16-theory.zip",
        lambda site: (site / "runs/16/qc-16-theory.zip").unlink(),
    ),
    "unlisted design": (
        f"catalog.json: it does not list {LABEL}",
        edit_file("catalog.json", drop_entry),
    ),
    "listed status": (
        "catalog.json: `status`",
        edit_file("catalog.json", lambda c: c.replace(b"exhaustive", b"published", 1)),
    ),
    "link": (
        "index.html: its link to runs/61/",
        edit_file("index.html", lambda c: c.replace(b'"runs/16/"', b'"runs/61/"')),
    ),
    "fragment": (
        "names no part",
        edit_file("manual/method/index.html", lambda c: c.replace(b'id="what-each', b'id="each')),
    ),
}


@pytest.fixture
def copy(small_site, tmp_path):
    return shutil.copytree(small_site, tmp_path / "site")


@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_is_named(copy, damage):
    expected, apply = DAMAGE[damage]
    apply(copy)
    write_manifest(copy, read_manifest(copy)["build"])
    assert expected in refusal("verify", copy)


def test_any_other_changed_file_is_named(copy):
    edit_file("runs/16/qc-16-theory.zip", lambda content: content + b" ")(copy)
    assert "runs/16/qc-16-theory.zip: changed" in refusal("verify", copy)


def test_the_whole_site_is_sound(site):
    """Above 256 runs, every thirteenth design: the Pages workflow takes the time for all."""
    manifest, catalog = read_manifest(site), json.loads((site / "catalog.json").read_bytes())
    designs = [*catalog["designs"], *catalog["oa_designs"], *catalog["on_request_designs"][::3]]
    chosen = [d for place, d in enumerate(designs) if d["runs"] <= 256 or place % 13 == 0]
    assert [fault for design in chosen for fault in check_design(site, design)] == []
    files = set(files_in(site))
    assert {name: file_digest(site / name) for name in files - {MANIFEST}} == manifest["files"]
    assert list(broken_links(site, files | {MANIFEST}, SITE_URL)) == []


@pytest.mark.parametrize(
    ("field", "fault"), [("generator", "does not give the digest"), ("wlp_head", "its wordlength")]
)
def test_damage_to_a_brief_record_is_named(site, tmp_path, field, fault):
    listed = json.loads((site / "catalog.json").read_bytes())["on_request_designs"][0]
    folder = f"designs/{listed['label']}"
    (path,) = shutil.copytree(site / folder, tmp_path / folder).glob("*.brief.json.gz")
    record = json.loads(gzip.decompress(path.read_bytes()))
    record[field].reverse()
    path.write_bytes(gzip.compress(json.dumps(record).encode()))
    assert fault in check_design(tmp_path, listed)[0]


@pytest.mark.parametrize("label", ["oa-12-11-a", "oa-20-7-a", "oa-24-12-a", "qc-32-7-a"])
def test_a_resolution_is_checked_as_it_is_defined(label):
    x = qcdesigns.design(label).matrix.astype(np.float32)
    runs, length = len(x), int(qcdesigns.design(label).resolution)
    sets = combinations(range(x.shape[1]), length)
    largest = max(abs(int(x[:, factors].prod(axis=1).sum())) for factors in sets)
    accepted = [n for n in range(1, runs + 1) if has_resolution(x, length + 1 - Fraction(n, runs))]
    assert accepted == [largest]
