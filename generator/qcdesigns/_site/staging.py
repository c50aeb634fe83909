"""Replacing a site only once its successor is complete, and never anything else."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from qcdesigns._errors import QCDesignsError
from qcdesigns._manifest import files_in, read_manifest

_LITTER = (".DS_Store", "Thumbs.db")  # left by file browsers


@contextmanager
def staged(out: Path) -> Iterator[Path]:
    """A work folder beside `out`. If the block succeeds, its `site` folder becomes `out`."""
    target = out.resolve()
    _require_replaceable(out)
    target.parent.mkdir(parents=True, exist_ok=True)
    beside = target.with_name(f".{target.name}.qcdesigns-build")
    beside.mkdir(exist_ok=True)
    work, previous = beside / "work", beside / "previous"
    lock = FileLock(beside / "lock")
    try:
        lock.acquire(timeout=0)
    except Timeout as error:
        raise QCDesignsError(f"Another build is writing {out}. Wait for it to end.") from error

    def tidy() -> None:
        if previous.exists() and not target.exists():  # stopped between the two renames
            previous.rename(target)
        for folder in (work, previous):
            shutil.rmtree(folder, ignore_errors=True)

    try:
        tidy()
        work.mkdir()
        yield work
        _require_replaceable(out)
        if target.exists():
            target.rename(previous)
        (work / "site").rename(target)
    finally:
        tidy()
        lock.release()
        shutil.rmtree(beside, ignore_errors=True)


def _require_replaceable(out: Path) -> None:
    if Path.cwd().is_relative_to(out.resolve()):
        raise QCDesignsError(
            f"{out} holds the current folder, and a build replaces its folder whole. "
            "Give --out a folder of its own, such as site."
        )
    if not out.exists():
        return
    if not out.is_dir():
        raise QCDesignsError(f"{out} is a file. Give --out a new or empty folder.")
    if not any(out.iterdir()):
        return
    manifest = read_manifest(out)
    if manifest is None:
        raise QCDesignsError(
            f"{out} is not empty and is not a qcdesigns site, so it was left as it is. "
            "Give --out a new or empty folder."
        )
    for name in files_in(out):
        if name not in manifest["files"] and Path(name).name not in _LITTER:
            raise QCDesignsError(
                f"{out / name} was not written by qcdesigns, and a build would remove it. "
                "Move it away, or give --out another folder."
            )
