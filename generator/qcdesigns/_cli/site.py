"""The commands that build, serve and verify the site."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from qcdesigns._catalog.labels import RUN_SIZES
from qcdesigns._catalog.registry import Registry
from qcdesigns._cli.arguments import RegistryPath, RunSizes, run_sizes
from qcdesigns._cli.terminal import emit, note, progress
from qcdesigns._errors import QCDesignsError
from qcdesigns._manifest import read_manifest
from qcdesigns._resources import REGISTRY

if TYPE_CHECKING:
    from qcdesigns._site.options import BuildOptions

Out = Annotated[Path, typer.Option(metavar="DIR", help="The site's folder.")]
_FAULTS_SHOWN = 50


def build(
    out: Out = Path("site"),
    site_url: Annotated[
        str | None,
        typer.Option(metavar="URL", help="The public address, for citations and the sitemap."),
    ] = None,
    runs: RunSizes = None,
    paper_only: Annotated[
        bool, typer.Option("--paper-only", help="Only the paper's 109 designs and their rivals.")
    ] = False,
    registry: RegistryPath = None,
) -> None:
    """Build the site."""
    from qcdesigns._site.options import BuildOptions

    _build(
        out, BuildOptions(site_url, run_sizes(runs, RUN_SIZES), paper_only, registry or REGISTRY)
    )


def serve(
    out: Out = Path("site"),
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes a free port.")] = 8000,
    runs: RunSizes = None,
) -> None:
    """Serve the site on localhost. Builds it first if it is missing or out of date."""
    from qcdesigns._site.options import BuildOptions
    from qcdesigns._site.server import make_server

    built = (read_manifest(out) or {}).get("build", {})
    sizes = run_sizes(runs, RUN_SIZES) if runs else tuple(built.get("run_sizes", RUN_SIZES))
    options = BuildOptions(built.get("site_url"), sizes, built.get("paper_only", False))
    server, address = make_server(out, port, options.site_url)
    with server:
        if built.get("own_registry", True) and built != options.describe():
            _build(out, options)
        emit(f"Serving {out} at {address} (Ctrl-C stops it)")
        server.serve_forever()


def verify(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A built site.")] = Path("site"),
) -> None:
    """Recheck a built site from its files alone."""
    from qcdesigns._verify.site import verify_site

    with progress() as report:
        designs, faults = verify_site(folder, report)
    if faults:
        note("\n".join(faults[:_FAULTS_SHOWN]))
        shown = f", of which {_FAULTS_SHOWN} are shown" if len(faults) > _FAULTS_SHOWN else ""
        count = "1 fault" if len(faults) == 1 else f"{len(faults)} faults"
        raise QCDesignsError(f"{folder} has {count}{shown}. Build or copy it again.")
    emit(f"{folder} is sound: {designs:,} designs, every file and every local link checked.")


def _build(out: Path, options: "BuildOptions") -> None:
    from qcdesigns._site.build import build_site

    with progress() as report:
        labels = set(build_site(out, options, report))
    emit(f"Built {len(labels):,} designs in {out}.")
    drafts = [e for e in Registry.read(options.registry) if e.label in labels and not e.released]
    if drafts:
        note(f"Drafts among them: {len(drafts):,}. Run `qcdesigns release` before you publish.")
