"""Markdown to HTML. There is no hook or plugin of ours, so Zensical can read the same files."""

import gzip
import logging
import shutil
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from functools import partial
from html import escape
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any

import orjson

from qcdesigns._catalog.labels import Label
from qcdesigns._catalog.releases import this_release
from qcdesigns._errors import QCDesignsError
from qcdesigns._memory import collect_seldom
from qcdesigns._resources import MKDOCS_CONFIG
from qcdesigns._site.options import BuildOptions
from qcdesigns._workers import environment, pool_size

_LEAST_SHARE, _MOST_SHARE = 400, 2000
"""Design pages for one run of MkDocs. It takes as long to start as to build 150, and holds all of
its pages in memory."""


def build_pages(
    pool: Executor, docs: Path, site: Path, options: BuildOptions, labels: list[str]
) -> None:
    """MkDocs uses one core, so the design pages are moved out of `docs` and built in shares.

    Of the other pages they need only the names, for the navigation.
    """
    folders = (docs / "designs").rename(docs.with_name("designs"))
    others = [page.relative_to(docs) for page in docs.rglob("*.md")]
    main = pool.submit(run_mkdocs, docs, site, options)
    shares = _shares_of(labels, pool_size())
    built = list(pool.map(partial(_build_share, folders, others, options), shares))
    main.result()
    (site / "designs").mkdir()
    for folder in (folder for share in built for folder in share.iterdir()):
        folder.rename(site / "designs" / folder.name)


def _shares_of(labels: list[str], workers: int) -> Iterator[list[str]]:
    """Divide the pages into ever smaller shares, so that the workers finish at about one time."""
    while labels:
        size = min(max(len(labels) // workers, _LEAST_SHARE), _MOST_SHARE)
        yield labels[:size]
        labels = labels[size:]


def _build_share(
    folders: Path, others: list[Path], options: BuildOptions, labels: list[str]
) -> Path:
    collect_seldom()
    work = folders.with_name(f"share-{labels[0]}")
    (work / "docs" / "designs").mkdir(parents=True)
    for label in labels:
        (folders / label).rename(work / "docs" / "designs" / label)
    for page in (work / "docs" / name for name in others):
        page.parent.mkdir(parents=True, exist_ok=True)
        page.touch()
    run_mkdocs(work / "docs", work / "site", options)
    shutil.rmtree(work / "docs")  # here, where every core helps
    return work / "site" / "designs"


def site_settings(options: BuildOptions) -> dict[str, Any]:
    """What a build adds to mkdocs.yml.

    The repository goes under `extra`: given `repo_url`, Material would call its host's API.
    """
    extra = {"release": this_release().version, "repository": options.repo_url}
    return {"site_url": options.site_url, "extra": extra}


def run_mkdocs(docs: Path, site: Path, options: BuildOptions) -> None:
    with environment(NO_MKDOCS_2_WARNING="1", SOURCE_DATE_EPOCH="0"):
        from mkdocs.commands.build import build
        from mkdocs.config import load_config
        from mkdocs.exceptions import MkDocsException

        warnings = BufferingHandler(capacity=1 << 20)
        logging.getLogger("mkdocs").addHandler(warnings)
        try:
            folders: dict[str, Any] = {"docs_dir": str(docs), "site_dir": str(site)}
            build(load_config(str(MKDOCS_CONFIG), **folders, **site_settings(options)))
        except MkDocsException as error:
            said = " ".join(record.getMessage() for record in warnings.buffer[:3]) or error
            raise QCDesignsError(f"MkDocs stopped: {said} Mend the page it names.") from error
        finally:
            logging.getLogger("mkdocs").removeHandler(warnings)
    if options.site_url is None:  # a sitemap holds absolute addresses only
        for sitemap in site.glob("sitemap.xml*"):
            sitemap.unlink()


def index_designs(site: Path, options: BuildOptions, labels: Sequence[str]) -> None:
    """Give each design a line in the sitemap and in the search index, which lacks its page."""
    path = site / "search" / "search_index.json"
    index = orjson.loads(path.read_bytes())
    index["docs"] += [
        {
            "location": f"designs/{label}/",
            "title": str(label),
            "text": f"{label.runs} runs, {label.factors} factors",
        }
        for label in map(Label.parse, labels)
    ]
    path.write_bytes(orjson.dumps(index))
    if options.site_url:
        _map_designs(site, options.site_url, labels)


def _map_designs(site: Path, site_url: str, labels: Sequence[str]) -> None:
    lines = "".join(f"<url><loc>{escape(site_url)}designs/{name}/</loc></url>\n" for name in labels)
    content = (
        (site / "sitemap.xml").read_bytes().replace(b"</urlset>", f"{lines}</urlset>".encode())
    )
    (site / "sitemap.xml").write_bytes(content)
    (site / "sitemap.xml.gz").write_bytes(gzip.compress(content, mtime=0))
