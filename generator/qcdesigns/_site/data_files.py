"""catalog.json, and the files that the site's scripts read."""

import gzip
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import orjson

from qcdesigns._catalog.families import ANY, FAMILIES, chosen_families
from qcdesigns._catalog.finder import FULL_FACTORS, ladder
from qcdesigns._catalog.record import Summary
from qcdesigns._catalog.releases import releases, this_release
from qcdesigns._catalog.run_sizes import is_on_request
from qcdesigns._catalog.rungs import Rung
from qcdesigns._format_version import FORMAT_VERSION
from qcdesigns._site.design_pages import BuiltSize


def write_data(docs: Path, built: Sequence[BuiltSize]) -> None:
    designs = [design for size in built for design in size.summaries]
    (docs / "catalog.json").write_bytes(orjson.dumps(_catalog(designs)))
    folder = docs / "finder"
    (folder / ANY).mkdir(parents=True)
    others = _rungs(built, None)
    for family, place, ladders in ((None, folder, others), (ANY, folder / ANY, _rungs(built, ANY))):
        for factors, rungs in ladders.items():
            steps = ladder(factors, rungs, family, others[factors])
            (place / f"{factors}.json").write_bytes(orjson.dumps(steps))
    (folder / "labels.json").write_bytes(orjson.dumps([design["label"] for design in designs]))
    names = {key: family.name for key, family in FAMILIES.items()}
    (folder / "families.json").write_bytes(orjson.dumps(names))
    (folder / "runs").mkdir()
    for runs, entries in _by_run_size(built).items():
        listing = orjson.dumps({"release": this_release().version, "designs": entries})
        (folder / "runs" / f"{runs}.json.gz").write_bytes(gzip.compress(listing, 6, mtime=0))


def _catalog(designs: Sequence[Summary]) -> dict[str, Any]:
    """Older programs fetch the files of all that the first two lists name, so the designs without
    stored files have a list of their own.
    """
    plain = chosen_families(None)
    stored = [design for design in designs if not is_on_request(design["runs"])]
    return {
        "format_version": FORMAT_VERSION,
        "release": this_release().version,
        "designs": [design for design in stored if design["family"] in plain],
        "oa_designs": [design for design in stored if design["family"] not in plain],
        "on_request_designs": [design for design in designs if is_on_request(design["runs"])],
    }


def _by_run_size(built: Sequence[BuiltSize]) -> dict[int, list[dict[str, Any]]]:
    """The catalog's entries with what an export needs: the bytes of the CSV, plain and packed, and
    the design's status in each release in which it was current.
    """
    statuses: dict[str, dict[str, str]] = defaultdict(dict)
    for release in releases():
        for entry in release.registry.current_entries():
            statuses[str(entry.label)][release.version] = entry.status
    listed: dict[int, list[dict[str, Any]]] = defaultdict(list)
    for size in built:
        for design in sorted(size.summaries, key=lambda d: list(FAMILIES).index(d["family"])):
            label = design["label"]
            plain, packed = (size.file_sizes[label][kind] for kind in ("csv", "csv.gz"))
            more = {"bytes": plain, "packed_bytes": packed, "status_in": statuses[label]}
            listed[design["runs"]].append({**design, **more})
    return listed


def _rungs(built: Sequence[BuiltSize], family: str | None) -> dict[int, list[Rung]]:
    counts = {*FULL_FACTORS, *(size.row.factors for size in built)}
    rungs: dict[int, list[Rung]] = {factors: [] for factors in counts}
    for step in (size.rungs[family] for size in built if family in size.rungs):
        rungs[step["factors"]].append(step)
    return rungs
