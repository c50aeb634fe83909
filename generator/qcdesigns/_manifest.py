"""manifest.json: the mark of a site built by qcdesigns, with the digest of each of its files."""

import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain
from pathlib import Path
from typing import Any

import orjson

from qcdesigns._files import file_digest
from qcdesigns._workers import core_count

MANIFEST = "manifest.json"
_MARK = "qcdesigns"
_SHARE = 200  # files for one task of a thread


def files_in(folder: Path) -> list[str]:
    """Every file below the folder except the manifest, as sorted relative paths."""

    def below(path: str, prefix: str) -> Iterator[str]:
        for entry in os.scandir(path):
            if entry.is_dir(follow_symlinks=False):
                yield from below(entry.path, f"{prefix}{entry.name}/")
            else:
                yield prefix + entry.name

    return sorted(set(below(str(folder), "")) - {MANIFEST})


def digests_of(site: Path, names: list[str]) -> dict[str, str]:
    shares = [names[start : start + _SHARE] for start in range(0, len(names), _SHARE)]
    with ThreadPoolExecutor(core_count()) as threads:  # hashing releases the interpreter's lock
        digests = threads.map(lambda share: [file_digest(site / name) for name in share], shares)
        return dict(zip(names, chain.from_iterable(digests), strict=True))


def write_manifest(site: Path, build: dict[str, Any], known: dict[str, str] | None = None) -> None:
    """Write the manifest. The files whose digests are `known` are not read again."""
    known = known or {}
    files = digests_of(site, [name for name in files_in(site) if name not in known])
    content = {"generator": _MARK, "build": build, "files": dict(sorted((files | known).items()))}
    (site / MANIFEST).write_bytes(orjson.dumps(content, option=orjson.OPT_INDENT_2))


def read_manifest(site: Path) -> dict[str, Any] | None:
    """The manifest, or None if the folder has none of ours."""
    try:
        content = orjson.loads((site / MANIFEST).read_bytes())
    except (OSError, ValueError):
        return None
    if not isinstance(content, dict) or content.get("generator") != _MARK:
        return None
    return (
        content if all(isinstance(content.get(key), dict) for key in ("build", "files")) else None
    )
