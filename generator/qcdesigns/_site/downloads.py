"""The stored files of a design, and the archive of a run size."""

import zlib
from collections.abc import Sequence
from pathlib import Path

import deflate
import orjson
from zlib_ng import zlib_ng

from qcdesigns._catalog.design import Design
from qcdesigns._catalog.digest import csv_header, csv_rows
from qcdesigns._catalog.record import LEADING_TERMS, Basics, Record
from qcdesigns._catalog.run_sizes import is_on_request
from qcdesigns._site.reuse import PreviousSite
from qcdesigns._writing.archives import write_zip
from qcdesigns._writing.writers import record_json

_CSV_LEVEL, _RECORD_LEVEL = 6, 5
"""Packing is a build's largest cost. Level 5 saves two fifths of it and adds half to a matrix's
size. The site has room for that in one of the two files, and the CSV is fetched more."""
_COMPACT_LEVEL = 9  # of libdeflate, which packs tighter still and takes several times as long
_SAMPLED_RUNS = 32


def has_plain_csv(design: Basics) -> bool:
    """Whether the site also holds its CSV uncompressed."""
    theory = design["status"] == "theorem" and not is_on_request(design["runs"])
    return design["runs"] <= 128 or design["runs"] == 256 or theory


def write_downloads(
    design: Design, fields: Record, folder: Path, *, compact: bool, previous: PreviousSite | None
) -> dict[str, int]:
    """Write the design's files. Returns the size of each by extension, the plain CSV included."""
    if is_on_request(design.runs):
        return _write_brief_record(design, fields, folder, compact=compact)

    def packed(extension: str, content: bytes, level: int) -> bytes:
        name = f"designs/{design.label}/{design.label}.{extension}"
        earlier = previous.packed(name, content) if previous else None
        return earlier or _gzip(content, level, compact=compact)

    csv = design.to_csv()
    record = packed("json.gz", record_json(fields, csv), _RECORD_LEVEL)
    files = {"csv": csv, "csv.gz": packed("csv.gz", csv, _CSV_LEVEL), "json.gz": record}
    for extension, content in files.items():
        if extension != "csv" or has_plain_csv(fields):
            (folder / f"{design.label}.{extension}").write_bytes(content)
    return {extension: len(content) for extension, content in files.items()}


def _write_brief_record(
    design: Design, fields: Record, folder: Path, *, compact: bool
) -> dict[str, int]:
    """Write the record without the matrix and the whole pattern, which take many megabytes.

    The size of the packed CSV is estimated from a few runs. Those that begin a half or a quarter of
    the matrix are more regular than the rest, so the sample starts a third of the way down.
    """
    brief = {name: value for name, value in fields.items() if name != "wlp"}
    content = orjson.dumps(brief | {"wlp_head": fields["wlp"][:LEADING_TERMS]})
    packed = _gzip(content, _RECORD_LEVEL, compact=compact)
    (folder / f"{design.label}.brief.json.gz").write_bytes(packed)
    sample = csv_rows(design.matrix[design.runs // 3 :][:_SAMPLED_RUNS])
    return {
        "brief.json.gz": len(packed),
        # Half of a balanced design's entries are "1," and half are "-1,".
        "csv": len(csv_header(design.factors)) + 5 * design.runs * design.factors // 2,
        "csv.gz": len(zlib.compress(sample)) * design.runs // _SAMPLED_RUNS,
    }


def archive_name(runs: int) -> str:
    return f"qc-{runs}-theory.zip"


def write_archive(folder: Path, runs: int, labels: Sequence[str]) -> int:
    """Pack the designs' CSVs and records with a SHA256SUMS file. Returns the archive's size."""
    path = folder / archive_name(runs)
    names = (f"{label}.{extension}" for label in labels for extension in ("csv", "json.gz"))
    with path.open("wb") as stream:
        write_zip(stream, ((name, (folder / name).read_bytes()) for name in names))
    return path.stat().st_size


def place_downloads(folder: Path, site: Path) -> list[str]:
    """Move each file beside its page, and return the archives' paths in the site.

    They wait in `folder` because MkDocs empties `site`.
    """
    archives = []
    for path in list(folder.iterdir()):
        if path.suffix == ".zip":
            archives.append(name := f"runs/{path.name.split('-')[1]}/{path.name}")
        else:
            name = f"designs/{path.name.split('.')[0]}/{path.name}"
        path.rename(site / name)
    return archives


def _gzip(content: bytes, level: int, *, compact: bool) -> bytes:
    """zlib-ng packs these matrices tighter than zlib, and twice as fast. No date is written."""
    if compact:
        return bytes(deflate.gzip_compress(content, _COMPACT_LEVEL))
    return zlib_ng.compress(content, level, wbits=31)
