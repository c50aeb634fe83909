"""The `qcdesigns` program: its commands, and how it ends."""

import os
import signal
import sys
from collections import UserDict
from concurrent.futures import BrokenExecutor
from importlib import import_module
from typing import Any

import click

from qcdesigns._errors import QCDesignsError
from qcdesigns._memory import collect_seldom

_GROUPS = {
    "Commands": {
        "find": "designs.find",
        "sheet": "sheet.sheet",
        "analyze": "analyze.analyze",
        "get": "designs.get",
        "check": "check.check",
        "construct": "designs.construct",
        "list": "listing.list_designs",
        "cite": "listing.cite",
    },
    "Commands for maintainers": {
        "build": "site.build",
        "serve": "site.serve",
        "verify": "site.verify",
        "search": "search.search",
        "prove": "search.prove",
        "literature": "search.literature",
        "register": "register.register",
        "release": "search.release",
    },
}


class _Commands(UserDict[str, Any]):
    """A command is stored as its place in this folder, and imported only when it is wanted."""

    def __getitem__(self, name: str) -> Any:
        module, function = self.data[name].split(".")
        return getattr(import_module(f"{__package__}.{module}"), function)


class _Program(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """List the commands by who uses them, in the order of an experiment."""
        width = max(map(len, self.commands))
        for title, names in _GROUPS.items():
            with formatter.section(title):
                formatter.write_dl(
                    [(f"{n:<{width}}", self.commands[n].get_short_help_str(100)) for n in names]
                )


@click.group(
    cls=_Program,
    commands=_Commands(item for places in _GROUPS.values() for item in places.items()),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="qcdesigns", message="%(prog)s %(version)s")
def app() -> None:
    """The catalog of two-level screening designs built from quaternary codes."""


def main() -> None:
    collect_seldom()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # tidy up as after Ctrl-C
    try:
        app(prog_name="qcdesigns", windows_expand_args=False)  # or ~ and * would become paths
    except QCDesignsError as error:
        _fail(str(error))
    except OSError as error:
        place = f"{os.fsdecode(error.filename)}: " if error.filename else ""
        _fail(f"{place}{error.strerror or error}. Check the path, its permissions and free space.")
    except SystemError as error:  # how numba reports a Ctrl-C inside compiled code
        cause: BaseException = error
        while cause.__cause__ is not None:
            cause = cause.__cause__
        if not isinstance(cause, KeyboardInterrupt):
            raise
        _fail("Interrupted.")
    except (MemoryError, BrokenExecutor):
        _fail("A process was killed or ran out of memory. Free some memory and try again.")


def _fail(message: str) -> None:
    print(f"qcdesigns: {message}", file=sys.stderr)
    sys.exit(1)
