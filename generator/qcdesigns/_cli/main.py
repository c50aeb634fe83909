"""The `qcdesigns` program: its commands, and how it ends."""

import os
import signal
import sys
from concurrent.futures import BrokenExecutor

import click

from qcdesigns._cli import analyze, check, designs, listing, register, search, sheet, site
from qcdesigns._errors import QCDesignsError
from qcdesigns._memory import collect_seldom

_GROUPS = {
    "Commands": [
        designs.find,
        sheet.sheet,
        analyze.analyze,
        designs.get,
        check.check,
        designs.construct,
        listing.list_designs,
        listing.cite,
    ],
    "Commands for maintainers": [
        site.build,
        site.serve,
        site.verify,
        search.search,
        search.prove,
        search.literature,
        register.register,
        search.release,
    ],
}


class _Program(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """List the commands by who uses them, in the order of an experiment."""
        width = max(map(len, self.list_commands(ctx)))
        for title, commands in _GROUPS.items():
            with formatter.section(title):
                formatter.write_dl(
                    [(f"{own.name:<{width}}", own.get_short_help_str(100)) for own in commands]
                )


@click.group(
    cls=_Program,
    commands=[command for commands in _GROUPS.values() for command in commands],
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
