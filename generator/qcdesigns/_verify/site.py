"""All checks of a built site."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import orjson

from qcdesigns._errors import QCDesignsError
from qcdesigns._files import file_digest
from qcdesigns._manifest import MANIFEST, files_in, read_manifest
from qcdesigns._verify.designs import check_design
from qcdesigns._verify.links import broken_links
from qcdesigns._workers import Report, worker_pool


def verify_site(site: Path, report: Report) -> tuple[int, list[str]]:
    """The number of designs checked, and the faults, each starting with the path of its file."""
    manifest = read_manifest(site)
    if manifest is None and not (site / "catalog.json").is_file():
        raise QCDesignsError(
            f"{site} has neither {MANIFEST} nor catalog.json. "
            "Give the folder that `qcdesigns build --out` wrote."
        )
    files = set(files_in(site))
    designs = _listed_designs(site)
    faults = [] if designs else ["catalog.json: missing, malformed or empty"]
    folders = {name.split("/")[1] for name in files if name.startswith("designs/")}
    unlisted = folders - {design["label"] for design in designs} if designs else set()
    faults += [f"catalog.json: it does not list {label}" for label in sorted(unlisted)]

    with worker_pool() as pool:
        for done, found in enumerate(pool.map(partial(check_design, site), designs, chunksize=8)):
            faults += found
            report("Designs", done + 1, len(designs))
    report("Digests and links", 0, 1)
    if manifest is None:
        faults.append(f"{MANIFEST}: missing or malformed")
    else:
        faults += _changed_files(site, files, manifest["files"])
        faults += broken_links(site, files | {MANIFEST}, manifest["build"].get("site_url"))
    report("Digests and links", 1, 1)
    return len(designs), list(dict.fromkeys(faults))


def _listed_designs(site: Path) -> list[dict[str, Any]]:
    try:
        catalog = orjson.loads((site / "catalog.json").read_bytes())
        designs = [*catalog["designs"], *catalog.get("oa_designs", ())]
        designs += catalog.get("on_request_designs", ())
        return designs if all(isinstance(design["label"], str) for design in designs) else []
    except (OSError, ValueError, KeyError, TypeError):
        return []


def _changed_files(site: Path, files: set[str], digests: dict[str, str]) -> Iterator[str]:
    for name, digest in digests.items():
        if name not in files:
            yield f"{name}: missing"
        elif file_digest(site / name) != digest:
            yield f"{name}: changed since the build"
