"""The `qcdesigns` program: its commands, and how it ends."""

import os
import signal
import sys
from concurrent.futures import BrokenExecutor
from typing import Annotated

import typer

from qcdesigns._cli import check, designs, search, sheet, site
from qcdesigns._errors import QCDesignsError

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    designs.find,
    designs.get,
    sheet.sheet,
    check.check,
    designs.construct,
    site.build,
    site.serve,
    site.verify,
    search.prove,
    search.search,
    search.literature,
    search.release,
):
    app.command()(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"qcdesigns {version('qcdesigns')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    """The catalog of two-level screening designs built from quaternary codes."""


def main() -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # tidy up as after Ctrl-C
    try:
        app(prog_name="qcdesigns")
    except QCDesignsError as error:
        _fail(str(error))
    except OSError as error:
        place = f"{os.fsdecode(error.filename)}: " if error.filename else ""
        _fail(f"{place}{error.strerror or error}. Check the path, its permissions and free space.")
    except (MemoryError, BrokenExecutor):
        _fail("A process was killed or ran out of memory. Free some memory and try again.")


def _fail(message: str) -> None:
    print(f"qcdesigns: {message}", file=sys.stderr)
    sys.exit(1)
