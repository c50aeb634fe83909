"""A build, stage by stage. It constructs and measures; it never searches."""

from collections import defaultdict
from concurrent.futures import Executor
from functools import partial
from pathlib import Path

from qcdesigns._catalog.labels import Label
from qcdesigns._catalog.record import Summary
from qcdesigns._catalog.registry import Registry
from qcdesigns._catalog.run_sizes import is_on_request
from qcdesigns._errors import QCDesignsError
from qcdesigns._manifest import digests_of, files_in, write_manifest
from qcdesigns._site.data_files import write_data
from qcdesigns._site.design_pages import build_size
from qcdesigns._site.downloads import place_downloads, write_archive
from qcdesigns._site.listings import write_listings
from qcdesigns._site.manual import manual_files, stage_manual
from qcdesigns._site.mkdocs_run import build_pages, index_designs, run_mkdocs
from qcdesigns._site.options import BuildOptions
from qcdesigns._site.reuse import (
    Catalog,
    PreviousSite,
    catalog_digest,
    packing_digest,
    write_record,
)
from qcdesigns._site.staging import staged
from qcdesigns._site.wider_notes import with_wider_designs
from qcdesigns._workers import Report, worker_pool


def build_site(out: Path, registry: Registry, options: BuildOptions, report: Report) -> None:
    if not any(options.includes(entry.label) for entry in registry):
        raise QCDesignsError("No design of the registry is in this build. Choose other run sizes.")
    with staged(out) as work, worker_pool() as pool:
        site, described = work / "site", options.describe()
        made_from = {"packing": packing_digest(options), "catalog": catalog_digest(options)}
        previous, catalog = PreviousSite.open(out, made_from)
        if catalog:
            report("Earlier files", 0, 1)
            catalog = catalog if previous.copy(pool, catalog.files, work / "kept") else None
            report("Earlier files", 1, 1)
        if catalog:
            _build_around(catalog, options, work, report)
        else:
            catalog = _build_whole(pool, registry, options, work, report, previous)

        report("Manifest", 0, 1)
        index_designs(site, options, catalog.labels)
        write_record(site, catalog, made_from)
        write_manifest(site, described, catalog.files)
    report("Manifest", 1, 1)


def _build_whole(
    pool: Executor,
    registry: Registry,
    options: BuildOptions,
    work: Path,
    report: Report,
    previous: PreviousSite,
) -> Catalog:
    docs, files, site = work / "docs", work / "files", work / "site"
    designs = write_sources(pool, registry, options, docs, files, report, previous)
    labels = [design["label"] for design in designs]
    report("Pages", 0, 1)
    build_pages(pool, docs, site, options, labels)
    archives = place_downloads(files, site)
    generated = sorted({*files_in(docs)} - manual_files())
    pages = {name: (docs / name).read_text("utf-8") for name in generated if name.endswith(".md")}
    others = [name for name in generated if name not in pages]
    others += [f"designs/{name}" for name in files_in(site / "designs")]
    report("Pages", 1, 1)
    return Catalog(labels, pages, digests_of(site, sorted(others + archives)))


def _build_around(catalog: Catalog, options: BuildOptions, work: Path, report: Report) -> None:
    """Build the written pages and the listings, and add the catalog's files that were kept."""
    docs, kept, site = work / "docs", work / "kept", work / "site"
    report("Pages", 0, 1)
    stage_manual(docs)
    for name, text in catalog.listings.items():
        (docs / name).parent.mkdir(parents=True, exist_ok=True)
        (docs / name).write_text(text, encoding="utf-8")
    designs = (kept / "designs").rename(work / "designs")
    for name in files_in(kept):  # MkDocs checks the links to these
        (docs / name).parent.mkdir(parents=True, exist_ok=True)
        (kept / name).rename(docs / name)
    run_mkdocs(docs, site, options)
    designs.rename(site / "designs")
    report("Pages", 1, 1)


def write_sources(
    pool: Executor,
    registry: Registry,
    options: BuildOptions,
    docs: Path,
    files: Path,
    report: Report,
    previous: PreviousSite | None = None,
) -> list[Summary]:
    """All that does not depend on the builder: its input in `docs`, the downloads in `files`."""
    sizes: dict[tuple[int, int], list[Label]] = defaultdict(list)
    for entry in registry:
        if options.includes(entry.label):
            sizes[entry.label.runs, entry.label.factors].append(entry.label)
    tasks = [sizes[size] for size in sorted(sizes)]
    files.mkdir()
    report("Designs", 0, len(tasks))
    stage_manual(docs)
    built, build = [], partial(build_size, options, docs, files, previous=previous)
    for size in pool.map(build, tasks, chunksize=4):
        built.append(size)
        report("Designs", len(built), len(tasks))

    report("Listings", 0, 1)
    theory: dict[int, list[str]] = defaultdict(list)
    for row in (size.row for size in built):
        if row.qc and row.b_columns is not None and not is_on_request(row.runs):
            theory[row.runs].append(row.qc["label"])
    packed = pool.map(partial(write_archive, files), theory, theory.values())
    built = with_wider_designs(pool, registry, docs, built)
    write_data(docs, built)
    write_listings(options, docs, built, dict(zip(theory, packed, strict=True)))
    report("Listings", 1, 1)
    return [design for size in built for design in size.summaries]
