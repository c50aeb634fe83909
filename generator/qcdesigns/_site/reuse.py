"""A rebuild takes from the previous site whatever would come out the same.

A site records what its catalog was made from. While that stays the same, only the written pages
are built again. Otherwise every design is measured anew, and at most its packing is spared.
"""

import gzip
import hashlib
import os
import shutil
import zlib
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import deflate
import orjson

from qcdesigns._files import file_digest
from qcdesigns._manifest import files_in, read_manifest
from qcdesigns._resources import MKDOCS_CONFIG, PACKAGE, RELEASES, SITE_SOURCE, TEMPLATES
from qcdesigns._site.options import BuildOptions

BUILD_RECORD = "build.json.gz"
_PACKERS = ("deflate", "zlib-ng")
_LIBRARIES = (
    *("jinja2", "markdown", "markupsafe", "mkdocs", "mkdocs-material", "numpy", "orjson"),
    *("pygments", "pymdown-extensions", "qcdesigns"),
)


class Catalog(NamedTuple):
    """This is the part of a site that is generated from the registry."""

    labels: list[str]
    listings: dict[str, str]
    """These are the Markdown pages that MkDocs builds together with the written ones."""
    files: dict[str, str]
    """These are the digests of all its other files, by their paths in the site."""


def packing_digest(options: BuildOptions) -> str:
    """Return a digest of all that decides how a design's files are packed."""
    return _digest([options.compact, *map(version, _PACKERS)], [PACKAGE / "_site/downloads.py"])


def catalog_digest(options: BuildOptions) -> str:
    """Return a digest of all that the catalog depends on, such as the written pages' names."""
    pages = [name for name in files_in(SITE_SOURCE) if name.endswith(".md")]
    versions = [zlib.ZLIB_RUNTIME_VERSION, *map(version, _PACKERS + _LIBRARIES)]
    facts = [options.chosen(), pages, versions]
    code = [
        PACKAGE / name
        for name in files_in(PACKAGE)
        if not name.startswith("_data/") and "__pycache__" not in name
    ]
    layouts = [
        top / name for top in (TEMPLATES, SITE_SOURCE / "overrides") for name in files_in(top)
    ]
    return _digest(facts, [options.registry, RELEASES, MKDOCS_CONFIG, *layouts, *code])


def _digest(facts: object, paths: Iterable[Path]) -> str:
    return hashlib.sha256(orjson.dumps([facts, *map(file_digest, paths)])).hexdigest()


def write_record(site: Path, catalog: Catalog, digests: dict[str, str]) -> None:
    """Store the catalog's parts, with the `digests` of what they were made from."""
    content = orjson.dumps({**digests, **catalog._asdict()})
    (site / BUILD_RECORD).write_bytes(gzip.compress(content, 6, mtime=0))


@dataclass(frozen=True)
class PreviousSite:
    """This is the site that a build replaces. Only a file that matches its manifest is used."""

    folder: Path
    packs_alike: bool

    @classmethod
    def open(cls, folder: Path, digests: dict[str, str]) -> tuple["PreviousSite", Catalog | None]:
        """Return the site, and its catalog if that was made from the same inputs."""
        _listed.cache_clear()
        try:
            record = orjson.loads(gzip.decompress(_read(folder, BUILD_RECORD)))
            same = {name: record[name] == digest for name, digest in digests.items()}
            catalog = Catalog(*(record[field] for field in Catalog._fields))
        except (OSError, EOFError, ValueError, KeyError, TypeError, zlib.error):
            return cls(folder, packs_alike=False), None
        inside = not any(".." in name or Path(name).anchor for name in catalog.listings)
        return cls(folder, same["packing"]), catalog if same["catalog"] and inside else None

    def packed(self, name: str, content: bytes) -> bytes | None:
        """Return the file of this name if it is what packing this content would give."""
        try:
            earlier = _read(self.folder, name) if self.packs_alike else None
            return earlier if earlier and deflate.gzip_decompress(earlier) == content else None
        except (OSError, ValueError, deflate.DeflateError):
            return None

    def copy(self, pool: Executor, files: dict[str, str], target: Path) -> bool:
        """Put these files into `target`, and tell whether each has the digest given for it."""
        if not files.keys() <= {*files_in(self.folder)}:
            return False
        found = pool.map(partial(_copied, self.folder, target), files, chunksize=200)
        return [*found] == [*files.values()]


@cache
def _listed(folder: Path) -> dict[str, str]:
    manifest = read_manifest(folder)
    return manifest["files"] if manifest else {}


def _read(site: Path, name: str) -> bytes:
    content = (site / name).read_bytes()
    if hashlib.sha256(content).hexdigest() != _listed(site).get(name):
        raise OSError(f"{name} does not match the manifest")
    return content


def _copied(source: Path, target: Path, name: str) -> str | None:
    """Link or else copy a plain file, and return the digest of what arrived."""
    old, new = source / name, target / name
    if old.is_symlink() or not os.access(old, os.R_OK):
        return None
    new.parent.mkdir(parents=True, exist_ok=True)
    try:
        new.hardlink_to(old)
    except OSError:
        shutil.copyfile(old, new)
    return file_digest(new)
